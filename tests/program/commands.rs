//! Options, files out, and what is said about bad input.

use serde_json::json;

use super::*;

const POSTS: &str = "time,user,text\n2021-03-01T10:00,cy,rain today\n2021-03-02T11:00,Ann,sun today\n\
    2021-03-03T12:00,cy,rain again\n2021-03-09T13:00,Bo,fog\n2021-03-17T14:00,Ann,sun\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("posts.csv", POSTS);
    sandbox
}

#[test]
fn the_json_has_the_documented_shape_and_more_than_two_streams_are_mentioned() {
    let (numbers, stderr) = sandbox().numbers(&[], "bridges posts.csv --bin week --select today");
    let bridge = |start: &str, end: &str, records: [u8; 2], items: Value| json!({"start": start, "end": end, "records": records, "items": items});
    let item = |label: &str, counts: [u8; 2]| json!({"label": label, "counts": counts});
    let expected = json!([{"selection": ["today"], "streams": ["Ann", "cy"], "bridges": [
        bridge("2021-03-01T00:00:00Z", "2021-03-08T00:00:00Z", [1, 1], json!([item("sun", [1, 0]), item("today", [1, 1]), item("rain", [0, 1])])),
        bridge("2021-03-08T00:00:00Z", "2021-03-15T00:00:00Z", [0, 0], json!([])),
        bridge("2021-03-15T00:00:00Z", "2021-03-22T00:00:00Z", [0, 0], json!([])),
    ]}]);
    assert_eq!((&numbers["view"], &numbers["rivers"]), (&json!("bridges"), &expected));
    assert!(
        stderr.contains("--time time --text text --stream user")
            && stderr.contains("the two largest, \"Ann\" and \"cy\", and not \"Bo\""),
        "{stderr}"
    );
}

#[test]
fn options_choose_the_streams_and_the_period() {
    let sandbox = sandbox();
    let (numbers, _) =
        sandbox.numbers(&[], "posts.csv --left bo --right Ann --from 2021-03-03 --to 2021-03-17");
    assert_eq!(
        (&numbers["rivers"][0]["streams"], records(&numbers, 0)),
        (&json!(["Bo", "Ann"]), [1, 0])
    );
    assert_eq!(
        records(&sandbox.numbers(&[], "posts.csv --left-item today --right-item rain").0, 0),
        [2, 2]
    );
    let (numbers, _) = sandbox.numbers(&[], "posts.csv --tz Asia/Tokyo --bin day");
    assert_eq!(bridges(&numbers, 0)[0]["start"], "2021-03-01T00:00:00+09:00");
}

#[test]
fn a_selection_that_matches_nothing_says_so_and_suggests_near_spellings() {
    let (numbers, stderr) = sandbox().numbers(&[], "posts.csv --select todya --multiples again");
    assert!(
        stderr.contains("Nothing has \"todya\". Did you mean \"today\"?")
            && stderr.contains("It is a stop word"),
        "{stderr}"
    );
    assert_eq!(records(&numbers, 0), [0, 0]);
}

#[test]
fn two_files_are_two_streams() {
    let sandbox = Sandbox::new();
    sandbox.write("in/north.csv", "date;text\n2021-03-01;snow and more snow\n");
    sandbox.write(
        "in/east.tsv",
        "Text\tDate\nwind from the sea\t2021-03-01\nmore wind on land\t2021-03-02\n",
    );
    let (numbers, _) = sandbox.numbers(&[], "in/north.csv in/east.tsv");
    assert_eq!(
        (&numbers["rivers"][0]["streams"], records(&numbers, 0)),
        (&json!(["north", "east"]), [1, 2])
    );
    assert_eq!(records(&sandbox.numbers(&[], "in").0, 0), [2, 1]);
}

#[test]
fn thin_data_gives_a_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("one-record.csv", "time,user,text\n2021-03-01T10:00,Ann,hello there\n");
    sandbox.write("one-stream.csv", POSTS.replace("cy", "Ann").replace("Bo", "Ann"));
    sandbox.write("times-alone.csv", "time\n2021-03-01\n2021-03-05\n");
    for (file, expected) in [("one-record", 1), ("one-stream", 5), ("times-alone", 2)] {
        let (numbers, stderr) =
            sandbox.numbers(&[], &format!("{file}.csv -o {file}.png --size 640x400"));
        assert!(stderr.contains("one stream only") && stderr.contains("--stream"), "{stderr}");
        assert_eq!(records(&numbers, 0), [expected, 0]);
        let is_left_fill = |pixel: &&[u8]| *pixel == [0x82, 0xae, 0xde];
        assert!(
            sandbox.picture(&format!("{file}.png")).2.chunks(3).filter(is_left_fill).count() > 5000,
            "{file}"
        );
    }
}

