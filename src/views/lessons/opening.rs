//! The opening screen's picture: the tilt, on ideal rows, so that it needs no engine.

use super::pictures::add_heap;
use crate::report::scene::{Plot, Ruler};
use crate::results::lessons::heap::tilted_normal;

/// The β at which the controls meet the cases.
pub const OPENING_BETA: f64 = 1.0;

/// The opening screen's picture, with one group tilted by this β.
pub fn opening_picture(beta: f64) -> Plot {
    const ROWS: usize = 220;
    const RANGE: [f64; 2] = [-3.4, 4.4];
    // Scripts find the file inputs by their labels, so this one must not hold either group's name.
    let description =
        "One group as dots, which swell and shrink with β until their density meets the other's";
    let mut plot = Plot::new(Ruler::bare("", RANGE), Ruler::bare("", [0.0, 0.42]), description);
    let cases = tilted_normal(0, OPENING_BETA, RANGE).density;
    add_heap(&mut plot, &tilted_normal(ROWS, beta, RANGE), &cases, ["Cases", "Controls"]);
    plot
}
