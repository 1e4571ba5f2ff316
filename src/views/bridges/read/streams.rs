//! Which records lie on which side of the river, and how the two sides' times line up.

use std::ops::Range;
use std::sync::Arc;

use jiff::{Timestamp, ToSpan};
use serde::{Deserialize, Serialize};

use crate::analysis::{Bins, Items, Records, Unit};
use crate::cache::{Cacheable, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::times::{Axis, Time};
use crate::input::{Categories, Column, Diagnostics, Error, Row, Table};
use crate::views::bridges::settings::{Settings, Stream};
use crate::wording::{counted, did_you_mean, fold, listed, quoted};

pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;
const ALL_TIME: Range<Time> = Time::MIN / 4..Time::MAX / 4;

#[derive(Serialize, Deserialize)]
pub struct Streams {
    pub names: [String; 2],
    /// The value that both have, where periods alone tell them apart.
    pub shared_name: Option<String>,
    /// In order of time.
    #[serde(skip)]
    pub rows: [Numbers<Row>; 2],
    /// The two streams' settings, with the values that were chosen.
    chosen: [Stream; 2],
    /// `--from` and `--to`, with the left stream's start.
    pub limits: Range<Time>,
    /// From each side's first record to its last, in its own time.
    extents: [Option<Range<Time>>; 2],
    /// The starts of the two periods, where the streams are aligned from them.
    pub starts: Option<[Time; 2]>,
    pub diagnostics: Diagnostics,
}

impl Stream {
    pub(in crate::views::bridges) fn needs_value(&self) -> bool {
        self.value.is_some() || *self == Self::default()
    }
}

pub struct Data<'a> {
    pub table: &'a Table,
    pub records: &'a Records,
    pub items: &'a Items,
    pub column: Option<Column>,
    /// Which rows pass the filters.
    pub passes: Option<&'a [bool]>,
}

impl Streams {
    /// Writes the values that it chooses into `settings`.
    pub fn recall(data: &Data, settings: &mut Settings) -> Result<Arc<Self>, Error> {
        let Settings { left, right, from, to, filters, .. } = &*settings;
        let key = data.items.key.and((data.column, left, right, from, to, filters));
        let take = |from: &mut Reader| {
            Some(Self { rows: [from.numbers()?, from.numbers()?], ..from.value()? })
        };
        let streams = key.recall(take, || Self::choose(data, &mut settings.clone()))?;
        [settings.left, settings.right] = streams.chosen.clone();
        Ok(streams)
    }

