//! What each operator makes of finite numbers: a finite number, or the reason for none.

use super::operation::{Binary, Relation, Unary};
use super::series::{Absence, ValueOrAbsence};

/// Also turns −0 into 0, so that the two are never told apart.
pub fn finite(number: f64) -> ValueOrAbsence<f64> {
    if number.is_finite() { Ok(number + 0.0) } else { Err(Absence::Overflow) }
}

/// An operator or function of one number, or why it has no value there.
pub fn unary(operator: Unary, x: f64) -> ValueOrAbsence<f64> {
    finite(match operator {
        Unary::Log | Unary::Log2 | Unary::Log10 if x <= 0.0 => return Err(Absence::LogOfNonPositive),
        Unary::Sqrt if x < 0.0 => return Err(Absence::RootOfNegative),
        Unary::Plus => x,
        Unary::Minus => -x,
        Unary::Square => x * x,
        Unary::Log => x.ln(),
        Unary::Log2 => x.log2(),
        Unary::Log10 => x.log10(),
        Unary::Exp => x.exp(),
        Unary::Sqrt => x.sqrt(),
        Unary::Abs => x.abs(),
    })
}

/// An operator or function of two numbers, or why it has no value there.
pub fn binary(operator: Binary, x: f64, y: f64) -> ValueOrAbsence<f64> {
    finite(match operator {
        Binary::Divide if y == 0.0 => return Err(Absence::DivisionByZero),
        Binary::Power if x == 0.0 && y < 0.0 => return Err(Absence::DivisionByZero),
        Binary::Power if x < 0.0 && y.fract() != 0.0 => return Err(Absence::RootOfNegative),
        Binary::Add => x + y,
        Binary::Subtract => x - y,
        Binary::Multiply => x * y,
        Binary::Divide => x / y,
        // The same as x², to the last bit and on every platform.
        Binary::Power if y == 2.0 => x * x,
        Binary::Power => x.powf(y),
        Binary::Min => x.min(y),
        Binary::Max => x.max(y),
    })
}

/// To `decimals` places, or with a negative number to tens, hundreds and so on. Halves go away from zero.
pub fn round(x: f64, decimals: i32) -> ValueOrAbsence<f64> {
    /// From here on, every `f64` is whole.
    const ALL_WHOLE: f64 = (1u64 << 52) as f64;
    let scale = 10f64.powi(decimals.abs());
    if decimals < 0 {
        finite((x / scale).round() * scale)
    } else if (x * scale).abs() < ALL_WHOLE {
        finite((x * scale).round() / scale)
    } else {
        Ok(x)
    }
}

pub fn holds(relation: Relation, x: f64, y: f64) -> bool {
    match relation {
        Relation::Equal => x == y,
        Relation::Unequal => x != y,
        Relation::Less => x < y,
        Relation::AtMost => x <= y,
        Relation::Greater => x > y,
        Relation::AtLeast => x >= y,
    }
}
