//! Table 1, against closed forms.

use super::{assert_near, random_study, table};
use crate::model::estimate::describe::{ByGroup, LevelShare, Summary, describe};
use crate::model::study::{Groups, Measurement, Study, Weights};
use crate::numeric::summary::{deviation, mean, quantile, sorted};

fn summaries(study: &Study) -> Vec<Summary> {
    let ByGroup::Measurement(summaries) = describe(study, 0).groups else { panic!("not a measurement") };
    summaries
}

#[test]
fn equally_weighted_rows_have_the_usual_summaries() {
    let study = random_study(1, &[14, 27]);
    for (group, found) in summaries(&study).into_iter().enumerate() {
        let values = sorted(study.values(group, 0).to_vec());
        assert_near(&[found.mean, found.deviation], &[mean(&values), deviation(&values)], 1e-12);
        assert_near(&found.quartiles, &[0.25, 0.5, 0.75].map(|level| quantile(&values, level)), 1e-12);
    }
}

#[test]
fn survey_weights_enter_every_summary() {
    let values = vec![0.0, 3.0, 6.0, 1.0, 3.0];
    let mut study =
        Study::of_measurements(vec![Measurement { name: "y".into(), values }], Groups::of_sizes([3, 2]));
    study.weights = Weights::survey(&[10.0, 10.0, 40.0, 7.0, 7.0]);
    // The cases are worth 36/18 = 2 rows, which end at 1/3, 2/3 and 2.
    let found = summaries(&study)[0];
    assert_near(&[found.mean, found.deviation.powi(2)], &[4.5, 2.0 * 31.5 / 6.0], 1e-12);
    assert_near(&found.quartiles, &[3.0 / 3.0 + 6.0 * 7.0 / 12.0, 3.0 / 6.0 + 6.0 * 5.0 / 6.0, 6.0], 1e-12);
    assert_near(
        &[describe(&study, 0).differences[0].unwrap()],
        &[2.5 / f64::sqrt((10.5 + 2.0) / 2.0)],
        1e-12,
    );
}

#[test]
fn counts_are_subjects_and_survey_weights_are_not() {
    let mut study = table(&[&[1.0, 3.0], &[6.0, 2.0]]);
    let first = |study: &Study| match describe(study, 0).groups {
        ByGroup::Category(groups) => groups[1][0],
        ByGroup::Measurement(_) => panic!("not a category"),
    };
    assert_eq!(first(&study), LevelShare { count: 6.0, share: 0.75 });
    study.weights = Weights::survey(&[1.0, 3.0, 6.0, 2.0]);
    assert_near(&[first(&study).count, first(&study).share], &[1.0, 0.75], 1e-12);
}

#[test]
fn differences_in_levels_follow_yang_and_dalton() {
    let difference = |cases: &[f64], controls: &[f64]| describe(&table(&[cases, controls]), 0).differences[0];
    let two = -0.5 / f64::sqrt(0.1875);
    assert_near(&[difference(&[3.0, 1.0], &[2.0, 6.0]).unwrap()], &[two], 1e-12);
    assert_near(&[difference(&[0.0, 3.0, 1.0], &[0.0, 2.0, 6.0]).unwrap()], &[-two], 1e-12);

    // Shares (.2, .3, .5) and (.5, .3, .2). Over the last two, d = (0, .3) and S = [.21, −.105; −.105, .205].
    let three = f64::sqrt(0.09 * 0.21 / (0.21 * 0.205 - 0.105 * 0.105));
    assert_near(&[difference(&[2.0, 3.0, 5.0], &[5.0, 3.0, 2.0]).unwrap()], &[three], 1e-12);

    assert_eq!(difference(&[2.0, 3.0, 0.0], &[0.0, 0.0, 4.0]), None);
    assert_eq!(difference(&[2.0, 0.0], &[0.0, 4.0]), None);
    assert_eq!(difference(&[0.0, 2.0, 0.0], &[0.0, 4.0, 0.0]), Some(0.0));
}
