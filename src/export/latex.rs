//! A table as LaTeX that compiles under any engine, with no package.

use super::tables::without_repeated_labels;
use crate::report::subscript::marked;
use crate::report::{Cell, ResultTable};

/// For a letter that has no command. XeTeX and LuaTeX take any, and pdfTeX those that the document's packages
/// define. Otherwise its code point is printed, since the letter itself would stop the run.
const OTHER_LETTER: &str = r"\unicodeletter";
const OTHER_LETTER_DEFINITION: &str = concat!(
    r"\providecommand{\unicodeletter}[2]{\ifdefined\Umathcode#1\else",
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else{[U+#2]}\fi\fi}%",
    "\n"
);

/// The default font encoding lacks these.
const NEEDS_T1: &str = "ÐðÞþĄąĘęĐđĮįŲųŊŋǪǫ«»‹›„‚˛";

/// From U+03B1 on. A name of one letter is the Latin one that looks the same.
const SMALL_GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho \
                           varsigma sigma tau upsilon varphi chi psi omega";
/// From U+0391 on. There is no capital of the final sigma.
const CAPITAL_GREEK: &str =
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega";
/// Each with a tonos, and then without.
const STRESSED_GREEK: [&str; 2] = ["άέήίόύώΆΈΉΊΌΎΏ", "αεηιουωΑΕΗΙΟΥΩ"];
const SUPERSCRIPTS: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-"];
const SUBSCRIPTS: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉", "0123456789"];
/// Each combining mark, and then the command for it.
const ACCENTS: [&str; 2] =
    ["\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30A}\u{30B}\u{30C}\u{327}", "`'^~=u.\"rHvc"];

fn counterpart([from, to]: [&str; 2], letter: char) -> Option<char> {
    to.chars().nth(from.chars().position(|known| known == letter)?)
}

fn greek(letter: char) -> Option<String> {
    let (names, first) = match letter {
        'α'..='ω' => (SMALL_GREEK, 'α'),
        'Α'..='Ω' => (CAPITAL_GREEK, 'Α'),
        _ => return Some(format!(r"\acute{{{}}}", greek(counterpart(STRESSED_GREEK, letter)?)?)),
    };
    let name = names.split_whitespace().nth(letter as usize - first as usize)?;
    Some(if name.len() == 1 { format!(r"\mathrm{{{name}}}") } else { format!(r"\{name}") })
}

/// What stands for the letter in mathematics mode.
fn formula(letter: char) -> Option<String> {
    let symbol = match letter {
        '<' | '>' | '|' => return Some(letter.into()),
        '−' => "-",
        'µ' => r"\mu",
        '\u{2126}' => r"\Omega",
        '∆' => r"\Delta",
        'ϕ' => r"\phi",
        'ϵ' => r"\epsilon",
        '×' => r"\times",
        '÷' => r"\div",
        '±' => r"\pm",
        '·' => r"\cdot",
        '°' => r"^\circ",
        '′' => "'",
        '√' => r"\surd",
        '≤' => r"\le",
        '≥' => r"\ge",
        '≠' => r"\ne",
        '≈' => r"\approx",
        '∞' => r"\infty",
        '→' => r"\to",
        '†' => r"\dagger",
        'ĝ' => r"\hat g",
        _ => {
            let raised = counterpart(SUPERSCRIPTS, letter).map(|sign| format!("^{{{sign}}}"));
            let lowered = counterpart(SUBSCRIPTS, letter).map(|digit| format!("_{{{digit}}}"));
            return raised.or(lowered).or_else(|| greek(letter));
        }
    };
    Some(symbol.into())
}

fn escape_letter(letter: char) -> String {
    if let Some(formula) = formula(letter) {
        return format!("${formula}$");
    }
    match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        // After a row's end, these would be read as its options.
        '[' | ']' | '*' => format!("{{{letter}}}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '"' | '”' => "''".into(),
        '“' => "``".into(),
        '–' => "--".into(),
        '—' => "---".into(),
        _ if letter.is_control() || letter.is_whitespace() => " ".into(),
        _ if NEEDS_T1.contains(letter) => {
            format!(r"{{\ifdefined\Umathcode\else\fontencoding{{T1}}\selectfont\fi {letter}}}")
        }
        ' '..='~' | 'À'..='ÿ' => letter.into(),
        _ => format!("{OTHER_LETTER}{{{letter}}}{{{:04X}}}", u32::from(letter)),
    }
}

fn escape(text: &str) -> String {
    let (mut escaped, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let accent = letters.peek().and_then(|&next| counterpart(ACCENTS, next));
        match accent.filter(|_| letter.is_ascii_alphabetic()) {
            Some(accent) => {
                escaped += &format!("\\{accent}{{{letter}}}");
                letters.next();
            }
            None => escaped += &escape_letter(letter),
        }
    }
    escaped
}

/// The table as LaTeX, with numbers set to the right and users' text escaped.
pub fn latex(table: &ResultTable) -> String {
    let table = &without_repeated_labels(table);
    let rich = |text: &str| marked(text, escape, [r"\textsubscript{", "}"]);
    let row =
        |cells: &Vec<Cell>| Vec::from_iter(cells.iter().map(|cell| rich(&cell.text))).join(" & ") + " \\\\\n";
    let columns: String =
        (0..table.header.len()).map(|column| if table.is_numeric(column) { 'r' } else { 'l' }).collect();
    let (header, body) = (row(&table.header), String::from_iter(table.rows.iter().map(row)));
    let tabular = format!(
        "\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
    );
    let paragraph = |style: &str, text: &str| match text {
        "" => String::new(),
        _ => format!("\\par\\smallskip{{\\noindent\\{style} {}\\par}}\\smallskip\n", rich(text)),
    };
    let whole = paragraph("bfseries", &table.title) + &tabular + &paragraph("footnotesize", &table.note);
    if whole.contains(OTHER_LETTER) { format!("{OTHER_LETTER_DEFINITION}{whole}") } else { whole }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_commands_that_need_no_package() {
        for (name, expected) in [
            ("TNF-α", r"TNF-$\alpha$"),
            ("ΔΩ ωςο Α ή", r"$\Delta$$\Omega$ $\omega$$\varsigma$$\mathrm{o}$ $\mathrm{A}$ $\acute{\eta}$"),
            ("µg/m³ CO₂", r"$\mu$g/m$^{3}$ CO$_{2}$"),
            ("Größe e\u{301} G\u{303}", r"Größe \'{e} \~{G}"),
            ("a_b & 5% <x> −1", r"a\_b \& 5\% $<$x$>$ $-$1"),
            ("\\input{x}", r"\textbackslash{}input\{x\}"),
            ("Ж", r"\unicodeletter{Ж}{0416}"),
        ] {
            assert_eq!(escape(name), expected);
        }
    }

    #[test]
    fn the_title_comes_before_the_table_and_the_note_after() {
        let text =
            latex(&ResultTable { note: "95% hold.".into(), ..ResultTable::new(["x"]).titled("A & B") });
        let (before, after) = text.split_once(r"\begin{tabular}").unwrap();
        assert!(before.contains(r"A \& B") && after.contains(r"\footnotesize 95\% hold.\par"), "{text}");
    }

    #[test]
    fn only_a_table_that_uses_the_fallback_defines_it() {
        let table = |name: &str| latex(&ResultTable::new([name]));
        assert_eq!(
            table("β"),
            "\\begin{tabular}{l}\n\\hline\n$\\beta$ \\\\\n\\hline\n\\hline\n\\end{tabular}\n"
        );
        assert!(table("年").starts_with(r"\providecommand{\unicodeletter}"));
    }

    #[test]
    #[ignore = "needs pdflatex"]
    #[cfg(not(target_arch = "wasm32"))]
    fn pdflatex_compiles_every_letter() {
        let letters = ('\0'..='\u{2BFF}').chain('\u{3000}'..='\u{30FF}').chain('\u{FB00}'..='\u{FB06}');
        let letters = Vec::from_iter(letters.chain(['年', '\u{FEFF}', '😀']));
        let mut document = String::from("\\documentclass{article}\n\\begin{document}\n");
        for letters in letters.chunks(40) {
            let mut table = ResultTable::new(["Alone", "After a letter"]);
            letters
                .iter()
                .for_each(|letter| table.row([letter.to_string().into(), format!("a{letter}").into()]));
            document += &format!("{}\\newpage\n", latex(&table));
        }
        let folder = std::env::temp_dir().join(format!("tiltlab-latex-{}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("letters.tex"), document + "\\end{document}\n").unwrap();
        let mut command = std::process::Command::new("pdflatex");
        let run =
            command.args(["-interaction=nonstopmode", "letters.tex"]).current_dir(&folder).output().unwrap();
        assert!(run.status.success(), "see letters.log in {}", folder.display());
        std::fs::remove_dir_all(folder).unwrap();
    }
}
