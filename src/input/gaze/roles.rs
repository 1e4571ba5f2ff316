//! Decides which column of an export has which role, from the user's options and the columns'
//! names.

use serde::{Deserialize, Serialize};

use super::finder::{Finder, movement_column, rising_time, scanpath_column};
use super::headers::{Headers, TimeColumn};
use super::hit_columns::{self, HitColumn};
use super::synonyms::{
    AREA, AREA_ID, DURATION, END, FIXATION_ID, IS_LOST, IS_ON_SURFACE, IS_TRACKED, LOOSE_AREA,
    MAY_BE_LOST, MAY_BE_TRACKED, ORDER, PARTICIPANT, PERSON, SAMPLE_TIME, START, STATE, STIMULUS,
    TRIAL,
};
use super::vendors::{Origin, PLAIN, STATES, Vendor};
use crate::input::{Column, Error, Row, Table, any_number};

/// Pupil Labs' own threshold for a usable sample.
const MIN_CONFIDENCE: f64 = 0.6;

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

/// A column that says where tracking was lost.
pub enum LossMarker {
    /// The flag has this value there.
    Flag(Column, bool),
    Values(Column, &'static [&'static str]),
    Confidence(Column),
}

impl LossMarker {
    pub fn is_lost(&self, table: &Table, row: Row) -> bool {
        match *self {
            Self::Flag(column, value) => hit_columns::flag(table.cell(row, column)) == Some(value),
            Self::Values(column, values) => values.contains(&table.cell(row, column)),
            Self::Confidence(column) => {
                any_number(table.cell(row, column)).is_some_and(|value| value < MIN_CONFIDENCE)
            }
        }
    }
}

/// The left eye's columns, for the rows that lack the right one.
#[derive(Clone, Copy)]
pub struct OtherEye {
    pub point: [Column; 2],
    pub area: Option<Column>,
}

pub struct ColumnRoles {
    pub vendor: &'static Vendor,
    /// No column shows that it is gaze: a sequence of states, such as the pages of a visit.
    pub has_states: bool,
    pub participant: Option<Column>,
    /// Used if there is no participant column. It comes from the preamble or the file's name.
    pub default_participant: String,
    pub stimulus: Option<Column>,
    pub trial: Option<Column>,
    pub area: Option<Column>,
    pub area_id: Option<Column>,
    pub hits: Vec<HitColumn>,
    /// A whole scanpath in each cell.
    pub scanpath: Option<Column>,
    pub start: Option<TimeColumn>,
    pub end: Option<TimeColumn>,
    pub duration: Option<TimeColumn>,
    /// The time of each row, as opposed to that of its fixation. It may be the start.
    pub sample_time: Option<Column>,
    pub order: Option<Column>,
    /// x and y.
    pub point: Option<[Column; 2]>,
    pub origin: Origin,
    pub other_eye: Option<OtherEye>,
    /// In an export with a row per sample: the number that a fixation's rows share.
    pub fixation_id: Option<Column>,
    /// The type of eye movement, such as fixation or saccade.
    pub movement: Option<Column>,
    pub losses: Vec<LossMarker>,
    pub on_surface: Option<Column>,
    pub sensor: Option<Column>,
    pub validity: Option<Column>,
    pub event: Option<Column>,
    pub eye: Option<Column>,
}

/// The columns that say where a row's gaze was.
#[derive(Default)]
struct AreaColumns {
    names: Option<Column>,
    hits: Vec<HitColumn>,
}

