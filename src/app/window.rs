//! The event loop: passes winit's events to the lobby, and draws only when asked to.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Fullscreen, Window, WindowId};

use super::lobby::{Lobby, Recent};
use super::surface::Surface;
use crate::Error;
use crate::render::Fonts;
use crate::scene::Seconds;
use crate::work::Workers;
use crate::workspace::Canvas;

/// Set it to have each frame reported on standard error.
const LOG_FRAMES: &str = "TWINRIVER_LOG_FRAMES";

/// A connection to the desktop.
pub struct Display(EventLoop<()>);

impl Display {
    pub fn connect() -> Option<Self> {
        EventLoop::new().ok().map(Self)
    }
}

/// Shows the lobby until its window is closed.
pub fn show(
    Display(event_loop): Display,
    mut lobby: Lobby,
    size: Option<UVec2>,
) -> Result<(), Error> {
    let proxy = std::sync::Mutex::new(event_loop.create_proxy());
    // Once the window has closed, there is nobody left to wake.
    let workers =
        Workers::Background(Arc::new(move || drop(proxy.lock().map(|proxy| proxy.send_event(())))));
    lobby.attach(workers, Recent::of_user());
    let mut app = App {
        title: lobby.title(),
        lobby,
        size,
        fonts: Fonts::load(),
        surface: None,
        opened: Instant::now(),
        events: None,
        has_control: false,
        is_hidden: false,
        frames: std::env::var_os(LOG_FRAMES).map(|_| 0),
        outcome: Ok(()),
    };
    super::panels::add_fallback(&app.lobby.context, &app.fonts);
    event_loop.run_app(&mut app).map_err(|cause| Error::Window(cause.to_string()))?;
    app.outcome
}

struct App {
    lobby: Lobby,
    title: String,
    size: Option<UVec2>,
    fonts: Fonts,
    surface: Option<Surface>,
    opened: Instant,
    events: Option<egui_winit::State>,
    has_control: bool,
    is_hidden: bool,
    /// Counted only where they are logged.
    frames: Option<u64>,
    outcome: Result<(), Error>,
}

impl App {
    fn now(&self) -> Seconds {
        self.opened.elapsed().as_secs_f64()
    }

    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        let monitor =
            event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let screen = monitor
            .map(|monitor| Vec2::from(<[f32; 2]>::from(monitor.size())))
            .filter(|size| size.min_element() > 0.0);
        let size = self.size.unwrap_or_else(|| {
            screen.map_or(UVec2::new(1600, 900), |screen| (screen * 0.88).as_uvec2())
        });
        let attributes = Window::default_attributes()
            .with_title(&self.title)
            .with_inner_size(PhysicalSize::new(size.x, size.y));
        let window = event_loop
            .create_window(attributes)
            .map_err(|cause| Error::Window(cause.to_string()))?;
        let surface = Surface::new(Arc::new(window), event_loop.owned_display_handle())?;
        if self.frames.is_some() {
            crate::say(&format!("adapter {}", surface.renderer.gpu.name()));
        }
        let (context, density) = (self.lobby.context.clone(), surface.window.scale_factor() as f32);
        self.events = Some(egui_winit::State::new(
            context,
            egui::ViewportId::ROOT,
            &surface.window,
            Some(density),
            None,
            None,
        ));
        self.surface = Some(surface);
        self.request_frame();
        Ok(())
    }

    fn request_frame(&self) {
        self.surface.iter().for_each(|surface| surface.window.request_redraw());
    }

    fn draw(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        let now = self.now();
        event_loop.set_control_flow(ControlFlow::Wait);
        let Some(surface) = self.surface.as_mut().filter(|_| !self.is_hidden) else {
            return Ok(());
        };
        let Some((size, events)) = surface.size().zip(self.events.as_mut()) else { return Ok(()) };
        let canvas = Canvas::live(size.as_vec2(), surface.window.scale_factor() as f32);
        let (scene, requests) =
            self.lobby.frame(events.take_egui_input(&surface.window), canvas, now, &self.fonts);
        events.handle_platform_output(&surface.window, requests);
        if !surface.present(&scene, &self.fonts)? {
            return Ok(());
        }
        let mut next = self.lobby.next_frame();
        if let Some(warning) = self.fonts.take_warning() {
            crate::say(&format!("warning: {warning}"));
            self.lobby.session.iter_mut().for_each(|session| session.say(warning.clone(), now));
            next = Some(now);
        }
        if self.title != self.lobby.title() {
            self.title = self.lobby.title();
            surface.window.set_title(&self.title);
        }
        if let Some(frames) = &mut self.frames {
            *frames += 1;
            let state = if next.is_some() { "moving" } else { "at rest" };
            crate::say(&format!("frame {frames} at {now:.3} s, {}x{}, {state}", size.x, size.y));
        }
        match next {
            Some(next) if next <= now => surface.window.request_redraw(),
            Some(next) => event_loop.set_control_flow(ControlFlow::WaitUntil(
                self.opened + Duration::from_secs_f64(next),
            )),
            None => {}
        }
        Ok(())
    }

    fn end_on_failure(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), Error>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }

    /// Keeps the event for the next frame, and handles the keys that concern the window itself.
    fn input(&mut self, event: &WindowEvent, event_loop: &ActiveEventLoop) {
        let Some((surface, events)) = self.surface.as_ref().zip(self.events.as_mut()) else {
            return;
        };
        let window = &surface.window;
        match event {
            WindowEvent::ModifiersChanged(held) => {
                self.has_control = held.state().control_key() || held.state().super_key()
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                match event.logical_key.as_ref() {
                    Key::Character("q" | "w") if self.has_control => event_loop.exit(),
                    Key::Named(NamedKey::F11) => window.set_fullscreen(
                        window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
                    ),
                    _ => {}
                }
            }
            _ => {}
        }
        if events.on_window_event(window, event).repaint {
            window.request_redraw();
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.surface.is_none() {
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

    /// A worker has finished.
    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.request_frame();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                let outcome = self.draw(event_loop);
                self.end_on_failure(event_loop, outcome);
            }
            WindowEvent::Occluded(is_hidden) => {
                self.is_hidden = is_hidden;
                self.request_frame();
            }
            event => self.input(&event, event_loop),
        }
    }

    /// OpenGL must let go of the display while it is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        (self.events, self.surface) = (None, None);
    }
}
