//! How a table's columns go together.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;

use super::name;
use super::profile::{EMPTY, Kind, Profile, Profiles};
use crate::input::{Column, Row, times};
use crate::util::{Map, Set};

/// Repeated keys lie next to each other, so they are looked for in consecutive rows.
const KEY_ROWS: usize = 3000;
/// Labels make a key if they tell this share of the rows apart.
pub const MIN_KEY_SHARE: f64 = 0.97;
/// Comparing every pair of more columns would take too long.
const MAX_DIMENSIONS: usize = 40;

impl Profile {
    /// The share of all rows in which both columns are filled.
    pub(super) fn share_filled_with(&self, other: &Self) -> f64 {
        self.pairs_with(other).count() as f64 / self.values.len().max(1) as f64
    }

    /// Whether each of its values always has the same one in `other`, as a country has its region.
    /// Values that never repeat are no evidence.
    pub(super) fn determines(&self, other: &Self) -> bool {
        let mut partner_of: Map<u32, u32> = Map::default();
        let mut pair_count = 0;
        let mut conflicts = 0;
        for (own, partner) in self.pairs_with(other) {
            pair_count += 1;
            conflicts += usize::from(*partner_of.entry(own).or_insert(partner) != partner);
            if conflicts * 100 > self.values.len() {
                return false;
            }
        }
        let repeats = pair_count - partner_of.len();
        repeats > 1 && conflicts * 100 <= repeats
    }

    /// The shares of its two commonest values among the rows in which `other` is filled.
    pub(super) fn top_shares_with(&self, other: &Self) -> [f64; 2] {
        let mut counts = vec![0_usize; self.distinct_count];
        for (own, _) in self.pairs_with(other) {
            counts[own as usize] += 1;
        }
        counts.sort_unstable_by(|a, b| b.cmp(a));
        let row_count = other.values.iter().filter(|&&value| value != EMPTY).count().max(1);
        [0, 1].map(|rank| counts.get(rank).copied().unwrap_or(0) as f64 / row_count as f64)
    }

    fn pairs_with(&self, other: &Self) -> impl Iterator<Item = (u32, u32)> {
        let pairs = self.values.iter().copied().zip(other.values.iter().copied());
        pairs.filter(|&(own, partner)| own != EMPTY && partner != EMPTY)
    }

    /// Of two columns that say the same, the one with the higher value makes the better labels.
    fn readability(&self) -> f64 {
        let kind = match self.kind {
            Kind::Dates | Kind::Years => 3.0,
            Kind::Identifiers => 0.0,
            _ if self.is_numeric() => 0.5,
            _ => 2.0 - self.cells.code_share,
        };
        let is_name = self.name.ends_with("name label") && !self.is_numeric();
        kind + self.filled_share + 1.2 * f64::from(is_name) - 0.002 * self.cells.mean_chars
    }
}

