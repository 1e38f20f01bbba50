//! Resultants, discriminants and subresultants in one variable.

use bezout_kernels::Resultants;

use super::Poly;
use super::gcd::contents::split_long;
use super::gcd::domain::Cofactors;
use super::gcd::extended::bezout_identity;
use super::gcd::low_degree::{self, LastMember};
use super::gcd::subresultant::SubresultantSequence;
use super::half_gcd::HalfGcd;
use crate::control::{explain, reserve};
use crate::modular::crt::{PrimeTree, Reducer};
use crate::modular::primes::{narrow_primes, out_of_primes};
use crate::number::most_bits;
use crate::ring::Elements;
use crate::{Error, Field, Integer, Integers, Rational, Rationals, Residues, Result, Ring};

/// Up to this length, eight primes side by side beat the half-gcd modulo each.
const SIDE_BY_SIDE: usize = if cfg!(test) { 6 } else { 400 };
/// Up to this length or these bits in a coefficient, the remainder sequence gains less from a content than its search costs.
const SHORT_LEN: usize = 4;
const SHORT_BITS: usize = 128;

impl<R: Ring> Poly<R> {
    /// The determinant of the Sylvester matrix, and 0 if an input is 0.
    ///
    /// It takes `O(M(n) log n)` over a finite field, and over Z that for each 30 bits of Hadamard's bound.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let f: Poly<Integers> = "x^3 + 5x^2 + 2x - 1".parse()?;
    /// assert_eq!(f.resultant(&f.derivative())?, (-361).into());
    /// assert_eq!(f.discriminant()?, 361.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self) -> Result<R::Element> {
        let ring = &self.ring;
        ring.require_same(&other.ring)?;
        ring.require_domain()?;
        let Some((m, n)) = self.degree().zip(other.degree()) else { return Ok(ring.zero()) };
        if m < n {
            return other
                .resultant(self)
                .map(|swapped| if m & n & 1 == 1 { ring.neg(&swapped) } else { swapped });
        } else if n == 0 {
            return ring.big_power(other.lead(), &m.into());
        }
        (R::algorithms().univariate.resultant)(self, other)
    }

    /// The resultant `r`, and the `u` and `v` of least degree with `u * self + v * other = r`. They are over Z
    /// if the inputs are, and 0 if `r` is.
    ///
    /// Two constants have the resultant 1, so over Z it fails for two that share a factor.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let (r, u, v) = "x^2 + 1".parse::<Poly<Integers>>()?.resultant_with_cofactors(&"x + 2".parse()?)?;
    /// assert_eq!((r, u, v), (5.into(), "1".parse()?, "2 - x".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn resultant_with_cofactors(&self, other: &Self) -> Result<(R::Element, Self, Self)> {
        let (ring, resultant, zero) = (&self.ring, self.resultant(other)?, self.with(Vec::new()));
        let by_constant =
            |f: &Self| Some(self.with(vec![ring.quotient(&resultant, f.lead())?])).filter(|_| f.len() == 1);
        let [u, v] = if ring.is_zero(&resultant) {
            [zero.clone(), zero]
        } else if let Some(v) = by_constant(other) {
            [zero, v]
        } else if let Some(u) = by_constant(self) {
            [u, zero]
        } else {
            (R::algorithms().univariate.resultant_cofactors)(self, other, &resultant)?
        };
        Ok((resultant, u, v))
    }

    /// `lc^(2n - 2)` times the product of the squared differences of the roots: 1 for degree 1, and 0 for a constant.
    ///
    /// It takes the time of a resultant.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::parse(Integers, "x^2 + x + 1")?.discriminant()?, (-3).into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn discriminant(&self) -> Result<R::Element> {
        let (ring, derivative) = (&self.ring, self.derivative());
        let resultant = self.resultant(&derivative)?;
        let Some((n, lower)) = self.degree().zip(derivative.degree()) else { return Ok(resultant) };
        // The formula takes the derivative to have the degree n - 1, which it may lose modulo a prime.
        let scaled = ring.mul(&resultant, &ring.power(self.lead(), (n - 1 - lower) as u64));
        let discriminant =
            ring.quotient(&scaled, self.lead()).expect("the leading coefficient divides a column");
        Ok(if n % 4 >= 2 { ring.neg(&discriminant) } else { discriminant })
    }

    /// The rows of the Sylvester matrix: first the shifts of `self`, each from its leading coefficient down.
    ///
    /// It fails for 0, which has no degree.
    ///
    /// It takes quadratic time.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Poly::parse(Integers, "x + 2")?, Poly::parse(Integers, "3x + 4")?);
    /// assert_eq!(f.sylvester(&g)?, [[1, 2], [3, 4]].map(|row| row.map(Integer::from)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sylvester(&self, other: &Self) -> Result<Vec<Vec<R::Element>>> {
        self.ring.require_same(&other.ring)?;
        let coefficient = |input: usize, exponent: usize| [self, other][input].coefficients[exponent].clone();
        sylvester_matrix([self.degree(), other.degree()], &self.ring.zero(), &coefficient)
    }

    /// The subresultant remainder sequence: the inputs, the one of higher degree first, and then each subresultant
    /// of a degree just below that of the member before it. Zeros are left out. The time is quadratic.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let sequence = "x^2 + 1".parse::<Poly<Integers>>()?.subresultants(&"x^2 - 1".parse()?)?;
    /// assert_eq!(sequence.last(), Some(&"-2".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn subresultants(&self, other: &Self) -> Result<Vec<Self>> {
        (R::algorithms().univariate.subresultants)(self, other)
    }

    pub(crate) fn subresultant_members(&self, other: &Self) -> Result<Vec<Self>> {
        self.ring.require_same(&other.ring)?;
        self.ring.require_domain()?;
        let mut sequence = if self.len() >= other.len() {
            SubresultantSequence::new(self, other)
        } else {
            SubresultantSequence::new(other, self)
        };
        let (mut members, mut bits) =
            (Vec::from_iter(Some(sequence.previous.clone()).filter(|f| !f.is_zero())), 0);
        while !sequence.current.is_zero() {
            bits += sequence.current.len()
                * (self.ring.bits(sequence.current.lead()) + 8 * size_of::<R::Element>());
            reserve(bits as f64 / 8.0, "the sequence")?;
            members.push(sequence.current.clone());
            sequence.advance()?;
        }
        Ok(members)
    }
}

