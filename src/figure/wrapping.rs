//! Text that must fit its room.

use super::theme::Theme;

/// A word that is longer than a line is broken into pieces of this many letters.
const PIECE: usize = 3;
const BREAKS: [char; 2] = [' ', '_'];

/// `text`, with its middle cut out to fit `width`. Long names tend to differ at their ends.
fn shorten(theme: Theme, text: &str, width: f64) -> String {
    let letters: Vec<char> = text.chars().collect();
    let with_ends = |kept: usize| {
        let (start, end) = (&letters[..kept / 2], &letters[letters.len() - kept.div_ceil(2)..]);
        String::from_iter(start.iter().chain(&['…']).chain(end))
    };
    if theme.width(text) <= width {
        return text.into();
    }
    let most = letters.len().min((3.0 * width / theme.font()) as usize);
    (0..most).rev().map(with_ends).find(|cut| theme.width(cut) <= width).unwrap_or("…".into())
}

/// The parts between which a line may end: words, with the space or underscore after each.
fn pieces(theme: Theme, text: &str, width: f64) -> Vec<String> {
    let mut pieces = Vec::new();
    for word in text.split_inclusive(BREAKS) {
        if theme.width(word.trim_end()) <= width {
            pieces.push(word.to_owned());
        } else {
            pieces.extend(Vec::from_iter(word.chars()).chunks(PIECE).map(String::from_iter));
        }
    }
    pieces
}

fn lines_of(theme: Theme, pieces: &[String], width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if piece == " " || theme.width(line) + theme.width(piece.trim_end()) <= width => {
                *line += piece
            }
            _ => lines.push(piece.clone()),
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

/// All of `text`, in as many lines as it takes.
pub fn whole_lines(theme: Theme, text: &str, width: f64) -> Vec<String> {
    lines_of(theme, &pieces(theme, text, width), width)
}

/// Whether `text` goes into `most` lines with no word broken or left out.
pub fn fits(theme: Theme, text: &str, width: f64, most: usize) -> bool {
    let pieces = pieces(theme, text, width);
    pieces.len() == text.split_inclusive(BREAKS).count() && lines_of(theme, &pieces, width).len() <= most
}

/// The `kept` pieces, with an ellipsis for each run of the others.
fn elided(pieces: &[String], kept: &[bool]) -> Vec<String> {
    let mut shown: Vec<String> = Vec::new();
    for (place, piece) in pieces.iter().enumerate().filter(|&(place, _)| kept[place]) {
        let before = if shown.is_empty() && place > 0 { "…" } else { "" };
        shown.push(match kept.get(place + 1) {
            Some(false) => format!("{before}{}… ", piece.trim_end_matches(BREAKS)),
            _ => format!("{before}{piece}"),
        });
    }
    shown
}

/// Cuts from the middle outward until the rest fits, and the `telling` pieces last of all.
fn cut_to_fit(theme: Theme, pieces: &[String], telling: &[usize], width: f64, most: usize) -> Vec<String> {
    let mut order = Vec::from_iter(0..pieces.len());
    order.sort_by_key(|&place| (telling.contains(&place), (2 * place).abs_diff(pieces.len())));
    let (mut kept, mut lines) = (vec![true; pieces.len()], lines_of(theme, pieces, width));
    for &place in &order[..pieces.len().saturating_sub(1)] {
        if lines.len() <= most {
            break;
        }
        kept[place] = false;
        lines = lines_of(theme, &elided(pieces, &kept), width);
    }
    lines.iter().map(|line| shorten(theme, line, width)).collect()
}

/// `text` in at most `most` lines. What does not fit is cut from its middle.
pub fn wrap(theme: Theme, text: &str, width: f64, most: usize) -> Vec<String> {
    cut_to_fit(theme, &pieces(theme, text, width), &[], width, most)
}

/// The same for labels that are read together: each keeps the words at which it first differs from the others.
pub fn wrap_apart<'a>(
    theme: Theme,
    texts: impl IntoIterator<Item = &'a String>,
    width: f64,
    most: usize,
) -> Vec<Vec<String>> {
    let all = Vec::from_iter(texts.into_iter().map(|text| pieces(theme, text, width)));
    let wrap_one = |own: &Vec<String>| {
        let parting =
            |other: &Vec<String>| (0..own.len()).find(|&place| other.get(place) != Some(&own[place]));
        cut_to_fit(theme, own, &Vec::from_iter(all.iter().filter_map(parting)), width, most)
    };
    all.iter().map(wrap_one).collect()
}
