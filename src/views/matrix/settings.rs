//! All that a user can set in the matrix view, and the actions that change it.
//!
//! Each option is declared once. Its flag, saved key, panel field and library method follow from
//! that declaration, and its doc comment is its help text.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::scene::{CellEncoding, GridWindow, GridZoom, ScaleType};
use crate::views::settings::prelude::*;

options_type! {
    /// The options of the matrix view. Each method is the flag of the same name.
    pub struct Options;
}

view_settings! {
    #[setters(Options)]
    pub struct Settings {
        /// The column of the rows' labels
        #[option(rows(&str), optional("Rows", column()))]
        pub rows: Option<String>,

        /// In long form, a line for each cell: the column of the columns' labels
        #[option(columns(&str), optional("Columns", column()))]
        pub columns: Option<String>,

        /// In long form: the column of the numbers; without it, the lines are counted
        #[option(value(&str), optional("Value", column()))]
        pub value: Option<String>,

        /// In long form: add up the values of this further column, such as the year; repeatable
        #[option(sum(&[&str]), repeated("Sum over", column()))]
        #[serde(skip_serializing_if = "is_default")]
        pub sum: Vec<String>,

        /// Each line is a node, and then its neighbours
        #[option(adjacency(bool), switch("Adjacency list").conflicts(&["rows", "columns", "value"]))]
        #[serde(skip_serializing_if = "is_default")]
        pub adjacency: bool,

        /// The labels of the columns and of the rows to show, where another table's are among them.
        #[option(none)]
        pub labels: Option<[Vec<String>; 2]>,

        /// file, name, mean, cluster, or a column's label to sort by
        #[option(sort_rows(&str), required("Order of rows", value("ORDER")))]
        pub sort_rows: Order,

        /// file, name, mean, cluster, or a row's label to sort by
        #[option(sort_columns(&str), required("Order of columns", value("ORDER")))]
        pub sort_columns: Order,

        /// How a cell shows its value
        #[option(cells(CellEncoding), required("Cells show", choice()))]
        pub cells: CellEncoding,

        /// The colour scale [default: log where the data is skewed]
        #[option(colors(ScaleType), optional("Colour scale", choice()).alias("colours"))]
        pub colors: Option<ScaleType>,

        /// What the numbers are, for the legend
        #[option(unit(&str), optional("Unit", text("TEXT")))]
        pub unit: Option<String>,

        /// The visible columns and rows, as fractions of the whole picture.
        #[option(none)]
        pub window: Option<[[f64; 2]; 2]>,
    }
}

/// How the rows or the columns are sorted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    /// As they were read.
    #[default]
    File,
    Name,
    /// The largest first.
    Mean,
    /// Similar ones together.
    Cluster,
    /// By the values in the row or column with this label.
    Descending(String),
    Ascending(String),
}

impl FromStr for Order {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(match text {
            "file" => Self::File,
            "name" => Self::Name,
            "mean" => Self::Mean,
            "cluster" => Self::Cluster,
            label => Self::Descending(label.into()),
        })
    }
}

impl fmt::Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::File => "file",
            Self::Name => "name",
            Self::Mean => "mean",
            Self::Cluster => "cluster",
            Self::Descending(label) | Self::Ascending(label) => label,
        })
    }
}

/// A change to the settings. Every gesture, key and button becomes one, so that it can be undone,
/// replayed and sent to a wall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Pans or zooms to a window. None shows the whole table.
    Look(Option<[[f64; 2]; 2]>),
    /// Sets the order of the columns and of the rows.
    Sort([Order; 2]),
    /// Shows the values as colours or as bars.
    Encode(CellEncoding),
    /// Sets the type of colour scale. None chooses it from the data.
    Colors(Option<ScaleType>),
    /// Sets the labels of the columns and of the rows, to line up with another table.
    Label([Vec<String>; 2]),
}

impl Action {
    pub(super) fn show_window(window: GridWindow) -> Self {
        Self::Look(GridZoom::window_to_saved(window))
    }
}

impl ViewSettings for Settings {
    type Action = Action;

    const ROLES: &[&str] = &["rows", "columns", "value", "sum"];

    fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(window) => self.window = window,
            Action::Sort([columns, rows]) => {
                self.sort_columns = columns;
                self.sort_rows = rows;
            }
            Action::Encode(encoding) => self.cells = encoding,
            Action::Colors(scale_type) => self.colors = scale_type,
            Action::Label(labels) => self.labels = Some(labels),
        }
    }

    fn is_navigation(action: &Action) -> bool {
        matches!(action, Action::Look(_))
    }

    fn reads_like(&self, other: &Self) -> bool {
        self.read_options() == other.read_options()
    }

    /// A table that is read differently has other labels, so all that refers to them is reset.
    fn after_edit(&mut self, option: &str) {
        if Self::ROLES.contains(&option) || option == "adjacency" {
            self.sort_rows = Order::default();
            self.sort_columns = Order::default();
            self.labels = None;
            self.window = None;
        }
    }
}

impl Settings {
    /// The order of the columns and of the rows.
    pub fn orders(&self) -> [Order; 2] {
        [self.sort_columns.clone(), self.sort_rows.clone()]
    }

    /// The options that the `read` step depends on.
    pub(super) fn read_options(&self) -> impl fmt::Debug + PartialEq + '_ {
        (&self.rows, &self.columns, &self.value, self.adjacency, &self.filters, &self.sum)
    }

    /// The options that the `layout` step depends on.
    pub(super) fn layout_options(&self) -> impl fmt::Debug + PartialEq + '_ {
        (&self.labels, &self.sort_columns, &self.sort_rows)
    }
}
