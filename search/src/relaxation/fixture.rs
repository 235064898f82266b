//! Lagrangian decomposition by team (Benoist, Laburthe and Rottembourg, 2001): one block for each
//! team's diagram, and rows that make the teams agree on their matches.

use matchday_core::relaxation::{Choice, Relaxation, Row};
use matchday_core::{Cost, Lit};

use crate::diagrams::{Label, TeamDecomposition};
use crate::encode::Encoding;
use crate::problem::{Round, Team};

pub(super) const EQUAL_TO_ZERO: (Option<Cost>, Option<Cost>) = (Some(0), Some(0));

pub(crate) struct FixtureRelaxation {
    pub relaxation: Relaxation,
    /// By team, round and label.
    choices: Vec<Vec<Vec<Option<Choice>>>>,
    /// By coupling row.
    pub rows: Vec<Row>,
}

impl FixtureRelaxation {
    /// Without an encoding it gives a bound, but cannot join an engine's search.
    pub fn new(decomposition: &TeamDecomposition, encoding: Option<&Encoding>) -> Self {
        let mut this = Self {
            relaxation: Relaxation::new(decomposition.constant),
            choices: Vec::new(),
            rows: Vec::new(),
        };
        for (team, diagram) in decomposition.diagrams.iter().enumerate() {
            let mut choices = vec![
                vec![None; Label::count(decomposition.diagrams.len())];
                diagram.layers().len()
            ];
            for (round, edges) in diagram.layers().iter().enumerate() {
                for edge in edges {
                    let lit = || {
                        encoding.map_or(Lit::TRUE, |encoding| {
                            literal(encoding, team, round, Label(edge.label))
                        })
                    };
                    choices[round][edge.label as usize]
                        .get_or_insert_with(|| this.relaxation.choice(lit()));
                }
            }
            let unused = this.relaxation.choice(Lit::FALSE);
            this.relaxation
                .block(diagram, |round, label| choices[round][label as usize].unwrap_or(unused));
            this.choices.push(choices);
        }
        for round in 0..this.choices.first().map_or(0, Vec::len) {
            this.agree(round, decomposition.opponents_known);
        }
        for coupling in &decomposition.coupling_rows {
            let terms = coupling.terms.iter().filter_map(|&(team, round, label, weight)| {
                Some((weight, this.choice(team, round, label)?))
            });
            let row =
                this.relaxation.row(terms.collect::<Vec<_>>(), coupling.limits, coupling.penalty);
            this.rows.push(row);
        }
        this
    }

    pub fn choice(&self, team: Team, round: Round, label: Label) -> Option<Choice> {
        self.choices.get(team)?.get(round)?[label.0 as usize]
    }

    fn agree(&mut self, round: Round, opponents_known: bool) {
        let teams = self.choices.len();
        let both_sides = |this: &Self, hosts: Label, host: Team, visits: Label, guest: Team| {
            let sides =
                [(1, this.choice(host, round, hosts)), (-1, this.choice(guest, round, visits))];
            sides.into_iter().filter_map(|(weight, choice)| Some((weight, choice?)))
        };
        if !opponents_known {
            let terms = (0..teams).flat_map(|team| {
                both_sides(self, Label::venue(true), team, Label::venue(false), team)
            });
            self.relaxation.row(terms.collect::<Vec<_>>(), EQUAL_TO_ZERO, None);
            return;
        }
        for (host, guest) in (0..teams).flat_map(|host| (0..teams).map(move |guest| (host, guest)))
        {
            let terms: Vec<_> =
                both_sides(self, Label::game(guest, true), host, Label::game(host, false), guest)
                    .collect();
            if !terms.is_empty() {
                self.relaxation.row(terms, EQUAL_TO_ZERO, None);
            }
        }
    }
}

fn literal(encoding: &Encoding, team: Team, round: Round, label: Label) -> Lit {
    let entry = encoding.team_round(team, round);
    match (label.pair(team), label.at_home()) {
        (Some(pair), _) => encoding.cell(pair, round),
        (None, Some(at_home)) => {
            if at_home {
                entry.home
            } else {
                entry.away
            }
        }
        (None, None) => !entry.plays,
    }
}
