//! The best reading of small tables, with other names and languages than the files in `tests/cases`.

use super::{Guess, Readings, Shape};
use crate::input::{Table, TableBuilder};

const TEXTS: [&str; 3] = [
    "the ferry to the island was late again",
    "a new tram stop opens by the old harbour",
    "the library stays open until nine this week",
];
const PLACES: [&str; 4] = ["Aland", "Borea", "Corvia", "Dunes"];

/// Cells are separated by semicolons.
fn table(header: &str, row_count: usize, row: impl Fn(usize) -> String) -> Table {
    let mut builder = TableBuilder::with_columns(header.split(';'));
    for index in 0..row_count {
        builder.push(index as u64 + 2, row(index).split(';'));
    }
    builder.into_table("test")
}

fn day(index: usize) -> String {
    format!("2023-{:02}-{:02}", 1 + index / 28, 1 + index % 28)
}

fn text(index: usize) -> String {
    format!("{} {index}", TEXTS[index % 3])
}

#[track_caller]
fn assert_best(table: &Table, shape: Shape, flags: &str) {
    let readings = Readings::of_table(table);
    let best = readings.best();
    assert_eq!(
        (best.shape, Guess::to_flags(&best.guesses).as_str()),
        (shape, flags),
        "{readings:?}"
    );
    assert!(!readings.is_unsure(), "{readings:?}");
}

#[test]
fn a_records_own_time_and_text_beat_those_of_its_author() {
    let posts = table("user_created;user_description;datum;inhalt;scraped_at", 60, |row| {
        let biography = format!("{} and {}", text(row), text(row + 1));
        format!(
            "20{:02}-05-01;{biography};{};{};2024-01-01 10:{row:02}",
            row % 20,
            day(row / 9),
            text(row)
        )
    });
    assert_best(&posts, Shape::Records, "--time datum --text inhalt --stream none");
}

#[test]
fn streams_need_two_values_that_fill_most_rows() {
    for (author_count, stream) in [(2, "author"), (3, "author"), (4, "none"), (40, "none")] {
        let posts = table("date;author;text", 120, |row| {
            format!("{};writer {};{}", day(row), row % author_count, text(row))
        });
        assert_best(&posts, Shape::Records, &format!("--time date --text text --stream {stream}"));
    }
}

#[test]
fn codes_are_neither_labels_nor_values() {
    let statistics = table("Area Code;ISO;Land;Jahr;Wert", 20, |row| {
        let place = row / 5;
        format!("{};A{place}Z;{};{};{}.5", 700 + place, PLACES[place], 2001 + row % 5, row * 7 % 11)
    });
    assert_best(&statistics, Shape::Numbers, "--rows Land --columns Jahr --value Wert");
}

#[test]
fn a_further_dimension_gets_its_total_or_its_latest_year() {
    let by_sex = table("country;year;sex;value", 60, |row| {
        let sex = ["Men", "Total", "Women"][row % 3];
        format!("{};{};{sex};{row}.5", PLACES[row / 15], 2001 + row / 3 % 5)
    });
    let flags = "--rows country --columns year --value value --where 'sex = Total'";
    assert_best(&by_sex, Shape::Numbers, flags);

    // The last year has only two rows.
    let flows = table("year;exporter;importer;tonnes", 50, |row| {
        format!("{};{};{};{row}.5", 2001 + row / 16, PLACES[row % 4], PLACES[row / 4 % 4])
    });
    let flags = "--rows exporter --columns importer --value tonnes --where 'year = 2003'";
    assert_best(&flows, Shape::Numbers, flags);
}

#[test]
fn counts_are_stacked_without_their_totals_and_rates_are_not() {
    let long = |value: &str| {
        table(&format!("date;region;{value}"), 120, |row| {
            format!(
                "{};{};{}",
                day(row / 4),
                ["North", "South", "West", "Total"][row % 4],
                row * 7 % 23
            )
        })
    };
    let flags = "--time date --topic region --weight cases --where 'region != Total'";
    assert_best(&long("cases"), Shape::TopicRecords, flags);
    assert_best(&long("rate"), Shape::Numbers, "--rows region --columns date --value rate");

    let wide = table("day;tram;ferry;everything;bus", 40, |row| {
        let [tram, ferry, bus] = [10 + row, 50 + row * 3 % 7, 5 + row % 4];
        format!("{};{tram};{ferry};{};{bus}", day(row), tram + ferry + bus)
    });
    assert_best(&wide, Shape::TopicRecords, "--time day --series tram,ferry,bus");
}

#[test]
fn two_equally_good_times_make_the_reading_unsure() {
    let posts = table("first;second;text", 30, |row| {
        format!("{};{};{}", day(row), day(row + 90), text(row))
    });
    let readings = Readings::of_table(&posts);
    assert!(readings.is_unsure() && readings.rival().is_some());
}

#[test]
fn reviews_with_ratings_and_routes_are_posts() {
    let reviews = table("published;origin;destination;ValueForMoney;comment", 48, |row| {
        format!(
            "{};{};{};{};{}",
            day(row / 4),
            PLACES[row % 4],
            PLACES[row / 4 % 4],
            row % 5,
            text(row)
        )
    });
    let flags = "--time published --text comment --stream none --bar ValueForMoney";
    assert_best(&reviews, Shape::Records, flags);
}
