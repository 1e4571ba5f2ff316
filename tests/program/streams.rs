//! One stream or two, and what a picture of them covers.

use serde_json::json;

use super::*;

/// A post on each of some days of January to March 2023, counted from 0.
fn posts(author: &str, days: impl IntoIterator<Item = i64>) -> String {
    let date = |day: i64| jiff::civil::date(2023, 1, 1) + jiff::Span::new().days(day);
    days.into_iter().map(|day| format!("{},{author},ferry day{}\n", date(day), day % 2)).collect()
}

fn sandbox_with(rows: &[String]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("posts.csv", format!("date,author,text\n{}", rows.concat()));
    sandbox
}

/// The numbers, and the picture's words with single spaces between them.
fn draw(sandbox: &Sandbox, options: &str) -> (Value, String) {
    let command = format!("bridges posts.csv --time date --text text {options} -o out.svg");
    let (numbers, _) = sandbox.numbers(&[], &command);
    let svg = sandbox.read("out.svg").replace("&quot;", "\"");
    let tags = svg.split('<').filter(|tag| !tag.starts_with("style"));
    let texts = tags.filter_map(|tag| tag.split_once('>')).map(|(_, text)| text);
    (numbers, texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "))
}

fn coverage(numbers: &Value) -> [u64; 2] {
    ["shown", "read"].map(|key| numbers["coverage"][key].as_u64().unwrap())
}

#[track_caller]
fn assert_says(words: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(words.contains(phrase), "no {phrase:?} in {words}");
    }
}

#[test]
fn one_stream_has_every_row_and_no_sides() {
    for (file, count) in [("many-authors", 200), ("sparse-stream", 100)] {
        let sandbox = Sandbox::new();
        let options = "--stream none -o out.svg -o saved.toml";
        let (numbers, _) = sandbox.numbers(&[&case(&format!("posts/{file}.csv"))], options);
        assert_eq!((records(&numbers, 0), coverage(&numbers)), ([count, 0], [count, count]));
        assert_eq!(numbers["rivers"][0]["streams"], json!([file, ""]));
        let svg = sandbox.read("out.svg");
        assert!(!svg.contains("More from") && !svg.contains("by stream"));
        assert_eq!(sandbox.numbers(&[], "saved.toml").0["rivers"], numbers["rivers"]);
    }
}

#[test]
fn one_stream_can_be_selected_from_and_cannot_have_a_side_named() {
    let sandbox = sandbox_with(&[posts("Ann", 0..10), posts("Bo", 0..4)]);
    let (numbers, _) =
        draw(&sandbox, "--stream none --select day0 --multiples day1 --lanes author");
    assert_eq!((records(&numbers, 0), records(&numbers, 1)), ([7, 0], [7, 0]));
    assert_eq!(coverage(&numbers), [14, 14]);
    sandbox
        .run("posts.csv --stream none --left Ann -o out.json")
        .expect(1, &["--left", "--stream"]);
}

#[test]
fn in_one_stream_a_period_s_own_word_is_the_most_distinctive() {
    let storm = "2023-01-05,Ann,ferry storm\n".repeat(20);
    let sandbox = sandbox_with(&[posts("Ann", 0..10).repeat(20), storm]);
    let (numbers, _) = draw(&sandbox, "--stream none --rank distinctive --top 1 --bin day");
    assert_eq!(bridges(&numbers, 0)[4]["items"][0]["label"], "storm");
}

#[test]
fn one_value_or_item_is_compared_with_all_other_rows() {
    let sandbox = sandbox_with(&[posts("Ann", 0..10), posts("Bo", 0..4), posts("", 0..2)]);
    for (options, expected) in [
        ("--stream author --right-rest", [10, 6]),
        ("--stream author --right Bo --left-rest", [12, 4]),
        ("--left-item day1 --right-rest", [8, 8]),
    ] {
        let (numbers, _) = draw(&sandbox, options);
        assert_eq!((records(&numbers, 0), coverage(&numbers)), (expected, [16, 16]), "{options}");
    }
    sandbox.run("posts.csv --left-rest --right-rest -o out.json").expect(1, &["--left-rest"]);
}

#[test]
fn the_picture_says_which_rows_it_leaves_out() {
    let sandbox = sandbox_with(&[
        posts("Ann", 0..10),
        posts("Bo", 0..10),
        posts("Cy", 0..3),
        posts("Di", 0..2),
        posts("", 0..1),
        ",Ann,undated\n".repeat(2),
    ]);
    let (numbers, words) = draw(&sandbox, "--stream author");
    assert_eq!(coverage(&numbers), [20, 28]);
    assert_says(
        &words,
        &[
            "Showing 20 of 28 posts.",
            "Not shown: Cy and Di.",
            "1 has no \"author\".",
            "2 have no usable time.",
        ],
    );
    let (numbers, words) =
        draw(&sandbox, "--stream author --to 2023-01-09 --where date>2023-01-01");
    assert_eq!(coverage(&numbers), [14, 28]);
    assert_says(&words, &["4 are outside the period.", "2 are filtered out."]);
    // A post with both items is on both sides, and is one row.
    let (numbers, _) = draw(&sandbox, "--left-item ferry --right-item day0");
    assert_eq!((records(&numbers, 0), coverage(&numbers)), ([26, 14], [26, 28]));

    let crowd: Vec<String> = (0..50).map(|index| posts(&format!("user{index}"), 0..2)).collect();
    assert_says(&draw(&sandbox_with(&crowd), "--stream author").1, &["48 other authors"]);
}

