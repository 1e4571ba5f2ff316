//! SDMX-ML data messages, versions 2.0 to 3.0. They hold codes; the names are in another message.
//!
//! A structure-specific (compact) message has its codes as XML attributes of `Series` and `Obs`.
//! A generic one has them as `Value` elements in their keys.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::observations::{self, VALUE};
use super::read_text;
use crate::input::files::File;
use crate::input::formats::ReadContext;
use crate::input::table::TablePart;
use crate::input::{Error, Source, TableBuilder};

const TIME: &str = "TIME_PERIOD";
/// The standard attributes of observations and series. They describe a value, and a message
/// without its structure does not tell them from the dimensions that locate it.
const ATTRIBUTE_PREFIXES: [&str; 11] = [
    "OBS_",
    "CONF_STATUS",
    "TIME_FORMAT",
    "DECIMALS",
    "TITLE",
    "COLL",
    "COMMENT",
    "LAST_UPDATE",
    "EMBARGO",
    "PRE_BREAK",
    "SOURCE_",
];

struct Code {
    dimension: String,
    code: String,
}

/// Where the reader is in the message.
#[derive(Default)]
struct Position {
    /// The names of the open elements, each with the length of `codes` when it opened.
    open: Vec<(String, usize)>,
    codes: Vec<Code>,
    /// The dimension that a generic `ObsDimension` stands for.
    observation_dimension: Option<String>,
}

pub fn detect(_: &[u8], head: &str) -> bool {
    head.trim_start().starts_with('<') && head.to_lowercase().contains("sdmx.org/resources/sdmxml")
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let content = read_text(source, file, context)?;
    let damaged = |cause: &str| {
        Error::Settings(format!(
            "{} is SDMX-ML that cannot be read: {cause}. Download the data again, or as CSV.",
            file.name
        ))
    };
    let mut reader = quick_xml::Reader::from_str(&content.text);
    reader.config_mut().expand_empty_elements = true;
    let mut position = Position::default();
    let mut table = TableBuilder::default();
    let mut count = 0;
    while (count as usize) < context.max_rows() {
        match reader.read_event() {
            Ok(Event::Start(element)) => position.enter(&element),
            Ok(Event::Text(text)) if position.is_in("Obs") && position.is_at("Time") => {
                position.add(TIME, &text.xml10_content());
            }
            Ok(Event::End(_)) => {
                if position.is_at("Obs") {
                    context.check_cancelled()?;
                    count += 1;
                    position.write_row(&mut table, count);
                }
                position.leave();
            }
            Ok(Event::Eof) | Err(_) if !content.is_whole => break,
            Ok(Event::Eof) if position.open.is_empty() => break,
            Ok(Event::Eof) => return Err(damaged("it ends too early")),
            Err(cause) => return Err(damaged(&cause.to_string())),
            Ok(_) => {}
        }
    }
    if count == 0 {
        return Err(damaged("it has no observations, and may only describe a structure"));
    }
    Ok(observations::finish(table, &file.name, "SDMX-ML"))
}

impl Position {
    fn is_at(&self, name: &str) -> bool {
        self.open.last().is_some_and(|(own, _)| own == name)
    }

    fn is_in(&self, name: &str) -> bool {
        self.open.iter().any(|(own, _)| own == name)
    }

    fn add(&mut self, dimension: &str, code: &str) {
        self.codes.push(Code { dimension: dimension.into(), code: code.into() });
    }

    fn enter(&mut self, element: &BytesStart) {
        let name = element.local_name().as_ref().to_owned();
        let attributes: Vec<Code> = element
            .attributes()
            .flatten()
            .filter(|attribute| attribute.key.prefix().is_none() && attribute.key.0 != "xmlns")
            .filter_map(|attribute| {
                let code = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned();
                Some(Code { dimension: attribute.key.0.into(), code })
            })
            .collect();
        let attribute = |key: &str| {
            attributes.iter().find(|own| own.dimension == key).map(|own| own.code.as_str())
        };
        let value = attribute("value").unwrap_or("");
        let code_count = self.codes.len();
        match name.as_str() {
            "Series" | "Obs" => self.codes.extend(attributes),
            "Value" if self.is_at("SeriesKey") || self.is_at("ObsKey") => {
                self.add(attribute("id").or(attribute("concept")).unwrap_or(""), value);
            }
            "ObsDimension" => {
                let declared = self.observation_dimension.clone();
                self.add(attribute("id").or(declared.as_deref()).unwrap_or(TIME), value);
            }
            "ObsValue" => self.add("OBS_VALUE", value),
            "Structure" => {
                self.observation_dimension = attribute("dimensionAtObservation").map(String::from);
            }
            _ => {}
        }
        self.open.push((name, code_count));
    }

    fn leave(&mut self) {
        if let Some((name, code_count)) = self.open.pop()
            && ["Series", "Obs"].contains(&name.as_str())
        {
            self.codes.truncate(code_count);
        }
    }

    fn write_row(&self, table: &mut TableBuilder, number: u64) {
        let mut value = "";
        for Code { dimension, code } in &self.codes {
            if dimension == "OBS_VALUE" {
                value = code;
            } else if !ATTRIBUTE_PREFIXES.iter().any(|prefix| dimension.starts_with(prefix)) {
                table.set(dimension, code);
            }
        }
        table.set(VALUE, value);
        table.end_row(number);
    }
}