impl ColumnRoles {
    pub fn detect(
        table: &Table,
        named: &NamedColumns,
        default_participant: String,
    ) -> Result<Self, Error> {
        let headers = Headers::new(table);
        let vendor = headers.vendor().unwrap_or(&PLAIN);
        let finder = Finder { table, headers: &headers };

        let participant_names =
            vendor.participant.map(|own| [own, PARTICIPANT, PERSON].concat()).unwrap_or_default();
        let participant = finder.column("--participant", &named.participant, &participant_names)?;
        let stimulus = finder.filled(
            "--stimulus-column",
            &named.stimulus,
            &[vendor.stimulus, STIMULUS].concat(),
        )?;
        let session =
            headers.find(&["session", "sessionid"]).filter(|&column| Some(column) != participant);
        let trial =
            finder.column("--trial", &named.trial, &[vendor.trial, TRIAL].concat())?.or(session);

        let movement = movement_column(table, &headers);
        let AreaColumns { names, hits } = area_columns(&finder, named, vendor)?;
        let has_states = !vendor.is_known()
            && hits.is_empty()
            && !headers.has_any(&[AREA, LOOSE_AREA, &["trackloss"]].concat());
        let area = names.or(headers.find(STATE).filter(|_| has_states && movement.is_none()));
        let point = finder.point(named, vendor.point)?;

        let end = finder.time("--end", &named.end, END, vendor.start_unit_ms)?;
        // A duration column that was merely found must not override the user's end column.
        let duration_names = match named.end {
            Some(_) => Vec::new(),
            None if vendor.has_other_sensors => vendor.duration.to_vec(),
            None => [vendor.duration, DURATION].concat(),
        };
        let duration =
            finder.time("--duration", &named.duration, &duration_names, vendor.duration_unit_ms)?;
        let is_gaze = !has_states || point.is_some();
        let start = finder
            .time("--start", &named.start, &[vendor.start, START].concat(), vendor.start_unit_ms)?
            .or_else(|| rising_time(table).filter(|_| is_gaze && duration.is_none()));
        Ok(Self {
            vendor: if has_states { &STATES } else { vendor },
            has_states,
            participant,
            default_participant,
            stimulus,
            trial,
            area,
            area_id: area_id_column(&finder, vendor, area),
            hits,
            scanpath: scanpath_column(table, &headers)
                .filter(|_| area.is_none() && point.is_none()),
            start,
            end: end.filter(|_| start.is_some()),
            duration,
            sample_time: headers.find(SAMPLE_TIME),
            order: headers.find(ORDER),
            point,
            other_eye: other_eye(table, point.filter(|_| named.x.is_none()), area),
            origin: if named.y.is_some() { Origin::TopLeft } else { vendor.origin },
            fixation_id: finder.first_filled(&[vendor.fixation_id, FIXATION_ID].concat()),
            movement: movement.filter(|&column| Some(column) != area),
            losses: if is_gaze {
                loss_markers(&finder, vendor, duration.or(end).is_none())
            } else {
                Vec::new()
            },
            on_surface: headers.find(IS_ON_SURFACE),
            sensor: sensor_column(table, &headers),
            validity: headers.find(&["fpogv"]),
            event: headers
                .find(&["studioevent", "slideevent", "event"])
                .filter(|&column| Some(column) != movement),
            eye: headers.find(&["eyelr", "eye"]),
        })
    }

    /// Whether no column says where a row's fixation was.
    pub fn lacks_location(&self) -> bool {
        self.has_states
            && self.area.is_none()
            && self.point.is_none()
            && self.fixation_id.is_none()
            && self.movement.is_none()
    }

    /// Whether the rows say how long they last.
    pub fn has_lengths(&self) -> bool {
        self.duration.is_some() || self.end.is_some()
    }

    /// The options that would select these columns, each with its column's name.
    pub fn as_options(&self, table: &Table) -> Vec<(&'static str, String)> {
        let column_of = |time: Option<TimeColumn>| time.map(|time| time.column);
        // Coordinates that are named are taken as they are written.
        let point = self.point.filter(|_| self.origin == Origin::TopLeft);
        let options = [
            ("--participant", self.participant),
            ("--stimulus-column", self.stimulus),
            ("--trial", self.trial),
            ("--aoi", self.area),
            ("--start", column_of(self.start)),
            ("--duration", column_of(self.duration)),
            ("--end", column_of(self.end).filter(|_| self.duration.is_none())),
            ("--x", point.map(|[x, _]| x)),
            ("--y", point.map(|[_, y]| y)),
        ];
        options
            .into_iter()
            .filter_map(|(option, column)| Some((option, table.name(column?).into())))
            .collect()
    }
}

