//! The cheap proofs of irreducibility and the cheap splits, which come before any image.

use super::content;
use super::pieces::{Piece, Pieces, Proof, primitive, small_characteristic};
use super::polygon::Shadow;
use super::squarefree::root_by_characteristic;
use super::support::{Line, parallel_pairs};
use crate::control::{checkpoint, explain, quietly, reserve};
use crate::multivariate::monomials::Monomials;
use crate::multivariate::straightening::Straightening;
use crate::multivariate::unfolding::Unfolding;
use crate::ring::Slices;
use crate::{Integer, MultiPoly, Poly, Result, Ring};

/// The most shadows that are tried, and how many terms cost as much in one as an image does for the square of a degree.
const MOST_SHADOWS: f64 = 32.0;
const SHADOW_COST: f64 = 16.0;
/// So many shadows leave few primes that divide their minors by chance.
const SHADOWS_FOR_MINORS: u64 = 4;
/// Below this degree, images cost too little for a change of variables to pay.
const WORTH_STRAIGHTENING: u64 = if cfg!(test) { 3 } else { 12 };

/// Gives proper factors of a piece, or that piece with its proof.
pub(crate) type Splitter<R> = fn(&MultiPoly<R>) -> Result<Pieces<R>>;

/// Such factors, if a reduction applies.
type Reduced<R> = Result<Option<Pieces<R>>>;

type Reduction<R> = fn(&MultiPoly<R>) -> Reduced<R>;

/// Splits pieces until each has its proof.
pub(super) fn complete<R: Ring>(mut pending: Pieces<R>) -> Result<Pieces<R>> {
    let mut done = Vec::new();
    while let Some(piece) = pending.pop() {
        checkpoint()?;
        if piece.proof.is_some() {
            done.push(piece);
            continue;
        }
        let mut parts = split(&piece.f)?;
        parts.iter_mut().for_each(|part| part.multiplicity *= piece.multiplicity);
        pending.append(&mut parts);
    }
    Ok(done)
}

/// Proper factors of a piece, or that piece with its proof.
pub(super) fn split<R: Ring>(f: &MultiPoly<R>) -> Result<Pieces<R>> {
    first_of(
        f,
        &[
            on_line,
            with_linear_variable,
            by_polygon,
            as_power,
            as_product_without_like_terms,
            by_dehomogenizing,
            by_deflation,
            by_unfolding,
            by_straightening,
            with_content,
        ],
    )
}

/// The same by the first of these that applies, and else by images, which need a piece without a content in any variable.
fn first_of<R: Ring>(f: &MultiPoly<R>, reductions: &[Reduction<R>]) -> Result<Pieces<R>> {
    let reduced = reductions.iter().find_map(|reduction| reduction(f).transpose());
    reduced.unwrap_or_else(|| (R::algorithms().multivariate.split_by_images)(f))
}

fn on_line<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let Some(line) = Line::through(f.exponents()) else { return Ok(None) };
    if line.powers[0] == 1 {
        return Ok(proved(f, Proof::Univariate));
    }
    reserve(line.powers[0] as f64 * size_of::<R::Element>() as f64, "a list of all coefficients")?;
    let mut coefficients = f.ring.zeros(line.powers[0] as usize + 1);
    line.powers
        .iter()
        .zip(f.coefficients.iter())
        .for_each(|(&power, c)| coefficients[power as usize] = c.clone());
    let piece = |(factor, multiplicity): (Poly<R>, usize)| {
        let monomials = line.monomials(f.layout, factor.len() - 1);
        let coefficients = factor.into_coefficients().into_iter().rev().collect();
        Piece {
            f: MultiPoly { monomials, coefficients, ..f.blank(f.layout) }.without_zeros(),
            multiplicity,
            proof: Some(Proof::Univariate),
        }
    };
    Ok(Some(Poly::trimmed(f.ring.clone(), coefficients).factor()?.factors.into_iter().map(piece).collect()))
}

fn with_linear_variable<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let Some(variable) = f.degrees().iter().position(|&degree| degree == 1) else { return Ok(None) };
    let Some([content, rest]) = content::in_variable(f, variable)? else {
        return Ok(proved(f, Proof::Linear));
    };
    Ok(Some(vec![Piece::unproved(content), Piece::proved(rest, Proof::Linear)]))
}

fn by_polygon<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    Ok(if has_indecomposable_shadow(f.exponents())? { proved(f, Proof::Polygon) } else { None })
}

fn as_power<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    Ok(root_by_characteristic(f)?.map(|root| vec![root]))
}

/// Let no two products of terms of `g` and `h` have the same monomial, as is usual with huge exponents. The first two terms
/// of `g h` differ by those of one factor, say `g`. Then so does a pair of terms for each term of `h`, and in general no other pair.
fn as_product_without_like_terms<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let (ring, c) = (&f.ring, &f.coefficients);
    let cofactor_terms = |other: usize| {
        let mut pairs = parallel_pairs(f.exponents(), other);
        let is_sparse = 2 * pairs.len() <= f.len();
        pairs.retain(|&[upper, lower]| {
            is_sparse && ring.mul(&c[upper], &c[other]) == ring.mul(&c[lower], &c[0])
        });
        Some(Vec::from_iter(pairs.into_iter().map(|[upper, _]| upper)))
            .filter(|terms| terms.len() > 1 && f.len().is_multiple_of(terms.len()))
    };
    let Some(left) = cofactor_terms(1) else { return Ok(None) };
    let Some(right) = cofactor_terms(left[1]).filter(|right| left.len() * right.len() == f.len()) else {
        return Ok(None);
    };
    let [g, h] = [left, right].map(|terms| primitive(f.selection(&terms).without_monomial_factor()));
    let product = g.checked_mul(&h)?;
    if product.scale(&c[0]) != f.scale(&product.coefficients[0]) {
        return Ok(None);
    }
    explain!("the terms are the products of {} by {}, with no two alike", g.len(), h.len());
    Ok(Some(vec![Piece::unproved(g), Piece::unproved(h)]))
}

