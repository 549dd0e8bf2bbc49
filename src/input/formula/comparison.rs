//! Decides from the two sides of a comparison whether they are numbers, labels or dates.

use std::ops::Range;

use super::dates::iso_day;
use super::operation::{Mention, Operation, Operator, Relation, Unary, Use};
use super::source::{FormulaSource, Holding};
use crate::settings::parse_number;

/// The last operation of each side. One that takes no inputs is the whole of its side.
pub struct Sides<'a> {
    pub pair: [&'a mut Operation; 2],
    pub text: &'a str,
    pub source: &'a dyn FormulaSource,
}

/// Turns a number that is also a column's name, such as 2019, into that column if it is `wanted`.
pub fn take_for_column(
    operation: &mut Operation,
    text: &str,
    source: &dyn FormulaSource,
    wanted: impl Fn(Holding) -> bool,
) -> bool {
    let Operator::Number(_) = operation.operator else { return false };
    let named = source.names().iter().position(|name| *name == text[operation.span.clone()]);
    let Some(column) = named.filter(|&column| wanted(source.holding(column))) else { return false };
    operation.operator = Operator::Column(mention(column, operation.span.clone(), source));
    true
}

/// The value of these operations, if they are a number and perhaps its minus sign.
pub fn fixed_number(operations: &[Operation]) -> Option<f64> {
    match Vec::from_iter(operations.iter().map(|operation| &operation.operator))[..] {
        [&Operator::Number(number)] => Some(number),
        [&Operator::Number(number), Operator::Unary(Unary::Minus)] => Some(-number),
        _ => None,
    }
}

/// Whether no number can stand between these two `relations`, as in `60 < x < 40`.
pub fn leaves_no_room(from: f64, relations: [Relation; 2], to: f64) -> bool {
    match relations {
        [Relation::Less | Relation::AtMost, Relation::Less | Relation::AtMost] => from > to,
        [Relation::Greater | Relation::AtLeast, Relation::Greater | Relation::AtLeast] => from < to,
        _ => false,
    }
}

/// A column, to be read as numbers if it can be.
pub fn mention(column: usize, span: Range<usize>, source: &dyn FormulaSource) -> Mention {
    let read_as = if source.holding(column).is_numeric() { Use::Numbers } else { Use::Labels };
    Mention { column, span, read_as, original: false }
}

impl Sides<'_> {
    fn column(&self, side: usize) -> Option<(&Mention, Holding)> {
        let Operator::Column(mention) = &self.pair[side].operator else { return None };
        Some(match self.source.holding(mention.column) {
            Holding::Dates if mention.original => (mention, Holding::Labels),
            holding => (mention, holding),
        })
    }

    fn holds(&self, side: usize, wanted: impl Fn(Holding) -> bool) -> bool {
        self.column(side).is_some_and(|(_, holding)| wanted(holding))
    }

    fn read_as(&mut self, side: usize, how: Use) {
        if let Operator::Column(mention) = &mut self.pair[side].operator {
            mention.read_as = how;
        }
    }

    /// Reads quoted text as the fixed `value` that it spells, if it spells one.
    fn unquote(&mut self, side: usize, value: impl Fn(&str) -> Option<Operator>) {
        if let Operator::Text(text) = &self.pair[side].operator
            && let Some(value) = value(text)
        {
            self.pair[side].operator = value;
        }
    }

    /// The one operation that stands for both sides being equal, if they are a column and one of its labels.
    pub fn label_test(&self) -> Option<Operator> {
        (0..2).find_map(|side| {
            let ((mention, holding), other) = (self.column(side)?, &self.pair[1 - side]);
            let label = match &other.operator {
                Operator::Text(text) => text,
                Operator::Number(_) => &self.text[other.span.clone()],
                _ => return None,
            };
            let label = match (holding, parse_number(label)) {
                (Holding::Numbers, Some(_)) => return None,
                (Holding::Dates, _) if iso_day(label).is_some() => return None,
                (Holding::Codes, Some(_)) => label.replace('−', "-"),
                _ => label.into(),
            };
            Some(Operator::HasLabel(Mention { read_as: Use::Labels, ..mention.clone() }, label))
        })
    }

    /// For any comparison that is no `label_test`.
    pub fn prepare_to_compare(&mut self, relation: Relation) {
        for side in 0..2 {
            if self.holds(1 - side, Holding::is_numeric) {
                self.unquote(side, |text| parse_number(text).map(|number| Operator::Number(number + 0.0)));
            }
        }
        let columns = self.column(0).zip(self.column(1)).map(<[_; 2]>::from);
        let Some(columns) = columns.filter(|_| relation.is_equality()) else { return self.prepare_dates() };
        // Times of day and names of months can still be equal as they are spelled.
        let has_dates = |&(mention, holding): &(&Mention, _)| {
            holding == Holding::Dates && self.source.days(mention.column).is_ok()
        };
        if columns.iter().all(has_dates) {
            self.prepare_dates();
        } else if columns.iter().all(|&(_, holding)| holding != Holding::Numbers) {
            (0..2).for_each(|side| self.read_as(side, Use::Labels));
        }
    }

    /// Reads as dates the columns that hold them, and the text that stands opposite one.
    pub fn prepare_dates(&mut self) {
        let is_text = |holding: Holding| !holding.is_numeric();
        for side in 0..2 {
            if self.holds(side, is_text) {
                self.unquote(1 - side, |text| iso_day(text).map(Operator::Date));
            }
        }
        let has_dates = (0..2).any(|side| {
            matches!(self.pair[side].operator, Operator::Date(_))
                || self.holds(side, |holding| holding == Holding::Dates)
        });
        for side in 0..2 {
            if has_dates && self.holds(side, is_text) {
                self.read_as(side, Use::Dates);
            }
        }
    }
}
