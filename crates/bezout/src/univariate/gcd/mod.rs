//! Greatest common divisors in one variable: the cheap exits, and the choice of an algorithm.

mod algorithm;
mod big_prime;
pub(crate) mod contents;
pub(crate) mod domain;
pub(crate) mod extended;
mod heuristic;
pub(crate) mod low_degree;
mod pseudo_division;
mod small_primes;
pub(crate) mod subresultant;
pub(crate) mod tiny;
pub(crate) mod word_field;

pub use self::algorithm::Algorithm;
use self::domain::{Cofactors, GcdDomain, PairGcd, lcm};
use self::low_degree::LastMember;
use super::Poly;
use super::half_gcd::HalfGcd;
use crate::control::explain;
use crate::error::brief;
use crate::number::cleared::shared_factor;
use crate::number::{most_bits, word_gcd};
use crate::ring::{Elements, Storage};
use crate::{Error, Integers, Rational, Rationals, Result, Ring};

/// Up to this length of both inputs, and these bits, their remainder sequence over Z is quicker than their values.
const SEQUENCE_LEN: usize = 3;
const SEQUENCE_BITS: usize = 1024;

impl<R: Ring> Poly<R> {
    /// The greatest common divisor: over a field monic, and over Z with a positive leading coefficient and
    /// the gcd of the contents. That of 0 and 0 is 0.
    ///
    /// It takes `O(M(n) log n)` modulo a prime. Over Z and Q it takes that for each 30 bits of a coefficient of
    /// the gcd or, if they are much smaller, of a cofactor.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let f: Poly<Integers> = "18x^3 - 42x^2 + 30x - 6".parse()?;
    /// let g: Poly<Integers> = "-12x^2 + 10x - 2".parse()?;
    /// assert_eq!(f.gcd(&g)?.to_string(), "6*x - 2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Ok(self.pair_gcd(other, Algorithm::Auto, Cofactors::Unwanted)?.0)
    }

    /// The gcd of one or more polynomials, by the given algorithm.
    ///
    /// With `Auto` it takes one [`Poly::gcd`] for each input.
    ///
    /// ```
    /// # use bezout::*;
    /// let inputs = [Poly::parse(Integers, "x^2 - 1")?, Poly::parse(Integers, "x^3 - 1")?];
    /// assert_eq!(Poly::gcd_of(&inputs, Algorithm::Subresultant)?.to_string(), "x - 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn gcd_of<'a>(inputs: impl IntoIterator<Item = &'a Self>, algorithm: Algorithm) -> Result<Self> {
        Ok((R::algorithms().univariate.gcd_of_many)(&Vec::from_iter(inputs), algorithm, Cofactors::Unwanted)?
            .0)
    }

    /// The gcd of one or more polynomials, and the quotient of each by it. Those of zeros are 0.
    ///
    /// ```
    /// # use bezout::{Algorithm, Integers, Poly};
    /// let inputs: [Poly<Integers>; 2] = ["x^2 - 1".parse()?, "2x + 2".parse()?];
    /// let (gcd, cofactors) = Poly::gcd_with_cofactors(&inputs, Algorithm::Auto)?;
    /// assert_eq!((gcd, cofactors), ("x + 1".parse()?, vec!["x - 1".parse()?, "2".parse()?]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn gcd_with_cofactors<'a>(
        inputs: impl IntoIterator<Item = &'a Self>,
        algorithm: Algorithm,
    ) -> Result<(Self, Vec<Self>)> {
        (R::algorithms().univariate.gcd_of_many)(&Vec::from_iter(inputs), algorithm, Cofactors::Wanted)
    }

    /// The least common multiple, normalised as the gcd is. It is 0 if an input is.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// assert_eq!("2x + 2".parse::<Poly<Integers>>()?.lcm(&"3 - 3x^2".parse()?)?, "6x^2 - 6".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn lcm(&self, other: &Self) -> Result<Self> {
        lcm(self, other)
    }

    /// The monic gcd over a field, by the half-gcd alone. That of 0 and 0 is 0.
    pub(crate) fn euclidean_gcd(&self, other: &Self) -> Result<Self> {
        let (f, g) = if self.len() >= other.len() { (self, other) } else { (other, self) };
        self.with(HalfGcd::new(&self.ring).gcd([f.coefficients.to_vec(), g.coefficients.to_vec()])?)
            .into_monic()
    }

    /// The `h` with `self = x^shift h(x^stride)`.
    pub(crate) fn deflated(&self, shift: usize, stride: usize) -> Self {
        self.with(self.coefficients[shift..].iter().step_by(stride).cloned().collect())
    }

    /// `x^shift self(x^stride)`.
    pub(crate) fn inflated(mut self, shift: usize, stride: usize) -> Self {
        let Some(degree) = self.degree().filter(|_| (shift, stride) != (0, 1)) else { return self };
        self.coefficients.pad(&self.ring, shift + degree * stride + 1);
        (0..=degree).rev().for_each(|i| self.coefficients.exchange(i, shift + i * stride));
        self
    }

    /// The gcd of `start` and all distances between exponents.
    pub(crate) fn stride(&self, mut start: usize) -> usize {
        let lowest = self.valuation();
        for i in lowest..self.len() {
            if start == 1 {
                break;
            } else if !self.coefficients.is_zero_at(&self.ring, i) {
                start = word_gcd(start as u64, (i - lowest) as u64) as usize;
            }
        }
        start
    }
}

