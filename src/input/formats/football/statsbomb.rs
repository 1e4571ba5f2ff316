//! StatsBomb's events, which name their own teams, players and possessions.

use serde::Deserialize;
use serde_json::Value;

use super::numbers::read_whole;
use super::{Event, Match, parse_events};
use crate::input::Diagnostics;
use crate::input::times::Axis;

const ALIASES: &[(&str, &str)] = &[
    ("type.name", "action"),
    ("team.name", "team"),
    ("player.name", "player"),
    ("possession_team.name", "possession_team"),
];

#[derive(Deserialize)]
struct RawEvent {
    #[serde(deserialize_with = "read_whole")]
    period: u64,
    /// Since the period began. `minute` overlaps between periods, so it is not used.
    timestamp: String,
    r#type: Named,
    team: Named,
    player: Option<Named>,
    #[serde(deserialize_with = "read_whole")]
    possession: u64,
    possession_team: Named,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

pub fn read(json: &[Value]) -> Match {
    let mut unreadable = Vec::new();
    let mut events = Vec::new();
    for (number, raw) in parse_events::<RawEvent>(json, &mut unreadable) {
        let time = Axis::Clock
            .parse("", &raw.timestamp)
            .ok()
            .filter(|ms| *ms >= 0 && (1..=5).contains(&raw.period));
        let Some(ms) = time else {
            let reason = format!("no such time as {} in period {}", raw.timestamp, raw.period);
            unreadable.push((number, reason));
            continue;
        };
        let details = &json[number as usize - 1][details_key(&raw.r#type.name)];
        let name_of = |field: &str| details[field]["name"].as_str().unwrap_or_default().to_owned();
        events.push(Event {
            number,
            period: raw.period as usize,
            seconds: ms as f64 / 1000.0,
            team: raw.team.name,
            player: raw.player.map(|player| player.name).unwrap_or_default(),
            action: raw.r#type.name.trim_end_matches('*').into(),
            detail: name_of("type"),
            outcome: name_of("outcome"),
            possession: raw.possession,
            possession_team: raw.possession_team.name,
        });
    }
    Match {
        vendor: "StatsBomb",
        aliases: ALIASES,
        events,
        unreadable,
        diagnostics: Diagnostics::default(),
    }
}

/// The key of the fields that are specific to a type of event: "shot", "ball_receipt",
/// "goalkeeper".
fn details_key(type_name: &str) -> String {
    type_name.to_lowercase().replace('*', "").replace("goal keeper", "goalkeeper").replace(' ', "_")
}
