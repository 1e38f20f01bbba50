//! Partial fractions in one variable, with the others as parameters.

use super::Fraction;
use crate::control::{checkpoint, explain, progress, quietly};
use crate::multivariate::variables::{Variables, checked};
use crate::number::word_gcd;
use crate::ring::{Elements, Slices, Storage};
use crate::univariate::newton::start_of_newton;
use crate::{Error, Integers, MultiPoly, Poly, Rational, Result, Ring, Series};

/// Up to this multiplicity, and beyond this degree, the digits are found one by one on the terms.
const LOW_MULTIPLICITY: usize = 2;
const HIGHEST_DENSE_DEGREE: u64 = 1 << 20;

/// The term `numerator / (denominator * factor^power)` of [`Fraction::apart`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialFraction<R: Ring> {
    /// It has a lower degree in the variable than the factor has, except in the polynomial part.
    pub numerator: MultiPoly<R>,
    /// It lacks the variable, is coprime to the numerator, and is normalised as that of a [`Fraction`] is.
    pub denominator: MultiPoly<R>,
    /// It is irreducible and has the variable. In the polynomial part it is 1.
    pub factor: MultiPoly<R>,
    /// 0 in the polynomial part.
    pub power: usize,
}

impl<R: Ring> Fraction<R> {
    /// The partial fractions in a variable: the polynomial part, and then the terms of each factor by ascending power. Zero terms
    /// are left out. All list that variable first.
    ///
    /// It factors the denominator, and takes a resultant with cofactors for each factor that is not linear.
    ///
    /// ```
    /// use bezout::{Fraction, Integers};
    ///
    /// let f: Fraction<Integers> = "2a / (x^2 - a^2)".parse()?;
    /// let terms: Vec<String> = f.apart("x")?.iter().map(|term| format!("{}/({})", term.numerator, term.factor)).collect();
    /// assert_eq!(terms, ["1/(x - a)", "-1/(x + a)"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn apart(&self, variable: &str) -> Result<Vec<PartialFraction<R>>> {
        (R::algorithms().fraction.apart)(self, variable)
    }
}

pub(super) fn apart<R: Ring>(f: &Fraction<R>, variable: &str) -> Result<Vec<PartialFraction<R>>> {
    let listed = crate::multivariate::variables::union(&[&f.numerator.variables, &f.denominator.variables]);
    let order: Variables = checked(
        [variable].into_iter().chain(listed.iter().map(String::as_str).filter(|&name| name != variable)),
    )?;
    let Fraction { numerator, denominator } = f.clone().in_variables(&order)?;
    let mut terms = Vec::new();
    let mut add = |Fraction { numerator, denominator }: Fraction<R>, factor: &MultiPoly<R>, power: usize| {
        terms.extend((!numerator.is_zero()).then(|| PartialFraction {
            numerator,
            denominator,
            factor: factor.clone(),
            power,
        }));
    };
    if degree(&numerator) >= degree(&denominator) {
        let [quotient, _, scale] = pseudo_division(&numerator, &denominator)?;
        add(Fraction::new(&quotient, &scale)?, &denominator.one_alike(), 0);
    }
    if degree(&denominator) > 0 {
        let factors = denominator.factor()?.factors;
        for (done, (factor, multiplicity)) in
            factors.iter().enumerate().filter(|(_, (factor, _))| degree(factor) > 0)
        {
            progress("factors", done, Some(factors.len()));
            let digits = quietly(|| deflated_digits([&numerator, &denominator, factor], *multiplicity))?;
            digits
                .into_iter()
                .enumerate()
                .rev()
                .for_each(|(place, digit)| add(digit, factor, multiplicity - place));
        }
        explain!(
            "the terms of each factor are the digits, in powers of it, of the numerator over the other factors"
        );
    }
    Ok(terms)
}

