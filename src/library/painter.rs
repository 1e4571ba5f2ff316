//! Draws on a caller's own texture.

use std::sync::Mutex;

use super::{Error, Interactive, Picture, lock};
use crate::render::{ExternalDevice, Fonts};

/// Draws pictures with a caller's own [`wgpu`] device.
///
/// A texture must be a plain 2D one of `Rgba8Unorm` or `Bgra8Unorm` with the usage
/// `RENDER_ATTACHMENT`. It gets colours that are encoded as sRGB already.
pub struct Painter(Mutex<(ExternalDevice, Fonts)>);

impl Painter {
    /// The device needs no features beyond the defaults.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self(Mutex::new((ExternalDevice::new(adapter, device, queue), Fonts::load())))
    }

    /// Fills `texture` with the picture, laid out for its size, and submits that to the queue.
    pub fn paint(&mut self, picture: &Picture, texture: &wgpu::Texture) -> Result<(), Error> {
        let (device, fonts) = &mut *lock(&self.0);
        let (_, scene) = picture.settled(ExternalDevice::checked_size(texture)?)?;
        device.draw(&scene, fonts, texture);
        Ok(())
    }

    /// As [`paint`](Self::paint), for one frame of a picture that moves. `seconds` is the time on
    /// the clock that its input gets.
    pub fn paint_frame(
        &mut self,
        picture: &mut Interactive,
        texture: &wgpu::Texture,
        seconds: f64,
    ) -> Result<(), Error> {
        let (device, fonts) = &mut *lock(&self.0);
        let scene = picture.scene(ExternalDevice::checked_size(texture)?, seconds, fonts);
        device.draw(&scene, fonts, texture);
        Ok(())
    }
}
