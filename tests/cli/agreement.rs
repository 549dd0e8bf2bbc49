//! `tiltlab fit --json` against NumPy and R. `scripts/expected` makes the expected values.

use serde_json::json;

use super::*;

fn tolerance(path: &str) -> f64 {
    let is_kernel =
        ["/bandwidth", "/criteria", "/density", "/regression"].iter().any(|key| path.contains(key));
    if is_kernel && !path.contains("least_squares") { 1e-5 } else { 1e-8 }
}

#[test]
fn the_diabetes_data_agrees_with_numpy() {
    let found = Folder::new().json(&format!("fit {DIABETES} --vars age,height,weight --basis linear"));
    assert_agrees(&found, &expected("diabetes"), "", &tolerance);
    assert_agrees(&found, &json!({ "approximate": false }), "", &tolerance);
    assert_eq!(found["warnings"].as_array().unwrap().len(), 1);
    assert_warns(&found, "“age” is not linear");
    for estimator in ["gam", "gam_tensor"] {
        assert_eq!(found["groups"][0]["regression"][estimator]["fitted"].as_array().unwrap().len(), 396);
    }
}

/// R's sievePH gives 0.6670221427, which is ours over twice the controls' share of the rows.
#[test]
fn the_model_tests_statistic_agrees_with_sieveph() {
    let found =
        Folder::new().json(&format!("fit {DIABETES} --vars age,height,weight --basis linear --bootstrap 20"));
    let theirs = found["model_test"]["statistic"].as_f64().unwrap() / (2.0 * 1854.0 / 2250.0);
    assert!((theirs - 0.6670221427).abs() < 1e-9, "{theirs}");
}

#[test]
fn two_and_three_groups_one_to_five_variables_and_each_basis_agree_with_numpy() {
    let folder = Folder::new();
    for fit in expected("fits").as_array().unwrap() {
        let arguments = fit["arguments"].as_str().unwrap();
        assert_agrees(
            &folder.json(&as_released(&format!("fit {arguments}"))),
            &fit["document"],
            &format!("{arguments}: "),
            &tolerance,
        );
    }
}

#[test]
fn curves_and_gaps_agree_with_numpy_under_adjustment_the_penalty_and_the_designs() {
    let folder = Folder::new();
    for fit in expected("curves").as_array().unwrap() {
        let arguments = fit["arguments"].as_str().unwrap();
        // NumPy's penalised fit comes from a general optimiser, which stops at about seven digits.
        let least = if arguments.contains("--firth") { 1e-6 } else { 0.0 };
        let found = folder.json(&as_released(&format!("fit {arguments} --independent")));
        assert_agrees(&found, &fit["document"], &format!("{arguments}: "), &|path| {
            tolerance(path).max(least)
        });
    }
}

#[test]
fn alpha_and_its_standard_error_agree_with_glm_and_drmdel() {
    let folder = Folder::new();
    let glm = json!([{
        "alpha": -0.129_372_53,
        "beta": [0.076_436_009, -0.038_153_393, 0.027_286_948],
    }]);
    assert_agrees(&folder.json(&format!("fit {DIABETES} --basis linear"))["tilts"], &glm, "glm", &|_| 4e-8);
    let drmdel = json!([{ "alpha": -1.229_49, "alpha_se": 0.215_816 }]);
    assert_agrees(
        &folder.json(&format!("fit {DIABETES} --vars weight --basis linear"))["tilts"],
        &drmdel,
        "drmdel",
        &|_| 5e-6,
    );
}

#[test]
fn coefficients_tests_and_information_criteria_agree_with_glm_and_multinom() {
    let (folder, fits) = (Folder::new(), expected("logistic"));
    let survey = "data/self_reported.csv --group status --reference neither --vars age,height_in,weight_lb";
    for (name, arguments, tolerance) in [
        ("diabetes", DIABETES.to_owned(), 1e-8),
        ("height", format!("{DIABETES} --vars height"), 1e-8),
        ("mixed", format!("{DIABETES} --terms 'age,log(weight),sqrt(height),age*height'"), 1e-8),
        // multinom stops on the likelihood's value, which fixes only half of β's digits.
        ("survey", survey.to_owned(), 1e-5),
    ] {
        let mut found = folder.json(&as_released(&format!("fit {arguments}")));
        for key in ["beta", "beta_se"] {
            found[key] = found["tilts"].as_array().unwrap().iter().map(|tilt| tilt[key].clone()).collect();
        }
        // Far in the tail, a p-value moves by half the absolute change in its statistic.
        let statistic = found["likelihood_ratio"].as_f64().unwrap().max(1.0);
        let tolerance =
            |path: &str| if path.ends_with("p_value") { tolerance * statistic } else { tolerance };
        assert_agrees(&found, &fits[name], name, &tolerance);
    }
}

#[test]
fn simulate_agrees_with_the_means_of_numpy_runs() {
    let found = Folder::new().json("simulate 3 --runs 500");
    let means = json!([{ "r2_3": 0.144, "r2_alpha_k": 0.69 }, { "r2_3": 0.144, "r2_alpha_k": 0.64 }]);
    assert_agrees(&found["groups"], &means, "", &|_| 0.08);
}
