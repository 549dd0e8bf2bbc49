//! What the files that a command writes may take the place of.

use super::*;

const FIT: &str = "fit a.csv b.csv --vars y";
const OUTPUTS: [&str; 5] = ["--save", "--report", "--methods", "--rows", "--r-script"];
const CASES: &str = "y\n1.5\n3.2\n4.1\n8.3\n6.6\n";

fn with_study() -> Folder {
    let folder = Folder::new();
    folder.shell("rm -r data").unwrap();
    folder.write("a.csv", CASES);
    folder.write("b.csv", "y\n2.4\n5.1\n7.7\n9.2\n3.9\n");
    folder
}

fn names(folder: &Folder) -> String {
    folder.shell("echo $(LC_ALL=C ls -A)").unwrap().trim().into()
}

#[test]
fn an_input_is_never_written_over_by_any_of_its_names() {
    let folder = with_study();
    folder.shell("mkdir in; ln -s a.csv soft; ln a.csv hard; ln -s . here").unwrap();
    for (flag, name) in OUTPUTS.into_iter().zip(["a.csv", "soft", "hard", "here/a.csv", "$PWD/in/../a.csv"]) {
        folder.assert_refused(&format!("{FIT} {flag} {name} --overwrite"), "is read by this command");
    }
    folder.assert_refused(&format!("{FIT} --rows /dev/stdout >> a.csv"), "is read by this command");
    folder.assert_refused("fit --report *.csv", "a.csv exists, and is not a report");
    assert_eq!(folder.read("a.csv"), CASES);
}

#[test]
fn a_saved_analysis_can_be_saved_again_but_neither_it_nor_its_data_become_anything_else() {
    let folder = with_study();
    folder.text(&format!("{FIT} --save s.json"));
    folder.assert_refused("run s.json --report s.json --overwrite", "is read by this command");
    folder.text("run s.json --keep 'y > 2' --save s.json");
    let mut saved: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert_eq!(saved["settings"]["data"]["keep"], "y > 2");
    saved["settings"]["data"]["files"][0]["content"] = Value::Null;
    folder.write("s.json", &saved.to_string());
    for run in ["run s.json", "run s.json a.csv"] {
        folder.assert_refused(&format!("{run} --save a.csv --overwrite"), "is read by this command");
    }
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let folder = with_study();
    folder.shell("ln -s out link").unwrap();
    for other in ["out", "./out", "link"] {
        folder.assert_refused(
            &format!("{FIT} --report out --rows {other} --overwrite"),
            "also the file of --report",
        );
    }
    assert_eq!(names(&folder), "a.csv b.csv link");
    folder.assert_refused(&format!("{FIT} --report out > out"), "standard output goes to it");
}

#[test]
fn only_an_output_of_the_same_kind_is_replaced_unasked() {
    let folder = with_study();
    for own in OUTPUTS {
        folder.write("out", "Someone's notes.\n");
        folder.assert_refused(&format!("{FIT} {own} out"), "add --overwrite");
        assert_eq!(folder.read("out"), "Someone's notes.\n");
        folder.text(&format!("{FIT} {own} out --overwrite"));
        folder.text(&format!("{FIT} {own} out"));
        for other in OUTPUTS.into_iter().filter(|&other| other != own) {
            folder.assert_refused(&format!("{FIT} {other} out"), "add --overwrite");
        }
    }
    folder.write("out", "");
    (0..2).for_each(|_| _ = folder.text(&format!("{FIT} --rows out --decimal-comma")));
    folder.write("old.json", &project_file("tests/fixtures/saved/format-1.tiltlab.json"));
    folder.text(&format!("{FIT} --save old.json"));
    assert_eq!(names(&folder), "a.csv b.csv old.json out");
}

#[test]
fn nothing_is_written_unless_everything_can_be() {
    let folder = with_study();
    folder.write("coded.csv", "g,y\nnorth,1.5\nsouth,2.5\nnorth,3.5\nsouth,1.2\n");
    folder.assert_asked("fit coded.csv --group g --save s.json", "reference");
    folder.assert_refused(&format!("{FIT} --save s.json --bandwidth 1e300"), "too large");
    folder.assert_refused(&format!("{FIT} --save s.json --rows ."), "it is a folder");
    // The outputs are checked before the inputs are read.
    folder.assert_refused(
        "fit absent.csv b.csv --save s.json --rows no/rows.csv",
        "no/rows.csv could not be written",
    );
    assert_eq!(names(&folder), "a.csv b.csv coded.csv");
}

#[test]
fn a_replaced_file_keeps_its_links_and_permissions_and_streams_are_written_as_they_are() {
    let folder = with_study();
    folder.shell("touch own; chmod 600 own; ln -s own link").unwrap();
    folder.text(&format!("{FIT} --methods link --rows /dev/null --report /dev/null"));
    let methods = folder.read("own");
    assert!(
        methods.starts_with("We fitted")
            && folder.shell("test -L link && ls -l own").unwrap().starts_with("-rw-------")
    );
    let piped = folder.text(&format!("{FIT} --methods /dev/stdout"));
    folder.text(&format!("{FIT} --methods /dev/stdout > all"));
    assert!(piped.starts_with(&methods) && piped.contains("Table 1"));
    assert_eq!(folder.read("all"), piped);
}
