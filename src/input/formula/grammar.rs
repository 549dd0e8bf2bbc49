//! Text to operations, with a method for each level of precedence.
//!
//! Names are looked for only where a value is due, so that no column can hide an operator.

use super::column_names::{columns_called, longest_name};
use super::operation::{Binary, FUNCTIONS, Function, Operation, Operator, Relation, Unary};
use super::scanner::FormulaScanner;
use super::wording::quoted_list;

const MAX_CHARACTERS: usize = 2000;
/// Of brackets, calls, signs and powers inside one another. Only these recurse.
const MAX_DEPTH: usize = 40;

/// A symbol comes before any that it starts with.
const RELATIONS: [(&str, Relation); 10] = [
    ("==", Relation::Equal),
    ("=", Relation::Equal),
    ("!=", Relation::Unequal),
    ("≠", Relation::Unequal),
    ("<=", Relation::AtMost),
    ("≤", Relation::AtMost),
    ("<", Relation::Less),
    (">=", Relation::AtLeast),
    ("≥", Relation::AtLeast),
    (">", Relation::Greater),
];
const SUMS: [(&str, Binary); 3] = [("+", Binary::Add), ("-", Binary::Subtract), ("−", Binary::Subtract)];
const PRODUCTS: [(&str, Binary); 4] =
    [("*", Binary::Multiply), ("×", Binary::Multiply), ("/", Binary::Divide), ("÷", Binary::Divide)];
const SIGNS: [(&str, Unary); 3] = [("+", Unary::Plus), ("-", Unary::Minus), ("−", Unary::Minus)];
/// Word processors and phones curl the quotes that are typed.
const QUOTES: [(char, char); 4] = [('"', '"'), ('“', '”'), ('\'', '\''), ('‘', '’')];

type Parsing = Result<(), String>;

/// The operations that compute `text`, each after its inputs.
pub fn parse(text: &str, columns: &[String]) -> Result<Vec<Operation>, String> {
    let mut grammar =
        Grammar { scanner: FormulaScanner::new(text), columns, operations: Vec::new(), depth: 0 };
    if let Some((at, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        let expected = format!("the formula to end within {MAX_CHARACTERS} characters");
        return Err(grammar.scanner.mistake_at(at, &expected, &text.chars().count().to_string()));
    }
    grammar.either()?;
    if !grammar.scanner.rest().is_empty() {
        return Err(grammar.scanner.unexpected("an operator or the end of the formula"));
    }
    Ok(grammar.operations)
}

struct Grammar<'a> {
    scanner: FormulaScanner<'a>,
    columns: &'a [String],
    operations: Vec<Operation>,
    depth: usize,
}

