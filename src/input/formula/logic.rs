//! Conditions that may be unknown. A result is known whenever the unknown parts could not change it.

use super::series::{Series, both};

/// False where either side is false, even if the other is missing.
pub fn and(left: &Series<bool>, right: &Series<bool>) -> Series<bool> {
    join(left, right, false)
}

/// True where either side is true, even if the other is missing.
pub fn or(left: &Series<bool>, right: &Series<bool>) -> Series<bool> {
    join(left, right, true)
}

/// The opposite. What is missing stays so.
pub fn not(condition: &Series<bool>) -> Series<bool> {
    condition.map(|holds| Ok(!holds))
}

/// Either side settles the result by being `decisive`.
fn join(left: &Series<bool>, right: &Series<bool>, decisive: bool) -> Series<bool> {
    Series::from_fn(left.rows().or(right.rows()), |row| {
        let (left, right) = (left.at(row), right.at(row));
        if left == Ok(decisive) || right == Ok(decisive) {
            return Ok(decisive);
        }
        both(left, right).map(|_| !decisive)
    })
}

/// `yes` where the condition holds, `no` where it fails, and nothing where it is unknown.
pub fn choose<T: Copy>(condition: &Series<bool>, yes: &Series<T>, no: &Series<T>) -> Series<T> {
    let rows = condition.rows().or(yes.rows()).or(no.rows());
    Series::from_fn(rows, |row| if condition.at(row)? { yes.at(row) } else { no.at(row) })
}
