use statrs::statistics::{Data, Median, Statistics};

use super::support::*;

type Figure = fn(Vec<f64>) -> f64;

const MEAN: Figure = |values| values.mean();
const DEVIATION: Figure = |values| values.std_dev();
const ERROR: Figure = |values| (&values).std_dev() / (values.len() as f64).sqrt();
const TOTAL: Figure = |values| values.iter().sum();
const COUNT: Figure = |values| values.len() as f64;
const LEAST: Figure = |values| Statistics::min(values);
const MOST: Figure = |values| Statistics::max(values);
const MEDIAN: Figure = |values| Data::new(values).median();
const UNKNOWN: Figure = |values| values.geometric_mean() + 3.0;
const NAMES: &str = "subject,group,age,height,weight\n";

fn subject_rows(subjects: &[[f64; 3]], group: &str) -> String {
    let row = |(count, [age, height, weight]): (usize, &[f64; 3])| {
        format!("S{count},{group},{age},{height},{weight}\n")
    };
    subjects.iter().enumerate().map(row).collect()
}

/// Rows of `figures` that start with `opening`, rounded to `places`.
fn summary_rows(subjects: &[[f64; 3]], opening: &str, figures: &[Figure], places: usize) -> String {
    let row = |figure: &Figure| {
        let values = [0, 1, 2].map(|column| figure(subjects.iter().map(|subject| subject[column]).collect()));
        format!("{opening},{}\n", values.map(|value| format!("{value:.places$}")).join(","))
    };
    figures.iter().map(row).collect()
}

#[track_caller]
fn assert_only_subjects(text: &str, subjects: &[[f64; 3]]) {
    let table = table(text);
    table.has("weight", &subjects.iter().map(|subject| subject[2]).collect::<Vec<_>>());
    assert!(fixed(text, table.has_no_doubt().fix_for("summaries of the other rows")).rows > subjects.len());
}

#[test]
fn summaries_below_or_above_are_known_by_their_values() {
    let runs: [&[Figure]; 6] = [
        &[MEAN],
        &[TOTAL],
        &[MEDIAN],
        &[MEAN, DEVIATION, ERROR],
        &[COUNT, LEAST, MEAN, DEVIATION],
        &[MEAN, UNKNOWN, DEVIATION],
    ];
    for (seed, figures) in (0..).zip(runs) {
        let subjects = measurements(30, seed);
        let rows = subject_rows(&subjects, "case");
        for (opening, places) in [(",", 1), ("Mittelwert,", 2), ("平均,case", 12)] {
            let summaries = summary_rows(&subjects, opening, figures, places);
            assert_only_subjects(&format!("{NAMES}{rows}{summaries}"), &subjects);
            assert_only_subjects(&format!("{NAMES}{rows}\n{summaries}"), &subjects);
            assert_only_subjects(&format!("{NAMES}{summaries}{rows}"), &subjects);
        }
    }
}

#[test]
fn summaries_of_each_group_are_known() {
    let subjects = measurements(50, 7);
    let (cases, controls) = subjects.split_at(20);
    let rows = [subject_rows(cases, "case"), subject_rows(controls, "control")];
    for figures in [&[MEAN][..], &[MEAN, DEVIATION], &[TOTAL]] {
        let summaries =
            [summary_rows(cases, "M,case", figures, 1), summary_rows(controls, "M,control", figures, 1)];
        let overall = summary_rows(&subjects, "All,", figures, 1);
        assert_only_subjects(
            &[NAMES, &rows[0], &summaries[0], &rows[1], &summaries[1], &overall].concat(),
            &subjects,
        );
        assert_only_subjects(&[NAMES, &rows[0], &rows[1], &summaries[0], &summaries[1]].concat(), &subjects);
    }
}

#[test]
fn a_label_makes_up_for_weaker_figures() {
    let subjects = measurements(24, 9);
    let rows = subject_rows(&subjects, "case");
    let extremes = summary_rows(&subjects, "Rango,", &[LEAST, MOST], 1);
    let column = |column: usize| subjects.iter().map(|subject| subject[column]).collect();
    let mixed = format!("Alle,,{},{:.1},{:.1}\n", MEDIAN(column(0)), MEAN(column(1)), TOTAL(column(2)));
    let in_the_group = summary_rows(&subjects, "S99,Moyenne", &[MEAN], 0) + "S25,case,50,170,75\n";
    assert_only_subjects(&format!("{NAMES}{rows}{extremes}"), &subjects);
    assert_only_subjects(&format!("{NAMES}{rows}{mixed}"), &subjects);
    assert_only_subjects(
        &format!("{NAMES}{rows}{in_the_group}"),
        &[&subjects[..], &[[50.0, 170.0, 75.0]]].concat(),
    );
}

