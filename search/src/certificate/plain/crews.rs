//! The assignment of referees (Linfati, Gatica and Escobar, 2019): a crew for each match that is
//! played, and each kind of constraint on it that needs no clock.

use std::rc::Rc;

use matchday_core::{Cost, Lit};

use super::{Hosting, Meaning, PlainModel, Spread, Terms, Total, negated, ones};
use crate::grid::{common_team, has};
use crate::problem::{Limits, Load, Pair, Referee, Round, Who};

impl PlainModel<'_> {
    pub(super) fn crews(&mut self) -> Option<()> {
        let problem = self.problem;
        if self.cells.iter().all(|cell| cell.crew == 0) {
            return self.hostings();
        }
        self.group("crews", "a match that is played has its crew");
        for cell in 0..self.cells.len() {
            self.staff(cell);
            self.may_go_on()?;
        }
        self.roles()?;
        self.hostings()?;
        self.group("referees", "the most matches that a referee works in a round");
        let mut everything: Vec<Pair> = self.cells.iter().map(|cell| cell.pair).collect();
        everything.dedup();
        let everything = everything.into();
        for referee in 0..problem.referees {
            for round in 0..problem.rounds {
                let duties = self.duties_in(referee, &everything, round);
                self.limit(&duties, Limits::at_most(problem.duties_per_round()), None);
            }
            self.may_go_on()?;
        }
        Some(())
    }

    fn staff(&mut self, at: usize) {
        let (pair, round, crew) = (self.cells[at].pair, self.cells[at].round, self.cells[at].crew);
        if crew == 0 {
            return;
        }
        let (h, a, r, referees) = (pair.0 + 1, pair.1 + 1, round + 1, 0..self.problem.referees);
        let duty = |referee: Referee| {
            let name = format_args!("ref{}_t{h}_t{a}_r{r}", referee + 1);
            self.variable(Meaning::Duty(pair, round, referee), Some(name)).0
        };
        let duties: Vec<Lit> = referees.map(duty).collect();
        let places = vec![(-(crew as Cost), self.cells[at].played)];
        self.cells[at].staffing = Some(self.equation(&[ones(duties.clone()), places].concat()));
        self.cells[at].duties = duties;
    }

    fn hostings(&mut self) -> Option<()> {
        self.group("hostings", "who works a pair that is hosted once, in whichever round");
        let mut sides = Vec::new();
        for meeting in &self.meetings {
            let [a, b] = meeting.teams;
            sides.extend([(a, b), (b, a)].into_iter().zip(meeting.most_hosted));
        }
        sides.sort_unstable();
        for (pair, most_hosted) in sides {
            let cells = self.cells_of(pair);
            let size = if most_hosted == 1 { cells.len().max(1) } else { 1 };
            for first in cells.step_by(size) {
                let hosting = self.hosting(pair, first..first + size);
                self.hostings.push(hosting);
            }
            self.may_go_on()?;
        }
        Some(())
    }

    fn hosting(&mut self, pair: Pair, cells: std::ops::Range<usize>) -> Hosting {
        let (h, a) = (pair.0 + 1, pair.1 + 1);
        let matches = self.cells[cells.clone()].iter().map(|cell| cell.played).collect();
        let played = self.total(matches, Some(format_args!("t{h}_hosts_t{a}")));
        let referees = 0..self.cells[cells.start].duties.len();
        let duty = |referee: Referee| {
            let duties = self.cells[cells.clone()].iter().map(|cell| cell.duty(referee)).collect();
            self.total(duties, Some(format_args!("ref{}_t{h}_t{a}", referee + 1)))
        };
        let duties = referees.map(duty).collect();
        Hosting { pair, cells, played, duties }
    }

    /// The referee's duties in a round at any of `pairs`.
    fn duties_in(&mut self, referee: Referee, pairs: &Rc<[Pair]>, round: Round) -> Terms {
        if let Some(known) = self.round_duties.get(pairs).and_then(|by| by.get(&(referee, round))) {
            return vec![(1, known.lit)];
        }
        let (all, team) = (self.rounds[round].len(), common_team(pairs));
        let cells = team.map_or(&self.rounds[round], |team| &self.team_rounds[team][round].cells);
        let counted = cells.iter().map(|&at| &self.cells[at]).filter(|cell| has(pairs, &cell.pair));
        let duties: Vec<Lit> = counted.map(|cell| cell.duty(referee)).collect();
        if self.problem.duties_per_round() > 1 {
            return ones(duties);
        }
        let (f, r) = (referee + 1, round + 1);
        let total: Total = match team.filter(|_| duties.len() == cells.len()) {
            _ if duties.len() == all => self.total(duties, Some(format_args!("ref{f}_works_r{r}"))),
            Some(team) => self.total(duties, Some(format_args!("ref{f}_sees_t{}_r{r}", team + 1))),
            None => self.total(duties, None),
        };
        self.round_duties.entry(pairs.clone()).or_default().insert((referee, round), total.clone());
        vec![(1, total.lit)]
    }

    pub(super) fn duties(
        &mut self,
        (referees, pairs, spans): (&[Referee], &[Pair], &[Vec<Round>]),
        limits: Limits,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let shared = pairs.into();
        for &referee in referees {
            for span in spans {
                let duties: Terms = if span.len() == self.problem.rounds {
                    let hostings = pairs.iter().flat_map(|&pair| self.hostings_of(pair));
                    ones(hostings.map(|hosting| hosting.duty(referee)))
                } else {
                    span.iter().flat_map(|&round| self.duties_in(referee, &shared, round)).collect()
                };
                self.limit(&duties, limits, penalty);
                self.may_go_on()?;
            }
        }
        Some(())
    }

    pub(super) fn duties_at(&self, referee: Referee, matches: &[(Pair, Round)]) -> Terms {
        let cells = matches.iter().filter_map(|&(pair, round)| self.cell_at(pair, round));
        ones(cells.map(|cell| self.cells[cell].duty(referee)))
    }

    pub(super) fn crew(
        &mut self,
        pairs: &[Pair],
        referees: &[Referee],
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let members = |hosting: &Hosting| {
            (hosting.played.lit, ones(referees.iter().map(|&referee| hosting.duty(referee))))
        };
        let crews: Vec<_> =
            pairs.iter().flat_map(|&pair| self.hostings_of(pair)).map(members).collect();
        crews.iter().for_each(|(played, members)| self.limit_if(*played, members, limits, penalty));
    }

    fn load(&mut self, referee: Referee, load: &Load) -> Terms {
        match *load {
            Load::Selected { ref pairs, slots: Some(ref slots), role } => {
                let parts = self.counts(&Who::Referees(vec![referee], role), pairs.as_deref());
                ones(self.matches_in(&parts[0], slots))
            }
            Load::Selected { role: role @ Some(_), .. } => (self.cells.iter())
                .map(|cell| (load.of(referee, cell.pair), cell.in_role(referee, role)))
                .collect(),
            Load::PerSite(ref loads) => self.load_by_site(referee, loads),
            Load::Matches | Load::PerGround(_) | Load::Selected { .. } => {
                self.hostings.iter().map(|h| (load.of(referee, h.pair), h.duty(referee))).collect()
            }
        }
    }

    /// The least load is written as what it falls short of the most that any load can be.
    pub(super) fn spread(
        &mut self,
        referees: &[Referee],
        load: &Load,
        max: Cost,
        penalty: Option<Cost>,
    ) {
        let loads: Vec<Terms> = referees.iter().map(|&referee| self.load(referee, load)).collect();
        let top =
            loads.iter().map(|load| self.formula.normalised(load, 0).range()).max().unwrap_or(0);
        let short: Vec<Terms> =
            loads.iter().map(|load| [negated(load), vec![(top, Lit::TRUE)]].concat()).collect();
        let ((high, largest), (low, least)) = (self.largest(&loads), self.largest(&short));
        let spread = [high, low, vec![(-top - max, Lit::TRUE)]].concat();
        let limit = self.not_above_zero(vec![spread], penalty).remove(0);
        let role = match *load {
            Load::Matches => None,
            Load::Selected { pairs: None, slots: None, role } => role,
            _ => return,
        };
        if referees.len() == self.problem.referees && referees.len() > 1 {
            self.spreads.push(Spread { role, largest, least, limit, is_hard: penalty.is_none() });
        }
    }

    pub(super) fn partnered(&mut self, [a, b]: [Referee; 2], apart: bool) -> Terms {
        let mut count = Terms::new();
        for hosting in 0..self.hostings.len() {
            let both = [a, b].map(|referee| self.hostings[hosting].duty(referee));
            count.push((if apart { -2 } else { 1 }, self.all(&both)));
            count.extend(ones(both.into_iter().filter(|_| apart)));
        }
        count
    }
}