    fn choose(data: &Data, settings: &mut Settings) -> Result<Self, Error> {
        let Data { table, records, items, .. } = *data;
        let mut diagnostics = Diagnostics::default();
        let mut limits = period(&records.axis, ["--from", "--to"], &settings.from, &settings.to)?;
        warn_of_strays(data, &limits, &mut diagnostics);
        let is_bare = |time: &&String| records.axis == Axis::Clock && !time.contains(':');
        if let Some(time) = settings.from.iter().chain(&settings.to).find(is_bare) {
            diagnostics.guess(format!(
                "{time} is read as seconds on the clock. For minutes, write {time}:00."
            ));
        }
        for (stream, other, side) in
            [(&settings.left, &settings.right, "right"), (&settings.right, &settings.left, "left")]
        {
            if !stream.needs_value() && stream.item.is_none() && *other == Stream::default() {
                return Err(Error::Settings(format!(
                    "one period needs another to be compared with. Add --{side}-from and --{side}-to, or use --from and --to to limit both streams."
                )));
            }
        }
        let categories = data.column.map(|column| (table.name(column), table.categories(column)));
        if let Some((name, categories)) = &categories {
            fill_in_largest(data, name, categories, settings, &mut diagnostics)?;
        }
        let sides = [
            (&settings.left, ["--left", "--left-item", "--left-from", "--left-to"]),
            (&settings.right, ["--right", "--right-item", "--right-from", "--right-to"]),
        ];
        let (mut names, mut rows, mut periods) =
            ([const { Vec::new() }; 2], [const { Vec::new() }; 2], [ALL_TIME; 2]);
        for (side, (stream, [value_option, item_option, from_option, to_option])) in
            sides.into_iter().enumerate()
        {
            let mut value = None;
            if let (Some((name, categories)), Some(wanted)) = (&categories, &stream.value) {
                let id = categories.find(value_option, name, wanted)?;
                names[side].push(categories.values[id as usize].0.clone());
                // Spellings that differ in case are one stream, unless they are what is compared.
                let is_exact = settings.left.value != settings.right.value
                    && settings.left.value.as_deref().map(fold)
                        == settings.right.value.as_deref().map(fold);
                let wanted = fold(wanted);
                let is_it = |(other, (value, _)): (u32, &(String, u64))| {
                    other == id || !is_exact && fold(value) == wanted
                };
                value = Some((
                    &categories.of_row,
                    (0..).zip(&categories.values).map(is_it).collect::<Vec<_>>(),
                ));
            }
            let item = stream.item.as_deref().map(|wanted| {
                items.find(wanted).ok_or_else(|| {
                    let suggestion = did_you_mean(wanted, items.labels());
                    Error::Settings(format!(
                        "{item_option}: no record has the item {}.{suggestion}",
                        quoted(wanted)
                    ))
                })
            });
            let item = item.transpose()?;
            names[side].extend(item.map(|item| format!("“{}”", items.label(item))));
            periods[side] =
                period(&records.axis, [from_option, to_option], &stream.from, &stream.to)?;
            let belongs = |&row: &Row| {
                value.as_ref().is_none_or(|(of_row, is_it)| is_it[of_row[row as usize] as usize])
                    && periods[side].contains(&records.time(row))
                    && item.is_none_or(|item| items.of_row(row).contains(&item))
            };
            if *stream != Stream::default() {
                rows[side] = records.in_order.par_iter().copied().filter(belongs).collect();
            }
        }

        let starts = periods.clone().map(|period| period.start);
        let starts = Some(starts)
            .filter(|starts| !starts.contains(&ALL_TIME.start) && starts[LEFT] != starts[RIGHT]);
        let shifts = [0, starts.map_or(0, |[left, right]| right - left)];
        limits.start = limits.start.max(starts.map_or(ALL_TIME.start, |starts| starts[LEFT]));
        let (mut extents, mut shared_name) = ([None, None], None);
        for side in [LEFT, RIGHT] {
            let extent =
                |rows: &[Row]| Some(records.time(*rows.first()?)..records.time(*rows.last()?) + 1);
            if periods[side] != ALL_TIME {
                names[side].push(describe(records, &periods[side], &extent(&rows[side])));
            }
            let [start, end] = [limits.start, limits.end].map(|limit| {
                rows[side].partition_point(|&row| records.time(row) - shifts[side] < limit)
            });
            rows[side].truncate(end);
            rows[side].drain(..start.min(end));
            extents[side] = extent(&rows[side]);
        }
        if extents == [None, None] {
            let [first, last] = [0, records.in_order.len() - 1]
                .map(|at| records.axis.write(records.time(records.in_order[at])));
            return Err(Error::Settings(format!(
                "neither stream has a record in the period asked for. The data runs from {first} \
                 to {last}: check --from and --to."
            )));
        }
        if names[LEFT].len() > 1 && names[LEFT].first() == names[RIGHT].first() {
            // "Ann, May and Ann, June" reads better as "Ann, May and June".
            shared_name = names.each_mut().map(|parts| parts.remove(0)).into_iter().next();
        }
        let names = names.map(|parts| parts.join(", "));
        let (rows, chosen) =
            (rows.map(Numbers::from), [settings.left.clone(), settings.right.clone()]);
        Ok(Self { names, shared_name, rows, chosen, limits, extents, starts, diagnostics })
    }

