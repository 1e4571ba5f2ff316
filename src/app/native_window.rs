//! One window on the desktop, and the part of the canvas that it shows.

use std::sync::Arc;

use egui::{Event, RawInput};
use glam::{UVec2, Vec2};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window};

use super::event_loop::Wake;
use super::surface::Surface;
use crate::app::Error;
use crate::render::Fonts;
use crate::scene::{Color, Mark, Placing, Rect, Scene};

/// What is asked of one window.
#[derive(Clone, Default)]
pub struct Placement {
    /// Of a wall. Without it, the window is the canvas.
    pub part: Option<Rect>,
    pub size: Option<UVec2>,
    /// By number from 1, or by name. It makes the window full screen.
    pub monitor: Option<String>,
    pub is_full_screen: bool,
}

pub struct Pane {
    /// None only while it is made again, after the device was lost.
    surface: Option<Surface>,
    events: egui_winit::State,
    part: Option<Rect>,
    pub is_hidden: bool,
    /// Last, so that it outlives the surface.
    pub window: Arc<Window>,
}

/// As they stand: row by row, from the left.
pub fn monitors(event_loop: &ActiveEventLoop) -> Vec<MonitorHandle> {
    let mut monitors: Vec<_> = event_loop.available_monitors().collect();
    monitors.sort_by_key(|monitor| (monitor.position().y, monitor.position().x));
    monitors
}

fn monitor_named(event_loop: &ActiveEventLoop, wanted: &str) -> Result<MonitorHandle, Error> {
    let monitors = monitors(event_loop);
    let numbered = || monitors.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    monitors
        .iter()
        .find(|monitor| monitor.name().is_some_and(|name| name.eq_ignore_ascii_case(wanted)))
        .or_else(numbered)
        .cloned()
        .ok_or_else(|| {
            let describe = |(monitor, number): (&MonitorHandle, usize)| {
                format!(
                    "{number} ({}, {}x{})",
                    monitor.name().unwrap_or_default(),
                    monitor.size().width,
                    monitor.size().height
                )
            };
            Error::NoMonitor {
                wanted: wanted.into(),
                known: crate::wording::listed(
                    &monitors.iter().zip(1..).map(describe).collect::<Vec<_>>(),
                    32,
                ),
            }
        })
}

impl Pane {
    pub fn open(
        event_loop: &ActiveEventLoop,
        placement: &Placement,
        title: &str,
        context: &egui::Context,
        proxy: EventLoopProxy<Wake>,
    ) -> Result<Self, Error> {
        let chosen =
            placement.monitor.as_deref().map(|name| monitor_named(event_loop, name)).transpose()?;
        let monitor = chosen
            .clone()
            .or(event_loop.primary_monitor())
            .or(monitors(event_loop).into_iter().next());
        let screen = monitor
            .as_ref()
            .map(|monitor| Vec2::from(<[f32; 2]>::from(monitor.size())))
            .filter(|size| size.min_element() > 0.0)
            .unwrap_or(Vec2::new(1820.0, 1024.0));
        let is_full = chosen.is_some() || placement.is_full_screen;
        let size = match (placement.size, placement.part) {
            _ if is_full => screen,
            (Some(size), _) => size.as_vec2(),
            (None, Some(part)) if part.size().cmple(screen).all() => part.size(),
            (None, Some(part)) => part.size() * (0.88 * screen / part.size()).min_element(),
            (None, None) => 0.88 * screen,
        };
        // Screen readers must be told of a window before it first shows.
        let mut attributes = Window::default_attributes()
            .with_title(title)
            .with_inner_size(PhysicalSize::new(size.x as u32, size.y as u32))
            .with_visible(false);
        if let Some(monitor) = monitor.filter(|_| is_full) {
            attributes = attributes
                .with_position(monitor.position())
                .with_fullscreen(Some(Fullscreen::Borderless(Some(monitor))));
        } else if let Some(part) = placement.part.filter(|part| part.max.cmple(screen).all()) {
            // A wall that fits on one screen can be rehearsed there.
            attributes = attributes.with_position(PhysicalPosition::new(part.min.x, part.min.y));
        }
        let window = Arc::new(
            event_loop
                .create_window(attributes)
                .map_err(|cause| Error::Window(cause.to_string()))?,
        );
        let mut events = egui_winit::State::new(
            context.clone(),
            egui::ViewportId::ROOT,
            &window,
            Some(window.scale_factor() as f32),
            None,
            None,
        );
        events.init_accesskit(event_loop, &window, proxy);
        let surface = Surface::new(window.clone(), event_loop.owned_display_handle())?;
        window.set_visible(true);
        Ok(Self { surface: Some(surface), events, part: placement.part, is_hidden: false, window })
    }