/// [`digits`], in a power of the first variable where the denominator and the factor are polynomials in that, and the numerator
/// is one times a lower power.
fn deflated_digits<R: Ring>(parts: [&MultiPoly<R>; 3], multiplicity: usize) -> Result<Vec<Fraction<R>>> {
    let [above, below, factor] = parts.map(|f| f.exponents().deflation());
    let stride = [above.strides[0], below.shifts[0], below.strides[0], factor.shifts[0], factor.strides[0]]
        .into_iter()
        .fold(0, word_gcd);
    let in_first = |first: u64, others: u64| {
        Vec::from_iter((0..above.shifts.len()).map(|v| if v == 0 { first } else { others }))
    };
    let (shift, none, strides) = (in_first(above.shifts[0] % stride, 0), in_first(0, 0), in_first(stride, 1));
    let [numerator, denominator, factor] =
        [0, 1, 2].map(|i| parts[i].deflated(if i == 0 { &shift } else { &none }, &strides));
    let is_univariate = parts.iter().all(|f| f.degrees()[1..].iter().all(|&degree| degree == 0));
    let find = match is_univariate
        && multiplicity > LOW_MULTIPLICITY
        && degree(&numerator).max(degree(&denominator)) <= HIGHEST_DENSE_DEGREE
    {
        true => R::algorithms().fraction.univariate_digits,
        false => digits,
    };
    let inflated =
        |digit: Fraction<R>| Fraction { numerator: digit.numerator.inflated(&shift, &strides), ..digit };
    Ok(find(&numerator, &denominator, &factor, multiplicity)?.into_iter().map(inflated).collect())
}

/// [`digits`] in one variable over a field, in the time of a few products for each doubling of the multiplicity.
pub(super) fn univariate_digits<R: Ring>(
    numerator: &MultiPoly<R>,
    denominator: &MultiPoly<R>,
    factor: &MultiPoly<R>,
    multiplicity: usize,
) -> Result<Vec<Fraction<R>>> {
    let [above, below, base] = [numerator, denominator, factor].map(|f| f.clone().into_poly_in(0));
    let (base, mut digits) = (base?, Vec::new());
    let power = base.pow(multiplicity as u64)?;
    let [above, cofactor] = [above?, below?.divided(&power)?].map(|f| Ok::<_, Error>(f.div_rem(&power)?.1));
    let (above, cofactor) = (above?, cofactor?);
    if base.len() == 2 {
        // With the root moved to 0, the digits are the terms of a series.
        let ring = &base.ring;
        let slope = ring.invert(&base.coefficient(1), "the leading coefficient")?;
        let root = ring.neg(&ring.mul(&base.coefficient(0), &slope));
        let quotient = Series::new(above.shift(&root)?, multiplicity)
            .checked_div(&Series::new(cofactor.shift(&root)?, multiplicity))?;
        let terms = quotient.terms.coefficients.view()?;
        digits.extend(
            terms
                .iter()
                .zip(ring.powers(&slope, terms.len()))
                .map(|(c, scale)| base.with_constant(ring.mul(c, &scale))),
        );
    } else {
        let (resultant, inverse, _) = cofactor.div_rem(&base)?.1.resultant_with_cofactors(&base)?;
        let (mut inverse, mut known) = (inverse.scaled(&base.ring.invert(&resultant, "the resultant")?), 1);
        while known < multiplicity {
            known = start_of_newton(multiplicity, 2 * known);
            let modulus = base.pow(known as u64)?;
            let product = cofactor.checked_mul(&inverse)?.div_rem(&modulus)?.1;
            inverse = inverse
                .checked_mul(&base.with_constant(base.ring.small(2)).checked_sub(&product)?)?
                .div_rem(&modulus)?
                .1;
        }
        push_digits(&mut digits, above.checked_mul(&inverse)?.div_rem(&power)?.1, &base, multiplicity)?;
    }
    Ok(digits.into_iter().map(|digit| numerator.with_poly(digit, 0).into()).collect())
}

/// The same over Z, by way of Q.
pub(super) fn integer_digits(
    numerator: &MultiPoly<Integers>,
    denominator: &MultiPoly<Integers>,
    factor: &MultiPoly<Integers>,
    multiplicity: usize,
) -> Result<Vec<Fraction<Integers>>> {
    let [numerator, denominator, factor] =
        [numerator, denominator, factor].map(|f| f.clone().times_fraction(&Rational::ONE));
    univariate_digits(&numerator, &denominator, &factor, multiplicity)?
        .iter()
        .map(Fraction::over_integers)
        .collect()
}

/// Appends so many digits of `f`, which has no more, the lowest first.
fn push_digits<R: Ring>(digits: &mut Vec<Poly<R>>, f: Poly<R>, base: &Poly<R>, count: usize) -> Result<()> {
    if count == 1 {
        digits.push(f);
        return checkpoint();
    }
    let (high, low) = f.div_rem(&base.pow(count as u64 / 2)?)?;
    push_digits(digits, low, base, count / 2)?;
    push_digits(digits, high, base, count - count / 2)
}

