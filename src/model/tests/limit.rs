//! The fit under empty cells, against closed forms.

use super::*;
use crate::model::fit::inference::joint_test;
use crate::model::fit::tilt::Tilt;

#[test]
fn a_table_with_empty_cells_keeps_every_odds_ratio_whose_four_cells_are_filled() {
    let mut found = [0; 2];
    for seed in 0..300 {
        let mut random = random(seed, &[]);
        let (groups, levels) = (random.random_range(2..=5), random.random_range(3..=5));
        let mut count = |is_filled: bool| {
            let most = if seed % 2 == 0 { 9 } else { 900_000 };
            f64::from(u32::from(is_filled || random.random_bool(0.6)) * random.random_range(2..most))
        };
        // No group and no level is wholly empty.
        let counts = Vec::from_iter((0..groups).map(|group| {
            Vec::from_iter((0..levels).map(|level| count(level == group % levels || group == level % groups)))
        }));
        let study = table(&Vec::from_iter(counts.iter().map(Vec::as_slice)));
        let tilt = Tilt::limit(&study, &linear(&study)).unwrap();

        for (group, level) in study.cases().flat_map(|group| (1..levels).map(move |level| (group, level))) {
            let [own, reference] = [&counts[group], &counts[groups - 1]];
            let cells = [own[level], own[0], reference[level], reference[0]];
            let estimate = tilt.log_odds_ratio(group, &[level as f64], &[0.0]);
            if !cells.contains(&0.0) {
                let woolf = cells.iter().map(|cell| cell.recip()).sum::<f64>().sqrt();
                let expected = [(cells[0] * cells[3] / (cells[1] * cells[2])).ln(), woolf];
                assert_near(&[estimate.value, estimate.standard_error], &expected, 1e-7);
            }
            assert_eq!(estimate.is_determined(), !cells.contains(&0.0), "seed {seed}");
            found[usize::from(estimate.is_determined())] += 1;
        }

        // The G-test of independence, to which an empty cell adds nothing.
        let (total, mut statistic) = (counts.iter().flatten().sum::<f64>(), 0.0);
        for own in &counts {
            for (level, &count) in own.iter().enumerate().filter(|(_, count)| **count > 0.0) {
                let at_level: f64 = counts.iter().map(|own| own[level]).sum();
                statistic += 2.0 * count * (count * total / (at_level * own.iter().sum::<f64>())).ln();
            }
        }
        let test = joint_test(&study, &tilt, &|_| true).unwrap();
        assert_near(&[test.statistic, 1.0], &[statistic, 1.0], 1e-7);
        assert_eq!(test.degrees, (groups - 1) * (levels - 1));
    }
    assert!(found.iter().all(|&count| count > 300), "{found:?}");
}
