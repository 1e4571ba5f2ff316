//! Small general helpers that know nothing of data or pictures.

pub type Map<K, V> = foldhash::HashMap<K, V>;
pub type Set<T> = foldhash::HashSet<T>;

/// For serde's `skip_serializing_if`.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Lets serde store a type as the text that users type, by its `FromStr` and `Display`.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl TryFrom<String> for $type {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }

        impl From<$type> for String {
            fn from(value: $type) -> Self {
                value.to_string()
            }
        }
    };
}
pub(crate) use serde_as_text;

/// The `count` entries with the smallest keys, in order. It holds at most twice that many at a time.
pub fn smallest_by_key<T, K: Ord>(
    entries: impl IntoIterator<Item = T>,
    count: usize,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut smallest = Vec::new();
    let mut cutoff = None;
    for entry in entries {
        if cutoff.as_ref().is_none_or(|cutoff| key(&entry) < *cutoff) {
            smallest.push(entry);
            if smallest.len() > count.saturating_mul(2) {
                let (_, first_dropped, _) = smallest.select_nth_unstable_by_key(count, &key);
                cutoff = Some(key(first_dropped));
                smallest.truncate(count);
            }
        }
    }
    smallest.sort_unstable_by_key(key);
    smallest.truncate(count);
    smallest.shrink_to_fit();
    smallest
}

/// The indices of the bits that are set, from the lowest.
pub fn set_bits(bits: u64) -> impl Iterator<Item = usize> {
    let remaining = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
    remaining.take_while(|bits| *bits != 0).map(|bits| bits.trailing_zeros() as usize)
}
