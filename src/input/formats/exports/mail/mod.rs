//! Mail: an mbox, or a single message.

mod body;

use std::io::{BufRead, BufReader, Read};

use mail_parser::{Message, MessageParser, PartType};

use super::{Pattern, compile, markup, read_line, text_hints, warn_left_out};
use crate::host::threads::prelude::*;
use crate::input::files::{File, encoding};
use crate::input::formats::{ReadContext, text};
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, Source, TableBuilder};
use crate::wording::format_count;

pub const NAME: &str = "mail";
const COLUMNS: [&str; 8] = ["time", "sender", "address", "to", "subject", "text", "kind", "labels"];
/// Messages are parsed together once they have this size.
const CHUNK_BYTES: usize = 8 << 20;
/// The rest of a larger message is attachments, which are not read.
const MAX_MESSAGE_BYTES: usize = 8 << 20;

/// The line before each message of an mbox. A line of text that starts with "From" has no such date.
static SEPARATOR: Pattern = Pattern::new(|| {
    compile(
        r"^From .*?([A-Z][a-z]{2},? +(?:[A-Z][a-z]{2} +[0-9]{1,2}|[0-9]{1,2} [A-Z][a-z]{2} [0-9]{4}) +[0-9]{1,2}:[0-9]{2}.*?)\s*$",
    )
});

pub fn is_mail(head: &str) -> bool {
    let mut lines = head.trim_start().lines().peekable();
    let is_mbox = lines.next_if(|line| line.starts_with("From ")).is_some();
    let headers = lines.take_while(|line| !line.is_empty());
    let names: Vec<Option<&str>> =
        headers.filter(|line| !line.starts_with([' ', '\t'])).map(header_name).collect();
    let has = |wanted: &str| names.iter().flatten().any(|name| name.eq_ignore_ascii_case(wanted));
    let is_message = (has("from") && has("date")) || has("received");
    let has_mail_header = ["from", "date", "subject", "delivered-to"].into_iter().any(has);
    names.first().is_some_and(Option::is_some) && (is_message || (is_mbox && has_mail_header))
}

fn header_name(line: &str) -> Option<&str> {
    let (name, _) = line.split_once(':')?;
    let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    (is_name && name.starts_with(char::is_alphabetic)).then_some(name)
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    // Each message names its own encoding, so a file is decoded only if it has been converted.
    let head = file.read_bytes(1 << 13)?;
    let is_converted = head.iter().take(16).any(|&byte| byte == 0 || !byte.is_ascii());
    if is_converted || source.encoding.is_some() || text::has_bare_returns(&head) {
        return text::stream(source, file, context, |stream| read_stream(file, stream, context));
    }
    let max_bytes = if context.is_preview { text::PREVIEW_BYTES as u64 } else { u64::MAX };
    let bytes = file.open(context.progress).map_err(|cause| file.read_error(cause))?;
    read_stream(file, &mut BufReader::new(bytes.take(max_bytes)), context)
}

#[derive(Default)]
struct RawMessage {
    line: u64,
    /// From the separator line, for a message without a readable date.
    delivery_time: String,
    bytes: Vec<u8>,
}

fn read_stream(
    file: &File,
    stream: &mut dyn BufRead,
    context: ReadContext,
) -> Result<TablePart, Error> {
    let mut mailbox = Mailbox { rows: TableBuilder::with_columns(COLUMNS), ..Mailbox::default() };
    let mut message = RawMessage { line: 1, ..RawMessage::default() };
    let mut line = Vec::new();
    let mut number = 1;
    while read_line(file, stream, number, &mut line)? {
        if let Some(delivery_time) = separator_time(&line, number) {
            let next = RawMessage { line: number, delivery_time, bytes: Vec::new() };
            mailbox.add(std::mem::replace(&mut message, next));
            context.check_cancelled()?;
        } else if message.bytes.len() < MAX_MESSAGE_BYTES {
            // An mbox puts `>` before a line of text that starts with "From ".
            let is_escaped = line.starts_with(b">From ");
            message.bytes.extend_from_slice(&line[is_escaped.into()..]);
        }
        number += 1;
    }
    mailbox.add(message);
    mailbox.parse_pending();
    let mut part = mailbox.rows.finish(&file.name, NAME);
    warn_left_out(&mut part, &mailbox.unreadable, "message", "with no readable header");
    if mailbox.shortened > 0 {
        part.diagnostics.guess(format!(
            "{}: removed quoted replies and signatures from {}.",
            file.name,
            format_count(mailbox.shortened, "message")
        ));
    }
    let hints = text_hints("message", "sender");
    Ok(TablePart { decimal_hint: DecimalHint::Typed, hints, ..part })
}

