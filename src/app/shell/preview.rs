//! The import panel's preview: the first rows of the table, as the current options read them.

use egui::{ScrollArea, Sense, Ui, vec2};
use glam::Vec2;

use crate::app::panels::paint;
use crate::app::panels::widgets::{note, section};
use crate::guess::Profiles;
use crate::input::Source;
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::wording::capitalise;

const MAX_ROWS: u32 = 14;
const MAX_COLUMNS: usize = 200;
const MAX_CELL_CHARS: usize = 80;
/// In points.
const CELL_SIZE: egui::Vec2 = vec2(170.0, 26.0);
/// A column's role, its name and its description.
const HEADER_ROWS: f32 = 3.0;

pub struct Preview {
    format: String,
    columns: Vec<Column>,
    /// Of all columns, however many. The last is the column of file names.
    pub column_names: Vec<String>,
    diagnostics: Vec<String>,
}

struct Column {
    name: String,
    /// What kind of values it holds.
    description: String,
    cells: Vec<String>,
}

/// An option of the view that names columns.
pub struct ColumnRole {
    pub label: &'static str,
    pub columns: Vec<String>,
}

impl Preview {
    pub fn read(source: &Source) -> Result<Self, String> {
        let table = source.preview().map_err(|error| capitalise(&error.to_string()))?;
        let rows = 0..MAX_ROWS.min(table.len() as u32);
        let mut columns = Vec::new();
        for profile in Profiles::from_table(&table).columns.iter().take(MAX_COLUMNS) {
            let cell = |row| table.cell(row, profile.column).chars().take(MAX_CELL_CHARS).collect();
            columns.push(Column {
                name: table.name(profile.column).into(),
                description: profile.describe(),
                cells: rows.clone().map(cell).collect(),
            });
        }
        let all_columns = table.columns().chain([table.file_column()]);
        Ok(Self {
            format: table.format.clone(),
            columns,
            column_names: all_columns.map(|column| table.name(column).into()).collect(),
            diagnostics: table.diagnostics.iter().skip(1).map(|note| note.text().into()).collect(),
        })
    }

    /// Drawn as marks and not by egui, so that right-to-left text is shortened at the correct end.
    pub fn show(&self, ui: &mut Ui, frame: &Frame, roles: &[ColumnRole]) {
        section(ui, &format!("The first rows, read as {}", self.format));
        ScrollArea::horizontal().id_salt("preview").show(ui, |ui| {
            let cells = vec2(self.columns.len() as f32, self.row_count() + HEADER_ROWS + 0.6);
            let (rect, _) = ui.allocate_exact_size(CELL_SIZE * cells, Sense::hover());
            let area = paint::rect_px(rect, frame.scale);
            let visible = paint::rect_px(ui.clip_rect(), frame.scale);
            paint::add_marks(ui, rect, self.marks(frame, area, visible, roles));
        });
        for diagnostic in &self.diagnostics {
            note(ui, diagnostic);
        }
    }

    fn row_count(&self) -> f32 {
        self.columns.first().map_or(0, |column| column.cells.len()) as f32
    }

    fn marks(&self, frame: &Frame, area: Rect, visible: Rect, roles: &[ColumnRole]) -> Vec<Mark> {
        let Frame { theme, scale, .. } = *frame;
        let cell_size = cell_size_px(frame);
        let column_size =
            Vec2::new(cell_size.x - 4.0 * scale, (self.row_count() + HEADER_ROWS) * cell_size.y);
        let mut marks = Vec::new();
        let mut labels = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let rect =
                Rect::from_min_size(area.min + Vec2::X * index as f32 * cell_size.x, column_size);
            let role = roles.iter().find(|role| role.columns.contains(&column.name));
            if role.is_some() {
                marks.push(Mark::rounded_rect(rect, 6.0 * scale, theme.tint));
            }
            if rect.overlaps(visible) {
                column.draw_text(frame, rect, role.map_or("", |role| role.label), &mut labels);
            }
        }
        let rule_corner = area.min + Vec2::Y * HEADER_ROWS * cell_size.y;
        let rule = Rect::from_min_size(rule_corner, Vec2::new(area.width(), scale.max(1.0)));
        marks.push(Mark::rect(rule.rounded(), theme.rule));
        marks.append(&mut labels);
        marks
    }
}

impl Column {
    fn draw_text(&self, frame: &Frame, rect: Rect, role: &str, marks: &mut Vec<Mark>) {
        let Frame { theme, scale, .. } = *frame;
        let cell_size = cell_size_px(frame);
        let header = [
            (role, Weight::Bold, theme.pair_ink[0]),
            (&self.name, Weight::Bold, theme.ink),
            (&self.description, Weight::Regular, theme.muted_ink),
        ];
        let cells = self.cells.iter().map(|cell| (cell.as_str(), Weight::Regular, theme.ink));
        for (row, (text, weight, color)) in header.into_iter().chain(cells).enumerate() {
            let font = frame.font(13.5, weight);
            let anchor = rect.min + Vec2::new(8.0 * scale, (row as f32 + 0.5) * cell_size.y);
            let text = frame.truncate_to_width(text, font, cell_size.x - 20.0 * scale);
            marks.push(frame.label(text, anchor, Align::Left, font, color).into());
        }
    }
}

fn cell_size_px(frame: &Frame) -> Vec2 {
    Vec2::new(CELL_SIZE.x, CELL_SIZE.y) * frame.scale
}
