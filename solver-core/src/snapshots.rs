//! Snapshots for lazy explanation (Gent, Miguel and Moore, 2010). A late reason must describe the
//! moment of its pruning, so what a propagator knew then is kept for as long as the pruning stands.

use crate::state::Reason;
use crate::{Context, Cost};

#[derive(Clone, Default)]
pub(crate) struct Snapshots {
    /// For each snapshot, the trail position of its first pruning and its start in `numbers`.
    entries: Vec<(usize, usize)>,
    numbers: Vec<Cost>,
}

impl Snapshots {
    /// Keeps `numbers` for prunings that are about to be made, and returns their token.
    pub fn take(&mut self, context: &Context<'_>, numbers: impl IntoIterator<Item = Cost>) -> u32 {
        while let Some(&(position, start)) = self.entries.last() {
            let token = self.entries.len() as u32 - 1;
            if context.reason_at(position)
                == Some(Reason::Lazy { propagator: context.propagator, token })
            {
                break;
            }
            self.entries.pop();
            self.numbers.truncate(start);
        }
        self.entries.push((context.trail.len(), self.numbers.len()));
        self.numbers.extend(numbers);
        self.entries.len() as u32 - 1
    }

    pub fn get(&self, token: u32) -> &[Cost] {
        let end = self.entries.get(token as usize + 1).map_or(self.numbers.len(), |entry| entry.1);
        &self.numbers[self.entries[token as usize].1..end]
    }
}
