//! The library's public API, as another crate uses it.

use twinriver::{Painter, Picture, wgpu};

use super::*;

const POSTS: &str =
    "time,user,text\n2021-01-01,a,hot tea now\n2021-01-02,b,cold tea later\nsoon,b,x y z\n";

#[test]
fn a_picture_from_memory_is_the_programs_on_a_file_and_on_a_texture() {
    let (sandbox, picture) =
        (Sandbox::new(), Picture::new(POSTS, &["bridges", "--size", "640x400"]).unwrap());
    sandbox.write("data", POSTS);
    sandbox.run("bridges data --size 640x400 -o a.png -o a.svg -o a.json").expect(0, &[]);
    sandbox.write("b.png", picture.png().unwrap());
    assert!(
        sandbox.picture("a.png") == sandbox.picture("b.png")
            && sandbox.read("a.svg") == picture.svg().unwrap()
    );
    assert_eq!(counts(&serde_json::from_str(&picture.json().unwrap()).unwrap(), "tea"), [1, 1]);
    assert!(picture.warnings()[0].contains("line 4"));

    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends: wgpu::Backends::PRIMARY,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let size = wgpu::Extent3d { width: 640, height: 400, depth_or_array_layers: 1 };
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
    let [texture, unfit] = [wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureFormat::Rgba8UnormSrgb]
        .map(|format| {
            device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage,
                view_formats: &[],
            })
        });
    let mut painter = Painter::new(&adapter, &device, &queue);
    assert!(painter.paint(&picture, &unfit).unwrap_err().to_string().contains("Rgba8Unorm"));
    painter.paint(&picture, &texture).unwrap();
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 640 * 400 * 4,
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let (mut encoder, layout) = (
        device.create_command_encoder(&Default::default()),
        wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(640 * 4),
            rows_per_image: None,
        },
    );
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        size,
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., |_| {});
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let (painted, written) = (buffer.get_mapped_range(..).unwrap(), sandbox.picture("a.png").2);
    assert!(
        painted
            .chunks(4)
            .zip(written.chunks(3))
            .all(|(a, b)| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 3))
    );
}

#[test]
fn bad_data_and_bad_options_are_errors() {
    for (data, options, phrase) in [
        ("", &[][..], "is empty"),
        (POSTS, &["--colour"], "--colour"),
        (POSTS, &["-o", "x.png"], "no output"),
        (POSTS, &["doctor"], "no other command"),
    ] {
        assert!(
            Picture::new(data, options).err().unwrap().to_string().contains(phrase),
            "{phrase}"
        );
    }
}
