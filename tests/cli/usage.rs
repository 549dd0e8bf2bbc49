//! Output for people, and mistakes in the arguments.

use serde_json::json;

use super::*;

#[test]
fn without_json_it_prints_tables() {
    let folder = Folder::new();
    for (arguments, words) in [
        (format!("fit {DIABETES} --basis linear"), &["0.0764", "401.17", "1,854", "As published"][..]),
        ("read data/penguins.csv".into(), &["344 rows", "4201.7544"]),
        ("simulate 4 --runs 2".into(), &["In the paper", "0.336"]),
    ] {
        let printed = folder.text(&arguments);
        assert!(words.iter().all(|word| printed.contains(word)), "{printed}");
    }
}

#[test]
fn read_describes_each_column() {
    let folder = Folder::new();
    folder.write("small.csv", "name;dose\nab;1,5\ncd;NA\nef;4\n");
    let columns = json!([
        { "name": "name", "kind": "text", "missing": 0 },
        { "name": "dose", "kind": "number", "missing": 1, "mean": 2.75 },
    ]);
    assert_agrees(&folder.json("read small.csv"), &json!({ "rows": 3, "columns": columns }), "", &|_| 0.0);
}

#[test]
fn the_bootstrap_follows_its_seed() {
    let folder = Folder::new();
    let run = |seed: u64| folder.json(&format!("fit {PENGUINS} --bootstrap 40 --seed {seed}"));
    let first = run(1);
    assert_eq!(first, run(1));
    assert_ne!(first["differences"], run(2)["differences"]);
    let [p_value, failed] = ["p_value", "failed"].map(|key| first["model_test"][key].as_f64().unwrap());
    let rank = (41.0 - failed) * p_value;
    assert!((1.0..=41.0).contains(&rank) && (rank - rank.round()).abs() < 1e-9, "{rank}");
}

#[test]
fn a_mistake_is_one_line_that_names_it() {
    let folder = Folder::new();
    folder.assert_refused("fit absent.csv data/penguins.csv", "absent.csv could not be read");
    folder.assert_refused("fit data/penguins.csv", "--group");
    folder.assert_refused(
        &format!("fit {PENGUINS} --leave-out adelie"),
        "is the reference, and is also left out",
    );
    folder.assert_refused("simulate 1 --runs 0", "number of runs");
    for (flags, cause) in [
        ("--vars age,wait", "no column “wait”"),
        ("--vars age,AGE", "“age” is chosen twice"),
        ("--bandwidth 1,2", "one number for each of age, height, weight"),
        ("--bandwidth 1,0,2", "height must be a number above zero"),
        ("--bandwidth -1,1,2", "age must be a number above zero"),
        ("--bandwidth 1,1,1e-30", "too small for “weight”"),
        ("--basis cubic", "“cubic”"),
        ("--terms age^3", "“age^3”"),
        ("--reference nobody", "no group “nobody”"),
        ("--name nobody Somebody", "no group “nobody”"),
        ("--unit wait kg", "“wait” is not one of the variables"),
        ("--hold weight 80", "“weight” is not one of the covariates"),
        ("--hold age 1,250", "“1,250” is not a number"),
        ("--along weight", "“weight” is not one of the covariates"),
        ("--keep 'age >'", "expected a number"),
        ("--bootstrap 0", "number of bootstrap samples"),
        ("--alpha NaN", "α must be between"),
        ("--read colour=red", "no read option"),
        ("--vars age --rows absent/rows.csv", "could not be written"),
    ] {
        folder.assert_refused(&format!("fit {DIABETES} {flags}"), cause);
    }
}

#[test]
fn names_in_flags_match_despite_case() {
    let folder = Folder::new();
    let fit = "fit data/penguins.csv --group sex --reference male --vars bill_length_mm,bill_depth_mm,body_mass_g --bootstrap 20";
    let flags = "--name male m --along bill_length_mm --hold bill_depth_mm 18";
    let shouted = "--name MALE m --along BILL_LENGTH_MM --hold Bill_Depth_mm 18";
    assert_eq!(folder.json(&format!("{fit} {shouted}")), folder.json(&format!("{fit} {flags}")));
}

#[test]
fn twelve_groups_and_variables_fit_and_thirteen_are_refused() {
    let folder = Folder::new();
    let names = Vec::from_iter((1..=13).map(|number| format!("v{number}")));
    let row = |row: usize| {
        let values = (1..=13).map(|column| format!(",{:.4}", f64::sin((row * row * column + column) as f64)));
        format!("g{}{}\n", row % 13, String::from_iter(values))
    };
    folder.write("wide.csv", &format!("arm,{}\n{}", names.join(","), String::from_iter((0..520).map(row))));
    let fit = |variables: usize| {
        format!("fit wide.csv --group arm --reference g1 --vars {}", names[..variables].join(","))
    };
    assert_eq!(folder.json(&format!("{} --leave-out g0", fit(12)))["degrees_of_freedom"], 132);
    folder.assert_refused(&fit(13), "13 variables are chosen, and the limit is 12");
    folder.assert_refused(&fit(12), "13 groups, and the limit is 12");
    folder.assert_refused(&format!("{} --leave-out g0 --basis second-order", fit(12)), "90 terms");
}

/// `cargo install --git` refuses a repository in which two packages have binaries.
#[test]
fn the_fuzzers_package_has_no_binary() {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/Cargo.toml");
    let arguments = ["metadata", "--no-deps", "--format-version", "1", "--manifest-path", manifest];
    let output = std::process::Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let targets = metadata["packages"][0]["targets"].as_array().unwrap();
    assert_eq!(Vec::from_iter(targets.iter().map(|target| &target["kind"][0])), ["example"]);
}