impl<R: Ring> GcdDomain for Poly<R> {
    fn pair_gcd(&self, other: &Self, algorithm: Algorithm, cofactors: Cofactors) -> Result<PairGcd<Self>> {
        (R::algorithms().univariate.gcd)(self, other, algorithm, cofactors)
    }

    fn split_unit(&self) -> Result<[Self; 2]> {
        let Some(lead) = self.leading_coefficient() else { return Ok([self.clone(), self.clone()]) };
        let unit = self.ring.unit_of(lead);
        Ok([self.scale(&self.ring.invert(&unit, "the leading coefficient")?), self.with(vec![unit])])
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(other)
    }

    fn without_factor(&self, factor: &Self) -> Result<Self> {
        self.divided(factor)
    }

    fn weight(&self) -> usize {
        self.len()
    }
}

/// Takes the cheap exits and deflates the inputs, for the algorithm of their ring.
pub(crate) fn gcd<R: Ring>(
    f: &Poly<R>,
    g: &Poly<R>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<R>>> {
    let table = &R::algorithms().univariate;
    let algorithm = algorithm.in_one_variable();
    f.ring.require_same(&g.ring)?;
    f.ring.require_domain()?;
    if table.refused_gcd_algorithms.contains(&algorithm) {
        return Err(Error::invalid(format!(
            "the algorithm {algorithm} works over Z and Q, not over {}",
            brief(&f.ring)
        )));
    }
    if f.is_zero() || g.is_zero() {
        let [gcd, unit] = if f.is_zero() { g } else { f }.split_unit()?;
        return Ok((gcd, Some([f, g].map(|f| if f.is_zero() { f.clone() } else { unit.clone() }))));
    }
    let shifts = [f.valuation(), g.valuation()];
    let stride = g.stride(f.stride(0)).max(1);
    if algorithm != Algorithm::Auto || (shifts, stride) == ([0, 0], 1) {
        return (table.nonzero_gcd)(f, g, algorithm, cofactors);
    }
    let common = shifts[0].min(shifts[1]);
    explain!(
        "the inputs are x^{} and x^{} times polynomials in x^{stride}, which take their place",
        shifts[0],
        shifts[1]
    );
    let (gcd, quotients) = (table.nonzero_gcd)(
        &f.deflated(shifts[0], stride),
        &g.deflated(shifts[1], stride),
        algorithm,
        cofactors,
    )?;
    let quotients = quotients
        .map(|[a, b]| [a.inflated(shifts[0] - common, stride), b.inflated(shifts[1] - common, stride)]);
    Ok((gcd.inflated(common, stride), quotients))
}

/// By a remainder sequence.
pub(crate) fn over_field<R: Ring>(
    f: &Poly<R>,
    g: &Poly<R>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<R>>> {
    let gcd = if algorithm == Algorithm::Subresultant {
        let (long, short) = if f.len() >= g.len() { (f, g) } else { (g, f) };
        subresultant::last_remainder(long, short)?.into_monic()?
    } else {
        explain!("Euclid's algorithm over {}: its last remainder is the gcd", brief(&f.ring));
        f.euclidean_gcd(g)?
    };
    let quotients = cofactors.then(|| Ok([f.field_quotient(&gcd)?, g.field_quotient(&gcd)?]))?;
    Ok((gcd, quotients))
}

pub(crate) fn over_rationals(
    f: &Poly<Rationals>,
    g: &Poly<Rationals>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<Rationals>>> {
    let (left, f) = f.split_content()?;
    let (right, g) = g.split_content()?;
    let (gcd, quotients) = with_short_contents(&f, &g, algorithm, cofactors)?;
    let lead = Rational::from(gcd.lead().clone());
    let quotients = quotients
        .filter(|_| cofactors.are_wanted())
        .map(|[a, b]| [a.times_fraction(&(left * &lead)), b.times_fraction(&(right * &lead))]);
    Ok((gcd.times_fraction(&(Rational::ONE / lead)), quotients))
}

pub(crate) fn over_integers(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<Integers>>> {
    let ((left, f), (right, g)) = match [contents::split_long(f)?, contents::split_long(g)?] {
        [None, None] => return with_short_contents(f, g, algorithm, cofactors),
        [a, b] => (a.unwrap_or_else(|| f.split_content()), b.unwrap_or_else(|| g.split_content())),
    };
    let common = left.gcd(&right);
    explain!("the contents are set aside, and share {}", brief(&common));
    let (gcd, quotients) = with_short_contents(&f, &g, algorithm, cofactors)?;
    let restored =
        |[a, b]: [Poly<Integers>; 2]| [a.scaled(&left.divided(&common)), b.scaled(&right.divided(&common))];
    let quotients = quotients.filter(|_| cofactors.are_wanted()).map(restored);
    Ok((gcd.scaled(&common), quotients))
}

fn with_short_contents(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    algorithm: Algorithm,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<Integers>>> {
    let whole = |[gcd, a, b]: [Poly<Integers>; 3]| (gcd, Some([a, b]));
    let leads = f.lead().gcd(g.lead());
    let common = shared_factor(shared_factor(leads.clone(), &f.coefficients), &g.coefficients);
    if !common.is_one() {
        explain!("the contents share {}, which is set aside", brief(&common));
        let [f, g] = [f, g].map(|f| f.clone().divided_by_content(&common));
        let (gcd, quotients) = with_short_contents(&f, &g, algorithm, cofactors)?;
        return Ok((gcd.scaled(&common), quotients));
    } else if f.len() == 1 || g.len() == 1 {
        explain!("an input is constant, so there is no other common factor");
        return Ok(whole([Poly::one(Integers), f.clone(), g.clone()]));
    }
    let gcd = match algorithm {
        Algorithm::BigPrime => big_prime::gcd(&f.primitive_part(), &g.primitive_part())?,
        Algorithm::Subresultant if f.len() >= g.len() => subresultant::last_remainder(f, g)?.normalized(),
        Algorithm::Subresultant => subresultant::last_remainder(g, f)?.normalized(),
        _ => {
            explain!("{}", small_primes::describe_bound(f, g, &leads));
            if algorithm == Algorithm::Auto {
                if let Some(found) = tiny::gcd(f, g, &leads, cofactors) {
                    return Ok(found);
                } else if [f, g]
                    .iter()
                    .all(|f| f.len() <= SEQUENCE_LEN && most_bits(&f.coefficients) <= SEQUENCE_BITS)
                {
                    return by_sequence(f, g, cofactors);
                } else if let Some(found) = heuristic::gcd(f, g, &leads, cofactors)? {
                    return Ok(found);
                }
            }
            return small_primes::gcd(f, g, &leads).map(whole);
        }
    };
    let [a, b] = [f.divided(&gcd)?, g.divided(&gcd)?];
    Ok((gcd, Some([a, b])))
}

/// For inputs with coprime contents.
fn by_sequence(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    cofactors: Cofactors,
) -> Result<PairGcd<Poly<Integers>>> {
    let (long, short) = if f.len() >= g.len() { (f, g) } else { (g, f) };
    let last = LastMember::new(long, short, Cofactors::Unwanted)?.remainder;
    explain!("proof: the last subresultant other than 0 is the gcd times a constant");
    let gcd = if last.len() == 1 { Poly::one(Integers) } else { last.normalized() };
    let quotients = cofactors.then(|| Ok([f.divided(&gcd)?, g.divided(&gcd)?]))?;
    Ok((gcd, quotients))
}
