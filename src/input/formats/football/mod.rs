//! Football matches from Wyscout and StatsBomb, converted to one common table.

mod numbers;
mod statsbomb;
mod wyscout;

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::input::table::{DecimalHint, FixedSchema, Hints, TablePart};
use crate::input::times::Axis;
use crate::input::{Batch, Cells, Diagnostics};
use crate::wording::{format_count, format_list};

const COLUMNS: [&str; 10] = [
    "clock",
    "period",
    "minute",
    "team",
    "player",
    "action",
    "detail",
    "outcome",
    "possession",
    "possession_team",
];
/// The minute at which each period starts by the rules: two halves, extra time, the shoot-out.
const OFFICIAL_STARTS: [f64; 6] = [0.0, 45.0, 90.0, 105.0, 120.0, f64::INFINITY];

const SHOOT_OUT: usize = 5;

/// Values paired with their events' numbers.
type Numbered<T> = Vec<(u64, T)>;

struct Event {
    /// Its position in the file, from 1.
    number: u64,
    /// From 1 to 5.
    period: usize,
    /// Since the period began.
    seconds: f64,
    team: String,
    player: String,
    action: String,
    detail: String,
    outcome: String,
    possession: u64,
    possession_team: String,
}

struct Match {
    vendor: &'static str,
    /// The vendor's own names for our columns.
    aliases: &'static [(&'static str, &'static str)],
    events: Vec<Event>,
    /// The events that could not be read, by number, with the reason.
    unreadable: Numbered<String>,
    diagnostics: Diagnostics,
}

/// A quick check, so that other JSON need not be parsed as one tree.
pub fn may_be_match(text: &str) -> bool {
    ["\"eventSec\"", "\"possession_team\""].iter().any(|key| text.contains(key))
}

pub fn read(file: &str, json: &Value) -> Option<TablePart> {
    let events = json.get("events").unwrap_or(json).as_array()?;
    let game = if events.iter().any(|event| event.get("eventSec").is_some()) {
        wyscout::read(events, json)
    } else if events.iter().any(|event| event["possession_team"].is_object()) {
        statsbomb::read(events)
    } else {
        return None;
    };
    Some(tabulate(file, game))
}

/// Deserialises a vendor's events, and adds those that do not fit `T` to `unreadable`.
fn parse_events<T: DeserializeOwned>(
    events: &[Value],
    unreadable: &mut Numbered<String>,
) -> Numbered<T> {
    let mut parsed = Vec::new();
    for (event, number) in events.iter().zip(1..) {
        match T::deserialize(event) {
            Ok(event) => parsed.push((number, event)),
            Err(cause) => unreadable.push((number, cause.to_string())),
        }
    }
    parsed
}

/// The minute at which each period starts on the table's clock.
///
/// Stoppage time runs past the next period's official start, so the periods are laid end to end.
fn kick_off_minutes(events: &[Event]) -> BTreeMap<usize, f64> {
    let mut lengths = BTreeMap::new();
    for event in events {
        let length = lengths.entry(event.period).or_insert(0.0);
        *length = event.seconds.max(*length);
    }
    let mut starts = BTreeMap::new();
    let mut previous_end = 0.0_f64;
    for (period, seconds) in lengths {
        let start = previous_end.max(OFFICIAL_STARTS[period - 1]);
        starts.insert(period, start);
        previous_end = start + (seconds / 60.0).floor() + 1.0;
    }
    starts
}

/// As a match report gives it: `13`, `45+2`.
fn official_minute(event: &Event) -> String {
    let minute = OFFICIAL_STARTS[event.period - 1] + (event.seconds / 60.0).floor() + 1.0;
    let end = OFFICIAL_STARTS[event.period];
    if minute > end { format!("{end}+{}", minute - end) } else { minute.to_string() }
}

fn tabulate(file: &str, game: Match) -> TablePart {
    let Match { vendor, aliases, events, unreadable, mut diagnostics } = game;
    let kick_offs = kick_off_minutes(&events);
    let mut columns = vec![Cells::default(); COLUMNS.len()];
    for event in &events {
        let clock_seconds = kick_offs[&event.period] * 60.0 + event.seconds;
        let cells = [
            &Axis::Clock.format((clock_seconds * 1000.0) as i64),
            &event.period.to_string(),
            &official_minute(event),
            &event.team,
            &event.player,
            &event.action,
            &event.detail,
            &event.outcome,
            &event.possession.to_string(),
            &event.possession_team,
        ];
        for (column, cell) in columns.iter_mut().zip(cells) {
            column.push(cell.trim());
        }
    }
    report_periods(file, &kick_offs, &mut diagnostics);
    report_unreadable(file, unreadable, &mut diagnostics);
    TablePart {
        file: file.into(),
        format: format!("a {vendor} match"),
        decimal_hint: DecimalHint::Typed,
        row_noun: "event",
        hints: Hints::default(),
        column_names: COLUMNS.map(String::from).into(),
        batches: vec![Batch::new(columns, events.iter().map(|event| event.number).collect())],
        schema: Some(FixedSchema {
            row_noun: "event",
            time: "clock",
            time_format: "clock",
            stream: "team",
            items: &["action", "player"],
            aliases,
        }),
        diagnostics,
    }
}

fn report_periods(file: &str, kick_offs: &BTreeMap<usize, f64>, diagnostics: &mut Diagnostics) {
    let later_starts: Vec<String> = kick_offs
        .iter()
        .filter(|(period, _)| **period > 1)
        .map(|(period, minute)| format!("period {period} starts at {minute}:00"))
        .collect();
    if !later_starts.is_empty() {
        diagnostics.guess(format!(
            "{file}: the clock runs on through stoppage time, so {}.",
            format_list(&later_starts, 4)
        ));
    }
    if kick_offs.contains_key(&SHOOT_OUT) {
        diagnostics.guess(format!(
            "{file}: period 5 is the shoot-out. --where 'period!=5' leaves it out."
        ));
    }
}

fn report_unreadable(file: &str, mut unreadable: Numbered<String>, diagnostics: &mut Diagnostics) {
    unreadable.sort();
    if !unreadable.is_empty() {
        let reasons: Vec<String> =
            unreadable.iter().map(|(number, reason)| format!("event {number}: {reason}")).collect();
        diagnostics.warn(format!(
            "{file}: left out {} ({}).",
            format_count(reasons.len() as u64, "event"),
            format_list(&reasons, 3)
        ));
    }
}
