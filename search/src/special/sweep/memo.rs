//! A transposition table (Reinefeld and Marsland, 1994): for states already searched, how much more
//! they are sure to cost. Keys are kept whole, so a hit is exact; a collision only forgets.

use std::hash::BuildHasher;

use matchday_core::Cost;
use rustc_hash::FxBuildHasher;

const PROBES: usize = 8;
const FIRST_SLOTS: usize = 256;

#[derive(Clone, Default)]
struct Table {
    /// Each slot is a key, and then one more than its value, in four parts; 0 marks a free slot.
    slots: Vec<u16>,
    count: usize,
    insertions: usize,
}

/// One table for each round.
pub(super) struct Memo {
    tables: Vec<Table>,
    bytes: usize,
    max_bytes: usize,
}

impl Table {
    /// Where the key is, or else a free slot near its hash, or else one to overwrite.
    #[inline]
    fn place(&self, key: &[u16]) -> usize {
        let (hash, width) = (FxBuildHasher.hash_one(key) as usize, key.len() + 4);
        let place = |probe: usize| (hash.wrapping_add(probe) & (self.count - 1)) * width;
        let fits = |&place: &usize| {
            self.slots[place..][..key.len()] == *key
                || Self::value(&self.slots[place + key.len()..]) == 0
        };
        (0..PROBES).map(place).find(fits).unwrap_or_else(|| place(self.insertions % PROBES))
    }

    fn value(parts: &[u16]) -> Cost {
        parts[..4].iter().rev().fold(0, |value, &part| value << 16 | Cost::from(part))
    }

    fn put(&mut self, key: &[u16], value: Cost) {
        let place = self.place(key);
        self.slots[place..][..key.len()].copy_from_slice(key);
        self.slots[place + key.len()..][..4]
            .copy_from_slice(&[0, 16, 32, 48].map(|shift| (value >> shift) as u16));
    }
}

impl Memo {
    pub fn new(rounds: usize, max_bytes: usize) -> Self {
        Self { tables: vec![Table::default(); rounds + 1], bytes: 0, max_bytes }
    }

    #[inline]
    pub fn get(&self, round: usize, key: &[u16]) -> Option<Cost> {
        let table = Some(&self.tables[round]).filter(|table| table.count > 0)?;
        let slot = &table.slots[table.place(key)..];
        Some(Table::value(&slot[key.len()..]) - 1)
            .filter(|&to_go| to_go >= 0 && slot[..key.len()] == *key)
    }

    pub fn insert(&mut self, round: usize, key: &[u16], to_go: Cost) {
        let (table, width) = (&mut self.tables[round], key.len() + 4);
        table.insertions += 1;
        if table.count == 0
            || (table.insertions > table.count / 2
                && self.bytes + 2 * table.slots.len() <= self.max_bytes)
        {
            table.count = (2 * table.count).max(FIRST_SLOTS);
            let old = std::mem::replace(&mut table.slots, vec![0; table.count * width]);
            self.bytes += 2 * (table.slots.len() - old.len());
            for (key, value) in old
                .chunks(width)
                .map(|slot| slot.split_at(key.len()))
                .filter(|slot| Table::value(slot.1) > 0)
            {
                table.put(key, Table::value(value));
            }
        }
        table.put(key, to_go + 1);
    }
}
