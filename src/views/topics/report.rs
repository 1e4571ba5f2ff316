//! The numbers behind the picture, as JSON and as tables.

use serde_json::{Value, json};

use super::course::Volume;
use super::fit::{CHANCE, Fit};
use super::model::{Model, Step};
use super::river::River;
use crate::views::DataTable;

/// The mean and the standard deviation over all steps, as in the paper's Table 1.
pub struct Summary {
    pub r2: [Option<f64>; 2],
    pub standard_error: [Option<f64>; 2],
    pub durbin_watson: [Option<f64>; 2],
}

pub fn summary(river: &River, topic: usize) -> Summary {
    let of = |pick: fn(&Fit) -> Option<f64>| {
        let values: Vec<f64> =
            river.steps.iter().filter_map(|step| pick(&step.fits[topic])).collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let deviation =
            (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt();
        [(count > 0.0).then_some(mean), (count > 1.0).then_some(deviation)]
    };
    Summary {
        r2: of(|fit| fit.quality.r2),
        standard_error: of(|fit| Some(fit.quality.standard_error)),
        durbin_watson: of(|fit| fit.quality.durbin_watson),
    }
}

fn fits(model: &Model, step: &Step) -> Vec<Value> {
    let fit = |(name, fit): (&std::sync::Arc<str>, &Fit)| {
        let groups = model.posts.leaders.groups.iter().zip(&fit.groups);
        let groups: serde_json::Map<_, _> = groups
            .map(|(name, part)| {
                (
                    name.to_string(),
                    json!({ "competition": part.competition, "cooperation": part.cooperation }),
                )
            })
            .collect();
        json!({
            "name": name, "competition": fit.powers.competition, "cooperation": fit.powers.cooperation,
            "power": fit.powers.net(), "beyond_chance": fit.is_beyond_chance, "terms": fit.terms,
            "r2": fit.quality.r2, "se": fit.quality.standard_error, "dw": fit.quality.durbin_watson, "groups": groups,
        })
    };
    model.posts.topics.iter().zip(&step.fits).map(fit).collect()
}

fn table_of_fit(model: &Model, river: Option<&River>) -> Vec<Value> {
    let row = |river: &River, topic: usize| {
        let Summary { r2, standard_error: se, durbin_watson: dw } = summary(river, topic);
        json!({ "topic": model.posts.topics[topic], "r2_mean": r2[0], "r2_sd": r2[1], "se_mean": se[0], "se_sd": se[1], "dw_mean": dw[0], "dw_sd": dw[1] })
    };
    river
        .into_iter()
        .flat_map(|river| (0..model.posts.topics.len()).map(move |topic| row(river, topic)))
        .collect()
}

pub fn json(model: &Model, river: Option<&River>, volume: &Volume, shows_power: bool) -> Value {
    let (posts, time) = (&model.posts, |time| model.bins.axis.json(time));
    let step = |step: &Step| {
        let moves = step.moves.iter().map(|link| json!({ "group": posts.leaders.groups[link.group], "from": posts.topics[link.from], "to": posts.topics[link.to], "amount": link.amount }));
        json!({ "start": time(step.period.start), "end": time(step.period.end), "topics": fits(model, step), "similarity": step.similarity, "moves": moves.collect::<Vec<_>>() })
    };
    let bin = |(counts, bin): (&Vec<f64>, i64)| json!({ "start": time(volume.bins.start(bin)), "end": time(volume.bins.start(bin + 1)), "counts": counts.iter().map(|&count| count as u64).collect::<Vec<_>>() });
    json!({
        "view": "topics", "mode": if shows_power { "power" } else { "volume" },
        "topics": posts.topics, "groups": posts.leaders.groups,
        "bin": model.bins.unit, "window": model.window, "step": river.map_or(model.stride, |river| river.stride),
        "beyond_chance": river.map(River::solid_share), "chance": CHANCE,
        "steps": river.iter().flat_map(|river| &river.steps).map(step).collect::<Vec<_>>(),
        "fit": table_of_fit(model, river),
        "volume": volume.counts.iter().zip(volume.first..).map(bin).collect::<Vec<_>>(),
    })
}

/// From the JSON, so that the two cannot differ. Tables without rows are left out.
pub fn tables(json: &Value) -> Vec<DataTable> {
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let (mut powers, mut volume) = (Vec::new(), Vec::new());
    for (step, fit) in list(&json["steps"])
        .iter()
        .flat_map(|step| list(&step["topics"]).into_iter().map(move |fit| (step, fit)))
    {
        let mut row = json!({ "start": step["start"], "end": step["end"], "topic": fit["name"] });
        ["competition", "cooperation", "power", "beyond_chance", "terms", "r2", "se", "dw"]
            .into_iter()
            .for_each(|key| row[key] = fit[key].clone());
        for (group, parts) in fit["groups"].as_object().into_iter().flatten() {
            ["competition", "cooperation"]
                .into_iter()
                .for_each(|key| row[format!("{key} by {group}")] = parts[key].clone());
        }
        powers.push(row);
    }
    for bin in list(&json["volume"]) {
        let counts = list(&json["topics"]).into_iter().zip(list(&bin["counts"]));
        volume.extend(counts.map(|(topic, count)| json!({ "start": bin["start"], "end": bin["end"], "topic": topic, "count": count })));
    }
    [("Powers", powers), ("Fit", list(&json["fit"])), ("Volume", volume)]
        .into_iter()
        .filter_map(|(name, rows)| DataTable::of_objects(name, &rows))
        .collect()
}
