//! Remembers the spellings into which each run of text was split, so that it is split only once.
//!
//! A run is text between white space. Nearly every word of the data is looked up here.

use crate::util::Map;

/// One worker's own number for a spelling.
pub type SpellingId = u32;

/// Longer runs rarely occur twice.
const MAX_RUN_BYTES: usize = 32;
/// The table of recent runs has 2 to this power of slots.
const RECENT_SLOT_BITS: u32 = 15;

/// A run of under sixteen bytes, packed with its length into two numbers. Nearly all runs are this
/// short, and with their bytes in the key a lookup follows no pointer.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ShortKey([u64; 2]);

impl ShortKey {
    /// `run` must be a slice of `text`. Loading sixteen bytes of the text and masking them is
    /// faster than a copy of variable length.
    #[inline]
    pub fn new(text: &str, run: &str) -> Option<Self> {
        if run.len() >= 16 {
            return None;
        }
        let rest = &text.as_bytes()[run.as_ptr().addr() - text.as_ptr().addr()..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        });
        let packed = u128::from_le_bytes(bytes) & ((1 << (8 * run.len())) - 1);
        Some(Self([packed as u64, (packed >> 64) as u64 | (run.len() as u64) << 56]))
    }

    /// A multiplicative hash.
    #[inline]
    fn recent_slot(self) -> usize {
        let [low, high] = self.0;
        let hash = (low ^ high.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (hash >> (64 - RECENT_SLOT_BITS)) as usize
    }

    /// As `!=`, without a branch.
    #[inline]
    fn differs_from(self, other: Self) -> bool {
        (self.0[0] ^ other.0[0]) | (self.0[1] ^ other.0[1]) != 0
    }
}

/// What a run was split into, packed into 32 bits: one [`SpellingId`], or [`Self::EMPTY`], or
/// [`Self::LIST_FLAG`] plus an index into [`RunCache::lists`].
#[derive(Clone, Copy, Default)]
pub struct CachedSplit(u32);

impl CachedSplit {
    const LIST_FLAG: u32 = 1 << 31;
    const EMPTY: u32 = Self::LIST_FLAG - 1;
}

pub struct RunCache<'a> {
    short_runs: Map<ShortKey, CachedSplit>,
    /// A direct-mapped table in front of `short_runs`, with the last run seen in each slot. Common
    /// runs stay in it, and so in the processor's cache.
    recent_runs: Vec<(ShortKey, CachedSplit)>,
    long_runs: Map<&'a str, CachedSplit>,
    /// For runs with several spellings: each list is its length, followed by its ids.
    lists: Vec<u32>,
}

impl<'a> RunCache<'a> {
    pub fn new() -> Self {
        Self {
            short_runs: Map::default(),
            recent_runs: vec![Default::default(); 1 << RECENT_SLOT_BITS],
            long_runs: Map::default(),
            lists: Vec::new(),
        }
    }

    /// Looks in the table of recent runs without branching on the outcome.
    #[inline]
    pub fn probe_recent(&self, key: ShortKey) -> Probe {
        let (slot_key, split) = self.recent_runs[key.recent_slot()];
        Probe { split, is_miss: slot_key.differs_from(key) }
    }

    /// Looks among all short runs, and makes the one that it finds recent.
    #[inline]
    pub fn find_short(&mut self, key: ShortKey) -> Option<CachedSplit> {
        let split = *self.short_runs.get(&key)?;
        self.recent_runs[key.recent_slot()] = (key, split);
        Some(split)
    }

    #[inline]
    pub fn find_long(&self, run: &str) -> Option<CachedSplit> {
        self.long_runs.get(run).copied()
    }

    #[inline]
    pub fn append_ids(&self, CachedSplit(packed): CachedSplit, ids: &mut Vec<SpellingId>) {
        if packed < CachedSplit::LIST_FLAG {
            // Half of all words are stop words, so a branch on `EMPTY` would often be mispredicted.
            ids.push(packed);
            ids.truncate(ids.len() - usize::from(packed == CachedSplit::EMPTY));
        } else {
            let list = &self.lists[(packed - CachedSplit::LIST_FLAG) as usize..];
            ids.extend(&list[1..=list[0] as usize]);
        }
    }

    /// Does nothing if the cache is full.
    pub fn insert_short(&mut self, key: ShortKey, ids: &[SpellingId]) {
        if let Some(split) = self.pack(ids) {
            self.short_runs.insert(key, split);
        }
    }

    /// Does nothing if the run is too long or the cache is full.
    pub fn insert_long(&mut self, run: &'a str, ids: &[SpellingId]) {
        if run.len() <= MAX_RUN_BYTES
            && let Some(split) = self.pack(ids)
        {
            self.long_runs.insert(run, split);
        }
    }

    fn pack(&mut self, ids: &[SpellingId]) -> Option<CachedSplit> {
        if self.lists.len() >= CachedSplit::EMPTY as usize {
            return None;
        }
        Some(CachedSplit(match ids {
            [] => CachedSplit::EMPTY,
            [id] => *id,
            _ => {
                let list_start = self.lists.len() as u32;
                self.lists.push(ids.len() as u32);
                self.lists.extend(ids);
                CachedSplit::LIST_FLAG + list_start
            }
        }))
    }
}

/// The contents of a key's slot in the table of recent runs.
pub struct Probe {
    pub split: CachedSplit,
    /// If so, `split` belongs to another run.
    pub is_miss: bool,
}
