//! Times selecting, completing and scrolling through records.

use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Modifiers};

use super::{Bench, FRAME_TIME, time_ms};
use crate::app::Error;
use crate::scene::Pace;
use crate::views::AnyView;
use crate::views::bridges::explore::ItemKind;
use crate::views::{self, bridges};
use crate::wording::format_integer;
use crate::work::Workers;
use crate::workspace::{Action, Layer};

const TOP_ITEMS: usize = 50;

impl Bench {
    pub(super) fn time_queries(&mut self, query: Option<String>) -> Result<(), Error> {
        self.reset_view();
        let Some(explorer) = self.view().and_then(bridges::Bridges::explorer) else {
            return Ok(());
        };
        // The commonest items have the most records, and so are the slowest to select.
        let items: Vec<Arc<str>> = explorer
            .in_view
            .graph(ItemKind::Words, TOP_ITEMS)
            .nodes
            .into_iter()
            .map(|node| node.label)
            .collect();
        self.heading("Queries (ms)");
        let query = query.or(items.first().map(|item| item.to_string()));
        self.time_recount("top 50 by month, for a year", None, "month", 12)?;
        self.time_recount("a selection's top 50 by year", query.as_deref(), "year", 100)?;
        if explorer.table().is_reduced() {
            return Ok(());
        }
        // Each item's first one to three letters, and a misspelling of it.
        let prefixes = items.iter().flat_map(|item| {
            (1..=3).map(|length| item.chars().take(length).collect()).chain([format!("q{item}")])
        });
        let times = prefixes.map(|typed: String| time_ms(|| explorer.in_view.complete(&typed, 9)));
        self.row("completion", times.collect(), 2);
        self.time_selections(&items);
        self.time_background_selections(&items);
        self.time_scrolling(explorer.rivers[0].volumes.iter().sum());
        Ok(())
    }

    fn time_recount(
        &mut self,
        name: &str,
        select: Option<&str>,
        unit: &str,
        bins: usize,
    ) -> Result<(), Error> {
        let Some((view, unit)) = self.view().zip(unit.parse().ok()) else { return Ok(()) };
        view.recount(select, unit, bins, TOP_ITEMS)?;
        let times =
            (0..21).map(|_| time_ms(|| view.recount(select, unit, bins, TOP_ITEMS))).collect();
        self.row(name, times, 2);
        Ok(())
    }

    fn time_selections(&mut self, items: &[Arc<str>]) {
        let times =
            items.iter().map(|item| time_ms(|| self.select(vec![item.to_string()]))).collect();
        self.row("selection, counted and laid out", times, 2);
        self.select(Vec::new());
        self.run_until_rest();
    }

    /// Times the frames that are drawn while workers count a selection.
    fn time_background_selections(&mut self, items: &[Arc<str>]) {
        self.session.stage.set_workers(Workers::Background(Arc::new(|| ())));
        let mut frames = Vec::new();
        for item in items.iter().take(10) {
            frames.push(time_ms(|| self.select(vec![item.to_string()])));
            for _ in 0..20 {
                std::thread::sleep(Duration::from_secs_f64(FRAME_TIME));
                frames.push(time_ms(|| self.frame(Vec::new())));
            }
        }
        self.row("a frame's layout meanwhile", frames, 2);
        self.session.stage.set_workers(Workers::Blocking);
        self.select(Vec::new());
        self.run_until_rest();
    }

    fn time_scrolling(&mut self, records: u64) {
        self.session.panels.open_records_tab();
        self.run_until_rest();
        let over_list = Event::PointerMoved(
            self.session.panels.context.content_rect().right_center() - egui::vec2(100.0, 0.0),
        );
        let wheel = Event::MouseWheel {
            source: egui::MouseWheelSource::Unknown,
            unit: egui::MouseWheelUnit::Point,
            delta: egui::vec2(0.0, -60.0),
            phase: egui::TouchPhase::Move,
            modifiers: Modifiers::NONE,
        };
        let frames = (0..300)
            .map(|_| time_ms(|| self.frame(vec![over_list.clone(), wheel.clone()])))
            .collect();
        self.row(&format!("scrolling {} records", format_integer(records)), frames, 2);
    }

    fn view(&self) -> Option<&bridges::Bridges> {
        match self.session.stage.view(Layer::Picture) {
            AnyView::Bridges(bridges) => Some(bridges),
            _ => None,
        }
    }

    fn select(&mut self, selection: Vec<String>) {
        let action = views::Action::Bridges(bridges::Action::Select(0, selection));
        self.session.stage.act(&Action::View(Layer::Picture, action), Pace::Eased, self.now);
        self.frame(Vec::new());
    }
}
