//! Counted data in the streamgraph.

use jiff::civil::{Date, date};
use jiff::{Span, ToSpan};

use super::read_model;
use crate::analysis::Bins;
use crate::views::topics::layout::volume::Volume;
use crate::views::topics::settings::Settings;

fn every(first: Date, step: Span, count: i64) -> Vec<Date> {
    (0..count).map(|index| first + step * index).collect()
}

/// Each topic's thickness at many times, at every zoom level and by month.
fn thicknesses(rows: &str) -> Vec<[f32; 2]> {
    let settings = Settings { weight: Some("n".into()), ..Settings::default() };
    let model = read_model(&format!("date,topic,n\n{rows}"), settings);
    let records = &model.posts.records;
    let month = records.fit_unit("month".parse().unwrap());
    let mut found = Vec::new();
    for &unit in records.zoom_levels.iter().chain([&month]) {
        let volume = Volume::new(&model, Bins::new(&records.axis, unit));
        for sample in 0..=200 {
            let time = model.full_period().value_at(f64::from(sample) / 200.0);
            let section_of = volume.layout.sections_at(time);
            found.push([0, 1].map(|topic| section_of(topic).thickness()));
        }
    }
    found
}

#[test]
fn a_constant_series_is_flat_at_every_zoom() {
    let mut working_days = every(date(2023, 1, 18), 1.day(), 400);
    working_days.retain(|day| day.weekday().to_monday_zero_offset() < 5);
    let mut broken_weeks = every(date(2023, 1, 1), 1.week(), 131);
    broken_weeks.drain(20..33);
    let uneven = [1990, 2000, 2007, 2008, 2015].map(|year| date(year, 1, 1));
    let mut weeks_and_today = every(date(2023, 1, 1), 1.week(), 30);
    weeks_and_today.push(date(2023, 7, 25));
    for dates in [
        every(date(2023, 1, 18), 1.day(), 500),
        every(date(2023, 1, 6), 2.weeks(), 77),
        every(date(2023, 2, 28), 1.month(), 31),
        every(date(1952, 1, 1), 5.years(), 13),
        working_days,
        broken_weeks,
        weeks_and_today,
        uneven.into(),
    ] {
        let mut rows = String::new();
        for (index, date) in dates.iter().enumerate() {
            let second = if index == 2 { "" } else { "40.5" };
            rows += &format!("{date},a,100\n{date},b,{second}\n");
        }
        for [a, b] in thicknesses(&rows) {
            assert!((a - 100.0).abs() < 1e-3 && (b - 40.5).abs() < 1e-3, "{}: {a}, {b}", dates[1]);
        }
    }
}

#[test]
fn the_curve_stays_within_the_values() {
    let row = |(year, value)| format!("{year},a,{value}\n{year},b,1\n");
    let rows: String = (2000..).zip([10, 10, 90, 90, 10, 10]).map(row).collect();
    assert!(thicknesses(&rows).iter().all(|[a, _]| (9.999..90.001).contains(a)));
}
