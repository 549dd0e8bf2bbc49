//! Dates and times, which statistical files store as counts from some day.

const DAY_SECONDS: f64 = 86_400.0;
/// 14 October 1582, in days from 1970.
pub const SPSS_EPOCH: i64 = -141_428;
/// 1 January 1960, from which Stata and SAS count.
pub const EPOCH_1960: i64 = -3_653;

/// What a variable's numbers count.
#[derive(Clone, Copy)]
pub enum Clock {
    /// Days from this day.
    Days(i64),
    /// Seconds from the start of this day.
    Seconds(i64),
    Milliseconds(i64),
    /// Seconds of a duration, or since midnight.
    Time,
    /// Weeks, months, quarters or years, which stay numbers.
    Periods,
}

impl Clock {
    /// The clock of a SAS format such as DATE9 or MMDDYY10.
    pub fn of_sas_format(format: &[u8]) -> Option<Self> {
        let format = String::from_utf8_lossy(format).to_ascii_uppercase();
        let name = format.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
        let iso_ending = name.split_once("8601").map(|(_, ending)| ending);
        // A last letter may choose the separator, as in DDMMYYP.
        let is_ordered_date = ["DDMMYY", "MMDDYY", "YYMMDD", "YYMM", "MMYY", "YYQ"]
            .iter()
            .any(|order| name.strip_prefix(order).is_some_and(|separator| separator.len() <= 1));
        match (name, iso_ending) {
            ("DATETIME" | "DATEAMPM" | "DTDATE" | "MDYAMPM" | "NLDATM", _)
            | (_, Some("DT" | "DZ" | "DN")) => Some(Self::Seconds(EPOCH_1960)),
            ("TIME" | "TIMEAMPM" | "TOD" | "HHMM" | "MMSS", _) | (_, Some("TM" | "TZ")) => Some(Self::Time),
            ("DATE" | "NLDATE" | "MONYY" | "YYMON" | "JULIAN", _)
            | ("WEEKDATE" | "WEEKDATX" | "WORDDATE" | "WORDDATX", _)
            | (_, Some("DA")) => Some(Self::Days(EPOCH_1960)),
            _ => is_ordered_date.then_some(Self::Days(EPOCH_1960)),
        }
    }

    /// "2024-02-29", "2024-02-29 13:05:00" or "13:05:00", to the second. None where the number must stand.
    pub fn spell(self, value: f64) -> Option<String> {
        let (epoch, seconds) = match self {
            Self::Days(epoch) => (epoch, value.floor() * DAY_SECONDS),
            Self::Seconds(epoch) => (epoch, value.floor()),
            Self::Milliseconds(epoch) => (epoch, (value / 1000.0).floor()),
            Self::Time => {
                return Some(format!("{}{}", if value < 0.0 { "-" } else { "" }, time(value.abs())));
            }
            Self::Periods => return None,
        };
        if seconds.abs() > 1e12 {
            return None;
        }
        let day = date(epoch + seconds.div_euclid(DAY_SECONDS) as i64);
        let since_midnight = seconds.rem_euclid(DAY_SECONDS);
        Some(if since_midnight == 0.0 { day } else { format!("{day} {}", time(since_midnight)) })
    }
}

fn time(seconds: f64) -> String {
    let seconds = seconds as u64;
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// Counts in cycles of 400 years that start on 1 March, so that a leap day comes last in its year.
fn date(days_from_1970: i64) -> String {
    const CYCLE_DAYS: i64 = 146_097;
    let days = days_from_1970 + 719_468;
    let (cycle, in_cycle) = (days.div_euclid(CYCLE_DAYS), days.rem_euclid(CYCLE_DAYS));
    let years = (in_cycle - in_cycle / 1460 + in_cycle / 36_524 - in_cycle / (CYCLE_DAYS - 1)) / 365;
    let in_year = in_cycle - (365 * years + years / 4 - years / 100);
    let months_from_march = (5 * in_year + 2) / 153;
    let day = in_year - (153 * months_from_march + 2) / 5 + 1;
    let month = (months_from_march + 2) % 12 + 1;
    let year = 400 * cycle + years + i64::from(month <= 2);
    format!("{year:04}-{month:02}-{day:02}")
}
