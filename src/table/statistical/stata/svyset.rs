//! The survey design that `svyset` leaves among a file's characteristics.

use crate::table::statistical::dataset::DesignFields;
use crate::table::statistical::scanner::unpadded;

/// The weights, and the strata and units of the first stage, among the variables with these `names`.
/// A characteristic is its owner and its key, each of `name_length` bytes, and then its value.
pub fn design(characteristics: &[&[u8]], name_length: usize, names: &[&[u8]]) -> DesignFields {
    let value_of = |wanted: &str| {
        characteristics.iter().find_map(|characteristic| {
            let (owner, rest) = characteristic.split_at_checked(name_length)?;
            let (key, value) = rest.split_at_checked(name_length)?;
            (unpadded(owner) == b"_dta" && unpadded(key) == wanted.as_bytes()).then(|| unpadded(value))
        })
    };
    // A value may name no variable: the units are `_n` when subjects were sampled one by one.
    let variable = |key: &str, key_before_stata_9: &str| {
        let value = value_of(key).or_else(|| value_of(key_before_stata_9))?;
        names.iter().position(|name| unpadded(name) == value)
    };
    DesignFields {
        weights: variable("_svy_wvar", "pweight"),
        strata: variable("_svy_strata1", "strata"),
        clusters: variable("_svy_su1", "psu"),
    }
}