/// For inputs of these degrees, given the `coefficient` of each power in each input.
pub(crate) fn sylvester_matrix<T: Clone>(
    degrees: [Option<usize>; 2],
    zero: &T,
    coefficient: &dyn Fn(usize, usize) -> T,
) -> Result<Vec<Vec<T>>> {
    let [Some(m), Some(n)] = degrees else {
        return Err(Error::no_answer("the zero polynomial has no Sylvester matrix"));
    };
    // With room for copies, and for the entries as text.
    reserve((m as f64 + n as f64).powi(2) * 24.0 * size_of::<T>() as f64, "the Sylvester matrix")?;
    let mut rows = vec![vec![zero.clone(); m + n]; m + n];
    for (i, row) in rows.iter_mut().enumerate() {
        let (input, degree, shift) = if i < n { (0, m, i) } else { (1, n, i - n) };
        (0..=degree).for_each(|exponent| row[shift + degree - exponent] = coefficient(input, exponent));
    }
    Ok(rows)
}

pub(crate) fn field_resultant<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Result<R::Element> {
    over_field(&f.ring, [f.coefficients.to_vec(), g.coefficients.to_vec()])
}

pub(crate) fn rational_resultant(f: &Poly<Rationals>, g: &Poly<Rationals>) -> Result<Rational> {
    let (left, f) = f.split_content()?;
    let (right, g) = g.split_content()?;
    let scale = Rationals.big_power(&left, &(g.len() - 1).into())?
        * Rationals.big_power(&right, &(f.len() - 1).into())?;
    Ok(scale * Rational::from(integer_resultant(&f, &g)?))
}

pub(crate) fn field_cofactors<R: Field>(
    f: &Poly<R>,
    g: &Poly<R>,
    resultant: &R::Element,
) -> Result<[Poly<R>; 2]> {
    let (_, s, t) = f.xgcd(g)?;
    Ok([s.scaled(resultant), t.scaled(resultant)])
}

/// For a pair without leading zeros, of which the first is no shorter.
pub(crate) fn over_field<R: Ring>(ring: &R, pair: [Vec<R::Element>; 2]) -> Result<R::Element> {
    let (degree, mut walk) = (pair[0].len() - 1, HalfGcd::new(ring).logged());
    if walk.gcd(pair)?.len() > 1 { Ok(ring.zero()) } else { walk.resultant(degree) }
}

/// For `f` no shorter than `g`, which is not constant.
pub(crate) fn integer_resultant(f: &Poly<Integers>, g: &Poly<Integers>) -> Result<Integer> {
    let long = [split_long(f)?, split_long(g)?];
    // The gcds of any other content would cost more than a short sequence does.
    let is_plain = |f: &Poly<Integers>| f.len() <= SHORT_LEN || most_bits(&f.coefficients) <= SHORT_BITS;
    if long == [None, None] && is_plain(f) && is_plain(g) && low_degree::suits(f, g) {
        return by_sequence(f, g);
    }
    let [a, b] = long;
    let ((left, f), (right, g)) =
        (a.unwrap_or_else(|| f.split_content()), b.unwrap_or_else(|| g.split_content()));
    let resultant = if low_degree::suits(&f, &g) { by_sequence(&f, &g) } else { by_images(&f, &g) }?;
    Ok(resultant * left.pow(g.len() as u64 - 1)? * right.pow(f.len() as u64 - 1)?)
}