/// The numerators of the terms of a factor, from its highest power down, without the last zeros. Their denominators lack the first variable.
fn digits<R: Ring>(
    numerator: &MultiPoly<R>,
    denominator: &MultiPoly<R>,
    factor: &MultiPoly<R>,
    multiplicity: usize,
) -> Result<Vec<Fraction<R>>> {
    let power = factor.pow(multiplicity as u64)?;
    let cofactor = remainder(&denominator.divided(&power)?.into(), &power)?;
    let inverse = inverse(&remainder(&cofactor, factor)?, factor)?;
    let (mut rest, mut digits) = (remainder(&numerator.clone().into(), &power)?, Vec::new());
    while !rest.is_zero() {
        checkpoint()?;
        let digit = remainder(&remainder(&rest, factor)?.checked_mul(&inverse)?, factor)?;
        if digits.len() + 1 == multiplicity {
            digits.push(digit);
            break;
        }
        // The factor is primitive, so it divides the numerator itself.
        let Fraction { numerator, denominator } = rest.checked_sub(&digit.checked_mul(&cofactor)?)?;
        rest = Fraction { numerator: numerator.divided(factor)?, denominator };
        digits.push(digit);
    }
    Ok(digits)
}

/// In the first variable.
fn degree<R: Ring>(f: &MultiPoly<R>) -> u64 {
    if f.is_zero() { 0 } else { f.layout.slot(0).get(f.monomial(0)) }
}

/// The `q`, `r` and `c` with `c f = q g + r`, where `c` lacks the first variable, and `r` has a lower degree in it than `g`.
fn pseudo_division<R: Ring>(f: &MultiPoly<R>, g: &MultiPoly<R>) -> Result<[MultiPoly<R>; 3]> {
    let (_, lead) = g.collected(0).swap_remove(0);
    if degree(g) == 0 {
        return Ok([f.clone(), f.blank(f.layout), lead]);
    }
    let scale = lead.pow(degree(f) + 1 - degree(g))?;
    let (quotient, remainder) = f.checked_mul(&scale)?.div_rem(g)?;
    Ok([quotient, remainder, scale])
}

fn remainder<R: Ring>(f: &Fraction<R>, modulus: &MultiPoly<R>) -> Result<Fraction<R>> {
    if degree(&f.numerator) < degree(modulus) {
        return Ok(f.clone());
    }
    let [_, remainder, scale] = pseudo_division(&f.numerator, modulus)?;
    Fraction::new(&remainder, &scale.checked_mul(&f.denominator)?)
}

/// For a remainder other than 0 by an irreducible modulus.
fn inverse<R: Ring>(f: &Fraction<R>, modulus: &MultiPoly<R>) -> Result<Fraction<R>> {
    if degree(&f.numerator) == 0 {
        return f.inverse();
    }
    let (resultant, cofactor, _) = f.numerator.resultant_with_cofactors(modulus, &modulus.variables[0])?;
    Fraction::new(&cofactor, &resultant)?.checked_mul(&f.denominator.clone().into())
}

#[test]
fn all_ways_give_the_same_digits() {
    fn compare<R: Ring>(ring: R) {
        let poly = |text: &str| MultiPoly::parse(ring.clone(), &format!("{text} + 0x")).unwrap();
        for (numerator, cofactor) in [("x^9 + 3", "x - 5"), ("1", "1"), ("x^41 - 7x^3", "3x^4 + 2")] {
            for (factor, multiplicity) in
                ["3x + 2", "x^2 + 1", "2x^3 + x + 4"].into_iter().flat_map(|f| [1, 2, 3, 6].map(|k| (f, k)))
            {
                let parts = [numerator, &format!("({cofactor})({factor})^{multiplicity}"), factor].map(poly);
                let trimmed = |mut digits: Vec<Fraction<R>>| {
                    while digits.pop_if(|digit| digit.is_zero()).is_some() {}
                    digits
                };
                let [a, b, c] = parts.each_ref();
                assert_eq!(
                    deflated_digits([a, b, c], multiplicity).map(trimmed),
                    digits(a, b, c, multiplicity).map(trimmed)
                );
            }
        }
    }
    compare(Integers);
    compare(crate::Residues::prime(103));
}
