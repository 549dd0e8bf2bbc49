//! Runs a formula's operations, each on whole columns.

use std::ops::RangeInclusive;

use super::operand::{Operand, Typed};
use super::operation::{Binary, Mention, Operation, Operator, Relation, Use};
use super::series::{Absence, Series};
use super::source::{FormulaSource, Holding};
use super::text::TextSeries;
use super::wording::quoted_list;
use super::{arithmetic, intervals, logic};
use crate::settings::parse_number;

const DECIMALS: RangeInclusive<i32> = -15..=15;
const QUANTILE_PARTS: RangeInclusive<i32> = 2..=100;

/// The result of the `operations` that `formula` was read as.
pub fn evaluate<'a>(
    formula: &'a str,
    operations: &[Operation],
    source: &dyn FormulaSource,
) -> Result<Operand<'a>, String> {
    Ok(stack_after(formula, operations, source)?.pop().expect("a formula has a result"))
}

/// The results that no operation has taken as its input yet.
pub fn stack_after<'a>(
    formula: &'a str,
    operations: &[Operation],
    source: &dyn FormulaSource,
) -> Result<Vec<Operand<'a>>, String> {
    let mut stack: Vec<Operand> = Vec::new();
    for operation in operations {
        let inputs = stack.split_off(stack.len() - operation.inputs);
        let value = apply(&operation.operator, inputs, source)?;
        stack.push(Operand { value, formula, span: operation.span.clone() });
    }
    Ok(stack)
}

fn apply(operator: &Operator, inputs: Vec<Operand>, source: &dyn FormulaSource) -> Result<Typed, String> {
    let has_dates = inputs.iter().any(|input| matches!(input.value, Typed::Dates(_)));
    let mut inputs = inputs.into_iter();
    let mut next = || inputs.next().expect("the grammar counted the inputs");
    Ok(match *operator {
        Operator::Number(number) => Typed::Numbers(Series::Constant(Ok(number))),
        Operator::Text(ref text) => Typed::Text(TextSeries::constant(text)),
        Operator::Date(day) => Typed::Dates(Series::Constant(Ok(day))),
        Operator::Column(ref mention) => column(mention, source)?,
        Operator::HasLabel(ref mention, ref label) => Typed::Condition(has_label(mention, label, source)?),
        Operator::Original => unreachable!("the grammar marks the column instead"),
        Operator::Binary(Binary::Subtract) if has_dates => Typed::Numbers(
            next().into_days()?.zip(&next().into_days()?, |later, earlier| Ok(later - earlier)),
        ),
        Operator::Compare(relation) if has_dates => {
            let (left, right) = (next().into_days()?, next().into_days()?);
            Typed::Condition(left.zip(&right, |x, y| Ok(arithmetic::holds(relation, x, y))))
        }
        Operator::Unary(unary) => Typed::Numbers(next().into_numbers()?.map(|x| arithmetic::unary(unary, x))),
        Operator::Binary(binary) => {
            let mut result = next().into_numbers()?;
            for input in inputs {
                result = result.zip(&input.into_numbers()?, |x, y| arithmetic::binary(binary, x, y));
            }
            Typed::Numbers(result)
        }
        Operator::Compare(relation) => Typed::Condition(compare(relation, next(), next())?),
        Operator::And => Typed::Condition(logic::and(next().condition()?, next().condition()?)),
        Operator::Or => Typed::Condition(logic::or(next().condition()?, next().condition()?)),
        Operator::Not => Typed::Condition(logic::not(next().condition()?)),
        Operator::If => choose(next().condition()?, next(), next())?,
        Operator::Present => Typed::Condition(next().value.presence()),
        Operator::Missing => Typed::Condition(logic::not(&next().value.presence())),
        Operator::Round => {
            let numbers = next().into_numbers()?;
            let decimals = inputs.next().map_or(Ok(0), |input| input.whole_number(DECIMALS))?;
            Typed::Numbers(numbers.map(|x| arithmetic::round(x, decimals)))
        }
        Operator::Cut => {
            let numbers = next().into_numbers()?;
            Typed::Text(intervals::cut(&numbers, &cut_points(inputs.as_slice())?))
        }
        Operator::Quantiles | Operator::ControlQuantiles | Operator::PlainQuantiles => {
            let (numbers, parts) = (next().into_numbers()?, next().whole_number(QUANTILE_PARTS)?);
            let among = match operator {
                Operator::ControlQuantiles => source.control_rows()?,
                _ => (0..numbers.rows().unwrap_or(1) as u32).collect(),
            };
            let heap_apart = *operator != Operator::PlainQuantiles;
            Typed::Text(intervals::cut_at_quantiles(&numbers, &among, parts as usize, heap_apart))
        }
    })
}

