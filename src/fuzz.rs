//! Feeds the readers damaged copies of valid input. Each must give a picture or an error, and never
//! a panic.
//!
//! `tests/release` sets a larger `TWINRIVER_FUZZ_CASES`. Inputs that it finds go in `REGRESSIONS`.

use std::ops::Range;

use fastrand::Rng;
use glam::vec2;

use crate::input::{Memory, Source};
use crate::scene::FixedWidthMeasure;
use crate::work::Progress;
use crate::workspace::{Canvas, Stage, Workspace};

/// A valid input in each format that has a reader of our own.
const SEEDS: &[&str] = &[
    "time,user,text,likes\n\
     2021-01-01T10:00:00+02:00,a,\"hot, #tea @bo\",3\n\
     2021-03-05 11:30,b,cold gin http://x.y,\"1,200\"\n",
    "sep=;\n\
     Datum;Partei;Text\n\
     13.01.2021 1:05 pm;a;eins zwei drei\n\
     3. März 2021;b;中国医生 👩‍👩‍👧 vier\n\
     2020 Q1;a;x y z\n\
     2021-W01;b;p q r\n",
    "Title\n\nname\t2019\t2020\nx\t1,5\t(2)\ny\t12%\tNA\n",
    "from,to,people\na,b,1\nb,a,2e3\na,a,-1\n",
    "date,topic,group,count\n20210101,a|b,g,20\n20210102,b,h,30\n1609459200,a,g,25\n",
    "step,user,action\n1,a,go\n2,b,stop\n93:05,a,go\n",
    "{\"time\":\"Sat Apr 30 17:57:25 +0000 2022\",\"user\":{\"name\":\"a\"},\"tags\":[\"x\",\
     \"y\"]}\n\
     {\"time\":1651341445000,\"user\":{\"name\":\"b\"},\"tags\":[]}\n",
    "window.YTD.tweets.part0 = [{\"tweet\":{\"created_at\":\"Sat Apr 30 17:57:25 +0000 2022\",\
     \"full_text\":\"RT @a: hi you\",\"favorite_count\":\"1\"}}]",
    "[13/01/2021, 10:00:05] Ann: hello there\n\
     more\n\
     [14/01/2021, 9:00:00 PM] Bo: <Media omitted>\n\
     1/15/21, 10:00 - Ann: bye now\n",
    "[{\"eventName\":\"Pass\",\"subEventName\":\"Cross\",\"tags\":[{\"id\":1801}],\
     \"playerId\":1,\"teamId\":2,\"matchId\":1,\"matchPeriod\":\"1H\",\"eventSec\":2.5},\
     {\"eventName\":\"Shot\",\"subEventName\":\"Shot\",\"tags\":[],\"playerId\":3,\"teamId\":4,\
     \"matchId\":1,\"matchPeriod\":\"2H\",\"eventSec\":9}]",
    "[{\"index\":1,\"period\":1,\"timestamp\":\"00:00:01.500\",\"minute\":0,\"second\":1,\
     \"type\":{\"name\":\"Pass\"},\"possession\":1,\"possession_team\":{\"name\":\"A\"},\
     \"team\":{\"name\":\"A\"},\"player\":{\"name\":\"P\"}}]",
    r#"{"data":[{"id":"1","author_id":"2","created_at":"2023-03-13T09:00:00Z","text":"tea"}],
    "includes":{"users":[{"id":"2","username":"a"}]}} {"data":[{"id":"3","Text":"gin"}]}"#,
    r#"{"chats":{"list":[{"name":"c","messages":[{"type":"message","date_unixtime":"1678698000",
    "from":"a","text":["hot ",{"text":"tea"}]},{"type":"service"}]}]}}"#,
    r#"{"messages":[{"sender_name":"Zo\u00c3\u00ab","timestamp_ms":1678698000000,"content":"x y"}]}"#,
    r#"{"orderedItems":[{"type":"Create","published":"2023-03-13T09:00:00Z",
    "object":{"content":"<p>tea &amp; <a>#<b>gin</b></a> :cup:</p>"}}]}"#,
    r#"[{"type":"Reply","timestamp":"2023-03-13","content":"tea <@1>","author":{"id":"1"}}]"#,
    r#"{"did":"a","time_us":1730451600000000,"commit":{"record":{"text":"hot tea"}}}"#,
    r#"[{"data":{"children":[{"data":{"subreddit":"a","created_utc":1678698000,"body":"tea",
    "replies":{"data":{"children":[{"data":{"children":[]}}]}}}}]}}]"#,
    "From a Mon Mar 13 09:00:00 2023\n\
     From: =?utf-8?q?Zo=C3=AB?= <a@example.org>\n\
     Date: Mon, 13 Mar 2023 09:00:00 +0100\n\n\
     In 2021, Bo wrote:\n> gin\nhot tea\n-- \nAnn\n",
    "[Sun Dec 04 04:47:44 2005] [error] no file\n2005/12/05 10:00:00 [warn] 7#0: slow\n",
    "Subject:\tP\nTable Header for Fixations:\nEvent Type,Start,End,AOI hit\nFixation L,1000,9000,a\n",
    "192.0.2.1 - - [13/Mar/2023:10:05:03 +0000] \"GET /a%20b?c HTTP/1.1\" 200 5 \"-\" \"A\"\n\
     x:80 192.0.2.1 - - [14/Mar/2023:10:05:03 -0100] \"GET / HTTP/1.0\" 404 -\n",
    "#Date: 2023-03-13 00:00:00\n\
     #Fields: time cs-uri-stem sc-status cs(User-Agent)\n\
     09:00:00 /a 200 \"A b\"\n",
    r#"<log><trace><string key="n" value="1"/><event><string key="concept:name" value="go"/>
    <date key="time:timestamp" value="2023-03-13T09:00:00+01:00"/></event></trace></log>"#,
    "participant,trial,aoi,start,end,x,y\n\
     P,1,a,0,100,5,5\n\
     P,1,a|b,100,300,9,9\n\
     Q,2,,300,350,1,1\n",
    "RECORDING_SESSION_LABEL\tCURRENT_FIX_DURATION\tCURRENT_FIX_INTEREST_AREA_LABEL\n\
     P\t100\tword\n\
     P\t200\t.\n\
     Q\t300\t\".\"\n",
    "Recording timestamp [μs]\tSensor\tPresented Stimulus name\tEye movement type\t\
     Eye movement type index\tAOI hit [x - a]\n\
     0\tEye Tracker\tx\tFixation\t1\t1\n\
     10000\tEye Tracker\tx\tFixation\t2\t0\n",
    "MEDIA_NAME,FPOGX,FPOGY,FPOGS,FPOGD,FPOGID,FPOGV,AOI\n\
     m,0.1,0.1,0,0.1,1,1,top-left\n\
     m,0.5,0.5,0.3,0.1,2,1,top-left-dial\n",
    "RecordingTime [ms]\tStimulus\tParticipant\tCategory Binocular\tIndex Binocular\t\
     AOI Name Binocular\n\
     0\ts\tP\tVisual Intake\t1\ta\n\
     20\ts\tP\tVisual Intake\t2\tWhite Space\n",
    "** CONVERTED FROM a.edf\n\
     MSG 1 TRIALID 1\n\
     START 2 LEFT EVENTS\n\
     EFIX L 10 200 190 5.0 6.0 100\n\
     END 300\n",
];
/// Text to splice into an input.
const FRAGMENTS: &[&str] = &[
    "",
    "\n",
    "\r",
    "\t",
    ",",
    ";",
    "\"",
    "|",
    "-",
    ":",
    ".",
    "/",
    " ",
    "0",
    "-1",
    "9999",
    "0000",
    "1e308",
    "1e-320",
    "NaN",
    "inf",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
    "9998-12-31",
    "0001-01-01",
    "é",
    "\u{feff}",
    "\0",
    "年",
    "[",
    "]",
    "{",
    "}",
    "null",
];
/// The `FRAGMENTS` that are extreme numbers and dates.
const NUMERIC_FRAGMENTS: Range<usize> = 13..26;
/// Inputs that once made a reader panic.
const REGRESSIONS: &[&[u8]] = &[];

