//! The options of the matrix view.

use clap::Args;

use super::set;
use crate::scene::{CellEncoding, ScaleType};
use crate::views::matrix::{Order, Settings};

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Matrix")]
#[group(id = "matrix options")]
pub struct Options {
    /// The column of the rows' labels
    #[arg(long, value_name = "COL")]
    rows: Option<String>,
    /// In long form, a line for each cell: the column of the columns' labels
    #[arg(long, value_name = "COL")]
    columns: Option<String>,
    /// In long form: the column of the numbers; without it, the lines are counted
    #[arg(long, value_name = "COL")]
    value: Option<String>,
    /// Each line is a node, and then its neighbours
    #[arg(long, conflicts_with_all = ["rows", "columns", "value"])]
    adjacency: bool,
    /// file, name, mean, cluster, or a column's label to sort by
    #[arg(long, value_name = "ORDER")]
    sort_rows: Option<Order>,
    /// file, name, mean, cluster, or a row's label to sort by
    #[arg(long, value_name = "ORDER")]
    sort_columns: Option<Order>,
    /// How a cell shows its value
    #[arg(long)]
    cells: Option<CellEncoding>,
    /// The colour scale [default: log where the data is skewed]
    #[arg(long, alias = "colours")]
    colors: Option<ScaleType>,
    /// What the numbers are, for the legend
    #[arg(long, value_name = "TEXT")]
    unit: Option<String>,
}

impl Options {
    /// Changes the settings that options were given for.
    pub fn apply(&self, settings: &mut Settings) {
        set(&mut settings.rows, &self.rows);
        set(&mut settings.columns, &self.columns);
        set(&mut settings.value, &self.value);
        set(&mut settings.colors, &self.colors);
        set(&mut settings.unit, &self.unit);
        settings.adjacency |= self.adjacency;
        settings.cells = self.cells.unwrap_or(settings.cells);
        self.sort_rows.iter().for_each(|order| settings.sort_rows = order.clone());
        self.sort_columns.iter().for_each(|order| settings.sort_columns = order.clone());
    }
}
