//! Other people's files, which are not part of the project. `scripts/test` runs this when they are there.

use std::path::Path;

use super::support::*;

#[test]
#[ignore = "needs ../shared/files"]
fn public_files_need_no_options() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/files");
    let bytes = |name| std::fs::read(folder.join(name)).unwrap();
    for (file, rows, name, missing, mean) in [
        ("spanish_chars.csv", 114, "Gasto total 2011", 0, 69_013.892_105),
        ("Datagov_FY10_EDU_recp_by_State.csv", 53, "TOTAL", 0, 15_095.735_849),
        ("stroke.csv", 829, "AGE", 0, 69.885_404),
        ("thuesen.txt", 24, "short.velocity", 1, 1.325_652),
        ("electric.sav", 240, "EDUYR", 28, 11.660_377),
        ("iris.dta", 150, "sepallength", 0, 5.843_333),
        ("deaths.xlsx", 10, "Age", 0, 72.9),
    ] {
        let table = table(bytes(file));
        let column = table.has_no_doubt().column(name);
        let sum: f64 = column.numbers().unwrap().iter().filter(|value| !value.is_nan()).sum();
        assert_eq!((table.rows, column.missing()), (rows, missing), "{file}");
        assert!((sum / (rows - missing) as f64 - mean).abs() < 1e-6, "{file}");
    }
    let stroke = table(bytes("stroke.csv"));
    assert_eq!((stroke.column("DIAB").missing(), stroke.column("DIED").numbers()), (10, None));
}