fn column(mention: &Mention, source: &dyn FormulaSource) -> Result<Typed, String> {
    let read =
        |&number: &f64| if number.is_nan() { Err(Absence::MissingInput) } else { arithmetic::finite(number) };
    let series = |numbers: &[f64]| Series::Rows(numbers.iter().map(read).collect());
    Ok(match mention.read_as {
        Use::Numbers => Typed::Numbers(series(&source.numbers(mention.column)?)),
        Use::Labels => Typed::Text(source.labels(mention.column)?.text(mention.original)),
        Use::Dates => Typed::Dates(series(&source.days(mention.column)?)),
    })
}

/// A label that the column lacks is likely a slip. So is a code that it has only in another spelling.
fn has_label(mention: &Mention, label: &str, source: &dyn FormulaSource) -> Result<Series<bool>, String> {
    let Mention { column, original, .. } = *mention;
    let labels = source.labels(column)?;
    if let Some(rows) = labels.rows_with(label, original) {
        return Ok(rows);
    }
    match parse_number(label) {
        Some(code)
            if source.holding(column) == Holding::Codes && !source.numbers(column)?.contains(&code) =>
        {
            Ok(labels.text(original).codes.map(|_| Ok(false)))
        }
        _ => Err(labels.never(&source.names()[column], label, original)),
    }
}

fn compare(relation: Relation, left: Operand, right: Operand) -> Result<Series<bool>, String> {
    let Typed::Text(left_text) = &left.value else {
        let (left, right) = (left.into_numbers()?, right.into_numbers()?);
        return Ok(left.zip(&right, |x, y| Ok(arithmetic::holds(relation, x, y))));
    };
    if !relation.is_equality() {
        return Err(left.unexpected("a number, since text takes only = and ≠,"));
    }
    let right_text = right.text()?;
    for (operand, text, other) in [(&left, left_text, right_text), (&right, right_text, left_text)] {
        if text.is_foreign_to(other) {
            return Err(operand.unexpected(&one_of(&other.labels)));
        }
    }
    let equal = left_text.equals(right_text);
    Ok(if relation == Relation::Equal { equal } else { logic::not(&equal) })
}

fn one_of(labels: &[String]) -> String {
    if labels.is_empty() {
        "a label that occurs, of which there are none,".into()
    } else {
        format!("one of the labels {}", quoted_list(labels))
    }
}

fn choose(condition: &Series<bool>, yes: Operand, no: Operand) -> Result<Typed, String> {
    Ok(match (&yes.value, &no.value) {
        (Typed::Text(yes), _) => Typed::Text(TextSeries::choose(condition, yes, no.text()?)),
        (Typed::Condition(yes), Typed::Condition(no)) => Typed::Condition(logic::choose(condition, yes, no)),
        _ => Typed::Numbers(logic::choose(condition, &yes.into_numbers()?, &no.into_numbers()?)),
    })
}

fn cut_points(inputs: &[Operand]) -> Result<Vec<f64>, String> {
    let mut points: Vec<f64> = Vec::new();
    for input in inputs {
        let point = input.fixed_number().ok_or_else(|| input.unexpected("one number to cut at"))?;
        if let Some(last) = points.last().filter(|&&last| point <= last) {
            return Err(input.unexpected(&format!("a cut point above {last}")));
        }
        points.push(point);
    }
    Ok(points)
}
