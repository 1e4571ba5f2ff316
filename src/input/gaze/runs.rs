//! From rows to fixations. A fixation is one row, or in an export of samples a run of them.

use super::QUOTED_DOT;
use super::clock::Clock;
use super::collector::{Collector, Found, Hits};
use super::layout::{Layout, Vendor, is_fixation};
use crate::input::{Column, Error, Row, Table, is_missing};
use crate::util::Set;
use crate::wording::counted;

struct Run {
    rows: Vec<Row>,
    /// How often the stimulus has changed or started again before it.
    showing: u32,
    /// When that happened last.
    origin: f64,
}

pub fn collect(
    table: &Table,
    layout: &Layout,
    passes: Option<&[bool]>,
    collector: &mut Collector,
) -> Result<(), Error> {
    let clock = Clock::read(table, layout, &mut collector.diagnostics)?;
    let cell =
        |row: Row, column: Option<Column>| column.map_or("", |column| table.cell(row, column));
    let has_cells = |&column: &Column| {
        (0..table.len() as Row)
            .any(|row| !is_missing(table.cell(row, column)) && table.cell(row, column) != ".")
    };
    let mut numbers = |option, column: Option<Column>| {
        column
            .filter(has_cells)
            .map(|column| table.numbers_lacking(option, column, ".", &mut collector.diagnostics))
            .transpose()
    };
    let (xs, ys) = (
        numbers("--x", layout.point.map(|[x, _]| x))?,
        numbers("--y", layout.point.map(|[_, y]| y))?,
    );
    let orders =
        numbers("the order", layout.order.filter(|_| layout.start.is_none())).ok().flatten();
    let runs = runs(table, layout, passes, &clock, collector);
    let joined = joined_pieces(table, layout);
    let (mut nameless, mut untimed, mut backwards, mut between) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    let same_fixation = |a: &Run, b: &Run| {
        layout.run.is_some()
            && [layout.participant, layout.trial, layout.run]
                .iter()
                .all(|&column| cell(a.rows[0], column) == cell(b.rows[0], column))
    };
    for pieces in runs.chunk_by(same_fixation) {
        let samples: usize = pieces.iter().map(|piece| piece.rows.len()).sum();
        for Run { rows, showing, origin } in pieces {
            let (first, middle, last) = (rows[0], rows[rows.len() / 2], rows[rows.len() - 1]);
            let at = |times: &Option<Vec<f64>>, row: Row| {
                times.as_ref().map(|times| times[row as usize])
            };
            let start = at(&clock.starts, first);
            // A fixation that is cut by a change of stimulus is shared out by its samples.
            let stated = at(&clock.durations, last)
                .map(|whole| whole * (rows.len() as f64 / samples as f64));
            let end = at(&clock.ends, last).or(at(&clock.starts, last)
                .filter(|_| layout.run.is_some())
                .map(|last| last + clock.interval));
            let spanned = start.zip(end).map(|(start, end)| end - start);
            let duration = stated.filter(|stated| !stated.is_nan()).or(spanned).or(stated);
            let participant = layout
                .participant
                .map_or(&*layout.only_participant, |column| table.cell(first, column));
            match () {
                () if participant.is_empty() => nameless.push(first),
                () if start.into_iter().chain(duration).any(f64::is_nan) => untimed.push(first),
                () if duration.into_iter().chain(spanned).any(|length| length < 0.0) => {
                    backwards.push(first)
                }
                () if layout.run.is_some()
                    && layout.stimulus.is_some()
                    && cell(first, layout.stimulus).is_empty()
                    && !layout.hits.is_empty() =>
                {
                    between += 1
                }
                () => collector.add(Found {
                    participant,
                    stimulus: cell(first, layout.stimulus),
                    trial: (cell(first, layout.trial), *showing),
                    start: start.map(|start| start - origin),
                    order: at(&orders, first)
                        .filter(|order| !order.is_nan())
                        .unwrap_or(first.into()),
                    duration,
                    point: at(&xs, middle)
                        .zip(at(&ys, middle))
                        .map(|(x, y)| glam::vec2(x as f32, y as f32))
                        .filter(|point| point.is_finite()),
                    hits: hits(table, layout, middle, &joined),
                }),
            }
        }
    }
    let time = layout.end.or(layout.duration).or(layout.start).map(|(column, _)| column);
    let lacks_start =
        |&row: &Row| clock.starts.as_ref().is_some_and(|starts| starts[row as usize].is_nan());
    let (unstarted, unended): (Vec<Row>, Vec<Row>) = untimed.into_iter().partition(lacks_start);
    for (rows, column, fault) in [
        (nameless, layout.participant, "no participant"),
        (unstarted, layout.start.map(|(column, _)| column), "no time"),
        (unended, time, "no time"),
        (backwards, time, "an end before its start"),
    ] {
        if let Some(column) = column.filter(|_| !rows.is_empty()) {
            collector
                .diagnostics
                .warn(format!("Left out, with {fault}: {}.", table.cite(&rows, column)));
        }
    }
    let is_plain = |_: &Column| layout.vendor == Vendor::Plain;
    if let Some(column) = layout
        .area
        .filter(is_plain)
        .filter(|&column| (0..table.len() as Row).any(|row| table.cell(row, column) == "NA"))
    {
        collector.diagnostics.guess(format!(
            "NA in \"{}\" is taken as no area, as R writes it. If it is an area's name, rename it.",
            table.name(column)
        ));
    }
    if between > 0 {
        collector.diagnostics.guess(format!(
            "Passed over {} while no stimulus was shown.",
            counted(between, "fixation")
        ));
    }
    Ok(())
}

