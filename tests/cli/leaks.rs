//! What files that are meant for sharing must not hold.

use super::*;

/// Sixty cases and sixty controls, aged 30 to 70 and weighing 55 to 95, and then the `planted` rows.
fn study(planted: &str) -> String {
    let row = |row: usize| {
        let [age, height, weight] = [1.3, 2.9, 4.7].map(|rate| f64::sin(rate * (row * row) as f64));
        let (status, packs) = (["case", "control"][row % 2], if row % 11 == 3 { row / 6 } else { 0 });
        let weight = 75.0 + 8.0 * age + 12.0 * weight;
        format!("{status},{:.1},{:.1},{weight:.1},{packs}\n", 50.0 + 20.0 * age, 170.0 + 9.0 * height)
    };
    format!("status,age,height,weight,packs\n{}{planted}", String::from_iter((0..120).map(row)))
}

/// Every word and hidden description, without the coordinates of what is drawn.
fn wording(report: &str) -> String {
    let hidden = report.split("aria-label=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let shown = report.split_once("<body>").unwrap().1.split('>').map(|rest| rest.split('<').next().unwrap());
    Vec::from_iter(hidden.chain(shown)).join(" ")
}

fn numbers(text: &str) -> Vec<&str> {
    text.split(|letter: char| !letter.is_ascii_digit() && letter != '.')
        .map(|word| word.trim_matches('.'))
        .collect()
}

/// The wording of the default report, and of the one with individuals.
fn reports(folder: &Folder, flags: &str) -> [String; 2] {
    ["", "--individuals"].map(|more| {
        folder.text(&format!("fit study.csv --group status --independent {flags} --report r.html {more}"));
        wording(&folder.read("r.html"))
    })
}

#[test]
fn a_lone_subject_is_in_no_curve_axis_or_comparison() {
    let folder = Folder::new();
    folder.write("study.csv", &study("case,97.3,171.1,187.3,41.7\n"));
    for flags in [
        "--vars age,weight --bootstrap 40",
        "--vars age,weight --bandwidth 0.05,0.05",
        "--vars height,age,weight --basis spline",
        "--vars age,weight --adjust packs --numeric packs --form packs quadratic",
    ] {
        let [plain, whole] = reports(&folder, flags);
        assert!(["97.3", "187.3", "41.7"].iter().any(|value| numbers(&whole).contains(value)), "{flags}");
        for value in ["97.3", "187.3", "187", "41.7"] {
            assert!(!numbers(&plain).contains(&value), "{value} with {flags}");
        }
        assert_eq!(plain.contains("ean weight by age"), !flags.contains("0.05"), "{flags}");
    }
}

#[test]
fn no_axis_follows_the_greatest_value() {
    let folder = Folder::new();
    let axes = |age: f64| {
        folder.write("study.csv", &study(&format!("case,{age},171.1,80,0\n")));
        let [plain, _] = reports(&folder, "--vars age,weight");
        Vec::from_iter(
            plain.split("Horizontal: age, ").skip(1).map(|rest| rest.split(". ").next().unwrap().to_owned()),
        )
    };
    let (first, second) = (axes(88.0), axes(97.0));
    assert!(first.len() > 5 && first.iter().all(|axis| axis == "from 30.0 to 70.0"), "{first:?}");
    assert_eq!(first, second);
}

#[test]
fn a_tiny_group_has_no_quantile_or_mean() {
    let folder = Folder::new();
    folder.write(
        "study.csv",
        &study("rare,41.37,171,66.43,0\nrare,73.77,172,99.43,0\nrare,27.17,173,38.63,0\n"),
    );
    let [plain, whole] = reports(&folder, "--vars age,weight --reference control");
    for value in ["73.8", "27.2", "99.4", "38.6"] {
        assert_eq!([&plain, &whole].map(|text| numbers(text).contains(&value)), [false, true], "{value}");
    }
    for summary in ["41.4 (", "66.4 (", "47.4 ("] {
        assert_eq!([&plain, &whole].map(|text| text.contains(summary)), [false, true], "{summary}");
    }
    let [plain, whole] = reports(&folder, "--adjust age --form age quadratic --reference rare");
    assert_eq!([plain, whole].map(|text| text.contains("vs 41.4")), [false, true]);
}

#[test]
fn a_typed_point_does_not_fetch_a_lone_subject() {
    let folder = Folder::new();
    folder.write("study.csv", &study("case,97.3,171.1,187.3,0\n"));
    folder.text("fit study.csv --group status --vars age,weight --save s.json");
    let mut saved: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    saved["settings"]["typed"] = serde_json::json!([{ "age": 50 }, { "age": 97 }]);
    saved["settings"]["view"]["predict_at"] = "typed".into();
    folder.write("s.json", &saved.to_string());
    folder.text("run s.json --report r.html");
    let plain = wording(&folder.read("r.html"));
    assert!(plain.contains("Predicted weight") && !numbers(&plain).contains(&"187.3"));
}

#[test]
fn no_output_names_a_folder() {
    let folder = Folder::new();
    folder.shell("mkdir j-smith").unwrap();
    folder.write("j-smith/study.csv", &study("case,0,171.1,80,0\n"));
    let outputs = ["save", "report", "methods", "rows", "r-script"];
    let flags = outputs.map(|name| format!("--{name} $PWD/j-smith/{name}")).join(" ");
    let fit = "fit $PWD/j-smith/study.csv --group status --vars extra,weight --column extra 'log(age)'";
    let json = folder.text(&format!("{fit} {flags} --individuals --json"));
    assert!(json.contains("of study.csv") && !json.contains("j-smith"));
    for name in outputs {
        assert!(!folder.read(&format!("j-smith/{name}")).contains("j-smith"), "{name}");
    }
    folder.write("old.json", &project_file("tests/fixtures/released/in-a-folder.tiltlab.json"));
    folder.text("run old.json --report r.html");
    assert!(folder.read("r.html").contains("<pre>tiltlab fit clinic.csv "));
}
