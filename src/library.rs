//! The public API beside [`run`](crate::run): a picture of data in memory, as a file or on a texture.

use std::fmt;

use glam::Vec2;

use crate::input::Memory;
use crate::render::{ExternalDevice, Fonts, vector};
use crate::scene::Scene;
use crate::work::Progress;
use crate::workspace::{Canvas, Stage};

/// Why a picture could not be made. Its text names the cause and the remedy.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    fn of(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Failure {}

/// One view of one table, read and counted.
pub struct Picture {
    stage: Stage,
    size: Vec2,
    fonts: Fonts,
}

impl Picture {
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
    pub fn new(data: impl AsRef<[u8]>, options: &[&str]) -> Result<Self, Failure> {
        let (workspace, size) = crate::cli::describe(Memory::bytes("data", data.as_ref()), options)
            .map_err(Failure::of)?;
        let stage = Stage::open(workspace, &Progress::default()).map_err(Failure::of)?;
        Ok(Self { stage, size: size.as_vec2(), fonts: Fonts::load() })
    }

    /// What the picture leaves out, such as rows that could not be read.
    pub fn warnings(&self) -> Vec<String> {
        self.stage.diagnostics().warnings().map(String::from).collect()
    }

    /// A PNG file of the `--size` given, or of 1920 by 1080 pixels. It needs a graphics adapter,
    /// and a software one will do.
    pub fn png(&self) -> Result<Vec<u8>, Failure> {
        let (_, scene) = self.settled(self.size)?;
        let mut offscreen =
            crate::render::Offscreen::new(crate::render::Gpu::headless().map_err(Failure::of)?);
        let whole = crate::scene::Rect::sized(Vec2::ZERO, scene.size);
        let mut bytes = Vec::new();
        offscreen
            .write_png(&scene, &self.fonts, whole, &mut bytes, &Progress::default())
            .map_err(Failure::of)?;
        Ok(bytes)
    }

    /// An SVG file of the same picture. It needs no adapter.
    pub fn svg(&self) -> Result<String, Failure> {
        self.settled(self.size)
            .map(|(stage, scene)| vector::svg(&scene, &self.fonts, stage.title()))
    }

    /// The numbers behind the picture, as `-o FILE.json` writes them.
    pub fn json(&self) -> Result<String, Failure> {
        self.settled(self.size)?.0.numbers().map(|numbers| numbers.to_string()).map_err(Failure::of)
    }

    /// On a stage of its own, since one that has been drawn at another size would animate from that.
    fn settled(&self, size: Vec2) -> Result<(Stage, Scene), Failure> {
        let mut stage = self.stage.twin().map_err(Failure::of)?;
        let scene = stage.scene(Canvas::still(size), 0.0, &self.fonts, Default::default());
        Ok((stage, scene))
    }
}

/// Draws pictures with a caller's own [`wgpu`] device.
pub struct Painter {
    external: ExternalDevice,
    fonts: Fonts,
}

impl Painter {
    /// The device needs no features beyond the defaults.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { external: ExternalDevice::new(adapter, device, queue), fonts: Fonts::load() }
    }

    /// Fills `texture` with the picture, laid out for its size, and submits that to the queue.
    ///
    /// It must be a plain 2D texture of `Rgba8Unorm` or `Bgra8Unorm` with the usage
    /// `RENDER_ATTACHMENT`. It gets colours that are encoded as sRGB already.
    pub fn paint(&mut self, picture: &Picture, texture: &wgpu::Texture) -> Result<(), Failure> {
        let (_, scene) = picture.settled(ExternalDevice::size_of(texture).map_err(Failure::of)?)?;
        self.external.draw(&scene, &self.fonts, texture);
        Ok(())
    }
}
