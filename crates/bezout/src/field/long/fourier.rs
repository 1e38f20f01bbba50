//! Values at the roots of unity of an order `2^k` modulo a long number, by Fourier's transform.
//!
//! A block of the list is a remainder by `x^len - w^2`. Butterflies turn it into those by `x^(len / 2) - w` and
//! `x^(len / 2) + w`. So the blocks of each layer take the same roots `w`, in the order of their reversed exponents.

use bezout_kernels::LongModulus;

use super::entries::HasLongForm;
use super::{Coordinates, LongField, natural, padded};
use crate::control::{checkpoint, threads};
use crate::ring::Slices;
use crate::univariate::geometric::chirp;
use crate::{BigResidues, Integer, Result, Ring};

/// The order may be up to so many times the number of points.
const MOST_EXCESS: usize = 4;
/// A block of up to this many words is finished layer by layer, on one thread.
const SHORT_BLOCK: usize = if cfg!(test) { 16 } else { 4096 };

/// The entry of the table: the values at the first `count` powers of `ratio`.
pub(crate) fn geometric_values(
    ring: &BigResidues,
    f: &[Integer],
    ratio: &Integer,
    count: usize,
) -> Result<Vec<Integer>> {
    // The powers of the ratio to 1, 2, 4 and so on, until one is -1.
    let (mut squares, minus_one) = (vec![ratio.clone()], ring.modulus() - 1);
    while let [.., last] = &squares[..]
        && *last != minus_one
        && 2 << squares.len() <= count.saturating_mul(MOST_EXCESS).min(1 << 40)
    {
        squares.push(ring.mul(last, last));
    }
    let Some(field) = squares.last().filter(|&last| *last == minus_one).and_then(|_| ring.long_form()) else {
        return chirp(ring, f, ratio, count);
    };
    let (width, levels) = (field.width(), squares.pop().map_or(0, |_| squares.len() + 1));
    ring.reserve_lists(count.max(1 << levels) as f64, "the list of values")?;
    let mut list = vec![0; width << levels];
    for turn in f.chunks(1 << levels) {
        checkpoint()?;
        list.chunks_mut(width).zip(turn).for_each(|(to, c)| field.0.kernel.add(to, &padded(c, width), false));
    }
    transform(&field.0.kernel, &mut list, &reversed_powers(&field, &squares), 0)?;
    let place = |i: usize| i.reverse_bits() >> (usize::BITS as usize - levels);
    Ok((0..count).map(|i| natural(&list[place(i) * width..][..width])).collect())
}

/// The products of all subsets of the squares, where the last square is the lowest bit of the index.
fn reversed_powers(field: &LongField, squares: &[Integer]) -> Vec<Coordinates> {
    let mut powers = vec![field.one()];
    for square in squares.iter().rev() {
        let known = powers.len();
        powers.extend_from_within(..);
        field.scale_slice(&mut powers[known..], &field.integer(square));
    }
    powers
}

/// Finishes the block that has this index in its layer.
fn transform(kernel: &LongModulus, block: &mut [u64], roots: &[Coordinates], mut index: usize) -> Result<()> {
    checkpoint()?;
    let (mut len, total, mut room) = (block.len(), block.len(), vec![0; kernel.sum_width() + kernel.width()]);
    while len > kernel.width() {
        for (part, root) in block.chunks_mut(len).zip(&roots[index..]) {
            let (low, high) = part.split_at_mut(len / 2);
            kernel.butterflies(low, high, &root.0, &mut room);
        }
        (len, index) = (len / 2, 2 * index);
        if total > SHORT_BLOCK {
            let (low, high) = block.split_at_mut(len);
            let halves = threads::join(
                100 * total,
                || transform(kernel, low, roots, index),
                || transform(kernel, high, roots, index + 1),
            );
            return halves.0.and(halves.1);
        }
    }
    Ok(())
}
