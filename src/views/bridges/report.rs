//! The numbers behind a picture of bridges, as JSON.

use serde_json::{Value, json};

use crate::analysis::Bins;
use crate::host::threads::prelude::*;
use crate::input::Error;
use crate::scene::Interval;
use crate::views::DataTable;
use crate::views::bridges::layout::blocks::Room;
use crate::views::bridges::layout::timeline::whole;
use crate::views::bridges::model::tally::{Counts, MAX_ITEMS_ON_SCREEN, Tally};
use crate::views::bridges::model::{Model, river::River};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Rank;
use crate::wording::grouped;

const MOST_EXPORTED_BRIDGES: i64 = 1_000_000;

/// `rooms` has the room on each river's decks.
pub fn numbers(
    model: &Model,
    bins: &Bins,
    period: Interval,
    rooms: &[Room],
) -> Result<Value, Error> {
    let indices = bins.covering(&whole(period));
    if indices.end - indices.start > MOST_EXPORTED_BRIDGES {
        return Err(Error::Settings(format!(
            "one bridge {} makes {} bridges, and the most is {}. Choose a longer --bin, or a \
             shorter period with --from and --to.",
            bins.unit.per(),
            grouped((indices.end - indices.start) as u64),
            grouped(MOST_EXPORTED_BRIDGES as u64),
        )));
    }
    let river = |(river, room): (&std::sync::Arc<River>, &Room)| {
        let bridges: Vec<Value> = indices
            .clone()
            .into_par_iter()
            .map(|index| bridge(model, river, bins, index, room))
            .collect();
        json!({ "selection": river.selection, "streams": model.streams.names, "bridges": bridges })
    };
    let rivers: Vec<Value> = model.rivers.iter().zip(rooms).map(river).collect();
    let bar = model.columns.bar.map(|column| json!({ "column": model.table.name(column), "statistic": model.settings.statistic }));
    Ok(json!({ "view": "bridges", "unit": bins.unit, "bar": bar, "rivers": rivers }))
}

fn bridge(model: &Model, river: &River, bins: &Bins, index: i64, room: &Room) -> Value {
    let most = room.top.map_or(MAX_ITEMS_ON_SCREEN, |top| top.0);
    let tally = Tally::new(model, river, bins, index, most);
    let time = |time| bins.axis.json(time);
    let [period, right_period] = [LEFT, RIGHT].map(|side| model.streams.period(side, bins, index));
    let counts = &tally.total;
    let mut bridge =
        json!({ "start": time(period.start), "end": time(period.end), "records": counts.records });
    if model.streams.starts.is_some() {
        (bridge["right_start"], bridge["right_end"]) =
            (time(right_period.start), time(right_period.end));
    }
    if model.bars.is_some() {
        bridge["bars"] = json!(tally.bars);
    }
    bridge["items"] = items(model, counts, room);
    if !river.lanes.is_empty() {
        let lane = |(name, counts): (&String, &std::sync::Arc<Counts>)| json!({ "name": name, "records": counts.records, "items": items(model, counts, room) });
        bridge["lanes"] = model.lanes.names.iter().zip(&tally.lanes).map(lane).collect();
    }
    bridge
}

fn items(model: &Model, counts: &Counts, room: &Room) -> Value {
    let item = |(item, pair)| {
        let mut entry = json!({ "label": counts.items.label(item), "counts": pair });
        if model.settings.rank == Rank::Distinctive {
            entry["z"] = json!(counts.z_score(item, pair));
        }
        entry
    };
    crate::views::bridges::layout::blocks::chosen(counts, *room).into_iter().map(item).collect()
}

/// From the JSON, so that the two cannot differ.
pub fn tables(json: &Value) -> Vec<DataTable> {
    fn list(value: &Value) -> &[Value] {
        value.as_array().map_or(&[], Vec::as_slice)
    }
    let (mut items, mut records) = (Vec::new(), Vec::new());
    for (river, bridge) in list(&json["rivers"])
        .iter()
        .flat_map(|river| list(&river["bridges"]).iter().map(move |bridge| (river, bridge)))
    {
        let selection = list(&river["selection"])
            .iter()
            .filter_map(Value::as_str)
            .collect::<Vec<_>>()
            .join(" + ");
        let mut place = json!({ "selection": selection, "start": bridge["start"], "end": bridge["end"], "left": river["streams"][0], "right": river["streams"][1] });
        ["right_start", "right_end"]
            .into_iter()
            .filter(|key| bridge.get(key).is_some())
            .for_each(|key| place[key] = bridge[key].clone());
        let with_pair = |row: &mut Value, name: &str, pair: &Value| {
            (row[format!("left_{name}")], row[format!("right_{name}")]) =
                (pair[0].clone(), pair[1].clone())
        };
        let mut row = place.clone();
        with_pair(&mut row, "records", &bridge["records"]);
        bridge.get("bars").into_iter().for_each(|bars| with_pair(&mut row, "bar", bars));
        records.push(row);
        for lane in bridge.get("lanes").map_or(std::slice::from_ref(bridge), list) {
            lane.get("name").into_iter().for_each(|name| place["lane"] = name.clone());
            for item in list(&lane["items"]) {
                let mut row = place.clone();
                row["item"] = item["label"].clone();
                with_pair(&mut row, "count", &item["counts"]);
                item.get("z").into_iter().for_each(|z| row["z"] = z.clone());
                items.push(row);
            }
        }
    }
    [("Items", items), ("Records", records)]
        .into_iter()
        .filter_map(|(name, rows)| DataTable::of_objects(name, &rows))
        .collect()
}
