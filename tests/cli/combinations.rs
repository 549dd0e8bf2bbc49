//! Every design with every kind of analysis: each gives finite numbers, or is refused for a stated reason.

use super::*;

const DESIGNS: [&str; 4] = ["", "--counts cluster", "--matched stratum", SURVEY];
const GROUPS: [&str; 2] =
    ["--group ever_smoked", "--column band 'cut(height, 163, 173)' --group band --reference '< 163'"];
const ANALYSES: [&str; 8] = [
    "--adjust sex,age --basis spline --product sex age --bootstrap 20",
    "--vars weight --adjust sex --bootstrap 20",
    "--vars age,weight --adjust sex --basis spline --bootstrap 20 --held-out",
    "--vars age,weight --adjust sex --at-level sex male --bootstrap 20",
    "--vars age,weight --bandwidth cv",
    "--vars age,weight --bandwidth cv-simple --common",
    "--vars age,weight --adjust sex --bandwidth held-out",
    "--vars weight --bandwidth cv",
];

/// JSON writes a number that is not finite as null. So a null may stand only where something has no meaning.
fn may_be_null(path: &str, flags: &str) -> bool {
    let has = |flag: &str| flags.contains(flag);
    let ends = |keys: &[&str]| keys.iter().any(|key| path.ends_with(key));
    ends(&["/basis_test/variable"])
        // The tallest and the shortest are of opposite sexes, and hardly overlap.
        || (has("--group band") && (path.starts_with("/gaps/1/") || path.starts_with("/quantile_gaps/1/")))
        // A small group has none for its outer quantiles.
        || (path.starts_with("/quantiles/") && ends(&["_intervals/0", "_intervals/4"]))
        || (has("--matched") && ends(&["/alpha", "/alpha_se"]))
        || (has("--weights")
            && ends(&["/likelihood_ratio", "/likelihood_ratio_p_value", "/wald", "/wald_p_value"]))
        || ((has("--weights") || has("--firth")) && ends(&["/aic", "/bic"]))
        || ["/pointwise/", "/simultaneous/"]
            .iter()
            .any(|band| path.contains(band) && path.rsplit('/').nth(1) == Some(band.trim_matches('/')))
}

fn nulls(value: &Value, path: &str) -> Vec<String> {
    match value {
        Value::Null => vec![path.into()],
        Value::Array(items) => items
            .iter()
            .enumerate()
            .flat_map(|(index, item)| nulls(item, &format!("{path}/{index}")))
            .collect(),
        Value::Object(entries) => {
            entries.iter().flat_map(|(key, entry)| nulls(entry, &format!("{path}/{key}"))).collect()
        }
        _ => Vec::new(),
    }
}

fn check(folder: &Folder, flags: &str) {
    let (command, has) = (format!("fit study.csv --independent {flags}"), |flag: &str| flags.contains(flag));
    if has("--firth") && (has("--matched") || has("--weights")) {
        return folder.assert_refused(&command, "not for matched sets or a survey");
    }
    if has("--matched") && has("band '") {
        return folder.assert_refused(&command, "Matched sets compare two groups");
    }
    let mut found = nulls(&folder.json(&format!("{command} --report report.html --rows rows.csv")), "");
    found.retain(|path| !may_be_null(path, flags));
    assert!(found.is_empty(), "{flags}: {found:?}");
    for file in ["report.html", "rows.csv"] {
        assert!(!folder.read(file).contains("NaN"), "{flags}: {file}");
    }
}

#[test]
fn no_combination_panics_or_gives_a_number_that_is_not_finite() {
    let folder = Folder::new();
    folder.derive("data/health_survey.csv", "study.csv", |index, row| {
        Vec::from_iter((index < 300).then_some(row))
    });
    for design in DESIGNS {
        for groups in GROUPS {
            for analysis in ANALYSES {
                for penalty in ["", "--firth"] {
                    check(&folder, &format!("{design} {groups} {analysis} {penalty}"));
                }
            }
        }
    }
}