fn runs(
    table: &Table,
    layout: &Layout,
    passes: Option<&[bool]>,
    clock: &Clock,
    collector: &mut Collector,
) -> Vec<Run> {
    let cell =
        |row: Row, column: Option<Column>| column.map_or("", |column| table.cell(row, column));
    let agree = |a: Row, b: Row, columns: &[Option<Column>]| {
        columns.iter().all(|&column| cell(a, column) == cell(b, column))
    };
    let eyes = eyes(table, layout, collector);
    let (mut runs, mut showing, mut origin, mut previous, mut invalid) =
        (Vec::<Run>::new(), 0, 0.0, None, 0);
    for row in 0..table.len() as Row {
        let is_gaze =
            layout.sensor.is_none() || cell(row, layout.sensor).eq_ignore_ascii_case("eye tracker");
        // Gazepoint's clock starts again with each stimulus by itself.
        if let Some(starts) = clock
            .starts
            .as_ref()
            .filter(|_| layout.run.is_some() && layout.vendor != Vendor::Gazepoint)
        {
            let is_sample = is_gaze && cell(row, layout.event).is_empty();
            let is_new = is_sample
                && previous.replace(row).is_none_or(|previous| {
                    !agree(previous, row, &[layout.participant, layout.trial, layout.stimulus])
                });
            if cell(row, layout.event) == "MovieStart" {
                (showing, origin, previous) = (
                    showing + 1,
                    starts[row as usize],
                    Some(row + 1).filter(|next| (*next as usize) < table.len()),
                );
            } else if is_new && !starts[row as usize].is_nan() {
                (showing, origin) = (showing + 1, starts[row as usize]);
            }
        }
        let is_wanted = is_gaze
            && passes.is_none_or(|passes| passes[row as usize])
            && (layout.movement.is_none() || is_fixation(cell(row, layout.movement)))
            && (layout.run.is_none() || !is_missing(cell(row, layout.run)))
            && eyes.as_ref().is_none_or(|eyes| eyes[row as usize]);
        match runs.last_mut() {
            _ if !is_wanted => {}
            _ if cell(row, layout.validity) == "0" => invalid += 1,
            Some(run)
                if layout.run.is_some()
                    && run.showing == showing
                    && agree(run.rows[0], row, &[layout.run, layout.stimulus]) =>
            {
                run.rows.push(row)
            }
            _ => runs.push(Run { rows: vec![row], showing, origin }),
        }
    }
    if invalid > 0 {
        collector.diagnostics.guess(format!(
            "Passed over {} that the tracker marks as not valid.",
            counted(invalid, "row")
        ));
    }
    runs
}

