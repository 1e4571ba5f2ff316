//! Decides which column of an export has which role, from the user's options and the columns'
//! names.

use serde::{Deserialize, Serialize};

use super::headers::{Headers, TimeColumn, name_key};
use super::synonyms::{
    AREA, DURATION, END, MOVEMENT, ORDER, PARTICIPANT, POINT, RUN_ID, START, STATE, STIMULUS,
    TRIAL, UNITS,
};
use crate::input::{Column, Error, Row, Table};

/// The columns that the user has named.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct NamedColumns {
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

/// The software that wrote an export. Each has its own conventions, above all for areas.
#[derive(Clone, Copy, PartialEq)]
pub enum Vendor {
    Generic,
    /// No column has one of the usual names for areas of interest: a sequence of states, such as
    /// the pages of a visit.
    States,
    BeGaze,
    EyeLink,
    Gazepoint,
    TobiiStudio,
}

impl Vendor {
    fn detect(headers: &Headers) -> Self {
        if headers.has("fpogx") {
            Self::Gazepoint
        } else if headers.has_prefix("currentfix") {
            Self::EyeLink
        } else if headers.has("aoiids") || headers.has("mappedfixationpointx") {
            Self::TobiiStudio
        } else if headers.has_any(&["eventstarttrialtime", "recordingtime"]) {
            Self::BeGaze
        } else if headers.has_any(AREA) {
            Self::Generic
        } else {
            Self::States
        }
    }
}

/// A column of 0 and 1 that says whether the gaze hit one area.
pub struct HitColumn {
    pub column: Column,
    /// The text in the brackets of `AOI hit [label]` or `AOI[label]Hit`.
    pub label: String,
}

pub struct ColumnRoles {
    pub vendor: Vendor,
    pub participant: Option<Column>,
    /// Used if there is no participant column. It comes from the preamble or the file's name.
    pub default_participant: String,
    pub stimulus: Option<Column>,
    pub trial: Option<Column>,
    pub area: Option<Column>,
    pub hits: Vec<HitColumn>,
    pub start: Option<TimeColumn>,
    pub end: Option<TimeColumn>,
    pub duration: Option<TimeColumn>,
    pub order: Option<Column>,
    /// x and y.
    pub point: Option<[Column; 2]>,
    /// In an export with a row per sample: the number that a fixation's rows share.
    pub run_id: Option<Column>,
    /// The type of eye movement, such as fixation or saccade.
    pub movement: Option<Column>,
    pub sensor: Option<Column>,
    pub validity: Option<Column>,
    pub event: Option<Column>,
    pub eye: Option<Column>,
}

impl ColumnRoles {
    pub fn detect(
        table: &Table,
        named: &NamedColumns,
        preamble_participant: Option<String>,
    ) -> Result<Self, Error> {
        let headers = Headers::new(table);
        let vendor = Vendor::detect(&headers);
        let finder = Finder { table, headers: &headers, vendor };

        let start = finder.time("--start", &named.start, START)?;
        // Gazepoint's USER column is for messages.
        let participant_names = if vendor == Vendor::Gazepoint { &[] } else { PARTICIPANT };
        let participant = finder.column("--participant", &named.participant, participant_names)?;
        let stimulus = finder.column("--stimulus-column", &named.stimulus, STIMULUS)?;
        let session =
            headers.find(&["session", "sessionid"]).filter(|&column| Some(column) != participant);
        let trial = finder.column("--trial", &named.trial, TRIAL)?.or(session);

        let movement = headers.find(MOVEMENT).filter(|&column| has_movements(table, column));
        let state = headers.find(STATE).filter(|_| vendor == Vendor::States && movement.is_none());
        let area = finder.column("--aoi", &named.aoi, AREA)?.or(state);
        let hits = if named.aoi.is_some() { Vec::new() } else { hit_columns(table) };

        let end = finder.time("--end", &named.end, END)?;
        // A duration column that was merely found must not override the user's end column.
        let duration_names = if named.end.is_some() { &[] } else { DURATION };
        let duration = finder.time("--duration", &named.duration, duration_names)?;
        let x = finder.coordinate("--x", &named.x, "x")?;
        let y = finder.coordinate("--y", &named.y, "y")?;
        let may_have_samples = start.is_some()
            && (movement.is_some() || matches!(vendor, Vendor::Gazepoint | Vendor::TobiiStudio));
        Ok(Self {
            vendor,
            participant,
            default_participant: preamble_participant
                .unwrap_or_else(|| participant_from_file_name(table)),
            stimulus,
            trial,
            area: area.filter(|_| hits.is_empty()),
            hits,
            start,
            end: end.filter(|_| start.is_some()),
            duration,
            order: headers.find(ORDER),
            point: x.zip(y).map(Into::into),
            run_id: headers.find(RUN_ID).filter(|_| may_have_samples),
            movement,
            sensor: headers.find(&["sensor"]),
            validity: headers.find(&["fpogv"]),
            event: headers.find(&["studioevent", "event"]),
            eye: headers.find(&["eyelr", "eye"]),
        })
    }

