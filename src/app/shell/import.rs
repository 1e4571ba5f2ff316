//! The import panel: a field for every option, beside a preview of the table as they read it.

use std::path::PathBuf;

use egui::{Button, Context, Label, RichText, Ui, vec2};

use super::Request;
use super::form::{Form, Unset};
use super::loader::{LoadRequest, display_name};
use super::preview::{ColumnRole, Preview};
use super::readings::ReadingPicker;
use crate::app::panels::widgets::{section, segmented_control, warning};
use crate::app::panels::{bold, page};
use crate::input::Source;
use crate::options::{Control, Declared, Spec};
use crate::scene::Frame;
use crate::views;
use crate::work::{Query, Workers};
use crate::workspace::{Picture, Workspace};

/// In points.
const FORM_WIDTH: f32 = 400.0;

pub struct ImportPanel {
    /// A copy, which replaces the session's only when the user opens it.
    workspace: Workspace,
    files: Vec<PathBuf>,
    /// Why the workspace did not open.
    load_error: Option<String>,
    preview: Query<Source, Result<Preview, String>>,
    form: Form,
    readings: ReadingPicker,
}

impl ImportPanel {
    pub fn new(workspace: Workspace, files: Vec<PathBuf>, load_error: Option<String>) -> Self {
        Self {
            workspace,
            files,
            load_error,
            preview: Query::default(),
            form: Form::default(),
            readings: ReadingPicker::default(),
        }
    }

    #[cfg(test)]
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn show(&mut self, context: &Context, frame: &Frame, workers: &Workers) -> Option<Request> {
        let result = self.preview.request(&self.workspace.picture.data, workers, Preview::read);
        let preview = result.as_deref().and_then(|result| result.as_ref().ok());
        let preview_error = result.as_deref().and_then(|result| result.as_ref().err());
        let columns = preview.map_or(&[][..], |preview| &preview.column_names);
        let previous = self.workspace.picture.clone();
        let mut request = None;
        page(context, "Import", 1800.0, |ui| {
            request = ui.horizontal(|ui| self.header(ui)).inner;
            if let Some(error) = preview_error.or(self.load_error.as_ref()) {
                warning(ui, frame.theme, error);
            }
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(FORM_WIDTH.min(ui.available_width() / 2.0));

                    self.view_buttons(ui);
                    self.role_fields(ui, columns);
                    self.file_fields(ui);
                });
                ui.add_space(20.0);
                ui.vertical(|ui| {
                    if let Some(preview) = preview {
                        preview.show(ui, frame, &self.column_roles());
                        request = request.take().or(self.reading_pictures(ui, frame, workers));
                    }
                    ui.set_max_width(ui.available_width().min(FORM_WIDTH + ui.spacing().indent));
                    self.other_fields(ui, columns);
                });
            });
        });
        if self.workspace.picture != previous {
            // Sheets belong to the picture as it was read before.
            if !is_read_alike(&self.workspace.picture, &previous) {
                self.workspace.sheets.clear();
            }
            context.request_repaint();
        }
        request
    }

    fn header(&self, ui: &mut Ui) -> Option<Request> {
        let mut request = None;
        let open = Button::new(RichText::new("Open").font(bold(16.0))).selected(true);
        if ui.add_sized(vec2(120.0, 38.0), open).clicked() {
            request = Some(LoadRequest::new(self.files.clone(), self.workspace.clone()).into());
        }
        if ui.add_sized(vec2(100.0, 38.0), Button::new("Cancel")).clicked() {
            request = Some(Request::Back);
        }
        ui.add_space(12.0);
        let title = format!("How to read {}", display_name(&self.files));
        ui.add(Label::new(RichText::new(title).font(bold(26.0))).truncate());
        request
    }

    fn reading_pictures(
        &mut self,
        ui: &mut Ui,
        frame: &Frame,
        workers: &Workers,
    ) -> Option<Request> {
        section(ui, "Likely readings: click one to open it");
        let width = ui.available_width();
        let workspace = self.readings.show(ui, frame, &self.workspace, width, workers)?;
        Some(LoadRequest::new(self.files.clone(), workspace).into())
    }

    fn view_buttons(&mut self, ui: &mut Ui) {
        let view = &mut self.workspace.picture.view;
        let all = views::Settings::all();
        let titles: Vec<String> = all.iter().map(views::Settings::title).collect();
        let choices: Vec<(usize, &str)> = titles.iter().map(String::as_str).enumerate().collect();
        let mut index = all.iter().position(|other| other.is_same_view(view)).unwrap_or(0);
        section(ui, "View");
        if segmented_control(ui, &mut index, &choices) {
            *view = all[index].clone();
            self.form = Form::default();
        }
    }

    /// The view's options that say how the data is read.
    fn role_fields(&mut self, ui: &mut Ui, columns: &[String]) {
        section(ui, "Columns");
        for role in self.workspace.picture.view.roles() {
            self.view_field(ui, &role, Unset::Guessed, columns);
        }
    }

    /// The options that say how the file is written.
    fn file_fields(&mut self, ui: &mut Ui) {
        let Picture { data, view } = &mut self.workspace.picture;
        // Every option but the decimal mark can change the columns' names.
        let column_layout = |data: &Source| Source { decimal: None, ..data.clone() };
        let previous = column_layout(data);
        section(ui, "File");
        for spec in data.specs() {
            let values = data.values(spec.name);
            self.form.field(ui, &spec, Unset::Guessed, &values, &[], |values| {
                data.replace(&spec, values)
            });
        }
        if column_layout(data) != previous {
            for spec in column_specs(view) {
                // Clearing an option cannot fail.
                let _ = view.edit(&spec, &[]);
            }
        }
    }

    /// The rest of the view's options, in collapsed sections.
    fn other_fields(&mut self, ui: &mut Ui, columns: &[String]) {
        let view = &self.workspace.picture.view;
        let roles = view.roles();
        let mut specs = views::Settings::specs_of(std::slice::from_ref(view));
        specs.retain(|spec| roles.iter().all(|role| role.name != spec.name));
        section(ui, "More options");
        while let Some(title) = specs.first().map(|spec| spec.section.clone()) {
            let in_section: Vec<Spec> =
                specs.extract_if(.., |spec| spec.section == title).collect();
            ui.collapsing(format!("{} options", title.unwrap_or_default()), |ui| {
                for spec in &in_section {
                    self.view_field(ui, spec, Unset::Default, columns);
                }
            });
        }
    }

    fn view_field(&mut self, ui: &mut Ui, spec: &Spec, unset: Unset, columns: &[String]) {
        let view = &mut self.workspace.picture.view;
        let values = view.values(spec.name);
        self.form.field(ui, spec, unset, &values, columns, |values| view.edit(spec, values));
    }

    fn column_roles(&self) -> Vec<ColumnRole> {
        let view = &self.workspace.picture.view;
        let role = |spec: Spec| ColumnRole { label: spec.label, columns: view.values(spec.name) };
        column_specs(view).into_iter().map(role).collect()
    }
}

/// Those of the view's roles that name columns.
fn column_specs(view: &views::Settings) -> Vec<Spec> {
    let mut roles = view.roles();
    roles.retain(|role| matches!(role.control, Control::Column { .. }));
    roles
}

fn is_read_alike(a: &Picture, b: &Picture) -> bool {
    a.data == b.data
        && a.view.reads_like(&b.view)
        && a.view.with_roles_only() == b.view.with_roles_only()
}
