//! The topics view, against the reference and on data that is too thin for it.

use std::collections::HashMap;

use serde_json::json;

use super::*;

fn rows(path: &Path) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn the_model_matches_the_reference_to_a_millionth() {
    let Some(folder) = shared("reference") else { return };
    let sandbox = Sandbox::new();
    let counts = folder.join("congress-topic-counts.csv");
    let (numbers, _) = sandbox.numbers(
        &[Path::new("topics"), &counts],
        "--group group --weight count --bin 4h --window 168 --step 42 -o powers.csv",
    );
    let expected = rows(&folder.join("congress-coopetition.csv"));
    let written = rows(&sandbox.path("powers.csv"));
    assert_eq!((expected.len(), written.len(), list(&numbers["steps"]).len()), (290, 290, 29));
    for row in expected {
        let step =
            list(&numbers["steps"]).iter().find(|step| step["start"] == row["start"]).unwrap();
        let fit = list(&step["topics"]).iter().find(|fit| fit["name"] == row["topic"]).unwrap();
        let line = written
            .iter()
            .find(|line| line["start"] == row["start"] && line["topic"] == row["topic"])
            .unwrap();
        for key in ["competition", "cooperation", "terms", "r2", "se", "dw"] {
            let found = [fit[key].as_f64().unwrap(), line[key].parse().unwrap()];
            assert!(
                found.iter().all(|found| (found - row[key].parse::<f64>().unwrap()).abs() < 1e-6),
                "{key} of {row:?}: {found:?}"
            );
        }
    }
}

#[test]
fn keywords_find_the_reference_s_counts_in_the_posts_of_congress() {
    let Some(data) = shared("data") else { return };
    let files = [
        Path::new("topics"),
        &data.join("congress-2021"),
        Path::new("--topics"),
        &data.join("congress-2021-topics.toml"),
    ];
    let (numbers, stderr) = Sandbox::new().numbers(&files, "");
    assert!(stderr.contains("--bin 4h") && stderr.contains("authors are no-focus"), "{stderr}");
    let reference = rows(&data.join("../reference/congress-topic-counts.csv"));
    for (at, topic) in list(&numbers["topics"]).iter().enumerate() {
        let expected: f64 = reference
            .iter()
            .filter(|row| *topic == row["topic"])
            .map(|row| row["count"].parse::<f64>().unwrap())
            .sum();
        let found: f64 =
            list(&numbers["volume"]).iter().map(|bin| bin["counts"][at].as_f64().unwrap()).sum();
        assert!((found / expected - 1.0).abs() < 0.01, "{topic}: {found} for {expected}");
    }
}

/// A counts table of 60 days. A count of 0 leaves its row out.
fn table(topics: &[&str], count: impl Fn(usize, usize, usize) -> usize) -> String {
    let mut csv = String::from("day,group,topic,count\n");
    for (day, group, topic) in (0..60).flat_map(|day| {
        (0..2).flat_map(move |group| (0..topics.len()).map(move |topic| (day, group, topic)))
    }) {
        let date = jiff::civil::date(2024, 1, 1) + jiff::Span::new().days(day as i64);
        csv.extend(
            Some(count(day, group, topic))
                .filter(|count| *count > 0)
                .map(|count| format!("{date},g{group},{},{count}\n", topics[topic])),
        );
    }
    csv
}

