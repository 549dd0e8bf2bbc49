//! Text to operations, with a method for each level of precedence.
//!
//! Names are looked for only where a value is due, so that no column can hide an operator.

use super::bare_labels::bare_label;
use super::column_names::{columns_called, longest_name};
use super::comparison::{Sides, fixed_number, leaves_no_room, mention, take_for_column};
use super::dates::ISO_LENGTH;
use super::operation::{Binary, FUNCTIONS, Function, Operation, Operator, Relation, Unary, function_called};
use super::scanner::{FormulaScanner, QUOTES};
use super::source::{FormulaSource, Holding};
use super::wording::quoted_list;

/// Enough for a filter that leaves out a thousand ids.
const MAX_CHARACTERS: usize = 20_000;
/// A range repeats the operations of its middle, so ranges inside ranges would double them again and again.
const MAX_OPERATIONS: usize = 2 * MAX_CHARACTERS;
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

type Parsing = Result<(), String>;

/// The operations that compute `text`, each after its inputs.
pub fn parse(text: &str, source: &dyn FormulaSource) -> Result<Vec<Operation>, String> {
    let scanner = FormulaScanner::new(text);
    if let Some((at, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        let expected = format!("the text to end within {MAX_CHARACTERS} characters");
        return Err(scanner.mistake_at(at, &expected, &text.chars().count().to_string()));
    }
    let mut grammar = Grammar { scanner, source, columns: source.names(), operations: Vec::new(), depth: 0 };
    grammar.list()?;
    if !grammar.scanner.rest().is_empty() {
        return Err(grammar.scanner.unexpected("an operator or the end of the text"));
    }
    Ok(grammar.operations)
}

fn starts_with_relation(text: &str) -> bool {
    RELATIONS.iter().any(|(symbol, _)| text.trim_start().starts_with(symbol))
}

struct Grammar<'a> {
    scanner: FormulaScanner<'a>,
    source: &'a dyn FormulaSource,
    columns: &'a [String],
    operations: Vec<Operation>,
    depth: usize,
}

