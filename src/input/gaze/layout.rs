//! Which column of an export holds what. Names match by their letters and digits alone, with or
//! without a unit, so that `Event Duration [ms]` and R's `Event.Duration..ms.` are one.

use serde::{Deserialize, Serialize};

use super::pupil;
use crate::input::{Column, Error, Table};

/// Each list is in order of preference.
const PARTICIPANT: &[&str] = &[
    "participantname",
    "participant",
    "participantid",
    "recordingsessionlabel",
    "wearername",
    "subject",
    "subjectid",
    "respondent",
    "respondentname",
    "observer",
    "proband",
    "teilnehmer",
    "person",
    "user",
    "userid",
    "visitor",
    "session",
    "sessionid",
];
const STIMULUS: &[&str] =
    &["presentedstimulusname", "stimulus", "stimulusname", "stimuliname", "medianame", "media"];
const TRIAL: &[&str] =
    &["trial", "trialindex", "triallabel", "trialid", "trialnumber", "sectionid", "recordingname"];
const AREA: &[&str] = &[
    "aoi",
    "aoiname",
    "aoinames",
    "aoilabel",
    "aoinamebinocular",
    "aoinameright",
    "aoinameleft",
    "currentfixinterestarealabel",
    "areaofinterest",
    "interestarea",
    "roi",
];
/// Sequences that are not of gaze. Here `NA` can be a country.
const STATE: &[&str] =
    &["area", "state", "page", "screen", "country", "region", "location", "place", "url"];
const START: &[&str] = &[
    "fpogs",
    "currentfixstart",
    "eventstarttrialtime",
    "start",
    "starttime",
    "starttimestamp",
    "fixationstart",
    "from",
    "onset",
    "recordingtimestamp",
    "recordingtime",
    "timestamp",
    "time",
    "date",
];
const END: &[&str] = &[
    "currentfixend",
    "eventendtrialtime",
    "end",
    "endtime",
    "endtimestamp",
    "fixationend",
    "to",
    "offset",
    "stop",
];
const DURATION: &[&str] = &[
    "fpogd",
    "currentfixduration",
    "gazeeventduration",
    "eyemovementeventduration",
    "eventduration",
    "fixationduration",
    "duration",
    "dur",
    "dwell",
    "dwelltime",
];
const ORDER: &[&str] =
    &["order", "step", "sequence", "seq", "position", "currentfixindex", "fixationindex", "index"];
/// With `x` or `y` in place of the star.
const POINT: &[&str] = &[
    "mappedfixationpoint*",
    "fixationpoint*",
    "fixationposition*",
    "currentfix*",
    "fpog*",
    "fixation*",
    "pointofregardbinocular*",
    "pointofregardright*",
    "pointofregardleft*",
    "*",
    "gaze*",
];
/// In an export with a row per sample: the number that a fixation's rows share.
const RUN: &[&str] = &[
    "eyemovementtypeindex",
    "fpogid",
    "indexbinocular",
    "indexright",
    "indexleft",
    "fixationindex",
];
const MOVEMENT: &[&str] = &[
    "eyemovementtype",
    "gazeeventtype",
    "categorybinocular",
    "categoryright",
    "categoryleft",
    "category",
    "eventtype",
    "type",
];
const YEAR_MS: f64 = 365.25 * 8.64e7;
/// With their lengths in milliseconds, where they are units of time.
const UNITS: &[(&str, Option<f64>)] = &[
    ("", None),
    ("ms", Some(1.0)),
    ("msec", Some(1.0)),
    ("milliseconds", Some(1.0)),
    ("s", Some(1e3)),
    ("sec", Some(1e3)),
    ("seconds", Some(1e3)),
    ("min", Some(6e4)),
    ("minutes", Some(6e4)),
    ("h", Some(3.6e6)),
    ("hours", Some(3.6e6)),
    ("days", Some(8.64e7)),
    ("year", Some(YEAR_MS)),
    ("years", Some(YEAR_MS)),
    ("us", Some(1e-3)),
    ("µs", Some(1e-3)),
    ("μs", Some(1e-3)),
    ("ns", Some(1e-6)),
    ("px", None),
    ("mcspx", None),
    ("dacspx", None),
    ("adcspx", None),
    ("normalized", None),
];
const ONE_ROW_EACH: &str = "Export a table with a row for each fixation instead";
/// A column that only a summary has, and the export to make instead.
const SUMMARIES: &[(&str, &str)] = &[
    (
        "totaldurationoffixations",
        "In Tobii Pro Lab, make a Data export instead of a Metrics export",
    ),
    ("numberoffixations", "In Tobii Pro Lab, make a Data export instead of a Metrics export"),
    ("totalfixationduration", ONE_ROW_EACH),
    ("totalvisitduration", ONE_ROW_EACH),
    ("totaldwelltime", ONE_ROW_EACH),
    ("timetofirstfixation", ONE_ROW_EACH),
    ("iadwelltime", "In Data Viewer, make a Fixation Report instead of an Interest Area Report"),
    ("entrytime", "In BeGaze, export Event Statistics (Single) instead of AOI Statistics"),
    ("timeto1stview", "Open Gazepoint's _fixations.csv files instead"),
];

