//! Takes the units out of a variable.

/// Beyond this many spreads, a product of four covariates could overflow.
const FARTHEST: f64 = 1e30;
/// Values closer than this many spreads differ only by rounding.
const TIE: f64 = 1e-10;

/// A shift and stretch. It works in halves so that no difference of two finite values overflows.
pub struct Standardiser {
    half_centre: f64,
    half_spread: f64,
}

impl Standardiser {
    fn new(centre: f64, low: f64, high: f64) -> Standardiser {
        Standardiser { half_centre: centre / 2.0, half_spread: high / 2.0 - low / 2.0 }
    }

    /// Centres on the mean and divides by the range.
    pub fn about_mean(values: &[f64]) -> Standardiser {
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut scale = Standardiser::new(low, low, high);
        let mean = values.iter().map(|&v| scale.apply(v)).sum::<f64>() / values.len() as f64;
        scale.half_centre += mean * scale.half_spread;
        scale
    }

    /// Centres on the median of the distinct values and divides by their interquartile range, so
    /// that a far row costs the others no digits. Also gives those values, scaled and ascending.
    pub fn about_median(values: &[f64]) -> (Standardiser, Vec<f64>) {
        let mut distinct = values.to_vec();
        distinct.sort_unstable_by(f64::total_cmp);
        distinct.dedup();
        let last = distinct.len() - 1;
        let scale = Standardiser::new(distinct[last / 2], distinct[last / 4], distinct[last - last / 4]);
        distinct.iter_mut().for_each(|v| *v = scale.apply(*v));
        distinct.dedup_by(|next, kept| *next - *kept <= TIE * kept.abs().max(1.0));
        (scale, distinct)
    }

    /// Whether the values had no spread to scale by.
    pub fn is_constant(&self) -> bool {
        self.half_spread == 0.0
    }

    /// The value without its units; the centre where that is undefined.
    pub fn apply(&self, value: f64) -> f64 {
        let scaled = (value / 2.0 - self.half_centre) / self.half_spread;
        if scaled.is_nan() { 0.0 } else { scaled.clamp(-FARTHEST, FARTHEST) }
    }

    /// A scaled value in its own units again, kept finite.
    pub fn undo(&self, scaled: f64) -> f64 {
        (2.0 * (self.half_centre + scaled * self.half_spread)).clamp(f64::MIN, f64::MAX)
    }
}