/// `--aoi` names one column of areas, or several of hits with commas between them.
fn area_columns(
    finder: &Finder,
    named: &NamedColumns,
    vendor: &Vendor,
) -> Result<AreaColumns, Error> {
    let Finder { table, headers } = *finder;
    if let Some(name) = &named.aoi {
        if table.find(name).is_some() || !name.contains(',') {
            return Ok(AreaColumns { names: Some(table.column("--aoi", name)?), hits: Vec::new() });
        }
        let columns = name.split(',').map(|name| table.column("--aoi", name.trim()));
        let columns: Vec<Column> = columns.collect::<Result<_, _>>()?;
        if let Some(&column) = columns.iter().find(|&&column| !hit_columns::is_flag(table, column))
        {
            return Err(Error::Settings(format!(
                "--aoi: \"{}\" holds more than 0 and 1, or TRUE and FALSE. Name one column of \
                 areas, or several columns of hits.",
                table.name(column)
            )));
        }
        return Ok(AreaColumns { names: None, hits: hit_columns::from_columns(table, &columns) });
    }
    let tobii = hit_columns::tobii(table);
    if !tobii.is_empty() {
        return Ok(AreaColumns { names: None, hits: tobii });
    }
    let area_names = [vendor.area, AREA, LOOSE_AREA].concat();
    let names = finder.first_filled(&area_names).or(headers.find(&area_names));
    if names.is_some() {
        return Ok(AreaColumns { names, hits: Vec::new() });
    }
    // A tracker's own flags are of its sensors and buttons.
    let by_values = !vendor.is_known() && !headers.has_any(STATE);
    Ok(AreaColumns { names: None, hits: hit_columns::find(table, headers, by_values) })
}

/// None if the user has named other areas than those that the ids are of.
fn area_id_column(finder: &Finder, vendor: &Vendor, area: Option<Column>) -> Option<Column> {
    let is_usual = area == finder.first_filled(&[vendor.area, AREA, LOOSE_AREA].concat());
    finder
        .headers
        .find(&[vendor.area_id, AREA_ID].concat())
        .filter(|&id| is_usual && Some(id) != area)
}

fn other_eye(table: &Table, point: Option<[Column; 2]>, area: Option<Column>) -> Option<OtherEye> {
    let [x, y] = point?;
    let left = |column| {
        let name = table.name(column).to_lowercase();
        table.find(&name.replace("right", "left")).filter(|&left| left != column)
    };
    Some(OtherEye { point: [left(x)?, left(y)?], area: area.and_then(left) })
}

/// Tobii's, which tells the tracker's rows from those of the mouse.
fn sensor_column(table: &Table, headers: &Headers) -> Option<Column> {
    let is_tracker = |cell: &str| cell.eq_ignore_ascii_case("eye tracker");
    headers
        .find(&["sensor"])
        .filter(|&column| table.sample(column).any(|(_, cell)| is_tracker(cell)))
}

fn loss_markers(finder: &Finder, vendor: &Vendor, has_samples: bool) -> Vec<LossMarker> {
    let Finder { table, headers } = *finder;
    let mut markers = Vec::new();
    for &(name, values) in vendor.lost_when {
        markers.extend(headers.find(&[name]).map(|column| LossMarker::Values(column, values)));
    }
    for (sure, loose, value) in [(IS_LOST, MAY_BE_LOST, true), (IS_TRACKED, MAY_BE_TRACKED, false)]
    {
        let loose = headers
            .find(loose)
            .filter(|&column| has_samples && hit_columns::changes_in_runs(table, headers, column));
        markers.extend(headers.find(sure).or(loose).map(|column| LossMarker::Flag(column, value)));
    }
    if headers.has("gazetimestamp") {
        markers.extend(headers.find(&["confidence"]).map(LossMarker::Confidence));
    }
    markers
}