/// The columns that the user has named.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Columns {
    pub participant: Option<String>,
    pub stimulus: Option<String>,
    pub trial: Option<String>,
    pub aoi: Option<String>,
    pub start: Option<String>,
    pub end: Option<String>,
    pub duration: Option<String>,
    pub x: Option<String>,
    pub y: Option<String>,
}

pub enum Kind {
    Fixations,
    Outlines,
    Summary(&'static str),
    Pupil(pupil::Part),
}

/// Whose spelling of the column of areas applies.
#[derive(Clone, Copy, PartialEq)]
pub enum Vendor {
    Plain,
    /// Not of gaze.
    States,
    BeGaze,
    EyeLink,
    Gazepoint,
    TobiiStudio,
}

/// A column of times, with the milliseconds in its unit if that is stated.
pub type Timed = (Column, Option<f64>);

pub struct Layout {
    pub vendor: Vendor,
    pub participant: Option<Column>,
    /// From the preamble or the file's name, where there is no such column.
    pub only_participant: String,
    pub stimulus: Option<Column>,
    pub trial: Option<Column>,
    pub area: Option<Column>,
    /// Columns of 0 and 1, with the text in their brackets.
    pub hits: Vec<(Column, String)>,
    pub start: Option<Timed>,
    pub end: Option<Timed>,
    pub duration: Option<Timed>,
    pub order: Option<Column>,
    pub point: Option<[Column; 2]>,
    pub run: Option<Column>,
    pub movement: Option<Column>,
    pub sensor: Option<Column>,
    pub validity: Option<Column>,
    pub event: Option<Column>,
    pub eye: Option<Column>,
}

pub struct Headers<'a> {
    table: &'a Table,
    keys: Vec<(Column, String)>,
}

fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_fixation(cell: &str) -> bool {
    ["fixation", "visual intake", "fixation l", "fixation r"]
        .iter()
        .any(|name| cell.eq_ignore_ascii_case(name))
}

impl<'a> Headers<'a> {
    pub fn of(table: &'a Table) -> Self {
        Self {
            table,
            keys: table.columns().map(|column| (column, key(table.name(column)))).collect(),
        }
    }

    pub fn timed(&self, names: &[impl AsRef<str>]) -> Option<Timed> {
        names.iter().find_map(|name| {
            self.keys.iter().find_map(|(column, key)| {
                let rest = key.strip_prefix(name.as_ref())?;
                // A plural is no unit.
                let is_plural =
                    rest == "s" && self.table.name(*column).chars().all(char::is_alphanumeric);
                UNITS
                    .iter()
                    .find(|(unit, _)| *unit == rest && !is_plural)
                    .map(|(_, length)| (*column, *length))
            })
        })
    }

