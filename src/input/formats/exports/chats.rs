//! The JSON messages of Telegram, Messenger, Instagram, Discord and Slack.

use serde_json::Value;

use super::app::Test::{Any, Has, Is};
use super::app::{App, CHAT, Cleaned, rewrite};
use super::{Pattern, compile, discord, slack};

pub const TELEGRAM: App = App {
    name: "a Telegram export",
    signature: &[
        Is("type", &["message"]),
        Has("from"),
        Has("text"),
        Any(&[Has("date"), Has("date_unixtime")]),
    ],
    notices: &[Is("type", &["service"])],
    clean: join_telegram_text,
    // `date` is in the zone of the computer that made the export, which it does not name.
    columns: &[
        ("time", &["date_unixtime", "date"]),
        ("chat", &["parent.name", "parent.type"]),
        ("sender", &["from", "from_id"]),
    ],
    streams: &["sender", "chat"],
    ..CHAT
};

/// A text with links or bold words is a list of strings and of objects that have a `text`.
fn join_telegram_text(message: &mut Value) -> Cleaned {
    if let Value::Array(parts) = &message["text"] {
        let texts = parts.iter().filter_map(|part| part.as_str().or(part["text"].as_str()));
        message["text"] = texts.collect::<String>().into();
    }
    Cleaned::Record
}

pub const MESSENGER: App = App {
    name: "a Messenger or Instagram export",
    signature: &[Has("sender_name"), Has("timestamp_ms")],
    notices: &[Is("type", &["Subscribe", "Unsubscribe"])],
    clean: clean_messenger,
    columns: &[
        ("time", &["timestamp_ms"]),
        ("chat", &["parent.title"]),
        ("sender", &["sender_name"]),
        ("text", &["content"]),
    ],
    decode: |text| repaired_utf8(&text).unwrap_or(text),
    ..CHAT
};

/// The download of end-to-end encrypted chats.
pub const MESSENGER_ENCRYPTED: App = App {
    signature: &[Has("senderName"), Has("timestamp"), Has("isUnsent")],
    notices: &[],
    clean: |message| blank_if(message["isUnsent"] == true, message, "text"),
    columns: &[
        ("time", &["timestamp"]),
        ("chat", &["parent.threadName"]),
        ("sender", &["senderName"]),
    ],
    ..MESSENGER
};

static MESSENGER_NOTICE: Pattern = Pattern::new(|| {
    compile(
        r"(?x)^(?: (?:.{1,60}\ )?(?:[Ll]iked\ a\ message | [Rr]eacted\ \S+\ to\ your\ message)
        | You\ are\ now\ connected\ on\ Messenger | You\ can\ now\ (?:message\ and\ call|call)\ each\ other.*
        | .{1,60}\ (?: (?:left|created)\ the\ group | added\ .{1,80}\ to\ the\ group
            | removed\ .{1,80}\ from\ the\ group | named\ the\ group\ .+ | changed\ the\ group\ photo
            | changed\ the\ (?:chat\ )?theme\ to\ .+ | set\ the\ (?:emoji|quick\ reaction)\ to\ \S+
            | set\ (?:your|the|\w+\ own)\ nickname\ (?:for|to)\ .+ | pinned\ a\ message
            | (?:joined|started)\ (?:the|an?)\ (?:video\ chat|(?:audio\ |video\ )?call) )\.
        )\.?\s*$",
    )
});
static MESSENGER_PLACEHOLDER: Pattern = Pattern::new(|| {
    compile(
        r"(?x)^.{1,60}\ (?: sent\ (?:an\ attachment|a\ (?:photo|video|link|sticker|GIF|voice\ message|live\ location))
        | shared\ a\ story | hat\ einen\ Anhang\ gesendet | (?:a|avez)\ envoyé\ une\ pièce\ jointe
        | envió\ un\ archivo\ adjunto | enviou\ um\ anexo | ha\ inviato\ un\ allegato )\.$",
    )
});

fn clean_messenger(message: &mut Value) -> Cleaned {
    repair_strings(message);
    let content = message["content"].as_str().unwrap_or_default();
    if MESSENGER_NOTICE.is_match(content) {
        return Cleaned::Notice;
    }
    let is_placeholder = MESSENGER_PLACEHOLDER.is_match(content)
        || !message["call_duration"].is_null()
        || message["is_unsent"] == true;
    if let Some(edited) = content.strip_suffix(" (edited)") {
        message["content"] = edited.to_owned().into();
        return Cleaned::Reworded;
    }
    blank_if(is_placeholder, message, "content")
}

fn blank_if(is_placeholder: bool, message: &mut Value, key: &str) -> Cleaned {
    if !is_placeholder {
        return Cleaned::Record;
    }
    rewrite(message, key, |_| String::new());
    Cleaned::Reworded
}

fn repair_strings(value: &mut Value) {
    match value {
        Value::String(text) => {
            if let Some(repaired) = repaired_utf8(text) {
                *text = repaired;
            }
        }
        Value::Array(items) => items.iter_mut().for_each(repair_strings),
        Value::Object(fields) => fields.values_mut().for_each(repair_strings),
        _ => {}
    }
}

/// Meta writes each byte of UTF-8 as a character of its own. None if the text is not like that.
fn repaired_utf8(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let bytes = text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<_>>()?;
    String::from_utf8(bytes).ok()
}

/// As DiscordChatExporter writes them, with the types' names, or as the API does, with numbers.
pub const DISCORD: App = App {
    name: "a Discord export",
    signature: &[Has("timestamp"), Has("content"), Has("author.id"), Has("type")],
    notices: &[
        Is("type", &["RecipientAdd", "RecipientRemove", "Call", "GuildMemberJoin"]),
        Is("type", &["ChannelNameChange", "ChannelIconChange", "ChannelPinnedMessage"]),
        Is("type", &["ThreadCreated", "PollResult"]),
        Is("type", &["1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "18", "46"]),
    ],
    clean: |message| {
        rewrite(message, "content", discord::plain_text);
        Cleaned::Record
    },
    columns: &[
        ("time", &["timestamp"]),
        ("server", &["parent.guild.name"]),
        ("channel", &["parent.channel.name", "channel_id", "channel"]),
        ("sender", &["author.nickname", "author.global_name", "author.name", "author.username"]),
        ("text", &["content"]),
    ],
    ..CHAT
};

/// One channel's file from the data package.
pub const DISCORD_PACKAGE: App = App {
    name: discord::NAME,
    signature: &[Has("ID"), Has("Timestamp"), Has("Contents")],
    clean: |message| {
        rewrite(message, "Contents", discord::plain_text);
        rewrite(message, "Timestamp", discord::with_zone);
        Cleaned::Record
    },
    columns: &[("time", &["Timestamp"]), ("text", &["Contents"])],
    ..CHAT
};

/// A channel's history outside an export's folders.
pub const SLACK: App = App {
    name: "Slack messages",
    signature: &[Is("type", &["message"]), Has("ts"), Has("text")],
    clean: slack::clean,
    columns: &[
        ("time", &["ts"]),
        ("sender", &["user_profile.real_name", "username", "user", "bot_id"]),
    ],
    ..CHAT
};
