//! What a data row of this grid looks like, judged from a sample.

use crate::table::cell::{CellLook, look};
use crate::table::commonest::commonest;
use crate::table::grid::Grid;
use crate::table::number;

const SAMPLE_ROWS: usize = 400;
const COMPARED_LABELS: usize = 20;

/// What the grid's rows of data look like, against which headers and footers are judged.
pub struct GridProfile<'a> {
    pub grid: &'a Grid,
    /// The sampled rows that are plainly data.
    data: Vec<usize>,
    /// False when most rows start the way that notes do.
    heeds_announcements: bool,
    /// Which columns hold numbers or dates.
    valued: Vec<bool>,
    /// The usual number of cells in a row.
    pub width: usize,
    pub usual: RowShape,
}

/// Counts of a row's cells. All but `filled` look only at the columns that hold numbers or dates.
#[derive(Clone, Copy, Default)]
pub struct RowShape {
    pub filled: usize,
    pub values: usize,
    pub texts: usize,
    pub missing_marks: usize,
}

impl<'a> GridProfile<'a> {
    /// Finds which columns hold values, from a sample of the rows from `first` on.
    pub fn of(grid: &'a Grid, first: usize) -> Self {
        let step = (grid.len() - first).div_ceil(SAMPLE_ROWS);
        let sample: Vec<_> = (first..grid.len()).step_by(step).collect();
        // A column may have up to twice as many texts as values, since titles and notes are among them.
        let mut balance = vec![None; sample.iter().map(|&row| grid.row(row).len).max().unwrap_or(0)];
        for (column, text) in sample.iter().flat_map(|&row| grid.row(row).filled()) {
            match look(text) {
                CellLook::Value => *balance[column].get_or_insert(0) += 2,
                CellLook::Text => *balance[column].get_or_insert(0) -= 1,
                CellLook::Missing => {}
            }
        }
        let valued = balance.iter().map(|balance| balance.is_some_and(|sum: i32| sum >= 0)).collect();
        let announced = sample.iter().filter(|&&row| announces(grid.row(row).opening())).count();
        let heeds_announcements = announced * 10 < sample.len() * 8;
        let usual = RowShape::default();
        let mut profile = Self { grid, data: Vec::new(), heeds_announcements, valued, width: 0, usual };

        let has_values = profile.has_values();
        let shapes = sample.iter().map(|&row| (row, profile.shape(row)));
        let body: Vec<_> = shapes.filter(|(_, shape)| shape.values > 0 || !has_values).collect();
        let usual = |count: fn(&RowShape) -> usize| {
            commonest(body.iter().map(|(_, shape)| count(shape))).unwrap_or(0)
        };
        profile.width = commonest(body.iter().map(|&(row, _)| grid.row(row).len)).unwrap_or(0);
        profile.usual =
            RowShape { filled: usual(|s| s.filled), values: usual(|s| s.values), ..RowShape::default() };
        profile.data = sample.into_iter().filter(|&row| profile.is_data(row)).collect();
        profile
    }

    /// The number of cells in the longest row of data.
    pub fn longest(&self) -> usize {
        self.data.iter().map(|&row| self.grid.row(row).len).max().unwrap_or(self.width)
    }

    /// A column's cells in the sampled rows that are plainly data.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.data.iter().map(move |&row| self.grid.row(row).cell(column))
    }

    /// Whether a row starts like "Source:" or "# a comment".
    pub fn is_announced(&self, row: usize) -> bool {
        self.heeds_announcements && announces(self.grid.row(row).opening())
    }

    /// Whether any column holds values, and not only text.
    pub fn has_values(&self) -> bool {
        self.valued.contains(&true)
    }

    /// Whether this column holds values.
    pub fn is_valued(&self, column: usize) -> bool {
        self.valued.get(column) == Some(&true)
    }

    /// Counts a row's filled cells, and what it has in the columns that hold values.
    pub fn shape(&self, row: usize) -> RowShape {
        let mut shape = RowShape::default();
        for (column, text) in self.grid.row(row).filled() {
            shape.filled += 1;
            if self.is_valued(column) {
                match look(text) {
                    CellLook::Value => shape.values += 1,
                    CellLook::Text => shape.texts += 1,
                    CellLook::Missing => shape.missing_marks += 1,
                }
            }
        }
        shape
    }

    /// Whether a row looks like data, and not like names or a note.
    pub fn is_data(&self, row: usize) -> bool {
        let shape = self.shape(row);
        shape.values > shape.texts
            && (shape.values + shape.missing_marks) * 2 >= self.usual.values
            && !self.is_announced(row)
    }

    /// Whether a row has values like those of the data. "2hGlucose" over plain numbers is a name.
    pub fn holds_values(&self, row: usize) -> bool {
        let mut cells = self.grid.row(row).filled();
        cells.any(|(column, text)| {
            let others = self.data.iter().filter(|&&other| other != row);
            let mut cells_below = others.map(|&other| self.grid.row(other).cell(column)).peekable();
            self.is_valued(column)
                && look(text) == CellLook::Value
                && (!has_word(text) || cells_below.peek().is_none() || cells_below.any(has_word))
        })
    }

    /// Whether a row has a subject's marks: a group's label, an id like the others, or a missing value.
    pub fn resembles_data(&self, row: usize) -> bool {
        let Some(&subject) = self.data.iter().find(|&&other| other != row) else { return false };
        let letters = |text: &'a str| text.chars().filter(|letter| !letter.is_ascii_digit());
        let is_like_an_id = |(column, text): (usize, &'a str)| {
            let other = self.grid.row(subject).cell(column);
            let are_numbered =
                [text, other].iter().all(|id| id.contains(|letter: char| letter.is_ascii_digit()));
            !self.is_valued(column) && are_numbered && letters(text).eq(letters(other))
        };
        self.shares_label(row) && !self.names_tick_boxes(row)
            || self.shape(row).missing_marks > 0
            || self.grid.row(row).filled().any(is_like_an_id)
    }

    /// Whether the only labels that a row shares with the data are those of tick boxes.
    fn names_tick_boxes(&self, row: usize) -> bool {
        let mut labels = self.grid.row(row).filled().filter(|&(column, _)| !self.is_valued(column));
        labels.all(|(column, name)| {
            self.is_tick_box(column, name) || self.sample(column).all(|text| text != name)
        })
    }

    /// In a survey's column for a tick box, each cell is empty or repeats the column's `name`.
    pub fn is_tick_box(&self, column: usize, name: &str) -> bool {
        self.sample(column).any(str::is_empty)
            && self.sample(column).all(|text| text.is_empty() || text == name)
    }

    /// Whether a text of this row is also in the same column of a data row, as a group's label would be.
    pub fn shares_label(&self, row: usize) -> bool {
        let labels = self.grid.row(row).filled().filter(|(_, text)| look(text) == CellLook::Text);
        labels.take(COMPARED_LABELS).any(|(column, text)| {
            self.data.iter().any(|&other| other != row && self.grid.row(other).cell(column) == text)
        })
    }
}

/// Whether a cell is a number and then a word, such as "70 kg".
fn has_word(text: &str) -> bool {
    number::parse(text).is_some_and(|number| !number.unit.is_empty() && !number::is_sign(number.unit))
}

fn announces(opening: &str) -> bool {
    opening.ends_with(':') || opening.starts_with("# ") || opening == "#"
}
