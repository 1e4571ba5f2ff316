//! A counter for every item, kept by each thread between uses so that it is never cleared whole.

use std::cell::RefCell;

use crate::analysis::ItemId;

#[derive(Default)]
pub struct Sums {
    counts: Vec<[u64; 2]>,
    /// A bit for each item, and one for each 64 of those. Reading them in order spares a sort.
    touched: [Vec<u64>; 2],
}

impl Sums {
    /// The counts of both sides, sorted by item.
    pub fn collect(item_count: usize, fill: impl FnOnce(&mut Self)) -> Vec<(ItemId, [u64; 2])> {
        thread_local!(static SUMS: RefCell<Sums> = RefCell::default());
        SUMS.with_borrow_mut(|sums| {
            if sums.counts.len() < item_count {
                sums.counts = vec![[0; 2]; item_count];
                sums.touched = [64, 64 * 64].map(|items| vec![0; item_count.div_ceil(items)]);
            }
            fill(sums);
            let Self { counts, touched: [fine, coarse] } = sums;
            let words: Vec<usize> = coarse.iter_mut().enumerate().flat_map(take_bits).collect();
            let mut all = Vec::with_capacity(
                words.iter().map(|&word| fine[word].count_ones() as usize).sum(),
            );
            for word in words {
                for item in take_bits((word, &mut fine[word])) {
                    all.push((item as ItemId, std::mem::take(&mut counts[item])));
                }
            }
            all
        })
    }

    pub fn add(&mut self, side: usize, counted: impl Iterator<Item = (ItemId, u64)>) {
        let (counts, [fine, coarse]) =
            (&mut self.counts[..], self.touched.each_mut().map(|bits| &mut bits[..]));
        for (item, count) in counted.map(|(item, count)| (item as usize, count)) {
            counts[item][side] += count;
            // Most words have a bit already, and storing to one word again and again is slow.
            if fine[item / 64] == 0 {
                coarse[item / (64 * 64)] |= 1 << (item / 64 % 64);
            }
            fine[item / 64] |= u64::from(count > 0) << (item % 64);
        }
    }
}

/// The numbers of the bits that are set in one word of many, which it clears.
fn take_bits((word, bits): (usize, &mut u64)) -> impl Iterator<Item = usize> + use<> {
    crate::util::set_bits(std::mem::take(bits)).map(move |bit| 64 * word + bit)
}