impl Profiles<'_> {
    /// The other columns with parts of a time: its time of day, or its month and day.
    pub(super) fn time_parts(&self, time: Column) -> Vec<Column> {
        let mut known = self.time_parts.borrow_mut();
        known.entry(time).or_insert_with(|| times::part_columns(self.table, time)).clone()
    }

    /// Whether another column has the time of day for these dates.
    pub(super) fn has_clock(&self, dates: &Profile) -> bool {
        dates.kind != Kind::Years && !self.time_parts(dates.column).is_empty()
    }

    /// The share of the first rows that these columns tell apart.
    pub(super) fn key_share(&self, columns: &[Column]) -> f64 {
        let row_count = self.table.len().min(KEY_ROWS);
        let keys = self.table.rows_with_batches(0..row_count as Row).map(|(batch, row)| {
            let mut hasher = FixedState::default().build_hasher();
            for &column in columns {
                batch.cell(row, column).hash(&mut hasher);
            }
            hasher.finish()
        });
        keys.collect::<Set<_>>().len() as f64 / row_count.max(1) as f64
    }

    /// The share of the rarer column's values that the other has too, as origins and destinations do.
    pub(super) fn shared_values(&self, a: Column, b: Column) -> f64 {
        let [a, b] = [a, b].map(|column| {
            let cells = self.table.sample(column).map(|(_, cell)| cell);
            cells.filter(|cell| !cell.is_empty()).collect::<Set<_>>()
        });
        a.intersection(&b).count() as f64 / a.len().min(b.len()).max(1) as f64
    }

    /// Whether the column, or a code that stands for it, is called a topic.
    pub(super) fn is_named_topic(&self, profile: &Profile) -> bool {
        let says_the_same =
            |other: &Profile| other.determines(profile) && profile.determines(other);
        let mut named = self.columns.iter().filter(|other| other.name.is(name::TOPIC));
        named.any(|other| other.column == profile.column || says_the_same(other))
    }

    /// The columns whose labels could locate a number, in order. It leaves out those that follow
    /// from another, such as a code from its name, or a unit from its indicator.
    pub(super) fn dimensions(&self) -> Vec<&Profile> {
        let find = || self.find_dimensions().iter().map(|profile| profile.column).collect();
        self.dimensions.get_or_init(find).iter().filter_map(|&column| self.get(column)).collect()
    }

    fn find_dimensions(&self) -> Vec<&Profile> {
        let candidates = self.columns.iter().filter(|profile| self.could_be_dimension(profile));
        let candidates: Vec<&Profile> = candidates.take(MAX_DIMENSIONS).collect();
        let rank = |index: usize| (candidates[index].readability(), std::cmp::Reverse(index));
        let follows_from = |index: usize, other: usize| {
            let (own, cause) = (candidates[index], candidates[other]);
            // Of two that follow from each other, the more readable stays.
            other != index
                && cause.filled_share >= 0.9 * own.filled_share
                && cause.determines(own)
                && (!own.determines(cause) || rank(other) > rank(index))
        };
        let indices = 0..candidates.len();
        let independent = indices
            .clone()
            .filter(|&index| !indices.clone().any(|other| follows_from(index, other)));
        let mut dimensions: Vec<&Profile> = independent.map(|index| candidates[index]).collect();
        self.add_numbered_dimensions(&mut dimensions);
        dimensions
    }

    fn could_be_dimension(&self, profile: &Profile) -> bool {
        let is_label = match profile.kind {
            Kind::Empty | Kind::Links => false,
            Kind::Numbers => {
                let has_label_name = profile.name.is(name::ORDINAL) || profile.name.is(name::TOPIC);
                has_label_name && profile.cells.are_whole()
            }
            Kind::Booleans => !profile.is_numeric(),
            _ => true,
        };
        let is_remark = profile.name.has(name::REMARK) && !profile.name.has("marital employment");
        is_label
            && !is_remark
            && !profile.is_constant()
            && profile.filled_share > 0.5
            && self.repeats(profile)
    }

    pub(super) fn repeats(&self, profile: &Profile) -> bool {
        // A sample of a large table can miss repeats that lie next to each other.
        let is_sampled = profile.values.len() < self.table.len();
        profile.distinct_share < 0.9 || (is_sampled && self.key_share(&[profile.column]) < 0.6)
    }

    /// Where labels do not tell the rows apart, whole numbers before the last measure may.
    fn add_numbered_dimensions<'a>(&'a self, dimensions: &mut Vec<&'a Profile>) {
        const MAX_NUMBERED: usize = 2;
        let is_key = |dimensions: &[&Profile]| {
            let columns: Vec<Column> = dimensions.iter().map(|profile| profile.column).collect();
            self.key_share(&columns) >= MIN_KEY_SHARE
        };
        let is_new =
            |profile: &&Profile| dimensions.iter().all(|known| known.column != profile.column);
        let mut numbers: Vec<&Profile> = self
            .columns
            .iter()
            .filter(|profile| matches!(profile.kind, Kind::Numbers | Kind::Booleans))
            .filter(is_new)
            .collect();
        numbers.pop();
        let names_rows = |profile: &Profile| {
            (profile.is_time() || profile.kind == Kind::Labels) && !self.repeats(profile)
        };
        if numbers.len() > MAX_NUMBERED || self.columns.iter().any(names_rows) || is_key(dimensions)
        {
            return;
        }
        let mut extended = dimensions.clone();
        for profile in numbers {
            let is_measure = profile.name.has(name::COUNT) || profile.name.has(name::VALUE);
            if profile.cells.are_whole() && !is_measure && self.repeats(profile) {
                extended.push(profile);
                if is_key(&extended) {
                    *dimensions = extended;
                    return;
                }
            }
        }
    }

    /// The share of the dimensions' combinations that have a row. Statistics fill much of that
    /// grid, and events little.
    pub(super) fn density(&self, dimensions: &[&Profile]) -> f64 {
        let cells: f64 = dimensions.iter().map(|profile| profile.distinct_count as f64).product();
        (self.table.len() as f64 / cells).min(1.0)
    }
}
