//! The panels of the topics view: its modes, the table of fit, and a cloud's posts.

use std::sync::Arc;

use egui::Ui;

use super::Request;
use super::host::{PanelHost, Tab, scrolled};
use super::record_list::List;
use super::widgets::{note, removable, row, row_name, section};
use crate::scene::Frame;
use crate::views;
use crate::views::topics::{Action, Cloud, Mode, Show, Topics};
use crate::workspace::{self, Layer};

const FIT: Tab = Tab { name: "Fit", title: "The topics, and how well the model fits" };
const POSTS: Tab = Tab { name: "Posts", title: "The leaders’ posts" };

#[derive(Default)]
pub struct Panels {
    list: Option<List>,
    /// The cloud that was last listed, so that a new one opens the panel.
    cloud: Option<Cloud>,
}

impl Panels {
    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, topics: &Topics, frame: &Frame) {
        let mut show = topics.show().clone();
        if self.cloud.as_ref() != show.clouds.last() {
            self.cloud = show.clouds.last().cloned();
            host.state.open = if self.cloud.is_some() {
                Some(POSTS)
            } else {
                host.state.open.filter(|tab| *tab != POSTS)
            };
        }
        host.toolbar(&[FIT, POSTS], |ui, _| {
            let mut mode = if topics.shows_power() { Mode::Power } else { Mode::Volume };
            ui.add_enabled_ui(topics.verdict().is_ok(), |ui| {
                for (choice, name) in [(Mode::Power, "Power"), (Mode::Volume, "Volume")] {
                    if ui.add(egui::Button::new(name).selected(mode == choice)).clicked() {
                        (mode, show.mode) = (choice, Some(choice));
                    }
                }
                ui.checkbox(&mut show.threads, "Threads");
            });
        });
        host.panel(|ui, tab, host| match tab {
            POSTS => self.posts(ui, topics, frame, &mut show),
            _ => scrolled(ui, tab, |ui| {
                host.outcome.highlight =
                    fit(ui, topics, &mut show).or(host.outcome.highlight.take())
            }),
        });
        if show != *topics.show() {
            let action = views::Action::Topics(Action::Show(Box::new(show)));
            host.outcome.requests.push(Request::Act(workspace::Action::View(layer, action)));
        }
    }

    fn posts(&mut self, ui: &mut Ui, topics: &Topics, frame: &Frame, show: &mut Show) {
        let Some(listed) = topics.listed() else {
            return note(
                ui,
                "Click a thread in the river, for the words and the posts of its leaders.",
            );
        };
        section(ui, &listed.title());
        note(
            ui,
            format!(
                "{}, {}. Click a word in the cloud to keep only its posts.",
                listed.listed_count(),
                listed.dates()
            ),
        );
        if listed.cloud.word.as_ref().is_some_and(|word| removable(ui, &format!("With “{word}”")))
        {
            show.clouds.last_mut().into_iter().for_each(|cloud| cloud.word = None);
        }
        List::of(&mut self.list, listed.clone()).show(ui, frame);
    }
}

/// Gives the topic under the pointer.
fn fit(ui: &mut Ui, topics: &Topics, show: &mut Show) -> Option<Arc<str>> {
    note(
        ui,
        "A power is the share of a topic’s ups and downs that follows its leaders’ posts in the bin before: alone (competition), or with a similar topic (cooperation). It does not show a cause.",
    );
    match topics.verdict() {
        Err(obstacle) => note(ui, obstacle),
        Ok(verdict) => note(ui, verdict.unwrap_or("Fitting the model…".into())),
    }
    note(ui, "Means over all steps, with standard deviations. Click a topic to unfold it.");
    let mut pointed = None;
    for (topic, name) in topics.names().iter().enumerate() {
        let figure = |name: &str, [mean, deviation]: [Option<f64>; 2], digits: usize| {
            let deviation =
                deviation.map_or(String::new(), |deviation| format!(" ({deviation:.digits$})"));
            mean.map_or(format!("{name} –"), |mean| format!("{name} {mean:.digits$}{deviation}"))
        };
        let remark = topics.summary(topic).map(|fit| {
            [
                figure("R²", fit.r2, 2),
                figure("error", fit.standard_error, 3),
                figure("Durbin-Watson", fit.durbin_watson, 2),
            ]
            .join("   ")
        });
        let is_unfolded = show.unfold.as_deref() == Some(name);
        let response =
            row(ui, name, 44.0, is_unfolded, |ui| row_name(ui, name, &remark.unwrap_or_default()));
        if response.clicked() {
            show.unfold = (!is_unfolded).then(|| name.to_string());
        }
        pointed = pointed.or(response.hovered().then(|| name.clone()));
    }
    pointed
}
