//! From a scene to pixels, with wgpu, lyon and glyphon, or to SVG and PDF.

mod external;
mod fonts;
mod gpu;
mod instances;
mod meshes;
mod offscreen;
mod pipelines;
mod plan;
mod png;
mod renderer;
mod rotated_labels;
mod shaper;
mod stream_buffer;
#[cfg(test)]
mod tests;
mod text;
mod textures;
mod triangles;
pub mod vector;

pub use external::ExternalDevice;
pub use fonts::Fonts;
pub use gpu::Gpu;
pub use offscreen::{Offscreen, RgbImage};
pub use png::PngError;
pub use renderer::{FrameStats, Renderer};

const INSTALL_HINT: &str = if cfg!(target_os = "linux") {
    "Install your graphics card's Vulkan or OpenGL driver, or Mesa's software one \
     (Debian and Ubuntu: apt install mesa-vulkan-drivers; Fedora: dnf install mesa-vulkan-drivers)."
} else {
    "Install or update your graphics card's driver."
};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the texture cannot be drawn on. Make it 2D, Rgba8Unorm or Bgra8Unorm and a \
         RENDER_ATTACHMENT, with one layer, level and sample, and 16 pixels a side or more."
    )]
    BadTexture,
    #[error("no graphics adapter was found. {INSTALL_HINT} Only .png needs one: try .svg or .pdf.")]
    NoAdapter,
    #[error("the graphics adapter {adapter} could not be started: {cause}. {INSTALL_HINT}")]
    NoDevice { adapter: String, cause: String },
    #[error("the PDF could not be made: {0}. Write .svg or .png instead.")]
    Pdf(String),
    #[error("drawing failed: {0}. Try a smaller --size, or another back end: WGPU_BACKEND=gl")]
    Failed(String),
}
