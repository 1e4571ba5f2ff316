//! A Slack export: a folder for each channel, a file for each day, and the names in `users.json`.

use std::path::Path;

use serde_json::Value;

use crate::host;
use crate::input::files::{Content, File};
use crate::input::formats::{ReadContext, json};
use crate::input::table::{DecimalHint, Hints, TablePart};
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

/// Whether the file is named like `2021-03-04.json`.
pub fn is_day_file(path: &str) -> bool {
    file_name(Path::new(path))
        .strip_suffix(".json")
        .is_some_and(|day| day.len() == 10 && day.parse::<jiff::civil::Date>().is_ok())
}

pub fn has_messages(file: &File) -> bool {
    Source::default()
        .read_text(file, 1 << 16)
        .is_ok_and(|text| text.contains("\"ts\"") && text.contains("\"message\""))
}

/// Combines an export's files into one input. If `folder` is a single channel's, the users' file
/// is taken from its parent.
pub fn bundle(name: String, mut files: Vec<File>, folder: Option<&Path>) -> File {
    if let Some(folder) = folder {
        let users = folder.join("..").join(USERS_FILE);
        if host::files::is_file(&users) {
            files.push(File::on_disk(users));
        }
    }
    File { name, content: Content::Slack(files) }
}

pub fn read(export: &File, context: ReadContext) -> Result<TablePart, Error> {
    let files = if let Content::Slack(files) = &export.content { &files[..] } else { &[] };
    let user_records = match files.iter().find(|file| !is_day_file(&file.name)) {
        Some(file) => read_array(file)?,
        None => Vec::new(),
    };
    let users = Users::new(&user_records);
    let mut rows = TableBuilder::with_columns(COLUMNS);
    let mut notice_count = 0;
    let mut message_count = 0;
    let mut channels = Set::default();
    for day in files.iter().filter(|file| is_day_file(&file.name)) {
        context.check_cancelled()?;
        context.progress.advance(day.size());
        let path = crate::host::files::absolute(day.name.as_ref());
        let channel = file_name(path.parent().unwrap_or(&path)).into_owned();
        for message in read_array(day)? {
            if message["subtype"].as_str().is_some_and(|name| !MESSAGE_SUBTYPES.contains(&name)) {
                notice_count += 1;
            } else {
                message_count += 1;
                add_message(&mut rows, message_count, &message, &channel, &users);
            }
        }
        channels.insert(channel);
    }
    let mut part = rows.finish(&export.name, "a Slack export");
    super::report_notices(&mut part, notice_count);
    Ok(TablePart {
        decimal_hint: DecimalHint::Typed,
        row_noun: "message",
        hints: Hints::with_stream(if channels.len() > 1 { "channel" } else { "user" }),
        ..part
    })
}

fn read_array(file: &File) -> Result<Vec<Value>, Error> {
    let text = Source::default().read_text(file, usize::MAX)?;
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
    let user_id = message["user"].as_str().unwrap_or_default();
    let user = users.real_names.get(user_id).copied().or(first_text([
        &message["user_profile"]["real_name"],
        &message["username"],
        &message["user"],
        &message["bot_id"],
    ]));
    let time = time_text(&message["ts"]);
    let text = strip_markup(message["text"].as_str().unwrap_or_default(), &users.handles);
    let is_reply = message.get("thread_ts").is_some_and(|thread| *thread != message["ts"]);
    let kind = if is_reply { "reply" } else { "post" };
    let reactions = message["reactions"].as_array().into_iter().flatten();
    let reaction_counts = reactions.filter_map(|reaction| reaction["count"].as_u64());
    let reactions = reaction_counts.fold(0, u64::saturating_add).to_string();
    let replies = message["reply_count"].as_u64().unwrap_or(0).to_string();
    rows.push(
        number,
        [&*time, channel, user.unwrap_or_default(), &text, kind, &reactions, &replies],
    );
}

/// `timestamp` is Unix time in seconds, as a string or a number. Anything else is kept as it is.
fn time_text(timestamp: &Value) -> String {
    let seconds = timestamp.as_str().and_then(|text| text.parse().ok()).or(timestamp.as_f64());
    seconds
        .and_then(|seconds| jiff::Timestamp::from_millisecond((seconds * 1e3) as i64).ok())
        .map_or_else(|| timestamp.to_string(), |time| time.to_string())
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
