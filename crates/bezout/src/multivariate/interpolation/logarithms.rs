//! Discrete logarithms in a finite field: of any unit where the group's order is smooth, and else of small ones.

use rustc_hash::FxHashMap;

use crate::control::checkpoint;
use crate::ring::{Elements, Random, Slices};
use crate::{Integer, Result, Ring};

/// The largest prime in the order of a smooth group.
const SMOOTH: u64 = 1 << 12;
/// Small primes share a digit up to this radix: a digit takes a power of each element, and a table as long as its radix.
const SHARED_RADIX: u64 = 128;

/// The prime factors of the order of the units, with repeats, if all are small.
pub(crate) fn smooth_factors(order: &Integer) -> Option<Vec<u64>> {
    let (mut rest, mut primes) = (order - Integer::ONE, Vec::new());
    for divisor in 2..SMOOTH {
        while let Some(quotient) = rest.exact_div(&divisor.into()) {
            rest = quotient;
            primes.push(divisor);
        }
        if rest.is_one() {
            return Some(primes);
        }
    }
    None
}

fn radices(primes: &[u64]) -> Vec<u64> {
    let mut radices: Vec<u64> = Vec::new();
    for &prime in primes {
        match radices.last_mut().filter(|radix| **radix * prime <= SHARED_RADIX) {
            Some(radix) => *radix *= prime,
            None => radices.push(prime),
        }
    }
    radices
}

fn indexed<F: Ring>(field: &F, base: &F::Element, len: u64) -> FxHashMap<F::Element, u64> {
    field.powers(base, len as usize).into_iter().zip(0..).collect()
}

/// Logarithms digit by digit, in a mixed radix (Pohlig and Hellman).
pub(crate) struct SmoothLogarithms<F: Ring> {
    pub generator: F::Element,
    digits: Vec<Digit<F>>,
}

struct Digit<F: Ring> {
    place: Integer,
    /// The power that leaves only this digit, once the lower ones are gone.
    exponent: Integer,
    values: FxHashMap<F::Element, u64>,
    /// The factor that takes each value of the digit away.
    removers: Vec<F::Element>,
}

impl<F: Ring> SmoothLogarithms<F> {
    pub fn new(field: &F, primes: &[u64], rng: &mut Random) -> Result<Self> {
        let order = primes.iter().fold(Integer::ONE, |order, &prime| order * Integer::from(prime));
        let generator = loop {
            let candidate = field.random(rng);
            let powers = primes
                .chunk_by(u64::eq)
                .map(|run| field.big_power(&candidate, &(&order / Integer::from(run[0]))));
            if !field.is_zero(&candidate) && !powers.collect::<Result<Vec<_>>>()?.contains(&field.one()) {
                break candidate;
            }
        };
        let (mut digits, mut place, mut remover) =
            (Vec::new(), Integer::ONE, field.invert(&generator, "a generator")?);
        for radix in radices(primes) {
            let (next, unity) = (
                &place * Integer::from(radix),
                field.big_power(&generator, &(&order / Integer::from(radix)))?,
            );
            digits.push(Digit {
                place,
                exponent: &order / &next,
                values: indexed(field, &unity, radix),
                removers: field.powers(&remover, radix as usize),
            });
            (place, remover) = (next, field.power(&remover, radix));
        }
        Ok(Self { generator, digits })
    }

    /// `None` if an element is 0.
    pub fn of(&self, field: &F, elements: &[F::Element]) -> Result<Option<Vec<Integer>>> {
        let (mut rests, mut logarithms) = (elements.to_vec(), vec![Integer::ZERO; elements.len()]);
        for digit in &self.digits {
            let mut powers = rests.clone();
            for bit in digit.exponent.bits_from_top().skip(1) {
                checkpoint()?;
                let same = powers.clone();
                field.mul_slice(&mut powers, &same);
                field.mul_slice(&mut powers, if bit { &rests } else { &[] });
            }
            for ((rest, logarithm), power) in rests.iter_mut().zip(&mut logarithms).zip(powers) {
                let Some(&value) = digit.values.get(&power) else { return Ok(None) };
                *logarithm += &digit.place * Integer::from(value);
                *rest = field.mul(rest, &digit.removers[value as usize]);
            }
        }
        Ok(Some(logarithms))
    }
}

/// The logarithms to `base` of elements that have one below `range`, by baby and giant steps.
pub(crate) fn small_logarithms<F: Ring>(
    field: &F,
    base: &F::Element,
    range: u64,
    elements: &[F::Element],
) -> Result<Option<Vec<Integer>>> {
    let babies = ((range as f64 * elements.len() as f64 / 2.0).sqrt() as u64).clamp(1, range);
    field.reserve_lists(babies as f64, "a table of logarithms")?;
    let (table, giant) = (indexed(field, base, babies), field.invert(&field.power(base, babies), "a base")?);
    let mut logarithms = Vec::with_capacity(elements.len());
    for element in elements {
        checkpoint()?;
        let steps = std::iter::successors(Some(element.clone()), |rest| Some(field.mul(rest, &giant)));
        let found = (0..range.div_ceil(babies))
            .zip(steps)
            .find_map(|(giants, rest)| Some(giants * babies + table.get(&rest)?));
        let Some(logarithm) = found else { return Ok(None) };
        logarithms.push(logarithm.into());
    }
    Ok(Some(logarithms))
}
