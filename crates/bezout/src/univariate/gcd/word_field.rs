//! Gcds modulo a word-size prime, where the inputs are too short for the half-gcd to be the best way.

use bezout_kernels::{Modulus, euclid};

use super::domain::{Cofactors, PairGcd};
use super::over_field;
use crate::control::explain;
use crate::ring::Slices;
use crate::univariate::first_remainder;
use crate::{Algorithm, Poly, Residues, Result};

/// Up to this length, the work is less than that of filling vectors.
const SHORT: usize = 12;

pub(crate) fn gcd(
    f: &Poly<Residues>,
    g: &Poly<Residues>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<Residues>>> {
    let (p, (long, short)) = (f.ring.kernel(), if f.len() >= g.len() { (f, g) } else { (g, f) });
    if algorithm == Algorithm::Subresultant {
        return over_field(f, g, algorithm, cofactors);
    } else if long.len() > SHORT {
        let Some(rest) = first_remainder::over_field(long, short)? else {
            return over_field(f, g, algorithm, cofactors);
        };
        return with_cofactors(short.gcd(&rest)?, [f, g], cofactors);
    }
    explain!("Euclid's algorithm over {}: its last remainder is the gcd", f.ring);
    let mut coefficients = last_remainder(p, [&f.coefficients, &g.coefficients], |&c| c);
    match coefficients[..] {
        [.., 1] => {}
        [_] => coefficients[0] = 1,
        _ => {
            let inverse = p.inverse(coefficients[coefficients.len() - 1]).expect("the modulus is prime");
            f.ring.scale_slice(&mut coefficients, &inverse);
        }
    }
    with_cofactors(f.with(coefficients), [f, g], cofactors)
}

#[inline]
fn with_cofactors(
    gcd: Poly<Residues>,
    inputs: [&Poly<Residues>; 2],
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<Residues>>> {
    let quotient = |f: &Poly<Residues>| if gcd.len() == 1 { Ok(f.clone()) } else { f.field_quotient(&gcd) };
    let quotients = cofactors.then(|| Ok([quotient(inputs[0])?, quotient(inputs[1])?]))?;
    Ok((gcd, quotients))
}

/// A gcd, in quadratic time, of polynomials whose leading coefficients have a `residue` other than 0.
#[inline]
pub(crate) fn last_remainder<T>(p: &Modulus, mut inputs: [&[T]; 2], residue: impl Fn(&T) -> u64) -> Vec<u64> {
    if inputs[0].len() < inputs[1].len() {
        inputs.reverse();
    }
    if inputs[0].len() > SHORT {
        let mut pair = inputs.map(|f| f.iter().map(&residue).collect());
        euclid(p, &mut pair, 0, false, None);
        return std::mem::take(&mut pair[0]);
    }
    let mut rooms = [[0; SHORT]; 2];
    for (room, f) in rooms.iter_mut().zip(inputs) {
        room.iter_mut().zip(f).for_each(|(to, c)| *to = residue(c));
    }
    let [long, short] = &mut rooms;
    pseudo_remainders(p, &mut long[..inputs[0].len()], &mut short[..inputs[1].len()])
}

/// Scales each dividend, so that no step needs an inverse.
fn pseudo_remainders<'a>(p: &Modulus, mut long: &'a mut [u64], mut short: &'a mut [u64]) -> Vec<u64> {
    while let [lower @ .., lead] = &*short {
        while long.len() > lower.len() && !lower.is_empty() {
            let (top, rest) = long.split_last_mut().expect("it is the longer");
            let (factor, shift) = (p.neg(*top), rest.len() - lower.len());
            rest[..shift].iter_mut().for_each(|c| *c = p.mul(*c, *lead));
            rest[shift..]
                .iter_mut()
                .zip(lower)
                .for_each(|(c, other)| *c = p.add(p.mul(*c, *lead), p.mul(factor, *other)));
            long = rest;
        }
        let len = long.iter().rposition(|&c| c != 0).filter(|_| !lower.is_empty()).map_or(0, |top| top + 1);
        (long, short) = (short, &mut long[..len]);
    }
    long.to_vec()
}
