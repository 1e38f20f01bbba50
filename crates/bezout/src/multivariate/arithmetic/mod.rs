//! Sums, powers and calculus.

pub(crate) mod blocks;
pub(crate) mod coordinates;
mod digits;
pub(crate) mod division;
pub(crate) mod heap_division;
mod in_place;
mod lead;
pub(crate) mod like_terms;
pub(crate) mod loops;
pub(crate) mod method;
pub(crate) mod miller;
pub(crate) mod multinomial;
pub(crate) mod product;
pub(super) mod rationals;
mod short_products;
pub(crate) mod simplex;
pub(crate) mod sums;

use std::cmp::Ordering;
use std::ops::Neg;

use super::MultiPoly;
use super::grid::Grid;
use super::layout::{Layout, MOST_EXPONENT, exponent_limit};
use super::monomials::{Deflation, Monomials};
use super::variables::{aligned, checked, union};
use crate::control::{allow_power, checkpoint, reserve, unlimited};
use crate::field::number_field::{Number, NumberField};
use crate::number::cleared::{Cleared, divide_all};
use crate::number::content;
use crate::operators::{ring_operators, total_iterator_operators};
use crate::ring::{Elements, Sign, Slices, Storage};
use crate::univariate::no_integral;
use crate::{Integer, Integers, Rational, Rationals, Result, Ring};

