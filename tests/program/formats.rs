//! One table in every form that users bring, and the exports of apps.

use std::io::Write;
use std::sync::Arc;

use jiff::civil::DateTime;
use parquet::data_type::{ByteArrayType, DoubleType, Int64Type};
use serde_json::json;

use super::*;

struct Post {
    time: DateTime,
    who: &'static str,
    text: String,
    likes: f64,
}

const WORDS: [&str; 8] =
    ["café", "tram", "\"quoted\"", "semi;colon", "two\nlines", "a,b", "Übung", "tab\there"];

fn posts(seed: u64) -> Vec<Post> {
    let mut random = fastrand::Rng::with_seed(seed);
    let post = |at: usize| Post {
        // A day beyond the twelfth settles the order of day and month.
        time: jiff::civil::datetime(
            2021,
            random.i8(2..5),
            if at == 0 { 25 } else { random.i8(1..29) },
            random.i8(0..24),
            random.i8(0..60),
            random.i8(0..60),
            0,
        ),
        who: ["Zoë", "NA"][at % 2],
        text: (0..4).map(|_| WORDS[random.usize(0..WORDS.len())]).collect::<Vec<_>>().join(" "),
        likes: f64::from(random.u32(0..12_000)) / 4.0,
    };
    (0..60).map(post).collect()
}

fn millisecond(post: &Post) -> i64 {
    post.time.in_tz("UTC").unwrap().timestamp().as_millisecond()
}

