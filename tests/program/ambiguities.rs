//! Input that can be read in two ways is read in the right one, or asked about.

use super::*;

/// Each topic's count by the start of its bin, where it is not zero.
fn volume(sandbox: &Sandbox, options: &str) -> (Vec<String>, String) {
    let (numbers, stderr) = sandbox.numbers(&[], &format!("topics {options}"));
    let mut counted = Vec::new();
    for bin in numbers["volume"].as_array().unwrap() {
        for (topic, count) in
            numbers["topics"].as_array().unwrap().iter().zip(bin["counts"].as_array().unwrap())
        {
            let start = &bin["start"].as_str().unwrap()[..13];
            counted.extend(
                (count != 0).then(|| format!("{start} {} {count}", topic.as_str().unwrap())),
            );
        }
    }
    (counted, stderr)
}

#[test]
fn keywords_keep_their_numbers_and_signs() {
    let sandbox = Sandbox::new();
    sandbox.write("k.toml", "[topics]\nlaw = [\"section 230\"]\nvirus = [\"covid-19\"]\ncode = [\"C++\"]\nday = [\"9/11\"]\n");
    let texts = [
        "Section  230 repeal",
        "Section 8",
        "section 2300",
        "COVID 19 news",
        "post-covid",
        "vitamin C",
        "I like c++.",
        "on 9/11",
        "on 19/11",
    ];
    sandbox.write(
        "k.csv",
        format!("date,text\n{}", texts.map(|text| format!("2021-01-01,{text}\n")).concat()),
    );
    assert_eq!(
        volume(&sandbox, "k.csv --topics k.toml --bin day").0,
        ["code", "day", "law", "virus"].map(|topic| format!("2021-01-01T00 {topic} 1"))
    );
}

#[test]
fn the_volume_is_written_in_the_bins_that_are_named_and_small_data_keeps_its_days() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", "date,topic\n2021-01-01,a\n2021-01-02,b\n2021-12-20,a\n2021-12-21,\n");
    let (counted, stderr) = volume(&sandbox, "b.csv --bin day");
    assert_eq!(counted, ["2021-01-01T00 a 1", "2021-01-02T00 b 1", "2021-12-20T00 a 1"]);
    assert!(stderr.contains("have no topic: 1 row (b.csv, line 5"), "{stderr}");
    sandbox.write(
        "s.csv",
        format!(
            "date,topic\n{}",
            (1..=28)
                .map(|day| format!("2021-02-{day:02},a\n2021-02-{day:02},b\n"))
                .collect::<String>()
        ),
    );
    assert_eq!(volume(&sandbox, "s.csv").0.len(), 56);
}

#[test]
fn dates_in_digits_are_dates_and_an_ambiguous_order_is_named() {
    let sandbox = Sandbox::new();
    for (rows, bin, expected) in [
        ("date,topic\n202101,a\n202112,a\n", "month", ["2021-01-01T00 a 1", "2021-12-01T00 a 1"]),
        (
            "date,topic\n2021010110,a\n2021010212,a\n",
            "1h",
            ["2021-01-01T10 a 1", "2021-01-02T12 a 1"],
        ),
        (
            "date,time,topic\n2021-01-01,0930,a\n2021-01-01,1415,a\n",
            "1h",
            ["2021-01-01T09 a 1", "2021-01-01T14 a 1"],
        ),
    ] {
        sandbox.write("t.csv", rows);
        assert_eq!(volume(&sandbox, &format!("t.csv --bin {bin}")).0, expected);
    }
    sandbox.write("y.csv", "date,topic\n21-01-05,a\n21-01-25,a\n");
    sandbox.run("topics y.csv -o o.json").expect(1, &["year first or last", "--time-format ymd"]);
    sandbox.write("uk.csv", "date,topic\n13/01/2021,a\n02/01/2021,a\n");
    sandbox.write("us.csv", "date,topic\n01/03/2021,a\n");
    sandbox.run("topics uk.csv us.csv -o o.json").expect(0, &["warning: us.csv, line 2"]);
    sandbox.write("mixed.csv", "date,topic\n01.02.2021,a\n1/13/2021,a\n");
    sandbox.run("topics mixed.csv -o o.json").expect(0, &["warning: mixed.csv, line 2"]);
}

#[test]
fn a_merged_name_holds_for_all_its_rows_and_a_subfolder_is_named() {
    let sandbox = Sandbox::new();
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_column(0, 0, ["date", "2021-01-01", "2021-01-02"])
        .unwrap()
        .write(0, 1, "topic")
        .unwrap();
    sheet.merge_range(1, 1, 2, 1, "a", &Default::default()).unwrap();
    sandbox.write("all/m.xlsx", workbook.save_to_buffer().unwrap());
    sandbox.write("all/old/x.csv", "date,topic\n2020-01-01,a\n");
    let (counted, stderr) = volume(&sandbox, "all --bin day");
    assert_eq!(counted, ["2021-01-01T00 a 1", "2021-01-02T00 a 1"]);
    assert!(stderr.contains("Skipped in all: old/x.csv"), "{stderr}");
}

#[test]
fn a_file_on_standard_input_is_not_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "name,x\na,1\n");
    let mut command = sandbox.command(&[], "- -o in.csv");
    command.stdin(std::fs::File::open(sandbox.path("in.csv")).unwrap());
    Outcome::of(command).expect(1, &["would be overwritten"]);
}

