//! The tooltips of a power, of a bin's volume, and of a word in a cloud.

use crate::scene::{Tooltip, TooltipRow};
use crate::views::topics::draw::clouds::CardWord;
use crate::views::topics::layout::volume::Volume;
use crate::views::topics::model::{Model, Step};
use crate::views::topics::read::Posts;
use crate::wording::{capitalise, format_exact};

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
pub fn volume(posts: &Posts, volume: &Volume, time: f64, topic: Option<usize>) -> Option<Tooltip> {
    let bin = volume.bins.index(time as i64);
    let period = volume.bins.period(bin);
    let counts = volume.counts.get(usize::try_from(bin - volume.first_bin).ok()?)?;
    let total: f64 = counts.iter().sum();
    let steps = posts.counted.as_ref().map(|counted| (counted, counted.steps.within(&period)));
    let mut rows = Vec::new();
    if posts.measure.is_some() {
        let step_count = steps.as_ref().map_or(1, |(_, steps)| steps.len());
        let sum =
            if step_count > 1 { format!(", summed over {step_count} steps") } else { "".into() };
        rows.push(TooltipRow::Heading(capitalise(&format!("{}{sum}", posts.unit()))));
    }
    for topic in topic.map_or(0..counts.len(), |topic| topic..topic + 1) {
        let name = &posts.topics[topic];
        if steps.as_ref().is_some_and(|(counted, steps)| counted.known_count(topic, steps) == 0) {
            rows.push(figure(name, "no data".into(), ""));
        } else {
            let share = counts[topic] / total.max(f64::MIN_POSITIVE);
            rows.push(figure(name, format_exact(counts[topic]), &format!("{:.0}%", 100.0 * share)));
        }
    }
    if steps.is_none_or(|(_, steps)| !steps.is_empty()) {
        rows.push(figure("All topics", format_exact(total), ""));
    }
    Some(Tooltip { title: volume.bins.describe(&period), rows })
}

pub fn word(posts: &Posts, word: &CardWord) -> Tooltip {
    let amount = format_exact(posts.records.amount(word.post_count));
    Tooltip {
        title: word.text.to_string(),
        rows: vec![figure(&capitalise(posts.unit()), amount, "")],
    }
}

fn figure(name: &str, value: String, remark: &str) -> TooltipRow {
    TooltipRow::Figure { side: None, name: name.into(), value, remark: remark.into() }
}

/// With three decimals, and a typographic minus sign.
fn format_power(power: f64) -> String {
    format!("{power:.3}").replace('-', "−")
}
