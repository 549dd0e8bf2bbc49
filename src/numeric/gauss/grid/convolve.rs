//! Separable convolution of a grid, in place.

use std::ops::{Add, Mul};

/// Outputs that are summed side by side, in registers.
const RUN: usize = 8;

/// Convolves along every axis with a symmetric kernel, given from lag 0 outwards. The last axis is contiguous.
pub fn convolve<T>(nodes: &mut [T], shape: &[usize], half_kernel: &[T])
where
    T: Copy + Default + PartialEq + Add<Output = T> + Mul<Output = T>,
{
    let mut stride = 1;
    for &len in shape.iter().rev() {
        let radius = half_kernel.len().min(len) - 1;
        let kernel: Vec<T> = (0..=2 * radius).map(|tap| half_kernel[tap.abs_diff(radius)]).collect();
        let mut padded = vec![T::default(); len + 2 * radius + RUN];
        for line in 0..nodes.len() / len {
            let first = line / stride * len * stride + line % stride;
            convolve_line(&mut nodes[first..], [len, stride], &kernel, &mut padded);
        }
        stride *= len;
    }
}

/// The first `len` of every `stride`-th node. `padded` is zero on either side of the room for them.
#[inline(never)]
fn convolve_line<T>(nodes: &mut [T], [len, stride]: [usize; 2], kernel: &[T], padded: &mut [T])
where
    T: Copy + Default + PartialEq + Add<Output = T> + Mul<Output = T>,
{
    let (zero, radius) = (T::default(), kernel.len() / 2);
    let line = &mut padded[radius..radius + len];
    line.iter_mut().enumerate().for_each(|(at, node)| *node = nodes[at * stride]);
    // A cloud leaves the corners of its box empty.
    let Some(first) = line.iter().position(|&node| node != zero) else { return };
    let last = line.iter().rposition(|&node| node != zero).unwrap_or(first);
    for from in (first.saturating_sub(radius)..len.min(last + radius + 1)).step_by(RUN) {
        let sums = run(&padded[from..], kernel);
        (from..len).zip(sums).for_each(|(at, sum)| nodes[at * stride] = sum);
    }
}

#[inline(always)]
fn run<T: Copy + Default + Add<Output = T> + Mul<Output = T>>(inputs: &[T], kernel: &[T]) -> [T; RUN] {
    let mut sums = [T::default(); RUN];
    for (window, &tap) in inputs.array_windows::<RUN>().zip(kernel) {
        sums.iter_mut().zip(window).for_each(|(sum, &input)| *sum = *sum + input * tap);
    }
    sums
}