/// Whether each row is of the eye that counts: both eyes' fixations would count the time twice.
/// That is the eye with more rows in the file, or in a trial without it the other.
fn eyes(table: &Table, layout: &Layout, collector: &mut Collector) -> Option<Vec<bool>> {
    let eyes = table.categories(layout.eye?);
    let chosen = *eyes.largest().first().filter(|_| eyes.largest().len() == 2)?;
    let trial = |row: Row| {
        [layout.participant, layout.stimulus, layout.trial]
            .map(|column| column.map(|column| table.cell(row, column)))
    };
    let is_chosen = |row: &Row| eyes.values[eyes.of_row[*row as usize] as usize].0 == chosen;
    let tracked: Set<_> = (0..table.len() as Row).filter(is_chosen).map(trial).collect();
    collector.diagnostics.guess(format!(
        "Both eyes were tracked. Using the eye \"{chosen}\" (--where {}=… chooses).",
        table.name(layout.eye?)
    ));
    Some(
        (0..table.len() as Row)
            .map(|row| is_chosen(&row) || !tracked.contains(&trial(row)))
            .collect(),
    )
}

/// Gazepoint joins areas by a hyphen. Two pieces that never occur apart are one name with a hyphen in it.
fn joined_pieces<'a>(table: &'a Table, layout: &Layout) -> Set<[&'a str; 2]> {
    let cells: Set<&str> = layout
        .area
        .iter()
        .filter(|_| layout.vendor == Vendor::Gazepoint)
        .flat_map(|&column| (0..table.len() as Row).map(move |row| table.cell(row, column)))
        .collect();
    let pairs: Set<[&str; 2]> = cells
        .iter()
        .flat_map(|cell| {
            [""].into_iter().chain(cell.split('-')).zip(cell.split('-').chain([""])).map(Into::into)
        })
        .collect();
    let is_only = |pair: &[&str; 2]| {
        pairs.iter().all(|other| other == pair || other[0] != pair[0] && other[1] != pair[1])
    };
    pairs.iter().copied().filter(is_only).collect()
}

fn hits<'a>(table: &'a Table, layout: &'a Layout, row: Row, joined: &Set<[&str; 2]>) -> Hits<'a> {
    if !layout.hits.is_empty() {
        let stimulus = layout.stimulus.map_or("", |column| table.cell(row, column));
        // Stimuli and areas may both hold the separator, so the stimulus's own name comes first.
        let name = |name: &'a str| {
            name.strip_prefix(stimulus)
                .and_then(|rest| rest.strip_prefix(" - "))
                .or(name
                    .split_once(" - ")
                    .filter(|_| table.name(layout.hits[0].0).starts_with("AOI hit"))
                    .map(|(_, name)| name))
                .unwrap_or(name)
        };
        return Hits::In(
            layout
                .hits
                .iter()
                .filter(|(column, _)| matches!(table.cell(row, *column), "1" | "1.0" | "1,0"))
                .map(|(_, text)| name(text))
                .collect(),
        );
    }
    let Some(cell) = layout.area.map(|column| table.cell(row, column)) else {
        return Hits::Unknown;
    };
    Hits::In(match (layout.vendor, cell) {
        (Vendor::BeGaze, "-") => return Hits::Lost,
        (Vendor::EyeLink, QUOTED_DOT) => vec!["."],
        (_, "")
        | (Vendor::BeGaze, "White Space")
        | (Vendor::EyeLink, ".")
        | (Vendor::TobiiStudio, "Content")
        | (Vendor::Plain | Vendor::BeGaze | Vendor::EyeLink, "NA" | "NaN" | "null") => Vec::new(),
        (Vendor::Gazepoint, _) => {
            let pieces: Vec<&str> = cell.split('-').collect();
            let mut start = 0;
            let name = |parts: &[&str]| {
                let (from, length) =
                    (start, parts.iter().map(|part| part.len() + 1).sum::<usize>());
                start += length;
                &cell[from..start - 1]
            };
            pieces
                .chunk_by(|a, b| joined.contains(&[*a, *b]))
                .map(name)
                .filter(|name| !name.is_empty())
                .collect()
        }
        (Vendor::TobiiStudio, _) => {
            cell.split(',').map(str::trim).filter(|name| *name != "Content").collect()
        }
        _ => cell.split('|').map(str::trim).filter(|name| !name.is_empty()).collect(),
    })
}
