//! Powers of short polynomials in about the time that it takes to write them down, by Miller's recurrence.
//!
//! Kronecker's substitution makes the variables one. Count exponents down from the leading terms. Then `g = f^k` has
//! `f g' = k f' g`, so `n f[0] g[n]` is the sum of `(k i - j) f[i] g[j]` over `i + j = n`, with `i > 0`.

use crate::multivariate::simplex::Span;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::product::PAIRS_PER_CHECK;
use super::{multinomial, terms_in_power};
use crate::multivariate::grid::Grid;
use crate::number::limbs::LinearCombination;
use crate::ring::{Elements, Sign, Slices};
use crate::{Integer, Integers, MultiPoly, Residues, Result, Ring};

type Zx = MultiPoly<Integers>;

/// A pair of terms in the recurrence costs this many in a product.
const COST_OF_A_PAIR: f64 = 2.0;
/// The cycles for a pair of terms: a fixed part, one for each level of the heap, and one for each product of words.
const CYCLES_FOR_A_PAIR: [f64; 3] = [40.0, 25.0, 3.0];
/// The cycles for each cell of a power by dense squarings: a fixed part, and one for each word of a coefficient.
const CYCLES_FOR_A_CELL: [f64; 2] = [140.0, 420.0];
/// A cell of a simplex costs as much as this many of a box.
const SIMPLEX_CELL: f64 = 3.0;
/// Residues are raised as integers if those grow to at most this many bits.
const MOST_LIFTED_BITS: f64 = 1500.0;

/// So many lower powers stand for all in an estimate. Up to this exponent, products are the faster way.
const SAMPLED_POWERS: u64 = 8;

/// A power with fewer terms is as soon found by products as tested for the multinomial theorem.
const WORTH_A_TEST: f64 = 16.0;

// Each of these takes the box of the power, and gives `None` where products are the faster way.

pub(crate) fn over_integers(f: &Zx, exponent: u64, grid: &Grid) -> Result<Option<Zx>> {
    let terms = terms_in_power(f.exponents(), exponent);
    // A symmetric binomial is left to the recurrence, which finds only half of the terms.
    let is_halved =
        f.len() == 2 && exponent > SAMPLED_POWERS && symmetry(f, &grid.numbers(f.exponents())).is_some();
    if is_halved {
        return power(f, exponent, grid).map(Some);
    } else if terms > WORTH_A_TEST && multinomial::suits(f.exponents()) {
        return multinomial::power(f, exponent, terms as usize).map(Some);
    }
    let words = Integers.bits_in_power(f.len(), f.most_bits(), exponent as f64) / 64.0;
    beats_products(f, exponent, grid, words).then(|| power(f, exponent, grid)).transpose()
}

pub(crate) fn modulo_word(
    f: &MultiPoly<Residues>,
    exponent: u64,
    grid: &Grid,
) -> Result<Option<MultiPoly<Residues>>> {
    if let Some(power) = multinomial::by_tables(f, exponent)? {
        return Ok(Some(power));
    }
    let lifted = f.map(Integers, |&c| f.ring.kernel().balanced(c).into());
    if Integers.bits_in_power(lifted.len(), lifted.most_bits(), exponent as f64) > MOST_LIFTED_BITS
        || grid.size < 4 * exponent
        || !beats_products(&lifted, exponent, grid, 0.0)
    {
        return Ok(None);
    }
    Ok(Some(power(&lifted, exponent, grid)?.map(f.ring, |c| f.ring.integer(c))))
}

/// Whether the recurrence is faster than products whose coefficients grow to so many words.
fn beats_products(f: &Zx, exponent: u64, grid: &Grid, words: f64) -> bool {
    if exponent <= SAMPLED_POWERS {
        return false;
    }
    // Products by `f` go through all lower powers.
    let (step, terms) = ((exponent - 1) / SAMPLED_POWERS, |power: u64| terms_in_power(f.exponents(), power));
    let lower = (0..SAMPLED_POWERS).map(|part| terms(exponent - 1 - part * step)).sum::<f64>()
        * (exponent - 1) as f64
        / SAMPLED_POWERS as f64;
    let own = crate::number::most_bits(&f.coefficients) as f64 / 64.0 + 1.0;
    let pair = CYCLES_FOR_A_PAIR[0]
        + CYCLES_FOR_A_PAIR[1] * (f.len() as f64).log2()
        + CYCLES_FOR_A_PAIR[2] * own * Integers.bits_in_power(f.len(), f.most_bits(), exponent as f64) / 64.0;
    let degree = (f.exponents().total_degree() as usize).saturating_mul(exponent as usize);
    let cells = (grid.size as f64).min(SIMPLEX_CELL * Span::new([f.exponents(); 2]).size(degree));
    COST_OF_A_PAIR * terms(exponent) < lower
        && f.len() as f64 * terms(exponent) * pair
            < cells * (CYCLES_FOR_A_CELL[0] + CYCLES_FOR_A_CELL[1] * words)
}

