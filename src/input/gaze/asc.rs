//! EyeLink's `.asc` log: a table of its `EFIX` lines, and the areas that its messages define.

use std::path::{Path, PathBuf};

use glam::{Vec2, vec2};

use super::files::normalize_line_ends;
use super::ias;
use super::outlines::{ALWAYS, Outline};
use crate::host;
use crate::input::files::File;
use crate::input::table::TablePart;
use crate::input::{Error, TableBuilder};
use crate::wording::format_list;

pub struct Log {
    pub fixations: TablePart,
    pub areas: LogAreas,
}

#[derive(Default)]
pub struct LogAreas {
    /// Each with its trial's label.
    pub outlines: Vec<(String, Outline)>,
    pub screen: Option<Vec2>,
    /// The files of areas that it names: those that were read, and those that are not there.
    pub files: Vec<PathBuf>,
    pub missing_files: Vec<String>,
}

/// All from one `TRIALID` message to the next, or one recording where there are none.
#[derive(Default)]
struct Block<'a> {
    name: Option<String>,
    recordings: Vec<Recording<'a>>,
    /// On the log's clock.
    outlines: Vec<Outline>,
    /// `!V TRIAL_VAR`s, by the name of their column.
    variables: Vec<(String, String)>,
}

/// Each is a trial, since the gaze between two was not recorded.
#[derive(Default)]
struct Recording<'a> {
    start: f64,
    /// The line's number, and its eye, start, duration, x and y.
    fixations: Vec<(u64, [&'a str; 5])>,
}

pub fn is_log(head: &str) -> bool {
    let is_event = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().take(4).collect();
        matches!(
            words[..],
            ["EFIX", "L" | "R", _, ..]
                | ["START", _, "LEFT" | "RIGHT", _]
                | ["MSG", _, "DISPLAY_COORDS" | "TRIALID", _]
        )
    };
    (head.starts_with("** ") && head.contains("EDF"))
        || head.split(['\n', '\r']).filter(|line| line.starts_with(['E', 'M', 'S'])).any(is_event)
}

/// Times count from the start of each trial's recording.
pub fn read(file: &File, text: &str) -> Result<Log, Error> {
    let text = normalize_line_ends(text);
    let mut parser = Parser { folder: file.path().and_then(Path::parent), ..Parser::default() };
    for (line, number) in
        text.lines().zip(1..).filter(|(line, _)| line.starts_with(['E', 'M', 'S']))
    {
        parser.read_line(line, number)?;
    }
    Ok(parser.finish(&file.name))
}

#[derive(Default)]
struct Parser<'a> {
    folder: Option<&'a Path>,
    blocks: Vec<Block<'a>>,
    current: Block<'a>,
    /// Without `TRIALID`s: whether a trial's messages come before its recording, or after it.
    has_messages_first: bool,
    is_recording: bool,
    areas: LogAreas,
    bad_lines: Vec<String>,
}