    /// From the first record to the last, or between the limits given, in the left side's time.
    pub fn extent(&self, bins: &Bins) -> Range<Time> {
        let ends = [LEFT, RIGHT].into_iter().flat_map(|side| {
            let ends = self.extents[side].iter().flat_map(|extent| [extent.start, extent.end - 1]);
            let starts = self.starts.filter(|_| side == RIGHT);
            ends.map(move |time| {
                starts.map_or(time, |[left, right]| shifted(bins, time, right, left))
            })
        });
        let (first, last) = (ends.clone().min().unwrap_or(0), ends.max().unwrap_or(0));
        let Range { start, end } = self.limits;
        let start = if start == ALL_TIME.start { first } else { start };
        start..if end == ALL_TIME.end { last.max(start) + 1 } else { end }
    }

    /// A bin's period in one side's own time, cut to the limits.
    pub fn period(&self, side: usize, bins: &Bins, index: i64) -> Range<Time> {
        let Range { start, end } = bins.period(index);
        let [start, end] = [start, end]
            .map(|time| self.own_time(side, bins, time.clamp(self.limits.start, self.limits.end)));
        start..end
    }

    pub fn own_time(&self, side: usize, bins: &Bins, time: Time) -> Time {
        self.starts
            .filter(|_| side == RIGHT)
            .map_or(time, |[left, right]| shifted(bins, time, left, right))
    }
}

impl Cacheable for Streams {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        self.rows.iter().try_for_each(|rows| out.numbers(rows))?;
        out.value(self)
    }
}

/// Moves a time as far as from `from` to `to`. Months line up with months, and days with days
/// across a clock change.
fn shifted(bins: &Bins, time: Time, from: Time, to: Time) -> Time {
    let by_calendar = || {
        let Axis::Calendar(zone) = &bins.axis else { return None };
        let local =
            |time| Timestamp::from_millisecond(time).ok().map(|time| zone.to_datetime(time));
        let (from, to, local) = (local(from)?, local(to)?, local(time)?);
        let are_whole_months_apart = from.day() == 1 && to.day() == 1 && from.time() == to.time();
        let moved = if bins.unit.is_in_months() && are_whole_months_apart {
            let months =
                12 * i32::from(to.year() - from.year()) + i32::from(to.month() - from.month());
            local.checked_add(months.months())
        } else if bins.unit.is_in_days() {
            local.checked_add(to.duration_since(from))
        } else {
            return None;
        };
        Some(zone.to_timestamp(moved.ok()?).ok()?.as_millisecond())
    };
    by_calendar().unwrap_or(time + to - from)
}