fn power(f: &Zx, exponent: u64, grid: &Grid) -> Result<Zx> {
    let numbers = grid.numbers(f.exponents());
    let (offsets, top): (Vec<u64>, _) =
        (numbers.iter().map(|number| numbers[0] - number).collect(), numbers[0] * exponent);
    let (mut power, mut found, mut sum) = (grid.blank(f), vec![0], LinearCombination::default());
    grid.push(&mut power, top, Integers.big_power(&f.coefficients[0], &exponent.into())?);
    // Each lower term of `f` is in the heap with the term of the power that it meets next, or waits for one.
    let (mut heap, mut next, mut waiting) = (BinaryHeap::new(), vec![0; f.len()], Vec::from_iter(1..f.len()));
    let (span, symmetry, mut unchecked) = (offsets[f.len() - 1] * exponent, symmetry(f, &numbers), 0);
    let last = if symmetry.is_some() { span / 2 } else { span };
    loop {
        if waiting.first().is_some_and(|&i| next[i] < found.len()) {
            heap.extend(waiting.drain(..).map(|i| Reverse((offsets[i] + found[next[i]], i))));
        }
        let Some(&Reverse((n, _))) = heap.peek().filter(|first| first.0.0 <= last) else { break };
        while let Some(mut first) = heap.peek_mut().filter(|first| first.0.0 == n) {
            let (i, j) = (first.0.1, next[first.0.1]);
            sum.add_multiple(
                &power.coefficients[j],
                &f.coefficients[i],
                i128::from(exponent * offsets[i]) - i128::from(found[j]),
            );
            unchecked += 1 + power.coefficients[j].bit_len() / 256;
            next[i] += 1;
            match found.get(j + 1) {
                Some(later) => first.0.0 = offsets[i] + later,
                None => waiting.push(PeekMut::pop(first).0.1),
            }
        }
        let coefficient = sum.take_over(&(&f.coefficients[0] * Integer::from(n)));
        if !coefficient.is_zero() {
            grid.push(&mut power, top - n, coefficient);
            found.push(n);
        }
        if unchecked >= PAIRS_PER_CHECK {
            unchecked = 0;
            power.check_growth("the power")?;
        }
    }
    for (term, &n) in found.iter().enumerate().rev().filter(|&(_, n)| span - n > last && symmetry.is_some()) {
        let c = &power.coefficients[term];
        let mirrored = if symmetry == Some(Sign::Minus) && exponent % 2 == 1 { -c } else { c.clone() };
        grid.push(&mut power, top - (span - n), mirrored);
    }
    Ok(power)
}

/// The sign with which the terms read backwards as they do forwards, if there is one. Then so do those of any power.
fn symmetry(f: &Zx, numbers: &[u64]) -> Option<Sign> {
    let ends = numbers[0] + numbers[f.len() - 1];
    numbers.iter().zip(numbers.iter().rev()).all(|(high, low)| high + low == ends).then_some(())?;
    let pairs = || f.coefficients.iter().zip(f.coefficients.iter().rev());
    if pairs().all(|(a, b)| a == b) {
        Some(Sign::Plus)
    } else {
        pairs().all(|(a, b)| (a + b).is_zero()).then_some(Sign::Minus)
    }
}

#[test]
fn the_recurrence_gives_what_products_do() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let (names, most) = (&["x", "y", "z"][..1 + round % 3], [2, 5, 1 << 16][round / 3 % 3]);
        let term = |_| {
            (
                names.iter().map(|_| rng.u64(..most)).collect::<Vec<_>>(),
                &Integer::from(rng.i64(-3..4)) << [0, 0, 61, 70][round % 4],
            )
        };
        let (f, exponent) =
            (MultiPoly::new(Integers, names, (0..2 + round % 5).map(term)).unwrap(), rng.u64(2..9));
        // Some read the same backwards, or the same but for the sign.
        let mirror = f.terms().map(|(exponents, c)| {
            (Vec::from_iter(exponents.iter().map(|e| most - e)), c * [0, 1, -1][round % 7 % 3])
        });
        let f = &f + MultiPoly::new(Integers, names, mirror).unwrap();
        let right = (1..exponent).fold(f.clone(), |power, _| power * &f);
        assert!(f.len() < 2 || power(&f, exponent, &Grid::new(&right.degrees()).unwrap()).unwrap() == right);
    }
}
