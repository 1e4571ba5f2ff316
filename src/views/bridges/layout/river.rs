//! One river on screen: its banks, and its bridges at each unit in view.

use std::sync::Arc;

use crate::analysis::{Bins, Unit};
use crate::scene::{CellOutline, Frame, Interval, Mark, Seconds, Tween, round_up};
use crate::util::Map;
use crate::views::bridges::layout::banks::Banks;
use crate::views::bridges::layout::blocks::Room;
use crate::views::bridges::layout::bridge::{Bridge, Figures, Layers, Name, Style};
use crate::views::bridges::layout::levels::Level;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::shared_scale::{Peers, SharedScale, Shown};
use crate::views::bridges::layout::time_warp::Warp;
use crate::views::bridges::model::tally_cache::TallyCache;
use crate::views::bridges::model::{Model, river::River};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::wording::{counted, grouped};

const LABELS_PREPARED_A_FRAME: usize = 32;

/// What all rivers of a picture share in one frame.
#[derive(Clone)]
pub struct Moment {
    pub shared_scale: Arc<SharedScale>,
    pub peers: Peers,
    pub across: Interval,
    /// The visible part of the decks that the camera is heading for.
    pub across_target: Interval,
    pub levels: Vec<Level>,
    pub bank_levels: Vec<Level>,
}

impl Moment {
    /// The sides that have a time axis.
    pub fn axes(&self) -> [bool; 2] {
        let is_shifted = self.shared_scale.model.streams.starts.is_some();
        [true, is_shifted || self.peers.are_stacked]
    }

    /// The sides of one river that a time axis lies beside.
    pub fn axes_of(&self, place: usize) -> [bool; 2] {
        [place == 0, self.axes()[RIGHT] && place + 1 == self.shared_scale.rivers.len()]
    }

    /// Pictures that are compared leave the same room, so that their decks line up.
    pub fn has_bars(&self) -> bool {
        self.peers
            .all
            .iter()
            .chain([&self.shared_scale])
            .any(|shared_scale| shared_scale.model.bars.is_some())
    }

    /// Whether the right landings carry the lanes' names.
    pub fn names_lanes(&self) -> bool {
        !self.shared_scale.model.lanes.names.is_empty() && !self.axes()[RIGHT]
    }

    pub fn room(&self, plot: &Plot) -> Room {
        let length = (plot.deck_length() / plot.scale / self.across_target.length() as f32).round();
        Room { length, flow: plot.flow, top: self.shared_scale.model.settings.top }
    }

    /// For each side, the stream whose dates this picture writes there.
    pub fn dates(&self) -> [Option<usize>; 2] {
        match (self.shared_scale.model.streams.starts, self.peers.date_side(&self.shared_scale)) {
            (_, RIGHT) => [None, Some(LEFT)],
            (Some(_), _) if !self.peers.are_stacked => [Some(LEFT), Some(RIGHT)],
            _ => [Some(LEFT), None],
        }
    }

    /// A bin's name in one stream's own time.
    pub fn period_name(&self, stream: usize, bins: &Bins, index: i64, in_full: bool) -> String {
        let start = self.shared_scale.model.streams.own_time(stream, bins, bins.start(index));
        bins.label(start, in_full)
    }
}

pub struct RiverPicture {
    /// Its place among the model's rivers.
    pub place: usize,
    pub plot: Plot,
    pub banks: Banks,
    /// The banks of the selection before, fading out.
    earlier_banks: Option<(Banks, Tween)>,
    pub bridges: Map<(Unit, i64), Bridge>,
    bar_tops: Map<Unit, Tween>,
    /// Of each level, with its share.
    warps: Vec<(Warp, f64)>,
}

impl RiverPicture {
    pub fn new(model: &Arc<Model>, place: usize, plot: Plot) -> Self {
        let banks = Banks::new(model, &model.rivers[place]);
        Self {
            place,
            plot,
            banks,
            earlier_banks: None,
            bridges: Map::default(),
            bar_tops: Map::default(),
            warps: Vec::new(),
        }
    }

    pub fn river(&self) -> &Arc<River> {
        &self.banks.river
    }

    pub fn show(&mut self, model: &Arc<Model>, place: usize, now: Seconds) {
        self.place = place;
        if !Arc::ptr_eq(self.river(), &model.rivers[place]) {
            let earlier =
                std::mem::replace(&mut self.banks, Banks::new(model, &model.rivers[place]));
            self.earlier_banks = Some((earlier, Tween::rising(now)));
        }
    }

    /// The value of the longest possible bar.
    pub fn bar_top(&self, unit: Unit) -> Option<f64> {
        self.bar_tops.get(&unit).map(Tween::target)
    }

    pub fn patches(&self, moment: &Moment) -> Vec<CellOutline> {
        let on_screen = moment.levels.last().into_iter().flat_map(|level| {
            level
                .visible
                .clone()
                .filter_map(|index| Some((index, self.bridges.get(&(level.bins.unit, index))?)))
        });
        on_screen
            .flat_map(|(index, bridge)| bridge.patches(&self.plot, moment.across, index))
            .collect()
    }

