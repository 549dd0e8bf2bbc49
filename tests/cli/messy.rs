//! Files whose trouble shows only once rows are put into groups.

use super::Folder;

const FIT: &str = "--group status --vars age,weight";

/// Forty made-up subjects, the first half with the label `first`. `row` writes one from its id, group, age and weight.
fn subjects([first, second]: [&str; 2], row: impl Fn(usize, &str, usize, usize) -> String) -> Vec<String> {
    let subject =
        |id: usize| row(id, if id <= 20 { first } else { second }, 30 + id * 17 % 37, 55 + id * 29 % 43);
    (1..=40).map(subject).collect()
}

fn plain(id: usize, group: &str, age: usize, weight: usize) -> String {
    format!("{id},{group},{age},{weight}\n")
}

fn write(folder: &Folder, id_name: &str, rows: &[String]) {
    folder.write("study.csv", &format!("{id_name},status,age,weight\n{}", rows.concat()));
}

#[test]
fn repeated_subjects_are_asked_about_and_one_row_each_gives_the_clean_fit() {
    let folder = Folder::new();
    write(&folder, "id", &subjects(["case", "control"], plain));
    let clean = folder.json(&format!("fit study.csv {FIT}"));
    for (name, prefix) in [("record_id", ""), ("Proband", ""), ("Kennung", "P")] {
        let visits = |id, group: &str, age, weight| {
            [0, 1, 3].map(|gain| format!("{prefix}{}", plain(id, group, age, weight + gain))).concat()
        };
        write(&folder, name, &subjects(["case", "control"], visits));
        let evidence = format!("120 rows of study.csv have only 40 values of “{name}”");
        let answers = folder.assert_asked(&format!("fit study.csv {FIT}"), &evidence);
        let first_rows = folder.json(&format!("fit study.csv {FIT} {}", answers[0]));
        assert_eq!((&first_rows["tilts"], &first_rows["warnings"]), (&clean["tilts"], &clean["warnings"]));
    }
}

#[test]
fn matched_sets_and_rows_that_take_no_part_are_not_repeated_subjects() {
    let folder = Folder::new();
    let in_pairs = |id, group: &str, age, weight| plain(id % 20, group, age, weight);
    let with_repeat_rows =
        |id, group: &str, age, weight| plain(id, group, age, weight) + &format!("{id},,,\n{id},,,\n");
    for rows in [subjects(["case", "control"], in_pairs), subjects(["case", "control"], with_repeat_rows)] {
        write(&folder, "id", &rows);
        assert_eq!(folder.json(&format!("fit study.csv {FIT}"))["groups"][0]["n"], 20);
    }
}

#[test]
fn a_reference_is_asked_for_unless_its_label_tells() {
    let folder = Folder::new();
    write(&folder, "id", &subjects(["2", "1"], plain));
    assert_eq!(
        folder.assert_asked(&format!("fit study.csv {FIT}"), "the controls"),
        ["--reference 2", "--reference 1"]
    );
    write(&folder, "id", &subjects(["Unaffected", "Affected"], plain)[5..]);
    let told = folder.json(&format!("fit study.csv {FIT}"));
    assert_eq!(told, folder.json(&format!("fit study.csv {FIT} --reference Unaffected")));
}

#[test]
fn a_refusal_for_lack_of_rows_says_where_they_went() {
    let folder = Folder::new();
    let failed = |id, group: &str, age, weight| match (id, group) {
        (40, _) => plain(id, "", age, weight),
        (_, "case") => format!("{id},{group},{age},#NULL!\n"),
        _ => plain(id, group, age, weight),
    };
    write(&folder, "id", &subjects(["case", "control"], failed));
    for cause in ["lost 20 rows to a missing value, in “weight”", "20 spreadsheet errors", "no group: 1 row"]
    {
        folder.assert_refused(&format!("fit study.csv {FIT}"), cause);
    }

    folder.write("few.csv", "g,x,y,z\na,1,5,2\na,2,3,9\nb,3,1,4\nb,5,8,1\nb,7,,3\n,1,2,3\n");
    for cause in ["too few subjects", "lost 1 row to a missing value, in “y”", "no group: 1 row"] {
        folder.assert_refused("fit few.csv --group g --reference b --vars x,y,z", cause);
    }

    write(&folder, "id", &subjects(["case", ""], plain));
    folder.assert_refused(&format!("fit study.csv {FIT}"), "no group: 20 rows");
    write(&folder, "id", &subjects(["", ""], plain));
    folder.assert_refused(
        &format!("fit study.csv {FIT} --reference control"),
        "“status” is missing in all 40 rows",
    );
}

#[test]
fn either_part_of_a_combined_name_chooses_its_column() {
    let folder = Folder::new();
    let rows = subjects(["case", "control"], plain);
    write(&folder, "id", &rows);
    folder.write("headed.csv", &format!("id,status,Baseline,\n,,age,weight\n{}", rows.concat()));
    let betas = ["study", "headed"]
        .map(|file| folder.json(&format!("fit {file}.csv {FIT}"))["tilts"][0]["beta"].take());
    assert!(betas[0].is_array() && betas[0] == betas[1]);
}

#[test]
fn a_very_long_name_is_shown_in_part() {
    let folder = Folder::new();
    folder.write("long.csv", &format!("{},y\n1,2\n3,4\n", "x".repeat(100_000)));
    assert!(folder.text("read long.csv").len() < 1_000);
    let complaint = folder.shell("tiltlab fit long.csv --group g").unwrap_err();
    assert!(complaint.contains("no column “g”") && complaint.len() < 1_000);
}