fn period(
    axis: &Axis,
    options: [&'static str; 2],
    from: &Option<String>,
    to: &Option<String>,
) -> Result<Range<Time>, Error> {
    let start = from.as_deref().map_or(Ok(ALL_TIME.start), |text| axis.parse(options[0], text))?;
    let end = to.as_deref().map_or(Ok(ALL_TIME.end), |text| axis.parse(options[1], text))?;
    if start >= end {
        return Err(Error::Settings(format!(
            "{} must be earlier than {}.",
            options[0], options[1]
        )));
    }
    Ok(start..end)
}

/// A few mistyped dates would squeeze all other records into one bridge.
fn warn_of_strays(
    Data { table, records, .. }: &Data,
    limits: &Range<Time>,
    diagnostics: &mut Diagnostics,
) {
    const FAR: Time = 10;
    let place = |time: Time| records.in_order.partition_point(|&row| records.time(row) < time);
    let rows = &records.in_order[place(limits.start)..place(limits.end)];
    if rows.len() < 20 {
        return;
    }
    let few = rows.len() / 200 + 1;
    let [first, last] = [few, rows.len() - 1 - few].map(|at| records.time(rows[at]));
    let near = first - FAR * (last - first)..=last + FAR * (last - first);
    let is_stray = |row: &&Row| first < last && !near.contains(&records.time(**row));
    if let Some(&stray) = rows[..few].iter().chain(&rows[rows.len() - few..]).find(is_stray) {
        let [time, first, last] =
            [records.time(stray), first, last].map(|time| records.axis.write_briefly(time));
        diagnostics.warn(format!("{} is at {time}, while nearly all records lie from {first} to {last}. If that is a slip, mend it, or set --from and --to.", table.place(stray)));
    }
}

/// A stream's period in words, with its records' own ends where the user gave none.
fn describe(records: &Records, period: &Range<Time>, extent: &Option<Range<Time>>) -> String {
    let Some(extent) = extent else { return "no records".into() };
    let start = if period.start == ALL_TIME.start { extent.start } else { period.start };
    let end = if period.end == ALL_TIME.end { extent.end } else { period.end };
    Bins::new(&records.axis, Unit::for_span(&records.ladder, (end - start) as f64))
        .describe(&(start..end))
}

/// Gives each stream that the user left open one of the largest values.
fn fill_in_largest(
    data: &Data,
    name: &str,
    categories: &Categories,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let mut sides = [("--left", &mut settings.left), ("--right", &mut settings.right)];
    let mut sizes = vec![(0_u64, 0_u64); categories.values.len()];
    for &row in data.records.in_order.iter() {
        let size = &mut sizes[categories.of_row[row as usize] as usize];
        size.0 += data.records.volume(row)
            * u64::from(data.passes.is_none_or(|passes| passes[row as usize]));
        size.1 += 1;
    }
    let value = |id: &usize| categories.values[*id].0.as_str();
    let mut free: Vec<usize> =
        (0..sizes.len()).filter(|id| sizes[*id].1 > 0 && !value(id).is_empty()).collect();
    free.sort_by_key(|id| (std::cmp::Reverse(sizes[*id]), value(id)));
    let mut spellings = crate::util::Set::default();
    free.retain(|id| spellings.insert(fold(value(id))));
    let stream_count = free.len();
    for (option, stream) in &sides {
        let given = stream
            .value
            .as_deref()
            .map(|value| categories.find(option, name, value))
            .transpose()?;
        let given = given.map(|id| fold(value(&(id as usize))));
        free.retain(|id| Some(fold(value(id))) != given);
    }
    let open = sides.iter().filter(|(_, stream)| **stream == Stream::default()).count();
    let others: Vec<&str> = free.iter().skip(open).map(value).collect();
    free.truncate(open);
    let are_two_files = data.column == Some(data.table.file_column()) && stream_count == 2;
    free.sort_by_key(
        |id| if are_two_files { (String::new(), *id) } else { (fold(value(id)), *id) },
    );
    let open_sides = sides.iter_mut().filter(|(_, stream)| **stream == Stream::default());
    open_sides.zip(&free).for_each(|((_, stream), id)| stream.value = Some(value(id).into()));

    let chosen: Vec<String> =
        sides.iter().filter_map(|(_, stream)| stream.value.as_deref().map(quoted)).collect();
    if stream_count == 0 {
        return Err(Error::Settings(format!(
            "--stream: \"{name}\" is empty. Name a column that tells the two streams apart."
        )));
    } else if free.len() < open {
        diagnostics.warn(format!(
            "\"{name}\" holds one stream only, {}. To compare two, name another column with --stream, or add a second file.",
            listed(&chosen, 2)
        ));
    } else if open > 0 && !others.is_empty() {
        diagnostics.guess(format!(
            "\"{name}\" holds {}: comparing {}{}, and not {}. Choose with --left and --right.",
            counted(stream_count as u64, "stream"),
            if open == 2 { "the two largest, " } else { "" },
            listed(&chosen, 2),
            listed(&others.into_iter().map(quoted).collect::<Vec<_>>(), 3),
        ));
    }
    if let Some(empty) = categories.values.iter().position(|(value, _)| value.is_empty()) {
        let rows: Vec<Row> = (0..)
            .zip(&categories.of_row)
            .filter(|(_, id)| **id as usize == empty)
            .map(|(row, _)| row)
            .collect();
        diagnostics.warn(format!(
            "Left out for want of a stream in \"{name}\": {}, first at {}.",
            counted(rows.len() as u64, "row"),
            data.table.place(rows[0])
        ));
    }
    Ok(())
}
