//! Reads all the columns, since one column may settle how another is spelled.

use super::evidence::Evidence;
use super::missing::{self, MissingCodes};
use super::raw::RawColumn;
use super::typed::Column;
use super::{build, decimal};
use crate::table::findings::{Findings, ReadError};
use crate::table::grid::Grid;
use crate::table::layout::Layout;
use crate::table::options::ReadOptions;

pub fn read_all(
    grid: &Grid,
    layout: &Layout,
    options: &ReadOptions,
    findings: &mut Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Column>, ReadError> {
    let names: Vec<_> = layout.columns.iter().map(|named| named.name.as_str()).collect();
    let (kinds, declared) = (options.by_column("kind", &names)?, options.by_column("missing", &names)?);
    let everywhere = options.get("missing").unwrap_or("");
    let mut steps = 0;
    let mut step = || {
        steps += 1;
        progress(f64::from(steps) / (2 * names.len()) as f64);
    };

    let mut examined = Vec::new();
    for (index, named) in layout.columns.iter().enumerate() {
        let codes = MissingCodes::new(everywhere, declared[index].unwrap_or(""));
        let raw = RawColumn { grid, layout, named, kind: kinds[index], codes };
        examined.push((Evidence::of(&raw), raw));
        step();
    }
    let numeric = examined.iter().filter(|(evidence, raw)| evidence.is_numeric(raw));
    let convention = decimal::DecimalConvention::of(numeric.map(|(evidence, _)| evidence), grid, options);
    let mut columns = Vec::new();
    let mut marks = Vec::new();
    for (evidence, raw) in examined {
        let mark = evidence.is_numeric(&raw).then(|| convention.mark_for(&evidence, &raw, findings));
        marks.extend(mark.filter(|_| evidence.has_marks()));
        columns.push(match mark {
            Some(mark) => build::as_numbers(&raw, evidence, mark, findings),
            None => build::as_text(&raw, &evidence, findings),
        });
        step();
    }
    convention.report(&marks, findings);
    findings.choice("missing", missing::LABEL, everywhere, &[]);
    if options.get("footer").is_none() {
        build::point_out_sums(grid, layout, &columns, findings);
    }
    Ok(columns)
}
