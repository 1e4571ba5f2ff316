//! One window on the desktop, and the part of the canvas that it shows.

use std::sync::Arc;

use egui::{Event, RawInput};
use glam::{UVec2, Vec2};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window, WindowAttributes};

use super::event_loop::UserEvent;
use super::surface::Surface;
use crate::app::Error;
use crate::render::{Fonts, Gpu};
use crate::scene::{Color, Mark, MarkTransform, Rect, Scene};

/// A window's default size, as a fraction of its monitor's.
const DEFAULT_SCREEN_FRACTION: f32 = 0.88;
/// In pixels, for when no monitor reports its size.
const DEFAULT_SCREEN_SIZE: Vec2 = Vec2::new(1820.0, 1024.0);

/// Where one window goes, and what it shows.
#[derive(Clone, Default)]
pub struct Placement {
    /// The part of a wall that it shows. Without one, the canvas is the size of the window.
    pub wall_region: Option<Rect>,
    pub size: Option<UVec2>,
    /// By number from 1, or by name. It makes the window full screen.
    pub monitor: Option<String>,
    pub is_full_screen: bool,
}

pub struct NativeWindow {
    /// None only while it is recreated, after the device was lost.
    surface: Option<Surface>,
    egui_state: egui_winit::State,
    part: Option<Rect>,
    pub is_hidden: bool,
    /// Declared last, so that it outlives the surface.
    pub winit: Arc<Window>,
}

/// In the order of their positions: row by row, from the left.
pub fn monitors(event_loop: &ActiveEventLoop) -> Vec<MonitorHandle> {
    let mut monitors: Vec<_> = event_loop.available_monitors().collect();
    monitors.sort_by_key(|monitor| (monitor.position().y, monitor.position().x));
    monitors
}

/// `wanted` is a monitor's name, or its number from 1.
fn find_monitor(event_loop: &ActiveEventLoop, wanted: &str) -> Result<MonitorHandle, Error> {
    let monitors = monitors(event_loop);
    let has_name = |monitor: &&MonitorHandle| {
        monitor.name().is_some_and(|name| name.eq_ignore_ascii_case(wanted))
    };
    let by_number = || monitors.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    if let Some(monitor) = monitors.iter().find(has_name).or_else(by_number) {
        return Ok(monitor.clone());
    }
    let describe = |(index, monitor): (usize, &MonitorHandle)| {
        let PhysicalSize { width, height } = monitor.size();
        format!("{} ({}, {width}x{height})", index + 1, monitor.name().unwrap_or_default())
    };
    let known: Vec<_> = monitors.iter().enumerate().map(describe).collect();
    Err(Error::NoMonitor { wanted: wanted.into(), known: crate::wording::format_list(&known, 32) })
}

impl Placement {
    /// The window's size and position.
    fn attributes(&self, event_loop: &ActiveEventLoop) -> Result<WindowAttributes, Error> {
        let monitor = match &self.monitor {
            Some(name) => Some(find_monitor(event_loop, name)?),
            None => event_loop.primary_monitor().or(monitors(event_loop).into_iter().next()),
        };
        let screen = monitor
            .as_ref()
            .map(|monitor| Vec2::from(<[f32; 2]>::from(monitor.size())))
            .filter(|size| size.min_element() > 0.0)
            .unwrap_or(DEFAULT_SCREEN_SIZE);
        let is_full_screen = self.monitor.is_some() || self.is_full_screen;
        let size = if is_full_screen { screen } else { self.windowed_size(screen) };
        let mut attributes = Window::default_attributes()
            .with_inner_size(PhysicalSize::new(size.x as u32, size.y as u32));
        if is_full_screen && let Some(monitor) = monitor {
            attributes = attributes
                .with_position(monitor.position())
                .with_fullscreen(Some(Fullscreen::Borderless(Some(monitor))));
        } else if let Some(part) = self.wall_region
            && part.max.cmple(screen).all()
        {
            // A wall that fits on one screen can be tried out there.
            attributes = attributes.with_position(PhysicalPosition::new(part.min.x, part.min.y));
        }
        Ok(attributes)
    }

    fn windowed_size(&self, screen: Vec2) -> Vec2 {
        let default_size = DEFAULT_SCREEN_FRACTION * screen;
        match (self.size, self.wall_region) {
            (Some(size), _) => size.as_vec2(),
            (None, Some(part)) if part.size().cmple(screen).all() => part.size(),
            (None, Some(part)) => part.size() * (default_size / part.size()).min_element(),
            (None, None) => default_size,
        }
    }
}

