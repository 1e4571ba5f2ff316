//! Reading delimited text, and the times and numbers in it.

use std::io::Write;

use super::times::{self, Axis, TimeOptions};
use super::*;
use crate::testing::Fixture;
use crate::work::Progress;

const CLEAN: &str = "time,who,text\n\
                     2021-03-04,Zoë,\"café, déjà vu\"\n\
                     2021-03-05,Ann,\"two\n\
                     lines\"\n\
                     2021-03-06,Ann,naïve\n";

fn read(content: impl AsRef<[u8]>) -> Result<Table, Error> {
    Fixture::new(content).source.read(&Progress::default())
}

fn cells(table: &Table) -> Vec<Vec<String>> {
    let row = |row| {
        ["time", "who", "text"]
            .map(|name| {
                table.cell(row, table.find(name).unwrap()).replace('\r', "\n").replace("\n\n", "\n")
            })
            .to_vec()
    };
    (0..table.len() as Row).map(row).collect()
}

fn warnings(diagnostics: &Diagnostics) -> String {
    diagnostics.warnings().collect()
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let expected = [
        ["2021-03-04", "Zoë", "café, déjà vu"],
        ["2021-03-05", "Ann", "two\nlines"],
        ["2021-03-06", "Ann", "naïve"],
    ];
    let separated =
        |separator: &str| CLEAN.replace(", ", "¦").replace(',', separator).replace('¦', ", ");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(CLEAN.as_bytes()).unwrap();
    let forms: Vec<(&str, Vec<u8>)> = vec![
        ("clean", CLEAN.into()),
        ("mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16 without a mark", utf16("", u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(CLEAN).0.into()),
        ("gzip", gzip.finish().unwrap()),
        ("semicolons", separated(";").into()),
        ("tabs", separated("\t").into()),
        ("pipes", separated("|").into()),
        ("spaces", separated(" ").into()),
        ("sep line", format!("sep=;\r\n{}", separated(";")).into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no last line end", CLEAN.trim_end().into()),
        ("title rows", format!("Our export\nby us,,\n\n{CLEAN}").into()),
        ("blank rows", CLEAN.replace("\n2021", "\n\n,,\n2021").into()),
        ("trailing separators", CLEAN.replace("\n2021", ",\n2021").into()),
        ("padded header", CLEAN.replace("time,who,text", " TIME , Who,Text ").into()),
        ("short header", CLEAN.replace("\n2021", "\n7,2021").into()),
        ("repeated header", CLEAN.replace("\n2021-03-06", "\ntime,who,text\n2021-03-06").into()),
    ];
    for (form, bytes) in forms {
        let table = read(bytes).unwrap_or_else(|error| panic!("{form}: {error}"));
        assert_eq!(cells(&table), expected, "{form}");
        assert_eq!(warnings(&table.diagnostics), "", "{form}");
    }
}

#[test]
fn rows_and_lines_survive_the_cuts_between_chunks() {
    let rows = 200_000;
    let body: String =
        (0..rows).map(|row| format!("{row},\"say \"\"é\"\"\nand, more\"\n")).collect();
    let table = read(format!("step,text\n{body}")).unwrap();
    assert!(table.batches().len() > 1);
    let steps = table.map(table.find("step").unwrap(), |cell| cell.parse::<usize>().unwrap());
    assert!(steps.into_iter().eq(0..rows));
    assert!(
        table
            .map(table.find("text").unwrap(), |cell| cell == "say \"é\"\nand, more")
            .iter()
            .all(|&same| same)
    );
    assert!(table.location(rows as Row - 1).ends_with("line 400000"));
}

#[test]
fn a_first_accent_deep_in_the_file_decides_the_encoding() {
    let text = format!("a,b\n{}x,déjà vu à l’été\n", "plain,ascii\n".repeat(300_000));
    let table = read(encoding_rs::WINDOWS_1252.encode(&text).0).unwrap();
    assert_eq!(table.cell(300_000, table.find("b").unwrap()), "déjà vu à l’été");
}

#[test]
fn what_cannot_be_read_is_reported_with_its_line() {
    let ragged = read(format!("{CLEAN}\n2021-03-07,Ann,one,too many\n2021-03-08,Ann\n")).unwrap();
    assert_eq!(ragged.len(), 4);
    assert!(
        warnings(&ragged.diagnostics).contains("1 row with more cells than the header (line 7)")
    );
    assert!(
        warnings(&ragged.diagnostics).contains("1 row with fewer cells than the header (line 8)")
    );

    let damaged = read([CLEAN.as_bytes(), b"2021-03-07,Ann,b\xffd\n"].concat()).unwrap();
    assert_eq!(cells(&damaged)[3][2], "b\u{fffd}d");
    assert!(warnings(&damaged.diagnostics).contains("replaced 1 byte"));

    let unclosed = read(format!("{CLEAN}2021-03-07,Ann,\"oops\n2021-03-08,Ann,lost\n"));
    assert!(matches!(unclosed, Err(Error::UnclosedQuote { line: 6, .. })));
    assert!(matches!(read(b"PK\x03\x04...."), Err(Error::Damaged { .. })));
    assert!(matches!(read(b"\x1f\x8b\x08\x00cut"), Err(Error::Unreadable { .. })));
}

fn times_of(
    name: &str,
    cells: &[&str],
    options: &TimeOptions,
) -> Result<(Axis, Vec<String>, String), Error> {
    let table = read(format!(
        "{name};n\n{}",
        cells.iter().map(|cell| format!("{cell};1\n")).collect::<String>()
    ))?;
    let mut diagnostics = Diagnostics::default();
    let times = times::read(&table, table.find(name).unwrap(), options, &mut diagnostics)?;
    let written = times
        .by_row
        .iter()
        .filter(|&&time| time != times::MISSING)
        .map(|&time| times.axis.format(time))
        .collect();
    Ok((times.axis, written, warnings(&diagnostics)))
}

#[test]
fn the_whole_column_decides_day_against_month() {
    let first = |cells: &[&str], options: &TimeOptions| {
        times_of("date", cells, options).map(|(_, times, _)| times[0].clone())
    };
    let defaults = TimeOptions::default();
    assert_eq!(first(&["03/04/2021", "13/04/2021"], &defaults).unwrap(), "2021-04-03T00:00:00Z");
    assert_eq!(first(&["03/04/2021", "04/13/2021"], &defaults).unwrap(), "2021-03-04T00:00:00Z");
    assert!(matches!(
        first(&["03/04/2021", "05/04/2021"], &defaults),
        Err(Error::DayOrMonth { .. })
    ));
    assert!(matches!(
        first(&["13/04/2021", "04/13/2021"], &defaults),
        Err(Error::DayOrMonth { .. })
    ));
    let given =
        TimeOptions { format: Some("dmy".into()), zone: Some("Europe/Berlin".into()), year: None };
    assert_eq!(first(&["03/04/2021"], &given).unwrap(), "2021-04-03T00:00:00+02:00");
    assert!(matches!(first(&["5月31日 23:54"], &defaults), Err(Error::NoYear { .. })));
}

#[test]
fn numbers_become_times_by_their_size_and_their_column_s_name() {
    for (name, cell, expected) in [
        ("time", "1614816000", "2021-03-04T00:00:00Z"),
        ("time", "1614816000500", "2021-03-04T00:00:00.5Z"),
        ("time", "1614816000000000000", "2021-03-04T00:00:00Z"),
        ("date", "20210304", "2021-03-04T00:00:00Z"),
        ("date", "44259,5", "2021-03-04T12:00:00Z"),
        ("year", "2021", "2021-01-01T00:00:00Z"),
        ("step", "25376", "25376"),
        ("count", "25376", "25376"),
        ("clock", "93:05", "93:05"),
    ] {
        assert_eq!(
            times_of(name, &[cell], &TimeOptions::default()).unwrap().1,
            [expected],
            "{name} {cell}"
        );
    }
}

#[test]
fn rows_without_a_time_are_counted_and_cited() {
    let (_, times, warning) = times_of(
        "date",
        &["2021-03-04", "soon", "2021-03-05", "9999-12-31", "2021-03-06"],
        &TimeOptions::default(),
    )
    .unwrap();
    assert_eq!(times.len(), 3);
    assert!(
        warning.contains("2 rows")
            && warning.contains("line 3: \"soon\"")
            && warning.contains("line 5"),
        "{warning}"
    );
}

#[test]
fn the_whole_column_decides_the_decimal_mark() {
    let numbers = |cells: &str| {
        let table = read(format!(
            "a\tn\n{}",
            cells.split(' ').map(|cell| format!("x\t{cell}\n")).collect::<String>()
        ))
        .unwrap();
        let mut diagnostics = Diagnostics::default();
        (
            table.numbers("--bar", table.find("n").unwrap(), &mut diagnostics).unwrap(),
            warnings(&diagnostics),
        )
    };
    assert_eq!(numbers("1,234 0,5"), (vec![1.234, 0.5], String::new()));
    assert_eq!(numbers("1,234 0.5"), (vec![1234.0, 0.5], String::new()));
    assert!(numbers("1,234 7").1.contains("--decimal comma"));
    assert!(numbers("1 lots NA").1.contains("1 row ("));
}
