//! The event loop: passes winit's events to the shell, and draws only when asked to.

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

use super::frame_times::FrameTimes;
use super::native_window::{self, NativeWindow, Placement};
use super::shell::{self, Shell};
use super::tuio;
use crate::app::{Error, FrameOutput};
use crate::render::Fonts;
use crate::scene::{Frame, Mark, Rect, Seconds, Theme};
use crate::work::Workers;
use crate::workspace::Canvas;

/// Set it to have each frame reported on standard error.
const LOG_FRAMES_VARIABLE: &str = "TWINRIVER_LOG_FRAMES";
/// Set it to a frame's number, to simulate the loss of the graphics device there.
const LOSE_DEVICE_VARIABLE: &str = "TWINRIVER_LOSE_DEVICE";

pub enum UserEvent {
    /// A worker has finished, or a message has come.
    Wake,
    /// From a screen reader.
    Accessibility(accesskit_winit::Event),
}

impl From<accesskit_winit::Event> for UserEvent {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::Accessibility(event)
    }
}

/// A connection to the desktop.
pub struct Display(EventLoop<UserEvent>);

/// The windows to open, and other settings for them.
#[derive(Default)]
pub struct WindowSetup {
    /// One window each.
    pub placements: Vec<Placement>,
    /// The size of the whole canvas, if the windows show parts of a wall.
    pub wall_size: Option<UVec2>,
    /// Receives touches by TUIO.
    pub tuio_socket: Option<UdpSocket>,
    pub reduces_motion: bool,
}

impl Display {
    pub fn connect() -> Option<Self> {
        EventLoop::with_user_event().build().ok().map(Self)
    }

    /// A function that requests a frame from any thread, for as long as the window is open.
    pub fn waker(&self) -> impl Fn() + Send + Sync + use<> {
        let proxy = Mutex::new(self.0.create_proxy());
        move || {
            if let Ok(proxy) = proxy.lock() {
                let _ = proxy.send_event(UserEvent::Wake);
            }
        }
    }
}

/// Shows the shell until a window is closed.
pub fn show(display: Display, mut shell: Shell, mut setup: WindowSetup) -> Result<(), Error> {
    shell.attach(Workers::Background(Arc::new(display.waker())), shell::state_folder().as_deref());
    if setup.reduces_motion {
        crate::scene::set_reduced_motion(true);
    }
    let mut app = App {
        title: shell.title(),
        touches: setup.tuio_socket.take().map(|socket| tuio::listen(socket, display.waker())),
        proxy: display.0.create_proxy(),
        fonts: Fonts::load(),
        windows: Vec::new(),
        start_time: Instant::now(),
        has_control: false,
        was_presenting: shell.presenter().is_some(),
        frame_times: FrameTimes::default(),
        frames_shown: 0,
        logs_frames: std::env::var_os(LOG_FRAMES_VARIABLE).is_some(),
        device_loss_frame: std::env::var(LOSE_DEVICE_VARIABLE)
            .ok()
            .and_then(|frame| frame.parse().ok()),
        result: Ok(()),
        shell,
        setup,
    };
    super::panels::add_fallback_fonts(&app.shell.context, &app.fonts);
    display.0.run_app(&mut app).map_err(|cause| Error::Window(cause.to_string()))?;
    app.result?;
    app.shell.close();
    Ok(())
}

