//! Round tick values and their labels.

use crate::report::Axis;
use crate::text::to_place;

/// Values along an axis, each with its label.
pub type Ticks = Vec<(f64, String)>;

/// At most `most` ticks, or as few above that as still makes two.
pub fn ticks(axis: &Axis, most: usize) -> Ticks {
    let [low, high] = axis.range;
    if axis.log && high > 4.0 * low { logarithmic(low, high, most) } else { linear(low, high, most) }
}

fn linear(low: f64, high: f64, most: usize) -> Ticks {
    let coarsest = (high - low).log10().floor() as i32;
    let steps = (0..3).flat_map(|finer| [5.0, 2.0, 1.0].map(|digit| (digit, coarsest - finer)));
    let mut chosen = Ticks::new();
    for (digit, place) in steps {
        let step = digit * 10_f64.powi(place);
        let first = (low / step - 1e-9).ceil();
        let count = ((high / step + 1e-9).floor() - first + 1.0).clamp(0.0, 100.0) as usize;
        if count > most && chosen.len() >= 2 {
            break;
        }
        chosen = (0..count)
            .map(|index| (first + index as f64) * step)
            .map(|value| (value, to_place(value, place)))
            .collect();
    }
    chosen
}

fn logarithmic(low: f64, high: f64, most: usize) -> Ticks {
    let decades = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let with = |digits: &[f64], every: i32| -> Ticks {
        let places = decades.clone().filter(|place| place % every == 0);
        let values =
            places.flat_map(|place| digits.iter().map(move |digit| (digit * 10_f64.powi(place), place)));
        values
            .filter(|(value, _)| (low..=high).contains(value))
            .map(|(value, place)| (value, to_place(value, place)))
            .collect()
    };
    let mut chosen = with(&[1.0, 2.0, 5.0], 1);
    for coarser in
        [with(&[1.0, 3.0], 1)].into_iter().chain([1, 2, 5, 10, 20, 50, 100].map(|every| with(&[1.0], every)))
    {
        if chosen.len() > most && coarser.len() >= 2 {
            chosen = coarser;
        }
    }
    chosen
}