#[test]
fn thin_data_gives_a_picture_or_says_why_it_shows_volume() {
    let noise = |day: usize, group: usize, topic: usize| {
        20 + (day * day * 7 + group * day * 13 + topic * topic * day * 5 + topic) % 23
    };
    let three = ["a", "b", "c"];
    let many = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n"];
    for (csv, has_steps, note) in [
        (
            table(&three, |day, group, topic| usize::from(day < 9) * noise(day, group, topic)),
            false,
            "and there are 9",
        ),
        (table(&three, |day, _, _| usize::from(day == 0)), false, "and there are 0"),
        (table(&["a"], noise), false, "One topic"),
        (table(&three, noise).replacen("group", "other", 1), false, "need leaders"),
        (table(&["a", "b"], noise), true, "Fitting"),
        (table(&three, |_, _, _| 30), true, "Fitting"),
        (
            table(&three, |day, group, topic| {
                usize::from(group == 0 || day < 3) * noise(day, group, topic)
            }),
            true,
            "Fitting",
        ),
        (
            table(&three, |day, group, topic| {
                usize::from(topic > 0 || day < 10) * noise(day, group, topic)
            }),
            true,
            "Fitting",
        ),
        (
            table(&three, |day, group, topic| {
                usize::from(!(20..35).contains(&day)) * noise(day, group, topic)
            }),
            true,
            "15 bins",
        ),
        (table(&many, noise), true, "the largest 12 are kept"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("counts.csv", &csv);
        let (numbers, stderr) =
            sandbox.numbers(&[], "topics counts.csv --mode power --size 640x400 -o river.png");
        let fits: Vec<&Value> =
            list(&numbers["steps"]).iter().flat_map(|step| list(&step["topics"])).collect();
        assert!(
            stderr.contains(note)
                && fits.is_empty() != has_steps
                && numbers["mode"] == if has_steps { "power" } else { "volume" },
            "{stderr}"
        );
        assert!(
            fits.iter().all(|fit| ["competition", "cooperation", "se"]
                .iter()
                .all(|key| fit[key].as_f64().is_some_and(|value| (0.0..=1.0).contains(&value)))),
            "{stderr}{fits:?}"
        );
    }
}

#[test]
fn a_river_of_no_more_than_chance_opens_as_volume() {
    let sandbox = Sandbox::new();
    sandbox.write("even.csv", table(&["a", "b", "c"], |_, _, _| 30));
    let (numbers, _) = sandbox.numbers(&[], "topics even.csv");
    assert_eq!(json!([numbers["mode"], numbers["beyond_chance"]]), json!(["volume", 0.0]));
}

#[test]
fn a_topic_that_looks_like_a_formula_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "counts.csv",
        table(&["=1+1", "b"], |day, _, topic| 20 + (day * day + topic * day) % 7),
    );
    let (numbers, _) = sandbox.numbers(&[], "topics counts.csv -o out.csv -o out.xlsx");
    assert!(sandbox.read("out.csv").contains(",'=1+1,"));
    let mut workbook: calamine::Xlsx<_> =
        calamine::open_workbook(sandbox.path("out.xlsx")).unwrap();
    let fit = calamine::Reader::worksheet_range(&mut workbook, "Fit").unwrap();
    let row = fit.rows().find(|row| row[0] == "=1+1").unwrap();
    let own = list(&numbers["steps"])
        .iter()
        .flat_map(|step| list(&step["topics"]))
        .filter(|fit| fit["name"] == "=1+1");
    let r2: Vec<f64> = own.map(|fit| fit["r2"].as_f64().unwrap()).collect();
    assert!(
        matches!(row[1], calamine::Data::Float(mean) if (mean - r2.iter().sum::<f64>() / r2.len() as f64).abs() < 1e-12)
    );
}

#[test]
fn bad_topics_and_options_are_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("posts.csv", "time,text\n2024-01-01,the tram is late again\n");
    for (keywords, options, phrase) in [
        ("", "", "--topics"),
        ("jobs = [\"wage\"]", "--topics words.toml", "Write a line [topics]"),
        ("[topics]\njobs = [\"?!\"]", "--topics words.toml", "no word to look for"),
        ("[topics]\njobs = [\"wage\"]", "--topics words.toml", "no post has any of the topics"),
        ("[topics]\nbus = [\"tram\"]", "--topics words.toml --unfold car", "The topics are bus"),
        ("[topics]\nbus = [\"tram\"]", "--topics words.toml --window 3", "at least 10"),
    ] {
        sandbox.write("words.toml", keywords);
        sandbox.run(&format!("topics posts.csv {options} -o x.json")).expect(1, &[phrase]);
    }
}

#[test]
fn a_split_outside_the_data_gives_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "date,topic\n2021-01-01,a\n2021-01-09,b\n");
    sandbox.run("t.csv --split a@2030-01-01 -o o.json").expect(0, &["lies outside the data"]);
    assert!(!sandbox.run("t.csv --split a@2021-01-05 -o o.json").stderr.contains("outside"));
}