struct App {
    shell: Shell,
    setup: WindowSetup,
    title: String,
    fonts: Fonts,
    windows: Vec<NativeWindow>,
    touches: Option<Receiver<tuio::Touch>>,
    proxy: EventLoopProxy<UserEvent>,
    start_time: Instant,
    has_control: bool,
    was_presenting: bool,
    frame_times: FrameTimes,
    frames_shown: u64,
    logs_frames: bool,
    /// The frame at which to destroy the graphics device, for tests.
    device_loss_frame: Option<u64>,
    result: Result<(), Error>,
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
            self.windows.push(NativeWindow::open(
                event_loop,
                &placement,
                &self.title,
                &self.shell.context,
                self.proxy.clone(),
            )?);
        }
        if self.logs_frames {
            for gpu in self.windows.iter().filter_map(NativeWindow::gpu) {
                crate::host::report(&format!("adapter {}", gpu.name()));
            }
        }
        self.request_frame();
        Ok(())
    }

    /// Asks one window to redraw, since any window's redraw draws them all.
    fn request_frame(&self) {
        let visible = self.windows.iter().find(|window| window.size().is_some());
        if let Some(window) = visible.or(self.windows.first()) {
            window.winit.request_redraw();
        }
    }

    /// The input of all windows and of TUIO since the last frame.
    fn take_input(&mut self, canvas: Canvas) -> egui::RawInput {
        let mut inputs = self.windows.iter_mut().map(NativeWindow::take_input);
        let mut input = inputs.next().unwrap_or_default();
        for other in inputs {
            input.focused |= other.focused;
            input.events.extend(other.events);
            input.dropped_files.extend(other.dropped_files);
        }
        for tuio::Touch { id, phase, position } in self.touches.iter().flat_map(Receiver::try_iter)
        {
            let pos =
                (position * canvas.size / self.shell.context.pixels_per_point()).to_array().into();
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
        let now: Seconds = self.start_time.elapsed().as_secs_f64();
        event_loop.set_control_flow(ControlFlow::Wait);
        let visible = self.windows.iter().find_map(|window| Some((window, window.size()?)));
        let Some((window, size)) = visible else { return Ok(()) };
        let canvas = match self.setup.wall_size {
            Some(wall) => Canvas::interactive(wall.as_vec2(), 1.0),
            None => Canvas::interactive(size.as_vec2(), window.winit.scale_factor() as f32),
        };
        let input = self.take_input(canvas);
        let start = Instant::now();
        let FrameOutput { mut scene, platform } = self.shell.frame(input, canvas, now, &self.fonts);
        let layout = start.elapsed();
        if self.frame_times.is_shown {
            self.draw_frame_times(canvas, now, &mut scene.marks);
        }
        self.lose_device_if_due();
        let mut is_shown = false;
        for window in &mut self.windows {
            let winit = window.winit.clone();
            window.egui_state().handle_platform_output(&winit, platform.clone());
            is_shown |= window.present(&scene, &self.fonts, event_loop)?;
        }
        self.update_windows();
        let next = if self.report_font_warning(now) { Some(now) } else { self.shell.next_frame() };
        self.frames_shown += u64::from(is_shown);
        self.frame_times.record(layout, start.elapsed());
        crate::cache::flush_in_background();
        if self.logs_frames && is_shown {
            let state = if next.is_some() { "moving" } else { "at rest" };
            crate::host::report(&format!(
                "frame {} at {now:.3} s, {}x{}, {state}",
                self.frames_shown, size.x, size.y
            ));
        }
        match next.filter(|_| is_shown) {
            Some(next) if next <= now => self.request_frame(),
            Some(next) => event_loop.set_control_flow(ControlFlow::WaitUntil(
                self.start_time + Duration::from_secs_f64(next),
            )),
            None => {}
        }
        Ok(())
    }

    fn draw_frame_times(&self, canvas: Canvas, now: Seconds, marks: &mut Vec<Mark>) {
        let Some(gpu) = self.windows.iter().find_map(NativeWindow::gpu) else { return };
        let theme = Theme::from_darkness(1.0);
        let frame = Frame { now, scale: canvas.scale(1.0), theme: &theme, measure: &self.fonts };
        self.frame_times.draw(
            &frame,
            Rect::from_min_size(glam::Vec2::ZERO, canvas.size),
            &gpu.name(),
            marks,
        );
    }

    fn lose_device_if_due(&mut self) {
        if self.device_loss_frame.take_if(|frame| *frame <= self.frames_shown).is_some() {
            for gpu in self.windows.iter().filter_map(NativeWindow::gpu) {
                gpu.device.destroy();
            }
        }
    }

    /// Updates the title, and makes a single window full screen during a presentation.
    fn update_windows(&mut self) {
        let title = self.shell.title();
        if self.title != title {
            for window in &self.windows {
                window.winit.set_title(&title);
            }
            self.title = title;
        }
        let is_presenting = self.shell.presenter().is_some();
        if is_presenting != self.was_presenting
            && let [window] = &self.windows[..]
        {
            let is_full_screen = is_presenting || self.setup.placements[0].monitor.is_some();
            window.winit.set_fullscreen(is_full_screen.then_some(Fullscreen::Borderless(None)));
        }
        self.was_presenting = is_presenting;
    }

    /// Passes on any warning about fonts. Returns whether a frame is needed to show it.
    fn report_font_warning(&mut self, now: Seconds) -> bool {
        let Some(warning) = self.fonts.take_warning() else { return false };
        crate::host::report(&format!("warning: {warning}"));
        let Some(session) = &mut self.shell.session else { return false };
        session.notify(warning, now);
        true
    }

    fn exit_on_error(&mut self, event_loop: &ActiveEventLoop, result: Result<(), Error>) {
        if result.is_err() {
            self.result = result;
            event_loop.exit();
        }
    }

    /// Queues the event for the next frame, and handles the keys that concern the window itself.
    fn handle_event(&mut self, index: usize, event: &WindowEvent, event_loop: &ActiveEventLoop) {
        let window = &self.windows[index].winit;
        match event {
            WindowEvent::ModifiersChanged(modifiers) => {
                self.has_control = modifiers.state().control_key() || modifiers.state().super_key()
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                match event.logical_key.as_ref() {
                    Key::Character("q" | "w") if self.has_control => event_loop.exit(),
                    Key::Named(NamedKey::F3) => {
                        self.frame_times.is_shown = !self.frame_times.is_shown
                    }
                    Key::Named(NamedKey::F11) => window.set_fullscreen(
                        window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
                    ),
                    _ => {}
                }
            }
            _ => {}
        }
        if self.windows[index].queue_event(event) {
            self.request_frame();
        }
    }
}

impl ApplicationHandler<UserEvent> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.windows.is_empty() {
            let result = self.open(event_loop);
            self.exit_on_error(event_loop, result);
        }
    }

    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        if matches!(cause, StartCause::ResumeTimeReached { .. }) {
            event_loop.set_control_flow(ControlFlow::Wait);
            self.request_frame();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, event: UserEvent) {
        if let (UserEvent::Accessibility(event), Some(window)) = (event, self.windows.first_mut()) {
            match event.window_event {
                accesskit_winit::WindowEvent::InitialTreeRequested => {
                    self.shell.context.enable_accesskit()
                }
                accesskit_winit::WindowEvent::ActionRequested(request) => {
                    window.egui_state().on_accesskit_action_request(request)
                }
                accesskit_winit::WindowEvent::AccessibilityDeactivated => {
                    self.shell.context.disable_accesskit()
                }
            }
        }
        self.request_frame();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let Some(index) = self.windows.iter().position(|window| window.winit.id() == id) else {
            return;
        };
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                let result = self.draw(event_loop);
                self.exit_on_error(event_loop, result);
            }
            WindowEvent::Occluded(is_hidden) => {
                // A tile that seems hidden may be a leader that others depend on.
                self.windows[index].is_hidden = is_hidden && self.setup.wall_size.is_none();
                self.request_frame();
            }
            event => self.handle_event(index, &event, event_loop),
        }
    }

    /// OpenGL must release the display while it is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.windows.clear();
    }
}
