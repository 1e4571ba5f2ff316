//! The tooltips of a bank, a bridge and a block.

use super::picking::{BlockHit, Hit, Target};
use crate::analysis::Bins;
use crate::input::times::Time;
use crate::scene::{Tooltip, TooltipRow};
use crate::views::bridges::draw::caption::bar_name;
use crate::views::bridges::layout::blocks::Block;
use crate::views::bridges::layout::bridge::Bridge;
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::river::RiverLayout;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::river::River;
use crate::views::bridges::model::substream::Substream;
use crate::views::bridges::model::tally::Counts;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Rank;
use crate::wording::format_compact;

pub fn tooltip(state: &FrameState, hit: &Hit) -> Tooltip {
    match &hit.target {
        Target::Bank { time } => bank_tooltip(state, hit.river.data(), *time),
        Target::Bridge { bin_index, bridge } => bridge_tooltip(state, bridge, *bin_index),
        Target::Block(block) => block_tooltip(state, hit.river, block),
    }
}

fn bank_tooltip(state: &FrameState, river: &River, time: Time) -> Tooltip {
    let model = state.model();
    let bins = Bins::new(&state.shared_scale.bins.axis, state.shared_scale.bank_unit);
    let index = bins.index(time);
    Tooltip {
        title: describe_bin(model, &bins, index),
        rows: volume_rows(model, &bins, index, model.volumes(river, &bins, index)),
    }
}

fn bridge_tooltip(state: &FrameState, bridge: &Bridge, bin_index: i64) -> Tooltip {
    let model = state.model();
    let mut rows = volume_rows(model, &state.shared_scale.bins, bin_index, bridge.volumes);
    if let (Some(name), Some(tally)) = (bar_name(model), &bridge.tally) {
        let values = tally.bars.map(|value| value.map_or("none".into(), format_compact));
        rows.push(TooltipRow::Heading(format!("Bars: {name}")));
        rows.extend(stream_rows(&model.streams.names, values, Default::default()));
    }
    Tooltip { title: describe_bin(model, &state.shared_scale.bins, bin_index), rows }
}

fn block_tooltip(state: &FrameState, river: &RiverLayout, hit: &BlockHit) -> Tooltip {
    let model = state.model();
    let label = &hit.block.label;
    let mut heading = describe_bin(model, &state.shared_scale.bins, hit.bin_index);
    if let Some(lane) = model.lanes.names.get(hit.lane_index) {
        heading += &format!(", lane {lane}");
    }
    let mut rows = vec![TooltipRow::Heading(heading)];
    if let Some(counts) = hit.row.counts() {
        rows.extend(share_rows(model, hit.block.counts, counts.records));
        if model.settings.rank == Rank::Distinctive
            && let Some(row) = z_score_row(model, counts, hit.block)
        {
            rows.push(row);
        }
    }
    let paired = state.peers.paired(&state.shared_scale, river.index, hit.bin_index);
    for (bridge, counts) in paired.zip(hit.row.compared_counts()) {
        let peer = bridge.picture;
        let period = peer.bins.describe(&peer.bins.period(bridge.bin_index));
        rows.push(TooltipRow::Heading(format!("Compared with {period}")));
        rows.extend(share_rows(&peer.model, counts.of_label(label), counts.records));
    }
    if let Some(in_view) = share_rows_in_view(state, river.data(), label) {
        rows.push(TooltipRow::Heading("On all bridges in view".into()));
        rows.extend(in_view);
    }
    Tooltip { title: label.to_string(), rows }
}

/// Names both sides' periods where they differ.
fn describe_bin(model: &Model, bins: &Bins, index: i64) -> String {
    let describe = |side| bins.describe(&model.streams.period(side, bins, index));
    if model.streams.starts.is_some() {
        format!("{} | {}", describe(LEFT), describe(RIGHT))
    } else {
        describe(LEFT)
    }
}

/// One row for each stream that has a name.
fn stream_rows(names: &[String; 2], values: [String; 2], remarks: [String; 2]) -> Vec<TooltipRow> {
    let mut rows = Vec::new();
    for (side, (value, remark)) in values.into_iter().zip(remarks).enumerate() {
        let name = names[side].clone();
        if !name.is_empty() {
            rows.push(TooltipRow::Figure { side: Some(side), name, value, remark });
        }
    }
    rows
}

fn volume_rows(model: &Model, bins: &Bins, index: i64, volumes: [u64; 2]) -> Vec<TooltipRow> {
    let value = |side: usize| {
        if model.has_data(side, bins, index) {
            model.format_volume(volumes[side])
        } else {
            "no data".into()
        }
    };
    stream_rows(&model.streams.names, [LEFT, RIGHT].map(value), Default::default())
}

/// Such as `12 of 40 posts`.
fn share_rows(model: &Model, counts: [u64; 2], totals: [u64; 2]) -> Vec<TooltipRow> {
    let remarks = totals.map(|total| format!("of {}", model.format_volume(total)));
    stream_rows(&model.streams.names, counts.map(|count| model.format_amount(count)), remarks)
}

/// An item's share of the records on all visible bridges. None if the data lacks the item.
fn share_rows_in_view(state: &FrameState, river: &River, label: &str) -> Option<Vec<TooltipRow>> {
    let model = state.model();
    let item = model.items.find(label)?;
    let visible = &state.levels.last()?.visible;
    let ranges = model.ranges_of_bins(&river.sides, &state.shared_scale.bins, visible);
    let counts = [LEFT, RIGHT].map(|side| {
        river.sides[side].count_item(ranges[side].clone(), item, &model.records, &model.items)
    });
    let totals = Substream::volumes(&river.sides, &ranges);
    Some(share_rows(model, counts, totals))
}

fn z_score_row(model: &Model, counts: &Counts, block: &Block) -> Option<TooltipRow> {
    let z_score = counts.z_score(counts.items.find(&block.label)?, block.counts);
    let remark = match (model.streams.is_single(), z_score < 0.0) {
        (true, true) => "less than in the rest of the data".into(),
        (true, false) => "more than in the rest of the data".into(),
        (false, is_right) => format!("towards {}", model.streams.names[usize::from(is_right)]),
    };
    Some(TooltipRow::Figure {
        side: None,
        name: "z-score".into(),
        value: format!("{:.1}", z_score.abs()),
        remark,
    })
}