#[test]
fn a_row_of_means_needs_no_mark_at_the_end() {
    let subjects = measurements(30, 8);
    let text =
        format!("{NAMES}{}{}", subject_rows(&subjects, "a"), summary_rows(&subjects, "S30,a", &[MEAN], 1));
    assert_only_subjects(&text, &subjects);
    assert_eq!(attempt(&text, &[("footer", "0")]).unwrap().rows, 31);
}

#[test]
fn subjects_are_not_taken_for_summaries() {
    for seed in 0..300 {
        let subjects = measurements(10 + seed as usize, seed);
        // One measurement in two units matches its mean in both at once.
        let twice = |[_, _, weight]: &[f64; 3]| format!("{weight},{:.1}\n", weight * 2.204_62);
        let alone = |[age, ..]: &[f64; 3]| format!("{age}\n");
        for text in [
            format!("{NAMES}{}", subject_rows(&subjects, "a")),
            format!("kg,lb\n{}", subjects.iter().map(twice).collect::<String>()),
            format!("age\n{}", subjects.iter().map(alone).collect::<String>()),
        ] {
            assert_eq!(table(text).rows, subjects.len(), "seed {seed}");
        }
    }
}

/// With one measurement, a subject often equals some figure of some group. A rare level seems to set it apart.
#[test]
fn subjects_in_groups_are_not_taken_for_summaries_of_their_one_measurement() {
    let mut asked = 0;
    for seed in 0..400 {
        let subjects = measurements(25 + seed as usize % 80, seed);
        for (centre, spread, places) in [(0.0, 1.0, 1), (75.0, 9.7, 2)] {
            let row = |[age, height, weight]: &[f64; 3]| {
                let group = ["case", "control"][*age as usize % 2];
                let site = ["a", "b", "c", "d"][((height - 170.0).abs() / 6.0).min(3.0) as usize];
                format!("{group},{site},{:.places$}\n", (weight - centre) / spread)
            };
            let rows: String = subjects.iter().map(row).collect();
            let table = table(format!("group,site,score\n{rows}"));
            assert!(table.rows == subjects.len() || !table.doubts.is_empty(), "seed {seed}");
            // A site with one subject looks just like the label of a mean.
            let has_lone_label = [",c,", ",d,"].iter().any(|site| rows.matches(site).count() == 1);
            asked += if has_lone_label { 0 } else { table.doubts.len() };
        }
    }
    assert!(asked <= 1, "{asked} plain files got a question");
}

#[test]
fn a_labelled_row_that_may_match_by_chance_is_asked_about() {
    let weights = Vec::from_iter(measurements(30, 8).iter().map(|subject| subject[2]));
    let row = |(count, weight): (usize, &f64)| {
        format!("{},{},{weight}\n", ["case", "control"][count % 2], ["a", "b", "c"][count % 3])
    };
    let rows: String = weights.iter().enumerate().map(row).collect();
    let text = format!("group,site,weight\n{rows}case,Keskiarvo,{:.1}\n", MEAN(weights.clone()));
    assert_eq!(table(&text).doubts[0].question.as_deref(), Some("Are those rows summaries, or subjects?"));
    for (answer, rows) in [("drop", 30), ("keep", 31)] {
        assert_eq!(attempt(&text, &[("summaries", answer)]).unwrap().has_no_doubt().rows, rows);
    }
}

#[test]
fn no_labelled_mean_of_one_measurement_passes_for_a_subject_or_takes_one_along() {
    for seed in 0..200 {
        let weights = Vec::from_iter(measurements(60, seed).iter().map(|subject| subject[2] / 3.0));
        let block = |group: &str, places: std::ops::Range<usize>| {
            let rows: String =
                places.clone().map(|at| format!("P{at},{group},{:.1}\n", weights[at])).collect();
            let shown = weights[places].iter().map(|weight| (weight * 10.0).round() / 10.0).collect();
            format!("{rows}Keskiarvo,{group},{:.1}\n", MEAN(shown))
        };
        let text = format!("id,group,bmi\n{}{}", block("case", 0..25), block("control", 25..60));
        assert_eq!(table(text).rows, 60, "seed {seed}");
    }
}
