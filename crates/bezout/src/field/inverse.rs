//! Inverses in a number field.

use super::number_field::{Kx, Number, NumberField, cleared};
use crate::control::{quietly, unlimited};
use crate::modular::lift::{Image, Problem};
use crate::number::cleared::Cleared;
use crate::ring::{Elements, Slices};
use crate::univariate::gcd::extended::resultant_identity;
use crate::{Integer, Integers, Poly, Rational, Residues, Result, Ring};

/// Up to this degree, elimination finds an inverse faster than images modulo primes do.
pub(crate) const SMALL_FIELD: usize = 7;

pub(crate) fn unlimited_inverse(field: &NumberField, a: &Number) -> Option<Number> {
    let a = field.canonical(a.clone());
    (!a.is_zero()).then(|| unlimited(|| inverse(field, &a)).ok()).flatten()
}

/// For a canonical number other than 0.
pub(crate) fn inverse(field: &NumberField, a: &Number) -> Result<Number> {
    match a.len() {
        1 => Ok(field.embed(Rational::ONE / a.coefficient(0))),
        _ if field.degree() <= SMALL_FIELD => Ok(by_elimination(field, a).expect("the number is not 0")),
        _ => quietly(|| by_images(field, a)),
    }
}

/// A polynomial other than 0 over its leading coefficient.
pub(crate) fn monic(f: &Kx) -> Result<Kx> {
    let (field, lower) = (&f.ring, &f.coefficients[..f.len() - 1]);
    let mut coefficients = field.times_number(lower, &inverse(field, f.lead())?)?;
    coefficients.push(field.one());
    Ok(f.with(coefficients))
}

/// Solves `a x = 1` for the coordinates of `x`, without a fraction until the end (Bareiss).
fn by_elimination(field: &NumberField, a: &Number) -> Option<Number> {
    let (degree, powers) = (field.degree(), field.powers_in_integers());
    let Cleared { numerators: a, denominator: common } = cleared(a).into_owned();
    let mut rows = vec![Integers.zeros(degree + 1); degree];
    for power in 0..degree {
        let mut multiple = Integers.zeros(2 * degree - 1);
        multiple[power..][..a.len()].clone_from_slice(&a);
        rows.iter_mut().zip(powers.reduce(&mut multiple)).for_each(|(row, c)| row[power] = std::mem::take(c));
    }
    rows[0][degree] = common * &powers.denominator;
    let mut minor = Integer::ONE;
    for k in 0..degree {
        let mut pivot = rows.remove((k..degree).find(|&i| !rows[i][k].is_zero())?);
        for row in &mut rows {
            for j in k + 1..=degree {
                row[j] = (&pivot[k] * &row[j] - &row[k] * &pivot[j]).divided(&minor);
            }
        }
        minor = std::mem::take(&mut pivot[k]);
        rows.insert(k, pivot);
    }
    Some(Poly::trimmed(Integers, rows.into_iter().map(|mut row| row.remove(degree)).collect()).over(minor))
}

/// The inverse is a polynomial over Z divided by a resultant. For a typical number those two settle first. In a tower
/// they share nearly all their digits, and the fractions themselves do.
fn by_images(field: &NumberField, a: &Number) -> Result<Number> {
    const RESULTANT: usize = 0;
    const COFACTOR: usize = 1;
    const INVERSE: usize = 2;
    let minimal = cleared(&field.0.modulus).into_owned().numerators;
    let Cleared { numerators, denominator } = cleared(a).into_owned();
    let image = |p: &Residues, mut residues: Vec<Vec<u64>>| {
        let denominator = residues.remove(2)[0];
        let mut image = resultant_identity(p, residues)?;
        if let Image::Parts { parts, .. } = &mut image {
            parts.remove(1);
            let mut inverse = parts[COFACTOR].clone();
            p.scale_slice(
                &mut inverse,
                &p.mul(&denominator, &p.invert(&parts[RESULTANT][0], "the resultant")?),
            );
            parts.push(inverse);
        }
        Ok(image)
    };
    let inputs = &[&minimal[..], &numerators[..], std::slice::from_ref(&denominator)];
    let mut next_try = 0;
    Problem { inputs, len: minimal.len(), least_bits: 0, rank_name: None, image: &image }.solve(|lifted| {
        if [RESULTANT, COFACTOR].iter().all(|&part| lifted.is_stable(part, &Integer::ONE)) {
            let resultant = lifted.values(RESULTANT, &Integer::ONE)?.remove(0);
            let mut cofactor = lifted.values(COFACTOR, &Integer::ONE)?;
            let (mut product, powers) =
                (Integers.product(&cofactor, &numerators)?, field.powers_in_integers());
            let product = Poly::trimmed(Integers, powers.reduce(&mut product).to_vec());
            if !resultant.is_zero() && product.coefficients == [&resultant * &powers.denominator] {
                Integers.scale_slice(&mut cofactor, &denominator);
                return Ok(Some(Poly::trimmed(Integers, cofactor).over(resultant)));
            }
        }
        if lifted.bits() < next_try {
            return Ok(None);
        }
        next_try = lifted.bits() * 5 / 4;
        let candidate = lifted.fractions(INVERSE)?.map(|coordinates| a.with(coordinates));
        Ok(candidate.filter(|candidate| field.is_one(&field.mul(a, candidate))))
    })
}

#[test]
fn each_method_gives_the_inverse_that_the_extended_gcd_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    for minimal in ["a^2 + 2", "3a^3 - a/2 + 7", "a^4 - 10a^2 + 1", "a^7 - 2", "a^8 - a - 1", "2a^17 - a - 5"]
    {
        let field = NumberField::new(&crate::MultiPoly::parse(crate::Rationals, minimal).unwrap()).unwrap();
        for round in 0..12 {
            let mut coordinate = || Rational::new(rng.i64(-2..3) << (round % 4 * 20), rng.i64(1..4)).unwrap();
            let a = Poly::new(crate::Rationals, (0..field.degree()).map(|_| coordinate()));
            assert_eq!(field.inverse(&a), a.inverse_mod(&field.0.modulus).ok(), "{a}");
        }
    }
}