/// None unless the line starts a message.
fn separator_time(line: &[u8], number: u64) -> Option<String> {
    if !line.starts_with(b"From ") {
        return None;
    }
    let line = String::from_utf8_lossy(line);
    // Some programs write no date, but then no sentence either.
    let is_bare = number == 1 || matches!(line.trim_end(), "From" | "From -");
    match SEPARATOR.captures(&line) {
        Some(groups) => Some(groups[1].into()),
        None => is_bare.then(String::new),
    }
}

#[derive(Default)]
struct Mailbox {
    rows: TableBuilder,
    pending: Vec<RawMessage>,
    pending_bytes: usize,
    unreadable: Vec<u64>,
    shortened: u64,
}

struct ParsedMessage {
    cells: [String; COLUMNS.len()],
    is_shortened: bool,
}

impl Mailbox {
    fn add(&mut self, message: RawMessage) {
        if !message.bytes.trim_ascii().is_empty() {
            self.pending_bytes += message.bytes.len();
            self.pending.push(message);
        }
        if self.pending_bytes >= CHUNK_BYTES {
            self.parse_pending();
        }
    }

    fn parse_pending(&mut self) {
        let parsed: Vec<_> = self.pending.par_iter().map(parse).collect();
        for (raw, parsed) in self.pending.drain(..).zip(parsed) {
            match parsed {
                Some(message) => {
                    self.shortened += u64::from(message.is_shortened);
                    self.rows.push(raw.line, message.cells);
                }
                None => self.unreadable.push(raw.line),
            }
        }
        self.pending_bytes = 0;
    }
}

fn parse(raw: &RawMessage) -> Option<ParsedMessage> {
    let bytes = raw.bytes.trim_ascii_start();
    let recoded = recode_if_undeclared(bytes);
    let message = MessageParser::new().parse(recoded.as_deref().unwrap_or(bytes))?;
    let date = message.date().filter(|date| date.is_valid());
    let time = date.and_then(|date| jiff::Timestamp::from_second(date.to_timestamp()).ok());
    let Sender { name, address } = Sender::of(&message);
    let recipients = message.to().into_iter().flat_map(|to| to.iter());
    let recipients: Vec<&str> = recipients.filter_map(|to| to.address().or(to.name())).collect();
    let subject = message.subject().unwrap_or_default();
    let is_reply = !message.in_reply_to().is_empty() || subject.to_lowercase().starts_with("re:");
    let labels = message.header_raw("X-Gmail-Labels").unwrap_or_default();
    let body = body_text(&message);
    let text = body::own_words(&body);
    let is_shortened = text.len() < body.trim().len();
    let cells = [
        time.map_or_else(|| raw.delivery_time.clone(), |time| time.to_string()),
        name,
        address,
        recipients.join("|"),
        subject.into(),
        text,
        if is_reply { "reply" } else { "new" }.into(),
        labels.split(',').map(str::trim).collect::<Vec<_>>().join("|"),
    ];
    Some(ParsedMessage { cells, is_shortened })
}

/// Old mail is often in a code page that it does not name, or names for its body only.
fn recode_if_undeclared(bytes: &[u8]) -> Option<Vec<u8>> {
    if str::from_utf8(bytes).is_ok() {
        return None;
    }
    let is_declared = bytes.windows(8).any(|word| word.eq_ignore_ascii_case(b"charset="));
    let lines = bytes.split_inclusive(|&byte| byte == b'\n');
    let header = lines.take_while(|line| !line.trim_ascii().is_empty());
    let length = if is_declared { header.map(<[u8]>::len).sum() } else { bytes.len() };
    let (undeclared, rest) = bytes.split_at(length);
    let (text, ..) = encoding::detect(undeclared).ok()?.decode(undeclared);
    Some([text.as_bytes(), rest].concat())
}

struct Sender {
    /// The address, if the mail gives no name.
    name: String,
    address: String,
}

impl Sender {
    fn of(message: &Message) -> Self {
        let from = message.from().and_then(|from| from.first());
        let name = from.and_then(|from| from.name()).unwrap_or_default();
        let address = from.and_then(|from| from.address()).unwrap_or_default();
        // Archives of lists write `ann at example.org (Ann)`, which is parsed as one name.
        let (address, name) = match name.split_once(" (") {
            Some((spelled, name)) if address.is_empty() => {
                (spelled.replace(" at ", "@"), name.strip_suffix(')').unwrap_or(name))
            }
            _ => (address.into(), name),
        };
        let address = address.to_lowercase();
        Self { name: if name.is_empty() { address.clone() } else { name.into() }, address }
    }
}

fn body_text(message: &Message) -> String {
    let texts = message.text_bodies().filter_map(|part| match &part.body {
        PartType::Text(text) => Some(text.replace("\r\n", "\n")),
        PartType::Html(html) => Some(markup::html_text_without(html, &["blockquote"])),
        _ => None,
    });
    texts.collect::<Vec<_>>().join("\n")
}
