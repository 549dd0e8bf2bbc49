//! Dates as counts of days. A time of day is left out, so that `visit <= 2020-01-31` holds all of that day.

use crate::input::labels::Labels;
use crate::input::read_file::ReadFile;

/// A cell's date under each order of day and month. None where that order gives no date.
struct DateReadings {
    day_first: Option<f64>,
    month_first: Option<f64>,
}

impl DateReadings {
    fn of(cell: &str) -> Self {
        let date = cell.split([' ', 'T']).next().unwrap_or(cell);
        let separator = date.chars().find(|letter| "-/.".contains(*letter)).unwrap_or('-');
        let [day_first, month_first] = match Vec::from_iter(date.split(separator))[..] {
            [year, month, day] if year.len() == 4 => [day_number(year, month, day); 2],
            // Those who write points put the day first.
            [day, month, year] if separator == '.' => [day_number(year, month, day); 2],
            [first, second, year] => [day_number(year, second, first), day_number(year, first, second)],
            _ => [None; 2],
        };
        Self { day_first, month_first }
    }
}

/// From 1 March of the year 0. A year of two digits gives none, since its century would be a guess.
fn day_number(year: &str, month: &str, day: &str) -> Option<f64> {
    let whole = |digits: &str| {
        digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse::<u16>().ok())?
    };
    let [year, month, day] =
        [whole(year).filter(|_| year.len() == 4)?, whole(month)?, whole(day)?].map(i32::from);
    let first_of = |month: i32| {
        let (year, from_march) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
        365 * year + year / 4 - year / 100 + year / 400 + (153 * from_march + 2) / 5
    };
    let exists = (1..=12).contains(&month) && (1..=first_of(month + 1) - first_of(month)).contains(&day);
    exists.then(|| f64::from(first_of(month) + day - 1))
}

/// The length of a date such as 2020-01-31, the only form in which a formula writes one.
pub const ISO_LENGTH: usize = 10;

/// The day that `text` names, if it is just a date in that form.
pub fn iso_day(text: &str) -> Option<f64> {
    let [year, month, day] = Vec::from_iter(text.split('-'))[..] else { return None };
    day_number(year, month, day).filter(|_| month.len() == 2 && day.len() == 2)
}

pub fn are_dates(cells: &[String]) -> bool {
    let is_date = |date: DateReadings| date.day_first.or(date.month_first).is_some();
    !cells.is_empty() && cells.iter().all(|cell| is_date(DateReadings::of(cell)))
}

/// Whether the month comes first, by the first cell that only one order fits.
fn is_month_first(cells: &[String]) -> Option<bool> {
    let mut dates = cells.iter().map(|cell| DateReadings::of(cell));
    dates
        .find(|date| date.day_first.is_some() != date.month_first.is_some())
        .map(|date| date.day_first.is_none())
}

fn ambiguous_cell(cells: &[String]) -> Option<&String> {
    let differs = |date: DateReadings| date.day_first != date.month_first;
    cells.iter().find(|cell| differs(DateReadings::of(cell))).filter(|_| is_month_first(cells).is_none())
}

/// A cell of `column` that could be either of two dates, if its values alone do not say whether the day or the
/// month comes first.
pub fn ambiguous_date(file: &ReadFile, column: &str) -> Option<String> {
    ambiguous_cell(&file.find(column)?.levels(usize::MAX)?.labels).cloned()
}

/// `subject` names the column, as the start of a sentence.
fn days(subject: &str, cells: &[String], prefers_month_first: bool) -> Result<Vec<f64>, String> {
    let month_first = is_month_first(cells).unwrap_or(prefers_month_first);
    let day = |cell: &String| {
        let date = DateReadings::of(cell);
        let day = if month_first { date.month_first } else { date.day_first };
        day.ok_or_else(|| match date.day_first.or(date.month_first) {
            Some(_) => format!(
                "{subject} has some dates with the day first and some with the month first, such as “{cell}”. Write them all one way."
            ),
            None => format!(
                "{subject} has “{cell}”, which is not a date such as 2020-01-31, 31/01/2020 or 01/31/2020. Correct it, or declare it missing."
            ),
        })
    };
    cells.iter().map(day).collect()
}

/// Each row's day, or NaN. Where the values leave the order open, the option `dates:COLUMN` settles it.
pub fn days_in_file(file: &ReadFile, name: &str) -> Result<Vec<f64>, String> {
    let column = file.column(name).map_err(|message| message.text)?;
    let subject = format!("In {}, “{}”", file.file.name, column.name);
    let levels = column.levels(usize::MAX).expect("there is no limit");
    let is_told = column.option("dates") == Some("month-first");
    let days = days(&subject, &levels.labels, is_told)?;
    Ok(levels.codes.iter().map(|code| code.map_or(f64::NAN, |code| days[code as usize])).collect())
}

/// The same for a new column, which has no option to settle the order.
pub fn days_of_new_column(name: &str, labels: &Labels) -> Result<Vec<f64>, String> {
    if let Some(cell) = ambiguous_cell(&labels.names) {
        return Err(format!(
            "In the new column “{name}”, “{cell}” could have the day or the month first. Use the file's own column of dates."
        ));
    }
    let days = days(&format!("The new column “{name}”"), &labels.names, false)?;
    Ok(labels.codes.iter().map(|code| code.map_or(f64::NAN, |code| days[code as usize])).collect())
}
