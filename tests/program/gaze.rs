//! Real eye trackers' exports, against sums made here from their rows.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use super::*;

type Row = BTreeMap<String, String>;
/// By participant and area.
type Dwell = BTreeMap<(String, String), f64>;

fn text(path: &Path) -> String {
    let bytes = std::fs::read(path).unwrap();
    let mut text = String::new();
    match flate2::read::GzDecoder::new(&bytes[..]).read_to_string(&mut text) {
        Ok(_) => text,
        Err(_) => String::from_utf8(bytes).unwrap(),
    }
}

fn rows(text: &str, separator: u8) -> Vec<Row> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes());
    let names = reader.headers().unwrap().clone();
    reader
        .records()
        .map(|row| {
            names.iter().map(String::from).zip(row.unwrap().iter().map(String::from)).collect()
        })
        .collect()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn summed<'a>(fixations: impl Iterator<Item = (&'a str, &'a str, f64)>) -> Dwell {
    let mut dwell = Dwell::new();
    for (participant, area, duration) in fixations {
        *dwell
            .entry((participant.into(), if area.is_empty() { "other" } else { area }.into()))
            .or_default() += duration;
    }
    dwell
}

#[track_caller]
fn check(files: &[&Path], options: &str, expected: Dwell) {
    let (numbers, _) = Sandbox::new().numbers(files, options);
    let participants = numbers["participants"].as_array().unwrap().iter();
    let found =
        summed(participants.flat_map(|one| {
            one["dwell_ms"].as_object().unwrap().iter().map(|(area, time)| {
                (one["name"].as_str().unwrap(), &**area, time.as_f64().unwrap())
            })
        }));
    assert!(
        found.keys().eq(expected.keys())
            && found.values().zip(expected.values()).all(|(a, b)| (a - b).abs() < 0.01),
        "{found:?}\n{expected:?}"
    );
}

#[test]
fn similarities_match_the_reference() {
    let Some(data) = shared("data/gaze/dashboards") else { return };
    let (numbers, _) = Sandbox::new().numbers(&[&data], "--stimulus Task1");
    let place = |name: &str| {
        numbers["participants"]
            .as_array()
            .unwrap()
            .iter()
            .position(|one| one["name"] == name)
            .unwrap()
    };
    let reference =
        rows(&text(&shared("reference/dashboards-task1-similarity.csv").unwrap()), b',');
    assert_eq!(reference.len(), 21 * 20 / 2);
    for pair in reference {
        let similarity =
            numbers["similarity"][place(&pair["a"])][place(&pair["b"])].as_f64().unwrap();
        assert!((similarity - number(&pair, "similarity")).abs() < 1e-6, "{pair:?}: {similarity}");
    }
    let fixations = rows(&text(&data.join("fixations.csv")), b',');
    let of_task = fixations.iter().filter(|row| row["stimulus"] == "Task3");
    check(
        &[&data],
        "--stimulus Task3",
        summed(of_task.map(|row| {
            (&*row["participant"], &*row["aoi"], number(row, "end_ms") - number(row, "start_ms"))
        })),
    );
}

#[test]
fn exports_with_a_row_for_each_fixation() {
    let Some(data) = shared("data/gaze") else { return };
    let file = data.join("begaze/event-statistics-excerpt.csv");
    check(
        &[&file],
        "",
        summed(rows(&text(&file), b',').iter().map(|row| {
            (&*row["Participant"], &*row["AOI.Name"], number(row, "Event.Duration..ms."))
        })),
    );

    // The instruments hold the dials, and one dial overlaps another that is hit more often.
    let file = data.join("gazepoint/User_3_fixations.csv");
    let innermost = |joined: &str| {
        ["BalanceThing", "KTSThing", "Altimeter", "Instruments", "InstructionText"]
            .into_iter()
            .find(|area| joined.contains(area))
            .unwrap_or("")
    };
    check(
        &[&file],
        "",
        summed(
            rows(&text(&file), b',')
                .iter()
                .map(|row| ("User_3", innermost(&row["AOI"]), 1e3 * number(row, "FPOGD"))),
        ),
    );

    let [fixations, hits] = ["fixations", "aoi_fixations"]
        .map(|name| rows(&text(&data.join(format!("pupil-cloud/{name}.csv"))), b','));
    let area = |row: &Row| {
        hits.iter()
            .find(|hit| ["recording id", "fixation id"].iter().all(|id| hit[*id] == row[*id]))
            .map_or("", |hit| &hit["aoi name"])
    };
    check(
        &[&data.join("pupil-cloud")],
        "",
        summed(fixations.iter().map(|row| ("TB", area(row), number(row, "duration [ms]")))),
    );
}

