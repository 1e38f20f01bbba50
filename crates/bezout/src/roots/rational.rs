//! Many rational roots, which make a polynomial ill-conditioned, are taken out before any numerical work.

use crate::univariate::factor::integers::linear_factors;
use crate::{Integers, Poly, Residues, Result, Ring};

/// A polynomial has about one root modulo this prime, beside its rational ones.
const PRIME: u64 = 31;
/// So many are no accident.
const MANY: usize = if cfg!(test) { 2 } else { 10 };

/// Factors of a normalised square-free polynomial with a constant term: itself, or if it seems to have many rational roots,
/// one for each and the rest.
pub(super) fn split(f: Poly<Integers>) -> Result<Vec<Poly<Integers>>> {
    // Each rational root but 1 and -1 gives a bit to an end term.
    if f.len() <= MANY || f.coefficients[0].bit_len() + f.lead().bit_len() < f.len() / 2 {
        return Ok(vec![f]);
    }
    let p = Residues::prime(PRIME);
    let image = f.map(p, |c| p.integer(c));
    if (0..PRIME).filter(|point| image.evaluate(point) == 0).count() < MANY {
        return Ok(vec![f]);
    }
    let mut factors = linear_factors(f.clone())?;
    if factors.len() + 1 < f.len() {
        factors.push(f.divided(&Poly::product(Integers, &factors)?)?);
    }
    Ok(factors)
}
