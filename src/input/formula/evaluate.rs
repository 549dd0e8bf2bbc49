//! Runs a formula's operations, each on whole columns.

use std::ops::RangeInclusive;

use super::operand::{Operand, Typed};
use super::operation::{Operation, Operator, Relation};
use super::series::Series;
use super::text::TextSeries;
use super::values::Values;
use super::wording::quoted_list;
use super::{arithmetic, intervals, logic};
use crate::sorting::SortedMap;

const DECIMALS: RangeInclusive<i32> = -15..=15;
const QUANTILE_PARTS: RangeInclusive<i32> = 2..=100;

/// `columns` holds each column that the `operations` of `formula` name.
pub fn evaluate(
    formula: &str,
    operations: &[Operation],
    columns: &SortedMap<usize, Values>,
) -> Result<Typed, String> {
    let mut stack: Vec<Operand> = Vec::new();
    for operation in operations {
        let inputs = stack.split_off(stack.len() - operation.inputs);
        let value = apply(&operation.operator, inputs, columns)?;
        stack.push(Operand { value, formula, span: operation.span.clone() });
    }
    Ok(stack.pop().expect("a formula has a result").value)
}

fn apply(
    operator: &Operator,
    inputs: Vec<Operand>,
    columns: &SortedMap<usize, Values>,
) -> Result<Typed, String> {
    let mut inputs = inputs.into_iter();
    let mut next = || inputs.next().expect("the grammar counted the inputs");
    Ok(match *operator {
        Operator::Number(number) => Typed::Numbers(Series::Constant(Ok(number))),
        Operator::Text(ref text) => Typed::Text(TextSeries::constant(text)),
        Operator::Column(column) => Typed::of_column(&columns[&column]),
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
        Operator::Quantiles => {
            let numbers = next().into_numbers()?;
            let parts = next().whole_number(QUANTILE_PARTS)?;
            Typed::Text(intervals::cut_at_quantiles(&numbers, parts as usize))
        }
    })
}

fn compare(relation: Relation, left: Operand, right: Operand) -> Result<Series<bool>, String> {
    let Typed::Text(left_text) = &left.value else {
        let (left, right) = (left.into_numbers()?, right.into_numbers()?);
        return Ok(left.zip(&right, |x, y| Ok(arithmetic::holds(relation, x, y))));
    };
    if !matches!(relation, Relation::Equal | Relation::Unequal) {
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
