//! Quantiles, the marker, the population and the attributable fraction.

use serde_json::json;

use super::*;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Whether each has diabetes, with the age and the weight, for the survey's complete rows.
fn people(folder: &Folder) -> Vec<(bool, f64, f64)> {
    let person = |line: &str| {
        let cells = Vec::from_iter(line.split(','));
        Some((cells[0] == "yes", cells[5].parse().ok()?, cells[7].parse().ok()?))
            .filter(|_| !cells[0].is_empty())
    };
    folder.read("data/health_survey.csv").lines().filter_map(person).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values = Vec::from_iter(values);
    values.iter().sum::<f64>() / values.len() as f64
}

/// The value of a curve at the point nearest to `x`, and that point.
fn near(x: f64, xs: &Value, ys: &Value) -> [f64; 2] {
    let points =
        xs.as_array().unwrap().iter().zip(ys.as_array().unwrap()).map(|(x, y)| [number(x), number(y)]);
    points.min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs())).unwrap()
}

#[test]
fn case_control_samples_recover_the_curve_and_the_risks_of_their_population() {
    const SAMPLES: usize = 10;
    let folder = Folder::new();
    let everyone = people(&folder);
    let prevalence = mean(everyone.iter().map(|person| f64::from(person.0)));
    let curve_at = |age: f64, people: &[(bool, f64, f64)]| {
        let kernel = |own: f64| (-0.5 * ((own - age) / 4.0).powi(2)).exp();
        mean(people.iter().map(|person| kernel(person.1) * person.2))
            / mean(people.iter().map(|person| kernel(person.1)))
    };
    let risk_at = |weight: f64| {
        mean(
            everyone
                .iter()
                .filter(|person| (person.2 - weight).abs() < 10.0)
                .map(|person| f64::from(person.0)),
        )
    };

    let (mut errors, mut naive_error) = ([0.0; 7], 0.0);
    for sample in 0..SAMPLES {
        // Half of the cases, and a tenth of the controls.
        let is_drawn = |&(row, person): &(usize, &(bool, f64, f64))| {
            row % if person.0 { 2 } else { SAMPLES } == sample % if person.0 { 2 } else { SAMPLES }
        };
        let drawn = Vec::from_iter(everyone.iter().enumerate().filter(is_drawn).map(|(_, &person)| person));
        let lines =
            drawn.iter().map(|(is_case, age, weight)| format!("{},{age},{weight}\n", u8::from(*is_case)));
        folder.write("sample.csv", &("case,age,weight\n".to_owned() + &String::from_iter(lines)));
        let fit = |flags: &str| {
            folder.json(&format!("fit sample.csv --group case --prevalence {prevalence} {flags}"))["population"].take()
        };
        let (by_age, alone) = (fit("--vars age,weight --bandwidth 4,5"), fit("--vars weight"));

        let places = [(35.0, "direct"), (50.0, "direct"), (65.0, "direct"), (50.0, "pooled")];
        let curve = places.map(|(age, way)| near(age, &by_age["curve"]["at"][0], &by_age["curve"][way]));
        let risks =
            [60.0, 80.0, 100.0].map(|weight| near(weight, &alone["risk"]["at"], &alone["risk"]["risk"]));
        let found = curve
            .map(|[age, mean]| mean - curve_at(age, &everyone))
            .into_iter()
            .chain(risks.map(|[weight, risk]| risk - risk_at(weight)));
        errors.iter_mut().zip(found).for_each(|(error, found)| *error += found / SAMPLES as f64);
        naive_error += (curve_at(50.0, &drawn) - curve_at(50.0, &everyone)) / SAMPLES as f64;
    }
    println!("Errors of the curve and the risks: {errors:.3?}. All rows together at 50: {naive_error:.1}.");
    assert!(naive_error > 3.0 && errors[..4].iter().all(|kilograms| kilograms.abs() < 1.0), "{errors:?}");
    assert!(errors[4..].iter().all(|risk| risk.abs() < 0.02), "{errors:?}");
}

