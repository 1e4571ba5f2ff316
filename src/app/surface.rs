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
    /// Last, so that it outlives the surface.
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
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let format = formats
            .iter()
            .find(|format| plain.contains(format))
            .or(formats.first())
            .copied()
            .ok_or(Error::NoAdapter)?;
        let drawn_as = format.remove_srgb_suffix();
        let config = wgpu::SurfaceConfiguration {
            format,
            view_formats: if drawn_as == format { Vec::new() } else { vec![drawn_as] },
            present_mode: wgpu::PresentMode::AutoVsync,
            ..surface.get_default_config(&gpu.adapter, 1, 1).ok_or(Error::NoAdapter)?
        };
        Ok(Self {
            instance,
            surface,
            config,
            is_configured: false,
            renderer: Renderer::new(gpu, drawn_as),
            window,
        })
    }

    /// None while the window is minimised or has no area.
    pub fn size(&self) -> Option<UVec2> {
        let size = UVec2::from(<[u32; 2]>::from(self.window.inner_size()));
        let is_shown = size.min_element() > 0 && self.window.is_minimized() != Some(true);
        is_shown.then(|| size.min(UVec2::splat(self.renderer.gpu.largest_side())))
    }

    /// Says whether the scene reached the screen. If it can on another try, that is asked for.
    pub fn present(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        origin: UVec2,
        size: UVec2,
    ) -> Result<bool, Error> {
        if !self.is_configured || (self.config.width, self.config.height) != size.into() {
            (self.config.width, self.config.height, self.is_configured) = (size.x, size.y, true);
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
                return self.renderer.gpu.check().map(|()| false);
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
        gpu.check().map(|()| true)
    }
}
