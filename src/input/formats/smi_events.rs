//! SMI's event export, in which each kind of event has its own header. Gives the fixations of one
//! eye, under the names that BeGaze's event statistics have.

use super::{ReadContext, Reader, text};
use crate::input::table::TablePart;
use crate::input::{Error, TableBuilder, any_number};
use crate::wording::format_count;

pub const READER: Reader = Reader {
    name: "SMI's event export",
    detect: |_, head| head.lines().any(is_fixation_heading),
    read: |source, file, context| text::parse(source, file, context, |text| read(text, context)),
};

/// Each column of the file, with its name in the table. Times are in microseconds in the file.
const TIMES: [(&str, &str); 3] = [
    ("Start", "Event Start Trial Time [ms]"),
    ("End", "Event End Trial Time [ms]"),
    ("Duration", "Event Duration [ms]"),
];
const OTHERS: [(&str, &str); 3] = [
    ("Trial", "Trial"),
    ("Location X", "Fixation Position X [px]"),
    ("Location Y", "Fixation Position Y [px]"),
];

fn read(text: &str, context: ReadContext) -> Result<TablePart, Error> {
    let mut after_heading = text.lines().skip_while(|line| !is_fixation_heading(line));
    let header = after_heading.nth(1).unwrap_or_default();
    let separator = ['\t', ';'].into_iter().find(|&c| header.contains(c)).unwrap_or(',');
    let names: Vec<&str> = header.split(separator).map(str::trim).collect();
    let subject = text.lines().find_map(|line| line.strip_prefix("Subject:"));

    let mut table = TableBuilder::default();
    let mut eye = None;
    let mut other_eye_count = 0;
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| line.starts_with("Fixation")) {
        let cells: Vec<&str> = line.split(separator).map(str::trim).collect();
        if *eye.get_or_insert(cells[0]) != cells[0] {
            other_eye_count += 1;
            continue;
        }
        let cell = |name: &str| cells.get(names.iter().position(|known| *known == name)?).copied();
        if let Some(subject) = subject {
            table.set("Participant", subject.trim_matches(separator));
        }
        for (name, new_name) in TIMES {
            let cell = cell(name).unwrap_or_default();
            let ms = any_number(cell).map(|microseconds| (microseconds / 1e3).to_string());
            table.set(new_name, ms.as_deref().unwrap_or(cell));
        }
        for (name, new_name) in OTHERS {
            table.set(new_name, cell(name).unwrap_or_default());
        }
        table.set("AOI Name", cell("AOI hit").filter(|area| *area != "-").unwrap_or("White Space"));
        table.end_row(number);
    }
    let mut part = table.finish(context.file, READER.name);
    if let Some(eye) = eye.filter(|_| other_eye_count > 0) {
        part.diagnostics.guess(format!(
            "{}: using the rows \"{eye}\", and not {} of the other eye.",
            context.file,
            format_count(other_eye_count, "fixation")
        ));
    }
    Ok(part)
}

fn is_fixation_heading(line: &str) -> bool {
    let words = line.split(|c: char| !c.is_alphabetic());
    words.take(4).eq(["Table", "Header", "for", "Fixations"])
}
