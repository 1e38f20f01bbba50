//! Which of a few local factors join into the true ones, by trying every subset (Zassenhaus 1969).
//!
//! A factor `g` of `f`, scaled to the leading coefficient of `f`, has no greater Mahler measure than `f`, and that is
//! at most the length of `f` (Landau). So its coefficients are below `2^deg g` times that length. Only factors of up to
//! half the degree are sought.

use super::bounds::{ROUNDING, size_of_sum};
use super::hensel::HenselLifting;
use super::recombine::true_factor;
use crate::control::explain;
use crate::{BigResidues, Integer, Integers, Poly, Residues, Result, Ring};

type Zx = Poly<Integers>;

/// With more local factors, or with more bits than these, the lattice is faster: it needs less precision.
const MOST_FACTORS: usize = 7;
const MOST_BITS: usize = 120;

/// A modulus of `2^bits` or more tells the coefficients of the factors from their residues.
pub(super) fn sufficient_bits(f: &Zx) -> usize {
    let squares: Vec<f64> = f.coefficients.iter().map(|c| 2.0 * c.log2()).collect();
    (size_of_sum(&squares) / 2.0 + ROUNDING).ceil() as usize + (f.len() - 1) / 2 + 1
}

pub(super) fn suit(count: usize, bits: usize) -> bool {
    count <= MOST_FACTORS && bits <= MOST_BITS
}

/// The irreducible factors of `f`, given those modulo a prime that divides neither end term, and [`sufficient_bits`].
pub(super) fn factors(f: Zx, local: Vec<Poly<Residues>>, bits: usize) -> Result<Vec<Zx>> {
    let prime = local[0].ring.characteristic();
    if prime.bit_len() > bits {
        let lists =
            Vec::from_iter(local.iter().map(|g| Vec::from_iter(g.coefficients.iter().map(|&c| c.into()))));
        return search(f, &BigResidues::new(prime)?, &Vec::from_iter(lists.iter().map(Vec::as_slice)));
    }
    let mut lifting = HenselLifting::new(local)?;
    lifting.lift(&f, bits)?;
    let ring = BigResidues::new(lifting.modulus()?)?;
    explain!("{} factors are lifted to {} bits", lifting.factors().len(), ring.modulus().bit_len());
    search(f, &ring, &lifting.factors())
}

fn search(mut rest: Zx, ring: &BigResidues, local: &[&[Integer]]) -> Result<Vec<Zx>> {
    let (mut found, mut used, mut members) = (Vec::new(), 0, Vec::new());
    // A set comes after all its subsets, so one that gives a factor gives an irreducible one.
    for set in 1..1usize << local.len() {
        if set & used != 0 {
            continue;
        }
        members.clear();
        members.extend((0..local.len()).filter(|i| set >> i & 1 == 1).map(|i| local[i]));
        if 2 * members.iter().map(|g| g.len() - 1).sum::<usize>() < rest.len()
            && let Some([factor, quotient]) = true_factor(&rest, ring, &members)?
        {
            (rest, used) = (quotient, used | set);
            found.push(factor);
        }
    }
    found.push(rest);
    explain!(
        "proof: no other subset of the {} local factors gives a divisor, so these {} factors are irreducible",
        local.len(),
        found.len()
    );
    Ok(found)
}

#[test]
fn subsets_give_what_the_lattice_does() {
    use super::{finite, integers, recombine::recombine};
    let (mut rng, mut lifted) = (fastrand::Rng::with_seed(1), [0; 2]);
    for round in 0..400 {
        let most = 1 << [0, 2, 5, 12, 35][round % 5];
        let part = |_| Poly::from_integers(Integers, (0..rng.usize(2..6)).map(|_| rng.i64(-most..=most)));
        // The last of these splits modulo every prime.
        let extra: Zx = ["1", "1", "x^2 + 2x - 1", "x^4 - 10x^2 + 1"][round % 4].parse().unwrap();
        let f = (0..1 + round % 3).map(part).fold(extra, |f, g| f * g);
        if f.len() < 3 || f.valuation() > 0 {
            continue;
        }
        let f = f.normalized();
        // The least prime that needs no lifting shows a bound that is too low.
        let bits = sufficient_bits(&f);
        let p = integers::small_primes(1 << if round % 7 < 4 { bits.min(60) } else { 3 }).next().unwrap();
        let Some(image) = integers::image(&f, p).unwrap() else { continue };
        let local = finite::factors(image).unwrap();
        let mut expected = recombine(&f, HenselLifting::new(local.clone()).unwrap()).unwrap();
        let mut found = factors(f, local, bits).unwrap();
        [&mut found, &mut expected].into_iter().for_each(|list| list.sort_by_key(Zx::sort_key));
        assert_eq!(found, expected);
        lifted[usize::from(p.modulus() >> bits.min(63) == 0)] += 1;
    }
    assert!(lifted.iter().all(|&count| count > 80), "{lifted:?}");
}
