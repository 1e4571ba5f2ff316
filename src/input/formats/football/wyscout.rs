//! Wyscout's events, joined to their teams and players, with possessions worked out.

use serde::Deserialize;
use serde_json::Value;

use super::{Event, Match, parse};
use crate::input::Diagnostics;
use crate::util::Map;

const PERIODS: [&str; 5] = ["1H", "2H", "E1", "E2", "P"];
/// Duels and touches leave the ball with the team that had it.
const TAKES_THE_BALL: [&str; 3] = ["Pass", "Shot", "Free Kick"];
const GOAL: u32 = 101;
const OUTCOMES: [(u32, &str); 4] =
    [(102, "own goal"), (GOAL, "goal"), (1801, "accurate"), (1802, "not accurate")];
const ALIASES: &[(&str, &str)] = &[("eventName", "action"), ("subEventName", "detail")];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Raw {
    event_name: String,
    sub_event_name: Option<String>,
    event_sec: f64,
    match_period: String,
    team_id: u64,
    player_id: Option<u64>,
    match_id: Option<u64>,
    #[serde(default)]
    tags: Vec<Tag>,
}

#[derive(Deserialize)]
struct Tag {
    id: u32,
}

pub fn read(events: &[Value], file: &Value) -> Match {
    let (mut teams, mut players) = (Map::default(), Map::default());
    collect_names(&file["teams"], "name", &mut teams);
    collect_names(&file["players"], "shortName", &mut players);
    let (raw, mut unreadable) = parse::<Raw>(events);
    let mut in_order = Vec::new();
    for (number, raw) in raw {
        match PERIODS.iter().position(|period| *period == raw.match_period) {
            Some(period) if (0.0..1e5).contains(&raw.event_sec) => {
                in_order.push((number, period + 1, raw))
            }
            _ => unreadable.push((
                number,
                format!("no such time as {} s in {}", raw.event_sec, raw.match_period),
            )),
        }
    }
    in_order.sort_by(|(_, p, a), (_, q, b)| {
        (a.match_id, p).cmp(&(b.match_id, q)).then(a.event_sec.total_cmp(&b.event_sec))
    });

    let mut diagnostics = Diagnostics::default();
    let mut name = |names: &Map<u64, String>, kind: &str, id: u64| {
        names.get(&id).cloned().unwrap_or_else(|| {
            diagnostics.warn(format!(
                "Some {kind}s go by number, since the file's \"{kind}s\" does not name them."
            ));
            format!("{kind} {id}")
        })
    };
    let (mut possession, mut held) = (0, None);
    let mut events = Vec::new();
    for (number, period, raw) in in_order {
        let takes_the_ball = TAKES_THE_BALL.contains(&raw.event_name.as_str());
        let holder = match held {
            Some((during, team))
                if during == (raw.match_id, period) && (team == raw.team_id || !takes_the_ball) =>
            {
                team
            }
            _ => {
                possession += 1;
                raw.team_id
            }
        };
        held = Some(((raw.match_id, period), holder));
        // A keeper's attempt carries the goal's tag too.
        let applies = |&&(id, _): &&(u32, &str)| {
            raw.tags.iter().any(|tag| tag.id == id) && (id != GOAL || takes_the_ball)
        };
        events.push(Event {
            number,
            period,
            seconds: raw.event_sec,
            team: name(&teams, "team", raw.team_id),
            player: raw
                .player_id
                .filter(|&id| id != 0)
                .map(|id| name(&players, "player", id))
                .unwrap_or_default(),
            outcome: OUTCOMES.iter().find(applies).map_or("", |(_, outcome)| outcome).into(),
            action: raw.event_name,
            detail: raw.sub_event_name.unwrap_or_default(),
            possession,
            possession_team: name(&teams, "team", holder),
        });
    }
    Match { vendor: "Wyscout", aliases: ALIASES, events, unreadable, diagnostics }
}

/// Exports nest their teams and players in different ways, so this looks at every depth.
fn collect_names(json: &Value, key: &str, names: &mut Map<u64, String>) {
    match (json["wyId"].as_u64().zip(json[key].as_str()), json) {
        (Some((id, name)), _) => drop(names.insert(id, unescaped(name))),
        (None, Value::Array(values)) => {
            values.iter().for_each(|value| collect_names(value, key, names))
        }
        (None, Value::Object(fields)) => {
            fields.values().for_each(|value| collect_names(value, key, names))
        }
        _ => {}
    }
}

/// Wyscout escapes accents twice, so one `\u00e9` is left after parsing.
fn unescaped(name: &str) -> String {
    serde_json::from_str(&format!("\"{}\"", name.replace('"', "\\\"")))
        .unwrap_or_else(|_| name.into())
}
