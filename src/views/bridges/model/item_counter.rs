//! A dense counter for every item. Each thread reuses one, and clears only the entries it touched.

use std::cell::RefCell;

use crate::analysis::ItemId;

#[derive(Default)]
pub struct ItemCounter {
    /// By item.
    counts: Vec<[u64; 2]>,
    /// A bit for each item that has a count. Reading the bits in order spares a sort.
    touched_items: Vec<u64>,
    /// A bit for each word of `touched_items` that is in use.
    touched_words: Vec<u64>,
}

impl ItemCounter {
    /// Lets `fill` add to this thread's counter. Returns both sides' counts, sorted by item.
    pub fn collect(item_count: usize, fill: impl FnOnce(&mut Self)) -> Vec<(ItemId, [u64; 2])> {
        thread_local!(static COUNTER: RefCell<ItemCounter> = RefCell::default());
        COUNTER.with_borrow_mut(|counter| {
            if counter.counts.len() < item_count {
                *counter = Self::new(item_count);
            }
            fill(counter);
            counter.drain()
        })
    }

    fn new(item_count: usize) -> Self {
        Self {
            counts: vec![[0; 2]; item_count],
            touched_items: vec![0; item_count.div_ceil(64)],
            touched_words: vec![0; item_count.div_ceil(64 * 64)],
        }
    }

    pub fn add(&mut self, side: usize, entries: impl Iterator<Item = (ItemId, u64)>) {
        let counts = self.counts.as_mut_slice();
        let touched_items = self.touched_items.as_mut_slice();
        let touched_words = self.touched_words.as_mut_slice();
        for (item, count) in entries {
            let item = item as usize;
            let word = item / 64;
            counts[item][side] += count;
            // Most words are marked already, and storing to one address again and again is slow.
            if touched_items[word] == 0 {
                touched_words[word / 64] |= 1 << (word % 64);
            }
            touched_items[word] |= u64::from(count > 0) << (item % 64);
        }
    }

    /// Takes the counts out, and leaves the counter at zero.
    fn drain(&mut self) -> Vec<(ItemId, [u64; 2])> {
        let Self { counts, touched_items, touched_words } = self;
        let words: Vec<usize> = touched_words
            .iter_mut()
            .enumerate()
            .flat_map(|(index, bits)| take_set_bits(index, bits))
            .collect();
        let item_count = words.iter().map(|&word| touched_items[word].count_ones() as usize).sum();
        let mut entries = Vec::with_capacity(item_count);
        for word in words {
            for item in take_set_bits(word, &mut touched_items[word]) {
                entries.push((item as ItemId, std::mem::take(&mut counts[item])));
            }
        }
        entries
    }
}

/// Clears one word of a bit set. Returns the indices, in the whole set, of the bits that were set.
fn take_set_bits(word_index: usize, bits: &mut u64) -> impl Iterator<Item = usize> + use<> {
    crate::util::set_bits(std::mem::take(bits)).map(move |bit| 64 * word_index + bit)
}
