//! StatsBomb's events, which name their own teams, players and possessions.

use serde::Deserialize;
use serde_json::Value;

use super::{Event, Match, parse};
use crate::input::Diagnostics;
use crate::input::times::Axis;

const ALIASES: &[(&str, &str)] = &[
    ("type.name", "action"),
    ("team.name", "team"),
    ("player.name", "player"),
    ("possession_team.name", "possession_team"),
];

#[derive(Deserialize)]
struct Raw {
    period: usize,
    /// Since the period began. `minute` overlaps between periods, so it is not used.
    timestamp: String,
    r#type: Named,
    team: Named,
    player: Option<Named>,
    possession: u64,
    possession_team: Named,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

pub fn read(json: &[Value]) -> Match {
    let (raw, mut unreadable) = parse::<Raw>(json);
    let mut events = Vec::new();
    for (number, raw) in raw {
        let time = Axis::Clock
            .parse("", &raw.timestamp)
            .ok()
            .filter(|ms| *ms >= 0 && (1..=5).contains(&raw.period));
        let Some(ms) = time else {
            unreadable.push((
                number,
                format!("no such time as {} in period {}", raw.timestamp, raw.period),
            ));
            continue;
        };
        // What is special to a type lies under its name: "shot", "ball_receipt", "goalkeeper".
        let key = raw
            .r#type
            .name
            .to_lowercase()
            .replace('*', "")
            .replace("goal keeper", "goalkeeper")
            .replace(' ', "_");
        let special = |field: &str| {
            json[number as usize - 1][&key][field]["name"].as_str().unwrap_or_default().to_owned()
        };
        events.push(Event {
            number,
            period: raw.period,
            seconds: ms as f64 / 1000.0,
            team: raw.team.name,
            player: raw.player.map(|player| player.name).unwrap_or_default(),
            action: raw.r#type.name.trim_end_matches('*').into(),
            detail: special("type"),
            outcome: special("outcome"),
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
