//! What a wall's leader tells its followers. No message names a file: a follower takes those from
//! its own copy of the story.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::CrcWriter;
use serde::{Deserialize, Serialize};

use crate::compare::SheetId;
use crate::scene::{Pace, Seconds};
use crate::util::{Map, Set};
use crate::workspace::{Picture, Slide, Workspace};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    /// Differs each time that a leader starts.
    pub run: u64,
    /// Rises with every new state of a run.
    pub number: u64,
    /// The leader's time when it sent this.
    pub clock: Seconds,
    /// Of the wall, in pixels.
    pub size: [u32; 2],
    /// Of the current slide.
    pub digest: Digest,
    #[serde(rename = "moment")]
    pub state: FrameState,
}

/// All that a follower needs to draw the leader's frame. Times are on the leader's clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrameState {
    pub slide: usize,
    /// When the transition to the slide began.
    pub since: Option<Seconds>,
    pub explored: Option<Explored>,
    /// How and when the workspace last changed.
    pub pace: Pace,
    pub changed: Seconds,
    pub pointer: Option<[f32; 2]>,
    pub is_touched: bool,
    pub has_spotlight: bool,
}

/// A slide's workspace with the user's changes, and without its file names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explored {
    workspace: Workspace,
    /// For each of its pictures, the index of the slide's picture that has the same files.
    origins: Vec<usize>,
    /// The sheets' ids, which a serialised workspace leaves out.
    sheets: Vec<SheetId>,
}

/// Checksums of a slide's settings and of its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Digest {
    pub settings: u32,
    pub data: u32,
}

fn without_files(workspace: &Workspace) -> Workspace {
    let mut workspace = workspace.clone();
    for path in workspace.files_mut() {
        path.clear();
    }
    workspace
}

impl Message {
    /// None if it is malformed, or if its times are out of range.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let message: Self = serde_json::from_slice(bytes).ok()?;
        let is_past = |time: Seconds| (0.0..=message.clock + 1.0).contains(&time);
        let is_valid = message.clock < 1e9
            && is_past(message.state.changed)
            && message.state.since.is_none_or(is_past);
        is_valid.then_some(message)
    }
}

impl Explored {
    pub fn new(workspace: &Workspace, slide_workspace: &Workspace) -> Self {
        let origin = |picture: &Picture| {
            slide_workspace
                .pictures()
                .position(|original| {
                    original.data == picture.data && original.view.reads_like(&picture.view)
                })
                .unwrap_or(0)
        };
        Self {
            workspace: without_files(workspace),
            origins: workspace.pictures().map(origin).collect(),
            sheets: workspace.sheets.iter().map(|sheet| sheet.id).collect(),
        }
    }

    /// The workspace with the slide's data and files, whatever the message named. None if it does
    /// not fit the slide.
    pub fn resolve(&self, slide_workspace: &Workspace) -> Option<Workspace> {
        let mut workspace = self.workspace.clone();
        let counts_match = self.origins.len() == workspace.sheets.len() + 1
            && self.sheets.iter().collect::<Set<_>>().len() == workspace.sheets.len();
        for (sheet, id) in workspace.sheets.iter_mut().zip(&self.sheets) {
            sheet.id = *id;
        }
        for (picture, &origin) in workspace.pictures_mut().zip(&self.origins) {
            let original = slide_workspace
                .pictures()
                .nth(origin)
                .filter(|original| original.view.is_same_view(&picture.view))?;
            picture.data.clone_from(&original.data);
            picture.view.take_files_of(&original.view);
        }
        (counts_match && workspace.validation_error().is_none()).then_some(workspace)
    }
}

impl Digest {
    pub fn from_slides(slides: &[Slide]) -> Vec<Self> {
        // Slides often share files, and each is read only once.
        let mut file_checksums = Map::default();
        slides.iter().map(|slide| Self::from_slide(slide, &mut file_checksums)).collect()
    }

    fn from_slide(slide: &Slide, file_checksums: &mut Map<PathBuf, u32>) -> Self {
        let mut settings = CrcWriter::new(io::sink());
        let content =
            (without_files(&slide.workspace), &slide.caption, slide.transition, slide.seconds);
        let _ = serde_json::to_writer(&mut settings, &content);
        let mut data = CrcWriter::new(io::sink());
        for picture in slide.workspace.pictures() {
            for path in picture.files().unwrap_or_default() {
                let checksum =
                    file_checksums.entry(path).or_insert_with_key(|path| file_checksum(path));
                let _ = data.write_all(&checksum.to_le_bytes());
            }
        }
        Self { settings: settings.crc().sum(), data: data.crc().sum() }
    }
}

/// A file that cannot be read counts as empty.
fn file_checksum(path: &Path) -> u32 {
    let mut writer = CrcWriter::new(io::sink());
    let _ = File::open(path).and_then(|mut file| io::copy(&mut file, &mut writer));
    writer.crc().sum()
}
