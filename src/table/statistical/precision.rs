//! Numbers that are stored in fewer than eight bytes, and the decimals that were typed for them.

/// How many of its digits a variable keeps.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Precision {
    #[default]
    Full,
    /// Rounded to a float of four bytes, as in Stata.
    Single,
    /// Cut to this many bytes, as in SAS.
    Cut(usize),
}

impl Precision {
    /// That of a SAS number of this width.
    pub fn of_sas_width(width: usize) -> Self {
        if (3..8).contains(&width) { Self::Cut(width) } else { Self::Full }
    }

    /// The shortest decimal that is stored as this finite number.
    pub fn as_typed(self, stored: f64) -> f64 {
        match self {
            // A labelled code need not be a float.
            Self::Single if f64::from(stored as f32) == stored => {
                (stored as f32).to_string().parse().unwrap_or(stored)
            }
            Self::Cut(width) if stored.fract() != 0.0 => {
                shortest_cut_to(stored.abs(), width).copysign(stored)
            }
            _ => stored,
        }
    }
}

/// Cutting rounds down, so the decimal is at most one step above. The steps of IBM's format are no longer.
fn shortest_cut_to(stored: f64, width: usize) -> f64 {
    let next = f64::from_bits(stored.to_bits() + (1 << (64 - 8 * width)));
    let rounded = |number: f64, digits: usize| format!("{number:.digits$e}").parse().unwrap_or(stored);
    (0..f64::DIGITS as usize)
        .flat_map(|digits| [rounded(stored, digits), rounded(stored.midpoint(next), digits)])
        .find(|decimal| (stored..next).contains(decimal))
        .unwrap_or(stored)
}
