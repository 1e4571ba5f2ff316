//! Files and options that are easy to misread.

use serde_json::json;

use super::*;

fn read(content: &str, options: &str) -> (Value, String) {
    let sandbox = Sandbox::new();
    sandbox.write("posts.csv", content);
    sandbox.numbers(&[], &format!("bridges posts.csv {options}"))
}

fn at(times: &[&str]) -> String {
    let rows = times
        .iter()
        .zip(["a", "b"].iter().cycle())
        .map(|(time, user)| format!("{time},{user},sun\n"));
    format!("date,user,text\n{}", rows.collect::<String>())
}

fn starts(numbers: &Value) -> Vec<&str> {
    let filled = bridges(numbers, 0).iter().filter(|bridge| pair(&bridge["records"]) != [0, 0]);
    filled.map(|bridge| bridge["start"].as_str().unwrap()).collect()
}

#[test]
fn ambiguous_years_are_named() {
    let sixties = at(&["13/03/65", "13/03/72"]);
    assert!(read(&sixties, "").1.contains("line 2. Give a year near"));
    let (numbers, stderr) = read(&sixties, "--year 1970 --bin year");
    assert!(
        starts(&numbers) == ["1965-01-01T00:00:00Z", "1972-01-01T00:00:00Z"]
            && !stderr.contains("warning")
    );

    let winter = at(&["Dec 30", "Dec 31", "Jan 1", "Jan 2"]);
    assert!(read(&winter, "--year 2020").1.contains("cross New Year at posts.csv, line 4"));
    assert!(
        !read(&at(&["Jan 1", "Jan 2", "Dec 30", "Dec 31"]), "--year 2020").1.contains("warning")
    );
}

#[test]
fn a_stray_date_is_named_until_it_is_cut_off() {
    let days: Vec<String> = (1..=28).map(|day| format!("2021-02-{day:02}")).collect();
    let posts = at(&days.iter().map(String::as_str).chain(["2012-02-01"]).collect::<Vec<_>>());
    assert!(read(&posts, "").1.contains("line 30 is at 2012-02-01"));
    assert!(!read(&posts, "--from 2021").1.contains("warning"));
}

#[test]
fn a_column_of_clock_times_joins_the_dates() {
    let (numbers, _) =
        read("date,time,user,text\n2021-03-01,09:15,a,sun\n2021-03-01,2:40 pm,b,fog\n", "--bin 1h");
    assert_eq!(starts(&numbers), ["2021-03-01T09:00:00Z", "2021-03-01T14:00:00Z"]);
}

#[test]
fn a_date_in_a_filter_is_its_whole_day() {
    let posts = at(&[
        "2021-03-01T23:00",
        "2021-03-02T00:00",
        "2021-03-02T23:59",
        "2021-03-03T00:00",
        "2021-04-01T05:00",
    ]);
    for (filter, count) in [
        ("=2021-03-02", 2),
        ("!=2021-03-02", 3),
        ("<=2021-03-02", 3),
        ("<2021-03-02", 1),
        (">2021-03-02", 2),
        (">=2021-03-02", 4),
        ("=2021-03", 4),
        ("<=2021", 5),
        ("<=2021-03-02T00:00", 2),
    ] {
        assert_eq!(
            records(&read(&posts, &format!("--where date{filter}")).0, 0).iter().sum::<u64>(),
            count,
            "{filter}"
        );
    }
}

#[test]
fn a_stream_is_matched_in_any_case_and_keeps_to_both_periods() {
    let posts = "date,user,text\n2021-03-01,a,x\n2021-03-02,A,x\n2021-03-02,b,x\n2021-04-02,a,x\n2021-04-03,b,x\n";
    for (options, expected) in [
        ("", [3, 2]),
        ("--left a --right A", [2, 1]),
        ("--left a --left-from 2021-03-01 --left-to 2021-04-01 --right-from 2021-04-01", [2, 1]),
    ] {
        assert_eq!(records(&read(posts, options).0, 0), expected, "{options}");
    }
}

#[test]
fn messages_name_the_real_cause() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "deep/one.csv",
        "date,user,text,likes,mood\n2021-03-01,a,sun in 2016,3,glad\n2021-03-02,b,fog,4,sad\n",
    );
    sandbox.write("two.csv", "user,text\na,sun\n");
    for (options, code, phrase) in [
        ("two.csv", 1, "is not in two.csv"),
        ("--left-from 2021-03-01", 1, "Add --right-from"),
        ("--where likes>abc", 1, "neither a number nor a date"),
        ("--left glad --right cross", 1, "in \"mood\""),
        ("--select glad", 0, "mood=glad"),
        ("--select 2016", 0, "Bare numbers"),
    ] {
        sandbox.run(&format!("deep/one.csv {options} -o x.json")).expect(code, &[phrase]);
    }
}

#[test]
fn one_account_is_not_split_by_its_odd_language() {
    let rows: String = (1..=28)
        .map(|day| format!("2021-02-{day:02},{},sun\n", if day == 9 { "und" } else { "en" }))
        .collect();
    let (numbers, stderr) = read(&format!("date,lang,text\n{rows}"), "");
    assert!(
        numbers["rivers"][0]["streams"][0] == json!("posts") && stderr.contains("one stream only"),
        "{stderr}"
    );
}
