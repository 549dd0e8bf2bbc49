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
        assert!(!assert_body(&table).has_no_warning().notes.is_empty());
    }
    let spaced =
        format!("A long title of many words\nAnd one more line of them\ng x y\n{}", BODY.replace(',', " "));
    assert_body(&table(spaced)).has_no_warning();
}

#[test]
fn notes_and_totals_below_are_left_out() {
    for bottom in
        [",,\n,,\n", "\nSource: none\n", "Note:,see page 3,\n", "* rough,,\n,and ready,\n", "Total,10,100\n"]
    {
        assert_body(&table(format!("g,x,y\n{BODY}{bottom}"))).has_no_warning();
    }
    let summarised = format!("g,x,y\n{BODY}Mean,2.5,25\n");
    assert_eq!(fixed(&summarised, assert_body(&table(&summarised)).fix_for("“Mean”")).rows, 5);
}

#[test]
fn totals_that_cannot_be_proved_are_pointed_out() {
    let unlabelled = "x\n1\n2\n3\n4\n10\n";
    fixed(unlabelled, table(unlabelled).fix_for("line 6 are the sums")).has("x", &[1.0, 2.0, 3.0, 4.0]);
    table(format!("g,x,y\n{BODY}Subtotal,12,90\n{BODY}")).warning("Totals on line 6");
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
    assert_body(&table(",g,,x,y,\n,a,,1,10,\n\n,b,,2,20,\n,,,,,\n,a,,3,30,\n  \n,b,,4,40,\n"))
        .has_no_warning();
}

#[test]
fn a_file_without_names_keeps_its_first_row() {
    table(BODY).has("Column 2", &[1.0, 2.0, 3.0, 4.0]).has_no_warning();
    table("1 2 3\n4 5 6\n").has("Column 3", &[3.0, 6.0]).has_no_warning();
    assert_eq!(table(format!("Survey\n{BODY}")).rows, 4);
    assert_eq!(table(format!("a,NA,NA\n{BODY}")).rows, 5);
}

#[test]
fn names_that_are_numbers_are_questioned() {
    let years = format!("g,2019,2020\n{BODY}");
    assert_eq!(
        fixed(&years, table(&years).has("2019", &[1.0, 2.0, 3.0, 4.0]).fix_for("holds numbers")).rows,
        5
    );
    let doses = format!("g,5,50\n{BODY}");
    assert_eq!(fixed(&doses, table(&doses).fix_for("No column names")).names(), ["g", "5", "50"]);
    assert_eq!(table(format!("g,6MWT,5HT\n{BODY}")).has_no_warning().rows, 4);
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
    assert!(table.column("Controls h").is_also_called("h (2)"));
}

#[test]
fn row_names_from_r_are_identifiers() {
    for text in [
        "\"x\" \"y\"\n\"1\" 5 7\n\"2\" 6 8\n",
        "x\ty\nFiat 128\t5\t7\nVolvo\t6\t8\n",
        "\"\",\"x\",\"y\"\n\"1\",5,7\n\"4\",6,8\n",
    ] {
        let table = table(text);
        assert_eq!(
            table.has("x", &[5.0, 6.0]).has("y", &[7.0, 8.0]).has_no_warning().columns[0].content,
            Content::Identifier
        );
    }
    table("id,weight\n1,70,5\n2,80,2\n").warning("one name fewer");
}

#[test]
fn short_rows_are_filled_and_listed() {
    table("x,y,z\n1,2,3\n4,5\n7,8,9\n").has("z", &[3.0, NAN, 9.0]).warning("line 3");
}

#[test]
fn long_rows_are_refused_until_settled() {
    let text = "x,y\n1,2\n3,5,4\n5,6\n";
    let error = assert_refused(text, &[], "line 3");
    fixed(text, &error.fixes[0]).has("y", &[2.0, 6.0]).warning("line 3");
    fixed(text, &error.fixes[1]).has("Column 3", &[NAN, 4.0, NAN]);
    assert_refused("x,y\n1,5,2,5\n3,5,4,5\n", &[], "lines 2, 3");
}

#[test]
fn joined_files_lose_their_repeated_names() {
    assert_body(&table("g,x,y\na,1,10\nb,2,20\ng,x,y\na,3,30\nb,4,40\n")).warning("recur on line 4");
}

#[test]
fn the_top_and_bottom_can_be_set() {
    let text = format!("p,q,r\n9,9,9\n8,8,8\n7,7,7\ng,x,y\n{BODY}c,5,50\n");
    assert_body(&attempt(text, &[("skip", "4"), ("footer", "1")]).unwrap());
}
