//! What a wall's leader tells its followers. No message names a file: a follower takes those from
//! its own copy of the story.

use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::compare::SheetId;
use crate::scene::{Pace, Seconds};
use crate::workspace::{Picture, Slide, Workspace};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    /// Differs each time that a leader starts.
    pub run: u64,
    /// Rises with every new moment of a run.
    pub number: u64,
    pub clock: Seconds,
    pub size: [u32; 2],
    /// Of the slide on show.
    pub digest: Digest,
    pub moment: Moment,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    pub slide: usize,
    /// When it began to arrive, on the leader's clock as all times here are.
    pub since: Option<Seconds>,
    pub explored: Option<Explored>,
    /// How and when the workspace last changed.
    pub pace: Pace,
    pub changed: Seconds,
    pub pointer: Option<[f32; 2]>,
    pub is_touched: bool,
    pub has_spotlight: bool,
}

/// A slide's workspace as exploring has changed it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explored {
    workspace: Workspace,
    /// For each of its pictures, the slide's picture whose files it has.
    origins: Vec<usize>,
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
    workspace.files_mut().for_each(|path| path.clear());
    workspace
}

impl Message {
    /// None for one that is malformed, or whose times could not be a clock's.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let message: Self = serde_json::from_slice(bytes).ok()?;
        let is_past = |time: Seconds| (0.0..=message.clock + 1.0).contains(&time);
        (message.clock < 1e9
            && is_past(message.moment.changed)
            && message.moment.since.is_none_or(is_past))
        .then_some(message)
    }
}

impl Explored {
    pub fn of(workspace: &Workspace, home: &Workspace) -> Self {
        let origin = |picture: &Picture| {
            home.pictures()
                .position(|own| own.data == picture.data && own.view.reads_like(&picture.view))
                .unwrap_or(0)
        };
        Self {
            workspace: without_files(workspace),
            origins: workspace.pictures().map(origin).collect(),
            sheets: workspace.sheets.iter().map(|sheet| sheet.id).collect(),
        }
    }

    /// With the data and the files of `home`, whatever the message said. None if it does not fit them.
    pub fn on(&self, home: &Workspace) -> Option<Workspace> {
        let mut workspace = self.workspace.clone();
        let is_counted = self.origins.len() == workspace.sheets.len() + 1
            && self.sheets.iter().collect::<crate::util::Set<_>>().len() == workspace.sheets.len();
        workspace.sheets.iter_mut().zip(&self.sheets).for_each(|(sheet, id)| sheet.id = *id);
        for (picture, &origin) in workspace.pictures_mut().zip(&self.origins) {
            let own =
                home.pictures().nth(origin).filter(|own| own.view.is_same_view(&picture.view))?;
            picture.data.clone_from(&own.data);
            picture.view.take_files_of(&own.view);
        }
        (is_counted && workspace.fault().is_none()).then_some(workspace)
    }
}

impl Digest {
    pub fn of_slides(slides: &[Slide]) -> Vec<Self> {
        let mut sums = crate::util::Map::default();
        let of_file = |path: &std::path::PathBuf| {
            let mut sum = flate2::CrcWriter::new(std::io::sink());
            let _ =
                std::fs::File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut sum));
            sum.crc().sum()
        };
        let of_slide = |slide: &Slide| {
            let [mut settings, mut data] =
                [(); 2].map(|()| flate2::CrcWriter::new(std::io::sink()));
            let _ = serde_json::to_writer(
                &mut settings,
                &(without_files(&slide.workspace), &slide.caption, slide.transition, slide.seconds),
            );
            for path in
                slide.workspace.pictures().flat_map(|picture| picture.files().unwrap_or_default())
            {
                let _ = data.write_all(&sums.entry(path).or_insert_with_key(of_file).to_le_bytes());
            }
            Self { settings: settings.crc().sum(), data: data.crc().sum() }
        };
        slides.iter().map(of_slide).collect()
    }
}
