//! The square-free decomposition in several variables, in every characteristic.
//!
//! The derivation is a sum of `w x d/dx` with a weight `w` for each variable. It keeps the monomials, and with random weights it
//! sees the factors in all variables at once, so no content is needed.

use super::pieces::{Piece, Pieces, primitive, small_characteristic};
use crate::control::{self, checkpoint};
use crate::multivariate::monomials::Monomials;
use crate::ring::Elements;
use crate::univariate::balanced_fold;
use crate::univariate::gcd::domain::GcdDomain;
use crate::{Integer, MultiPoly, Result, Ring};

/// Weights are below this times the number of variables. Small ones keep the coefficients of a derivative short.
const WEIGHTS_FOR_A_VARIABLE: i64 = 8;

/// Coprime square-free parts of a piece. Several may have one multiplicity.
pub(crate) fn parts<R: Ring>(f: MultiPoly<R>) -> Result<Pieces<R>> {
    if let Some(root) = root_by_characteristic(&f)? {
        let mut parts = parts(root.f)?;
        parts.iter_mut().for_each(|part| part.multiplicity *= root.multiplicity);
        return Ok(parts);
    }
    let characteristic = small_characteristic(&f.ring);
    let (mut low, rest) = yun(&f, &weights(f.exponents(), characteristic))?;
    let mut joined = Vec::new();
    // In the characteristic p, Yun's algorithm sees multiplicities only modulo p. So the rest may share factors with its parts.
    for mut high in rest.map(parts).transpose()?.unwrap_or_default() {
        for low in low.iter_mut().filter(|_| characteristic.is_some()) {
            let both;
            [both, low.f, high.f] = low.f.gcd_and_cofactors(&high.f)?;
            joined.push(Piece { f: both, multiplicity: low.multiplicity + high.multiplicity, proof: None });
        }
        joined.push(high);
    }
    Ok(low.into_iter().chain(joined).filter(|part| part.f.len() > 1).collect())
}

/// The root of a piece that is a power of the characteristic, with that as its multiplicity.
pub(super) fn root_by_characteristic<R: Ring>(f: &MultiPoly<R>) -> Result<Option<Piece<R>>> {
    let divides = |&p: &u64| f.exponents().deflation().strides.iter().all(|stride| stride.is_multiple_of(p));
    let Some(p) = small_characteristic(&f.ring).filter(|_| !R::GROWS).filter(divides) else {
        return Ok(None);
    };
    let (count, exponent) = (f.variables.len(), f.ring.order().unwrap_or_default() / Integer::from(p));
    let mut root = f.deflated(&vec![0; count], &vec![p; count]);
    for c in root.coefficients.iter_mut() {
        *c = f.ring.big_power(c, &exponent)?;
    }
    Ok(Some(Piece { f: root, multiplicity: p as usize, proof: None }))
}

/// Random weights under which two terms have different levels, modulo the characteristic. There are some unless `f` is a power of that.
fn weights(f: Monomials, characteristic: Option<u64>) -> Vec<i64> {
    let (mut rng, count) = (control::random(), f.layout.variables);
    loop {
        let weights: Vec<i64> =
            (0..count).map(|_| rng.i64(0..WEIGHTS_FOR_A_VARIABLE * count as i64)).collect();
        let levels = || {
            wide_levels(f, &weights).map(|level| characteristic.map_or(level, |p| level.rem_euclid(p.into())))
        };
        if levels().zip(levels().skip(1)).any(|(level, next)| level != next) {
            return weights;
        }
    }
}

/// The levels of terms with exponents of any size.
fn wide_levels(f: Monomials, weights: &[i64]) -> impl Iterator<Item = i128> {
    f.iter().map(move |monomial| {
        let mut level = 0;
        f.layout
            .for_each_power(monomial, |variable, e| level += i128::from(e) * i128::from(weights[variable]));
        level
    })
}

fn derivative<R: Ring>(f: &MultiPoly<R>, weights: &[i64]) -> MultiPoly<R> {
    let terms = f.coefficients.iter().zip(wide_levels(f.exponents(), weights));
    f.with_coefficients(
        f.ring.clone(),
        terms.map(|(c, level)| f.ring.mul(c, &f.ring.integer(&level.into()))).collect::<Vec<_>>(),
    )
}

/// The square-free parts that a derivation sees in a piece, and the quotient by their powers unless that is constant.
pub(super) fn yun<R: Ring>(f: &MultiPoly<R>, weights: &[i64]) -> Result<(Pieces<R>, Option<MultiPoly<R>>)> {
    let [repeated, mut rest, mut slope] = f.gcd_and_cofactors(&derivative(f, weights))?;
    if repeated.len() == 1 {
        return Ok((vec![Piece::unproved(f.clone())], None));
    }
    let (mut parts, mut multiplicity, mut unseen) = (Vec::new(), 0, f.degrees());
    while rest.len() > 1 {
        checkpoint()?;
        let part;
        [part, rest, slope] = rest.gcd_and_cofactors(&slope.checked_sub(&derivative(&rest, weights))?)?;
        multiplicity += 1;
        unseen
            .iter_mut()
            .zip(part.degrees())
            .for_each(|(unseen, degree)| *unseen -= degree * multiplicity as u64);
        parts.extend((part.len() > 1).then(|| Piece { f: primitive(part), multiplicity, proof: None }));
    }
    if unseen.iter().all(|&degree| degree == 0) {
        return Ok((parts, None));
    }
    let powers = parts
        .iter()
        .map(|part| part.f.pow(part.multiplicity as u64 - 1))
        .chain([Ok(f.one_alike())])
        .collect::<Result<_>>()?;
    Ok((parts, Some(repeated.divided(&balanced_fold(powers, MultiPoly::checked_mul)?)?)))
}
