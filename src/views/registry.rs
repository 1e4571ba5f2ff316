//! Defines an enum with a variant for each view: of their settings, their actions, their scales
//! and the views themselves. Only what must pair two of those enums is here; the rest is in `any`.

macro_rules! register {
    ($($module:ident::$view:ident,)*) => {
        use serde::{Deserialize, Serialize};

        use crate::input::{Error, Source};
        use crate::scene::{CellBlock, CellLayout, Frame, Mark, Pace, Rect, Seconds};
        use crate::work::{Progress, Workers};
        use settings::ViewSettings;

        /// What each view adds to the library.
        pub mod api {
            $(
                #[doc = concat!("The options of the ", stringify!($module), " view.")]
                pub mod $module {
                    pub use crate::views::$module::api::*;
                }
            )*
        }

        /// Which view shows the data, and how.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(rename_all = "lowercase")]
        pub enum Settings {
            $($view(Box<$module::Settings>),)*
        }

        /// A picture in a workspace file: its data, and one table that is named after its view.
        #[derive(Deserialize)]
        pub struct SavedPicture {
            pub data: Source,
            $($module: Option<Box<$module::Settings>>,)*
        }

        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Action {
            $($view($module::Action),)*
        }

        #[derive(Clone)]
        pub enum SharedScale {
            $($view(<$module::$view as Draw>::SharedScale),)*
        }

        pub enum AnyView {
            $($view(Box<$module::$view>),)*
        }

        /// Evaluates `body` for whichever variant of `Settings` or `AnyView` a value is.
        macro_rules! each_view {
            ($enum:ident, $value:expr, $inner:pat => $body:expr) => {
                match $value {
                    $($enum::$view($inner) => $body,)*
                }
            };
        }
        use each_view;

        $(
            impl From<$module::Action> for Action {
                fn from(action: $module::Action) -> Self {
                    Self::$view(action)
                }
            }

            impl From<$module::api::Options> for ViewOptions {
                fn from(options: $module::api::Options) -> Self {
                    Self { view: Some(Settings::$view(Box::default())), given: options.given }
                }
            }
        )*

        impl SavedPicture {
            pub fn take_view(&mut self) -> Option<Settings> {
                None$(.or(self.$module.take().map(Settings::$view)))*
            }
        }

        impl Action {
            pub fn is_navigation(&self) -> bool {
                match self {
                    $(Self::$view(action) => $module::Settings::is_navigation(action),)*
                }
            }
        }

        impl Settings {
            /// Each view as it starts.
            pub fn all() -> Vec<Self> {
                vec![$(Self::$view(Box::default()),)*]
            }

            /// Its command, and its table in a workspace.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$view(_) => stringify!($module),)*
                }
            }

            pub fn info(&self) -> Info {
                match self {
                    $(Self::$view(_) => $module::$view::INFO,)*
                }
            }

            fn role_names(&self) -> &'static [&'static str] {
                match self {
                    $(Self::$view(_) => $module::Settings::ROLES,)*
                }
            }

            /// An action for another view does nothing.
            pub fn apply(&mut self, action: &Action) {
                match (self, action) {
                    $((Self::$view(settings), Action::$view(action)) => settings.apply(action),)*
                    _ => {}
                }
            }

            pub fn reads_like(&self, other: &Self) -> bool {
                match (self, other) {
                    $((Self::$view(own), Self::$view(other)) => own.reads_like(other),)*
                    _ => false,
                }
            }

            pub fn open(&mut self, source: &Source, progress: &Progress) -> Result<AnyView, Error> {
                Ok(match self {
                    $(Self::$view(settings) => {
                        AnyView::$view($module::$view::open(source, settings, progress)?.into())
                    })*
                })
            }
        }

        impl AnyView {
            pub fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
                match (self, settings) {
                    $((Self::$view(view), Settings::$view(settings)) => {
                        Some(view.with_settings(settings)?.map(|view| Self::$view(view.into())))
                    })*
                    _ => None,
                }
            }

            pub fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, workers: &Workers) {
                match (self, settings) {
                    $((Self::$view(view), Settings::$view(settings)) => view.set_target(settings, pace, now, workers),)*
                    _ => {}
                }
            }

            pub fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
                match (self, fresh) {
                    $((Self::$view(view), Self::$view(fresh)) => view.reload(fresh, now).map(Action::from),)*
                    _ => None,
                }
            }

            /// Pictures in different views are left as they are.
            pub fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
                Ok(match (self, other) {
                    $((Self::$view(view), Self::$view(other)) => {
                        view.align_with(other)?.map(|actions| actions.into_iter().map(Action::from).collect())
                    })*
                    _ => Default::default(),
                })
            }

            pub fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> SharedScale {
                match self {
                    $(Self::$view(view) => SharedScale::$view(view.prepare(frame, area, workers)),)*
                }
            }

            pub fn prepare_lifted(&mut self, grain: &str, from: CellBlock, shift: [i64; 2], workers: &Workers) -> Option<SharedScale> {
                match self {
                    $(Self::$view(view) => view.prepare_lifted(grain, from, shift, workers).map(SharedScale::$view),)*
                }
            }

            /// With a layout, it is drawn as a lifted sheet. Says whether it drew anything.
            fn draw_with_peers(
                &mut self,
                frame: &Frame,
                lifted: Option<&CellLayout>,
                context: &DrawContext<SharedScale>,
                marks: &mut Vec<Mark>,
            ) -> bool {
                match self {
                    $(Self::$view(view) => {
                        let peers: Vec<_> = context.peers.iter().cloned().filter_map(|peer| match peer {
                            SharedScale::$view(scale) => Some(scale),
                            _ => None,
                        }).collect();
                        let context = context.with_peers(&peers);
                        if let Some(layout) = lifted {
                            return view.draw_lifted(frame, layout, &context, marks);
                        }
                        view.draw(frame, &context, marks);
                        true
                    })*
                }
            }
        }
    };
}

pub(super) use register;