    /// Where a moment lies among the bridges, as a fraction of the river's length.
    pub fn fraction_of(&self, time: f64) -> f64 {
        self.warps.iter().map(|(warp, share)| share * warp.fraction_of(time)).sum()
    }

    pub fn time_at(&self, fraction: f64) -> Option<f64> {
        self.warps.last().map(|(warp, _)| warp.time_at(fraction))
    }

    /// Brings every bridge in view to this moment, and says whether any is still moving.
    pub fn lay_out(
        &mut self,
        moment: &Moment,
        tallies: &TallyCache,
        room: Room,
        now: Seconds,
    ) -> bool {
        let Moment { shared_scale, peers, levels, .. } = moment;
        let (period, plot, place) = (shared_scale.period, self.plot, self.place);
        let is_near = |&(unit, index): &(Unit, i64)| {
            levels.iter().any(|level| {
                level.bins.unit == unit
                    && (level.visible.start - 2..level.visible.end + 2).contains(&index)
            })
        };
        self.bridges.retain(|key, _| is_near(key));
        let paired = |index, is_current| {
            peers.paired(shared_scale, place, index).filter(move |_| is_current).collect::<Vec<_>>()
        };
        self.warps.clear();
        for level in levels {
            let is_current = level.bins == shared_scale.bins;
            let warp = Warp::new(&level.bins, period, plot.least_share(), |index| {
                let figures = || {
                    figures(
                        &shared_scale.model,
                        &self.banks.river,
                        &paired(index, is_current),
                        place,
                        &level.bins,
                        index,
                    )
                };
                let mut is_new = false;
                let bridge = self.bridges.entry((level.bins.unit, index)).or_insert_with(|| {
                    is_new = true;
                    Bridge::new(figures())
                });
                if is_current && !is_new {
                    bridge.set_target(figures(), now);
                }
                bridge.weight(now)
            });
            self.warps.push((warp, level.share));
        }

        let mut is_moving = false;
        for level in levels {
            for index in level.visible.clone() {
                let times = [index, index + 1].map(|edge| level.bins.start(edge) as f64);
                let [start, end] = times.map(|time| plot.along(self.fraction_of(time)));
                let Some(bridge) = self.bridges.get_mut(&(level.bins.unit, index)) else {
                    continue;
                };
                let is_current = level.bins == shared_scale.bins;
                if let Some(tally) = tallies
                    .get(place, level.bins.unit, index)
                    .filter(|_| is_current || bridge.tally.is_none())
                {
                    let paired = paired(index, is_current)
                        .into_iter()
                        .filter_map(|(peer, index)| peer.rivers[place].tallies.get(&index));
                    bridge.load(&[tally].into_iter().chain(paired).collect::<Vec<_>>(), room, now);
                }
                is_moving |= bridge.lay_out(
                    &plot,
                    start..end,
                    times.map(|time| plot.along(period.fraction_of(time))),
                    now,
                );
            }
        }

        let (bank_peak, bar_peak) = peers.peaks(shared_scale, place);
        self.banks.set_target(&moment.bank_levels, bank_peak, now);
        self.earlier_banks.take_if(|(_, change)| !change.is_moving(now));
        self.bar_tops.retain(|unit, _| levels.iter().any(|level| level.bins.unit == *unit));
        let top = self
            .bar_tops
            .entry(shared_scale.bins.unit)
            .or_insert(Tween::at_rest(round_up(bar_peak)));
        top.set_target(round_up(bar_peak), now);
        if place == 0 {
            shared_scale.shown.get_or_init(|| Shown {
                plot,
                room,
                across: moment.across,
                bar_top: top.value(now),
            });
        }
        is_moving || top.is_moving(now) || self.earlier_banks.is_some()
    }