/// How many inputs each fuzz test tries.
pub fn case_count() -> u64 {
    std::env::var("TWINRIVER_FUZZ_CASES").map_or(1500, |cases| cases.parse().unwrap())
}

/// A copy of the input with one to four random mutations.
pub fn damaged(valid: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = valid.to_vec();
    for _ in 0..rng.usize(1..5) {
        mutate_once(&mut bytes, rng);
    }
    bytes
}

fn mutate_once(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=bytes.len());
    let end = (start + rng.usize(..12)).min(bytes.len());
    let (range, replacement): (_, Vec<u8>) = match rng.u8(..8) {
        // Overwrite one byte.
        0 => (start..(start + 1).min(end), vec![rng.u8(..)]),
        // Repeat some of the preceding bytes.
        1 => (start..start, bytes[rng.usize(..=start)..start].into()),
        // Truncate.
        2 if rng.u8(..4) == 0 => (start..bytes.len(), Vec::new()),
        // Replace a few bytes with a fragment.
        2 | 3 => (start..end, random_fragment(FRAGMENTS, rng)),
        // Insert a fragment.
        4 => (start..start, random_fragment(FRAGMENTS, rng)),
        // Replace a number with an extreme one.
        _ => (next_digits(bytes, start), random_fragment(&FRAGMENTS[NUMERIC_FRAGMENTS], rng)),
    };
    bytes.splice(range, replacement);
}

