use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::lanes::ROWS;
use super::{OuterProducts, Strip, add_products, multiply_each, softmax};

/// Small whole numbers make every sum of products exact.
fn whole_numbers(seed: u64, rows: usize, columns: usize) -> DMatrix<f64> {
    let mut generator = Pcg64Mcg::seed_from_u64(seed);
    DMatrix::from_fn(rows, columns, |_, _| f64::from(generator.random_range(-9..10)))
}

fn strips(matrix: &DMatrix<f64>) -> Vec<Strip> {
    let mut strips = vec![Strip::ZERO; matrix.ncols()];
    for (strip, column) in strips.iter_mut().zip(matrix.as_slice().chunks(matrix.nrows())) {
        strip.values_mut().fill(f64::NAN);
        strip.load(column);
    }
    strips
}

#[test]
fn combinations_and_products_match_matrix_algebra() {
    for (rows, width) in [(1, 1), (77, 2), (ROWS, 5), (ROWS, 8)] {
        let (x, weights) = (whole_numbers(1, rows, width), whole_numbers(2, rows, 1));
        let coefficients = whole_numbers(3, width, 1);
        let mut found = Strip::ZERO;
        found.combine(0.5, coefficients.as_slice(), &strips(&x));
        assert_eq!(&found.values()[..rows], (&x * coefficients).add_scalar(0.5).as_slice());
        found.sum_squares(&strips(&x));
        assert_eq!(&found.values()[..rows], x.component_mul(&x).column_sum().as_slice());

        let mut sums = DMatrix::repeat(width + 3, width + 3, 1.0);
        let mut expected = sums.clone();
        add_products(&mut sums, [2, 1], &strips(&weights)[0], &strips(&x));
        let mut part = expected.view_mut((2, 1), (width, width));
        part += x.transpose() * DMatrix::from_diagonal(&weights.column(0)) * &x;
        assert_eq!(sums, expected);
    }
}

#[test]
fn many_vectors_are_multiplied_as_a_matrix_is() {
    let (matrix, mut vectors) = (whole_numbers(1, 3, 3), whole_numbers(2, 3, ROWS + 5));
    let expected = &matrix * &vectors;
    multiply_each(&matrix, vectors.as_mut_slice());
    assert_eq!(vectors, expected);
}

#[test]
fn an_indicator_is_one_at_its_code() {
    let (codes, mut found) = ([3, 0, 65_535, 3, 1, 3], Strip::ZERO);
    found.load_indicator(&codes, 3);
    assert_eq!(found.values()[..7], [1.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0]);
    found.load_indicator(&codes[..3], 0);
    assert_eq!(found.values()[..7], [0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
}

#[test]
fn outer_products_match_their_sum_one_by_one() {
    for (pairs, width) in [(3, 0), (0, 2), (ROWS, 1), (150, 5)] {
        let (us, vs) = (whole_numbers(1, width, pairs), whole_numbers(2, width, pairs));
        let (mut products, mut expected) = (OuterProducts::new(width), DMatrix::zeros(width, width));
        for pair in 0..pairs {
            let (u, v): (DVector<f64>, DVector<f64>) = (us.column(pair).into(), vs.column(pair).into());
            products.add(pair as f64, u.as_slice(), v.as_slice());
            products.add(pair as f64, v.as_slice(), u.as_slice());
            expected += (&u * v.transpose() + &v * u.transpose()) * pair as f64;
        }
        assert_eq!(products.total(), expected);
    }
}

#[test]
fn softmax_matches_its_definition() {
    // The weights are one for each row, or else multiples of the unit.
    let sizes = [(2, 0.3), (2, 30.0), (3, 0.3), (300, 0.01)];
    for ((groups, scale), unit) in
        sizes.into_iter().flat_map(|size| [0.0, 1.0, 0.37].map(|unit| (size, unit)))
    {
        let logs = whole_numbers(1, ROWS, groups) * scale;
        let one_each = DMatrix::from_fn(ROWS, groups, |row, group| f64::from(row % groups == group));
        let weights = if unit > 0.0 { whole_numbers(2, ROWS, groups).abs() * unit } else { one_each };
        let mut shares = strips(&logs);
        let (value, mut expected_value) = (softmax(&mut shares, &strips(&weights)), 0.0);
        let mut unweighted = strips(&logs);
        softmax(&mut unweighted, &[]);
        assert!(unweighted.iter().zip(&shares).all(|(alone, share)| alone.values() == share.values()));
        for row in 0..ROWS {
            for group in 0..groups {
                let expected = logs[(row, group)].exp() / logs.row(row).map(f64::exp).sum();
                assert!((shares[group].values()[row] / expected - 1.0).abs() < 1e-13);
                expected_value += weights[(row, group)] * expected.ln();
            }
        }
        assert!((value / expected_value - 1.0).abs() < 1e-13);
    }
}
