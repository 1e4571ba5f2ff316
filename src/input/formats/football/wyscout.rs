//! Wyscout's events, joined to their teams and players, with possessions worked out.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::numbers::{read_decimal, read_optional_whole, read_whole, whole};
use super::{Event, Match, Numbered, parse_events};
use crate::input::Diagnostics;
use crate::util::Map;

const PERIODS: [&str; 5] = ["1H", "2H", "E1", "E2", "P"];
/// By number, from 1.
const EVENT_NAMES: [&str; 10] = [
    "Duel",
    "Foul",
    "Free Kick",
    "Goalkeeper leaving line",
    "Interruption",
    "Offside",
    "Others on the ball",
    "Pass",
    "Save attempt",
    "Shot",
];
/// The events that give a team possession. Duels and touches leave the ball with the team that had
/// it.
const POSSESSION_EVENTS: [&str; 3] = ["Pass", "Shot", "Free Kick"];
const GOAL_TAG: u64 = 101;
/// By tag. The first that applies is used.
const OUTCOMES: [(u64, &str); 4] =
    [(102, "own goal"), (GOAL_TAG, "goal"), (1801, "accurate"), (1802, "not accurate")];
const ALIASES: &[(&str, &str)] = &[("eventName", "action"), ("subEventName", "detail")];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RawEvent {
    #[serde(deserialize_with = "read_event_name")]
    event_name: String,
    /// A name or a number.
    #[serde(default)]
    sub_event_name: Value,
    #[serde(deserialize_with = "read_decimal")]
    event_sec: f64,
    match_period: String,
    #[serde(deserialize_with = "read_whole")]
    team_id: u64,
    #[serde(default, deserialize_with = "read_optional_whole")]
    player_id: Option<u64>,
    #[serde(default, deserialize_with = "read_optional_whole")]
    match_id: Option<u64>,
    #[serde(default)]
    tags: Vec<Tag>,
}

#[derive(Deserialize)]
struct Tag {
    #[serde(deserialize_with = "read_whole")]
    id: u64,
}

/// Some exports have the event's number in place of its name.
fn read_event_name<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let json = Value::deserialize(input)?;
    let by_number =
        whole(&json).and_then(|number| EVENT_NAMES.get(number.checked_sub(1)? as usize));
    let name = by_number.copied().or(json.as_str());
    name.map(String::from).ok_or_else(|| Error::custom(format!("{json} is no kind of event")))
}

impl RawEvent {
    fn takes_possession(&self) -> bool {
        POSSESSION_EVENTS.contains(&self.event_name.as_str())
    }

    fn outcome(&self) -> &'static str {
        // A keeper's attempt to save carries the goal's tag too.
        let applies = |id: u64| {
            self.tags.iter().any(|tag| tag.id == id) && (id != GOAL_TAG || self.takes_possession())
        };
        OUTCOMES.into_iter().find(|(id, _)| applies(*id)).map_or("", |(_, outcome)| outcome)
    }
}

/// An event with a valid time.
struct TimedEvent {
    number: u64,
    period: usize,
    raw: RawEvent,
}

impl TimedEvent {
    fn match_and_period(&self) -> (Option<u64>, usize) {
        (self.raw.match_id, self.period)
    }
}

pub fn read(json_events: &[Value], root: &Value) -> Match {
    let mut teams = Map::default();
    let mut players = Map::default();
    collect_names(&root["teams"], "name", &mut teams);
    collect_names(&root["players"], "shortName", &mut players);
    let mut diagnostics = Diagnostics::default();
    let mut name_of = |names: &Map<u64, String>, kind: &str, id: u64| {
        names.get(&id).cloned().unwrap_or_else(|| {
            diagnostics.warn(format!(
                "Some {kind}s go by number, since the file's \"{kind}s\" does not name them."
            ));
            format!("{kind} {id}")
        })
    };

    let mut unreadable = Vec::new();
    let mut events = Vec::new();
    let mut possession = 0;
    let mut team_in_possession = 0;
    let mut current_period = None;
    for event in sorted_events(json_events, &mut unreadable) {
        let is_new_period = current_period != Some(event.match_and_period());
        current_period = Some(event.match_and_period());
        let TimedEvent { number, period, raw } = event;
        if is_new_period || (raw.team_id != team_in_possession && raw.takes_possession()) {
            possession += 1;
            team_in_possession = raw.team_id;
        }
        events.push(Event {
            number,
            period,
            seconds: raw.event_sec,
            team: name_of(&teams, "team", raw.team_id),
            player: match raw.player_id {
                None | Some(0) => String::new(),
                Some(id) => name_of(&players, "player", id),
            },
            outcome: raw.outcome().into(),
            action: raw.event_name,
            detail: match raw.sub_event_name {
                Value::String(name) => name,
                Value::Null => String::new(),
                number => number.to_string(),
            },
            possession,
            possession_team: name_of(&teams, "team", team_in_possession),
        });
    }
    Match { vendor: "Wyscout", aliases: ALIASES, events, unreadable, diagnostics }
}

/// By match, period and time.
fn sorted_events(json_events: &[Value], unreadable: &mut Numbered<String>) -> Vec<TimedEvent> {
    let mut events = Vec::new();
    for (number, raw) in parse_events::<RawEvent>(json_events, unreadable) {
        if let Some(index) = PERIODS.iter().position(|period| *period == raw.match_period)
            && (0.0..1e5).contains(&raw.event_sec)
        {
            events.push(TimedEvent { number, period: index + 1, raw });
        } else {
            let reason = format!("no such time as {} s in {}", raw.event_sec, raw.match_period);
            unreadable.push((number, reason));
        }
    }
    events.sort_by(|a, b| {
        let by_period = a.match_and_period().cmp(&b.match_and_period());
        by_period.then(a.raw.event_sec.total_cmp(&b.raw.event_sec))
    });
    events
}

/// Exports nest their teams and players in different ways, so this looks at every depth.
fn collect_names(json: &Value, key: &str, names: &mut Map<u64, String>) {
    if let Some(id) = whole(&json["wyId"])
        && let Some(name) = json[key].as_str()
    {
        names.insert(id, unescaped(name));
    } else if let Value::Array(values) = json {
        for value in values {
            collect_names(value, key, names);
        }
    } else if let Value::Object(fields) = json {
        for value in fields.values() {
            collect_names(value, key, names);
        }
    }
}

/// Wyscout escapes accents twice, so one `\u00e9` is left after parsing.
fn unescaped(name: &str) -> String {
    serde_json::from_str(&format!("\"{}\"", name.replace('"', "\\\"")))
        .unwrap_or_else(|_| name.into())
}