fn with_content<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    Ok(content::in_any_variable(f)?.map(|pair| pair.map(Piece::unproved).into()))
}

/// The factors of a form are those of its value where the last variable is 1.
fn by_dehomogenizing<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let Some(last) =
        f.degrees().iter().rposition(|&degree| degree > 0).filter(|_| f.exponents().is_homogeneous())
    else {
        return Ok(None);
    };
    explain!("a factor is homogeneous, so {} is set to 1", f.variables[last]);
    let mut pieces = split(&f.dehomogenized(last))?;
    pieces.iter_mut().for_each(|piece| piece.f = piece.f.homogenized(last));
    Ok(Some(pieces))
}

/// The factors of `g(x^k)` are sought within those of `g`.
fn by_deflation<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let strides: Vec<u64> =
        f.exponents().deflation().strides.into_iter().map(|stride| stride.max(1)).collect();
    if strides.iter().all(|&stride| stride == 1) {
        return Ok(None);
    }
    explain!("the exponents of the variables are divided by {strides:?}");
    let (shifts, mut pieces) = (vec![0; strides.len()], Vec::new());
    for piece in complete(vec![Piece::unproved(f.deflated(&shifts, &strides))])? {
        let critical = critical_strides(piece.f.exponents(), &strides, small_characteristic(&f.ring))?;
        let parts = match critical.iter().all(|&stride| stride == 1) {
            true => vec![Piece::proved(piece.f, Proof::Deflation)],
            false => first_of(
                &piece.f.inflated(&shifts, &critical),
                &[on_line, by_polygon, as_power, by_unfolding],
            )?,
        };
        let others: Vec<u64> =
            strides.iter().zip(&critical).map(|(stride, critical)| stride / critical).collect();
        let stays_whole = matches!(&parts[..], [Piece { multiplicity: 1, .. }]);
        for part in parts {
            let proof =
                if critical == strides { part.proof } else { stays_whole.then_some(Proof::Deflation) };
            pieces.push(Piece {
                f: part.f.inflated(&shifts, &others),
                multiplicity: part.multiplicity * piece.multiplicity,
                proof,
            });
        }
    }
    Ok(Some(pieces))
}

fn by_unfolding<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let Some(unfolding) = Unfolding::new(f.exponents()) else { return Ok(None) };
    let (unfolded, mut pieces) = (unfolding.unfold(f, 0)?, Vec::new());
    for piece in quietly(|| split(&unfolded))? {
        let Some(f) = unfolding.fold(&piece.f, f)? else { return Ok(None) };
        pieces.extend((f.len() > 1).then_some(Piece { f, multiplicity: piece.multiplicity, proof: None }));
    }
    if matches!(&pieces[..], [Piece { multiplicity: 1, .. }]) {
        return Ok(None);
    }
    explain!("with new variables for some huge powers, a factor splits");
    Ok(Some(pieces))
}

fn by_straightening<R: Ring>(f: &MultiPoly<R>) -> Reduced<R> {
    let Some(change) = Straightening::new(&[f.exponents()], WORTH_STRAIGHTENING) else { return Ok(None) };
    let upright = change.apply(f);
    explain!("with monomials as new variables, the degrees are {:?}", upright.degrees());
    let undone = |Piece { f, multiplicity, proof }: Piece<R>| Piece {
        f: change.undo(&f),
        multiplicity,
        proof: proof.and(Some(Proof::Straightening)),
    };
    Ok(Some(complete(vec![Piece::unproved(upright)])?.into_iter().map(undone).collect()))
}

fn proved<R: Ring>(f: &MultiPoly<R>, proof: Proof) -> Option<Pieces<R>> {
    Some(vec![Piece::proved(f.clone(), proof)])
}

/// The higher the degrees, the more images cost, and the more shadows are worth a try. One low degree keeps them cheap.
fn has_indecomposable_shadow(f: Monomials) -> Result<bool> {
    let degrees =
        Vec::from_iter(f.highest().into_iter().filter(|&degree| degree > 0).map(|degree| degree as f64));
    let least = degrees.iter().copied().fold(f64::INFINITY, f64::min);
    let images = degrees.iter().sum::<f64>() * least * degrees.len() as f64;
    for number in 0..(images / (SHADOW_COST * f.words.len() as f64)).clamp(1.0, MOST_SHADOWS) as u64 {
        if Shadow::new(f, number)?.is_some_and(|shadow| shadow.is_indecomposable()) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Divisors of the strides such that an irreducible `f` stays so with all of them, if it does with these.
///
/// By Capelli's criterion (Schinzel 2000) only the characteristic matters, and each prime `l`, or 4 for 2, at which a
/// monomial is an `l`-th power on the zeros of `f`. With its root adjoined, `f` is a product of `l` conjugates. So its polytope is
/// `l` times another in a lattice that is `l` times as fine, and `l` divides the 2 by 2 minors of its vertices.
fn critical_strides(f: Monomials, strides: &[u64], characteristic: Option<u64>) -> Result<Vec<u64>> {
    let mut minors = Integer::ZERO;
    for number in 0..SHADOWS_FOR_MINORS {
        minors = Shadow::new(f, number)?.map_or(Integer::ZERO, |shadow| shadow.gcd_of_minors()).gcd(&minors);
    }
    let multiple = minors.gcd(&2.into()) * minors * Integer::from(characteristic.unwrap_or(1));
    strides.iter().map(|&stride| u64::try_from(&multiple.gcd(&stride.into()))).collect()
}
