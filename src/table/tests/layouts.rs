use super::support::*;
use crate::table::{Content, Table};

const BODY: &str = "a,1,10\nb,2,20\na,3,30\nb,4,40\n";

#[track_caller]
fn assert_body(table: &Table) -> &Table {
    assert_eq!(table.names(), ["g", "x", "y"], "{table:?}");
    table.has("x", &[1.0, 2.0, 3.0, 4.0]).has("y", &[10.0, 20.0, 30.0, 40.0])
}

#[test]
fn titles_and_units_are_left_out() {
    for top in [
        "Survey\n\ng,x,y\n",
        ",,\nSurvey of 2020,,\ng,x,y\n",
        "Exported:,2024-01-31\nRows:,4\n\ng,x,y\n",
        "# made by a, b, c\ng,x,y\n",
        ",Size,Size\ng,x,y\n",
        "g,x,y\n,cm,kg\n",
        "g,x,y\n-,-,-\n",
        "g,x,y\n(-),(m/s),[furlongs]\n",
    ] {
        let table = table(format!("{top}{BODY}"));
        assert!(!assert_body(&table).has_no_doubt().notes.is_empty());
    }
    let spaced =
        format!("A long title of many words\nAnd one more line of them\ng x y\n{}", BODY.replace(',', " "));
    assert_body(&table(spaced)).has_no_doubt();
}

#[test]
fn notes_and_totals_below_are_left_out() {
    for bottom in
        [",,\n,,\n", "\nSource: none\n", "Note:,see page 3,\n", "* rough,,\n,and ready,\n", "Total,10,100\n"]
    {
        assert_body(&table(format!("g,x,y\n{BODY}{bottom}"))).has_no_doubt();
    }
    let named_max = format!("g,x,y\n{BODY}Max,2,35\nA note below\n");
    assert_eq!(fixed(&named_max, assert_body(&table(&named_max)).other_answer("“Max”")).rows, 5);
}

#[test]
fn totals_that_cannot_be_proved_are_asked_about() {
    let unlabelled = "x\n1\n2\n3\n4\n10\n";
    fixed(unlabelled, table(unlabelled).other_answer("total: line 6")).has("x", &[1.0, 2.0, 3.0, 4.0]);
    let labelled = format!("g,x,y\n{BODY}Subtotal,12,90\n{BODY}");
    assert_eq!(fixed(&labelled, table(&labelled).other_answer("total: line 6")).has_no_doubt().rows, 8);
}