#[test]
fn visits_have_their_units_and_sessions_stay_apart() {
    let sandbox = Sandbox::new();
    let first = |rows: &str, options: &str| {
        sandbox.write("g.csv", rows);
        sandbox.numbers(&[], &format!("gaze g.csv {options}")).0["participants"][0].clone()
    };
    assert_eq!(
        first("user,page,time\nP,A,1700000000\nP,B,1700000030\n", "")["dwell_ms"]["A"],
        30_000.0
    );
    assert_eq!(
        first("participant,aoi,duration (min)\nP,A,2\nP,B,3\n", "")["dwell_ms"]["A"],
        120_000.0
    );
    assert_eq!(
        first("user,country,year\nP,A,2001\nP,B,2005\n", "--start year")["dwell_ms"]["A"],
        1461.0 * 86_400_000.0
    );
    let sessions = first(
        "participant,session,aoi,start,end\nP,1,A,0,100\nP,2,C,0,100\nP,1,B,100,200\nP,2,D,100,200\n",
        "",
    );
    assert_eq!(
        sessions["transitions"],
        serde_json::json!([{"from": "A", "to": "B", "count": 1}, {"from": "C", "to": "D", "count": 1}])
    );
    sandbox.write("twice.csv", "participant,aoi,start,end\nP,A,0,100\nP,A,0,100\nP,B,x,500\n");
    sandbox.run("gaze twice.csv -o o.json").expect(0, &["Counted twice", "line 4: \"x\""]);
    sandbox.write("sums.csv", "participant,AOI,Total fixation duration\nP,A,1200\nP,B,800\n");
    sandbox.run("gaze sums.csv -o o.json").expect(1, &["a row for each fixation"]);
}

#[test]
fn pythons_missing_numbers_lose_no_record_and_its_words_stay() {
    let sandbox = Sandbox::new();
    let records = [
        r#"{"time": "2021-01-01", "user": "a", "text": "a \" NaN here", "likes": NaN}"#,
        r#"{"time": "2021-01-02", "user": "b", "text": "to Infinity", "likes": -Infinity}"#,
        r#"{"time": "2021-01-03", "user": "b", "text": "plain words", "likes": -3}"#,
    ];
    sandbox.write("lines.json", records.join("\n"));
    sandbox.write("list.json", format!("[{}]", records.join(",")));
    for file in ["lines.json", "list.json"] {
        let options = format!("bridges {file} --text text --stream user --bar likes --bin year");
        let (numbers, _) = sandbox.numbers(&[], &options);
        assert_eq!(super::records(&numbers, 0), [1, 2]);
        assert_eq!([counts(&numbers, "NaN"), counts(&numbers, "Infinity")], [[1, 0], [0, 1]]);
        assert_eq!(bridges(&numbers, 0)[0]["bars"], serde_json::json!([null, -3.0]));
    }
}

#[test]
fn a_keyword_file_is_read_as_notepad_saves_it_or_refused_with_the_remedy() {
    let sandbox = Sandbox::new();
    let text = "\u{feff}[topics]\r\ndrink = [\"café\"]\r\n";
    sandbox.write("k.csv", "date,text\n2021-01-01,a café\n2021-01-02,a bar\n");
    sandbox.write("k.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(volume(&sandbox, "k.csv --topics k.toml --bin day").0, ["2021-01-01T00 drink 1"]);
    sandbox.write("k.toml", b"[topics]\ndrink = [\"caf\xe9\"]\n");
    sandbox
        .run("topics k.csv --topics k.toml -o k.json")
        .expect(1, &["k.toml", "Save it as UTF-8"]);
}

#[test]
fn labels_may_come_last_and_fixations_without_areas_ask_for_them() {
    let sandbox = Sandbox::new();
    sandbox.write("m.csv", "x,y,name\n7,2,ash\n3,4,elm\n5,9,oak\n");
    assert_eq!(sandbox.numbers(&[], "m.csv").0["rows"], serde_json::json!(["ash", "elm", "oak"]));
    sandbox.write("f.csv", "participant,x,y,start,end\nP,5,5,0,100\nP,9,9,100,300\n");
    sandbox.run("f.csv -o f.json").expect(1, &["--aois"]);
}

#[test]
fn a_tobii_export_keeps_its_hits_after_pandas_has_made_them_fractions() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "t.csv",
        "Recording timestamp,Eye movement type,Eye movement type index,Gaze event duration,AOI hit [s - map]\n\
         0,Fixation,1,200,1.0\n300,Fixation,2,100,0.0\n",
    );
    let dwell = &sandbox.numbers(&[], "t.csv").0["participants"][0]["dwell_ms"];
    assert_eq!(*dwell, serde_json::json!({"map": 200.0, "other": 100.0}));
}

#[test]
fn a_few_years_or_months_are_not_cut_finer_than_they_are_given() {
    let sandbox = Sandbox::new();
    for (first, second, unit) in [
        ("2019", "2021", "year"),
        ("2021-02", "2021-03", "month"),
        ("2021-02-01", "2021-02-08", "day"),
    ] {
        sandbox.write(
            "y.csv",
            format!("year,party,text\n{first},a,tax and more\n{second},b,a road ahead\n"),
        );
        assert_eq!(
            sandbox.numbers(&[], "bridges y.csv --time year --stream party").0["unit"],
            unit
        );
    }
}