fn by_sequence(f: &Poly<Integers>, g: &Poly<Integers>) -> Result<Integer> {
    explain!("proof: the resultant is the last of the subresultants, which are exact");
    Ok(LastMember::new(f, g, Cofactors::Unwanted)?.resultant)
}

pub(super) fn by_images(f: &Poly<Integers>, g: &Poly<Integers>) -> Result<Integer> {
    let (m, n) = (f.len() - 1, g.len() - 1);
    // Hadamard's bound: a determinant is at most the product of the lengths of its rows.
    let bound = (n as f64 * f.two_norm_squared().log2() + m as f64 * g.two_norm_squared().log2()) / 2.0
        * (1.0 + 1e-12);
    reserve(bound * 8.0, "the resultant")?;
    let (leads, mut bits) = (f.lead() * g.lead(), 0.0);
    let mut supply = narrow_primes(if f.len() > SIDE_BY_SIDE { f.len() } else { 0 })
        .filter(|p| !p.is_zero(&p.integer(&leads)));
    let mut primes = Vec::new();
    while bits < bound + 2.0 {
        let p = supply.next().ok_or_else(out_of_primes)?;
        if primes.is_empty() && bound > 300.0 && share_factor(&p, f, g)? {
            explain!("proof: the inputs have a common factor");
            return Ok(Integer::ZERO);
        }
        bits += (p.modulus() as f64).log2();
        primes.push(p);
    }
    explain!("bound: the resultant is at most 2^{} in magnitude (Hadamard)", bound.ceil());
    explain!(
        "proof: {} primes that divide no leading coefficient have a product above twice that",
        primes.len()
    );
    let tree = PrimeTree::new(&primes);
    let images = Reducer::new(&[&f.coefficients, &g.coefficients]).map_groups(
        &tree,
        8,
        1000 + 200 * f.len(),
        &images,
    )?;
    Ok(tree.combine(&images.iter().map(std::slice::from_ref).collect::<Vec<_>>(), &Integer::ONE)?.remove(0))
}

/// Whether the inputs share a factor. One image nearly always shows that they do not.
fn share_factor(p: &Residues, f: &Poly<Integers>, g: &Poly<Integers>) -> Result<bool> {
    let pair = [f, g].map(|f| f.map(*p, |c| p.integer(c)).into_coefficients());
    Ok(HalfGcd::new(p).gcd(pair)?.len() > 1 && crate::control::quietly(|| f.gcd(g))?.len() > 1)
}

/// The resultants modulo up to eight primes.
fn images(reducer: &Reducer, primes: &[Residues]) -> Result<Vec<u32>> {
    let pairs: Vec<Vec<Vec<u64>>> = primes.iter().map(|p| reducer.reduce(p)).collect();
    let lane = |lane: usize| lane.min(primes.len() - 1);
    let rows = |i: usize| {
        (0..pairs[0][i].len())
            .map(|k| std::array::from_fn(|l| pairs[lane(l)][i][k] as u32))
            .collect::<Vec<_>>()
    };
    let [numerators, denominators] = match pairs[0][0].len() <= SIDE_BY_SIDE {
        true => {
            Resultants::new(std::array::from_fn(|l| *primes[lane(l)].kernel())).of(&mut rows(0), &mut rows(1))
        }
        false => [[0; 8]; 2],
    };
    let image = |(l, (p, pair)): (usize, (&Residues, Vec<Vec<u64>>))| match p
        .quotient(&numerators[l], &denominators[l])
    {
        Some(resultant) => Ok(resultant as u32),
        None => Ok(over_field(p, pair.try_into().expect("there are two inputs"))? as u32),
    };
    primes.iter().zip(pairs).enumerate().map(image).collect()
}

/// For a resultant other than 0, and inputs that are both constant or both not.
pub(crate) fn integer_cofactors(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    resultant: &Integer,
) -> Result<[Poly<Integers>; 2]> {
    if f.len() == 1 {
        let u = f.lead().inverse_modulo(&g.lead().abs());
        let u = u.ok_or_else(|| {
            Error::no_answer("two constants have the resultant 1, and these share a factor")
        })?;
        return Ok([u.clone(), (resultant - u * f.lead()) / g.lead()].map(|c| f.with(vec![c])));
    } else if f.len() < g.len() {
        let is_negated = f.len().is_multiple_of(2) && g.len().is_multiple_of(2);
        let sign = if is_negated { -Integer::ONE } else { Integer::ONE };
        return integer_cofactors(g, f, &(resultant * &sign))
            .map(|[v, u]| [u.scaled(&sign), v.scaled(&sign)]);
    } else if !low_degree::suits(f, g) {
        return bezout_identity(f, g, Some(resultant)).map(|[_, u, v]| [u, v]);
    }
    let [last, u, v] = LastMember::new(f, g, Cofactors::Wanted)?.identity(f, g)?;
    Ok([u, v].map(|cofactor| cofactor.scaled(resultant).divided_by_content(last.lead())))
}
