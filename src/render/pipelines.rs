//! One pipeline for each kind of mark. All blend premultiplied colour into a non-sRGB target.

use wgpu::VertexStepMode::{Instance, Vertex};

use super::Gpu;
use super::instances::{
    ConvexInstance, ImageInstance, MeshInstance, MeshVertex, QuadInstance, RoundedRectInstance,
    VertexLayout,
};

#[derive(Clone, Copy)]
struct Shader {
    name: &'static str,
    source: &'static str,
}

/// Embeds a file from `shaders/`, after the code that all shaders share.
macro_rules! shader {
    ($name:literal) => {
        Shader {
            name: $name,
            source: concat!(
                include_str!("../../shaders/common.wgsl"),
                include_str!(concat!("../../shaders/", $name, ".wgsl"))
            ),
        }
    };
}

const QUAD: Shader = shader!("quad");
const ROUNDED_RECT: Shader = shader!("rounded_rect");
const MESH: Shader = shader!("mesh");
const CONVEX: Shader = shader!("convex");
const IMAGE: Shader = shader!("image");

pub struct Pipelines {
    pub quad: wgpu::RenderPipeline,
    pub rounded_rect: wgpu::RenderPipeline,
    pub mesh: wgpu::RenderPipeline,
    /// Composites a group that was drawn into a texture.
    pub layer: wgpu::RenderPipeline,
    pub shadow: wgpu::RenderPipeline,
    pub color_image: wgpu::RenderPipeline,
    pub bar_image: wgpu::RenderPipeline,
    pub screen_layout: wgpu::BindGroupLayout,
    pub texture_layout: wgpu::BindGroupLayout,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;
        let uniform = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let screen_layout = single_binding_layout(device, wgpu::ShaderStages::VERTEX, uniform);
        let texture_layout = single_binding_layout(device, wgpu::ShaderStages::FRAGMENT, texture);
        let plain = PipelineFactory { device, format, bind_group_layouts: &[Some(&screen_layout)] };
        let textured = PipelineFactory {
            bind_group_layouts: &[Some(&screen_layout), Some(&texture_layout)],
            ..plain
        };
        let mesh_buffers = [MeshVertex::layout(Vertex), MeshInstance::layout(Instance)];
        Self {
            quad: plain.instanced::<QuadInstance>(QUAD, "fragment"),
            rounded_rect: plain.instanced::<RoundedRectInstance>(ROUNDED_RECT, "fragment"),
            mesh: plain.create(
                MESH,
                "fragment",
                wgpu::PrimitiveTopology::TriangleList,
                &mesh_buffers,
            ),
            layer: textured.instanced::<ConvexInstance>(CONVEX, "composite"),
            shadow: plain.instanced::<ConvexInstance>(CONVEX, "shadow"),
            color_image: textured.instanced::<ImageInstance>(IMAGE, "colors"),
            bar_image: textured.instanced::<ImageInstance>(IMAGE, "bars"),
            screen_layout,
            texture_layout,
        }
    }
}

/// Creates pipelines that share a target format and bind groups.
struct PipelineFactory<'a> {
    device: &'a wgpu::Device,
    format: wgpu::TextureFormat,
    bind_group_layouts: &'a [Option<&'a wgpu::BindGroupLayout>],
}

impl PipelineFactory<'_> {
    /// A pipeline that draws each instance of `T` as a strip of four vertices.
    fn instanced<T: VertexLayout>(
        &self,
        shader: Shader,
        fragment_entry: &str,
    ) -> wgpu::RenderPipeline {
        self.create(
            shader,
            fragment_entry,
            wgpu::PrimitiveTopology::TriangleStrip,
            &[T::layout(Instance)],
        )
    }

    fn create(
        &self,
        shader: Shader,
        fragment_entry: &str,
        topology: wgpu::PrimitiveTopology,
        buffers: &[Option<wgpu::VertexBufferLayout>],
    ) -> wgpu::RenderPipeline {
        let label = Some(shader.name);
        let module = &self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label,
            source: wgpu::ShaderSource::Wgsl(shader.source.into()),
        });
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: self.bind_group_layouts,
            immediate_size: 0,
        });
        let target = wgpu::ColorTargetState {
            format: self.format,
            blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            write_mask: wgpu::ColorWrites::ALL,
        };
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers,
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment_entry),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            primitive: wgpu::PrimitiveState { topology, ..Default::default() },
            depth_stencil: None,
            multisample: wgpu::MultisampleState::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}

fn single_binding_layout(
    device: &wgpu::Device,
    visibility: wgpu::ShaderStages,
    ty: wgpu::BindingType,
) -> wgpu::BindGroupLayout {
    let entries = &[wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }];
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

/// A bind group that holds one resource.
pub fn bind(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    resource: wgpu::BindingResource,
) -> wgpu::BindGroup {
    let entries = &[wgpu::BindGroupEntry { binding: 0, resource }];
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
}

pub fn bind_texture(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    view: &wgpu::TextureView,
) -> wgpu::BindGroup {
    bind(gpu, layout, wgpu::BindingResource::TextureView(view))
}
