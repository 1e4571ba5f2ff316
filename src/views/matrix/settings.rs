//! All that a user can set in the matrix view, and the actions that change it.
//!
//! Each option is declared once. Its flag, saved key, panel field and library method follow from
//! that declaration, and its doc comment is its help text.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::input::{Filter, Relation};
use crate::scene::{CellEncoding, GridWindow, GridZoom, ScaleType};
use crate::views::settings::prelude::*;
use crate::wording::match_key;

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

        /// What one colour scale covers [default: a column, where their units plainly differ]
        #[option(color_by(ColorBy), optional("A scale for each", choice()).alias("colour-by"))]
        pub color_by: Option<ColorBy>,

        /// What the numbers are, for the legend
        #[option(unit(&str), optional("Unit", text("TEXT")))]
        pub unit: Option<String>,

        /// Keep a long table in one piece, even if not every row can be labelled
        #[option(no_wrap(bool), switch("In one piece"))]
        #[serde(skip_serializing_if = "is_default")]
        pub no_wrap: bool,

        /// The visible columns and rows, as fractions of the whole picture.
        #[option(none)]
        pub window: Option<[[f64; 2]; 2]>,

        /// The choices for which the rows and columns were put in order. The first step to another
        /// year sets them, so that the order holds.
        #[option(none)]
        #[serde(skip_serializing_if = "is_default")]
        pub ordered_for: Vec<DimensionChoice>,
    }
}

choices! {
    /// What one colour scale covers.
    pub enum ColorBy {
        /// One scale for all cells
        Table = ("table", "Table"),
        /// Each column runs from its lowest to its highest value
        Column = ("column", "Column"),
        /// Each row runs from its lowest to its highest value
        Row = ("row", "Row"),
    }
}

/// One value of a further dimension, or without one the sum over all its values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DimensionChoice {
    pub column: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub value: Option<String>,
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
    /// Sets what one colour scale covers. None chooses it from the data.
    ColorBy(Option<ColorBy>),
    /// Sets whether a long table is wrapped into sections.
    Wrap(bool),
    /// Changes one further dimension. `from` has the present choices for all of them.
    Choose { from: Vec<DimensionChoice>, to: DimensionChoice },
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
                // The new order is for what is shown now.
                for choice in &mut self.ordered_for {
                    let filter = self.filters.iter().find(|own| chooses(own, &choice.column));
                    choice.value = filter.map(|filter| filter.value.clone());
                }
            }
            Action::Encode(encoding) => self.cells = encoding,
            Action::Colors(scale_type) => self.colors = scale_type,
            Action::Label(labels) => self.labels = Some(labels),
            Action::ColorBy(color_by) => self.color_by = color_by,
            Action::Wrap(wraps) => self.no_wrap = !wraps,
            Action::Choose { from, to } => {
                if self.ordered_for.is_empty() {
                    self.ordered_for = from;
                }
                self.choose(to);
            }
        }
    }

    fn is_navigation(action: &Action) -> bool {
        matches!(action, Action::Look(_))
    }

    fn reads_like(&self, other: &Self) -> bool {
        // Settings that have been stepped name their dimensions, whose values are all in memory.
        let [own, others] = [self, other].map(|settings| {
            let mut settings = settings.clone();
            for choice in self.ordered_for.iter().chain(&other.ordered_for) {
                settings.forget_choice(&choice.column);
            }
            settings
        });
        own.read_options() == others.read_options()
    }

    /// A sum that is asked for replaces a workspace's choice of that column, and the other way round.
    fn apply_options(&mut self, given: &Given) -> Result<(), String> {
        let mut asked = Self::default();
        asked.set(given)?;
        let chosen = asked.filters.iter().filter(|filter| filter.relation == Relation::Is);
        for column in asked.sum.iter().chain(chosen.map(|filter| &filter.column)) {
            self.forget_choice(column);
        }
        if asked.orders() != [Order::File, Order::File] {
            self.ordered_for.clear();
        }
        self.set(given)
    }

    /// A table that is read differently has other labels, so all that refers to them is reset.
    fn after_edit(&mut self, option: &str) {
        if option == "sum" {
            let summed = &self.sum;
            self.filters.retain(|filter| !summed.iter().any(|column| chooses(filter, column)));
        } else if Self::ROLES.contains(&option) || option == "adjacency" {
            // What has become an axis is no longer a further dimension.
            let axis = match option {
                "rows" => self.rows.clone(),
                "columns" => self.columns.clone(),
                _ => None,
            };
            if let Some(column) = axis {
                self.forget_choice(&column);
            }
            self.ordered_for.clear();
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

    fn choose(&mut self, DimensionChoice { column, value }: DimensionChoice) {
        let position = self.filters.iter().position(|filter| chooses(filter, &column));
        self.forget_choice(&column);
        match value {
            Some(value) => {
                let filter = Filter { column, relation: Relation::Is, value };
                self.filters.insert(position.unwrap_or(self.filters.len()), filter);
            }
            None => self.sum.push(column),
        }
    }

    fn forget_choice(&mut self, column: &str) {
        self.filters.retain(|filter| !chooses(filter, column));
        self.sum.retain(|summed| match_key(summed) != match_key(column));
    }

    /// The options that say which form the table has, and its columns.
    pub(super) fn form_options(&self) -> impl fmt::Debug + PartialEq + '_ {
        (&self.rows, &self.columns, &self.value, self.adjacency)
    }

    /// The options that the `read` step depends on.
    pub(super) fn read_options(&self) -> impl fmt::Debug + PartialEq + '_ {
        (self.form_options(), &self.filters, &self.sum)
    }

    /// The options that the `layout` step depends on.
    pub(super) fn layout_options(&self) -> impl fmt::Debug + PartialEq + '_ {
        (&self.labels, &self.sort_columns, &self.sort_rows, &self.ordered_for, self.color_by)
    }
}

/// Whether a filter keeps one value of this column.
fn chooses(filter: &Filter, column: &str) -> bool {
    filter.relation == Relation::Is && match_key(&filter.column) == match_key(column)
}
