//! The supply of primes for the modular algorithms.

use std::cell::RefCell;

use bezout_kernels::{NARROW_LIMIT, SMALLEST_PRIME};
use rustc_hash::FxHashMap;

use crate::{Error, ErrorKind, Residues, Result};

/// Every prime that suits the vector units, those with transforms of `len` points first, the largest first.
pub(crate) fn narrow_primes(len: usize) -> impl Iterator<Item = Residues> {
    let wanted = len.next_power_of_two().ilog2().clamp(6, 26);
    let mut last = None;
    std::iter::from_fn(move || {
        let key = (wanted, last);
        let next = FOUND
            .with_borrow(|found| found.get(&key).copied())
            .or_else(|| narrow_prime_after(wanted, last))?;
        FOUND.with_borrow_mut(|found| found.extend((found.len() < MOST_KEPT).then_some((key, next))));
        last = Some(next.modulus());
        Some(next)
    })
}

/// The search costs as much as a short image does, so each thread keeps some of its steps.
const MOST_KEPT: usize = 4096;

thread_local! {
    static FOUND: RefCell<FxHashMap<(u32, Option<u64>), Residues>> = RefCell::default();
}

/// First come those with `wanted` factors 2 in `p - 1`, and then those with ever fewer, each from the top down.
fn narrow_prime_after(wanted: u32, last: Option<u64>) -> Option<Residues> {
    let most = last.map_or(wanted, |p| (p - 1).trailing_zeros().min(wanted));
    let mut candidates = (1..=most).rev().flat_map(|twos| {
        let multipliers =
            (SMALLEST_PRIME >> twos) + 1..last.filter(|_| twos == most).unwrap_or(NARROW_LIMIT) >> twos;
        multipliers.rev().filter(move |k| twos == wanted || k % 2 == 1).map(move |k| k << twos | 1)
    });
    candidates.find(|&n| bezout_kernels::is_prime(n)).map(Residues::prime)
}

/// The first primes of a supply whose product has a logarithm of at least `bits`.
pub(crate) fn with_product_bits(
    supply: &mut dyn Iterator<Item = Residues>,
    mut bits: f64,
) -> Result<Vec<Residues>> {
    let mut primes = Vec::new();
    while bits > 0.0 {
        primes.push(supply.next().ok_or_else(out_of_primes)?);
        bits -= (primes[primes.len() - 1].modulus() as f64).log2();
    }
    Ok(primes)
}

pub(crate) fn out_of_primes() -> Error {
    Error::new(
        ErrorKind::FixedLimit,
        "the result passes the limit of 10^9 bits in a number, which cannot be raised",
    )
}

#[test]
fn the_supply_goes_on_without_repeats_when_the_best_primes_run_out() {
    let mut primes: Vec<u64> = narrow_primes(1 << 23).take(500).map(|p| p.modulus()).collect();
    assert_eq!(primes[0], 998_244_353);
    primes.sort_unstable();
    primes.dedup();
    assert_eq!(primes.len(), 500);
}

#[test]
fn no_narrow_prime_comes_twice() {
    for _ in 0..2 {
        let primes: rustc_hash::FxHashSet<u64> =
            narrow_primes(1 << 24).take(5000).map(|p| p.modulus()).collect();
        assert!(
            primes.len() == 5000 && primes.iter().all(|&p| bezout_kernels::is_prime(p) && p < NARROW_LIMIT)
        );
    }
}