#[test]
fn bad_input_names_the_cause_and_the_remedy() {
    let sandbox = sandbox();
    sandbox.write("empty.csv", "");
    sandbox.write("header.csv", "time,user,text\n");
    sandbox.write("timeless.csv", "user,text,count\nAnn,hello,25376\n");
    sandbox.write("newer.toml", "format = 99\n");
    sandbox.write(
        "wrong-type.toml",
        "format = 1\n[picture.data]\nfiles = ['posts.csv']\n[picture.bridges]\nstream = 3\n",
    );
    for (options, phrases) in [
        ("empty.csv", &["empty.csv is empty", "header line"][..]),
        ("header.csv", &["no rows"]),
        ("absent.csv", &["absent.csv does not exist"]),
        ("timeless.csv", &["no column holds dates", "--time COL", "\"count\""]),
        (
            "posts.csv --stream usr",
            &["--stream: there is no column \"usr\"", "Did you mean \"user\"?"],
        ),
        ("posts.csv --time text", &["line 2", "is not a time"]),
        ("posts.csv --stream user --left Anne", &["Did you mean \"Ann\"?"]),
        ("posts.csv --weight text", &["holds no numbers"]),
        ("posts.csv --from 2030", &["The data runs from 2021-03-01"]),
        ("posts.csv --from 2021-04-01 --to 2021-03-01", &["--from must be earlier"]),
        ("posts.csv --tz Mars/Olympus", &["not a time zone"]),
        ("posts.csv --bin 10steps", &["--bin"]),
        ("posts.csv --bin 1s", &["the most is 1,000,000", "--from"]),
        ("--sample boats", &["flights"]),
        ("newer.toml", &["format 99", "newer"]),
        ("wrong-type.toml", &["stream", "expected a string"]),
    ] {
        sandbox.run(&format!("{options} -o out.json")).expect(1, phrases);
        assert!(!sandbox.path("out.json").exists());
    }
    for options in [
        "posts.csv -o out.bmp",
        "posts.csv --size 0x0",
        "posts.csv --bin eon",
        "posts.csv --where user",
        "compare a b --fade 2",
    ] {
        sandbox.run(options).expect(2, &["invalid value"]);
    }
}

#[test]
fn without_an_adapter_it_says_what_to_install_and_numbers_still_work() {
    let sandbox = sandbox();
    let without = |output: &str| {
        let mut command = sandbox.command(&[], &format!("posts.csv -o {output}"));
        // This back end is not built in, so no adapter is found.
        command.env("WGPU_BACKEND", "noop");
        Outcome::of(command)
    };
    without("out.png").expect(1, &["no graphics adapter", "driver"]);
    without("out.json").expect(0, &["Wrote out.json"]);
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_display_it_writes_a_picture_under_an_unused_name() {
    let sandbox = sandbox();
    sandbox.write("posts.png", "precious");
    sandbox.run("posts.csv").expect(0, &["no display", "Wrote posts-2.png"]);
    let (width, height, _) = sandbox.picture("posts-2.png");
    assert_eq!((sandbox.read("posts.png").as_str(), width, height), ("precious", 1920, 1080));
}

#[test]
fn an_export_never_overwrites_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("misnamed.json", POSTS);
    sandbox.run("misnamed.json -o ./misnamed.json").expect(1, &["would be overwritten"]);
    assert_eq!(sandbox.read("misnamed.json"), POSTS);
}

#[test]
fn a_workspace_moves_with_its_data_and_gives_the_same_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("project/data/posts.csv", POSTS);
    sandbox.write("project/views/keep", "");
    let options = "--theme dark --bin week --top 2 --where user!=Bo --size 800x500";
    sandbox
        .run(&format!("project/data/posts.csv {options} -o project/views/a.toml -o before.png"))
        .expect(0, &[]);
    assert!(sandbox.read("project/views/a.toml").contains("\"../data/posts.csv\""));
    std::fs::rename(sandbox.path("project"), sandbox.path("moved")).unwrap();
    sandbox.run("moved/views/a.toml --size 800x500 -o after.png").expect(0, &[]);
    assert!(sandbox.picture("before.png") == sandbox.picture("after.png"));
}

#[test]
fn compare_aligns_two_workspaces_and_fades_between_them() {
    let sandbox = Sandbox::new();
    sandbox.run("--sample flights --from 2013-01-07 --to 2013-03-18 -o a.toml").expect(0, &[]);
    sandbox.run("--sample flights --from 2013-07-01 --to 2013-08-26 -o b.toml").expect(0, &[]);
    let (numbers, _) = sandbox
        .numbers(&[], "compare a.toml b.toml --fade 0.5 --size 800x500 -o half.png -o both.toml");
    assert_eq!(
        (bridges(&numbers, 0).len(), bridges(&numbers["sheets"][0]["picture"], 0).len()),
        (10, 10)
    );
    for (command, name) in [
        ("compare a.toml b.toml --fade 0", "a"),
        ("compare a.toml b.toml --fade 1", "b"),
        ("both.toml", "again"),
    ] {
        sandbox.run(&format!("{command} --size 800x500 -o {name}.png")).expect(0, &[]);
    }
    let [a, b, half, again] =
        ["a.png", "b.png", "half.png", "again.png"].map(|name| sandbox.picture(name).2);
    assert!(a != b && half == again);
    assert!(a.iter().zip(&b).zip(&half).all(|((a, b), half)| a.midpoint(*b).abs_diff(*half) <= 2));
}

#[test]
fn the_samples_open_without_a_warning_and_stay_under_3_mb() {
    for (options, streams) in [
        ("", ["JetBlue", "United"]),
        ("--sample posts", ["Yes to the tram", "No to the tram"]),
        ("--sample match", ["Harbour", "Valley"]),
    ] {
        let (numbers, stderr) = Sandbox::new().numbers(&[], options);
        assert!(
            numbers["rivers"][0]["streams"] == json!(streams) && !stderr.contains("warning"),
            "{stderr}"
        );
    }
    let (numbers, stderr) = Sandbox::new().numbers(&[], "--sample unemployment");
    assert!(numbers["view"] == "matrix" && !stderr.contains("warning"), "{stderr}");
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("datasets").read_dir().unwrap();
    assert!(files.map(|file| file.unwrap().metadata().unwrap().len()).sum::<u64>() < 3_000_000);
}
