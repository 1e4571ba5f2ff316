//! The event loop: passes winit's events to the lobby, and draws only when asked to.

use std::net::UdpSocket;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui_winit::accesskit_winit;
use glam::UVec2;
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Fullscreen, WindowId};

use super::frame_times::Meter;
use super::native_window::{self, Pane, Placement};
use super::shell::{self, Shell};
use super::tuio;
use crate::app::Error;
use crate::render::Fonts;
use crate::scene::{Frame, Rect, Seconds, Theme};
use crate::work::Workers;
use crate::workspace::Canvas;

/// Set it to have each frame reported on standard error.
const LOG_FRAMES: &str = "TWINRIVER_LOG_FRAMES";
/// Set it to a frame's number, to rehearse the loss of the graphics device there.
const LOSE_DEVICE: &str = "TWINRIVER_LOSE_DEVICE";

pub enum Wake {
    /// A worker has finished, or a message has come.
    Work,
    Reader(accesskit_winit::Event),
}

impl From<accesskit_winit::Event> for Wake {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::Reader(event)
    }
}

/// A connection to the desktop.
pub struct Display(EventLoop<Wake>);

/// Where the lobby is shown, and what touches it.
#[derive(Default)]
pub struct Setup {
    /// One window each.
    pub placements: Vec<Placement>,
    /// The whole canvas, where windows show parts of it.
    pub wall: Option<UVec2>,
    pub tuio: Option<UdpSocket>,
    pub reduces_motion: bool,
}

impl Display {
    pub fn connect() -> Option<Self> {
        EventLoop::with_user_event().build().ok().map(Self)
    }

    /// Asks for a frame, from any thread. Once the window has closed, there is nobody left to wake.
    pub fn waker(&self) -> impl Fn() + Send + Sync + use<> {
        let proxy = Mutex::new(self.0.create_proxy());
        move || drop(proxy.lock().map(|proxy| proxy.send_event(Wake::Work).is_ok()))
    }
}

/// Shows the lobby until a window is closed.
pub fn show(display: Display, mut shell: Shell, mut setup: Setup) -> Result<(), Error> {
    shell.attach(Workers::Background(Arc::new(display.waker())), shell::state_folder().as_deref());
    if setup.reduces_motion {
        crate::scene::reduce_motion(true);
    }
    let mut app = App {
        title: shell.title(),
        touches: setup.tuio.take().map(|socket| tuio::listen(socket, display.waker())),
        proxy: display.0.create_proxy(),
        fonts: Fonts::load(),
        panes: Vec::new(),
        opened: Instant::now(),
        has_control: false,
        was_presenting: shell.presenter().is_some(),
        meter: Meter::default(),
        frames: 0,
        logs_frames: std::env::var_os(LOG_FRAMES).is_some(),
        doomed_frame: std::env::var(LOSE_DEVICE).ok().and_then(|frame| frame.parse().ok()),
        outcome: Ok(()),
        shell,
        setup,
    };
    super::panels::add_fallback(&app.shell.context, &app.fonts);
    display.0.run_app(&mut app).map_err(|cause| Error::Window(cause.to_string()))?;
    app.outcome.inspect(|()| app.shell.close())
}

struct App {
    shell: Shell,
    setup: Setup,
    title: String,
    fonts: Fonts,
    panes: Vec<Pane>,
    touches: Option<Receiver<tuio::Touch>>,
    proxy: EventLoopProxy<Wake>,
    opened: Instant,
    has_control: bool,
    was_presenting: bool,
    meter: Meter,
    frames: u64,
    logs_frames: bool,
    doomed_frame: Option<u64>,
    outcome: Result<(), Error>,
}

