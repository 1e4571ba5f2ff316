//! The event loop: turns winit's events into a session's input, and draws only when asked to.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2, vec2};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::{ElementState, MouseButton, MouseScrollDelta, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::{Key as WinitKey, NamedKey};
use winit::window::{CursorIcon, Fullscreen, Window, WindowId};

use super::session::{Input, Modifiers, Session};
use super::surface::Surface;
use crate::Error;
use crate::render::Fonts;
use crate::scene::{Cursor, Key, Seconds};
use crate::work::Workers;
use crate::workspace::Canvas;

/// How far a trackpad scrolls for one notch of a wheel, in points.
const POINTS_A_NOTCH: f64 = 45.0;
/// Set it to have each frame reported on standard error.
const LOG_FRAMES: &str = "TWINRIVER_LOG_FRAMES";

/// A connection to the desktop.
pub struct Display(EventLoop<()>);

impl Display {
    pub fn connect() -> Option<Self> {
        EventLoop::new().ok().map(Self)
    }
}

/// Shows the session until its window is closed.
pub fn show(
    Display(event_loop): Display,
    mut session: Session,
    title: String,
    size: Option<UVec2>,
) -> Result<(), Error> {
    let proxy = std::sync::Mutex::new(event_loop.create_proxy());
    // Once the window has closed, there is nobody left to wake.
    session.stage.set_workers(Workers::Background(Arc::new(move || {
        drop(proxy.lock().map(|proxy| proxy.send_event(())))
    })));
    let mut app = App {
        session,
        title,
        size,
        fonts: Fonts::load(),
        surface: None,
        opened: Instant::now(),
        modifiers: Modifiers::default(),
        is_hidden: false,
        frames: std::env::var_os(LOG_FRAMES).map(|_| 0),
        outcome: Ok(()),
    };
    event_loop.run_app(&mut app).map_err(|cause| Error::Window(cause.to_string()))?;
    app.outcome
}

struct App {
    session: Session,
    title: String,
    size: Option<UVec2>,
    fonts: Fonts,
    surface: Option<Surface>,
    opened: Instant,
    modifiers: Modifiers,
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
        let Some(size) = surface.size() else { return Ok(()) };
        let canvas = Canvas {
            size: size.as_vec2(),
            density: surface.window.scale_factor() as f32,
            is_live: true,
        };
        let scene = self.session.scene(canvas, now, &self.fonts);
        if !surface.present(&scene, &self.fonts)? {
            return Ok(());
        }
        surface.window.set_cursor(match self.session.cursor {
            Cursor::Arrow => CursorIcon::Default,
            Cursor::Grab => CursorIcon::Grab,
            Cursor::Grabbing => CursorIcon::Grabbing,
            Cursor::Crosshair => CursorIcon::Crosshair,
            Cursor::Hand => CursorIcon::Pointer,
        });
        let next = self.session.next_frame(now);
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

    /// Handles the keys that concern the window itself, and translates the others.
    fn key(&self, key: &WinitKey, window: &Window, event_loop: &ActiveEventLoop) -> Option<Input> {
        Some(match key {
            WinitKey::Character(text) => match text.to_lowercase().chars().next()? {
                'q' | 'w' if self.modifiers.control => {
                    event_loop.exit();
                    return None;
                }
                character => Input::Key(Key::Character(character)),
            },
            WinitKey::Named(NamedKey::F11) => {
                window.set_fullscreen(
                    window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
                );
                return None;
            }
            WinitKey::Named(NamedKey::F1) => Input::Key(Key::Character('?')),
            WinitKey::Named(NamedKey::Home) => Input::Key(Key::Home),
            WinitKey::Named(NamedKey::Escape) => Input::Key(Key::Escape),
            WinitKey::Named(NamedKey::Delete | NamedKey::Backspace) => Input::Delete,
            WinitKey::Named(NamedKey::ArrowLeft) => Input::Arrow(Vec2::NEG_X),
            WinitKey::Named(NamedKey::ArrowRight) => Input::Arrow(Vec2::X),
            WinitKey::Named(NamedKey::ArrowUp) => Input::Arrow(Vec2::NEG_Y),
            WinitKey::Named(NamedKey::ArrowDown) => Input::Arrow(Vec2::Y),
            _ => return None,
        })
    }

    fn input(&mut self, event: &WindowEvent, event_loop: &ActiveEventLoop) -> Option<Input> {
        let window = &self.surface.as_ref()?.window;
        Some(match event {
            WindowEvent::CursorMoved { position, .. } => {
                Input::Moved(vec2(position.x as f32, position.y as f32))
            }
            WindowEvent::CursorLeft { .. } => Input::Left,
            WindowEvent::MouseInput {
                button: MouseButton::Left,
                state: ElementState::Pressed,
                ..
            } => Input::Pressed,
            WindowEvent::MouseInput { button: MouseButton::Left, .. } => Input::Released,
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
                Input::Wheel(*notches)
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(pixels), .. } => {
                Input::Wheel((pixels.y / POINTS_A_NOTCH / window.scale_factor()) as f32)
            }
            WindowEvent::PinchGesture { delta, .. } => Input::Pinch(1.0 + delta),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                self.key(&event.logical_key, window, event_loop)?
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                let keys = modifiers.state();
                self.modifiers = Modifiers {
                    control: keys.control_key() || keys.super_key(),
                    shift: keys.shift_key(),
                    alt: keys.alt_key(),
                };
                Input::Modifiers(self.modifiers)
            }
            _ => return None,
        })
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
            WindowEvent::Resized(_)
            | WindowEvent::ScaleFactorChanged { .. }
            | WindowEvent::Focused(true) => self.request_frame(),
            event => {
                if let Some(input) = self.input(&event, event_loop) {
                    self.session.handle(input, self.now());
                    self.request_frame();
                }
            }
        }
    }

    /// OpenGL must let go of the display while it is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.surface = None;
    }
}
