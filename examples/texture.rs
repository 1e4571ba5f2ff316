//! Draws a synthetic table into a texture of this program's own device, and zooms it.

use std::error::Error;

use twinriver::{Input, Painter, Picture, wgpu};

fn main() -> Result<(), Box<dyn Error>> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("picture"),
        size: wgpu::Extent3d { width: 1280, height: 720, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });

    let picture = Picture::new("shop,tea,coffee\nBeach,12,25\nStation,48,70\n", &["matrix"])?;
    let mut painter = Painter::new(&adapter, &device, &queue);
    let mut live = picture.interactive()?;
    painter.paint_frame(&mut live, &texture, 0.0)?;

    // A real program passes on its window's events, and the time at which they came.
    live.input(Input::PointerMoved(400.0, 300.0), 0.0);
    live.input(Input::Wheel(-2.0), 0.0);
    let mut frames = 0;
    while live.is_moving() {
        frames += 1;
        painter.paint_frame(&mut live, &texture, f64::from(frames) / 60.0)?;
    }

    // From here on it is any other texture, to sample in a pass of your own.
    device.poll(wgpu::PollType::wait_indefinitely())?;
    println!(
        "Drew {frames} frames of {} by {} pixels on {}",
        texture.width(),
        texture.height(),
        adapter.get_info().name
    );
    Ok(())
}
