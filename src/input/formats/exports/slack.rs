//! A Slack export: a folder for each channel, a file for each day, and the names in `users.json`.

use std::path::Path;

use serde_json::Value;

use super::app::Cleaned;
use super::{Notices, Pattern, compile, markup, text_hints, time_text};
use crate::input::files::File;
use crate::input::formats::{ReadContext, json};
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, Source, TableBuilder, file_name};
use crate::util::{Map, Set};

pub const USERS_FILE: &str = "users.json";
const COLUMNS: [&str; 7] = ["time", "channel", "user", "text", "kind", "reactions", "replies"];
/// Any other subtype is a notice, such as that somebody has joined.
const MESSAGE_SUBTYPES: [&str; 6] = [
    "bot_message",
    "thread_broadcast",
    "reply_broadcast",
    "me_message",
    "file_share",
    "file_comment",
];

const MAX_PREVIEW_DAYS: usize = 200;

/// What older exports put before the comment on a file.
static FILE_NOTICE: Pattern = Pattern::new(|| {
    compile(
        r"^<@[^>]+> (?:(?:uploaded|shared|mentioned) (?:a|an|this) \w+:? <[^>]*>(?: and commented:)?|commented on .{0,80}?file <[^>]*>:)",
    )
});

/// Whether the file is named like `2021-03-04.json`.
pub fn is_day_file(path: &str) -> bool {
    file_name(Path::new(path))
        .strip_suffix(".json")
        .is_some_and(|day| day.len() == 10 && day.parse::<jiff::civil::Date>().is_ok())
}

pub fn has_messages(head: &str) -> bool {
    head.contains("\"ts\"") && head.contains("\"message\"")
}

pub fn read(
    source: &Source,
    name: &str,
    files: &[File],
    context: ReadContext,
) -> Result<TablePart, Error> {
    let user_records = match files.iter().find(|file| !is_day_file(&file.name)) {
        Some(file) => read_array(source, file)?,
        None => Vec::new(),
    };
    let users = Users::new(&user_records);
    let days: Vec<&File> = files.iter().filter(|file| is_day_file(&file.name)).collect();
    let channels: Set<_> = days.iter().map(|day| Path::new(&day.name).parent()).collect();
    // A preview takes days from all over the export, so that it has several channels.
    let stride = if context.is_preview { days.len().div_ceil(MAX_PREVIEW_DAYS).max(1) } else { 1 };
    let mut rows = TableBuilder::with_columns(COLUMNS);
    let mut notices = Notices::default();
    let mut message_count = 0;
    for day in days.iter().step_by(stride) {
        context.check_cancelled()?;
        context.progress.advance(day.size());
        let path = crate::host::files::absolute(day.name.as_ref());
        let channel = file_name(path.parent().unwrap_or(&path));
        for mut message in read_array(source, day)? {
            let cleaned = clean_with(&mut message, &users.handles);
            notices.reworded += u64::from(cleaned == Cleaned::Reworded);
            if cleaned == Cleaned::Notice {
                notices.skipped += 1;
            } else {
                message_count += 1;
                add_message(&mut rows, message_count, &message, &channel, &users);
            }
        }
        if message_count >= context.max_rows() as u64 {
            break;
        }
    }
    let mut part = TablePart {
        decimal_hint: DecimalHint::Typed,
        row_noun: "message",
        hints: text_hints("message", if channels.len() > 1 { "channel" } else { "user" }),
        ..rows.finish(name, "a Slack export")
    };
    notices.report(&mut part, "who joined");
    Ok(part)
}

/// Leaves only what the user wrote in a message's text.
pub fn clean(message: &mut Value) -> Cleaned {
    clean_with(message, &Map::default())
}

fn clean_with(message: &mut Value, handles: &Map<&str, &str>) -> Cleaned {
    if message["subtype"].as_str().is_some_and(|name| !MESSAGE_SUBTYPES.contains(&name)) {
        return Cleaned::Notice;
    }
    let Some(Value::String(text)) = message.get_mut("text") else { return Cleaned::Record };
    let comment = FILE_NOTICE.replace(text, "");
    let cleaned = if comment.len() < text.len() { Cleaned::Reworded } else { Cleaned::Record };
    *text = markup::without_emoji_codes(&strip_markup(&comment, handles));
    cleaned
}

fn read_array(source: &Source, file: &File) -> Result<Vec<Value>, Error> {
    let text = source.read_text(file, usize::MAX)?;
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    serde_json::from_str(&text).map_err(|cause| json::parse_error(&file.name, cause))
}

/// Users' names by their ids.
#[derive(Default)]
struct Users<'a> {
    real_names: Map<&'a str, &'a str>,
    handles: Map<&'a str, &'a str>,
}

impl<'a> Users<'a> {
    fn new(records: &'a [Value]) -> Self {
        let mut users = Self::default();
        for user in records {
            let Some(id) = user["id"].as_str() else { continue };
            let names = [&user["real_name"], &user["profile"]["real_name"], &user["name"]];
            if let Some(name) = first_text(names) {
                users.real_names.insert(id, name);
            }
            if let Some(handle) = user["name"].as_str() {
                users.handles.insert(id, handle);
            }
        }
        users
    }
}

fn add_message(
    rows: &mut TableBuilder,
    number: u64,
    message: &Value,
    channel: &str,
    users: &Users,
) {
    let user_id = first_text([&message["user"], &message["comment"]["user"]]).unwrap_or_default();
    let user = users.real_names.get(user_id).copied().or(first_text([
        &message["user_profile"]["real_name"],
        &message["username"],
        &message["user"],
        &message["bot_id"],
    ]));
    let time = time_text(&json::cell_text(&message["ts"]));
    let text = message["text"].as_str().unwrap_or_default();
    let is_reply = message.get("thread_ts").is_some_and(|thread| *thread != message["ts"]);
    let kind = if is_reply { "reply" } else { "post" };
    let reactions = message["reactions"].as_array().into_iter().flatten();
    let reaction_counts = reactions.filter_map(|reaction| reaction["count"].as_u64());
    let reactions = reaction_counts.fold(0, u64::saturating_add).to_string();
    let replies = message["reply_count"].as_u64().unwrap_or(0).to_string();
    rows.push(
        number,
        [&*time, channel, user.unwrap_or_default(), text, kind, &reactions, &replies],
    );
}

/// The first value that is a string and not empty.
fn first_text<const N: usize>(values: [&Value; N]) -> Option<&str> {
    values.into_iter().filter_map(Value::as_str).find(|text| !text.is_empty())
}

/// Writes `<@U1>` as `@name`, `<#C1|news>` as `#news`, and a link as its label.
fn strip_markup(text: &str, handles: &Map<&str, &str>) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, opened)) = rest.split_once('<')
        && let Some((inside, after)) = opened.split_once('>')
    {
        let (target, label) =
            inside.split_once('|').map_or((inside, None), |(target, label)| (target, Some(label)));
        let (prefix, name) = match target.split_at_checked(1) {
            Some(("@", id)) => ("@", handles.get(id).copied().or(label).unwrap_or(id)),
            Some(("!", name)) => ("@", label.unwrap_or(name).trim_start_matches('@')),
            Some(("#", id)) => ("#", label.unwrap_or(id)),
            _ => ("", label.unwrap_or(target)),
        };
        plain.extend([before, prefix, name]);
        rest = after;
    }
    html_escape::decode_html_entities(&(plain + rest)).into()
}
