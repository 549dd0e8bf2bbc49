//! Sorting rows by one variable.

/// The positions of `values` from the least value to the greatest. Equal values keep their order.
pub fn ascending(values: impl Iterator<Item = f64>) -> Vec<u32> {
    // Adding zero turns −0 into 0; flipping bits makes integer order agree with the order of floats.
    let key = |value: f64| {
        let bits = (value + 0.0).to_bits();
        if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
    };
    let mut keyed: Vec<(u64, u32)> = values.map(key).zip(0..).collect();
    keyed.sort_unstable();
    keyed.iter().map(|&(_, position)| position).collect()
}