#[test]
fn a_cutoff_and_a_prevalence_give_the_two_by_two_tables_values() {
    let folder = Folder::new();
    let positive = |file: &str| {
        let text = folder.read(&format!("data/diabetes_{file}.csv"));
        mean(
            text.lines()
                .skip(1)
                .map(|line| f64::from(line.rsplit(',').next().unwrap().parse::<f64>().unwrap() >= 100.0)),
        )
    };
    let (sensitivity, specificity) = (positive("cases"), 1.0 - positive("controls"));
    let fit = folder.json(&format!("fit {DIABETES} --cutoff 100 --prevalence 10% --save saved.json --report report.html --methods methods.txt"));
    let expected = json!({
        "marker": { "cutoff": 100, "sensitivity": sensitivity, "specificity": specificity, "pooled": { "cutoff": 100 } },
        "population": {
            "ppv": sensitivity / (sensitivity + 9.0 * (1.0 - specificity)),
            "npv": 9.0 * specificity / (9.0 * specificity + 1.0 - sensitivity),
            // A linear term makes each group's masses give its own mean.
            "mean": 0.1 * number(&fit["table_1"][2]["groups"][0]["mean"]) + 0.9 * number(&fit["table_1"][2]["groups"][1]["mean"]),
        },
    });
    assert_agrees(&fit, &expected, "", &|_| 1e-9);
    assert_eq!(folder.json("run saved.json"), fit);
    let report = folder.read("report.html");
    for part in ["--cutoff 100 --prevalence 0.1", "at every quantile", "A cut-off on weight", "Absolute risk"]
    {
        assert!(report.contains(part), "{part}");
    }
    assert!(folder.read("methods.txt").contains("at a prevalence of 10.0%"));
    assert!(folder.json(&format!("fit {DIABETES}"))["population"].is_null());
    folder.assert_refused(&format!("fit {DIABETES} --prevalence 10"), "The prevalence");
}

#[test]
fn a_survey_has_its_own_prevalence_and_matched_sets_have_none() {
    let folder = Folder::new();
    let matched = folder.json(&format!("fit {SETS} --matched set --vars weight --prevalence 0.1"));
    assert!(matched["population"].is_null());
    assert_warns(&matched, "matched controls do not represent the population");

    let text = folder.read("data/health_survey.csv");
    let rows = Vec::from_iter(text.lines().filter_map(|line| {
        let cells = Vec::from_iter(line.split(','));
        Some([f64::from(cells[0] == "yes"), cells[7].parse().ok()?, cells[10].parse().ok()?])
            .filter(|_| !cells[0].is_empty())
    }));
    let weighted = |of: &dyn Fn(&[f64; 3]) -> f64| {
        mean(rows.iter().map(|row| row[2] * of(row))) / mean(rows.iter().map(|row| row[2]))
    };
    let survey = folder.json(&format!("fit {HEALTH} {SURVEY} --vars weight --cutoff 90 --bootstrap 40"));
    let expected = json!({
        "prevalence": weighted(&|row| row[0]),
        "mean": weighted(&|row| row[1]),
        "ppv": weighted(&|row| row[0] * f64::from(row[1] >= 90.0)) / weighted(&|row| f64::from(row[1] >= 90.0)),
    });
    assert_agrees(&survey["population"], &expected, "", &|_| 1e-9);
    let [low, high] = [0, 1].map(|end| number(&survey["marker"]["auc_interval"][end]));
    assert!((low..high).contains(&number(&survey["marker"]["auc"])));
}

