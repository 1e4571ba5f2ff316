//! Finds what lies under the pointer, and words its tooltip.

use std::sync::Arc;

use glam::Vec2;

use crate::analysis::Bins;
use crate::input::times::Time;
use crate::scene::{Tooltip, TooltipRow};
use crate::views::bridges::draw::caption::bar_name;
use crate::views::bridges::layout::block_row::Deck;
use crate::views::bridges::layout::bridge::Bridge;
use crate::views::bridges::layout::river::{Moment, RiverPicture};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Rank;
use crate::wording::{compact, counted, grouped};

pub enum Target<'a> {
    Block { index: i64, lane: usize, deck: &'a Deck, label: &'a Arc<str>, counts: [u64; 2] },
    Bridge { index: i64, bridge: &'a Bridge },
    Bank { time: Time },
}

impl Target<'_> {
    /// The bridge that the target belongs to.
    pub fn index(&self, bins: &Bins) -> i64 {
        match *self {
            Self::Block { index, .. } | Self::Bridge { index, .. } => index,
            Self::Bank { time } => bins.index(time),
        }
    }
}

pub fn pick<'a>(picture: &'a RiverPicture, moment: &Moment, at: Vec2) -> Option<Target<'a>> {
    let (plot, shared_scale) = (&picture.plot, &moment.shared_scale);
    if plot.is_on_bank(at, moment.axes_of(picture.place)) {
        return Some(Target::Bank {
            time: shared_scale.period.at(plot.fraction_along(at)) as Time,
        });
    }
    if !plot.on_screen().contains(at) {
        return None;
    }
    let point = plot.flow.turn(at);
    let index = shared_scale.bins.index(picture.time_at(plot.fraction_along(at))? as Time);
    let bridge = picture.bridges.get(&(shared_scale.bins.unit, index))?;
    let block = bridge.lanes.iter().enumerate().find_map(|(lane, on)| {
        (on.footprint.start..on.footprint.end).contains(&point.y).then_some(())?;
        let fraction = on.footprint.fraction_of(point);
        let block = on
            .deck
            .shown(moment.across)
            .filter(|shown| (shown.place[0]..shown.place[1]).contains(&fraction))
            .last()?
            .block;
        Some(Target::Block {
            index,
            lane,
            deck: &on.deck,
            label: &block.label,
            counts: block.counts,
        })
    });
    block.or(Some(Target::Bridge { index, bridge }))
}

pub fn tooltip(picture: &RiverPicture, moment: &Moment, target: &Target) -> Tooltip {
    let (shared_scale, river) = (&moment.shared_scale, picture.river());
    let (model, bins) = (&shared_scale.model, &shared_scale.bins);
    let noun = model.record_noun();
    let figures =
        |names: &[String; 2], figure: &dyn Fn(usize) -> (String, String)| -> Vec<TooltipRow> {
            let row = |side: usize| {
                let (value, remark) = figure(side);
                TooltipRow::Figure { side: Some(side), name: names[side].clone(), value, remark }
            };
            [LEFT, RIGHT].into_iter().filter(|&side| !names[side].is_empty()).map(row).collect()
        };
    let shares = |names: &[String; 2], counts: [u64; 2], records: [u64; 2]| {
        figures(names, &|side| {
            (grouped(counts[side]), format!("of {}", counted(records[side], noun)))
        })
    };
    let names = &model.streams.names;
    let volumes =
        |volumes: [u64; 2]| figures(names, &|side| (counted(volumes[side], noun), String::new()));
    let when = |bins: &Bins, index: i64| {
        let own = |side| bins.describe(&model.streams.period(side, bins, index));
        if model.streams.starts.is_some() {
            format!("{} | {}", own(LEFT), own(RIGHT))
        } else {
            own(LEFT)
        }
    };
    match *target {
        Target::Bank { time } => {
            let bins = Bins::new(&bins.axis, shared_scale.bank_unit);
            Tooltip {
                title: when(&bins, bins.index(time)),
                rows: volumes(model.volumes(river, &bins, bins.index(time))),
            }
        }
        Target::Bridge { index, bridge } => {
            let mut rows = volumes(bridge.volumes);
            if let Some((name, tally)) = bar_name(model).zip(bridge.tally.as_ref()) {
                rows.push(TooltipRow::Heading(format!("Bars: {name}")));
                rows.extend(figures(names, &|side| {
                    (tally.bars[side].map_or("none".into(), compact), String::new())
                }));
            }
            Tooltip { title: when(bins, index), rows }
        }
        Target::Block { index, lane, deck, label, counts } => {
            let lane =
                model.lanes.names.get(lane).map_or(String::new(), |name| format!(", lane {name}"));
            let mut rows = vec![TooltipRow::Heading(when(bins, index) + &lane)];
            rows.extend(
                deck.counts().map(|all| shares(names, counts, all.records)).unwrap_or_default(),
            );
            let scored =
                deck.counts().and_then(|all| Some(all.z_score(all.items.find(label)?, counts)));
            if let Some(z) = scored.filter(|_| model.settings.rank == Rank::Distinctive) {
                let remark = format!("towards {}", names[usize::from(z < 0.0)]);
                rows.push(TooltipRow::Figure {
                    side: None,
                    name: "z-score".into(),
                    value: format!("{:.1}", z.abs()),
                    remark,
                });
            }
            for ((peer, index), theirs) in
                moment.peers.paired(shared_scale, picture.place, index).zip(deck.others())
            {
                rows.push(TooltipRow::Heading(format!(
                    "Compared with {}",
                    peer.bins.describe(&peer.bins.period(index))
                )));
                rows.extend(shares(
                    &peer.model.streams.names,
                    theirs.of_label(label),
                    theirs.records,
                ));
            }
            if let Some((item, level)) = model.items.find(label).zip(moment.levels.last()) {
                let [first, last] = [level.visible.start, level.visible.end - 1]
                    .map(|index| model.ranges(&river.sides, bins, index));
                let places = [LEFT, RIGHT].map(|side| first[side].start..last[side].end);
                let counts = [LEFT, RIGHT].map(|side| {
                    river.sides[side].count_item(
                        places[side].clone(),
                        item,
                        &model.records,
                        &model.items,
                    )
                });
                rows.push(TooltipRow::Heading("On all bridges in view".into()));
                rows.extend(shares(
                    names,
                    counts,
                    [LEFT, RIGHT].map(|side| river.sides[side].volume(&places[side])),
                ));
            }
            Tooltip { title: label.to_string(), rows }
        }
    }
}