impl Grammar<'_> {
    /// Adds the operation for what was read since `start`.
    fn emit(&mut self, operator: Operator, inputs: usize, start: usize) {
        self.operations.push(Operation { operator, inputs, span: start..self.scanner.last_end });
    }

    fn nested(&mut self, level: fn(&mut Self) -> Parsing) -> Parsing {
        if self.depth == MAX_DEPTH {
            let expected = format!("at most {MAX_DEPTH} parts inside one another");
            return Err(self.scanner.mistake_at(self.scanner.at, &expected, "more"));
        }
        self.depth += 1;
        level(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Whether a column's name starts here and is longer than `other`, which it then takes the place of.
    fn name_outruns(&self, other: &str) -> bool {
        longest_name(self.scanner.rest(), self.columns) > other.len()
    }

    fn either(&mut self) -> Parsing {
        let start = self.scanner.at;
        self.both()?;
        while self.scanner.take_word("or") {
            self.both()?;
            self.emit(Operator::Or, 2, start);
        }
        Ok(())
    }

    fn both(&mut self) -> Parsing {
        let start = self.scanner.at;
        self.negation()?;
        while self.scanner.take_word("and") {
            self.negation()?;
            self.emit(Operator::And, 2, start);
        }
        Ok(())
    }

    fn negation(&mut self) -> Parsing {
        let start = self.scanner.at;
        if self.name_outruns("not") || !self.scanner.take_word("not") {
            return self.comparison();
        }
        self.nested(Self::negation)?;
        self.emit(Operator::Not, 1, start);
        Ok(())
    }

    fn comparison(&mut self) -> Parsing {
        let start = self.scanner.at;
        self.sum()?;
        let Some(relation) = self.scanner.take_any(&RELATIONS) else { return Ok(()) };
        self.sum()?;
        self.emit(Operator::Compare(relation), 2, start);
        // Read from the left, 18 < x < 25 would hold for every x.
        if RELATIONS.iter().any(|(symbol, _)| self.scanner.rest().starts_with(symbol)) {
            return Err(self.scanner.unexpected("“and” between two comparisons, as in 18 < x and x < 25,"));
        }
        Ok(())
    }

    fn sum(&mut self) -> Parsing {
        self.chain(&SUMS, Self::product)
    }

    fn product(&mut self) -> Parsing {
        self.chain(&PRODUCTS, Self::signed)
    }

    fn chain(&mut self, symbols: &[(&str, Binary)], part: fn(&mut Self) -> Parsing) -> Parsing {
        let start = self.scanner.at;
        part(self)?;
        while let Some(binary) = self.scanner.take_any(symbols) {
            part(self)?;
            self.emit(Operator::Binary(binary), 2, start);
        }
        Ok(())
    }

    fn signed(&mut self) -> Parsing {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let next = SIGNS.iter().find(|(symbol, _)| rest.starts_with(symbol) && !self.name_outruns(symbol));
        let Some(&(symbol, sign)) = next else { return self.power() };
        self.scanner.advance(symbol.len());
        self.nested(Self::signed)?;
        self.emit(Operator::Unary(sign), 1, start);
        Ok(())
    }

    fn power(&mut self) -> Parsing {
        let start = self.scanner.at;
        self.value()?;
        if self.scanner.take("²") {
            self.emit(Operator::Unary(Unary::Square), 1, start);
        } else if self.scanner.take("^") {
            self.nested(Self::signed)?;
            self.emit(Operator::Binary(Binary::Power), 2, start);
        }
        Ok(())
    }

    fn value(&mut self) -> Parsing {
        let (start, rest, word) = (self.scanner.at, self.scanner.rest(), self.scanner.word());
        let name = &rest[..longest_name(rest, self.columns)];
        let is_call = !word.is_empty() && rest[word.len()..].trim_start().starts_with('(');
        if let Some((number, length)) = self.scanner.number().filter(|&(_, length)| length >= name.len()) {
            if !number.is_finite() {
                return Err(self.scanner.unexpected("a number below 1e308"));
            }
            self.scanner.advance(length);
            self.emit(Operator::Number(number), 0, start);
            Ok(())
        } else if is_call && word.len() >= name.len() {
            self.call(word)
        } else if !name.is_empty() || !word.is_empty() {
            let written = if name.is_empty() { word } else { name };
            self.scanner.advance(written.len());
            self.column(written, start)
        } else if self.scanner.take("(") {
            self.nested(Self::either)?;
            self.close_bracket("an operator or “)”")
        } else {
            self.quoted()
        }
    }

    fn quoted(&mut self) -> Parsing {
        let start = self.scanner.at;
        if let Some(written) = self.scanner.take_quoted('`', '`')? {
            return self.column(written, start);
        }
        for (open, close) in QUOTES {
            if let Some(text) = self.scanner.take_quoted(open, close)? {
                self.emit(Operator::Text(text.into()), 0, start);
                return Ok(());
            }
        }
        Err(self.scanner.unexpected("a number, a column, quoted text or “(”"))
    }

    fn close_bracket(&mut self, expected: &str) -> Parsing {
        if self.scanner.take(")") { Ok(()) } else { Err(self.scanner.unexpected(expected)) }
    }

    fn column(&mut self, written: &str, start: usize) -> Parsing {
        let expected = match columns_called(written, self.columns)[..] {
            [column] => {
                self.emit(Operator::Column(column), 0, start);
                return Ok(());
            }
            [] if self.columns.is_empty() => "a number or quoted text".into(),
            [] => format!("quoted text or one of the columns {}", quoted_list(self.columns)),
            ref alike => {
                let names: Vec<&String> = alike.iter().map(|&column| &self.columns[column]).collect();
                format!("the exact name of just one of {}", quoted_list(&names))
            }
        };
        Err(self.scanner.mistake_at(start, &expected, &format!("“{written}”")))
    }

    fn call(&mut self, name: &str) -> Parsing {
        let start = self.scanner.at;
        let Some(function) = FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name))
        else {
            let names: Vec<&str> = FUNCTIONS.iter().map(|function| function.name).collect();
            return Err(self.scanner.unexpected(&format!("one of the functions {}", names.join(", "))));
        };
        self.scanner.advance(name.len());
        self.scanner.take("(");
        let mut inputs = 0;
        while inputs == 0 || self.scanner.take(",") {
            self.nested(Self::either)?;
            inputs += 1;
        }
        self.close_bracket("an operator, a comma or “)”")?;
        if !function.inputs.contains(&inputs) {
            return Err(self.scanner.mistake_at(start, &arguments_of(function), &inputs.to_string()));
        }
        self.emit(function.operator.clone(), inputs, start);
        Ok(())
    }
}

/// "3 arguments, as in if(x > 0, a, b),"
fn arguments_of(function: &Function) -> String {
    let count = match (*function.inputs.start(), *function.inputs.end()) {
        (1, 1) => "1 argument".into(),
        (least, most) if least == most => format!("{least} arguments"),
        (least, usize::MAX) => format!("{least} or more arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    format!("{count}, as in {}({}),", function.name, function.example)
}
