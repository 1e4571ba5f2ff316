//! The window's surface and its renderer: configuring, presenting, and recovering when it is lost.

use std::sync::Arc;

use glam::UVec2;
use wgpu::CurrentSurfaceTexture;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use crate::render::{Error, Fonts, Gpu, Renderer};
use crate::scene::Scene;

pub struct Surface {
    instance: wgpu::Instance,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    pub renderer: Renderer,
    /// Declared last, so that it outlives the surface.
    pub window: Arc<Window>,
}

impl Surface {
    pub fn new(window: Arc<Window>, display: OwnedDisplayHandle) -> Result<Self, Error> {
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)),
        );
        let surface = instance.create_surface(window.clone()).map_err(|_| Error::NoAdapter)?;
        let gpu = Gpu::open(&instance, Some(&surface))?;
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        let preferred = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let format = formats
            .iter()
            .find(|format| preferred.contains(format))
            .or(formats.first())
            .copied()
            .ok_or(Error::NoAdapter)?;
        let view_format = format.remove_srgb_suffix();
        let config = wgpu::SurfaceConfiguration {
            format,
            view_formats: if view_format == format { Vec::new() } else { vec![view_format] },
            present_mode: wgpu::PresentMode::AutoVsync,
            ..surface.get_default_config(&gpu.adapter, 1, 1).ok_or(Error::NoAdapter)?
        };
        Ok(Self {
            instance,
            surface,
            config,
            is_configured: false,
            renderer: Renderer::new(gpu, view_format),
            window,
        })
    }

    /// None while the window is minimised or has no area.
    pub fn size(&self) -> Option<UVec2> {
        let size = UVec2::from(<[u32; 2]>::from(self.window.inner_size()));
        let is_shown = size.min_element() > 0 && self.window.is_minimized() != Some(true);
        is_shown.then(|| size.min(UVec2::splat(self.renderer.gpu.max_texture_side())))
    }

    /// Returns whether the scene reached the screen. Requests a redraw if another try may succeed.
    pub fn present(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        origin: UVec2,
        size: UVec2,
    ) -> Result<bool, Error> {
        if !self.is_configured || (self.config.width, self.config.height) != size.into() {
            self.config.width = size.x;
            self.config.height = size.y;
            self.is_configured = true;
            self.surface.configure(&self.renderer.gpu.device, &self.config);
        }
        let texture = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) => texture,
            CurrentSurfaceTexture::Suboptimal(texture) => {
                self.is_configured = false;
                texture
            }
            CurrentSurfaceTexture::Occluded => return Ok(false),
            failure => {
                if matches!(failure, CurrentSurfaceTexture::Lost) {
                    self.surface = self
                        .instance
                        .create_surface(self.window.clone())
                        .map_err(|cause| Error::Failed(cause.to_string()))?;
                }
                self.is_configured = false;
                self.window.request_redraw();
                return self.renderer.gpu.check_errors().map(|()| false);
            }
        };
        let format = Some(self.config.format.remove_srgb_suffix());
        let view = texture
            .texture
            .create_view(&wgpu::TextureViewDescriptor { format, ..Default::default() });
        let (encoder, _) = self.renderer.record(scene, fonts, &view, origin);
        let gpu = &self.renderer.gpu;
        gpu.queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        gpu.queue.present(texture);
        gpu.check_errors().map(|()| true)
    }
}
