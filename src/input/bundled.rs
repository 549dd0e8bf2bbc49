//! The examples' files.

/// One of those that this program holds. The page's worker has only those of the lessons, and asks the reader's
/// program for the others, which keeps them out of the first download.
pub fn bundled(name: &str) -> Option<&'static [u8]> {
    Some(match name {
        "diabetes_cases.csv" => include_bytes!("../../data/diabetes_cases.csv"),
        "diabetes_controls.csv" => include_bytes!("../../data/diabetes_controls.csv"),
        "oesophageal_cancer.csv" => include_bytes!("../../data/oesophageal_cancer.csv"),
        _ if cfg!(feature = "worker") => return None,
        "self_reported.csv" => include_bytes!("../../data/self_reported.csv"),
        "penguins.csv" => include_bytes!("../../data/penguins.csv"),
        "health_survey.csv" => include_bytes!("../../data/health_survey.csv"),
        "matched_sets.csv" => include_bytes!("../../data/matched_sets.csv"),
        _ => return None,
    })
}
