//! The numbers behind a picture of bridges, as JSON and as tables.

use std::ops::Range;
use std::sync::Arc;

use serde_json::{Value, json};

use super::Bridges;
use super::layout::blocks::{RowSpace, shown_items};
use super::layout::timeline::round_period;
use super::model::Model;
use super::model::river::River;
use super::model::tally::{Counts, MAX_ITEMS_ON_SCREEN, Tally};
use super::read::streams::{LEFT, RIGHT};
use super::settings::{Rank, Top};
use crate::analysis::Bins;
use crate::host::threads::prelude::*;
use crate::input::Error;
use crate::views::{Coverage, DataTable, Report};
use crate::wording::format_integer;

const MAX_EXPORTED_BRIDGES: i64 = 1_000_000;

impl Report for Bridges {
    fn numbers(&self) -> Result<Value, Error> {
        let model = &*self.model;
        let period = self.camera_along.target();
        let bins = Bins::new(&self.timeline.axis, self.timeline.export_unit(period.length()));
        let indices = bins.covering(&round_period(period));
        check_bridge_count(&bins, &indices)?;

        // Unless `--top` is given, a bridge lists as many items as the last frame had room for.
        let mut rivers = Vec::new();
        if let Some(state) = &self.frame_state {
            for (river, layout) in model.rivers.iter().zip(self.rivers.iter()) {
                let space = state.row_space(&layout.plot);
                rivers.push(river_json(model, river, &bins, indices.clone(), space));
            }
        }
        let bar = model.columns.bar.map(|column| {
            json!({ "column": model.table.name(column), "statistic": model.settings.statistic })
        });
        Ok(json!({ "view": "bridges", "unit": bins.unit, "bar": bar, "rivers": rivers }))
    }

    fn coverage(&self) -> Coverage {
        self.model.coverage()
    }

    /// Made from the JSON, so that the two cannot differ.
    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        let numbers = self.numbers()?;
        let mut item_rows = Vec::new();
        let mut record_rows = Vec::new();
        for river in elements(&numbers["rivers"]) {
            for bridge in elements(&river["bridges"]) {
                let key = key_columns(river, bridge);
                record_rows.push(record_row(bridge, key.clone()));
                push_item_rows(bridge, key, &mut item_rows);
            }
        }
        let items = DataTable::of_objects("Items", &item_rows);
        let records = DataTable::of_objects("Records", &record_rows);
        Ok([items, records].into_iter().flatten().collect())
    }
}

fn check_bridge_count(bins: &Bins, indices: &Range<i64>) -> Result<(), Error> {
    let count = indices.end - indices.start;
    if count > MAX_EXPORTED_BRIDGES {
        return Err(Error::Settings(format!(
            "one bridge {} makes {} bridges, and the most is {}. Choose a longer --bin, or a \
             shorter period with --from and --to.",
            bins.unit.per_phrase(),
            format_integer(count as u64),
            format_integer(MAX_EXPORTED_BRIDGES as u64),
        )));
    }
    Ok(())
}

fn river_json(
    model: &Model,
    river: &River,
    bins: &Bins,
    indices: Range<i64>,
    space: RowSpace,
) -> Value {
    let bridges: Vec<Value> = indices
        .into_par_iter()
        .map(|index| bridge_json(model, river, bins, index, space))
        .collect();
    json!({ "selection": river.selection, "streams": model.streams.names, "bridges": bridges })
}

fn bridge_json(model: &Model, river: &River, bins: &Bins, index: i64, space: RowSpace) -> Value {
    let max_items = space.top.map_or(MAX_ITEMS_ON_SCREEN, |Top(top)| top);
    let tally = Tally::new(model, river, bins, index, max_items);
    let period = model.streams.period(LEFT, bins, index);
    let mut bridge = json!({
        "start": bins.axis.to_json(period.start),
        "end": bins.axis.to_json(period.end),
        "records": model.amounts_json(tally.total.records),
    });
    if model.streams.starts.is_some() {
        let period = model.streams.period(RIGHT, bins, index);
        bridge["right_start"] = bins.axis.to_json(period.start);
        bridge["right_end"] = bins.axis.to_json(period.end);
    }
    if model.bars.is_some() {
        bridge["bars"] = json!(tally.bars);
    }
    bridge["items"] = items_json(model, &tally.total, space);
    if !river.lanes.is_empty() {
        let lane_json = |(name, counts): (&String, &Arc<Counts>)| {
            let items = items_json(model, counts, space);
            json!({ "name": name, "records": model.amounts_json(counts.records), "items": items })
        };
        bridge["lanes"] = model.lanes.names.iter().zip(&tally.lanes).map(lane_json).collect();
    }
    bridge
}

fn items_json(model: &Model, counts: &Counts, space: RowSpace) -> Value {
    let item_json = |(item, item_counts)| {
        let mut entry =
            json!({ "label": counts.items.label(item), "counts": model.amounts_json(item_counts) });
        if model.settings.rank == Rank::Distinctive {
            entry["z"] = json!(counts.z_score(item, item_counts));
        }
        entry
    };
    shown_items(counts, space).into_iter().map(item_json).collect()
}

/// Empty if the value is not an array.
fn elements(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The columns that say which bridge a row of either table belongs to.
fn key_columns(river: &Value, bridge: &Value) -> Value {
    let terms: Vec<&str> = elements(&river["selection"]).iter().filter_map(Value::as_str).collect();
    let mut columns = json!({
        "selection": terms.join(" + "),
        "start": bridge["start"],
        "end": bridge["end"],
        "left": river["streams"][LEFT],
        "right": river["streams"][RIGHT],
    });
    for name in ["right_start", "right_end"] {
        if let Some(time) = bridge.get(name) {
            columns[name] = time.clone();
        }
    }
    columns
}

fn record_row(bridge: &Value, key: Value) -> Value {
    let mut row = key;
    insert_pair(&mut row, "records", &bridge["records"]);
    if let Some(bars) = bridge.get("bars") {
        insert_pair(&mut row, "bar", bars);
    }
    row
}

/// One row for each item of each lane. A bridge without lanes counts as one lane with no name.
fn push_item_rows(bridge: &Value, mut key: Value, rows: &mut Vec<Value>) {
    for lane in bridge.get("lanes").map_or(std::slice::from_ref(bridge), elements) {
        if let Some(name) = lane.get("name") {
            key["lane"] = name.clone();
        }
        for item in elements(&lane["items"]) {
            let mut row = key.clone();
            row["item"] = item["label"].clone();
            insert_pair(&mut row, "count", &item["counts"]);
            if let Some(z_score) = item.get("z") {
                row["z"] = z_score.clone();
            }
            rows.push(row);
        }
    }
}

/// Adds the columns `left_NAME` and `right_NAME`.
fn insert_pair(row: &mut Value, name: &str, pair: &Value) {
    row[format!("left_{name}")] = pair[LEFT].clone();
    row[format!("right_{name}")] = pair[RIGHT].clone();
}