impl NativeWindow {
    pub fn open(
        event_loop: &ActiveEventLoop,
        placement: &Placement,
        title: &str,
        context: &egui::Context,
        proxy: EventLoopProxy<UserEvent>,
    ) -> Result<Self, Error> {
        // Screen readers must be told of a window before it first shows.
        let attributes = placement.attributes(event_loop)?.with_title(title).with_visible(false);
        let window = event_loop
            .create_window(attributes)
            .map_err(|cause| Error::Window(cause.to_string()))?;
        let window = Arc::new(window);
        let mut egui_state = egui_winit::State::new(
            context.clone(),
            egui::ViewportId::ROOT,
            &window,
            Some(window.scale_factor() as f32),
            None,
            None,
        );
        egui_state.init_accesskit(event_loop, &window, proxy);
        let surface = Surface::new(window.clone(), event_loop.owned_display_handle())?;
        window.set_visible(true);
        Ok(Self {
            surface: Some(surface),
            egui_state,
            part: placement.wall_region,
            is_hidden: false,
            winit: window,
        })
    }

    pub fn gpu(&self) -> Option<&Gpu> {
        self.surface.as_ref().map(|surface| &surface.renderer.gpu)
    }

    pub fn egui_state(&mut self) -> &mut egui_winit::State {
        &mut self.egui_state
    }

    /// None while there is nothing to draw on.
    pub fn size(&self) -> Option<UVec2> {
        self.surface.as_ref().filter(|_| !self.is_hidden)?.size()
    }

    /// Maps a wall's canvas to the window. None if the window is the whole canvas.
    fn placing(&self) -> Option<MarkTransform> {
        Some(MarkTransform::fitting(
            self.part?,
            Rect::from_min_size(Vec2::ZERO, self.size()?.as_vec2()),
        ))
    }

    /// Queues an event for the next frame. Returns whether a frame is needed.
    pub fn queue_event(&mut self, event: &WindowEvent) -> bool {
        let WindowEvent::Touch(touch) = event else {
            return self.egui_state.on_window_event(&self.winit, event).repaint;
        };
        // Touches bypass egui-winit, which would turn the first finger into the mouse.
        let phase = match touch.phase {
            winit::event::TouchPhase::Started => egui::TouchPhase::Start,
            winit::event::TouchPhase::Moved => egui::TouchPhase::Move,
            winit::event::TouchPhase::Ended => egui::TouchPhase::End,
            winit::event::TouchPhase::Cancelled => egui::TouchPhase::Cancel,
        };
        let pos = egui::pos2(touch.location.x as f32, touch.location.y as f32)
            / egui_winit::pixels_per_point(self.egui_state.egui_ctx(), &self.winit);
        let id = egui::TouchId(crate::scene::identity_hash((touch.device_id, touch.id)));
        self.egui_state.egui_input_mut().events.push(Event::Touch {
            device_id: egui::TouchDeviceId(0),
            id,
            phase,
            pos,
            force: None,
        });
        true
    }

    /// The input since the last frame, with positions on the canvas.
    pub fn take_input(&mut self) -> RawInput {
        let mut input = self.egui_state.take_egui_input(&self.winit);
        let Some(placing) = self.placing() else { return input };
        let context = self.egui_state.egui_ctx();
        let window_pixels_per_point = egui_winit::pixels_per_point(context, &self.winit);
        let canvas_pixels_per_point = context.pixels_per_point();
        for event in &mut input.events {
            if let Event::PointerMoved(pos)
            | Event::PointerButton { pos, .. }
            | Event::Touch { pos, .. } = event
            {
                let in_window = Vec2::new(pos.x, pos.y) * window_pixels_per_point;
                let on_canvas =
                    placing.inverse().apply_to_point(in_window) / canvas_pixels_per_point;
                *pos = on_canvas.to_array().into();
            }
        }
        input
    }

    /// Returns whether the scene reached the screen.
    pub fn present(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        event_loop: &ActiveEventLoop,
    ) -> Result<bool, Error> {
        if self.gpu().is_none_or(Gpu::is_lost) {
            // The old surface must be dropped first. It holds none of the user's state.
            self.surface = None;
            self.surface =
                Some(Surface::new(self.winit.clone(), event_loop.owned_display_handle())?);
            crate::host::report(
                "warning: The graphics device was lost, and has been started again.",
            );
        }
        let placing = self.placing();
        let Some((size, surface)) = self.size().zip(self.surface.as_mut()) else {
            return Ok(false);
        };
        let presented = match (self.part, placing) {
            (Some(part), Some(placing)) if part.size() != size.as_vec2() => {
                // The window is not the size of its part of the wall, so that is scaled to fit.
                let content = [vec![Mark::rect(part, scene.paper)], scene.marks.clone()].concat();
                let marks = placing.apply_to_marks(vec![Mark::clipped_group(part, content)]);
                let scaled = Scene { size: size.as_vec2(), paper: Color::from_hex(0), marks };
                surface.present(&scaled, fonts, UVec2::ZERO, size)
            }
            (part, _) => {
                let origin = part.map_or(UVec2::ZERO, |part| part.min.as_uvec2());
                surface.present(scene, fonts, origin, size)
            }
        };
        if surface.renderer.gpu.is_lost() {
            self.winit.request_redraw();
            return Ok(false);
        }
        Ok(presented?)
    }
}