    /// Whether no column says where a row's fixation was.
    pub fn lacks_location(&self) -> bool {
        self.area.is_none()
            && self.hits.is_empty()
            && self.point.is_none()
            && self.run_id.is_none()
            && self.vendor == Vendor::States
    }

    /// The options that would select these columns, each with its column's name.
    pub fn as_options(&self, table: &Table) -> Vec<(&'static str, String)> {
        let column_of = |time: Option<TimeColumn>| time.map(|time| time.column);
        let options = [
            ("--participant", self.participant),
            ("--stimulus-column", self.stimulus),
            ("--trial", self.trial),
            ("--aoi", self.area),
            ("--start", column_of(self.start)),
            ("--duration", column_of(self.duration)),
            ("--end", column_of(self.end).filter(|_| self.duration.is_none())),
            ("--x", self.point.map(|[x, _]| x)),
            ("--y", self.point.map(|[_, y]| y)),
        ];
        options
            .into_iter()
            .filter_map(|(option, column)| Some((option, table.name(column?).into())))
            .collect()
    }
}

/// Finds the column that the user named with an option, or else one with a usual name.
struct Finder<'a> {
    table: &'a Table,
    headers: &'a Headers<'a>,
    vendor: Vendor,
}

impl Finder<'_> {
    fn column(
        &self,
        option: &'static str,
        name: &Option<String>,
        synonyms: &[&str],
    ) -> Result<Option<Column>, Error> {
        match name {
            Some(name) => self.table.column(option, name).map(Some),
            None => Ok(self.headers.find(synonyms)),
        }
    }

    fn coordinate(
        &self,
        option: &'static str,
        name: &Option<String>,
        axis: &str,
    ) -> Result<Option<Column>, Error> {
        let synonyms: Vec<String> =
            POINT.iter().map(|pattern| pattern.replace('*', axis)).collect();
        let synonyms: Vec<&str> = synonyms.iter().map(String::as_str).collect();
        self.column(option, name, &synonyms)
    }

    fn time(
        &self,
        option: &'static str,
        name: &Option<String>,
        synonyms: &[&str],
    ) -> Result<Option<TimeColumn>, Error> {
        let mut found = match name {
            Some(name) => {
                let column = self.table.column(option, name)?;
                Some(TimeColumn { column, unit_ms: unit_from_last_word(self.table.name(column)) })
            }
            None => self.headers.find_with_unit(synonyms),
        };
        if self.vendor == Vendor::Gazepoint
            && let Some(time) = &mut found
        {
            // Gazepoint writes seconds, and does not say so.
            time.unit_ms.get_or_insert(1e3);
        }
        Ok(found)
    }
}

fn unit_from_last_word(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    let last_word = name.split(|c: char| !c.is_alphanumeric()).rfind(|word| !word.is_empty())?;
    UNITS.iter().find(|(unit, _)| *unit == last_word).and_then(|(_, unit_ms)| *unit_ms)
}

pub fn is_fixation(movement: &str) -> bool {
    ["fixation", "visual intake", "fixation l", "fixation r"]
        .iter()
        .any(|name| movement.eq_ignore_ascii_case(name))
}

/// A name such as `type` is not enough to show that a column holds eye movements.
fn has_movements(table: &Table, column: Column) -> bool {
    (0..table.len() as Row).any(|row| is_fixation(table.cell(row, column)))
        || name_key(table.name(column)).contains("eyemovement")
}

fn hit_columns(table: &Table) -> Vec<HitColumn> {
    let hit_column = |column| {
        let name = table.name_as_written(column);
        let between = |prefix: &str, suffix: &str| name.strip_prefix(prefix)?.strip_suffix(suffix);
        let label = between("AOI hit [", "]").or_else(|| between("AOI[", "]Hit"))?;
        Some(HitColumn { column, label: label.into() })
    };
    table.columns().filter_map(hit_column).collect()
}

/// The file's stem, without Gazepoint's suffixes.
fn participant_from_file_name(table: &Table) -> String {
    let stem = table.cell(0, table.file_column());
    stem.trim_end_matches("_fixations").trim_end_matches("_all_gaze").into()
}
