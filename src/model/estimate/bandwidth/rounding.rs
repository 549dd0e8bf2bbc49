//! Finding the grid to which a variable was rounded, whatever its origin and unit.

use rand::{SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;

const SAMPLE_ROWS: usize = 20_000;
/// The share of rows that must lie on the grid.
const COVERAGE: f64 = 0.9;
/// How far a second rounding may have moved a value, in steps. Inches printed as whole centimetres move 0.2.
const MAX_OFFSET: f64 = 0.22;
/// A grid this many times finer than the median gap is only the printing of continuous values.
const MAX_SPARSITY: f64 = 30.0;
/// Beyond this many steps, a value's place between grid points is lost to floating point.
const MAX_INDEX: f64 = 1e12;

/// A distinct value and its number of rows.
#[derive(Clone, Copy)]
struct Level {
    value: f64,
    rows: f64,
}

/// The widest step of a grid that holds nine tenths of the values, or `None` for continuous data.
pub fn rounding_step(values: &[f64]) -> Option<f64> {
    let levels = levels(values);
    if let [low, high] = levels[..] {
        return (values.len() > 2).then_some(high.value - low.value).filter(|step| step.is_normal());
    }
    let mut steps = candidates(&levels)?;
    steps.sort_unstable_by(f64::total_cmp);
    steps.dedup();
    let levels = Outwards::new(levels)?;
    steps.into_iter().filter_map(|step| levels.confirm(levels.number(step)?)).reduce(f64::max)
}

/// The distinct values in order, from a sample when that shows plenty.
fn levels(values: &[f64]) -> Vec<Level> {
    let tally = |mut values: Vec<f64>| {
        values.retain(|x| x.is_finite());
        values.sort_unstable_by(f64::total_cmp);
        // 0.1 + 0.2 and 0.3 are one value.
        let runs = values.chunk_by(|x, y| y - x <= 4.0 * f64::EPSILON * x.abs());
        runs.map(|run| Level { value: run[0], rows: run.len() as f64 }).collect::<Vec<_>>()
    };
    let mut levels = Vec::new();
    if values.len() > SAMPLE_ROWS {
        levels = tally(values.sample(&mut Pcg64Mcg::seed_from_u64(2012), SAMPLE_ROWS).copied().collect());
    }
    if levels.len() < 10 {
        levels = tally(values.to_vec());
    }
    // One dominant value, such as zero, lies on every grid: it counts no more than the runner-up.
    let mut counts: Vec<f64> = levels.iter().map(|level| level.rows).collect();
    counts.sort_by(|x, y| y.total_cmp(x));
    if let Some(&second) = counts.get(1) {
        levels.iter_mut().for_each(|level| level.rows = level.rows.min(second));
    }
    levels
}

/// Rough steps: typical gaps among all values and among the frequent ones, and powers of ten.
fn candidates(levels: &[Level]) -> Option<Vec<f64>> {
    let gaps = |least_rows: f64| {
        let kept: Vec<f64> =
            levels.iter().filter(|level| level.rows >= least_rows).map(|l| l.value).collect();
        let mut gaps: Vec<f64> = kept.windows(2).map(|x| x[1] - x[0]).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        gaps
    };
    let all = gaps(0.0);
    let median = *all.get(all.len() / 2)?;
    let mut steps: Vec<f64> = (-1..=1).map(|k| 10_f64.powf(median.log10().floor() + f64::from(k))).collect();
    steps.retain(|step| step * MAX_SPARSITY >= median);
    let most = levels.iter().fold(0.0, |most: f64, level| most.max(level.rows));
    for gaps in [gaps(2.0), gaps(most / 4.0), all] {
        for &gap in [0, gaps.len() / 10, gaps.len() / 2].iter().filter_map(|&i| gaps.get(i)) {
            // A second rounding turns one step into two neighbouring gaps, such as 2.5 and 2.6.
            let alike = || gaps.iter().filter(|other| (0.6..1.6).contains(&(*other / gap)));
            if gap * MAX_SPARSITY >= gaps[gaps.len() / 2] {
                steps.extend([gap, alike().sum::<f64>() / alike().count() as f64]);
            }
        }
    }
    Some(steps)
}

/// A value near a grid, with its whole number of steps from the origin.
type GridPoint = (i64, Level);

/// The levels by distance from a frequent one, and measured from it.
struct Outwards {
    levels: Vec<Level>,
    origin: f64,
    rows: f64,
}

impl Outwards {
    fn new(mut levels: Vec<Level>) -> Option<Self> {
        let rank = |&i: &usize| (levels[i].rows as usize, i.min(levels.len() - 1 - i));
        let origin = levels[(0..levels.len()).max_by_key(rank)?].value;
        levels.iter_mut().for_each(|level| level.value -= origin);
        levels.sort_by(|x, y| x.value.abs().total_cmp(&y.value.abs()));
        Some(Self { origin, rows: levels.iter().map(|level| level.rows).sum(), levels })
    }

    /// Places the values on a grid, sharpening its step on the way out. `None` when too many miss it.
    fn number(&self, rough: f64) -> Option<Vec<GridPoint>> {
        let (mut line, mut points, mut missed) = (RunningLine::default(), Vec::new(), 0.0);
        // The rough step steadies the line until the values take over.
        [-1.0, 1.0].into_iter().for_each(|index| line.add(index, index * rough, self.levels[0].rows));
        for &level in &self.levels {
            let position = line.position(level.value);
            let index = position.round();
            if (position - index).abs() < 1.6 * MAX_OFFSET && index.abs() < MAX_INDEX {
                line.add(index, level.value, level.rows);
                points.push((index as i64, level));
            } else {
                missed += level.rows;
                if self.rows - missed < COVERAGE * self.rows {
                    return None;
                }
            }
        }
        // A grid point has one value, or the grid is too coarse.
        points.sort_by(|x, y| x.0.cmp(&y.0).then(y.1.rows.total_cmp(&x.1.rows)));
        points.dedup_by_key(|point| point.0);
        Some(points)
    }

    /// The grid's step, if it holds enough rows closely enough to rule out chance.
    fn confirm(&self, mut points: Vec<GridPoint>) -> Option<f64> {
        let (mut line, mut offset) = (RunningLine::default(), 0.0);
        // Each round drops the strays that the last one exposed.
        for _ in 0..3 {
            line = RunningLine::default();
            points.iter().for_each(|(index, level)| line.add(*index as f64, level.value, level.rows));
            let distance = |(index, level): &GridPoint| (line.position(level.value) - *index as f64).abs();
            points.sort_by(|x, y| distance(x).total_cmp(&distance(y)));
            let distance_covering = |share: f64| {
                let mut covered = 0.0;
                let last = points.iter().find(|point| {
                    covered += point.1.rows;
                    covered >= share * self.rows
                });
                last.map(distance)
            };
            offset = distance_covering(COVERAGE)?.max(1e-9);
            // A second rounding moves values evenly. Most on the grid and the rest well off it are heaps.
            if offset > MAX_OFFSET / 2.0 && distance_covering(0.5)? < offset / 4.0 {
                return None;
            }
            points.retain(|point| distance(point) <= 2.0 * offset);
        }
        let span = points.iter().map(|point| point.0.abs()).max()?.max(1) as f64;
        let blur = (offset * line.step()).max(f64::EPSILON * self.origin.abs());
        (offset <= MAX_OFFSET && self.is_beyond_chance(&points, offset))
            .then(|| fewest_digits(line.step(), blur / span))
            .filter(|step| step.is_normal() && *step > 0.0)
    }

    /// Whether values off any grid would rarely come within `offset` steps of one at as many points.
    fn is_beyond_chance(&self, points: &[GridPoint], offset: f64) -> bool {
        let kept = points.len() as f64;
        let rarest = points.iter().fold(f64::INFINITY, |least, point| least.min(point.1.rows));
        let rivals = self.levels.iter().filter(|level| level.rows >= rarest).count() as f64;
        // Two values fit any grid, and leaving out values as frequent as those kept is a choice among many.
        let log_chance = (kept - 2.0) * (2.0 * offset).ln() + (rivals - kept).min(0.1 * kept) * rivals.ln();
        // Ties are evidence of rounding in themselves.
        let limit: f64 = match self.rows / self.levels.len() as f64 {
            4.0.. => 0.05,
            ..=1.0 => 1e-12,
            _ => 1e-6,
        };
        rivals == 2.0 || log_chance < limit.ln()
    }
}

/// The weighted least-squares line of value against index, updated a point at a time.
#[derive(Default)]
struct RunningLine {
    weight: f64,
    mean_index: f64,
    mean_value: f64,
    index_squares: f64,
    products: f64,
}

impl RunningLine {
    fn add(&mut self, index: f64, value: f64, weight: f64) {
        self.weight += weight;
        let lever = weight * (index - self.mean_index);
        self.mean_index += lever / self.weight;
        self.mean_value += weight / self.weight * (value - self.mean_value);
        self.index_squares += lever * (index - self.mean_index);
        self.products += lever * (value - self.mean_value);
    }

    fn step(&self) -> f64 {
        self.products / self.index_squares
    }

    fn position(&self, value: f64) -> f64 {
        self.mean_index + (value - self.mean_value) / self.step()
    }
}

/// The shortest decimal within `tolerance` of `x`.
fn fewest_digits(x: f64, tolerance: f64) -> f64 {
    let mut roundings = (0..15).filter_map(|digits| format!("{x:.digits$e}").parse::<f64>().ok());
    roundings.find(|rounded| (rounded - x).abs() <= tolerance).unwrap_or(x)
}
