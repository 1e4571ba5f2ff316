//! The numbers behind the picture: as JSON, as tables, and as summaries for the panel.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::Topics;
use super::layout::river::River;
use super::layout::volume::{self, Volume};
use super::model::fit::{Fit, SIGNIFICANCE_LEVEL};
use super::model::moves::AttentionMove;
use super::model::{Model, Step};
use crate::input::Error;
use crate::views::{Coverage, DataTable, Report};

const MAX_EXPORTED_BINS: f64 = 20.0 * volume::MAX_BINS;

impl Report for Topics {
    fn numbers(&self) -> Result<Value, Error> {
        let model = &*self.model;
        if model.full_period().length() / model.bins.unit.length() as f64 > MAX_EXPORTED_BINS {
            return Err(Error::Settings(
                "that is over a million bins to write. Give a longer --bin, or --from and --to."
                    .into(),
            ));
        }
        let river = self.fitted_river();
        let steps = river.iter().flat_map(|river| &river.steps);
        Ok(json!({
            "view": "topics",
            "mode": if self.shows_power() { "power" } else { "volume" },
            "topics": model.posts.topics,
            "groups": model.posts.leaders.groups,
            "unit": model.posts.unit(),
            "bin": model.bins.unit.without_phase(),
            "window": model.window,
            "step": river.map_or(model.stride, |river| river.stride),
            "beyond_chance": river.map(|river| river.significant_share()),
            "chance": SIGNIFICANCE_LEVEL,
            "steps": steps.map(|step| step_json(model, step)).collect::<Vec<_>>(),
            "fit": river.map(|river| quality_json(model, river)).unwrap_or_default(),
            "volume": volume_json(model),
        }))
    }

    /// They are made from the JSON, so that the two cannot differ. Empty tables are left out.
    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        let numbers = self.numbers()?;
        let tables = [
            DataTable::of_objects("Powers", &power_rows(&numbers)),
            DataTable::of_objects("Fit", elements(&numbers["fit"])),
            DataTable::of_objects("Volume", &volume_rows(&numbers)),
        ];
        Ok(tables.into_iter().flatten().collect())
    }

    fn coverage(&self) -> Coverage {
        self.model.posts.coverage.clone()
    }
}

impl Topics {
    /// Says how many powers are beyond chance, or None while they are being fitted. The error is
    /// the reason why there are none.
    pub fn significance_summary(&self) -> Result<Option<String>, &str> {
        if let Some(reason) = &self.model.no_power_reason {
            return Err(reason);
        }
        let river = self.fitted_river().filter(|river| river.is_complete);
        Ok(river.map(|river| river.significance_summary()))
    }

    pub fn fit_summary(&self, topic: usize) -> Option<FitSummary> {
        self.fitted_river().map(|river| FitSummary::new(river, topic))
    }
}

/// How well the model fits one topic, as in the paper's Table 1. Each field is the mean and the
/// standard deviation over all steps.
pub struct FitSummary {
    pub r2: [Option<f64>; 2],
    pub standard_error: [Option<f64>; 2],
    pub durbin_watson: [Option<f64>; 2],
}

impl FitSummary {
    fn new(river: &River, topic: usize) -> Self {
        let qualities = || river.steps.iter().map(|step| step.fits[topic].quality);
        Self {
            r2: mean_and_deviation(qualities().filter_map(|quality| quality.r2)),
            standard_error: mean_and_deviation(qualities().map(|quality| quality.standard_error)),
            durbin_watson: mean_and_deviation(
                qualities().filter_map(|quality| quality.durbin_watson),
            ),
        }
    }
}

/// A mean needs one value, and a standard deviation two.
fn mean_and_deviation(values: impl Iterator<Item = f64>) -> [Option<f64>; 2] {
    let values: Vec<f64> = values.collect();
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    [(count > 0.0).then_some(mean), (count > 1.0).then_some(variance.sqrt())]
}

fn step_json(model: &Model, step: &Step) -> Value {
    let topics = &model.posts.topics;
    let groups = &model.posts.leaders.groups;
    let move_json = |link: &AttentionMove| {
        json!({
            "group": groups[link.group],
            "from": topics[link.from],
            "to": topics[link.to],
            "amount": link.amount,
        })
    };
    let fits = topics.iter().zip(&step.fits).map(|(topic, fit)| fit_json(topic, fit, groups));
    json!({
        "start": model.bins.axis.to_json(step.period.start),
        "end": model.bins.axis.to_json(step.period.end),
        "topics": fits.collect::<Vec<_>>(),
        "similarity": step.similarity,
        "moves": step.moves.iter().map(move_json).collect::<Vec<_>>(),
    })
}