impl<R: Ring> MultiPoly<R> {
    /// `self + other`, or an error if the rings differ.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x + y")?, MultiPoly::parse(Integers, "x")?);
    /// assert_eq!(f.checked_add(&g)?.to_string(), "2*x + y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        (R::algorithms().multivariate.add)(self, other, Sign::Plus)
    }

    /// `self - other`, or an error if the rings differ.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x + y")?, MultiPoly::parse(Integers, "x")?);
    /// assert_eq!(f.checked_sub(&g)?.to_string(), "y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        (R::algorithms().multivariate.add)(self, other, Sign::Minus)
    }

    pub(crate) fn merged(&self, other: &Self, sign: Sign) -> Result<Self> {
        let signed = |c: &R::Element| if sign == Sign::Plus { c.clone() } else { self.ring.neg(c) };
        let [a, b] = aligned(self, other)?;
        let (mut sum, mut i, mut j) = (a.blank(a.layout), 0, 0);
        sum.monomials.reserve(a.monomials.len().max(b.monomials.len()));
        sum.coefficients.reserve(a.len().max(b.len()));
        while i < a.len() || j < b.len() {
            let order = if j == b.len() {
                Ordering::Greater
            } else if i == a.len() {
                Ordering::Less
            } else {
                a.monomial(i).cmp(b.monomial(j))
            };
            match order {
                Ordering::Greater => sum.push(a.monomial(i), a.coefficients[i].clone()),
                Ordering::Less => sum.push(b.monomial(j), signed(&b.coefficients[j])),
                Ordering::Equal => {
                    let combine = if sign == Sign::Plus { R::add } else { R::sub };
                    let c = combine(&a.ring, &a.coefficients[i], &b.coefficients[j]);
                    if !a.ring.is_zero(&c) {
                        sum.push(a.monomial(i), c);
                    }
                }
            }
            (i, j) = (i + usize::from(order.is_ge()), j + usize::from(order.is_le()));
        }
        Ok(sum.settled())
    }

    /// Each coefficient times `factor`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "x + y")?.scale(&2.into()).to_string(), "2*x + 2*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn scale(&self, factor: &R::Element) -> Self {
        self.clone().scaled(&self.ring.canonical(factor.clone()))
    }

    pub(crate) fn scaled(mut self, factor: &R::Element) -> Self {
        (R::algorithms().multivariate.scale)(&self.ring, &mut self.coefficients, factor);
        self.without_zeros()
    }

    /// `self^exponent`, or an error if that passes a limit. `0^0` is 1.
    ///
    /// It takes at most `exponent` products by `self`, and over Z and Q about one for a high power of few terms.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "x + y")?.pow(2)?.to_string(), "x^2 + 2*x*y + y^2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        (R::algorithms().multivariate.pow)(self, exponent)
    }

    pub(crate) fn power_by_products(&self, exponent: u64) -> Result<Self> {
        let scaled = |degree: &u64| degree.checked_mul(exponent).filter(|&power| power <= MOST_EXPONENT);
        let degrees: Vec<u64> =
            self.degrees().iter().map(scaled).collect::<Option<_>>().ok_or_else(exponent_limit)?;
        let layout = Layout::for_degrees(&degrees);
        let bytes = (8 * layout.words + size_of::<R::Element>()) as f64;
        let bits = self.ring.bits_in_power(self.len(), self.most_bits(), exponent as f64);
        if let Some(power) = self.power_by_characteristic(exponent)? {
            return Ok(power);
        }
        reserve(terms_in_power(self.exponents(), exponent) * (bytes + bits / 8.0), "the power")?;
        allow_power(bits)?;
        if self.len() > 1
            && exponent > 2
            && let Some(grid) = Grid::new(&degrees)
            && let Some(power) = (R::algorithms().multivariate.power_by_recurrence)(self, exponent, &grid)?
        {
            return Ok(power);
        } else if let [coefficient] = &self.coefficients[..] {
            let monomials = layout.pack(&degrees);
            return Ok(Self {
                monomials,
                coefficients: vec![self.ring.power(coefficient, exponent)].into(),
                ..self.blank(layout)
            }
            .without_zeros());
        }
        let mut power = self.one_alike();
        // Where the number of terms grows like a high power of the exponent, squaring is the longer way.
        let step_by_step = terms_in_power(self.exponents(), exponent / 2)
            > 0.25 * exponent as f64 * self.len() as f64
            && terms_in_power(self.exponents(), exponent)
                > 6.0 * terms_in_power(self.exponents(), exponent / 2);
        if step_by_step {
            return (0..exponent).try_fold(power, |power, _| power.checked_mul(self));
        }
        for bit in Integer::from(exponent).bits_from_top() {
            checkpoint()?;
            power = power.checked_mul(&power)?;
            if bit {
                power = power.checked_mul(self)?;
            }
        }
        Ok(power)
    }

    /// Modulo a prime `p`, a `p`-th power is taken term by term.
    fn power_by_characteristic(&self, exponent: u64) -> Result<Option<Self>> {
        let usable = |&p: &u64| (2..=exponent).contains(&p) && self.len() > 1 && bezout_kernels::is_prime(p);
        let Some(p) = u64::try_from(&self.ring.characteristic()).ok().filter(usable) else { return Ok(None) };
        let mut spread =
            self.pow(exponent / p)?.inflated(&vec![0; self.variables.len()], &vec![p; self.variables.len()]);
        spread.coefficients.iter_mut().for_each(|c| *c = self.ring.power(c, p));
        spread.checked_mul(&self.pow(exponent % p)?).map(Some)
    }

    /// The formal derivative by a variable.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.derivative("y").to_string(), "4*x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn derivative(&self, variable: &str) -> Self {
        let Some(slot) = self.position(variable).map(|index| self.layout.slot(index)) else {
            return self.blank(self.layout);
        };
        let mut derivative = self.clone();
        derivative.coefficients.weigh(&self.ring, |term| slot.get(self.monomial(term)));
        derivative = derivative.without_zeros();
        derivative
            .monomials
            .chunks_exact_mut(self.layout.words)
            .for_each(|monomial| slot.add(monomial, u64::MAX));
        derivative
    }

    /// The multiple of a variable whose derivative by it this is.
    ///
    /// It fails where a coefficient cannot be divided by its new exponent.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.integral("y")?.to_string(), "2*x*y^2 + 6*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn integral(&self, variable: &str) -> Result<Self> {
        (R::algorithms().multivariate.integral)(self, variable)
    }

    pub(crate) fn integral_by_terms(&self, variable: &str) -> Result<Self> {
        let variables = match self.position(variable) {
            Some(_) => self.variables.clone(),
            None => union(&[&self.variables, &checked([variable])?]),
        };
        let (ring, index) = (&self.ring, variables.iter().position(|name| name == variable).unwrap_or(0));
        let mut shift = vec![0; variables.len()];
        shift[index] = 1;
        let mut integral = self.clone().in_variables(&variables).times_monomial(&shift)?;
        let slot = integral.layout.slot(index);
        for (monomial, c) in
            integral.monomials.chunks_exact(integral.layout.words).zip(integral.coefficients.iter_mut())
        {
            let exponent = slot.get(monomial);
            *c = ring
                .quotient(c, &ring.integer(&exponent.into()))
                .ok_or_else(|| no_integral(ring, exponent - 1))?;
        }
        Ok(integral)
    }

    /// `self` times the variables to these exponents.
    pub(crate) fn times_monomial(self, exponents: &[u64]) -> Result<Self> {
        if exponents.iter().all(|&e| e <= self.layout.most())
            && let Some(monomials) = self.exponents().times(&self.layout.pack(exponents))
        {
            return Ok(Self { monomials, ..self });
        }
        let layout = Layout::for_degrees(&sum_of_degrees(&self.degrees(), exponents)?);
        let (mut product, shift) = (self.repacked(layout), layout.pack(exponents));
        product.monomials.iter_mut().zip(shift.iter().cycle()).for_each(|(word, shift)| *word += shift);
        Ok(product)
    }

    /// Each exponent `e` becomes `(e - shift) / stride`, which must be exact. No stride is 0.
    pub(crate) fn deflated(&self, shifts: &[u64], strides: &[u64]) -> Self {
        self.with_monomials(self.exponents().deflated(shifts, strides))
    }

    pub(crate) fn without_monomial_factor(self) -> Self {
        let shifts = self.exponents().lowest();
        if shifts.iter().all(|&shift| shift == 0) {
            self
        } else {
            self.deflated(&shifts, &vec![1; shifts.len()])
        }
    }

    /// The inverse of [`MultiPoly::deflated`], for exponents that stay within the limit.
    pub(crate) fn inflated(&self, shifts: &[u64], strides: &[u64]) -> Self {
        self.with_monomials(self.exponents().inflated(shifts, strides))
    }

    pub(crate) fn with_monomials(&self, (layout, monomials): (Layout, Vec<u64>)) -> Self {
        Self { monomials, coefficients: self.coefficients.clone(), ..self.blank(layout) }
    }
}

