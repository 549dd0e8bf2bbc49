//! How the progress bar is shared between the steps of reading.

/// The share that splitting a file into cells takes.
pub const SPLIT_SHARE: f64 = 0.5;
