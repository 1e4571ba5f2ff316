//! The parts that columns play in each view, by the options that name them. `inspect` prints
//! them, and the import panel changes them.

use serde_json::Value;

use super::Settings;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Column,
    Columns,
    /// One of these values, each with its name, or any text.
    Choice(&'static [(&'static str, &'static str)]),
    Text,
    Number,
}

#[derive(Clone, Copy)]
pub struct Role {
    pub option: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    /// Its keys in the saved settings.
    keys: &'static [&'static str],
}

const fn column(option: &'static str, name: &'static str, keys: &'static [&'static str]) -> Role {
    Role { option, name, kind: Kind::Column, keys }
}

const TIME: Role = column("--time", "Time", &["time"]);
const TEXT: Role = column("--text", "Text", &["text"]);
const WEIGHT: Role = column("--weight", "Weight", &["weight"]);
const SPELLINGS: &[(&str, &str)] = &[
    ("dmy", "Day first"),
    ("mdy", "Month first"),
    ("ymd", "Year first"),
    ("unix", "Unix seconds"),
    ("unix-ms", "Unix milliseconds"),
    ("years", "Years"),
    ("spreadsheet", "A spreadsheet’s days"),
    ("clock", "A running clock"),
    ("seconds", "Seconds"),
    ("steps", "Step numbers"),
];
const FORMAT: Role = Role {
    kind: Kind::Choice(SPELLINGS),
    ..column("--time-format", "Times are", &["time_format"])
};
const YEAR: Role = Role { kind: Kind::Number, ..column("--year", "Missing year", &["year"]) };
const ZONE: Role = Role { kind: Kind::Text, ..column("--tz", "Time zone", &["tz"]) };

const BRIDGES: &[Role] = &[
    TIME,
    FORMAT,
    YEAR,
    ZONE,
    column("--stream", "Streams", &["stream"]),
    Role { kind: Kind::Text, ..column("--left", "Left stream", &["left", "value"]) },
    Role { kind: Kind::Text, ..column("--right", "Right stream", &["right", "value"]) },
    TEXT,
    Role { kind: Kind::Columns, ..column("--items", "Items", &["items"]) },
    WEIGHT,
    column("--bar", "Corner bars", &["bar"]),
];
const TOPICS: &[Role] = &[
    TIME,
    FORMAT,
    YEAR,
    ZONE,
    column("--topic", "Topic", &["topic"]),
    TEXT,
    column("--group", "Group", &["group"]),
    column("--author", "Author", &["author"]),
    column("--influence", "Influence", &["influence"]),
    WEIGHT,
];
const GAZE: &[Role] = &[
    column("--participant", "Participant", &["columns", "participant"]),
    column("--stimulus-column", "Stimulus", &["columns", "stimulus"]),
    column("--trial", "Trial", &["columns", "trial"]),
    column("--aoi", "Area", &["columns", "aoi"]),
    column("--start", "Start", &["columns", "start"]),
    column("--end", "End", &["columns", "end"]),
    column("--duration", "Duration", &["columns", "duration"]),
    column("--x", "x", &["columns", "x"]),
    column("--y", "y", &["columns", "y"]),
    Role { kind: Kind::Text, ..column("--aois", "File of areas", &["aois"]) },
    Role { kind: Kind::Text, ..column("--image", "Image file", &["image"]) },
    Role { kind: Kind::Text, ..column("--stimulus", "Stimulus shown", &["count", "stimulus"]) },
];
const MATRIX: &[Role] = &[
    column("--rows", "Rows", &["rows"]),
    column("--columns", "Columns", &["columns"]),
    column("--value", "Value", &["value"]),
];

impl Settings {
    /// Each view as it starts.
    pub fn all() -> [Self; 4] {
        [
            Self::Bridges(Default::default()),
            Self::Topics(Default::default()),
            Self::Gaze(Default::default()),
            Self::Matrix(Default::default()),
        ]
    }

    /// Its command, and its table in a workspace.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Bridges(_) => "bridges",
            Self::Topics(_) => "topics",
            Self::Gaze(_) => "gaze",
            Self::Matrix(_) => "matrix",
        }
    }

    pub fn roles(&self) -> &'static [Role] {
        match self {
            Self::Bridges(_) => BRIDGES,
            Self::Topics(_) => TOPICS,
            Self::Gaze(_) => GAZE,
            Self::Matrix(_) => MATRIX,
        }
    }

    /// As its option would give it.
    pub fn role(&self, role: &Role) -> Option<String> {
        let saved = serde_json::to_value(self).ok()?;
        match role.keys.iter().fold(&saved[self.name()], |table, key| &table[key]) {
            Value::Null => None,
            Value::String(text) => Some(text.clone()),
            Value::Array(names) => {
                Some(names.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(","))
            }
            number => Some(number.to_string()),
        }
    }

    /// Sets a role, and forgets what was settled on the strength of the old one.
    pub fn correct(&mut self, role: &Role, value: Option<&str>) {
        self.set_role(role, value);
        match (self, role.option) {
            (Self::Bridges(settings), "--stream") => {
                (settings.left, settings.right) = Default::default()
            }
            (Self::Bridges(settings), "--time" | "--time-format" | "--year") => {
                (settings.camera, settings.from, settings.to) = Default::default()
            }
            (Self::Topics(settings), _) => (settings.bin, settings.show) = Default::default(),
            (Self::Gaze(settings), option) if !["--image", "--stimulus"].contains(&option) => {
                (settings.count, settings.show) = Default::default()
            }
            (Self::Matrix(settings), _) => {
                (settings.sort_rows, settings.sort_columns, settings.window, settings.labels) =
                    Default::default()
            }
            _ => {}
        }
    }

    /// Without a value, the role is guessed again. One that does not fit changes nothing.
    pub fn set_role(&mut self, role: &Role, value: Option<&str>) {
        let Ok(mut saved) = serde_json::to_value(&*self) else { return };
        *role.keys.iter().fold(&mut saved[self.name()], |table, key| &mut table[key]) =
            match (role.kind, value) {
                (Kind::Columns, _) => value.into_iter().collect(),
                (_, None) => Value::Null,
                (Kind::Number, Some(text)) => {
                    text.trim().parse::<i64>().map_or(text.into(), Value::from)
                }
                (_, Some(text)) => text.into(),
            };
        serde_json::from_value(saved).into_iter().for_each(|settings| *self = settings);
    }
}
