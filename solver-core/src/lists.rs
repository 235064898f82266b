//! Compressed sparse rows: many short lists in one allocation, so that propagation reads them in
//! order and an engine is cheap to clone.

use std::ops::{Index, IndexMut};

#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Sorts `entries` into `lists` lists by their key, keeping their order.
    pub fn grouped(lists: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; lists + 2];
        entries.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let filler = entries.clone().next().map(|(_, item)| item);
        let mut items = filler.map_or(Vec::new(), |item| vec![item; starts[lists + 1] as usize]);
        entries.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Appends a list and returns its number.
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> usize {
        self.items.extend(items);
        self.starts.push(self.items.len() as u32);
        self.starts.len() - 2
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// How many items all lists hold together.
    pub fn items(&self) -> usize {
        self.items.len()
    }

    /// The items of all lists, in order.
    pub fn flat(&self) -> &[T] {
        &self.items
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        (0..self.len()).map(|list| &self[list])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        let ends = &self.starts[list..list + 2];
        &self.items[ends[0] as usize..ends[1] as usize]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let ends = &self.starts[list..list + 2];
        &mut self.items[ends[0] as usize..ends[1] as usize]
    }
}
