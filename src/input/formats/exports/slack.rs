//! A Slack export: a folder for each channel, a file for each day, and the names in `users.json`.

use std::path::Path;

use serde_json::Value;

use crate::input::files::{Content, File, file_name};
use crate::input::formats::Reading;
use crate::input::table::builder::Rows;
use crate::input::table::{Numerals, Part};
use crate::input::{Error, Source, formats::json};
use crate::util::{Map, Set};
use crate::wording::counted;

pub const USERS: &str = "users.json";
/// Any other subtype is a notice, such as that somebody has joined.
const SPOKEN: [&str; 6] = [
    "bot_message",
    "thread_broadcast",
    "reply_broadcast",
    "me_message",
    "file_share",
    "file_comment",
];

pub fn is_day(name: &str) -> bool {
    file_name(Path::new(name))
        .strip_suffix(".json")
        .is_some_and(|day| day.len() == 10 && day.parse::<jiff::civil::Date>().is_ok())
}

pub fn holds_messages(file: &File) -> bool {
    Source::default()
        .text(file, 1 << 16)
        .is_ok_and(|text| text.contains("\"ts\"") && text.contains("\"message\""))
}

pub fn read(export: &File, reading: Reading) -> Result<Part, Error> {
    let files = if let Content::Slack(files) = &export.content { &files[..] } else { &[] };
    let list = |file: &File| {
        serde_json::from_str::<Vec<Value>>(&Source::default().text(file, usize::MAX)?)
            .map_err(|cause| json::error(&file.name, cause))
    };
    let (days, users): (Vec<&File>, Vec<&File>) = files.iter().partition(|file| is_day(&file.name));
    let users = users.first().map(|file| list(file)).transpose()?.unwrap_or_default();
    let names: Map<&str, &str> = users
        .iter()
        .filter_map(|user| {
            Some((
                user["id"].as_str()?,
                first_of([&user["real_name"], &user["profile"]["real_name"], &user["name"]])?,
            ))
        })
        .collect();
    let handles: Map<&str, &str> = users
        .iter()
        .filter_map(|user| Some((user["id"].as_str()?, user["name"].as_str()?)))
        .collect();
    let (mut rows, mut notices, mut number, mut channels) = (
        Rows::named(["time", "channel", "user", "text", "kind", "reactions", "replies"]),
        0,
        0,
        Set::default(),
    );
    for day in days {
        reading.check()?;
        reading.progress.advance(day.size());
        let path = std::path::absolute(&day.name).unwrap_or_default();
        let channel = file_name(path.parent().unwrap_or(&path)).into_owned();
        for message in list(day)? {
            if message["subtype"].as_str().is_some_and(|subtype| !SPOKEN.contains(&subtype)) {
                notices += 1;
                continue;
            }
            let id = message["user"].as_str().unwrap_or_default();
            let user = names.get(id).copied().or(first_of([
                &message["user_profile"]["real_name"],
                &message["username"],
                &message["user"],
                &message["bot_id"],
            ]));
            let seconds = message["ts"]
                .as_str()
                .and_then(|text| text.parse().ok())
                .or(message["ts"].as_f64());
            let time = seconds
                .and_then(|seconds| jiff::Timestamp::from_millisecond((seconds * 1e3) as i64).ok())
                .map_or(message["ts"].to_string(), |time| time.to_string());
            let kind = if message.get("thread_ts").is_some_and(|thread| *thread != message["ts"]) {
                "reply"
            } else {
                "post"
            };
            let reactions: u64 = message["reactions"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|reaction| reaction["count"].as_u64())
                .fold(0, u64::saturating_add);
            let text = plain(message["text"].as_str().unwrap_or_default(), &handles);
            number += 1;
            rows.push(
                number,
                [
                    &*time,
                    &channel,
                    user.unwrap_or_default(),
                    &text,
                    kind,
                    &reactions.to_string(),
                    &message["reply_count"].as_u64().unwrap_or(0).to_string(),
                ],
            );
        }
        channels.insert(channel);
    }
    let mut part = rows.finish(&export.name, "a Slack export");
    if notices > 0 {
        part.diagnostics.guess(format!(
            "{}: passed over {}, such as who joined.",
            export.name,
            counted(notices, "notice")
        ));
    }
    Ok(Part {
        numerals: Numerals::Typed,
        row_noun: "message",
        usual_stream: Some(if channels.len() > 1 { "channel" } else { "user" }),
        ..part
    })
}

fn first_of<const N: usize>(values: [&Value; N]) -> Option<&str> {
    values.into_iter().filter_map(Value::as_str).find(|text| !text.is_empty())
}

/// `<@U1>` as `@name`, `<#C1|news>` as `#news`, and a link as its label.
fn plain(text: &str, handles: &Map<&str, &str>) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, (inside, after))) =
        rest.split_once('<').and_then(|(before, after)| Some((before, after.split_once('>')?)))
    {
        let (target, label) =
            inside.split_once('|').map_or((inside, None), |(target, label)| (target, Some(label)));
        let (sign, name) = match target.split_at_checked(1) {
            Some(("@", id)) => ("@", handles.get(id).copied().or(label).unwrap_or(id)),
            Some(("!", name)) => ("@", label.unwrap_or(name).trim_start_matches('@')),
            Some(("#", id)) => ("#", label.unwrap_or(id)),
            _ => ("", label.unwrap_or(target)),
        };
        plain.extend([before, sign, name]);
        rest = after;
    }
    html_escape::decode_html_entities(&(plain + rest)).into()
}