    pub fn gpu(&self) -> Option<&crate::render::Gpu> {
        self.surface.as_ref().map(|surface| &surface.renderer.gpu)
    }

    pub fn events(&mut self) -> &mut egui_winit::State {
        &mut self.events
    }

    /// None while there is nothing to draw on.
    pub fn size(&self) -> Option<UVec2> {
        self.surface.as_ref().filter(|_| !self.is_hidden)?.size()
    }

    /// From the canvas to the window.
    fn placing(&self) -> Option<Placing> {
        Some(Placing::fitting(self.part?, Rect::sized(Vec2::ZERO, self.size()?.as_vec2())))
    }

    /// Says whether a frame is needed.
    pub fn take(&mut self, event: &WindowEvent) -> bool {
        let WindowEvent::Touch(touch) = event else {
            return self.events.on_window_event(&self.window, event).repaint;
        };
        // egui would make a mouse of the first finger, wherever it is.
        let phase = match touch.phase {
            winit::event::TouchPhase::Started => egui::TouchPhase::Start,
            winit::event::TouchPhase::Moved => egui::TouchPhase::Move,
            winit::event::TouchPhase::Ended => egui::TouchPhase::End,
            winit::event::TouchPhase::Cancelled => egui::TouchPhase::Cancel,
        };
        let pos = egui::pos2(touch.location.x as f32, touch.location.y as f32)
            / egui_winit::pixels_per_point(self.events.egui_ctx(), &self.window);
        let id = egui::TouchId(crate::scene::identity_of((touch.device_id, touch.id)));
        self.events.egui_input_mut().events.push(Event::Touch {
            device_id: egui::TouchDeviceId(0),
            id,
            phase,
            pos,
            force: None,
        });
        true
    }

    /// What has happened since the last frame, with places on the canvas.
    pub fn input(&mut self) -> RawInput {
        let (mut input, context) =
            (self.events.take_egui_input(&self.window), self.events.egui_ctx());
        let (own, shared) =
            (egui_winit::pixels_per_point(context, &self.window), context.pixels_per_point());
        for (event, placing) in input
            .events
            .iter_mut()
            .zip(std::iter::repeat(self.placing()).map_while(|placing| placing))
        {
            if let Event::PointerMoved(pos)
            | Event::PointerButton { pos, .. }
            | Event::Touch { pos, .. } = event
            {
                *pos = (placing.inverse().point(Vec2::new(pos.x, pos.y) * own) / shared)
                    .to_array()
                    .into();
            }
        }
        input
    }

    /// Says whether the scene reached the screen.
    pub fn present(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        event_loop: &ActiveEventLoop,
    ) -> Result<bool, Error> {
        if self.gpu().is_none_or(crate::render::Gpu::is_lost) {
            // The old surface must go first. Nothing of the user's lives in it.
            self.surface = None;
            self.surface =
                Some(Surface::new(self.window.clone(), event_loop.owned_display_handle())?);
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
                let marks = vec![Mark::clipped(
                    part,
                    [vec![Mark::rect(part, scene.paper)], scene.marks.clone()].concat(),
                )];
                surface.present(
                    &Scene {
                        size: size.as_vec2(),
                        paper: Color::hex(0),
                        marks: placing.marks(marks),
                    },
                    fonts,
                    UVec2::ZERO,
                    size,
                )
            }
            (part, _) => surface.present(
                scene,
                fonts,
                part.map_or(UVec2::ZERO, |part| part.min.as_uvec2()),
                size,
            ),
        };
        if surface.renderer.gpu.is_lost() {
            self.window.request_redraw();
            return Ok(false);
        }
        Ok(presented?)
    }
}
