//! MathML from a small notation: `_` and `^` for scripts, braces to group, `\f{a}{b}` for a fraction,
//! `\r{a}` for a root, and quotes around a word.

use std::iter::Peekable;
use std::str::Chars;

use crate::export::tables::escape_html;
use crate::report::accents::Accent;

type Letters<'a> = Peekable<Chars<'a>>;

pub fn mathml(formula: &str) -> String {
    format!("<math displaystyle=\"true\">{}</math>", row(&mut formula.chars().peekable()))
}

fn row(letters: &mut Letters) -> String {
    let mut parts = String::new();
    while letters.peek().is_some_and(|&letter| letter != '}') {
        let base = atom(letters);
        let lower = letters.next_if_eq(&'_').map(|_| atom(letters));
        parts += &match (lower, letters.next_if_eq(&'^').map(|_| atom(letters))) {
            (Some(lower), Some(upper)) => format!("<msubsup>{base}{lower}{upper}</msubsup>"),
            (Some(lower), None) => format!("<msub>{base}{lower}</msub>"),
            (None, Some(upper)) => format!("<msup>{base}{upper}</msup>"),
            (None, None) => base,
        };
    }
    letters.next();
    format!("<mrow>{parts}</mrow>")
}

/// The style sheet draws the accent, in a space of its own.
fn accented(letter: char, accent: Accent) -> String {
    let mark = format!("<mspace class=\"{}\" width=\"0.5em\" height=\"0.24em\"></mspace>", accent.name());
    format!("<mover accent=\"true\"><mi>{}</mi>{mark}</mover>", escape_html(&letter.to_string()))
}

fn atom(letters: &mut Letters) -> String {
    match letters.next().unwrap_or(' ') {
        ' ' => String::new(),
        '{' => row(letters),
        '\\' if letters.next() == Some('r') => format!("<msqrt>{}</msqrt>", atom(letters)),
        '\\' => format!("<mfrac>{}{}</mfrac>", atom(letters), atom(letters)),
        '"' => format!(
            "<mo lspace=\"0.1em\" rspace=\"0.15em\">{}</mo>",
            escape_html(&String::from_iter(letters.take_while(|&letter| letter != '"')))
        ),
        digit @ '0'..='9' => format!(
            "<mn>{digit}{}</mn>",
            String::from_iter(std::iter::from_fn(
                || letters.next_if(|next| next.is_ascii_digit() || *next == '.')
            ))
        ),
        'Ĝ' => accented('G', Accent::Hat),
        'ĝ' => accented('g', Accent::Hat),
        'Ê' => accented('E', Accent::Hat),
        'ŷ' => accented('y', Accent::Hat),
        'ȳ' => accented('y', Accent::Bar),
        letter if letters.next_if_eq(&'\u{302}').is_some() => accented(letter, Accent::Hat),
        letter if letters.next_if_eq(&'\u{303}').is_some() => accented(letter, Accent::Tilde),
        letter if letter.is_alphabetic() => format!("<mi>{letter}</mi>"),
        fence @ ('(' | ')' | '[' | ']' | '|') => {
            format!("<mo stretchy=\"false\" lspace=\"0.05em\" rspace=\"0.05em\">{fence}</mo>")
        }
        sign => format!("<mo>{}</mo>", escape_html(&sign.to_string())),
    }
}
