use super::Dominance;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

/// Compares with the definition, at up to 400 of the evaluation rows. Whole weights make every sum exact.
fn check(seed: u64, rows: usize, variables: usize, weight_columns: usize) -> Dominance {
    let mut generator = Pcg64Mcg::seed_from_u64(seed);
    let mut column = |levels: i32| -> Vec<f64> {
        let sign = |negative| if negative { -1.0 } else { 1.0 };
        (0..rows).map(|_| f64::from(generator.random_range(0..levels)) * sign(generator.random())).collect()
    };
    // From constant (all ±0) through heavily tied to untied.
    let levels = |variable: usize| [1 << 30, 3, 1 << 30, 20, 1][(seed as usize >> (3 * variable)) % 5];
    let columns: Vec<Vec<f64>> = (0..variables).map(|variable| column(levels(variable))).collect();
    let weights: Vec<Vec<f64>> = (0..weight_columns).map(|_| column(1000)).collect();

    let dominance = Dominance::new(&columns.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let sums = dominance.sums(&weights.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let evaluated = dominance.subset().map_or_else(|| (0..rows as u32).collect(), <[u32]>::to_vec);
    assert_eq!(sums.len(), weight_columns);
    for (sums, weights) in sums.iter().zip(&weights) {
        assert_eq!(sums.len(), evaluated.len());
        for (&sum, &at) in sums.iter().zip(&evaluated).step_by(evaluated.len() / 400 + 1) {
            let below = (0..rows).filter(|&row| columns.iter().all(|c| c[row] <= c[at as usize]));
            assert_eq!(sum, below.map(|row| weights[row]).sum::<f64>(), "row {at}");
        }
    }
    dominance
}

#[test]
fn sums_match_the_definition() {
    for variables in 1..=6 {
        for (seed, rows) in [(1, 0), (2, 1), (0, 65), (0o111_111, 700), (0o123_456, 1_691)] {
            assert!(check(seed, rows, variables, 5).subset().is_none());
        }
    }
}

#[test]
fn only_many_rows_of_four_variables_use_a_subset() {
    assert!(check(0, 30_000, 3, 1).subset().is_none());
    assert!(check(0, 20_000, 4, 1).subset().is_none());
    let (first, second) = (check(0, 30_000, 4, 1), check(1, 30_000, 4, 1));
    assert!(first.subset().is_some_and(|rows| rows.len() >= 2_000 && rows.is_sorted_by(|a, b| a < b)));
    assert_eq!(first.subset(), second.subset());
}

#[cfg(not(target_arch = "wasm32"))]
proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_rows_match_the_definition(seed: u64, rows in 0..200_usize, variables in 1..8_usize, weights in 0..6_usize) {
        check(seed, rows, variables, weights);
    }
}
