//! Feeds the readers damaged copies of sound input. Each must give a picture or an error.
//!
//! `tests/release` sets a larger `TWINRIVER_FUZZ_CASES`. What it has found is in `FINDINGS`.

use fastrand::Rng;
use glam::vec2;

use crate::input::{Memory, Source};
use crate::scene::EvenWidths;
use crate::work::Progress;
use crate::workspace::{Canvas, Stage, Workspace};

/// One of each format that has a reader of our own.
const SEEDS: &[&str] = &[
    "time,user,text,likes\n2021-01-01T10:00:00+02:00,a,\"hot, #tea @bo\",3\n2021-03-05 11:30,b,cold gin http://x.y,\"1,200\"\n",
    "sep=;\nDatum;Partei;Text\n13.01.2021 1:05 pm;a;eins zwei drei\n3. März 2021;b;中国医生 👩‍👩‍👧 vier\n2020 Q1;a;x y z\n2021-W01;b;p q r\n",
    "Title\n\nname\t2019\t2020\nx\t1,5\t(2)\ny\t12%\tNA\n",
    "from,to,people\na,b,1\nb,a,2e3\na,a,-1\n",
    "date,topic,group,count\n20210101,a|b,g,20\n20210102,b,h,30\n1609459200,a,g,25\n",
    "step,user,action\n1,a,go\n2,b,stop\n93:05,a,go\n",
    "{\"time\":\"Sat Apr 30 17:57:25 +0000 2022\",\"user\":{\"name\":\"a\"},\"tags\":[\"x\",\"y\"]}\n{\"time\":1651341445000,\"user\":{\"name\":\"b\"},\"tags\":[]}\n",
    "window.YTD.tweets.part0 = [{\"tweet\":{\"created_at\":\"Sat Apr 30 17:57:25 +0000 2022\",\"full_text\":\"RT @a: hi you\",\"favorite_count\":\"1\"}}]",
    "[13/01/2021, 10:00:05] Ann: hello there\nmore\n[14/01/2021, 9:00:00 PM] Bo: <Media omitted>\n1/15/21, 10:00 - Ann: bye now\n",
    "[{\"eventName\":\"Pass\",\"subEventName\":\"Cross\",\"tags\":[{\"id\":1801}],\"playerId\":1,\"teamId\":2,\"matchId\":1,\"matchPeriod\":\"1H\",\"eventSec\":2.5},{\"eventName\":\"Shot\",\"subEventName\":\"Shot\",\"tags\":[],\"playerId\":3,\"teamId\":4,\"matchId\":1,\"matchPeriod\":\"2H\",\"eventSec\":9}]",
    "[{\"index\":1,\"period\":1,\"timestamp\":\"00:00:01.500\",\"minute\":0,\"second\":1,\"type\":{\"name\":\"Pass\"},\"possession\":1,\"possession_team\":{\"name\":\"A\"},\"team\":{\"name\":\"A\"},\"player\":{\"name\":\"P\"}}]",
    "participant,trial,aoi,start,end,x,y\nP,1,a,0,100,5,5\nP,1,a|b,100,300,9,9\nQ,2,,300,350,1,1\n",
    "RECORDING_SESSION_LABEL\tCURRENT_FIX_DURATION\tCURRENT_FIX_INTEREST_AREA_LABEL\nP\t100\tword\nP\t200\t.\nQ\t300\t\".\"\n",
    "Recording timestamp [μs]\tSensor\tPresented Stimulus name\tEye movement type\tEye movement type index\tAOI hit [x - a]\n0\tEye Tracker\tx\tFixation\t1\t1\n10000\tEye Tracker\tx\tFixation\t2\t0\n",
    "MEDIA_NAME,FPOGX,FPOGY,FPOGS,FPOGD,FPOGID,FPOGV,AOI\nm,0.1,0.1,0,0.1,1,1,top-left\nm,0.5,0.5,0.3,0.1,2,1,top-left-dial\n",
    "RecordingTime [ms]\tStimulus\tParticipant\tCategory Binocular\tIndex Binocular\tAOI Name Binocular\n0\ts\tP\tVisual Intake\t1\ta\n20\ts\tP\tVisual Intake\t2\tWhite Space\n",
    "** CONVERTED FROM a.edf\nMSG 1 TRIALID 1\nSTART 2 LEFT EVENTS\nEFIX L 10 200 190 5.0 6.0 100\nEND 300\n",
];
const SPLINTERS: &[&str] = &[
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
/// Inputs that once made a reader panic.
const FINDINGS: &[&[u8]] = &[];

pub fn cases() -> u64 {
    std::env::var("TWINRIVER_FUZZ_CASES").map_or(1500, |cases| cases.parse().unwrap())
}

pub fn damaged(sound: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for _ in 0..rng.usize(1..5) {
        let at = rng.usize(..=bytes.len());
        let end = (at + rng.usize(..12)).min(bytes.len());
        let digits = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
        let number = digits
            ..digits + bytes[digits..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (place, new): (_, Vec<u8>) = match rng.u8(..8) {
            0 => (at..(at + 1).min(end), vec![rng.u8(..)]),
            1 => (at..at, bytes[rng.usize(..=at)..at].into()),
            2 if rng.u8(..4) == 0 => (at..bytes.len(), Vec::new()),
            2 | 3 => (at..end, rng.choice(SPLINTERS).unwrap().bytes().collect()),
            4 => (at..at, rng.choice(SPLINTERS).unwrap().bytes().collect()),
            _ => (number, rng.choice(&SPLINTERS[13..26]).unwrap().bytes().collect()),
        };
        bytes.splice(place, new);
    }
    bytes
}

/// Says whether it opened.
fn open(bytes: &[u8]) -> bool {
    let source = Source { memory: vec![Memory::bytes("data", bytes)], ..Source::default() };
    let stage = Workspace::of_files(source)
        .ok()
        .and_then(|workspace| Stage::open(workspace, &Progress::default()).ok());
    stage
        .map(|mut stage| {
            stage.scene(Canvas::still(vec2(800.0, 500.0)), 0.0, &EvenWidths, Default::default())
        })
        .is_some()
}

#[test]
fn damaged_files_give_a_picture_or_an_error() {
    use crate::host::threads::prelude::*;
    let attempt = |bytes: Vec<u8>| {
        std::panic::catch_unwind(|| open(&bytes)).map_err(|_| bytes.escape_ascii().to_string())
    };
    let damaged = (0..cases()).into_par_iter().map(|case| {
        damaged(SEEDS[case as usize % SEEDS.len()].as_bytes(), &mut Rng::with_seed(case))
    });
    let outcomes: Vec<_> =
        FINDINGS.par_iter().map(|bytes| bytes.to_vec()).chain(damaged).map(attempt).collect();
    let panics: Vec<&String> =
        outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).collect();
    assert!(
        panics.is_empty(),
        "{} panics, such as: {:#?}",
        panics.len(),
        &panics[..panics.len().min(10)]
    );
    // Damage that stopped every reader at its first line would test little.
    assert!(outcomes.iter().filter(|outcome| **outcome == Ok(true)).count() * 3 > outcomes.len());
}
