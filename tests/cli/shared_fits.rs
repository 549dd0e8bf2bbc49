//! Small studies with a far row, a heavy weight or many ties, and R's results for them. They are not part of the
//! project, so this runs only where they lie beside it.

use super::*;

#[test]
#[ignore = "needs ../shared/files"]
fn public_files_that_are_awkward_to_fit_get_the_right_fit_or_cause() {
    let folder = Folder(Path::new(ROOT).join("../shared/files/fits"));
    let fit = |file: &str, flags: &str| format!("fit {file}.csv --group g --reference control {flags}");
    for (file, adjusted, betas, tolerance) in [
        ("firth_local_maximum", "x,age", &[0.233_460_2][..], 1e-6),
        ("firth_local_maximum_skewed", "x,age", &[0.0119], 5e-3),
        ("firth_refuses_skewed", "x1,x2,x3", &[6.758e-7, 0.029_489, -0.001_046], 5e-4),
    ] {
        let found = folder.json(&fit(file, &format!("--adjust {adjusted} --firth")));
        for (column, beta) in betas.iter().enumerate() {
            let ours = found["tilts"][0]["beta"][column].as_f64().unwrap();
            assert!((ours / beta - 1.0).abs() < tolerance, "{file}: {ours}");
        }
        for ratio in found["odds_ratios"].as_array().unwrap() {
            let [low, high] = [0, 1].map(|end| ratio["adjusted"]["interval"][end].as_f64().unwrap());
            let is_significant = ratio["adjusted"]["p_value"].as_f64().unwrap() < 0.05;
            assert_eq!(is_significant, low > 1.0 || high < 1.0, "{file}: {ratio}");
        }
    }
    let far = fit("matched_outlier_refused", "--adjust x1,x2,x3 --matched set");
    folder.assert_refused(&far, "“x1” is 1000000000 in data row");
    assert_warns(
        &folder.json(&fit("survey_only_1_rows", "--adjust x1,x2,x3 --weights w")),
        "of the weight of control",
    );

    let rare = &folder.json("fit firth_wald.csv --group status --firth --adjust rare,site")["odds_ratios"][0]
        ["adjusted"];
    let found =
        [&rare["interval"][0], &rare["interval"][1], &rare["p_value"]].map(|value| value.as_f64().unwrap());
    assert!(
        found.iter().zip([1.39, 6595.0, 0.032]).all(|(ours, right)| (ours / right - 1.0).abs() < 0.015),
        "{rare}"
    );
    let few = folder.json(&fit("survey_3_cases_null", "--adjust x1,x2,x3 --weights w"));
    assert!(few["wald_p_value"].is_null());
    assert_warns(&few, "no test of whether the groups differ");

    let adjusted =
        |fit: &Value, place: usize| fit["odds_ratios"][place]["adjusted"]["odds_ratio"].as_f64().unwrap();
    let both =
        folder.json("fit product_01.csv --group case --adjust smoke,asbestos --product smoke asbestos");
    assert!(
        (adjusted(&both, 1) - 3.14116).abs() < 1e-5 && both["odds_ratios"][1]["where"]["asbestos"] == 1.0
    );
    let empty = folder.json("fit product_empty.csv --group case --adjust drug,site --product site drug");
    assert!((adjusted(&empty, 0) - 0.876_623).abs() < 1e-6);
    assert_warns(&empty, "site");

    for file in ["mostly_zero", "sixty_zero"] {
        let cut = folder
            .json(&format!("fit {file}.csv --group case --column q 'quantiles(pack_years, 4)' --adjust q"));
        let levels = cut["table_1"][0]["levels"].as_array().unwrap();
        assert_eq!((levels.len(), &levels[0]), (4, &"0".into()));
    }
    let bent = folder.json("fit mostly_zero.csv --group case --adjust pack_years --form pack_years spline");
    assert_eq!(bent["terms"].as_array().unwrap().len(), 4);
    assert!(bent["likelihood_ratio_p_value"].as_f64().unwrap() < 1e-3);
}