    /// Says whether anything is still fading.
    pub fn draw(
        &mut self,
        frame: &Frame,
        moment: &Moment,
        highlight: Option<&str>,
        hovered: Option<i64>,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let (plot, theme) = (&self.plot, frame.theme);
        let mut layers = Layers::default();
        let mut to_prepare = LABELS_PREPARED_A_FRAME;
        let mut is_moving = false;
        for level in &moment.levels {
            let (opacity, text_opacity) = (level.opacity(), level.text_opacity());
            let bar_top =
                self.bar_tops.get(&level.bins.unit).map_or(1.0, |top| top.value(frame.now));
            for index in level.visible.clone() {
                let Some(bridge) = self.bridges.get_mut(&(level.bins.unit, index)) else {
                    continue;
                };
                let is_hovered = hovered == Some(index) && level.bins == moment.shared_scale.bins;
                let tint = if is_hovered {
                    theme.wash.mix(theme.rule, 0.5)
                } else {
                    theme.wash.faded(if index % 2 == 0 { 1.0 } else { 0.55 })
                };
                bridge.draw_approaches(frame, plot, tint, level.share as f32, &mut layers.ground);
                if text_opacity == 0.0 {
                    bridge
                        .lanes
                        .iter_mut()
                        .for_each(|lane| lane.deck.prepare_labels(frame, &mut to_prepare));
                } else {
                    let (model, has_total) = (
                        &moment.shared_scale.model,
                        !moment.axes()[RIGHT] && !moment.names_lanes(),
                    );
                    name(bridge, model, moment.dates(), has_total, &level.bins, index);
                    if moment.names_lanes() {
                        bridge.draw_lane_names(
                            frame,
                            plot,
                            &model.lanes.names,
                            text_opacity,
                            &mut layers.text,
                        );
                    }
                }
                let style =
                    Style { across: moment.across, bar_top, opacity, text_opacity, highlight };
                is_moving |= bridge.draw(frame, plot, &style, &mut layers);
            }
        }
        let change =
            self.earlier_banks.as_ref().map_or(1.0, |(_, change)| change.value(frame.now) as f32);
        let earlier = self.earlier_banks.iter_mut().map(|(banks, _)| (banks, 1.0 - change));
        for (banks, presence) in earlier.chain([(&mut self.banks, change)]) {
            for level in &moment.bank_levels {
                is_moving |= banks.draw(
                    frame,
                    plot,
                    moment.shared_scale.period,
                    level,
                    presence * level.share as f32,
                    &mut layers.ground,
                );
            }
        }
        marks.push(Mark::clipped(plot.on_screen(), layers.into_marks()));
        is_moving
    }
}

/// The period on one landing, and on the other the number of records unless dates go there.
pub fn name(
    bridge: &mut Bridge,
    model: &Model,
    dates: [Option<usize>; 2],
    has_total: bool,
    bins: &Bins,
    index: i64,
) {
    let starts = dates
        .map(|stream| stream.map(|stream| model.streams.own_time(stream, bins, bins.start(index))));
    let total = has_total.then(|| bridge.volumes[LEFT] + bridge.volumes[RIGHT]);
    if bridge.names.as_ref().is_some_and(|(key, _)| *key == (starts, total)) {
        return;
    }
    let period = |start| {
        let [long, short] =
            [bins.opens_larger_period(index), false].map(|in_full| bins.label(start, in_full));
        let shortest = short.rsplit(", ").next().unwrap_or_default().into();
        Name { forms: vec![long.into(), short.into(), shortest], is_period: true }
    };
    let volume = |total| Name {
        forms: vec![counted(total, model.record_noun()).into(), grouped(total).into()],
        is_period: false,
    };
    let [left, right] = starts.map(|start| start.map(period));
    bridge.names = Some(((starts, total), [left, right.or(total.map(volume))]));
}

pub fn figures(
    model: &Model,
    river: &River,
    paired: &[(&SharedScale, i64)],
    place: usize,
    bins: &Bins,
    index: i64,
) -> Figures {
    let halves = [LEFT, RIGHT].map(|side| halves(model, river, side, bins, index));
    let (mut shared, mut total) = (halves, river.total_volume());
    for &(peer, index) in paired {
        let river = &peer.model.rivers[place];
        total += river.total_volume();
        for (side, shared) in shared.iter_mut().enumerate() {
            let theirs = self::halves(&peer.model, river, side, &peer.bins, index);
            *shared = [shared[0] + theirs[0], shared[1] + theirs[1]];
        }
    }
    Figures {
        volumes: halves.map(|[first, second]| first + second),
        weight: shared.iter().flatten().sum::<u64>() as f64 / total.max(1) as f64,
        // A change by half is already steep. The 4 keeps a few records from looking like a trend.
        trends: shared.map(|[first, second]| {
            (4.0 * (second as f64 - first as f64) / (first + second + 4) as f64).tanh()
        }),
    }
}

/// One side's volume in the first and in the second half of a bin.
fn halves(model: &Model, river: &River, side: usize, bins: &Bins, index: i64) -> [u64; 2] {
    let (stream, period) = (&river.sides[side], model.streams.period(side, bins, index));
    let whole = stream.volume(&stream.range_of(&period));
    // Dates without times all fall at the start of their day, which says nothing of a trend.
    let grain = model.records.ladder[0].length();
    if bins.unit.length() < 2 * grain {
        return [whole / 2, whole - whole / 2];
    }
    let steps = (period.end - period.start + grain / 2) / grain;
    let early = stream
        .volume(&stream.range_of(&(period.start..period.start + steps / 2 * grain - grain / 2)));
    let late = stream.volume(
        &stream.range_of(&(period.start + (steps + 1) / 2 * grain - grain / 2..period.end)),
    );
    let middle = whole.saturating_sub(early + late);
    [early + middle / 2, whole - early - middle / 2]
}