#[test]
fn eyelink_reports_and_logs_take_their_areas_from_a_file() {
    let Some(data) = shared("data/gaze/eyelink") else { return };
    let boxes = rows(&text(&data.join("aois.csv")), b',');
    let aois = format!("--aois {}", data.join("aois.csv").display());
    let area = |x: f64, y: f64| {
        boxes
            .iter()
            .find(|b| {
                (number(b, "left")..number(b, "right")).contains(&x)
                    && (number(b, "top")..number(b, "bottom")).contains(&y)
            })
            .map_or("", |b| &b["aoi"])
    };
    let file = data.join("fixation-report.xls");
    let report = rows(&text(&file), b'\t');
    let area_of = |row: &Row| area(number(row, "CURRENT_FIX_X"), number(row, "CURRENT_FIX_Y"));
    check(
        &[&file],
        &aois,
        summed(report.iter().map(|row| {
            (&*row["RECORDING_SESSION_LABEL"], area_of(row), number(row, "CURRENT_FIX_DURATION"))
        })),
    );
    let within_trials = report.array_windows().filter(|[a, b]| {
        a["RECORDING_SESSION_LABEL"] == b["RECORDING_SESSION_LABEL"]
            && number(a, "CURRENT_FIX_START") < number(b, "CURRENT_FIX_START")
    });
    let (numbers, _) = Sandbox::new().numbers(&[&file], &aois);
    let counted: u64 = numbers["participants"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|one| one["transitions"].as_array().unwrap())
        .map(|route| route["count"].as_u64().unwrap())
        .sum();
    assert_eq!(counted as usize, within_trials.filter(|[a, b]| area_of(a) != area_of(b)).count());

    let file = data.join("bino500.asc");
    let log = text(&file);
    let left_eye = log.lines().filter_map(|line| line.strip_prefix("EFIX L")).map(|line| {
        line.split_whitespace().map(|field| field.parse().unwrap()).collect::<Vec<f64>>()
    });
    check(
        &[&file],
        &aois,
        summed(left_eye.map(|fields| ("bino500", area(fields[3], fields[4]), fields[2]))),
    );
    Outcome::of(Sandbox::new().command(&[&file], "-o x.json")).expect(1, &["--aois", "aois.csv"]);
}

#[test]
fn tobii_pro_lab_counts_each_fixation_once_and_refuses_a_summary() {
    let Some(data) = shared("data/gaze/tobii-pro-lab") else { return };
    for (file, stimulus, option) in
        [("blocks.tsv", "four blocks", ""), ("food.tsv.gz", "ice-cream", "--stimulus ice-cream")]
    {
        let mut samples = rows(text(&data.join(file)).trim_start_matches('\u{feff}'), b'\t');
        samples.retain(|row| {
            row["Eye movement type"] == "Fixation"
                && row.get("Sensor").is_none_or(|sensor| sensor == "Eye Tracker")
        });
        let fixations = samples
            .chunk_by(|a, b| a["Eye movement type index"] == b["Eye movement type index"])
            .flat_map(|run| {
                let shown = run.iter().filter(|row| row["Presented Stimulus name"] == stimulus);
                shown.map(|row| {
                    let area = row
                        .iter()
                        .find(|(name, hit)| name.starts_with("AOI hit") && *hit == "1")
                        .map_or("", |(name, _)| {
                            &name["AOI hit [ - ".len() + stimulus.len()..name.len() - 1]
                        });
                    (
                        row.get("Participant name").map_or("blocks", |name| name),
                        area,
                        number(row, "Gaze event duration") / run.len() as f64,
                    )
                })
            });
        check(&[&data.join(file)], option, summed(fixations));
    }
    Outcome::of(Sandbox::new().command(&[&data.join("metrics-summary.tsv")], "-o x.json"))
        .expect(1, &["summary", "Data export"]);
}

