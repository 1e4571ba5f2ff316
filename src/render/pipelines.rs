//! One pipeline for each kind of mark. All blend premultiplied colour into a non-sRGB target.

use wgpu::PrimitiveTopology::{TriangleList, TriangleStrip};
use wgpu::VertexStepMode::{Instance, Vertex};

use super::Gpu;
use super::instances::{
    ConvexInstance, ImageInstance, Layout, MeshVertex, PanelInstance, Placement, QuadInstance,
};

macro_rules! shader {
    ($name:literal) => {
        (
            $name,
            concat!(
                include_str!("../../shaders/common.wgsl"),
                include_str!(concat!("../../shaders/", $name, ".wgsl"))
            ),
        )
    };
}

pub struct Pipelines {
    pub quad: wgpu::RenderPipeline,
    pub panel: wgpu::RenderPipeline,
    pub mesh: wgpu::RenderPipeline,
    pub layer: wgpu::RenderPipeline,
    pub shade: wgpu::RenderPipeline,
    /// For colours, and for bars.
    pub images: [wgpu::RenderPipeline; 2],
    pub screen_layout: wgpu::BindGroupLayout,
    pub texture_layout: wgpu::BindGroupLayout,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;
        let binding = |visibility, ty| {
            let entries = &[wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }];
            device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
        };
        let screen_layout = binding(
            wgpu::ShaderStages::VERTEX,
            wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            },
        );
        let texture_layout = binding(
            wgpu::ShaderStages::FRAGMENT,
            wgpu::BindingType::Texture {
                sample_type: wgpu::TextureSampleType::Float { filterable: false },
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled: false,
            },
        );
        let pipeline = |(name, code): (&str, &str),
                        fragment,
                        topology,
                        buffers: &[_],
                        bind_group_layouts: &[_]| {
            let label = Some(name);
            let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label,
                source: wgpu::ShaderSource::Wgsl(code.into()),
            });
            let layout =
                wgpu::PipelineLayoutDescriptor { label, bind_group_layouts, immediate_size: 0 };
            let target = wgpu::ColorTargetState {
                format,
                blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                write_mask: wgpu::ColorWrites::ALL,
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label,
                layout: Some(&device.create_pipeline_layout(&layout)),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                depth_stencil: None,
                multisample: wgpu::MultisampleState::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let plain = [Some(&screen_layout)];
        let textured = [Some(&screen_layout), Some(&texture_layout)];
        let placed = [MeshVertex::layout(Vertex), Placement::layout(Instance)];
        Self {
            quad: pipeline(
                shader!("quad"),
                "fragment",
                TriangleStrip,
                &[QuadInstance::layout(Instance)],
                &plain,
            ),
            panel: pipeline(
                shader!("rounded_rect"),
                "fragment",
                TriangleStrip,
                &[PanelInstance::layout(Instance)],
                &plain,
            ),
            mesh: pipeline(shader!("mesh"), "fragment", TriangleList, &placed, &plain),
            layer: pipeline(
                shader!("convex"),
                "lay",
                TriangleStrip,
                &[ConvexInstance::layout(Instance)],
                &textured,
            ),
            shade: pipeline(
                shader!("convex"),
                "shade",
                TriangleStrip,
                &[ConvexInstance::layout(Instance)],
                &plain,
            ),
            images: ["colors", "bars"].map(|kind| {
                pipeline(
                    shader!("image"),
                    kind,
                    TriangleStrip,
                    &[ImageInstance::layout(Instance)],
                    &textured,
                )
            }),
            screen_layout,
            texture_layout,
        }
    }
}

pub fn bind(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    resource: wgpu::BindingResource,
) -> wgpu::BindGroup {
    let entries = &[wgpu::BindGroupEntry { binding: 0, resource }];
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
}