fn random_fragment(fragments: &[&str], rng: &mut Rng) -> Vec<u8> {
    rng.choice(fragments).unwrap().bytes().collect()
}

/// The first run of digits at or after `from`, or else an empty range there.
fn next_digits(bytes: &[u8], from: usize) -> Range<usize> {
    let start = from + bytes[from..].iter().position(u8::is_ascii_digit).unwrap_or(0);
    let length = bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    start..start + length
}

/// Returns whether the input gave a picture.
fn open_and_draw(bytes: &[u8]) -> bool {
    let source = Source { memory: vec![Memory::bytes("data", bytes)], ..Source::default() };
    let Ok(workspace) = Workspace::from_files(source) else { return false };
    let Ok(mut stage) = Stage::open(workspace, &Progress::default()) else { return false };
    stage.scene(
        Canvas::for_export(vec2(800.0, 500.0)),
        0.0,
        &FixedWidthMeasure,
        Default::default(),
    );
    true
}

#[test]
fn damaged_files_give_a_picture_or_an_error() {
    use crate::host::threads::prelude::*;
    let attempt = |bytes: Vec<u8>| {
        std::panic::catch_unwind(|| open_and_draw(&bytes))
            .map_err(|_| bytes.escape_ascii().to_string())
    };
    let regressions = REGRESSIONS.par_iter().map(|bytes| bytes.to_vec());
    let random_inputs = (0..case_count()).into_par_iter().map(|case| {
        damaged(SEEDS[case as usize % SEEDS.len()].as_bytes(), &mut Rng::with_seed(case))
    });
    let outcomes: Vec<_> = regressions.chain(random_inputs).map(attempt).collect();
    let panics: Vec<&String> =
        outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).collect();
    assert!(
        panics.is_empty(),
        "{} panics, such as: {:#?}",
        panics.len(),
        &panics[..panics.len().min(10)]
    );
    // Damage that stopped every reader at its first line would test little.
    let pictures = outcomes.iter().filter(|outcome| **outcome == Ok(true)).count();
    assert!(pictures * 3 > outcomes.len());
}
