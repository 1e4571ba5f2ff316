//! Every file in `tests/cases`, opened as a new user would, against its right result.

use std::collections::BTreeSet;

use super::*;
use Check::*;

/// One fact about the result.
#[derive(Debug)]
enum Check {
    View(&'static str),
    /// The rows that were read, and those that are drawn.
    Coverage(u64, u64),
    Warns(&'static str),
    /// The program stops, with this in its message.
    Asks(&'static str),
    /// The picture has this text.
    Shows(&'static str),
    Hides(&'static str),

    /// Over all bridges and both streams.
    Records(u64),
    Streams([&'static str; 2], [u64; 2]),
    /// Every bridge with records lies between these days.
    Between(&'static str, &'static str),
    Items(&'static [(&'static str, u64)]),
    NoItems(&'static [&'static str]),

    /// Each topic's sum over all steps.
    Volumes(&'static [(&'static str, f64)]),
    /// The number of steps, in each of which every topic has the same volume as in the first.
    Flat(usize),

    /// Rows by columns.
    Size(usize, usize),
    /// The cells of the row whose label holds this text.
    Row(&'static str, &'static [f64]),
    Cell(&'static str, &'static str, f64),

    /// Of the first participant, in milliseconds.
    Dwell(&'static [(&'static str, f64)]),
    /// All of them, over all participants.
    Transitions(&'static [(&'static str, &'static str, u64)]),
    AreaCount(usize),
}

/// The arguments, in which a word with a slash is a path in `tests/cases`.
type Case = (&'static str, &'static [Check]);

const POSTS: &[Case] = &[
    (
        "posts/api-pages.jsonl",
        &[Streams(["ann", "bo"], [6, 6]), Between("2023-03-13", "2023-03-25")],
    ),
    ("posts/author-date.jsonl", &[Records(24), Between("2023-03-13", "2023-03-14")]),
    ("posts/many-fields.jsonl", &[View("bridges"), Records(8)]),
    ("posts/many-authors.csv", &[Records(200), Coverage(200, 200), Hides("Showing")]),
    ("posts/many-authors.csv --stream none", &[Records(200)]),
    (
        "posts/many-authors.csv --stream screen_name",
        &[Coverage(200, 6), Shows("Showing 6 of 200 posts")],
    ),
    ("posts/sparse-stream.csv", &[Records(100)]),
    (
        "posts/merged-reviews.csv",
        &[Records(12), Items(&[("ferry", 3)]), NoItems(&["sorry"]), Warns("no time")],
    ),
    ("posts/few-1970.csv", &[Records(146), Between("2023-01-01", "2024-01-01"), Warns("1970")]),
    ("posts/date-and-time-digits.csv", &[Records(24), Between("2009-03-13", "2009-03-16")]),
    ("posts/access.log", &[Records(24), Between("2023-03-13", "2023-03-19")]),
    ("posts/access.log --items path,status,agent", &[Items(&[("/ferry.html", 12)])]),
    (
        "posts/event-log.csv",
        &[
            Items(&[("Receive form", 20), ("Check form", 20), ("Send reply", 20)]),
            NoItems(&["case-0"]),
        ],
    ),
    ("posts/telegram.json", &[Items(&[("regatta", 6), ("#sailing", 6)])]),
    ("posts/telegram-account.json", &[Records(24)]),
    ("posts/telegram-account.json --stream chat", &[Records(24)]),
    (
        "posts/messenger.json",
        &[Shows("Zoë"), Items(&[("Fähre", 6), ("schön", 6), ("😀", 6), ("Grüße", 6), ("Café", 6)])],
    ),
    (
        "posts/mastodon.json",
        &[Items(&[("#harbour", 9)]), NoItems(&["p", "a", "href", "span", "class"])],
    ),
    ("posts/wa-en.txt", &[NoItems(&["deleted", "edited", "omitted", "null"]), Shows("ladder")]),
    ("posts/slack-uploads", &[NoItems(&["uploaded", "commented", "file"]), Items(&[("ferry", 6)])]),
];

const COUNTS: &[Case] = &[
    (
        "counts/topic-frequency.csv",
        &[Volumes(&[("0_ferry", 10_800.0), ("1_tram", 2400.0), ("2_bus", 360.0)]), Flat(12)],
    ),
    ("counts/sunday-weeks.csv", &[View("topics"), Flat(40)]),
    ("counts/trends-wide.csv", &[Volumes(&[("ferry", 678.0), ("tram", 325.0)]), Warns("<1")]),
    (
        "counts/decimal-weight.csv --weight revenue",
        &[Volumes(&[("ferries", 198.0), ("trams", 78.0)])],
    ),
    ("counts/negative.csv", &[View("topics"), Shows("value"), Warns("negative")]),
];

const TABLES: &[Case] = &[
    ("tables/entity-year.csv", &[Cell("Aland", "2018", 1.25)]),
    ("tables/flows-year.csv", &[Size(4, 4), Cell("Aland", "Borea", 111.0), Shows("Year 2019")]),
    (
        "tables/flows-year.csv --where Year=2018",
        &[Cell("Aland", "Borea", 110.0), Shows("Year 2018")],
    ),
    ("tables/flows-year.csv --sum Year", &[Cell("Aland", "Borea", 221.0), Shows("over Year")]),
    ("tables/sdmx-long.csv", &[Size(4, 3), Cell("Borea", "Books read", 5.5)]),
    (
        "tables/sdmx-long.csv --rows Country --columns Indicator --value Value",
        &[Cell("Dunes", "Tea drunk", 10.5)],
    ),
    (
        "tables/sdmx-long.csv --rows Country --columns INDICATOR --value Value",
        &[Cell("Dunes", "T_A", 10.5)],
    ),
    (
        "tables/eurostat-flags.tsv",
        &[
            Size(4, 5),
            Row("XA", &[4.1, 5.2, 5.0, 4.4, 4.2]),
            Row("XB", &[f64::NAN, 7.7, 7.1, 6.5, 6.0]),
        ],
    ),
    ("tables/cover-sheet.xlsx", &[Size(10, 5)]),
    ("tables/two-labels.csv", &[Size(6, 3), Row("Januar", &[110.0, 200.0, 310.0])]),
    ("tables/pandas-multiindex.csv", &[Size(4, 4), Row("North, milk", &[1.0, 1.5, 101.0, 101.5])]),
    ("tables/pandas-multiindex.xlsx", &[Size(4, 4), Row("North, milk", &[1.0, 1.5, 101.0, 101.5])]),
    ("tables/id-column.csv", &[Size(4, 3), Row("481920", &[0.81, 0.95, 0.66])]),
    ("tables/gct12.gct", &[Size(3, 3), Row("g2", &[8.4, 4.5, 9.6])]),
    ("tables/sparse.mtx", &[Size(3, 4), Cell("3", "3", 9.0)]),
    ("tables/mixed-units.csv", &[Size(3, 3), Shows("Each column has its own scale")]),
    ("tables/corr-digits.csv", &[Shows("0.32"), Hides("0.3238")]),
    (
        "compare tables/totals-a.csv tables/totals-b.csv --fade 0.5",
        &[Size(4, 4), Shows("Not on the scale"), Shows("2,800"), Hides("90,000,000")],
    ),
];

const GAZE: &[Case] = &[
    (
        "gaze/gazepoint-folder",
        &[
            Dwell(&[("map", 300.0), ("key", 300.0)]),
            Transitions(&[("map", "key", 1), ("key", "map", 1)]),
        ],
    ),
    ("gaze/gazepoint-folder/User?7_fixations.csv --aois gaze/pixel-areas.csv", &[Asks("--screen")]),
    ("gaze/neon-folder", &[Dwell(&[("map", 200.0), ("key", 300.0)])]),
    (
        "gaze/areas-per-trial.csv --aois gaze/areas-per-trial-aois.csv",
        &[
            Dwell(&[("cat", 450.0), ("dog", 550.0)]),
            Transitions(&[("cat", "dog", 1), ("dog", "cat", 2)]),
            Hides("lost"),
        ],
    ),
    ("gaze/trackloss.csv", &[Transitions(&[("Ball", "Cup", 1)]), AreaCount(2)]),
    ("gaze/hit-columns.csv", &[Dwell(&[("Target", 120.0), ("Distractor", 60.0)])]),
    (
        "gaze/eyelink-same-label.txt",
        &[AreaCount(5), Dwell(&[("the (1)", 280.0), ("the (4)", 120.0)])],
    ),
    (
        "gaze/asc-with-areas.asc",
        &[Dwell(&[("Tür", 300.0), ("Bäume", 450.0)]), Transitions(&[("Tür", "Bäume", 2)])],
    ),
    (
        "gaze/asc-with-areas.asc --aois gaze/words.ias",
        &[Dwell(&[("Tür", 300.0), ("Bäume", 450.0)])],
    ),
    ("gaze/imotions-samples.txt", &[Dwell(&[("map", 200.0), ("key", 300.0)])]),
    ("gaze/pupil-core-fixations.csv", &[Asks("--aois")]),
    (
        "gaze/varjo-time.csv",
        &[Transitions(&[("Door", "Lamp", 1), ("Lamp", "Door", 1), ("Door", "Desk", 1)])],
    ),
    (
        "gaze/ogama-strings.txt",
        &[Transitions(&[
            ("A", "B", 2),
            ("B", "C", 2),
            ("C", "D", 1),
            ("D", "A", 1),
            ("D", "B", 1),
            ("C", "A", 1),
        ])],
    ),
];

/// What one command gave.
struct Output {
    outcome: Outcome,
    numbers: Value,
    /// The text of the picture.
    svg: String,
}

/// The paths in some arguments. A question mark stands for a space.
fn paths(arguments: &str) -> impl Iterator<Item = String> {
    arguments.split(' ').filter(|word| word.contains('/')).map(|word| word.replace('?', " "))
}

fn open(arguments: &str) -> Output {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&[], "");
    for word in arguments.split(' ') {
        command.arg(paths(word).next().map_or(word.into(), |path| case(&path)));
    }
    command.args(["-o", "numbers.json", "-o", "picture.svg"]);
    let outcome = Outcome::of(command);
    if outcome.code != 0 {
        return Output { outcome, numbers: Value::Null, svg: String::new() };
    }
    let numbers = serde_json::from_str(&sandbox.read("numbers.json")).unwrap();
    let svg = sandbox.read("picture.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = document
        .descendants()
        .filter(|node| node.is_text())
        .filter_map(|node| node.text())
        .collect();
    Output { outcome, numbers, svg: texts.join("\n") }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn is_near(found: &Value, expected: f64) -> bool {
    found.as_f64().map_or(expected.is_nan(), |found| (found - expected).abs() < 1e-6)
}

impl Check {
    fn holds(&self, Output { outcome, numbers, svg }: &Output) -> bool {
        match *self {
            Asks(phrase) => outcome.code == 1 && outcome.stderr.contains(phrase),
            _ if outcome.code != 0 => false,
            View(view) => numbers["view"] == view,
            Coverage(read, shown) => {
                numbers["coverage"] == serde_json::json!({"read": read, "shown": shown})
            }
            Warns(phrase) => {
                list(&numbers["warnings"]).iter().any(|warning| text(warning).contains(phrase))
            }
            Shows(phrase) => svg.contains(phrase),
            Hides(phrase) => !svg.contains(phrase),
            Records(_) | Streams(..) | Between(..) | Items(_) | NoItems(_) => {
                numbers["view"] == "bridges" && self.holds_for_bridges(numbers)
            }
            Volumes(_) | Flat(_) => numbers["view"] == "topics" && self.holds_for_topics(numbers),
            Size(..) | Row(..) | Cell(..) => {
                numbers["view"] == "matrix" && self.holds_for_matrix(numbers)
            }
            Dwell(_) | Transitions(_) | AreaCount(_) => {
                numbers["view"] == "gaze" && self.holds_for_gaze(numbers)
            }
        }
    }

    fn holds_for_bridges(&self, numbers: &Value) -> bool {
        let total = |pair: [u64; 2]| pair[0] + pair[1];
        match *self {
            Records(count) => total(records(numbers, 0)) == count,
            Streams(names, sizes) => {
                numbers["rivers"][0]["streams"] == serde_json::json!(names)
                    && records(numbers, 0) == sizes
            }
            Between(first, end) => bridges(numbers, 0).iter().all(|bridge| {
                text(&bridge["start"]) >= first && text(&bridge["end"])[..10] <= *end
            }),
            Items(items) => {
                items.iter().all(|&(item, count)| total(counts(numbers, item)) == count)
            }
            NoItems(items) => items.iter().all(|item| total(counts(numbers, item)) == 0),
            _ => unreachable!(),
        }
    }

    fn holds_for_topics(&self, numbers: &Value) -> bool {
        let steps = list(&numbers["volume"]);
        match *self {
            Volumes(volumes) => volumes.iter().all(|&(topic, volume)| {
                let index = list(&numbers["topics"]).iter().position(|name| name == topic);
                let sum: f64 =
                    steps.iter().filter_map(|step| step["counts"][index?].as_f64()).sum();
                is_near(&sum.into(), volume)
            }),
            Flat(count) => {
                steps.len() == count
                    && steps.iter().all(|step| step["counts"] == steps[0]["counts"])
            }
            _ => unreachable!(),
        }
    }

    fn holds_for_matrix(&self, numbers: &Value) -> bool {
        let index = |axis: &str, label: &str| {
            list(&numbers[axis]).iter().position(|known| text(known).contains(label))
        };
        let row = |label| index("rows", label).map_or(&[][..], |row| list(&numbers["values"][row]));
        match *self {
            Size(rows, columns) => {
                list(&numbers["rows"]).len() == rows && list(&numbers["columns"]).len() == columns
            }
            Row(label, values) => {
                row(label).len() == values.len()
                    && row(label).iter().zip(values).all(|(found, &value)| is_near(found, value))
            }
            Cell(label, column, value) => {
                let cell = index("columns", column).and_then(|column| row(label).get(column));
                cell.is_some_and(|cell| is_near(cell, value))
            }
            _ => unreachable!(),
        }
    }

    fn holds_for_gaze(&self, numbers: &Value) -> bool {
        let participants = list(&numbers["participants"]);
        match *self {
            Dwell(times) => {
                times.iter().all(|&(area, ms)| is_near(&participants[0]["dwell_ms"][area], ms))
            }
            Transitions(expected) => {
                let found = || {
                    participants.iter().flat_map(|participant| list(&participant["transitions"]))
                };
                let count = |transition: &Value| transition["count"].as_u64().unwrap();
                let count_of = |from: &str, to: &str| -> u64 {
                    found()
                        .filter(|found| found["from"] == from && found["to"] == to)
                        .map(count)
                        .sum()
                };
                expected.iter().all(|&(from, to, count)| count_of(from, to) == count)
                    && found().map(count).sum::<u64>()
                        == expected.iter().map(|(.., count)| count).sum::<u64>()
            }
            AreaCount(count) => list(&numbers["areas"]).len() == count,
            _ => unreachable!(),
        }
    }
}

fn check_all(cases: &[Case]) {
    let mut failures = Vec::new();
    for (arguments, checks) in cases {
        let output = open(arguments);
        let failed: Vec<&Check> = checks.iter().filter(|check| !check.holds(&output)).collect();
        if !failed.is_empty() {
            failures.push(format!("{arguments}: {failed:?}\n{}", output.outcome.stderr));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn posts_give_their_right_results() {
    check_all(POSTS);
}

#[test]
fn counts_give_their_right_results() {
    check_all(COUNTS);
}

#[test]
fn tables_give_their_right_results() {
    check_all(TABLES);
}

#[test]
fn gaze_recordings_give_their_right_results() {
    check_all(GAZE);
}

#[test]
fn every_file_has_a_case() {
    let cases = [POSTS, COUNTS, TABLES, GAZE].into_iter().flatten();
    let named: BTreeSet<PathBuf> =
        cases.flat_map(|(arguments, _)| paths(arguments)).map(|path| case(&path)).collect();
    for kind in ["posts", "counts", "tables", "gaze"] {
        for entry in std::fs::read_dir(case(kind)).unwrap() {
            let path = entry.unwrap().path();
            assert!(named.contains(&path), "{}", path.display());
        }
    }
}
