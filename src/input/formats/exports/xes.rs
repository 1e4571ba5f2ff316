//! XES event logs: a row for each event, with its trace's attributes as `case:` columns.

use std::io::BufRead;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::input::files::File;
use crate::input::formats::{ReadContext, text};
use crate::input::limits::MAX_FIELDS;
use crate::input::table::{DecimalHint, Hints, TablePart};
use crate::input::{Error, Source, TableBuilder};

pub const NAME: &str = "an XES event log";
const TIME: &str = "time:timestamp";
const ACTIVITY: &str = "concept:name";

pub fn is_log(head: &str) -> bool {
    head.trim_start().starts_with('<')
        && head.contains("<log")
        && ["xes.version", "xes-standard", "<trace", " key="].iter().any(|mark| head.contains(mark))
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    text::stream(source, file, context, |stream| {
        let mut log = Log::default();
        let outcome = log.read(file, stream, context);
        // A preview, or a file that is being written, stops in the middle.
        if !(context.is_preview || context.is_growing) || log.event_count == 0 {
            outcome?;
        }
        context.check_cancelled()?;
        log.end_trace();
        let part = log.rows.finish(&file.name, NAME);
        let named = |name: &str| part.column_names.iter().find(|column| *column == name).cloned();
        let hints = Hints {
            time: named(TIME).or(named(POSITION)),
            items: named(ACTIVITY).into_iter().collect(),
            record_noun: Some("event".into()),
            ..Hints::default()
        };
        Ok(TablePart { decimal_hint: DecimalHint::Typed, row_noun: "event", hints, ..part })
    })
}

/// For events without a time: the position in the trace, from 1.
const POSITION: &str = "step";

struct Attribute {
    key: String,
    value: String,
}

/// An element that has begun and not ended.
enum Element {
    Log,
    Trace,
    Event,
    /// An attribute of a trace or an event, with its key. The keys of nested ones are dotted.
    Attribute(String),
    Other,
}

#[derive(Default)]
struct Log {
    rows: TableBuilder,
    event_count: u64,
    open: Vec<Element>,
    /// The current trace's attributes, which may follow its events.
    case: Vec<Attribute>,
    events: Vec<Vec<Attribute>>,
    is_in_event: bool,
}

impl Log {
    fn read(
        &mut self,
        file: &File,
        stream: &mut dyn BufRead,
        context: ReadContext,
    ) -> Result<(), Error> {
        let mut reader = quick_xml::Reader::from_reader(stream);
        let mut buffer = Vec::new();
        while self.event_count < context.max_rows() as u64 {
            let number = self.event_count + self.events.len() as u64;
            let damaged = |cause: String| Error::BadXml {
                file: file.name.clone(),
                cause: format!("{cause}, at event {number}"),
            };
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(|cause| damaged(cause.to_string()))? {
                Event::Start(tag) => self.start(&tag).map_err(damaged)?,
                Event::Empty(tag) => {
                    self.start(&tag).map_err(damaged)?;
                    self.end();
                }
                Event::End(_) => {
                    self.end();
                    context.check_cancelled()?;
                }
                Event::Eof if self.open.is_empty() => break,
                Event::Eof => return Err(damaged("it stops before the end of the log".into())),
                _ => {}
            }
            if self.rows.column_count() > MAX_FIELDS {
                return Err(Error::Settings(format!(
                    "{} has more than {MAX_FIELDS} different attributes. Keep those that you need.",
                    file.name
                )));
            }
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) -> Result<(), String> {
        let element = match (self.open.last(), tag.local_name().as_ref()) {
            (None, _) => Element::Log,
            (Some(Element::Log), "trace") => {
                // Events outside any trace have no case.
                self.end_trace();
                Element::Trace
            }
            (Some(Element::Log | Element::Trace), "event") => {
                self.events.push(Vec::new());
                self.is_in_event = true;
                Element::Event
            }
            (Some(Element::Log | Element::Other), _) => Element::Other,
            (Some(Element::Trace | Element::Event), _) => self.add_attribute(tag, String::new())?,
            (Some(Element::Attribute(outer)), _) => self.add_attribute(tag, outer.clone())?,
        };
        if self.open.len() > 128 {
            return Err("it is nested more than 128 levels deep".into());
        }
        self.open.push(element);
        Ok(())
    }

    fn add_attribute(&mut self, tag: &BytesStart, mut key: String) -> Result<Element, String> {
        let mut value = None;
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|cause| cause.to_string())?;
            // Some writers leave a bare `&` in a value.
            let text = attribute.normalized_value(XmlVersion::Implicit1_0);
            let text = text.unwrap_or_else(|_| attribute.value.clone());
            match attribute.key.0 {
                "key" => key.extend([if key.is_empty() { "" } else { "." }, &text]),
                "value" => value = Some(text.into_owned()),
                _ => {}
            }
        }
        if let Some(value) = value {
            let event = self.events.last_mut().filter(|_| self.is_in_event);
            event.unwrap_or(&mut self.case).push(Attribute { key: key.clone(), value });
        }
        Ok(Element::Attribute(key))
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(Element::Event) => self.is_in_event = false,
            Some(Element::Trace) => self.end_trace(),
            _ => {}
        }
    }

    fn end_trace(&mut self) {
        let mut case = std::mem::take(&mut self.case);
        for attribute in &mut case {
            attribute.key.insert_str(0, "case:");
        }
        for (event, step) in self.events.drain(..).zip(1_u64..) {
            for attribute in event.iter().chain(&case) {
                self.rows.set(&attribute.key, &attribute.value);
            }
            if !event.iter().any(|attribute| [TIME, POSITION].contains(&&*attribute.key)) {
                self.rows.set(POSITION, &step.to_string());
            }
            self.event_count += 1;
            self.rows.end_row(self.event_count);
        }
    }
}
