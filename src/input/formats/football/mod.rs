//! Football matches as Wyscout and StatsBomb export them, as one kind of table.

mod statsbomb;
mod wyscout;

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::input::Diagnostics;
use crate::input::table::batch::{Batch, Cells};
use crate::input::table::{Known, Numerals, Part};
use crate::input::times::Axis;
use crate::wording::{counted, listed};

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
const KICK_OFFS: [f64; 6] = [0.0, 45.0, 90.0, 105.0, 120.0, f64::INFINITY];

/// Each with the number of its event.
type Numbered<T> = Vec<(u64, T)>;

struct Event {
    /// Its place in the file, from 1.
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

/// A quick look, so that other JSON need not be parsed as one tree.
pub fn may_be_match(text: &str) -> bool {
    ["\"eventSec\"", "\"possession_team\""].iter().any(|key| text.contains(key))
}

pub fn read(file: &str, json: &Value) -> Option<Part> {
    let events = json.get("events").unwrap_or(json).as_array()?;
    let has = |key: &str| events.iter().any(|event| event.get(key).is_some());
    let game = match () {
        () if has("eventSec") => wyscout::read(events, json),
        () if events.iter().any(|event| event["possession_team"].is_object()) => {
            statsbomb::read(events)
        }
        () => return None,
    };
    Some(tabulate(file, game))
}

/// The events that have the shape `T`, numbered, and the reasons why the others have not.
fn parse<T: DeserializeOwned>(events: &[Value]) -> (Numbered<T>, Numbered<String>) {
    let (mut parsed, mut unreadable) = (Vec::new(), Vec::new());
    for (event, number) in events.iter().zip(1..) {
        match T::deserialize(event) {
            Ok(event) => parsed.push((number, event)),
            Err(cause) => unreadable.push((number, cause.to_string())),
        }
    }
    (parsed, unreadable)
}

/// Stoppage time runs past the next period's official start, so the periods are laid end to end.
fn kick_off_minutes(events: &[Event]) -> BTreeMap<usize, f64> {
    let mut lengths = BTreeMap::new();
    for event in events {
        let length = lengths.entry(event.period).or_insert(0.0);
        *length = event.seconds.max(*length);
    }
    let mut free_from = 0.0_f64;
    let start = |(period, seconds): (usize, f64)| {
        let start = free_from.max(KICK_OFFS[period - 1]);
        free_from = start + (seconds / 60.0).floor() + 1.0;
        (period, start)
    };
    lengths.into_iter().map(start).collect()
}

/// As a match report gives it: `13`, `45+2`.
fn official_minute(event: &Event) -> String {
    let minute = KICK_OFFS[event.period - 1] + (event.seconds / 60.0).floor() + 1.0;
    let end = KICK_OFFS[event.period];
    if minute > end { format!("{end}+{}", minute - end) } else { minute.to_string() }
}

fn tabulate(
    file: &str,
    Match { vendor, aliases, events, mut unreadable, mut diagnostics }: Match,
) -> Part {
    let kick_offs = kick_off_minutes(&events);
    let mut columns = vec![Cells::default(); COLUMNS.len()];
    for event in &events {
        let clock =
            Axis::Clock.write(((kick_offs[&event.period] * 60.0 + event.seconds) * 1000.0) as i64);
        let (period, minute, possession) =
            (event.period.to_string(), official_minute(event), event.possession.to_string());
        let cells = [
            &clock,
            &period,
            &minute,
            &event.team,
            &event.player,
            &event.action,
            &event.detail,
            &event.outcome,
            &possession,
            &event.possession_team,
        ];
        columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell.trim()));
    }
    let later: Vec<String> = kick_offs
        .iter()
        .filter(|(period, _)| **period > 1)
        .map(|(period, minute)| format!("period {period} starts at {minute}:00"))
        .collect();
    if !later.is_empty() {
        diagnostics.guess(format!(
            "{file}: the clock runs on through stoppage time, so {}.",
            listed(&later, 4)
        ));
    }
    if kick_offs.contains_key(&5) {
        diagnostics.guess(format!(
            "{file}: period 5 is the shoot-out. --where 'period!=5' leaves it out."
        ));
    }
    unreadable.sort();
    if !unreadable.is_empty() {
        let reasons: Vec<String> =
            unreadable.iter().map(|(number, why)| format!("event {number}: {why}")).collect();
        diagnostics.warn(format!(
            "{file}: left out {} ({}).",
            counted(reasons.len() as u64, "event"),
            listed(&reasons, 3)
        ));
    }
    Part {
        file: file.into(),
        format: format!("a {vendor} match"),
        numerals: Numerals::Typed,
        row_noun: "event",
        usual_stream: None,
        names: COLUMNS.map(String::from).into(),
        batches: vec![Batch::new(columns, events.iter().map(|event| event.number).collect())],
        known: Some(Known {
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
