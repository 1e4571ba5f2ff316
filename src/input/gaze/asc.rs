//! EyeLink's `.asc` log, as a table of its `EFIX` lines.

use crate::input::TableBuilder;
use crate::input::table::TablePart;
use crate::wording::format_list;

pub fn is_log(head: &str) -> bool {
    (head.starts_with("** ") && head.contains("EDF"))
        || head.lines().any(|line| line.starts_with("EFIX L") || line.starts_with("EFIX R"))
}

/// Times count from the start of each trial's recording.
pub fn read(file: &str, text: &str) -> TablePart {
    let mut rows =
        TableBuilder::with_columns(["trial", "eye", "start_ms", "duration_ms", "x", "y"]);
    let mut trial = String::new();
    let mut trial_count = 0;
    let mut origin = 0.0;
    // Whether a TRIALID message has named the recording that starts next.
    let mut is_named = false;
    let mut truncated_lines = Vec::new();
    for (line, number) in
        text.lines().zip(1_u64..).filter(|(line, _)| line.starts_with(['E', 'M', 'S']))
    {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["MSG", _, "TRIALID", ref name @ ..] | ["MSG", _, _, "TRIALID", ref name @ ..] => {
                trial_count += 1;
                trial = format!("{trial_count}: {}", name.join(" "));
                is_named = true;
            }
            ["START", time, ..] => {
                origin = time.parse().unwrap_or(origin);
                // An unnamed recording is a trial too, since the gaze before it was not recorded.
                if !is_named {
                    trial_count += 1;
                    trial = trial_count.to_string();
                }
                is_named = false;
            }
            ["EFIX", eye, start, _, duration, x, y, ..] => {
                let start =
                    start.parse::<f64>().map_or(start.into(), |start| (start - origin).to_string());
                rows.push(number, [&*trial, eye, &start, duration, x, y]);
            }
            ["EFIX", ..] => truncated_lines.push(number.to_string()),
            _ => {}
        }
    }
    let mut part = rows.finish(file, "an EyeLink log");
    if !truncated_lines.is_empty() {
        part.diagnostics.warn(format!(
            "{file}: left out the EFIX lines that are cut short ({}).",
            format_list(&truncated_lines, 5)
        ));
    }
    part
}
