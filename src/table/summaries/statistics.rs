//! The figures that people put under a column, and the chance that a subject's value equals one of them.

pub const MEAN: usize = 0;
/// The figures before this place need only running sums.
pub const RUNNING: usize = 4;
/// The place of the median. A subject may well equal any figure after it, such as the minimum.
pub const MEDIAN: usize = 6;
/// How many statistics a row of summaries is compared with.
pub const FIGURES: usize = 15;

/// Running sums of one column, about its first value so that they keep their precision.
#[derive(Clone, Copy, Default)]
pub struct RunningSums {
    pub count: f64,
    origin: f64,
    sum: f64,
    squares: f64,
}

impl RunningSums {
    /// Takes in a value. Sums are of distances from the first, to save digits.
    pub fn add(&mut self, value: f64) {
        if self.count == 0.0 {
            self.origin = value;
        }
        let distance = value - self.origin;
        self.count += 1.0;
        self.sum += distance;
        self.squares += distance * distance;
    }

    /// The sample standard deviation.
    pub fn deviation(&self) -> f64 {
        ((self.squares - self.sum * self.sum / self.count) / (self.count - 1.0)).sqrt()
    }

    /// The mean, the total, and the standard deviations of a sample and of a population.
    pub fn figures(&self) -> [f64; RUNNING] {
        let (mean, deviation) = (self.origin + self.sum / self.count, self.deviation());
        [mean, mean * self.count, deviation, deviation * (1.0 - 1.0 / self.count).sqrt()]
    }
}

pub struct ColumnFigures {
    sorted: Vec<f64>,
    deviation: f64,
    figures: [f64; FIGURES],
}

impl ColumnFigures {
    /// None if the values are too few, or all equal.
    pub fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut sorted: Vec<_> = values.filter(|value| !value.is_nan()).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let mut sums = RunningSums::default();
        sorted.iter().for_each(|&value| sums.add(value));
        if sorted.len() < 3 || sorted.first() == sorted.last() {
            return None;
        }
        let quantile = |share: f64| {
            let place = share * (sums.count - 1.0);
            let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
            below + (above - below) * place.fract()
        };
        let [mean, total, deviation, of_population] = sums.figures();
        let [least, lower, median, upper, most] = [0.0, 0.25, 0.5, 0.75, 1.0].map(quantile);
        let (error, variance) = (deviation / sums.count.sqrt(), deviation * deviation);
        let figures = [
            mean,
            total,
            deviation,
            of_population,
            error,
            variance,
            median,
            sums.count,
            least,
            most,
            lower,
            upper,
            most - least,
            upper - lower,
            100.0 * deviation / mean,
        ];
        Some(Self { sorted, deviation, figures })
    }

    /// If `value` is that figure, rounded, the chance that a subject's value would be too.
    pub fn chance_of_match(&self, figure: usize, value: f64) -> Option<f64> {
        let slack = rounding_slack(value);
        if (value - self.figures[figure]).abs() > slack {
            return None;
        }
        let below = self.sorted.partition_point(|&other| other < value - slack);
        let alike = self.sorted.partition_point(|&other| other <= value + slack) - below;
        // A median is some subject's value.
        let others = if figure == MEDIAN { alike.saturating_sub(1) } else { alike };
        Some(chance_within(slack, self.deviation).max(others as f64 / self.sorted.len() as f64))
    }

    /// Whether a subject's value could be that figure.
    pub fn is_within_range(&self, figure: usize) -> bool {
        (self.sorted[0]..=self.sorted[self.sorted.len() - 1]).contains(&self.figures[figure])
    }

    /// Whether `value` has more decimals than any subject's.
    pub fn is_finer(&self, value: f64) -> bool {
        let places = decimal_places(value);
        self.sorted.iter().all(|&other| decimal_places(other) < places)
    }
}

/// The correlation of the complete pairs. NaN if either side is constant.
pub fn correlation(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let [mut left, mut right, mut both] = [RunningSums::default(); 3];
    for (a, b) in pairs.filter(|(a, b)| !a.is_nan() && !b.is_nan()) {
        left.add(a);
        right.add(b);
        both.add(a + b);
    }
    let [left, right, both] = [left, right, both].map(|sums| sums.deviation());
    (both * both - left * left - right * right) / (2.0 * left * right)
}

/// About the chance that a normal value falls within `slack` of its mean.
pub fn chance_within(slack: f64, deviation: f64) -> f64 {
    (0.8 * slack / deviation).min(1.0)
}

/// How far from `value` a figure may be, and still have been rounded to it.
pub fn rounding_slack(value: f64) -> f64 {
    0.5 / 10_f64.powi(decimal_places(value)) + 1e-9 * value.abs()
}

fn decimal_places(value: f64) -> i32 {
    const MOST: i32 = 9;
    let is_whole = |scaled: f64| (scaled - scaled.round()).abs() <= 1e-12 * scaled.abs();
    (0..MOST).find(|&places| is_whole(value * 10_f64.powi(places))).unwrap_or(MOST)
}