    pub fn find(&self, names: &[&str]) -> Option<Column> {
        self.timed(names).map(|(column, _)| column)
    }

    fn has(&self, name: &str) -> bool {
        self.find(&[name]).is_some()
    }

    pub fn area(&self) -> Option<Column> {
        self.find(AREA).or(self.find(&["name", "label", "area"]))
    }

    pub fn are_of_gaze(&self) -> bool {
        let marks = [
            "eyemovementtype",
            "gazeeventtype",
            "currentfixduration",
            "currentfixstart",
            "fpogx",
            "fixationid",
            "fixationindex",
            "fixationduration",
            "wearername",
        ];
        let has_fixations = self.has("x")
            && self.has("y")
            && self.find(&["participant", "participantid", "subject"]).is_some()
            && (self.timed(DURATION).is_some() || self.timed(END).is_some());
        self.find(AREA).or(self.find(&marks)).is_some()
            || has_fixations
            || matches!(self.kind(&Columns::default()), Kind::Summary(_))
    }

    pub fn kind(&self, named: &Columns) -> Kind {
        let summary = SUMMARIES.iter().find(|(name, _)| self.has(name));
        let has_box = ["left", "top", "right", "bottom"].iter().all(|side| self.has(side));
        // A polygon's points have no participant, and no times of their own.
        let has_points = self.has("x")
            && self.has("y")
            && self.find(PARTICIPANT).or(self.find(DURATION)).is_none()
            && self.table.files.iter().all(|file| {
                crate::input::files::file_name(file.as_ref()).to_lowercase().starts_with("aoi")
            });
        match summary {
            Some((_, needed)) if self.find(START).is_none() && named.start.is_none() => {
                Kind::Summary(needed)
            }
            _ if self.area().is_some()
                && (has_box || has_points)
                && self.find(PARTICIPANT).is_none() =>
            {
                Kind::Outlines
            }
            _ if !self.has("recordingid") => Kind::Fixations,
            _ if self.has("fixationid") && self.has("starttimestamp") => {
                Kind::Pupil(pupil::Part::Fixations)
            }
            _ if self.has("fixationid") && self.find(AREA).is_some() => {
                Kind::Pupil(pupil::Part::Hits)
            }
            _ if self.has("wearername") => Kind::Pupil(pupil::Part::Sections),
            _ => Kind::Fixations,
        }
    }

