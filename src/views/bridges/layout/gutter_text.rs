//! The text beside a bridge: its period on one side, and usually its record count on the other.

use std::sync::Arc;

use super::bridge::Bridge;
use crate::analysis::Bins;
use crate::input::times::Time;
use crate::views::bridges::model::Model;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// Kept between frames, and worded again only when its content changes.
pub struct GutterTexts {
    content: Content,
    pub sides: [Option<GutterText>; 2],
}

#[derive(PartialEq)]
struct Content {
    /// By side.
    period_starts: [Option<Time>; 2],
    record_count: Option<u64>,
}

pub struct GutterText {
    /// From the longest to the shortest. The first that fits is drawn.
    pub variants: Vec<Arc<str>>,
    pub is_period: bool,
}

impl Bridge {
    /// `date_streams` has, for each side, the stream whose dates go there. With `shows_count`, the
    /// number of records goes on the right unless dates do.
    pub fn update_gutter_texts(
        &mut self,
        model: &Model,
        bins: &Bins,
        index: i64,
        date_streams: [Option<usize>; 2],
        shows_count: bool,
    ) {
        let start_in = |stream: usize| model.streams.date_of_bin(stream, bins, index);
        let content = Content {
            period_starts: date_streams.map(|stream| stream.and_then(start_in)),
            record_count: shows_count.then(|| self.volumes[LEFT] + self.volumes[RIGHT]),
        };
        if self.gutter_texts.as_ref().is_some_and(|texts| texts.content == content) {
            return;
        }
        let period_text = |start: Time| GutterText::period(bins, index, start);
        let [left, right] = content.period_starts.map(|start| start.map(period_text));
        let count = content.record_count.map(|count| GutterText::count(model, count));
        self.gutter_texts = Some(GutterTexts { content, sides: [left, right.or(count)] });
    }
}

impl GutterText {
    fn period(bins: &Bins, index: i64, start: Time) -> Self {
        let long = bins.label(start, bins.starts_larger_period(index));
        let short = bins.label(start, false);
        let shortest = short.rsplit(", ").next().unwrap_or_default().into();
        Self { variants: vec![long.into(), short.into(), shortest], is_period: true }
    }

    fn count(model: &Model, count: u64) -> Self {
        let mut variants = vec![model.format_amount(count).into()];
        // A weight's name would fit beside some amounts and not others. The legend has it.
        if model.weight_name().is_none() {
            variants.insert(0, model.format_volume(count).into());
        }
        Self { variants, is_period: false }
    }
}
