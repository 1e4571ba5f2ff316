//! Finds an adapter and opens a device on it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::Error;

#[derive(Clone)]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// The first error that the device reported. wgpu would otherwise panic.
    first_error: Arc<Mutex<Option<String>>>,
    is_lost: Arc<AtomicBool>,
}

impl Gpu {
    /// For drawing without a window. `WGPU_BACKEND` chooses the back end.
    pub fn headless() -> Result<Self, Error> {
        match wgpu::Backends::from_env() {
            Some(backends) => Self::headless_on(backends),
            // Merely probing OpenGL is slow, and noisy where there is no display.
            None => Self::headless_on(wgpu::Backends::PRIMARY)
                .or_else(|_| Self::headless_on(wgpu::Backends::GL)),
        }
    }

    pub fn headless_on(backends: wgpu::Backends) -> Result<Self, Error> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        Self::open(&wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor }), None)
    }

    pub fn open(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Self, Error> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env()
                .unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter =
            pollster::block_on(instance.request_adapter(&options)).map_err(|_| Error::NoAdapter)?;
        let descriptor =
            wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|cause| {
                Error::NoDevice { adapter: adapter.get_info().name, cause: cause.to_string() }
            })?;
        let gpu = Self::from_device(adapter, device, queue);
        gpu.record_errors();
        Ok(gpu)
    }

    /// Installs the callbacks behind [`Self::check_errors`] and [`Self::is_lost`].
    fn record_errors(&self) {
        let first_error = self.first_error.clone();
        self.device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            if let Ok(mut first_error) = first_error.lock() {
                first_error.get_or_insert_with(|| error.to_string());
            }
        }));
        let is_lost = self.is_lost.clone();
        self.device.set_device_lost_callback(move |_, _| is_lost.store(true, Relaxed));
    }

    /// Wraps a device that is already open, and leaves its error handling as it is.
    pub fn from_device(adapter: wgpu::Adapter, device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { adapter, device, queue, first_error: Arc::default(), is_lost: Arc::default() }
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// Such as `llvmpipe (LLVM 15.0.6, 256 bits), Vulkan`.
    pub fn name(&self) -> String {
        let info = self.adapter.get_info();
        format!("{}, {:?}", info.name, info.backend)
    }

    /// Whether the device was lost, for example in a driver reset. All its resources must then be
    /// created again.
    pub fn is_lost(&self) -> bool {
        let _ = self.device.poll(wgpu::PollType::Poll);
        self.is_lost.load(Relaxed)
    }

    /// The largest width or height of a texture.
    pub fn max_texture_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// Fails if anything has gone wrong on the device since the last check.
    pub fn check_errors(&self) -> Result<(), Error> {
        match self.first_error.lock().ok().and_then(|mut error| error.take()) {
            Some(error) => Err(Error::Failed(error)),
            None => Ok(()),
        }
    }

    /// Waits until everything submitted has been drawn.
    pub fn wait_until_idle(&self) -> Result<(), Error> {
        let waited = self.device.poll(wgpu::PollType::wait_indefinitely());
        self.check_errors()?;
        waited.map_err(|cause| Error::Failed(cause.to_string()))?;
        Ok(())
    }

    /// A texture to draw into, with further usages.
    pub fn create_target(
        &self,
        size: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | usage;
        self.device.create_texture(&Self::texture_descriptor(size, format, usage))
    }

    pub fn texture_descriptor(
        size: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureDescriptor<'static> {
        wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        }
    }
}