#[test]
fn a_late_start_or_an_early_end_is_marked_unless_the_stream_is_sparse() {
    let sandbox =
        sandbox_with(&[posts("Ann", 0..90), posts("Bo", 31..59), posts("Cy", [30, 45, 50, 70])]);
    let (_, words) = draw(&sandbox, "--stream author --left Ann --right Bo");
    assert_says(
        &words,
        &[
            "No data for Bo before Feb 1, 2023 or after Feb 28, 2023.",
            "No data before Feb 1, 2023",
            "No data after Feb 28, 2023",
        ],
    );
    for options in ["--right Cy", "--right Bo --from 2023-02-03 --to 2023-02-20"] {
        let (_, words) = draw(&sandbox, &format!("--stream author --left Ann {options}"));
        assert!(!words.contains("No data"), "{words}");
    }
}

#[test]
fn a_word_that_comes_up_late_is_no_missing_data() {
    let late = posts("Ann", 60..90).replace("ferry", "tram");
    let (_, words) =
        draw(&sandbox_with(&[posts("Ann", 0..90), late]), "--left-item ferry --right-item tram");
    assert!(!words.contains("No data"), "{words}");
}

#[test]
fn the_shorter_of_two_periods_has_no_dates_after_its_end() {
    let options =
        "--left-from 2023-01-01 --left-to 2023-01-21 --right-from 2023-03-01 --right-to 2023-03-11";
    let (_, words) = draw(&sandbox_with(&[posts("Ann", 0..90)]), options);
    assert_says(&words, &["Period ends Mar 10, 2023", "Jan 15"]);
    assert!(!words.contains("Mar 15"), "{words}");
}

#[test]
fn spellings_of_a_stream_are_merged_unless_they_are_compared() {
    let sandbox = sandbox_with(&[
        posts("Door", 0..3),
        posts("door.", 0..2),
        posts("Ｄoor", 0..2),
        posts("C", 0..5),
        posts("C++", 0..4),
    ]);
    let (numbers, words) = draw(&sandbox, "--stream author");
    assert_eq!(
        (&numbers["rivers"][0]["streams"], records(&numbers, 0)),
        (&json!(["C", "Door"]), [5, 7])
    );
    assert_says(&words, &["are counted as one stream", "Not shown: C++."]);
    let (numbers, _) = draw(&sandbox, "--stream author --left Door --right door.");
    assert_eq!(records(&numbers, 0), [3, 2]);
}

#[test]
fn decimal_weights_are_summed_exactly_and_named() {
    let sandbox = Sandbox::new();
    let rows = "2023-01-01,Ann,ferry,0.1,10\n2023-01-01,Ann,ferry tram,0.2,20\n2023-01-01,Bo,tram,1.25,4\n";
    sandbox.write("posts.csv", format!("date,author,text,net_tons,likes\n{rows}"));
    let (numbers, words) =
        draw(&sandbox, "--stream author --weight net_tons --bar likes -o out.csv");
    let bridge = &bridges(&numbers, 0)[0];
    assert_eq!((&bridge["records"], &bridge["bars"]), (&json!([0.3, 1.25]), &json!([5.0, 5.0])));
    assert_eq!(bridge["items"][1], json!({"label": "tram", "counts": [0.2, 1.25]}));
    assert_says(&words, &["1.55", "net tons a day"]);
    assert!(sandbox.read("out.csv").contains("tram,0.2,1.25"));
}

#[test]
fn counted_weeks_stay_flat_however_fine_the_bin_asked_for() {
    for bin in ["", "--bin day", "--bin week"] {
        let options = format!("--time date --stream topic --weight count {bin}");
        let sandbox = Sandbox::new();
        let file = case("counts/sunday-weeks.csv");
        let (numbers, _) = sandbox.numbers(&[Path::new("bridges"), &file], &options);
        let all = bridges(&numbers, 0);
        assert!(all.iter().all(|bridge| bridge["records"] == all[0]["records"]), "{bin}");
        assert_eq!(all[0]["start"], "2023-01-01T00:00:00Z");
    }
}

#[test]
fn files_that_name_their_columns_differently_are_matched() {
    let sandbox = Sandbox::new();
    sandbox
        .write("one.csv", "pub_time,content,like\n2021-03-01,green tea now,4\n2021-03-02,tea,1\n");
    sandbox.write("two.csv", "id,正文,日期,点赞数\n7,black tea later,2021-03-02,5\n");
    for options in ["", "--rename 日期=pub_time --rename 正文=content --time 日期"] {
        let (numbers, stderr) =
            sandbox.numbers(&[], &format!("one.csv two.csv {options} -o w.toml"));
        assert_eq!((records(&numbers, 0), counts(&numbers, "tea")), ([2, 1], [2, 1]), "{stderr}");
        assert!(stderr.contains(r#""正文" in two.csv is read as "content""#), "{stderr}");
        assert_eq!(counts(&sandbox.numbers(&[], "w.toml").0, "tea"), [2, 1]);
    }
    sandbox.run("one.csv --rename when=time -o x.json").expect(0, &["--rename does nothing"]);
}

#[test]
fn a_named_year_stays_a_year_and_a_guessed_one_takes_its_month() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "year,month,text\n2020,3,green tea now\n2020,9,black tea later\n");
    let first_start = |options: &str| {
        let (numbers, _) = sandbox.numbers(&[], &format!("t.csv --bin month {options}"));
        bridges(&numbers, 0)[0]["start"].clone()
    };
    assert_eq!(first_start(""), "2020-03-01T00:00:00Z");
    assert_eq!(first_start("--time year"), "2020-01-01T00:00:00Z");
}
