//! A list that is refilled in each frame, and the GPU buffer that grows to hold it.

use std::ops::Range;

use bytemuck::Pod;

use super::Gpu;

const INITIAL_BYTES: u64 = 1 << 12;

pub struct StreamBuffer<T> {
    pub items: Vec<T>,
    pub buffer: wgpu::Buffer,
}

impl<T: Pod> StreamBuffer<T> {
    pub fn new(gpu: &Gpu, usage: wgpu::BufferUsages) -> Self {
        Self {
            items: Vec::new(),
            buffer: allocate(gpu, INITIAL_BYTES, usage | wgpu::BufferUsages::COPY_DST),
        }
    }

    pub fn count(&self) -> u32 {
        self.items.len() as u32
    }

    /// Returns the range that holds just this item.
    pub fn push(&mut self, item: T) -> Range<u32> {
        self.items.push(item);
        self.count() - 1..self.count()
    }

    /// Sends the items to the GPU, and empties the list.
    pub fn flush(&mut self, gpu: &Gpu) {
        let bytes: &[u8] = bytemuck::cast_slice(&self.items);
        if bytes.len() as u64 > self.buffer.size() {
            self.buffer =
                allocate(gpu, bytes.len().next_power_of_two() as u64, self.buffer.usage());
        }
        if !bytes.is_empty() {
            gpu.queue.write_buffer(&self.buffer, 0, bytes);
        }
        self.items.clear();
    }

    /// The buffer from an item onwards. Draws bind this, because OpenGL ES cannot start a draw at
    /// an instance other than the first.
    pub fn slice_from(&self, first: u32) -> wgpu::BufferSlice<'_> {
        self.buffer.slice(u64::from(first) * size_of::<T>() as u64..)
    }
}

fn allocate(gpu: &Gpu, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("stream"),
        size,
        usage,
        mapped_at_creation: false,
    })
}
