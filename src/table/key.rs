//! The form in which names and labels are compared.

/// Accented letters, their bare forms and the combining accent: macOS stores the last two for the first.
const ACCENTS: [(&str, &str, char); 9] = [
    ("àèìòù", "aeiou", '\u{300}'),
    ("áéíóúýćńśź", "aeiouycnsz", '\u{301}'),
    ("âêîôû", "aeiou", '\u{302}'),
    ("ãñõ", "ano", '\u{303}'),
    ("ăğй", "agи", '\u{306}'),
    ("äëïöüÿё", "aeiouyе", '\u{308}'),
    ("åů", "au", '\u{30a}'),
    ("čďěňřšťž", "cdenrstz", '\u{30c}'),
    ("çş", "cs", '\u{327}'),
];

/// Equal for names that differ only by case, spaces, underscores or the dots that R puts for spaces.
pub fn match_key(name: &str) -> String {
    let mut key = String::with_capacity(name.len());
    let mut gap = None;
    for letter in name.chars().map(narrow).flat_map(char::to_lowercase) {
        if letter == '.' {
            gap = Some('.');
        } else if letter == '_' || is_padding(letter) {
            gap = gap.or(Some(' '));
        } else {
            // 1.5, 1 5 and 15 are three labels, and .5 is not 5.
            let significant = match key.chars().next_back() {
                Some(last) if last.is_alphabetic() => false,
                Some(last) if last.is_ascii_digit() => true,
                _ => gap == Some('.'),
            };
            key.extend(gap.take().filter(|_| significant && letter.is_ascii_digit()));
            push_decomposed(&mut key, letter);
        }
    }
    key
}

/// Prefers the exact spelling, as two names may differ only by case.
pub fn position_by_name(names: &[&str], wanted: &str) -> Option<usize> {
    let key = match_key(wanted);
    let exact = names.iter().position(|&name| name == wanted);
    exact.or_else(|| names.iter().position(|name| match_key(name) == key))
}

/// Whether one of the `names` matches the `wanted` one.
pub fn is_among(names: &[String], wanted: &str) -> bool {
    names.iter().any(|name| match_key(name) == match_key(wanted))
}

/// The lower-case words of "patient_id", "Patient ID" or "patientId".
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect()
}

fn push_decomposed(key: &mut String, letter: char) {
    let decomposed = |&(accented, bare, accent): &(&str, &str, char)| {
        accented.chars().zip(bare.chars()).find(|pair| pair.0 == letter).map(|pair| [pair.1, accent])
    };
    match if letter.is_ascii() { None } else { ACCENTS.iter().find_map(decomposed) } {
        Some(parts) => key.extend(parts),
        None => key.push(letter),
    }
}

/// The ASCII twin of a full-width character.
pub fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    }
}

/// Spaces, and the invisible characters that exports leave around values.
pub fn is_padding(letter: char) -> bool {
    letter.is_whitespace()
        || letter.is_control()
        || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}')
}