#[test]
fn tobii_studio_follows_moving_areas() {
    let Some(data) = shared("data/gaze/tobii-studio") else { return };
    let xml = text(&data.join("01-car_pursuit.xml"));
    let mut boxes = Vec::new();
    let mut car = "";
    for line in xml.lines() {
        let value = |name: &str| {
            line.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
        };
        car = if line.contains("<object") { value("name") } else { car };
        if line.contains("data:bbox") {
            let (first, last) = value("framespan").split_once(':').unwrap();
            boxes.push((
                car,
                [first, last, value("x"), value("y"), value("width"), value("height")]
                    .map(|text| text.parse::<f64>().unwrap()),
            ));
        }
    }
    boxes.sort_by_key(|(_, [.., width, height])| (width * height) as u64);
    let mut fixations = Vec::new();
    for name in ["P1A", "P2B", "P9B"] {
        let text = text(&data.join(format!("{name}-01-car_pursuit.tsv"))).replace('\r', "\n");
        let samples = rows(&text[text.find("Timestamp\t").unwrap()..], b'\t');
        let mut seen = BTreeSet::new();
        for row in samples.iter().filter(|row| {
            row.get("FixationIndex")
                .is_some_and(|index| !index.is_empty() && seen.insert(index.clone()))
        }) {
            let duration = number(row, "FixationDuration");
            let at = ["X", "Y"].map(|axis| number(row, &format!("MappedFixationPoint{axis}")));
            let frame = ((number(row, "Timestamp") - number(&samples[0], "Timestamp")
                + duration / 2.0)
                / 40.0)
                .floor()
                + 1.0;
            let hit = boxes.iter().find(|(_, [first, last, x, y, width, height])| {
                (*first..=*last).contains(&frame)
                    && (*x..x + width).contains(&at[0])
                    && (*y..y + height).contains(&at[1])
            });
            fixations.push((name, hit.map_or("", |(car, _)| car), duration));
        }
    }
    check(&[&data], "", summed(fixations.into_iter()));
}

#[test]
fn a_video_shows_the_frame_at_the_slider_and_a_workspace_finds_it_again() {
    let sandbox = Sandbox::new();
    sandbox.write("gaze.csv", "participant,aoi,start,end\nP,a,0,900\nP,b,1000,1900\n");
    let two_colours = "color=0xff0000:64x36:d=1[a];color=0x00ff00:64x36:d=1[b];[a][b]concat";
    assert!(
        Command::new("ffmpeg")
            .args(["-v", "error", "-filter_complex", two_colours])
            .arg(sandbox.path("P.mp4"))
            .status()
            .unwrap()
            .success()
    );
    let pixels = |name: &str, channel: usize| {
        sandbox
            .picture(name)
            .2
            .chunks(3)
            .filter(|pixel| pixel[channel] > 230 && pixel[1 - channel] < 30 && pixel[2] < 30)
            .count()
    };
    std::fs::create_dir(sandbox.path("saved")).unwrap();
    sandbox
        .run("gaze.csv --video {participant}.mp4 --at 0.99 -o red.png -o saved/video.toml")
        .expect(0, &[]);
    sandbox.run("saved/video.toml --at 1 -o green.png").expect(0, &[]);
    assert!(
        pixels("red.png", 0) > 50_000
            && pixels("green.png", 1) > 50_000
            && pixels("green.png", 0) == 0
    );

    let mut without = sandbox.command(&[], "saved/video.toml -o plain.png");
    without.env("PATH", "");
    Outcome::of(without).expect(0, &["ffmpeg is not installed"]);
    sandbox.run("gaze.csv --image red.png -o red.png").expect(1, &["would be overwritten"]);
    sandbox.run("gaze.csv --image gaze.csv -o x.png").expect(1, &["PNG or JPEG"]);
    sandbox.run("gaze.csv --diff P,Q -o x.json").expect(1, &["--diff", "\"Q\"", "\"P\""]);
    sandbox.run("gaze.csv --hide-area c -o x.json").expect(1, &["no area \"c\""]);
}