#[test]
fn counts_give_the_results_of_their_subjects_written_out() {
    let folder = Folder::new();
    let cells = [
        (1, 3.5, 4),
        (1, 5.25, 9),
        (1, 7.5, 12),
        (1, 9.75, 5),
        (0, 2.0, 11),
        (0, 3.5, 20),
        (0, 5.25, 14),
        (0, 8.0, 6),
    ];
    let lines = cells.map(|(case, dose, count)| format!("{case},{dose},{count}\n"));
    folder.write("counts.csv", &format!("case,dose,count\n{}", lines.concat()));
    let lines = cells.map(|(case, dose, count)| format!("{case},{dose}\n").repeat(count));
    folder.write("subjects.csv", &format!("case,dose\n{}", lines.concat()));
    let [counted, listed] = ["counts.csv --counts count", "subjects.csv --independent"].map(|file| {
        folder.json(&format!("fit {file} --group case --vars dose --prevalence 0.02 --bootstrap 30"))
    });
    for key in ["quantile_gaps", "quantiles", "marker", "population", "held_out_roc"] {
        assert!(!listed[key].is_null());
        assert_agrees(&counted[key], &listed[key], key, &|_| 1e-9);
    }
}

#[test]
fn the_summary_says_when_the_difference_is_uneven() {
    let summary = Folder::new().text(&format!("fit {DIABETES} --bootstrap 100"));
    assert!(
        summary.contains("uneven: 5.9 between the 10th percentiles, and 18.6 between the 90th"),
        "{summary}"
    );
}

#[test]
fn a_two_by_two_table_has_the_textbooks_attributable_fraction_and_area() {
    let folder = Folder::new();
    folder.write("table.csv", "exposed,cases,controls\nyes,3000,1000\nno,2000,4000\n");
    let fit = folder.json("fit table.csv");
    // 1 − AF is the unexposed share of the cases over that of the controls, whose logarithm has Walter's variance.
    let (remaining, error) = (0.4 / 0.8, f64::sqrt(0.6 / 2000.0 + 0.2 / 4000.0));
    let interval = [1.0, -1.0].map(|side| 1.0 - remaining * (side * 1.959_964 * error).exp());
    let expected = json!({ "estimate": 1.0 - remaining, "interval": interval });
    assert_agrees(&fit["exposures"][0]["attributable_fraction"], &expected, "", &|_| 1e-5);
    // Every fold has the table's own shares: the mean of the sensitivity and the specificity.
    assert_agrees(&fit["held_out_roc"][0]["auc"], &json!(0.7), "", &|_| 1e-9);
}

#[test]
fn noise_has_no_area_on_held_out_subjects() {
    let folder = Folder::new();
    let columns = Vec::from_iter((0..20).map(|column| format!("x{column}"))).join(",");
    let row = |row: usize| {
        let values = (0..20)
            .map(|column| format!("{:.4}", f64::sin(((row + 1) * (row + 3) * (2 * column + 5)) as f64)));
        format!("{},{}\n", row % 2, Vec::from_iter(values).join(","))
    };
    folder.write("noise.csv", &format!("case,{columns}\n{}", String::from_iter((0..120).map(row))));
    // The rows that were fitted would give about 0.74.
    let area = number(
        &folder.json(&format!("fit noise.csv --group case --adjust {columns}"))["held_out_roc"][0]["auc"],
    );
    assert!((area - 0.5).abs() < 0.15, "{area}");
}

#[test]
fn clusters_without_weights_give_no_prevalence() {
    let fit = "fit data/health_survey.csv --group diabetes --exposure weight --clusters cluster --strata stratum --independent";
    let folder = Folder::new();
    assert!(folder.json(fit)["population"].is_null());
    assert!(folder.json(&format!("{fit} --weights sampling_weight"))["population"]["prevalence"].is_number());
}

#[test]
fn the_printed_cut_off_calls_the_same_subjects_positive() {
    let (folder, fit) =
        (Folder::new(), format!("fit {DIABETES} --column bmi 'weight / (height / 100)^2' --exposure bmi"));
    let text = folder.text(&fit);
    let printed =
        text.split("bmi ≥ ").nth(1).unwrap().split_whitespace().next().unwrap().trim_end_matches('.');
    let counts = |flags: &str| folder.json(&format!("{fit} {flags}"))["marker"]["counts"].take();
    assert_eq!(counts(&format!("--cutoff {printed}")), counts(""));
}
