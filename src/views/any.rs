//! Settings and views of whichever kind, for the modules that treat all views alike.

use std::path::PathBuf;
use std::sync::Arc;

use glam::Vec2;

use super::settings::ViewSettings;
use super::{
    Action, AnyView, Compare, Coverage, DataTable, Draw, DrawContext, Interact, Report, Settings,
    SharedScale, Status, View, each_view,
};
use crate::guess::{Reading, Shape};
use crate::input::Error;
use crate::options::{Declared, Field, Given, Spec};
use crate::scene::{
    Caption, CellBlock, CellLayout, CellOutline, Cells, Frame, Gesture, Mark, Pace, Pick,
};

/// The options of one view. Each view's `Options` converts into this.
#[derive(Clone, Debug, Default)]
pub struct ViewOptions {
    /// The view that was asked for by name, as it starts.
    pub(crate) view: Option<Settings>,
    pub(crate) given: Given,
}

impl Declared for Settings {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut dyn Field)) {
        each_view!(Settings, self, settings => settings.visit(visitor));
    }
}

impl Settings {
    /// The view for a kind of data, as it starts.
    pub fn for_shape(shape: Shape) -> Self {
        let mut views = Self::all();
        let index = views.iter().position(|view| view.info().shape == Some(shape));
        views.swap_remove(index.unwrap_or(0))
    }

    /// The view of a reading, with its columns.
    pub fn for_reading(reading: &Reading) -> Self {
        let mut view = Self::for_shape(reading.shape);
        for spec in view.specs() {
            let guesses = reading.guesses.iter().filter(|guess| guess.flag[2..] == spec.flag);
            let values: Vec<String> = guesses.map(|guess| guess.value.clone()).collect();
            if !values.is_empty() {
                // An option that is refused stays open, and is guessed by the view.
                let _ = view.replace(&spec, &values);
            }
        }
        view
    }

    pub fn names() -> Vec<&'static str> {
        Self::all().iter().map(Self::name).collect()
    }

    /// The view with this name, as it starts.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|view| view.name() == name)
    }

    /// The name as a heading.
    pub fn title(&self) -> String {
        crate::wording::capitalise(self.name())
    }

    pub fn is_same_view(&self, other: &Self) -> bool {
        self.name() == other.name()
    }

    /// The options of some views, with those that they share listed once. All have a section.
    pub fn specs_of(views: &[Self]) -> Vec<Spec> {
        let mut specs: Vec<Spec> = Vec::new();
        for view in views {
            for spec in view.specs() {
                if specs.iter().all(|known| known.name != spec.name) {
                    specs.push(Spec {
                        section: spec.section.clone().or(Some(view.title())),
                        ..spec
                    });
                }
            }
        }
        specs
    }

    pub fn has_options(&self, given: &Given) -> bool {
        let specs = self.specs();
        given.names().all(|name| specs.iter().any(|spec| spec.name == name))
    }

    /// The options that say how the data is read.
    pub fn roles(&self) -> Vec<Spec> {
        let specs = self.specs();
        let find = |name: &&str| specs.iter().find(|spec| spec.name == *name).cloned();
        self.role_names().iter().filter_map(find).collect()
    }

    /// How the data is read, without any selection or zoom.
    pub fn with_roles_only(&self) -> Self {
        let mut view = Self::named(self.name()).unwrap_or_else(|| self.clone());
        for role in &self.roles() {
            // These are values that the same options hold already, so none is refused.
            let _ = view.replace(role, &self.values(role.name));
        }
        view
    }

    pub fn apply_options(&mut self, given: &Given) -> Result<(), Error> {
        each_view!(Settings, self, settings => settings.apply_options(given))
            .map_err(Error::Settings)
    }

    /// Changes one option from the window. Without values, it is guessed or has its default again.
    pub fn edit(&mut self, option: &Spec, values: &[String]) -> Result<(), String> {
        self.replace(option, values)?;
        each_view!(Settings, self, settings => settings.after_edit(option.name));
        Ok(())
    }

    /// The files that it reads beside its data.
    pub fn files_mut(&mut self) -> Vec<&mut PathBuf> {
        self.file_slots().into_iter().flatten().collect()
    }

    /// Names just the files that the other does.
    pub fn take_files_of(&mut self, other: &Self) {
        for (own, other) in self.file_slots().into_iter().zip(other.clone().file_slots()) {
            *own = other.take();
        }
    }

    fn file_slots(&mut self) -> Vec<&mut Option<PathBuf>> {
        each_view!(Settings, self, settings => settings.files_mut())
    }
}

impl AnyView {
    pub fn status(&self) -> Status<'_> {
        each_view!(AnyView, self, view => view.status())
    }

    pub fn take_error(&mut self) -> Option<String> {
        each_view!(AnyView, self, view => view.take_error())
    }

    pub fn draw(
        &mut self,
        frame: &Frame,
        context: &DrawContext<SharedScale>,
        marks: &mut Vec<Mark>,
    ) {
        self.draw_with_peers(frame, None, context, marks);
    }

    pub fn draw_lifted(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        context: &DrawContext<SharedScale>,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.draw_with_peers(frame, Some(layout), context, marks)
    }

    pub fn caption(&self, frame: &Frame) -> Caption {
        each_view!(AnyView, self, view => view.caption(frame))
    }

    pub fn pick(&self, at: Vec2) -> Pick {
        each_view!(AnyView, self, view => view.pick(at))
    }

    pub fn item_at(&self, at: Vec2) -> Option<Arc<str>> {
        each_view!(AnyView, self, view => view.item_at(at))
    }

    pub fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        each_view!(AnyView, self, view => view.respond(gesture).map(|(action, pace)| (action.into(), pace)))
    }

    pub fn grain(&self) -> String {
        each_view!(AnyView, self, view => view.grain())
    }

    pub fn cells(&self, grain: &str) -> Option<Cells> {
        each_view!(AnyView, self, view => view.cells(grain))
    }

    pub fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        each_view!(AnyView, self, view => view.cell_layout(grain))
    }

    pub fn cell_outlines(&self) -> Vec<CellOutline> {
        each_view!(AnyView, self, view => view.cell_outlines())
    }

    pub fn look_at(&self, grain: &str, block: CellBlock) -> Option<Action> {
        each_view!(AnyView, self, view => view.look_at(grain, block).map(Action::from))
    }

    pub fn numbers(&self) -> Result<serde_json::Value, Error> {
        let mut numbers = each_view!(AnyView, self, view => view.numbers())?;
        numbers["coverage"] = self.coverage().to_json();
        numbers["warnings"] = self.status().diagnostics.warnings().collect();
        Ok(numbers)
    }

    pub fn coverage(&self) -> Coverage {
        each_view!(AnyView, self, view => view.coverage())
    }

    pub fn tables(&self) -> Result<Vec<DataTable>, Error> {
        each_view!(AnyView, self, view => view.tables())
    }

    pub fn detected_columns(&self) -> &[(&'static str, String)] {
        each_view!(AnyView, self, view => view.detected_columns())
    }
}
