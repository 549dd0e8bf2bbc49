//! Every error says where, what was expected and what was found.

use super::table::{rows_of, run};

fn assert_errors(cases: &[(&str, usize, &str, &str)]) {
    for (formula, character, expected, found) in cases {
        let message = run(formula).expect_err(formula);
        assert!(message.starts_with(&format!("At character {character}, expected {expected}")), "{message}");
        assert!(message.ends_with(&format!(" but found {found}.")), "{message}");
    }
}

#[test]
fn malformed_text_is_refused() {
    assert_errors(&[
        ("", 1, "a number, a column", "the end of the text"),
        ("x × ÷ 2", 5, "a number, a column", "“÷”"),
        ("(x + 1", 7, "an operator or “)”", "the end of the text"),
        ("x + 1)", 6, "an operator or the end", "“)”"),
        ("2,5 * x", 1, "a number with a point", "“2,5”"),
        ("age < 40,5", 7, "a number with a point", "“40,5”"),
        ("age < 40,5 and x > 0", 7, "a number with a point", "“40,5”"),
        ("1,000 < age", 1, "a number with a point", "“1,000”"),
        ("original(x + 1)", 1, "a column's name", "a formula"),
        ("2 x", 3, "an operator or the end", "“x”"),
        ("1.2.3", 1, "one of the columns", "“1.2.3”"),
        ("1e999", 1, "a number below", "“1e999”"),
        ("age = Male", 7, "one of the columns “age”, “Weight (kg)”", "“Male”"),
        ("sex = \"Male", 7, "a closing \"", "none"),
        ("ln(x)", 1, "one of the functions log, log2", "“ln”"),
        ("1 + log(x, 2)", 5, "1 argument, as in log(x)", "2"),
        ("cut(x)", 1, "2 or more arguments", "1"),
        ("min(x; 1)", 6, "an operator, a comma or “)”", "“;”"),
        ("1 < x < 2 < 3", 11, "“and” between two comparisons", "“<”"),
    ]);
}

#[test]
fn a_value_of_the_wrong_kind_is_refused() {
    assert_errors(&[
        ("1 + sex", 5, "a number", "the text of “sex”"),
        ("age > \"old\"", 7, "a number", "\"old\""),
        ("sex > \"Male\"", 1, "a number, since text takes only = and ≠", "the text of “sex”"),
        ("cut(x, 1) = \"1\"", 13, "one of the labels “< 1”, “≥ 1”", "\"1\""),
        ("died on > 2019", 11, "a date, such as 2020-01-31", "2019"),
        ("died on > 2019-02-29", 11, "a date, such as 2020-01-31", "2019-02-29"),
        ("age > 2019-03-01", 1, "a date", "the numbers of “age”"),
        ("2019-03-01", 1, "a number", "the date 2019-03-01"),
        ("x > 0 and age + 1", 11, "a condition", "the numbers of “age + 1”"),
        ("if(sex, 1, 2)", 4, "a condition", "the text of “sex”"),
        ("if(x > 0, \"high\", x > 1)", 19, "text", "the condition “x > 1”"),
        ("cut(age, 60, 40)", 14, "a cut point above 60", "40"),
        ("cut(age, x)", 10, "one number to cut at", "the numbers of “x”"),
        ("quantiles(age, 1)", 16, "a whole number from 2 to 100", "1"),
        ("round(age, 0.5)", 12, "a whole number from -15 to 15", "0.5"),
    ]);
}

#[test]
fn length_and_depth_are_bounded_and_the_most_allowed_fits_a_small_stack() {
    let check = || {
        assert_eq!(rows_of(&run(&("x+".repeat(999) + "x")).unwrap()), "-1000 | 0 | 4000 | .");
        assert_errors(&[(&"(".repeat(1_000_000), 20_001, "the text to end within 20000", "1000000")]);
        let ranges = format!("{}x{}", "0 < (".repeat(30), ") < 2".repeat(30));
        assert!(run(&ranges).unwrap_err().contains("fewer ranges inside one another"));
        for (open, close) in [("(", ")"), ("abs(", ")"), ("-", ""), ("1^", ""), ("not ", "")] {
            let nested = |depth| format!("{}x > 0{}", open.repeat(depth), close.repeat(depth));
            assert!(run(&nested(40)).is_ok(), "{open}");
            assert!(run(&nested(41)).unwrap_err().contains("at most 40 parts"), "{open}");
        }
    };
    // A quarter of what wasm has.
    std::thread::Builder::new().stack_size(256 * 1024).spawn(check).unwrap().join().unwrap();
}
