//! A column part-way through a formula, in which each row without a value knows why.
//!
//! The reason travels with the row, so that `if(x > 0, log(x), 0)` reports nothing about the logs it does not use.

use super::values::Undefined;

/// Why a row has no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absence {
    MissingInput,
    DivisionByZero,
    LogOfNonPositive,
    RootOfNegative,
    Overflow,
}

impl Absence {
    /// None for a missing input, which is nothing to report.
    fn cause(self) -> Option<&'static str> {
        match self {
            Self::MissingInput => None,
            Self::DivisionByZero => Some("a division by zero"),
            Self::LogOfNonPositive => Some("the log of zero or a negative number"),
            Self::RootOfNegative => Some("a root or fractional power of a negative number"),
            Self::Overflow => Some("a number too large to hold"),
        }
    }
}

/// One row's value, or why it has none.
pub type ValueOrAbsence<T> = Result<T, Absence>;

/// Both values. A missing input outranks any other absence, since that row never had every input.
pub fn both<A, B>(left: ValueOrAbsence<A>, right: ValueOrAbsence<B>) -> ValueOrAbsence<(A, B)> {
    match (left, right) {
        (Ok(left), Ok(right)) => Ok((left, right)),
        (_, Err(Absence::MissingInput)) => Err(Absence::MissingInput),
        (Err(absence), _) | (_, Err(absence)) => Err(absence),
    }
}

/// A value for every row.
pub enum Series<T> {
    /// It depends on no column.
    Constant(ValueOrAbsence<T>),
    Rows(Vec<ValueOrAbsence<T>>),
}

impl<T: Copy> Series<T> {
    pub fn at(&self, row: usize) -> ValueOrAbsence<T> {
        match self {
            Self::Constant(value) => *value,
            Self::Rows(values) => values[row],
        }
    }

    /// None for a constant, which suits any number.
    pub fn rows(&self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::Rows(values) => Some(values.len()),
        }
    }

    /// From each row's value. With no number of `rows`, it is a constant.
    pub fn from_fn(rows: Option<usize>, value_at: impl Fn(usize) -> ValueOrAbsence<T>) -> Self {
        match rows {
            None => Self::Constant(value_at(0)),
            Some(rows) => Self::Rows((0..rows).map(value_at).collect()),
        }
    }

    /// Changes the rows that have a value. The others keep their reason.
    pub fn map<U: Copy>(&self, change: impl Fn(T) -> ValueOrAbsence<U>) -> Series<U> {
        Series::from_fn(self.rows(), |row| change(self.at(row)?))
    }

    /// Combines the rows that have both values.
    pub fn zip<U: Copy>(&self, other: &Self, combine: impl Fn(T, T) -> ValueOrAbsence<U>) -> Series<U> {
        Series::from_fn(self.rows().or(other.rows()), |row| {
            let (left, right) = both(self.at(row), other.at(row))?;
            combine(left, right)
        })
    }

    pub fn presence(&self) -> Series<bool> {
        Series::from_fn(self.rows(), |row| Ok(self.at(row).is_ok()))
    }

    /// Counts the rows that had every input and yet have no value.
    pub fn undefined(&self, rows: usize) -> Vec<Undefined> {
        let mut found: Vec<Undefined> = Vec::new();
        for row in 0..rows {
            let Some(cause) = self.at(row).err().and_then(Absence::cause) else { continue };
            match found.iter_mut().find(|known| known.cause == cause) {
                Some(known) => known.count += 1,
                None => found.push(Undefined { cause, count: 1, first_row: row }),
            }
        }
        found
    }
}
