//! The flags that choose the bandwidths.

use super::arguments::FitFlags;
use super::values::{each, group, named, spelled};
use crate::settings::{Rule, Settings, parse_number};

/// For these smoothed `variables`, and the groups with these keys.
pub fn set(
    flags: &FitFlags,
    settings: &mut Settings,
    variables: &[String],
    groups: &[String],
) -> Result<(), String> {
    set_for_all(flags, settings, variables, groups)?;
    let bandwidths = &mut settings.bandwidths;
    for [name, text] in each(&flags.rule) {
        let (selector, common) = text.strip_suffix(",common").map_or((&**text, false), |rest| (rest, true));
        let selector = named(selector)
            .ok_or(format!("--rule: “{selector}” is not amise, cv, cv-simple or held-out."))?;
        bandwidths.rule_by_group.insert(group("rule", name, groups)?, Rule { selector, common });
    }
    for [name, variable, width] in each(&flags.fix) {
        let variable = spelled(variable, variables)
            .ok_or(format!("--fix: “{variable}” is not one of the smoothed variables."))?;
        let width = parse_number(width).ok_or(format!("--fix: “{width}” is not a number."))?;
        bandwidths.fix(Some(&group("fix", name, groups)?), &variable, Some(width));
    }
    bandwidths.linked = flags.link;
    Ok(())
}

fn set_for_all(
    flags: &FitFlags,
    settings: &mut Settings,
    variables: &[String],
    groups: &[String],
) -> Result<(), String> {
    settings.bandwidths.rule.common = flags.common;
    if let [only] = &flags.bandwidth[..]
        && let Some(selector) = named(only)
    {
        settings.bandwidths.rule.selector = selector;
        return Ok(());
    }
    let times = flags.bandwidth.len();
    if times > 1 && times != groups.len() {
        return Err(format!(
            "--bandwidth is given {times} times. Give it once, or once for each of {}.",
            groups.join(", ")
        ));
    }
    for (text, group) in flags.bandwidth.iter().zip(groups) {
        let unusable = || {
            let each =
                if variables.is_empty() { "the smoothed variables".into() } else { variables.join(", ") };
            format!(
                "--bandwidth: “{text}” is not amise, cv, cv-simple, held-out, or one number for each of {each}."
            )
        };
        let mut widths =
            text.split(',').map(parse_number).collect::<Option<Vec<f64>>>().ok_or_else(unusable)?;
        if flags.common && widths.len() == 1 {
            widths = widths.repeat(variables.len());
        }
        if widths.len() != variables.len() {
            return Err(unusable());
        }
        for (variable, width) in variables.iter().zip(widths) {
            settings.bandwidths.fix((times > 1).then_some(group), variable, Some(width));
        }
    }
    Ok(())
}
