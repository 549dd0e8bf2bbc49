use super::support::*;

const BODY: &str = "101,case,56,170.4\n102,control,60,172.2\n103,case,41,161.1\n104,control,47,180.3\n";
const AGES: [f64; 4] = [56.0, 60.0, 41.0, 47.0];
const QUESTIONS: &str = "Response ID,Which group are you in?,How old are you?,How tall are you?\n";
const FOR_PROGRAMS: &str =
    "\"{\"\"Id\"\":1}\",\"{\"\"Id\"\":2}\",\"{\"\"ImportId\"\":3}\",\"{\"\"ImportId\"\":4}\"\n";

#[test]
fn questions_under_the_names_become_labels() {
    for below in [QUESTIONS.to_owned(), format!("{QUESTIONS}{FOR_PROGRAMS}")] {
        let text = format!("Id,Q1,Q2,Q3\n{below}{BODY}");
        for table in [table(&text), attempt(&text, &[("skip", "0")]).unwrap()] {
            assert_eq!(table.has("Q2", &AGES).has_no_doubt().names(), ["Id", "Q1", "Q2", "Q3"]);
            assert_eq!(table.column("Q2").label.as_deref(), Some("How old are you?"));
        }
    }
}

#[test]
fn names_are_taken_from_whichever_row_has_them() {
    let table = table(format!("id,group,Body,\n,,age,height\n{BODY}"));
    assert_eq!(table.has_no_doubt().names(), ["id", "group", "Body age", "Body height"]);
    assert!(table.has("Body age", &AGES).column("Body age").is_also_called("Age"));
}

#[test]
fn three_rows_may_be_needed_to_tell_names_apart() {
    let table = table(",One,Two\n,Body,Body\nid,h,h\n1,2,3\n2,5,6\n");
    assert_eq!(table.names(), ["id", "One Body h", "Two Body h"]);
}

#[test]
fn the_names_of_tick_boxes_are_not_a_subject() {
    let text = "Id,Age,Symptoms,\n,Response,Cough,Fever\n7,56,Cough,\n8,60,,Fever\n9,41,Cough,Fever\n";
    assert_eq!(table(text).names(), ["Id", "Age Response", "Symptoms Cough", "Symptoms Fever"]);
}

#[test]
fn a_row_of_question_types_is_not_a_subject() {
    let without_ids: String = BODY.lines().map(|line| format!("{}\n", &line[4..])).collect();
    let types = "Response,Open-Ended Response,Open-Ended Response";
    for text in [
        format!("Respondent ID,Group,Age,Height\n,{types}\n{BODY}"),
        format!("ID,Group,Age,Height\n,Antwort,Offene Antwort,Offene Antwort\n{BODY}"),
        format!("Group,Age,Height\n{types}\n{without_ids}"),
    ] {
        let table = table(&text);
        let age = table.columns.iter().find(|column| column.is_also_called("Age")).unwrap();
        assert_eq!((age.numbers(), table.chosen("name-rows").unwrap()), (Some(&AGES[..]), "2"), "{text}");
        attempt(&text, &[("name-rows", "1")]).unwrap().has("Age", &[NAN, 56.0, 60.0, 41.0, 47.0]);
    }
    let choices_only = "Id,Ill,Smokes\n,Response,Response\n7,yes,no\n8,no,no\n9,yes,yes\n10,no,yes\n";
    table(choices_only).has_labels("Ill Response", &["yes", "no"]);
}

#[test]
fn a_first_subject_without_numbers_is_no_second_row_of_names() {
    for first in [",case,refused,refused", "100,unsure,refused,refused", ",,refused,", "none,none,none,none"]
    {
        assert_eq!(
            table(format!("id,group,age,height\n{first}\n{BODY}")).chosen("name-rows").unwrap(),
            "1",
            "{first}"
        );
    }
    let named = "name,city,age,height\nAnn,Oslo,refused,refused\nBo,Rome,5,6\nCy,Rome,7,8\n";
    assert_eq!(table(named).has("age", &[NAN, 5.0, 7.0]).rows, 3);
}

#[test]
fn an_option_may_use_the_name_that_a_column_had_before() {
    let text = format!("id,group,Body,\n,,age,height\n{BODY}");
    attempt(text, &[("missing:Body", "60")]).unwrap().has("Body age", &[56.0, NAN, 41.0, 47.0]);
}

#[test]
fn rows_of_names_can_be_combined_or_skipped_by_hand() {
    let text = format!("a,b,c,d\ne,f,g,h\ni,j,k,l\n{BODY}");
    let table = attempt(&text, &[("skip", "0"), ("name-rows", "2"), ("label-rows", "1")]).unwrap();
    assert_eq!(table.has("c g", &AGES).names(), ["a e", "b f", "c g", "d h"]);
    assert_eq!((table.chosen("name-rows").unwrap(), table.chosen("label-rows").unwrap()), ("2", "1"));
    attempt(&text, &[("skip", "0"), ("label-rows", "2")]).unwrap().has("c", &AGES);
    assert_refused(&text, &[("name-rows", "0")], "from 1 to 10");
    assert_refused(&text, &[("name-rows", "10"), ("label-rows", "99")], "no rows of data");
}

#[test]
fn a_first_subject_of_words_is_not_the_names() {
    for text in [
        "status,age,height\ncase,refused,not measured\ncase,56,170.4\ncontrol,60,172.2\n",
        "code,age,height\nP01,refused,not measured\nP02,56,170.4\nP03,60,172.2\n",
    ] {
        table(text).has("age", &[NAN, 56.0, 60.0]).note("“refused” in 1 cell (line 2)");
    }
}

#[test]
fn a_name_may_start_with_a_digit() {
    for names in ["id,group,2hGlucose,height", "id,group,30min,60min"] {
        let table = table(format!("{names}\n{BODY}"));
        assert_eq!(table.has_no_doubt().names().join(","), names);
    }
    assert_eq!(table("a,70kg\nb,80kg\nc,75kg\n").rows, 3);
}
