//! The square-free decomposition, in every characteristic.

use super::Splitter;
use crate::control::quietly;
use crate::ring::Elements;
use crate::sorting::sort_by_key;
use crate::univariate::gcd::domain::GcdDomain;
use crate::{Integer, Poly, Result, Ring};

/// The factors that `splitter` finds in each square-free part of a monic or primitive `f`, with multiplicities.
pub(crate) fn split<R: Ring>(f: Poly<R>, splitter: Splitter<R>) -> Result<Vec<(Poly<R>, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in quietly(|| parts(f))? {
        factors.extend(splitter(part)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    Ok(factors)
}

/// One part for each multiplicity, in ascending order.
pub(crate) fn parts<R: Ring>(f: Poly<R>) -> Result<Vec<(Poly<R>, usize)>> {
    let (ring, valuation) = (f.ring.clone(), f.valuation());
    let f = if valuation > 0 { f.part(valuation..f.len()) } else { f };
    let mut parts = yun(&f)?;
    // Yun's algorithm sees multiplicities only modulo the characteristic p. What it leaves is a p-th power.
    if !R::GROWS && parts.iter().map(|(part, k)| (part.len() - 1) * k).sum::<usize>() + 1 < f.len() {
        let powers = parts.iter().map(|(part, k)| part.pow(*k as u64)).collect::<Result<Vec<_>>>()?;
        let (p, rest) =
            (usize::try_from(&ring.characteristic())?, f.divided(&Poly::product(ring.clone(), &powers)?)?);
        let exponent = ring.order().unwrap_or_default() / Integer::from(p);
        let root = rest
            .coefficients
            .iter()
            .step_by(p)
            .map(|c| ring.big_power(c, &exponent))
            .collect::<Result<_>>()?;
        let mut joined = Vec::new();
        for (mut high, multiple) in self::parts(f.with(root))? {
            for (low, residue) in &mut parts {
                let both;
                [both, *low, high] = low.gcd_and_cofactors(&high)?;
                joined.push((both, p * multiple + *residue));
            }
            joined.push((high, p * multiple));
        }
        parts.extend(joined);
    }
    if valuation > 0 {
        match parts.iter_mut().find(|(_, k)| *k == valuation) {
            Some((part, _)) => *part = part.clone().inflated(1, 1),
            None => parts.push((f.with(vec![ring.zero(), ring.one()]), valuation)),
        }
    }
    parts.retain(|(part, _)| part.len() > 1);
    sort_by_key(&mut parts, |&(_, multiplicity)| multiplicity);
    Ok(parts)
}

/// If `f` is the product of the `a[i]^i`, then `f' / f` is the sum of `i a[i]' / a[i]`. Each step takes 1 from each `i`.
fn yun<R: Ring>(f: &Poly<R>) -> Result<Vec<(Poly<R>, usize)>> {
    let ([repeated, mut rest, mut slope], mut parts) = (f.gcd_and_cofactors(&f.derivative())?, Vec::new());
    if repeated.len() == 1 {
        return Ok(vec![(rest, 1)]);
    }
    for multiplicity in 1.. {
        if rest.len() == 1 {
            break;
        }
        let part;
        [part, rest, slope] = rest.gcd_and_cofactors(&slope.checked_sub(&rest.derivative())?)?;
        parts.extend((part.len() > 1).then_some((part, multiplicity)));
    }
    Ok(parts)
}
