//! A league as a workbook, and the league that `new` writes.

mod commands;
mod starter;
