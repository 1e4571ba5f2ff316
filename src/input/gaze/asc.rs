//! EyeLink's `.asc` log, as a table of its `EFIX` lines.

use crate::input::table::Part;
use crate::input::table::builder::Rows;

pub fn is_log(head: &str) -> bool {
    head.starts_with("** ") && head.contains("EDF")
        || head.lines().any(|line| line.starts_with("EFIX L") || line.starts_with("EFIX R"))
}

/// Times count from the start of each trial's recording.
pub fn read(file: &str, text: &str) -> Part {
    let mut rows = Rows::named(["trial", "eye", "start_ms", "duration_ms", "x", "y"]);
    let (mut trial, mut origin, mut trials, mut is_named) = (String::new(), 0.0, 0, false);
    let mut broken = Vec::new();
    for (line, number) in
        text.lines().zip(1_u64..).filter(|(line, _)| line.starts_with(['E', 'M', 'S']))
    {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["MSG", _, "TRIALID", ref name @ ..] | ["MSG", _, _, "TRIALID", ref name @ ..] => {
                trials += 1;
                (trial, is_named) = (format!("{trials}: {}", name.join(" ")), true);
            }
            ["START", time, ..] => {
                origin = time.parse().unwrap_or(origin);
                // A recording without a name of its own is a trial too: the time before it is unknown.
                if !std::mem::take(&mut is_named) {
                    trials += 1;
                    trial = trials.to_string();
                }
            }
            ["EFIX", eye, start, _, duration, x, y, ..] => {
                let start =
                    start.parse::<f64>().map_or(start.into(), |start| (start - origin).to_string());
                rows.push(number, [&*trial, eye, &start, duration, x, y]);
            }
            ["EFIX", ..] => broken.push(number.to_string()),
            _ => {}
        }
    }
    let mut part = rows.finish(file, "an EyeLink log");
    if !broken.is_empty() {
        part.diagnostics.warn(format!(
            "{file}: left out the EFIX lines that are cut short ({}).",
            crate::wording::listed(&broken, 5)
        ));
    }
    part
}
