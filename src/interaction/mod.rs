//! Turns pointer input into gestures and sheet actions. It needs no window, so the library uses
//! it too.

pub mod pointer;
pub mod sheet_input;

/// How much one notch of the wheel zooms.
pub const ZOOM_PER_NOTCH: f64 = 1.25;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Modifiers {
    pub control: bool,
    pub shift: bool,
    pub alt: bool,
}