#[test]
fn rows_of_data_at_either_end_are_not_taken_for_notes() {
    for row in ["a,,", "c,NA,NA", "c,<5,<5", "c,refused,7", "a,refused,refused"] {
        for text in [format!("g,x,y\n{row}\n{BODY}"), format!("g,x,y\n{BODY}{row}\n")] {
            let table = table(&text);
            assert_eq!((table.rows, table.names()), (5, vec!["g", "x", "y"]), "{text}");
        }
    }
    table("g,x\na:,1\nb:,2\nc:,3\nd:,4\ne:,5\n").has("x", &[1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn empty_rows_and_columns_are_left_out() {
    assert_body(&table(",g,,x,y,\n,a,,1,10,\n\n,b,,2,20,\n,,,,,\n,a,,3,30,\n  \n,b,,4,40,\n")).has_no_doubt();
}

#[test]
fn a_file_without_names_keeps_its_first_row() {
    table(BODY).has("Column 2", &[1.0, 2.0, 3.0, 4.0]).has_no_doubt();
    table("1 2 3\n4 5 6\n").has("Column 3", &[3.0, 6.0]).has_no_doubt();
    assert_eq!(table(format!("Survey\n{BODY}")).rows, 4);
    assert_eq!(table(format!("a,NA,NA\n{BODY}")).rows, 5);
}

#[test]
fn names_that_are_numbers_are_questioned() {
    let years = format!("g,2019,2020\n{BODY}");
    assert_eq!(
        fixed(&years, table(&years).has("2019", &[1.0, 2.0, 3.0, 4.0]).other_answer("starts on line 1")).rows,
        5
    );
    let doses = format!("g,5,50\n{BODY}");
    assert_eq!(fixed(&doses, table(&doses).other_answer("starts on line 1")).names(), ["g", "5", "50"]);
    assert_eq!(table(format!("g,6MWT,5HT\n{BODY}")).has_no_doubt().rows, 4);
}

#[test]
fn repeated_and_empty_names_are_made_unique() {
    let table = table("x,X,,x (2),\"two\n words\"\n1,2,3,4,5\n");
    assert_eq!(table.names(), ["x", "X (3)", "Column 3", "x (2)", "two words"]);
}

#[test]
fn names_under_wider_headings_are_not_taken_for_units() {
    let table = table("Cases,,Controls,\nh,w,h,w\n1,2,3,4\n5,6,7,8\n");
    assert_eq!(table.names(), ["Cases h", "Cases w", "Controls h", "Controls w"]);
}

#[test]
fn row_names_from_r_are_identifiers() {
    for text in [
        "\"x\" \"y\"\n\"1\" 5 7\n\"2\" 6 8\n",
        "x\ty\nFiat 128\t5.0\t7\nVolvo\t6\t8\n",
        "\"\",\"x\",\"y\"\n\"1\",5,7\n\"4\",6,8\n",
    ] {
        let table = table(text);
        assert_eq!(
            table.has("x", &[5.0, 6.0]).has("y", &[7.0, 8.0]).has_no_doubt().columns[0].content,
            Content::Identifier
        );
    }
    let commas = "id,weight\n1,70,5\n2,80,2\n";
    fixed(commas, table(commas).other_answer("one cell more on lines 2, 3")).has("weight", &[70.5, 80.2]);
}

#[test]
fn short_rows_are_asked_about_unless_only_text_can_be_lacking() {
    let text = "x,y,z\n1,2,3\n4,5\n7,8,9\n";
    fixed(text, table(text).has("z", &[3.0, NAN, 9.0]).other_answer("line 3")).has("z", &[3.0, 9.0]);
    table("x,y,note\n1,2,tall\n4,5\n7,8,thin\n").has("y", &[2.0, 5.0, 8.0]).has_no_doubt();
    table("x,sex,smoker\n1,m,no\n4,yes\n7,f,no\n").doubt("line 3");
}

#[test]
fn long_rows_are_refused_until_settled() {
    let text = "x,y\n1,2\n30,50,4\n5,6\n";
    let error = assert_refused(text, &[], "line 3");
    fixed(text, &error.fixes[0]).has("y", &[2.0, 50.4, 6.0]);
    fixed(text, &error.fixes[1]).has("x", &[1.0, 30.5, 5.0]);
    fixed(text, &error.fixes[2]).has("y", &[2.0, 6.0]).note("line 3");
    fixed(text, &error.fixes[3]).has("Column 3", &[NAN, 4.0, NAN]);
    assert_refused("x,y\n1,5,2,5\n3,5,4,5\n", &[], "lines 2, 3");
}

#[test]
fn joined_files_lose_their_repeated_names_and_must_keep_their_order() {
    assert_body(&table("g,x,y\na,1,10\nb,2,20\ng,x,y\na,3,30\nb,4,40\n"))
        .has_no_doubt()
        .note("recur on line 4");
    let reordered = table(format!("g,x,y\n{BODY}g,Y,X\n{BODY}"));
    assert_eq!(reordered.doubt("another order on line 6").question, None);
}

#[test]
fn the_top_and_bottom_can_be_set() {
    let text = format!("p,q,r\n9,9,9\n8,8,8\n7,7,7\ng,x,y\n{BODY}c,5,50\n");
    assert_body(&attempt(text, &[("skip", "4"), ("footer", "1")]).unwrap());
}
