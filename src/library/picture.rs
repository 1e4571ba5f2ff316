//! A picture at rest, and the files that it becomes.

use std::fmt;
use std::sync::Mutex;

use glam::{UVec2, Vec2};

use super::{Data, Error, ErrorKind, Interactive, PictureBuilder, arguments, lock};
use crate::render::{Fonts, Gpu, Offscreen, vector};
use crate::scene::{Rect, Scene};
use crate::work;
use crate::workspace::{Canvas, Hover, Stage};

/// Opening a device takes longer than drawing most pictures, so all PNGs share one. Its glyphs are
/// cached by font, so it has its own fonts too.
static PNG_RENDERER: Mutex<Option<(Offscreen, Fonts)>> = Mutex::new(None);

/// One view of some data, read and counted. It can be shared between threads.
pub struct Picture {
    /// Never drawn itself: a stage that has been drawn at one size would animate from that.
    stage: Mutex<Stage>,
    fonts: Mutex<Fonts>,
    size: UVec2,
}

/// How [`Picture::compare`] lays a second picture on the first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Comparison {
    /// Beside it, on one scale.
    SideBySide,
    /// Over it, with an opacity from 0 to 1.
    Fade(f32),
    /// Over it, and folded back by a share from 0 to 1.
    Fold(f32),
}

impl Picture {
    /// Starts a picture with typed options.
    ///
    /// ```
    /// use twinriver::{Data, Picture, Theme, matrix};
    ///
    /// let picture = Picture::builder(Data::bytes("cities", "city,2023,2024\nOslo,3,1\nLima,4,7\n"))
    ///     .view(matrix::Options::new().sort_rows("name"))
    ///     .theme(Theme::Dark)
    ///     .open()?;
    /// assert!(picture.json()?.contains("\"rows\":[\"Lima\",\"Oslo\"]"));
    /// # Ok::<(), twinriver::Error>(())
    /// ```
    pub fn builder(data: Data) -> PictureBuilder {
        PictureBuilder::new(data)
    }

    /// Reads `data`, which is the content of a file in any format that the program opens.
    ///
    /// `options` are those of the command line, without files and `-o`. They may start with the
    /// name of a view. What they leave open is guessed.
    ///
    /// ```
    /// let table = "city,2023,2024\nLima,4,7\nOslo,3,1\n";
    /// let picture = twinriver::Picture::new(table, &["matrix", "--theme", "dark"])?;
    /// assert!(picture.json()?.contains("\"rows\":[\"Lima\",\"Oslo\"]"));
    /// # Ok::<(), twinriver::Failure>(())
    /// ```
    pub fn new(data: impl AsRef<[u8]>, options: &[&str]) -> Result<Self, Error> {
        arguments::apply(Self::builder(Data::bytes("data", data)), options)?.open_at_any_size()
    }

    pub(super) fn from_stage(stage: Stage, size: UVec2) -> Self {
        Self { stage: Mutex::new(stage), fonts: Mutex::new(Fonts::load()), size }
    }

    /// This picture with another as its sheet, as `twinriver compare` draws them. It has this one's
    /// size and theme. No data is read again.
    pub fn compare(&self, other: &Self, comparison: Comparison) -> Result<Self, Error> {
        let (fade, fold) = match comparison {
            Comparison::SideBySide => (None, None),
            Comparison::Fade(opacity) => (Some(opacity), None),
            Comparison::Fold(share) => (None, Some(share)),
        };
        if fade.or(fold).is_some_and(|amount| !(0.0..=1.0).contains(&amount)) {
            return Err(Error::options("a fade or a fold must lie between 0 and 1."));
        }
        let stage = Stage::from_comparison(self.new_stage()?, other.new_stage()?, fade, fold)?;
        Ok(Self::from_stage(stage, self.size))
    }

    /// What the picture leaves out, such as rows that could not be read.
    pub fn warnings(&self) -> Vec<String> {
        lock(&self.stage).diagnostics().warnings().map(String::from).collect()
    }

    /// A PNG file. It needs a graphics adapter, and a software one will do. The first call opens a
    /// device, which all pictures then share.
    pub fn png(&self) -> Result<Vec<u8>, Error> {
        let (_, scene) = self.settled(self.size.as_vec2())?;
        let mut renderer = lock(&PNG_RENDERER);
        // It is put back only after a success, so that a failed device is replaced.
        let (mut offscreen, fonts) = match renderer.take() {
            Some(renderer) => renderer,
            None => (Offscreen::new(Gpu::headless()?), Fonts::load()),
        };
        let whole = Rect::from_min_size(Vec2::ZERO, scene.size);
        let mut bytes = Vec::new();
        offscreen
            .write_png(&scene, &fonts, whole, &mut bytes, &work::Progress::default())
            .map_err(|cause| Error::new(ErrorKind::Graphics, cause))?;
        *renderer = Some((offscreen, fonts));
        Ok(bytes)
    }

    /// An SVG file of the same picture. It needs no adapter.
    pub fn svg(&self) -> Result<String, Error> {
        let (stage, scene) = self.settled(self.size.as_vec2())?;
        Ok(vector::svg(&scene, &lock(&self.fonts), stage.title()))
    }

    /// A PDF file of the same picture. It needs no adapter.
    pub fn pdf(&self) -> Result<Vec<u8>, Error> {
        let (stage, scene) = self.settled(self.size.as_vec2())?;
        Ok(vector::pdf(&[scene], &lock(&self.fonts), stage.title())?)
    }

    /// The numbers behind the picture, as `-o FILE.json` writes them.
    pub fn json(&self) -> Result<String, Error> {
        let (stage, _) = self.settled(self.size.as_vec2())?;
        Ok(stage.numbers()?.to_string())
    }

    /// A copy that takes input and moves, for a [`Painter`](super::Painter) to draw frame by frame.
    pub fn interactive(&self) -> Result<Interactive, Error> {
        Ok(Interactive::new(self.new_stage()?, self.size))
    }

    pub(super) fn settled(&self, size: Vec2) -> Result<(Stage, Scene), Error> {
        let mut stage = self.new_stage()?;
        let scene =
            stage.scene(Canvas::for_export(size), 0.0, &*lock(&self.fonts), Hover::default());
        Ok((stage, scene))
    }

    fn new_stage(&self) -> Result<Stage, Error> {
        Ok(lock(&self.stage).duplicate()?)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let view = lock(&self.stage).workspace().picture.view.name();
        out.debug_struct("Picture")
            .field("view", &view)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