fn fit_json(topic: &str, fit: &Fit, group_names: &[Arc<str>]) -> Value {
    let mut groups = Map::new();
    for (name, part) in group_names.iter().zip(&fit.groups) {
        let powers = json!({ "competition": part.competition, "cooperation": part.cooperation });
        groups.insert(name.to_string(), powers);
    }
    json!({
        "name": topic,
        "competition": fit.powers.competition,
        "cooperation": fit.powers.cooperation,
        "power": fit.powers.net(),
        "beyond_chance": fit.is_beyond_chance,
        "terms": fit.term_count,
        "r2": fit.quality.r2,
        "se": fit.quality.standard_error,
        "dw": fit.quality.durbin_watson,
        "groups": groups,
    })
}

/// Each topic's `FitSummary`.
fn quality_json(model: &Model, river: &River) -> Vec<Value> {
    let row = |(topic, name): (usize, &Arc<str>)| {
        let summary = FitSummary::new(river, topic);
        let [r2_mean, r2_sd] = summary.r2;
        let [se_mean, se_sd] = summary.standard_error;
        let [dw_mean, dw_sd] = summary.durbin_watson;
        json!({
            "topic": name,
            "r2_mean": r2_mean,
            "r2_sd": r2_sd,
            "se_mean": se_mean,
            "se_sd": se_sd,
            "dw_mean": dw_mean,
            "dw_sd": dw_sd,
        })
    };
    model.posts.topics.iter().enumerate().map(row).collect()
}

/// In the model's bins, whatever the zoom. Bins for which counted data has no value are not listed.
fn volume_json(model: &Model) -> Vec<Value> {
    let posts = &model.posts;
    let volume = Volume::new(model, model.bins.clone());
    let start = |bin: i64| model.bins.axis.to_json(volume.bins.start(bin));
    let number = |&count: &f64| {
        if posts.records.has_whole_weights() { json!(count as u64) } else { json!(count) }
    };
    let row = |(counts, bin): (&Vec<f64>, i64)| {
        let counts: Vec<Value> = counts.iter().map(number).collect();
        let mut row = json!({ "start": start(bin), "end": start(bin + 1), "counts": counts });
        let Some(counted) = &posts.counted else { return Some(row) };
        let steps = counted.steps.within(&volume.bins.period(bin));
        let is_missing = |(topic, _): &(usize, &Arc<str>)| counted.known_count(*topic, &steps) == 0;
        let missing: Vec<&Arc<str>> =
            posts.topics.iter().enumerate().filter(is_missing).map(|(_, name)| name).collect();
        row["steps"] = steps.len().into();
        if !missing.is_empty() {
            row["missing"] = json!(missing);
        }
        (!steps.is_empty()).then_some(row)
    };
    volume.counts.iter().zip(volume.first_bin..).filter_map(row).collect()
}

fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

/// A row for each step and topic.
fn power_rows(numbers: &Value) -> Vec<Value> {
    const COPIED_KEYS: [&str; 8] =
        ["competition", "cooperation", "power", "beyond_chance", "terms", "r2", "se", "dw"];
    let mut rows = Vec::new();
    for step in elements(&numbers["steps"]) {
        for fit in elements(&step["topics"]) {
            let mut row =
                json!({ "start": step["start"], "end": step["end"], "topic": fit["name"] });
            for key in COPIED_KEYS {
                row[key] = fit[key].clone();
            }
            for (group, powers) in fit["groups"].as_object().into_iter().flatten() {
                for key in ["competition", "cooperation"] {
                    row[format!("{key} by {group}")] = powers[key].clone();
                }
            }
            rows.push(row);
        }
    }
    rows
}

/// A row for each bin and topic.
fn volume_rows(numbers: &Value) -> Vec<Value> {
    let mut rows = Vec::new();
    for bin in elements(&numbers["volume"]) {
        for (topic, count) in elements(&numbers["topics"]).iter().zip(elements(&bin["counts"])) {
            let count = Some(count).filter(|_| !elements(&bin["missing"]).contains(topic));
            rows.push(json!({
                "start": bin["start"],
                "end": bin["end"],
                "topic": topic,
                "count": count,
            }));
        }
    }
    rows
}
