//! Comparing and subtracting dates, and the order of day and month.

use super::table::{file, kept, rows_of, run_in, study};
use crate::input::formula::ambiguous_date;
use crate::input::new_columns::add_all;
use crate::input::read_file::ReadFile;
use crate::settings::NewColumn;

fn visits(cells: &[&str], options: &[(&str, &str)]) -> ReadFile {
    file(
        "a.csv",
        &cells.iter().fold("x|visit\n".into(), |text: String, cell| text + "5|" + cell + "\n"),
        options,
    )
}

#[test]
fn dates_are_compared_and_subtracted_by_the_whole_day() {
    let text = "x|start|visit\n1|31.01.2020|2020-01-31 13:05:00\n2|28.02.2000|2000-03-01\n3|28.02.1900|1900-03-01\n\
        4|01.01.2024|1970-01-01\n5|01.01.2024|\n";
    let mut columns = study(vec![file("a.csv", text, &[])], &[], &[]);
    // From Python's datetime.
    assert_eq!(rows_of(&run_in("visit - start", &columns).unwrap()), "0 | 2 | 1 | -19723 | .");
    let copy = NewColumn { name: "seen".into(), formula: "if(x < 3, visit, start)".into() };
    assert!(add_all(&mut columns, &[copy], None).failure.is_none());
    for (filter, rows) in [
        ("2000-03-01 <= visit <= 2020-01-31", "12"),
        ("visit = 2020-01-31", "1"),
        ("visit = 2020-01-31 13:05:00", "1"),
        ("start != 2024-01-01", "123"),
        ("visit > \"1970-01-01\"", "12"),
        ("visit > start", "23"),
        ("visit = start", "1"),
        ("seen > 2020-01-30", "145"),
    ] {
        assert_eq!(kept(filter, &columns), rows, "{filter}");
    }
}

#[test]
fn the_values_settle_the_order_and_else_the_option_does() {
    let month_first = [("dates:visit", "month-first")];
    for (cells, options, example, in_april) in [
        (["03/04/2020", "13/04/2020"], &month_first[..], None, "12"),
        (["4/3/2020", "4/13/2020"], &[], None, "12"),
        (["04/04/2020", "05/05/2020"], &[], None, "1"),
        (["03.04.2020", "04.03.2020"], &[], None, "1"),
        (["03/04/2020", "04/03/2020"], &[], Some("03/04/2020"), "1"),
        (["03/04/2020", "04/03/2020"], &month_first, Some("03/04/2020"), "2"),
    ] {
        let file = visits(&cells, options);
        assert_eq!(ambiguous_date(&file, "visit").as_deref(), example);
        assert_eq!(
            kept("2020-04-01 <= visit < 2020-05-01", &study(vec![file], &[], &[])),
            in_april,
            "{cells:?}"
        );
    }
}

#[test]
fn each_file_has_its_own_order() {
    let files = vec![visits(&["03/04/2020", "13/01/2020"], &[]), visits(&["03/04/2020", "01/13/2020"], &[])];
    assert_eq!(kept("visit = 2020-04-03", &study(files, &[], &[])), "1");
}

#[test]
fn a_cell_that_is_no_sure_date_is_named() {
    for (cell, cause) in [
        ("01/13/2020", "some with the month first, such as “01/13/2020”"),
        ("30/02/2020", "In a.csv, “visit” has “30/02/2020”, which is not a date"),
        ("01/02/55", "“01/02/55”, which is not a date"),
        ("soon", "“soon”, which is not a date"),
    ] {
        let columns = study(vec![visits(&["13/01/2020", "14/01/2020", cell], &[])], &[], &[]);
        assert!(kept("visit > 2020-01-01", &columns).contains(cause), "{cell}");
        assert_eq!(kept("present(visit)", &columns), "123");
    }
}