    pub fn layout(&self, named: &Columns, participant: Option<String>) -> Result<Layout, Error> {
        let table = self.table;
        let given = |option, name: &Option<String>| {
            name.as_deref().map(|name| table.column(option, name)).transpose()
        };
        let or_found =
            |option, name, names| Ok::<_, Error>(given(option, name)?.or(self.find(names)));
        let unit_of = |column: Column| {
            let name = table.name(column).to_lowercase();
            let last = name.split(|c: char| !c.is_alphanumeric()).rfind(|word| !word.is_empty());
            UNITS.iter().find(|(unit, _)| Some(*unit) == last).and_then(|(_, length)| *length)
        };
        let vendor = match () {
            () if self.has("fpogx") => Vendor::Gazepoint,
            () if self.keys.iter().any(|(_, key)| key.starts_with("currentfix")) => Vendor::EyeLink,
            () if self.has("aoiids") || self.has("mappedfixationpointx") => Vendor::TobiiStudio,
            () if self.find(&["eventstarttrialtime", "recordingtime"]).is_some() => Vendor::BeGaze,
            () if self.find(AREA).is_none() => Vendor::States,
            () => Vendor::Plain,
        };
        let timed = |option, name, names: &[&str]| {
            let found =
                given(option, name)?.map(|column| (column, unit_of(column))).or(self.timed(names));
            Ok::<_, Error>(found.map(|(column, unit)| {
                (column, unit.or((vendor == Vendor::Gazepoint).then_some(1e3)))
            }))
        };
        let axis = |option, name, letter| {
            let names: Vec<String> = POINT.iter().map(|name| name.replace('*', letter)).collect();
            Ok::<_, Error>(given(option, name)?.or(self.timed(&names).map(|(column, _)| column)))
        };
        let hit = |column| {
            let name = table.name_as_written(column);
            let inside = name.strip_prefix("AOI hit [").and_then(|rest| rest.strip_suffix(']'));
            Some((
                column,
                inside.or_else(|| name.strip_prefix("AOI[")?.strip_suffix("]Hit"))?.to_owned(),
            ))
        };
        let hits: Vec<_> =
            table.columns().filter(|_| named.aoi.is_none()).filter_map(hit).collect();
        let stem = table.cell(0, table.file_column());
        let stem = ["_fixations", "_all_gaze"]
            .iter()
            .fold(stem, |stem, suffix| stem.trim_end_matches(suffix));
        let start = timed("--start", &named.start, START)?;
        let movement = self.find(MOVEMENT).filter(|&column| {
            (0..table.len() as u32).any(|row| is_fixation(table.cell(row, column)))
                || key(table.name(column)).contains("eyemovement")
        });
        // Gazepoint's USER is a field for messages.
        let who = or_found(
            "--participant",
            &named.participant,
            if vendor == Vendor::Gazepoint { &[] } else { PARTICIPANT },
        )?;
        let session = self.find(&["session", "sessionid"]).filter(|column| Some(*column) != who);
        Ok(Layout {
            vendor,
            participant: who,
            only_participant: participant.unwrap_or(stem.into()),
            stimulus: or_found("--stimulus-column", &named.stimulus, STIMULUS)?,
            trial: or_found("--trial", &named.trial, TRIAL)?.or(session),
            area: or_found("--aoi", &named.aoi, AREA)?
                .or(self.find(STATE).filter(|_| vendor == Vendor::States && movement.is_none()))
                .filter(|_| hits.is_empty()),
            hits,
            end: timed("--end", &named.end, END)?.filter(|_| start.is_some()),
            duration: timed(
                "--duration",
                &named.duration,
                if named.end.is_some() { &[] } else { DURATION },
            )?,
            order: self.find(ORDER),
            point: axis("--x", &named.x, "x")?.zip(axis("--y", &named.y, "y")?).map(Into::into),
            run: self.find(RUN).filter(|_| {
                start.is_some()
                    && (movement.is_some()
                        || matches!(vendor, Vendor::Gazepoint | Vendor::TobiiStudio))
            }),
            start,
            movement,
            sensor: self.find(&["sensor"]),
            validity: self.find(&["fpogv"]),
            event: self.find(&["studioevent", "event"]),
            eye: self.find(&["eyelr", "eye"]),
        })
    }
}

impl Layout {
    /// Whether nothing says where a row's fixation was.
    pub fn has_no_place(&self) -> bool {
        self.area.is_none()
            && self.hits.is_empty()
            && self.point.is_none()
            && self.run.is_none()
            && self.vendor == Vendor::States
    }

    pub fn roles(&self, table: &Table) -> Vec<(&'static str, String)> {
        let time = |timed: Option<Timed>| timed.map(|(column, _)| column);
        let roles = [
            ("--participant", self.participant),
            ("--stimulus-column", self.stimulus),
            ("--trial", self.trial),
            ("--aoi", self.area),
            ("--start", time(self.start)),
            ("--duration", time(self.duration)),
            ("--end", time(self.end).filter(|_| self.duration.is_none())),
            ("--x", self.point.map(|[x, _]| x)),
            ("--y", self.point.map(|[_, y]| y)),
        ];
        roles
            .into_iter()
            .filter_map(|(option, column)| Some((option, table.name(column?).into())))
            .collect()
    }
}