impl App {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        let count = self.setup.placements.len();
        // With a monitor for each tile, the tiles take them in order.
        let takes_monitors = count > 1 && native_window::monitors(event_loop).len() >= count;
        for (placement, number) in self.setup.placements.iter().zip(1_usize..) {
            let placement = Placement {
                monitor: placement.monitor.clone().or(takes_monitors.then(|| number.to_string())),
                ..placement.clone()
            };
            self.panes.push(Pane::open(
                event_loop,
                &placement,
                &self.title,
                &self.shell.context,
                self.proxy.clone(),
            )?);
        }
        self.panes
            .iter()
            .filter_map(Pane::gpu)
            .filter(|_| self.logs_frames)
            .for_each(|gpu| crate::host::report(&format!("adapter {}", gpu.name())));
        self.request_frame();
        Ok(())
    }

    /// One window's turn draws them all.
    fn request_frame(&self) {
        self.panes
            .iter()
            .find(|pane| pane.size().is_some())
            .or(self.panes.first())
            .into_iter()
            .for_each(|pane| pane.window.request_redraw());
    }

    fn input(&mut self, canvas: Canvas) -> egui::RawInput {
        let mut inputs = self.panes.iter_mut().map(Pane::input);
        let mut input = inputs.next().unwrap_or_default();
        for other in inputs {
            input.focused |= other.focused;
            input.events.extend(other.events);
            input.dropped_files.extend(other.dropped_files);
        }
        for tuio::Touch { id, phase, at } in self.touches.iter().flat_map(Receiver::try_iter) {
            let pos = (at * canvas.size / self.shell.context.pixels_per_point()).to_array().into();
            input.events.push(egui::Event::Touch {
                device_id: egui::TouchDeviceId(1),
                id: egui::TouchId(id),
                phase,
                pos,
                force: None,
            });
        }
        input
    }

    fn draw(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        let now: Seconds = self.opened.elapsed().as_secs_f64();
        event_loop.set_control_flow(ControlFlow::Wait);
        let Some((size, density)) = self
            .panes
            .iter()
            .find_map(|pane| Some((pane.size()?, pane.window.scale_factor() as f32)))
        else {
            return Ok(());
        };
        let canvas = self.setup.wall.map_or(Canvas::live(size.as_vec2(), density), |wall| {
            Canvas::live(wall.as_vec2(), 1.0)
        });
        let input = self.input(canvas);
        let start = Instant::now();
        let (mut scene, requests) = self.shell.frame(input, canvas, now, &self.fonts);
        let layout = start.elapsed();
        if let Some(gpu) = self.panes.iter().find_map(Pane::gpu).filter(|_| self.meter.is_shown) {
            let frame = Frame {
                now,
                scale: canvas.scale(1.0),
                theme: &Theme::dimmed(1.0),
                measure: &self.fonts,
            };
            self.meter.draw(
                &frame,
                Rect::sized(glam::Vec2::ZERO, canvas.size),
                &gpu.name(),
                &mut scene.marks,
            );
        }
        if self.doomed_frame.take_if(|frame| *frame <= self.frames).is_some() {
            self.panes.iter().filter_map(Pane::gpu).for_each(|gpu| gpu.device.destroy());
        }
        let mut is_shown = false;
        for pane in &mut self.panes {
            let window = pane.window.clone();
            pane.events().handle_platform_output(&window, requests.clone());
            is_shown |= pane.present(&scene, &self.fonts, event_loop)?;
        }
        let next = if self.follow_lobby(now) { Some(now) } else { self.shell.next_frame() };
        self.frames += u64::from(is_shown);
        self.meter.note([layout, start.elapsed()]);
        crate::cache::flush_in_background();
        if self.logs_frames && is_shown {
            let state = if next.is_some() { "moving" } else { "at rest" };
            crate::host::report(&format!(
                "frame {} at {now:.3} s, {}x{}, {state}",
                self.frames, size.x, size.y
            ));
        }
        match next.filter(|_| is_shown) {
            Some(next) if next <= now => self.request_frame(),
            Some(next) => event_loop.set_control_flow(ControlFlow::WaitUntil(
                self.opened + Duration::from_secs_f64(next),
            )),
            None => {}
        }
        Ok(())
    }

    /// Brings the windows in line with the frame just made. Says whether that needs another.
    fn follow_lobby(&mut self, now: Seconds) -> bool {
        if self.title != self.shell.title() {
            self.title = self.shell.title();
            self.panes.iter().for_each(|pane| pane.window.set_title(&self.title));
        }
        let is_presenting = self.shell.presenter().is_some();
        if let ([pane], true) = (
            &self.panes[..],
            std::mem::replace(&mut self.was_presenting, is_presenting) != is_presenting,
        ) {
            pane.window.set_fullscreen(
                (is_presenting || self.setup.placements[0].monitor.is_some())
                    .then_some(Fullscreen::Borderless(None)),
            );
        }
        let warning = self
            .fonts
            .take_warning()
            .inspect(|warning| crate::host::report(&format!("warning: {warning}")));
        warning
            .zip(self.shell.session.as_mut())
            .map(|(warning, session)| session.say(warning, now))
            .is_some()
    }

    fn end_on_failure(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), Error>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }

    /// Keeps the event for the next frame, and handles the keys that concern the window itself.
    fn take(&mut self, pane: usize, event: &WindowEvent, event_loop: &ActiveEventLoop) {
        let window = &self.panes[pane].window;
        match event {
            WindowEvent::ModifiersChanged(held) => {
                self.has_control = held.state().control_key() || held.state().super_key()
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                match event.logical_key.as_ref() {
                    Key::Character("q" | "w") if self.has_control => event_loop.exit(),
                    Key::Named(NamedKey::F3) => self.meter.is_shown ^= true,
                    Key::Named(NamedKey::F11) => window.set_fullscreen(
                        window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
                    ),
                    _ => {}
                }
            }
            _ => {}
        }
        if self.panes[pane].take(event) {
            self.request_frame();
        }
    }
}

impl ApplicationHandler<Wake> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.panes.is_empty() {
            let outcome = self.open(event_loop);
            self.end_on_failure(event_loop, outcome);
        }
    }

    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        if matches!(cause, StartCause::ResumeTimeReached { .. }) {
            event_loop.set_control_flow(ControlFlow::Wait);
            self.request_frame();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, wake: Wake) {
        if let (Wake::Reader(event), Some(pane)) = (wake, self.panes.first_mut()) {
            match event.window_event {
                accesskit_winit::WindowEvent::InitialTreeRequested => {
                    self.shell.context.enable_accesskit()
                }
                accesskit_winit::WindowEvent::ActionRequested(request) => {
                    pane.events().on_accesskit_action_request(request)
                }
                accesskit_winit::WindowEvent::AccessibilityDeactivated => {
                    self.shell.context.disable_accesskit()
                }
            }
        }
        self.request_frame();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let Some(pane) = self.panes.iter().position(|pane| pane.window.id() == id) else { return };
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                let outcome = self.draw(event_loop);
                self.end_on_failure(event_loop, outcome);
            }
            WindowEvent::Occluded(is_hidden) => {
                // A tile that seems hidden may be a leader that others depend on.
                self.panes[pane].is_hidden = is_hidden && self.setup.wall.is_none();
                self.request_frame();
            }
            event => self.take(pane, &event, event_loop),
        }
    }

    /// OpenGL must let go of the display while it is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.panes.clear();
    }
}
