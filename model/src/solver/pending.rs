//! Placeholders until the league's explanations land.
#![allow(missing_docs)]
use crate::league::{League, Schedule};
use crate::{Error, search::Settings};
pub type Change = String;
#[derive(Clone, Debug, serde::Serialize)]
pub struct Conflict;
impl Conflict { pub fn positions(&self) -> Vec<usize> { Vec::new() } }
impl std::fmt::Display for Conflict { fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { Ok(()) } }
pub struct Repair;
impl Repair { pub fn new(_: Schedule) -> Self { Self } pub fn played_through(self, _: usize) -> Self { self } }
pub struct Goal<'a> { pub relax: bool, pub repair: Option<&'a Repair> }
pub struct Ranked { pub status: matchday_core::portfolio::Status, pub schedule: Option<Schedule>, pub workers: Vec<(String, crate::Stats)> }
pub trait Pending {
    fn counting_fault_(&self) -> Option<String> { None }
    fn changes_(&self, _: &Schedule, _: &Schedule) -> Result<Vec<Change>, Error> { Ok(Vec::new()) }
}
impl Pending for League {}
pub(crate) fn explain(_: &League, _: &Settings<'_>) -> Result<Conflict, Error> { Ok(Conflict) }
pub(crate) fn solve_ranked(_: &League, _: Goal<'_>, _: &Settings<'_>, _: &(dyn Fn(&Schedule) + Sync)) -> Result<Ranked, Error> { Err(Error::invalid("not built yet")) }
