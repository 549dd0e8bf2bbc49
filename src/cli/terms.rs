//! The flags that shape the tilt's terms and their odds ratios.

use super::arguments::FitFlags;
use super::values::{each, list, named, variable};
use crate::input::variables::ChosenVariable;
use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::settings::{Settings, Step};

/// Sets the chosen terms, forms, products and steps.
pub fn set(
    flags: &FitFlags,
    settings: &mut Settings,
    study: &Study,
    variables: &[ChosenVariable],
) -> Result<(), String> {
    if let Some(text) = &flags.terms {
        settings.basis = chosen_terms(text, study)?;
    }
    for [name, form] in each(&flags.form) {
        let form = named(form).ok_or(format!("--form: “{form}” is not linear, log, quadratic or spline."))?;
        settings.forms.insert(measurement("form", name, variables)?, form);
    }
    for [first, second] in each(&flags.product) {
        let factors = [variable("product", first, variables)?, variable("product", second, variables)?];
        if factors[0] == factors[1] {
            return Err(format!(
                "--product: “{first}” is named twice. For a square, use --form with quadratic."
            ));
        }
        settings.products.push(factors.map(|factor| factor.name.clone()));
    }
    for [name, step] in each(&flags.per) {
        let step = Step::parse(step).map_err(|cause| format!("--per: {cause}"))?;
        settings.steps.insert(measurement("per", name, variables)?, step);
    }
    Ok(())
}

/// `flag`'s `name` as the study spells it.
fn measurement(flag: &str, name: &str, variables: &[ChosenVariable]) -> Result<String, String> {
    match variable(flag, name, variables)? {
        ChosenVariable { name, levels: None, .. } => Ok(name.clone()),
        _ => Err(format!("--{flag}: “{name}” is a category, and this is for measurements.")),
    }
}

fn chosen_terms(text: &str, study: &Study) -> Result<Basis, String> {
    let both_ways = |term| match term {
        Term::Product(first, second) => [term, Term::Product(second, first)],
        _ => [term; 2],
    };
    let known: Vec<_> =
        Term::all(study).into_iter().flat_map(both_ways).map(|term| term.named(study)).collect();
    let term = |formula: String| {
        known.iter().find(|term| term.formula() == formula).cloned().ok_or(format!(
            "--terms: “{formula}” is not x, x^2, log(x), sqrt(x), spline(x), x*y, bend(y), bend(x)*y or curve(x)*category of the variables {}.",
            study.names(study.variables()).join(", ")
        ))
    };
    list(text).into_iter().map(term).collect::<Result<_, _>>().map(Basis::Terms)
}
