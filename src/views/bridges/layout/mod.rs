//! Step 3, layout: turns counts into positions, and animates them from frame to frame.
//!
//! From the largest part to the smallest: [`rivers`] sets the rivers side by side. A [`river`] has
//! two [`banks`], and a [`bridge`] for each bin of time. Each lane of a bridge is a [`block_row`],
//! with one block for each item. [`plot`] names the parts of a river's width.
//!
//! Positions are in river coordinates, x across the river and y along it, until `Flow::orient`
//! puts them on screen.

pub mod banks;
pub mod block_labels;
pub mod block_row;
pub mod blocks;
pub mod bridge;
pub mod footprint;
pub mod frame_state;
pub mod gutter_text;
mod label_placer;
pub mod levels;
pub mod metrics;
pub mod peers;
pub mod plot;
pub mod river;
pub mod rivers;
pub mod shared_scale;
pub mod time_warp;
pub mod timeline;