fn delimited(posts: &[Post], separator: u8, time: &str, number: fn(f64) -> String) -> String {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::new());
    writer.write_record(["Time", " user", "text", "likes"]).unwrap();
    for post in posts {
        writer
            .write_record([
                &post.time.in_tz("UTC").unwrap().strftime(time).to_string(),
                post.who,
                &post.text,
                &number(post.likes),
            ])
            .unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

fn xlsx(posts: &[Post]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "A cover sheet").unwrap();
    let sheet = workbook.add_worksheet();
    let date = rust_xlsxwriter::Format::new().set_num_format("dd.mm.yyyy hh:mm");
    sheet
        .write(0, 1, "A title")
        .unwrap()
        .write_row(2, 1, ["time", "user", "text", "likes"])
        .unwrap();
    for (post, row) in posts.iter().zip(3..) {
        sheet
            .write_number_with_format(
                row,
                1,
                25_569.0 + millisecond(post) as f64 / 86_400_000.0,
                &date,
            )
            .unwrap();
        sheet.write_row(row, 2, [post.who, &post.text]).unwrap().write(row, 4, post.likes).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

fn ods(posts: &[Post]) -> Vec<u8> {
    let text = |text: &str| {
        format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{}</text:p></table:table-cell>",
            text.replace('\n', "</text:p><text:p>")
        )
    };
    let typed = |kind: &str, attribute: &str, value: String| {
        format!("<table:table-cell office:value-type=\"{kind}\" office:{attribute}=\"{value}\"/>")
    };
    let row = |post: &Post| {
        [
            typed("date", "date-value", post.time.to_string()),
            text(post.who),
            text(&post.text),
            typed("float", "value", post.likes.to_string()),
        ]
    };
    let rows: String = [["time", "user", "text", "likes"].map(text)]
        .into_iter()
        .chain(posts.iter().map(row))
        .map(|cells| format!("<table:table-row>{}</table:table-row>", cells.concat()))
        .collect();
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"Posts\">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    );
    zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

fn parquet(posts: &[Post]) -> Vec<u8> {
    let schema = "message posts { required int64 time (TIMESTAMP(NANOS, true)); required group user { required binary name (STRING); } required binary text (STRING); required double likes; }";
    let properties = parquet::file::properties::WriterProperties::builder()
        .set_compression(parquet::basic::Compression::SNAPPY)
        .build();
    let mut writer = parquet::file::writer::SerializedFileWriter::new(
        Vec::new(),
        Arc::new(parquet::schema::parser::parse_message_type(schema).unwrap()),
        properties.into(),
    )
    .unwrap();
    for posts in posts.chunks(25) {
        let mut group = writer.next_row_group().unwrap();
        macro_rules! column {
            ($kind:ty, $value:expr) => {
                let mut column = group.next_column().unwrap().unwrap();
                column
                    .typed::<$kind>()
                    .write_batch(&posts.iter().map($value).collect::<Vec<_>>(), None, None)
                    .unwrap();
                column.close().unwrap();
            };
        }
        column!(Int64Type, |post| millisecond(post) * 1_000_000);
        column!(ByteArrayType, |post| post.who.into());
        column!(ByteArrayType, |post| post.text.as_str().into());
        column!(DoubleType, |post| post.likes);
        group.close().unwrap();
    }
    writer.into_inner().unwrap()
}

fn forms(posts: &[Post]) -> Vec<(&'static str, Vec<u8>)> {
    let plain = delimited(posts, b',', "%Y-%m-%dT%H:%M:%S", |number| number.to_string());
    let german = delimited(posts, b';', "%d.%m.%Y %H:%M:%S", |number| {
        format!("{number:.2} €").replace('.', ",")
    });
    let tabbed =
        delimited(posts, b'\t', "%a %b %d %H:%M:%S +0000 %Y", |number| format!("{number:.2}"));
    let records: Vec<Value> = posts.iter().map(|post| json!({ "timestamp": millisecond(post), "user": { "name": post.who }, "text": post.text, "likes": post.likes })).collect();
    let column = |pick: fn(&Post) -> Value| posts.iter().map(pick).collect::<Vec<_>>();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(plain.as_bytes()).unwrap();
    let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
    vec![
        ("Windows-1252, semicolons and decimal commas", encoding_rs::WINDOWS_1252.encode(&format!("sep=;\r\n{german}")).0.into()),
        ("UTF-16 and tabs", format!("\u{feff}{tabbed}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("decomposed accents and pipes", delimited(posts, b'|', "%m/%d/%y %I:%M:%S %p", |number| format!("${number}")).replace('é', "e\u{301}").replace('ë', "e\u{308}").into()),
        ("a title and RFC 2822", format!("Our posts\r\n\r\n{}", delimited(posts, b',', "%a, %d %b %Y %H:%M:%S GMT", |number| number.to_string())).into()),
        ("gzip", gzip.finish().unwrap()),
        ("zstd and JSON Lines", zstd::encode_all(lines.as_bytes(), 3).unwrap()),
        ("zip", zipped(&[("export/posts.csv", plain.as_bytes()), ("export/notes.json", b"{}")])),
        ("JSON", serde_json::to_vec_pretty(&records).unwrap()),
        ("JSON under a key", json!({ "meta": [{ "page": 1 }], "result": { "posts": records } }).to_string().into()),
        ("JSON by column", json!({ "time": column(|post| json!(post.time.to_string())), "user": column(|post| json!(post.who)), "text": column(|post| json!(post.text)), "likes": column(|post| json!(post.likes)) }).to_string().into()),
        ("xlsx", xlsx(posts)),
        ("ods", ods(posts)),
        ("Parquet", parquet(posts)),
    ]
}

#[test]
fn one_table_in_every_form_gives_the_same_numbers() {
    for seed in 0..4 {
        let sandbox = Sandbox::new();
        let posts = posts(seed);
        let mut first = None;
        for (form, bytes) in forms(&posts) {
            // The name says nothing of the format.
            sandbox.write("data.txt", bytes);
            let (numbers, stderr) = sandbox.numbers(&[], "data.txt --bin week --top all");
            let of = |who: &'static str| posts.iter().filter(move |post| post.who == who);
            let likes = |side: usize| {
                bridges(&numbers, 0)
                    .iter()
                    .filter_map(|bridge| bridge["bars"][side].as_f64())
                    .sum::<f64>()
            };
            assert!(!stderr.contains("warning"), "{form}: {stderr}");
            assert_eq!(
                [likes(0), likes(1)],
                ["NA", "Zoë"].map(|who| of(who).map(|post| post.likes).sum::<f64>()),
                "{form}: {stderr}"
            );
            assert_eq!(
                counts(&numbers, "café"),
                ["NA", "Zoë"]
                    .map(|who| of(who).filter(|post| post.text.contains("café")).count() as u64),
                "{form}"
            );
            assert_eq!(
                &numbers["rivers"],
                first.get_or_insert(numbers["rivers"].clone()),
                "{form}"
            );
        }
    }
}

#[test]
fn a_damaged_file_of_any_form_is_read_or_refused_and_never_panics() {
    let sandbox = Sandbox::new();
    let mut random = fastrand::Rng::with_seed(1);
    for (form, bytes) in forms(&posts(0)) {
        let mut flipped = bytes.clone();
        (0..6).for_each(|_| flipped[random.usize(8..bytes.len())] = random.u8(..));
        for damaged in [&bytes[..bytes.len() * 2 / 3], &flipped] {
            sandbox.write("data", damaged);
            let Outcome { code, stderr } = sandbox.run("data -o x.json");
            assert!(code < 2 && !stderr.contains("panicked"), "{form}: {stderr}");
        }
    }
}

#[test]
fn json_lists_are_items_and_a_broken_line_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("a.jsonl", "{\"time\":\"2021-01-01\",\"team\":\"a\",\"tags\":[{\"name\":\"x\"},{\"name\":\"y z\"}]}\n{\"time\": oops\n\n{\"time\":\"2021-01-02\",\"team\":\"b\",\"tags\":[{\"name\":\"x\"}]}\n");
    let (numbers, stderr) = sandbox.numbers(&[], "a.jsonl --items tags.name");
    assert_eq!([counts(&numbers, "x"), counts(&numbers, "y z")], [[1, 1], [1, 0]]);
    assert!(stderr.contains("left out 1 record") && stderr.contains("line 2"), "{stderr}");
    sandbox.write("b.xlsx", xlsx(&posts(0)));
    sandbox.run("b.xlsx --worksheet Sheet9 -o x.json").expect(1, &["--worksheet", "\"Sheet2\""]);
    assert_eq!(
        records(&sandbox.numbers(&[], "b.xlsx --worksheet 2 --header-row 3").0, 0),
        [30, 30]
    );
}

#[test]
fn a_twitter_archive_opens_as_a_file_a_folder_or_a_zip() {
    let tweet = |day: u32, text: &str, reply: Option<&str>| json!({ "tweet": { "created_at": format!("Sat Apr {day} 17:57:25 +0000 2022"), "full_text": text, "favorite_count": "7", "id": "1520000000000000001", "in_reply_to_status_id": reply } });
    let script = format!(
        "window.YTD.tweets.part0 = {:#}",
        json!([
            tweet(30, "Tea &amp; cake today", None),
            tweet(23, "More tea for all", None),
            tweet(16, "@bo tea it is", Some("1"))
        ])
    );
    let sandbox = Sandbox::new();
    sandbox.write("archive/data/tweets.js", &script);
    sandbox.write("archive/data/like.js", "window.YTD.like.part0 = []");
    sandbox.write(
        "archive.zip",
        zipped(&[("data/tweets.js", script.as_bytes()), ("Your archive.html", b"<html>")]),
    );
    for name in ["archive/data/tweets.js", "archive", "archive.zip"] {
        let (numbers, _) = sandbox.numbers(&[], name);
        assert_eq!(
            (&numbers["rivers"][0]["streams"], counts(&numbers, "tea")),
            (&json!(["post", "reply"]), [2, 1])
        );
        assert_eq!(numbers["bar"]["column"], "favorite_count");
    }
}

#[test]
fn a_slack_export_names_its_users_and_passes_over_notices() {
    let (sandbox, message) = (
        Sandbox::new(),
        |user: &str, text: &str| json!({ "type": "message", "user": user, "text": text, "ts": "1612137600.000200" }),
    );
    sandbox.write("slack/users.json", json!([{ "id": "U1", "name": "one", "real_name": "User One" }, { "id": "U2", "name": "two" }]).to_string());
    sandbox.write("slack/channels.json", "[]");
    let joined = json!({ "type": "message", "subtype": "channel_join", "user": "U2", "text": "<@U2> has joined the channel", "ts": "1612137000.1" });
    sandbox.write(
        "slack/general/2021-02-01.json",
        json!([
            joined,
            message("U1", "lunch with <@U2> in <#C1|random>"),
            message("U2", "lunch <https://example.org|menu>")
        ])
        .to_string(),
    );
    sandbox.write("slack/random/2021-02-01.json", json!([message("U2", "no lunch")]).to_string());
    let (numbers, stderr) = sandbox.numbers(&[], "slack");
    assert_eq!(
        (&numbers["rivers"][0]["streams"], records(&numbers, 0)),
        (&json!(["general", "random"]), [2, 1])
    );
    assert_eq!(
        ["@two", "#random", "menu", "joined"].map(|item| counts(&numbers, item)[0]),
        [1, 1, 1, 0]
    );
    assert!(stderr.contains("1 notice"), "{stderr}");
    for part in ["slack/general", "slack/general/2021-02-01.json"] {
        assert_eq!(
            sandbox.numbers(&[], part).0["rivers"][0]["streams"],
            json!(["two", "User One"])
        );
    }
}

#[test]
fn a_whatsapp_chat_is_read_in_any_phones_locale() {
    for [morning, evening] in [
        ["12/31/20, 9:05\u{202f}AM - ", "12/31/20, 11:59\u{202f}PM - "],
        ["31.12.20, 09:05 - ", "31.12.20, 23:59 - "],
        ["[31/12/2020, 09:05:00] ", "\u{200e}[31/12/2020, 23:59:10] "],
        ["31/12/20 9:05 a.\u{a0}m. - ", "31/12/20 11:59 p.\u{a0}m. - "],
        ["2020/12/31 上午9:05 - ", "2020/12/31 下午11:59 - "],
        ["31.12.2020 klo 9.05 - ", "31.12.2020 klo 23.59 - "],
        ["[9:05 AM, 12/31/2020] ", "[11:59 PM, 12/31/2020] "],
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("chat.txt", format!("{morning}Messages and calls are end-to-end encrypted.\n{morning}A: tea, anyone?\nand cake: lots - really\n{evening}B: <Media omitted>\n{evening}B: tea\n"));
        let (numbers, stderr) = sandbox.numbers(&[], "chat.txt --bin hour");
        assert_eq!(
            [records(&numbers, 0), counts(&numbers, "cake"), counts(&numbers, "omitted")],
            [[1, 2], [1, 0], [0, 0]],
            "{stderr}"
        );
        let starts = [bridges(&numbers, 0).first(), bridges(&numbers, 0).last()]
            .map(|bridge| &bridge.unwrap()["start"].as_str().unwrap()[..13]);
        assert_eq!(starts, ["2020-12-31T09", "2020-12-31T23"], "{morning}");
    }
}

#[test]
fn inspect_gives_reasons_and_a_command_that_repeats_it() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "my posts.csv",
        delimited(&posts(1), b';', "%d.%m.%Y", |number| format!("{number:.0}")),
    );
    let output = sandbox
        .command(&[Path::new("inspect"), Path::new("my posts.csv")], "--top 3")
        .output()
        .unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    for phrase in [
        "60 rows",
        "semicolons",
        "day first",
        "View: bridges, since",
        "--text: the records' own words",
        "--stream user",
    ] {
        assert!(report.contains(phrase), "{phrase} in {report}");
    }
    let command = format!(
        "{} -o again.json",
        report.lines().last().unwrap().replacen("twinriver", env!("CARGO_BIN_EXE_twinriver"), 1)
    );
    let again =
        Command::new("sh").args(["-c", &command]).current_dir(sandbox.path("")).output().unwrap();
    assert!(!String::from_utf8_lossy(&again.stderr).contains("Guessed"), "{again:?}");
    assert_eq!(
        serde_json::from_str::<Value>(&sandbox.read("again.json")).unwrap(),
        sandbox.numbers(&[Path::new("my posts.csv")], "--top 3").0
    );

    sandbox.write("unsettled.csv", "date,user,text\n03/04/2021,a,x\n05/06/2021,b,y\n");
    sandbox.run("inspect unsettled.csv").expect(1, &["03/04/2021", "--time-format dmy"]);
}

#[test]
fn watching_writes_again_as_whole_rows_arrive() {
    use std::io::BufRead;
    let sandbox = Sandbox::new();
    sandbox.write("log.csv", "time,user,text\n2021-01-01,a,tea\n2021-01-02,b,tea\n2021-01-03,b,ca");
    let mut program = Running(
        sandbox
            .command(&[], "log.csv --watch -o now.json")
            .stderr(std::process::Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let mut lines = std::io::BufReader::new(program.0.stderr.take().unwrap()).lines();
    let mut written = || {
        lines.find(|line| line.as_ref().unwrap().starts_with("Wrote")).unwrap().unwrap();
        serde_json::from_str::<Value>(&sandbox.read("now.json")).unwrap()
    };
    assert_eq!(records(&written(), 0), [1, 1]);
    std::fs::File::options()
        .append(true)
        .open(sandbox.path("log.csv"))
        .unwrap()
        .write_all(b"ke\n")
        .unwrap();
    assert_eq!(counts(&written(), "cake"), [0, 1]);
    sandbox.run("- --watch -o x.json").expect(1, &[]);
}

#[test]
fn every_real_file_opens_or_names_the_one_option_that_it_needs() {
    let Some(data) = shared("data") else { return };
    let sandbox = Sandbox::new();
    let mut opened = 0;
    let folders = data
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir() && !path.ends_with("gaze"));
    for file in
        folders.flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path())
    {
        if file.ends_with("cctv.csv") {
            Outcome::of(sandbox.command(&[&file], "-o x.json")).expect(1, &["--year"]);
        }
        let (numbers, _) =
            sandbox.numbers(&[&file], if file.ends_with("cctv.csv") { "--year 2020" } else { "" });
        assert_eq!(
            numbers["view"],
            if file.parent().unwrap().ends_with("matrices") { "matrix" } else { "bridges" }
        );
        if file.parent().unwrap().ends_with("weibo") {
            let labels: Vec<&str> = bridges(&numbers, 0)
                .iter()
                .flat_map(|bridge| bridge["items"].as_array().unwrap())
                .map(|item| item["label"].as_str().unwrap())
                .collect();
            assert!(
                labels.contains(&"疫情")
                    && labels.iter().all(|label| label.starts_with(['#', '@'])
                        || label.is_ascii()
                        || label.chars().count() < 9),
                "{labels:?}"
            );
        }
        opened += 1;
    }
    assert_eq!(opened, 27);

    let weekly = |name: &str| {
        bridges(&sandbox.numbers(&[&data.join(name)], "--bin week").0, 0)
            .iter()
            .map(|bridge| (bridge["start"].clone(), pair(&bridge["records"])))
            .collect::<Vec<_>>()
    };
    assert_eq!(weekly("election-2016/tweets.csv"), weekly("election-2016/tweets.xlsx"));
    for (folder, expected) in [("senate", [1685, 2216]), ("obama-trump", [3207, 3232])] {
        assert_eq!(records(&sandbox.numbers(&[&data.join(folder)], "").0, 0), expected);
    }
    let table = sandbox.numbers(&[&data.join("matrices/migration-2019.csv")], "").0;
    for option in ["", "--header-row 7"] {
        let published = sandbox.numbers(&[&data.join("matrices/migration-2019.xls")], option).0;
        let place = |axis: &str, label: &Value| {
            published[axis].as_array().unwrap().iter().position(|own| own == label).unwrap()
        };
        for (row, column) in (0..51).flat_map(|row| (0..51).map(move |column| (row, column))) {
            assert_eq!(
                published["values"][place("rows", &table["rows"][row])]
                    [place("columns", &table["columns"][column])],
                table["values"][row][column]
            );
        }
        assert_eq!(published["rows"].as_array().unwrap().len(), 53);
    }
}
