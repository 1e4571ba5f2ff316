//! The tooltips of a power, of a bin's volume, and of a word in a cloud.

use std::sync::Arc;

use crate::scene::{Tooltip, TooltipRow};
use crate::views::topics::draw::clouds::CardWord;
use crate::views::topics::layout::volume::Volume;
use crate::views::topics::model::{Model, Step};
use crate::wording::format_integer;

pub fn power(model: &Model, step: &Step, topic: usize) -> Tooltip {
    let fit = &step.fits[topic];
    let significance = if fit.is_beyond_chance {
        "beyond chance"
    } else if fit.powers.net() == 0.0 {
        ""
    } else {
        "could be chance"
    };
    let mut rows = vec![
        TooltipRow::Heading(model.bins.describe(&step.period)),
        figure("Cooperation", format_power(fit.powers.cooperation), ""),
        figure("Competition", format_power(fit.powers.competition), ""),
        figure("Power", format_power(fit.powers.net()), significance),
    ];
    if let Some(r2) = fit.quality.r2 {
        rows.push(figure("R² of the fit", format!("{r2:.2}"), ""));
    }

    let mut group_rows = Vec::new();
    for (name, part) in model.posts.leaders.groups.iter().zip(&fit.groups) {
        for (kind, power) in [("cooperation", part.cooperation), ("competition", part.competition)]
        {
            if power > 0.0 {
                group_rows.push(figure(name, format_power(power), kind));
            }
        }
    }
    if !group_rows.is_empty() {
        rows.push(TooltipRow::Heading("The leaders’ parts".into()));
        rows.extend(group_rows);
    }
    Tooltip { title: model.posts.topics[topic].to_string(), rows }
}

/// The posts of one topic or of each, in the bin at `time`. None outside the data.
pub fn volume(
    names: &[Arc<str>],
    volume: &Volume,
    time: f64,
    topic: Option<usize>,
) -> Option<Tooltip> {
    let bin = volume.bins.index(time as i64);
    let counts = volume.counts.get(usize::try_from(bin - volume.first_bin).ok()?)?;
    let total: f64 = counts.iter().sum();
    let topics = topic.map_or(0..counts.len(), |topic| topic..topic + 1);
    let mut rows = Vec::new();
    for topic in topics {
        let percentage = format!("{:.0}%", 100.0 * counts[topic] / total.max(1.0));
        rows.push(figure(&names[topic], format_integer(counts[topic] as u64), &percentage));
    }
    rows.push(figure("All topics", format_integer(total as u64), ""));
    Some(Tooltip { title: volume.bins.describe(&volume.bins.period(bin)), rows })
}

pub fn word(word: &CardWord) -> Tooltip {
    let rows = vec![figure("Posts", format_integer(word.post_count), "")];
    Tooltip { title: word.text.to_string(), rows }
}

fn figure(name: &str, value: String, remark: &str) -> TooltipRow {
    TooltipRow::Figure { side: None, name: name.into(), value, remark: remark.into() }
}

/// With three decimals, and a typographic minus sign.
fn format_power(power: f64) -> String {
    format!("{power:.3}").replace('-', "−")
}