/// The numbers of a number field go over one denominator in a product.
pub(crate) fn scale_numbers(field: &NumberField, numbers: &mut Vec<Number>, factor: &Number) {
    if !field.is_one(factor) {
        *numbers =
            unlimited(|| field.product(numbers, std::slice::from_ref(factor))).expect("no limit applies");
    }
}

/// A bound on the number of terms in a power: the fewest of the choices of factors, of the points in the
/// box of exponents, and of those below the total degree.
fn terms_in_power(monomials: Monomials, exponent: u64) -> f64 {
    let binomial = |n: f64, k: usize| (1..=k).fold(1.0, |product, i| product * (n + i as f64) / i as f64);
    let (k, Deflation { shifts, strides }) = (exponent as f64, monomials.deflation());
    let width = |((high, low), &stride): ((u64, &u64), &u64)| ((high - low) / stride.max(1)) as f64;
    let widths: Vec<f64> = monomials.highest().into_iter().zip(&shifts).zip(&strides).map(width).collect();
    let below_total =
        binomial(k * monomials.total_degree() as f64, widths.iter().filter(|&&width| width > 0.0).count());
    binomial(k, monomials.len().saturating_sub(1))
        .min(widths.iter().map(|width| k * width + 1.0).product())
        .min(below_total)
}

pub(crate) fn sum_of_degrees(a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    a.iter()
        .zip(b)
        .map(|(a, b)| Some(a + b).filter(|&sum| sum <= MOST_EXPONENT).ok_or_else(exponent_limit))
        .collect()
}

impl MultiPoly<Integers> {
    /// The gcd of the coefficients, which is positive, or 0 for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.content(), 2.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn content(&self) -> Integer {
        content(&self.coefficients)
    }

    /// `self` over its content. 0 stays 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Integers, "4x*y + 6")?.primitive_part().to_string(), "2*x*y + 3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn primitive_part(&self) -> Self {
        self.clone().divided_by_content(&self.content())
    }

    /// `self` over a divisor of its content.
    pub(crate) fn divided_by_content(mut self, divisor: &Integer) -> Self {
        divide_all(&mut self.coefficients, divisor);
        self
    }

    pub(crate) fn times_fraction(self, factor: &Rational) -> MultiPoly<Rationals> {
        let Self { variables, layout, monomials, coefficients, .. } = self;
        let coefficients = Cleared::new(coefficients, Integer::ONE).into();
        MultiPoly { ring: Rationals, variables, layout, monomials, coefficients }.scaled(factor)
    }
}

impl MultiPoly<Rationals> {
    /// The positive `c` for which `self / c` has coprime integer coefficients, or 0 for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Rationals, "x/2 + y/3")?.content()?.to_string(), "1/6");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn content(&self) -> Result<Rational> {
        Ok(self.split_content()?.0)
    }

    /// `self` over its content. 0 stays 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(MultiPoly::parse(Rationals, "x/2 + y/3")?.primitive_part()?.to_string(), "3*x + 2*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn primitive_part(&self) -> Result<MultiPoly<Integers>> {
        Ok(self.split_content()?.1)
    }

    pub(crate) fn split_content(&self) -> Result<(Rational, MultiPoly<Integers>)> {
        let (content, primitive) = self.coefficients.cleared()?.into_owned().split_content();
        Ok((content, self.with_coefficients(Integers, primitive)))
    }
}

impl<R: Ring> Neg for &MultiPoly<R> {
    type Output = MultiPoly<R>;

    fn neg(self) -> MultiPoly<R> {
        let mut negative = self.clone();
        negative.coefficients.negate(&self.ring);
        negative
    }
}

ring_operators!(MultiPoly in_place);
total_iterator_operators!(MultiPoly);
