//! What every panel of the bridges view reads and writes during one frame.

use crate::app::panels::Request;
use crate::app::panels::host::{HostOutput, HostState, PanelHost};
use crate::scene::Frame;
use crate::views::bridges::Action;
use crate::views::bridges::explore::{Explorer, RecordSet};
use crate::work::Workers;
use crate::workspace::Layer;

pub struct PanelContext<'a> {
    layer: Layer,
    pub explorer: &'a Explorer,
    pub frame: &'a Frame<'a>,
    pub workers: &'a Workers,
    pub host_state: &'a mut HostState,
    pub output: &'a mut HostOutput,
    /// The block or bridge whose records are listed, instead of all those in view.
    pub focus: &'a mut Option<RecordSet>,
}

impl<'a> PanelContext<'a> {
    pub fn new(
        host: &'a mut PanelHost,
        layer: Layer,
        explorer: &'a Explorer,
        frame: &'a Frame<'a>,
        focus: &'a mut Option<RecordSet>,
    ) -> Self {
        Self {
            layer,
            explorer,
            frame,
            workers: host.stage.workers(),
            host_state: host.state,
            output: host.output,
            focus,
        }
    }

    /// Requests an action. Any but a camera move also clears the focus and the sticky highlight.
    pub fn act(&mut self, action: Action) {
        if !matches!(action, Action::Look(_)) {
            *self.focus = None;
            self.host_state.sticky_highlight = None;
        }
        self.output.requests.push(Request::view_action(self.layer, action));
    }

    /// Adds terms to the main river's selection.
    pub fn narrow(&mut self, terms: &[String]) {
        self.act(Action::Select(0, self.selection_with(terms)));
    }

    /// Opens a new river, with the main river's selection and these terms.
    pub fn open_beside(&mut self, terms: &[String]) {
        self.act(Action::OpenBeside(vec![self.selection_with(terms)]));
    }

    fn selection_with(&self, terms: &[String]) -> Vec<String> {
        let current = &self.explorer.settings.select;
        let added = terms.iter().filter(|term| !current.contains(term));
        current.iter().chain(added).cloned().collect()
    }

    /// With several files, this includes the column that names each row's file.
    pub fn column_names(&self) -> Vec<&'a str> {
        let table = self.explorer.table();
        let mut names: Vec<&str> = table.columns().map(|column| table.name(column)).collect();
        if table.files.len() > 1 {
            names.push(table.name(table.file_column()));
        }
        names
    }
}
