//! A read option in words, for the list of answers and for the methods.

use super::options::items;
use crate::text::listed;

pub struct Statement {
    pub text: String,
    /// Whether it decides about the data, and not just about how the file is written.
    pub is_method: bool,
}

impl Statement {
    pub fn of(key: &str, value: &str) -> Self {
        let said = match key.split_once(':') {
            Some((setting, column)) => about_column(setting, value)
                .map(|(clause, is_method)| (format!("In “{column}”, {clause}."), is_method)),
            None => about_file(key, value),
        };
        let (text, is_method) = said.unwrap_or_else(|| (format!("The option {key} is “{value}”."), false));
        Self { text, is_method }
    }
}

fn codes(list: &str) -> String {
    let verb = if items(list).count() == 1 { "was" } else { "were" };
    format!("{} {verb}", listed(items(list).map(|code| format!("“{code}”"))))
}

fn about_file(key: &str, value: &str) -> Option<(String, bool)> {
    let rows = match key {
        "missing" => return Some((format!("In every column, {} taken as missing.", codes(value)), true)),
        "subject" => return Some((format!("Only the first row for each “{value}” was used."), true)),
        "split" => return Some((format!("The commas in “{value}” were read as decimal marks."), false)),
        "strays" => return Some(("Bytes that are not UTF-8 were read as Western letters.".into(), false)),
        "names" => return Some(("The columns' names were decoded as UTF-8 first.".into(), false)),
        "printed" if value == "no" => {
            return Some(("The file was not read as a printed table.".into(), false));
        }
        "printed" => return Some((format!("The table's {value} were taken as the two groups."), false)),
        "first-name" => return Some((format!("The words of the first column's name were {value}."), false)),
        "short" => "Rows with too few cells",
        "long" if value == "drop" => "Rows with too many cells",
        "hidden" => "Hidden rows",
        "summaries" => "Rows of means and other summaries",
        "totals" => "Rows that look like totals",
        _ => return None,
    };
    let is_dropped = value == "drop";
    Some((format!("{rows} were {}.", if is_dropped { "left out" } else { "read as data" }), is_dropped))
}

fn about_column(setting: &str, value: &str) -> Option<(String, bool)> {
    let (clause, is_method) = match (setting, value) {
        ("missing", _) => return Some((format!("{} taken as missing", codes(value)), true)),
        ("real", _) => return Some((format!("{} taken as real, and not as missing", codes(value)), false)),
        ("factor", _) => return Some((format!("the values were multiplied by {value}"), true)),
        ("limits", "half") => {
            ("values below a limit were set to half of it, and any above a limit to that limit", true)
        }
        ("limits", "limit") => ("values beyond a limit were set to that limit", true),
        ("limits", _) => ("values beyond a limit were taken as missing", true),
        ("brackets", "missing") => ("numbers in brackets were taken as missing", true),
        ("brackets", "negative") => ("numbers in brackets were read as negative", false),
        ("brackets", _) => ("numbers in brackets were read as positive", false),
        ("marked", "number") => ("cells with a number and other text were read as that number", true),
        ("marked", _) => ("cells with a number and other text were taken as missing", true),
        ("words", "zero") => ("words among the numbers were set to zero", true),
        ("words", _) => ("words among the numbers were taken as missing", true),
        ("formulas", _) => ("formulas with no saved result were taken as missing", true),
        ("units", _) => ("units that are written differently were taken to be the same", true),
        ("percents", "shown") => ("25% was read as 25", false),
        ("percents", _) => ("25% was read as 0.25", false),
        ("decimal", "point") => ("the decimal mark is a point", false),
        ("decimal", _) => ("the decimal mark is a comma", false),
        ("labels", "spelled") => ("labels that are spelled differently were kept apart", false),
        ("labels", "merged") => ("labels that differ only by case, spaces or dashes were merged", false),
        ("labels", _) => {
            ("labels that are equal as numbers, or differ only by case or spaces, were merged", false)
        }
        ("dates", "day-first") => ("dates have the day first", false),
        ("dates", _) => ("dates have the month first", false),
        ("kind", "number") => ("the cells were read as numbers", false),
        ("kind", "text") => ("the cells were read as text", false),
        ("kind", _) => ("the cells were read as text, exactly as spelled", false),
        _ => return None,
    };
    Some((clause.into(), is_method))
}