impl Grammar<'_> {
    /// Adds the operation for what was read since `start`.
    fn emit(&mut self, operator: Operator, inputs: usize, start: usize) {
        self.operations.push(Operation { operator, inputs, span: start..self.scanner.last_end });
    }

    /// Moves past the `length` bytes of a fixed value, and adds its operation.
    fn leaf(&mut self, operator: Operator, length: usize) {
        let start = self.scanner.at;
        self.scanner.advance(length);
        self.emit(operator, 0, start);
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

    /// The operation that ends at `left`, and the last one.
    fn sides(&mut self, left: usize) -> Sides<'_> {
        let [left, .., right] = &mut self.operations[left..] else { unreachable!("both sides were read") };
        Sides { pair: [left, right], text: self.scanner.text, source: self.source }
    }

    /// Conditions that must all hold. A comma binds less tightly than `or`, so more can always be added.
    fn list(&mut self) -> Parsing {
        let start = self.scanner.at;
        self.either()?;
        while self.scanner.rest().starts_with([',', ';']) {
            self.refuse_comma_in_number()?;
            if self.take_separators() {
                self.either()?;
                self.emit(Operator::And, 2, start);
            }
        }
        Ok(())
    }

    /// Moves past `, and` or the like. Returns whether anything follows.
    fn take_separators(&mut self) -> bool {
        while [",", ";", "&"].iter().any(|symbol| self.scanner.take(symbol)) {}
        let is_column = self.name_outruns("and")
            || starts_with_relation(&self.scanner.rest()[self.scanner.word().len()..]);
        _ = !is_column && self.scanner.take_word("and");
        !self.scanner.rest().is_empty()
    }

    /// A comma between digits parts two conditions in `age < 40,5 < dose`, but not in `age < 40,5`.
    fn refuse_comma_in_number(&self) -> Parsing {
        let (before, rest) = self.scanner.text.split_at(self.scanner.at);
        let Some(after) = rest.strip_prefix(',') else { return Ok(()) };
        let is_in_number = |letter: char| letter.is_ascii_digit() || letter == '.';
        let (head, tail) = (before.trim_end_matches(is_in_number), after.trim_start_matches(is_in_number));
        let ends_a_condition = self.operations.last().is_some_and(|last| {
            matches!(
                last.operator,
                Operator::Compare(_) | Operator::HasLabel(..) | Operator::And | Operator::Or | Operator::Not
            )
        });
        let starts_a_condition = starts_with_relation(tail) || longest_name(after, self.columns) > 0;
        if head == before || tail == after || ends_a_condition && starts_a_condition {
            return Ok(());
        }
        let number = &self.scanner.text[head.len()..self.scanner.text.len() - tail.len()];
        let expected = "a number with a point for its decimals and no comma";
        Err(self.scanner.mistake_at(head.len(), expected, &format!("“{number}”")))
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
        while self.scanner.take_word("and") || self.scanner.rest().starts_with('&') && self.take_separators()
        {
            self.negation()?;
            self.emit(Operator::And, 2, start);
        }
        Ok(())
    }

    fn negation(&mut self) -> Parsing {
        let start = self.scanner.at;
        let is_compared = starts_with_relation(&self.scanner.rest()[self.scanner.word().len()..]);
        if is_compared || self.name_outruns("not") || !self.scanner.take_word("not") {
            return self.comparison();
        }
        self.nested(Self::negation)?;
        self.emit(Operator::Not, 1, start);
        Ok(())
    }

    fn comparison(&mut self) -> Parsing {
        let (start, first) = (self.scanner.at, self.operations.len());
        self.sum()?;
        let Some(relation) = self.scanner.take_any(&RELATIONS) else { return Ok(()) };
        let (middle_start, from) = (self.scanner.at, fixed_number(&self.operations[first..]));
        let middle = self.compare(relation, first, start)?;
        if !relation.is_equality()
            && let Some(second) = self.scanner.take_any(&RELATIONS)
        {
            let first = self.operations.len();
            if first + middle.len() > MAX_OPERATIONS {
                return Err(self.scanner.mistake_at(start, "fewer ranges inside one another", "too many"));
            }
            self.operations.extend(middle);
            let end = self.compare(second, first, middle_start)?;
            if from
                .zip(fixed_number(&end))
                .is_some_and(|(from, to)| leaves_no_room(from, [relation, second], to))
            {
                return Err(self.scanner.mistake_at(
                    start,
                    "a range with room between its ends",
                    "its ends reversed",
                ));
            }
            self.emit(Operator::And, 2, start);
        }
        if starts_with_relation(self.scanner.rest()) {
            return Err(self.scanner.unexpected("“and” between two comparisons"));
        }
        Ok(())
    }

    /// Reads the right side, and compares with it the operations from `first` on. Returns it as it was read.
    fn compare(&mut self, relation: Relation, first: usize, start: usize) -> Result<Vec<Operation>, String> {
        let (left, text, source) = (self.operations.len() - 1, self.scanner.text, self.source);
        if longest_name(self.scanner.rest(), self.columns) == 0 {
            take_for_column(&mut self.operations[left], text, source, |holding| !holding.is_numeric());
        }
        let label = match &self.operations[left].operator {
            Operator::Column(column) if relation.is_equality() => bare_label(&self.scanner, column, source),
            _ => None,
        };
        match label {
            Some(label) => self.leaf(Operator::Text(label.into()), label.len()),
            None => self.sum()?,
        }
        let right = self.operations[left + 1..].to_vec();
        // Nobody compares two fixed numbers, so in `2019 > 5` one of them may be a column.
        if self.operations[first..].iter().all(|operation| operation.operator.mention().is_none()) {
            _ = self.sides(left).pair.into_iter().any(|side| take_for_column(side, text, source, |_| true));
        }
        if let Some(test) = self.sides(left).label_test().filter(|_| relation.is_equality()) {
            self.operations.truncate(left);
            self.emit(test, 0, start);
            if relation == Relation::Unequal {
                self.emit(Operator::Not, 1, start);
            }
        } else {
            self.sides(left).prepare_to_compare(relation);
            self.emit(Operator::Compare(relation), 2, start);
        }
        Ok(right)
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
            let left = self.operations.len() - 1;
            part(self)?;
            if binary == Binary::Subtract {
                self.sides(left).prepare_dates();
            }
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
        if let Some(day) = self.scanner.date().filter(|_| name.len() < ISO_LENGTH) {
            self.leaf(Operator::Date(day), ISO_LENGTH);
            Ok(())
        } else if let Some((number, length)) =
            self.scanner.number().filter(|&(_, length)| length >= name.len())
        {
            if !number.is_finite() {
                return Err(self.scanner.unexpected("a number below 1e308"));
            }
            self.leaf(Operator::Number(number), length);
            Ok(())
        } else if self.scanner.is_at_call() && word.len() >= name.len() {
            self.call(word)
        } else if !name.is_empty() || !word.is_empty() {
            let written = if name.is_empty() { word } else { name };
            self.scanner.advance(written.len());
            self.column(written, start)
        } else if self.scanner.take("(") {
            self.nested(Self::list)?;
            self.close_bracket("an operator or “)”")
        } else {
            self.quoted()
        }
    }

    fn quoted(&mut self) -> Parsing {
        let start = self.scanner.at;
        if let Some(written) = self.scanner.take_quoted('`', '`')? {
            return self.column(&written, start);
        }
        for (open, close) in QUOTES {
            if let Some(text) = self.scanner.take_quoted(open, close)? {
                self.emit(Operator::Text(text), 0, start);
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
                let mention = mention(column, start..self.scanner.last_end, self.source);
                self.emit(Operator::Column(mention), 0, start);
                return Ok(());
            }
            [] if self.is_equated_with_labels() => {
                self.emit(Operator::Text(written.into()), 0, start);
                return Ok(());
            }
            [] if self.columns.is_empty() => "a number or quoted text".into(),
            [] => format!("one of the columns {}", quoted_list(self.columns)),
            ref alike => {
                let names: Vec<&String> = alike.iter().map(|&column| &self.columns[column]).collect();
                format!("the exact name of just one of {}", quoted_list(&names))
            }
        };
        Err(self.scanner.mistake_at(start, &expected, &format!("“{written}”")))
    }

    /// Whether = or ≠ is next, and then a column of labels, as after the first word of `Male = sex`.
    fn is_equated_with_labels(&self) -> bool {
        let mut ahead = self.scanner;
        let is_equated = ahead.take_any(&RELATIONS).is_some_and(Relation::is_equality);
        let name = &ahead.rest()[..longest_name(ahead.rest(), self.columns)];
        let holds_labels = |&column: &usize| self.source.holding(column) != Holding::Numbers;
        is_equated && columns_called(name, self.columns).iter().any(holds_labels)
    }

    fn call(&mut self, name: &str) -> Parsing {
        let start = self.scanner.at;
        let Some(function) = function_called(name) else {
            let names: Vec<&str> = FUNCTIONS.iter().map(|function| function.name).collect();
            return Err(self.scanner.unexpected(&format!("one of the functions {}", names.join(", "))));
        };
        self.scanner.advance(name.len());
        self.scanner.take("(");
        let (mut inputs, mut operator) = (0, function.operator.clone());
        while inputs == 0 || self.scanner.take(",") {
            if inputs == 2 && operator == Operator::Quantiles && self.scanner.take_word("controls") {
                operator = Operator::ControlQuantiles;
                break;
            }
            self.nested(Self::either)?;
            inputs += 1;
        }
        self.close_bracket("an operator, a comma or “)”")?;
        if !function.inputs.contains(&inputs) {
            return Err(self.scanner.mistake_at(start, &arguments_of(function), &inputs.to_string()));
        }
        match (operator, self.operations.last_mut().map(|input| &mut input.operator)) {
            (Operator::Original, Some(Operator::Column(mention))) => mention.original = true,
            (Operator::Original, _) => {
                return Err(self.scanner.mistake_at(start, "a column's name in original(x)", "a formula"));
            }
            (operator, _) => self.emit(operator, inputs, start),
        }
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
