//! A formula as a list of operations on a stack of columns. Running a list needs no recursion.

use std::ops::{Range, RangeInclusive};

/// Makes a number from one number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Plus,
    Minus,
    Square,
    Log,
    Log2,
    Log10,
    Exp,
    Sqrt,
    Abs,
}

/// Makes a number from two numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// Whether it is = or ≠, which need no order.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }
}

/// What a formula takes a column's values for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Numbers,
    Labels,
    Dates,
}

/// One place where a formula names a column.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    /// Its place among the source's names.
    pub column: usize,
    /// The bytes of the name.
    pub span: Range<usize>,
    pub read_as: Use,
    /// Whether its labels are those of the file, whatever the user has called them since.
    pub original: bool,
}

/// What an operation does with its inputs.
#[derive(Clone, Debug, PartialEq)]
pub enum Operator {
    Number(f64),
    Text(String),
    /// As a count of days.
    Date(f64),
    Column(Mention),
    /// Whether a column has this label.
    HasLabel(Mention, String),
    /// Never computed: the grammar marks the column inside it instead.
    Original,
    Unary(Unary),
    /// Taken from left to right over two or more inputs.
    Binary(Binary),
    Compare(Relation),
    And,
    Or,
    Not,
    If,
    Present,
    Missing,
    Round,
    Cut,
    Quantiles,
    /// The same at the quantiles of the controls alone.
    ControlQuantiles,
    PlainQuantiles,
}

impl Operator {
    /// The column that it reads, if any.
    pub fn mention(&self) -> Option<&Mention> {
        match self {
            Self::Column(mention) | Self::HasLabel(mention, _) => Some(mention),
            _ => None,
        }
    }
}

/// Takes its inputs off the stack, and puts one result on.
#[derive(Clone, Debug)]
pub struct Operation {
    pub operator: Operator,
    pub inputs: usize,
    /// The bytes of the formula that it computes, inputs and all.
    pub span: Range<usize>,
}

pub struct Function {
    pub name: &'static str,
    pub operator: Operator,
    pub inputs: RangeInclusive<usize>,
    /// Its arguments, as in an example of a call.
    pub example: &'static str,
}

const fn function(
    name: &'static str,
    operator: Operator,
    inputs: RangeInclusive<usize>,
    example: &'static str,
) -> Function {
    Function { name, operator, inputs, example }
}

/// Every function. `log` is the natural logarithm, and `round` takes halves away from zero.
pub static FUNCTIONS: [Function; 17] = [
    function("log", Operator::Unary(Unary::Log), 1..=1, "x"),
    function("log2", Operator::Unary(Unary::Log2), 1..=1, "x"),
    function("log10", Operator::Unary(Unary::Log10), 1..=1, "x"),
    function("exp", Operator::Unary(Unary::Exp), 1..=1, "x"),
    function("sqrt", Operator::Unary(Unary::Sqrt), 1..=1, "x"),
    function("abs", Operator::Unary(Unary::Abs), 1..=1, "x"),
    function("round", Operator::Round, 1..=2, "x, 1"),
    function("min", Operator::Binary(Binary::Min), 2..=usize::MAX, "x, y"),
    function("max", Operator::Binary(Binary::Max), 2..=usize::MAX, "x, y"),
    function("if", Operator::If, 3..=3, "x > 0, a, b"),
    function("present", Operator::Present, 1..=1, "x"),
    function("missing", Operator::Missing, 1..=1, "x"),
    function("cut", Operator::Cut, 2..=usize::MAX, "x, 40, 60"),
    function("quantiles", Operator::Quantiles, 2..=2, "x, 4"),
    function("plain_quantiles", Operator::PlainQuantiles, 2..=2, "x, 4"),
    function("number", Operator::Unary(Unary::Plus), 1..=1, "x"),
    function("original", Operator::Original, 1..=1, "x"),
];

/// The function of this name, in any case.
pub fn function_called(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name))
}
