//! Times selecting, completing and scrolling through records.

use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Modifiers};

use super::{Bench, FRAME, timed};
use crate::app::Error;
use crate::app::events::Input;
use crate::scene::{Key, Pace};
use crate::views::AnyView;
use crate::views::bridges::explore::Kind;
use crate::views::{self, bridges};
use crate::wording::grouped;
use crate::work::Workers;
use crate::workspace::{Action, Layer};

const ITEMS: usize = 50;

impl Bench {
    pub(super) fn queries(&mut self, query: Option<String>) -> Result<(), Error> {
        self.session.handle(Input::Left, self.now);
        self.session.handle(Input::Key(Key::Home), self.now);
        self.settle();
        let Some(explorer) = self.view().and_then(bridges::Bridges::explorer) else {
            return Ok(());
        };
        // The commonest items have the most records, and so are the slowest to select.
        let items: Vec<Arc<str>> = explorer
            .in_view
            .graph(Kind::Words, ITEMS)
            .nodes
            .into_iter()
            .map(|node| node.label)
            .collect();
        self.heading("Queries (ms)");
        let query = query.or(items.first().map(|item| item.to_string()));
        for (name, select, unit, bins) in [
            ("top 50 by month, for a year", None, "month", 12),
            ("a selection's top 50 by year", query.as_deref(), "year", 100),
        ] {
            let Some((view, unit)) = self.view().zip(unit.parse().ok()) else { continue };
            view.recount(select, unit, bins, ITEMS)?;
            let times =
                (0..21).map(|_| timed(|| view.recount(select, unit, bins, ITEMS))).collect();
            self.row(name, times, 2);
        }
        if explorer.table().is_reduced() {
            return Ok(());
        }
        let typed = items.iter().flat_map(|item| {
            (1..=3).map(|length| item.chars().take(length).collect()).chain([format!("q{item}")])
        });
        self.row(
            "completion",
            typed.map(|typed: String| timed(|| explorer.in_view.complete(&typed, 9))).collect(),
            2,
        );
        let answers =
            items.iter().map(|item| timed(|| self.select(vec![item.to_string()]))).collect();
        self.row("selection, counted and laid out", answers, 2);
        self.select(Vec::new());
        self.settle();

        self.session.stage.set_workers(Workers::Background(Arc::new(|| ())));
        let mut frames = Vec::new();
        for item in items.iter().take(10) {
            frames.push(timed(|| self.select(vec![item.to_string()])));
            for _ in 0..20 {
                std::thread::sleep(Duration::from_secs_f64(FRAME));
                frames.push(timed(|| self.frame(Vec::new())));
            }
        }
        self.row("a frame's layout meanwhile", frames, 2);
        self.session.stage.set_workers(Workers::Blocking);
        self.select(Vec::new());
        self.settle();

        self.session.panels.list_records();
        self.settle();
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
            .map(|_| timed(|| self.frame(vec![over_list.clone(), wheel.clone()])))
            .collect();
        self.row(
            &format!("scrolling {} records", grouped(explorer.rivers[0].volumes.iter().sum())),
            frames,
            2,
        );
        Ok(())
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
