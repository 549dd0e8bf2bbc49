//! Arithmetic on a few rows of a column at a time: short loops of vectors, on numbers that stay in the fastest cache.

mod lanes;
mod products;
mod softmax;
#[cfg(test)]
mod tests;

pub use lanes::{Strip, blocks};
pub use products::{OuterProducts, add_products, multiply_each};
pub use softmax::softmax;