impl<'a> Parser<'a> {
    fn read_line(&mut self, line: &'a str, number: u64) -> Result<(), Error> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["MSG", time, ref words @ ..] => {
                let time = time.parse().unwrap_or(0.0);
                match words.first().and_then(|offset| offset.parse::<f64>().ok()) {
                    Some(offset) => self.read_message(time - offset, &words[1..], number)?,
                    None => self.read_message(time, words, number)?,
                }
            }
            ["START", time, ..] => {
                if self.current.name.is_none() && !self.current.recordings.is_empty() {
                    self.begin_block(None);
                }
                let start = time.parse().unwrap_or(0.0);
                self.current.recordings.push(Recording { start, fixations: Vec::new() });
                self.is_recording = true;
            }
            ["END", ..] => self.is_recording = false,
            ["EFIX", eye, start, _, duration, x, y, ..] => {
                if self.current.recordings.is_empty() {
                    // The recording began before the `TRIALID`, if at all.
                    let before = self.blocks.iter().rev().find_map(|block| block.recordings.last());
                    let start = before.map_or(0.0, |recording| recording.start);
                    self.current.recordings.push(Recording { start, fixations: Vec::new() });
                }
                if let Some(recording) = self.current.recordings.last_mut() {
                    recording.fixations.push((number, [eye, start, duration, x, y]));
                }
            }
            ["EFIX", ..] => self.bad_lines.push(number.to_string()),
            _ => {}
        }
        Ok(())
    }

    fn begin_block(&mut self, name: Option<String>) {
        self.blocks.push(std::mem::replace(&mut self.current, Block { name, ..Block::default() }));
    }

    fn read_message(&mut self, time: f64, words: &[&str], number: u64) -> Result<(), Error> {
        match words {
            ["TRIALID", name @ ..] => self.begin_block(Some(name.join(" "))),
            ["DISPLAY_COORDS", .., right, bottom] => {
                let corner = right.parse().ok().zip(bottom.parse().ok());
                let size = corner.map(|(right, bottom)| vec2(right, bottom) + 1.0);
                self.areas.screen = size.filter(|size| size.is_finite());
            }
            ["!V", "TRIAL_VAR", name, value @ ..] => {
                self.current.variables.push((format!("var.{name}"), value.join(" ")));
            }
            ["!V", "IAREA", definition @ ..] => {
                if self.current.name.is_none() && !self.is_recording {
                    self.has_messages_first |=
                        self.blocks.is_empty() && self.current.recordings.is_empty();
                    if self.has_messages_first && !self.current.recordings.is_empty() {
                        self.begin_block(None);
                    }
                }
                self.read_area(time, definition, number)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn read_area(&mut self, time: f64, definition: &[&str], number: u64) -> Result<(), Error> {
        if let ["FILE", name @ ..] = definition {
            let name = name.join(" ").replace('\\', "/");
            match self.folder.and_then(|folder| find_area_file(folder, &name)) {
                Some(path) => {
                    self.current.outlines.extend(ias::read(&File::on_disk(path.clone()), time)?);
                    self.areas.files.push(path);
                }
                None if self.areas.missing_files.contains(&name) => {}
                None => self.areas.missing_files.push(name),
            }
        } else if let Some(outline) = ias::parse(&definition.join(" "), time) {
            self.current.outlines.push(outline);
        } else {
            self.bad_lines.push(number.to_string());
        }
        Ok(())
    }

    fn finish(mut self, file: &str) -> Log {
        self.begin_block(None);
        let columns = ["trial", "eye", "start_ms", "duration_ms", "x", "y"];
        let mut rows = TableBuilder::with_columns(columns);
        // Areas from before the first trial are for all trials that have none of their own.
        let common = self.blocks.first().filter(|block| block.name.is_none());
        let is_only_set =
            self.blocks.iter().filter(|block| !block.outlines.is_empty()).count() == 1;
        let common = common.filter(|block| {
            block.recordings.is_empty() || (is_only_set && self.has_messages_first)
        });
        let mut trial_count = 0;
        for block in &self.blocks {
            let outlines = &common.filter(|_| block.outlines.is_empty()).unwrap_or(block).outlines;
            for (index, recording) in block.recordings.iter().enumerate() {
                trial_count += 1;
                let trial = match &block.name {
                    Some(name) if index == 0 => format!("{trial_count}: {name}"),
                    _ => trial_count.to_string(),
                };
                for &(line, [eye, start, duration, x, y]) in &recording.fixations {
                    let start = start
                        .parse::<f64>()
                        .map_or(start.into(), |start| (start - recording.start).to_string());
                    for (name, value) in &block.variables {
                        rows.set(name, value);
                    }
                    rows.push(line, [&*trial, eye, &start, duration, x, y]);
                }
                let shifted = outlines
                    .iter()
                    .map(|outline| (trial.clone(), shifted(outline, recording.start)));
                self.areas.outlines.extend(shifted);
            }
        }
        let mut fixations = rows.finish(file, "an EyeLink log");
        if !self.bad_lines.is_empty() {
            fixations.diagnostics.warn(format!(
                "{file}: left out the EFIX and IAREA lines that are cut short ({}).",
                format_list(&self.bad_lines, 5)
            ));
        }
        Log { fixations, areas: self.areas }
    }
}

fn shifted(outline: &Outline, origin: f64) -> Outline {
    let during = &outline.during;
    let during =
        if *during == ALWAYS { ALWAYS } else { during.start - origin..during.end - origin };
    Outline { during, ..outline.clone() }
}

/// Logs are often moved, so every ending of the path that one names is tried, from its folder.
fn find_area_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let endings = name.match_indices('/').map(|(index, _)| &name[index + 1..]);
    let mut candidates = std::iter::once(name).chain(endings).filter(|name| !name.starts_with('/'));
    candidates.find_map(|name| Some(folder.join(name)).filter(|path| host::files::is_file(path)))
}
