//! Division with remainder.

use super::Poly;
use super::newton::SeriesDivisor;
use crate::control::{checkpoint, unlimited};
use crate::operators::owned_operators;
use crate::ring::transform::{Transformed, Transformer};
use crate::ring::{Elements, Slices, Storage, trim};
use crate::{Error, Result, Ring};

/// Up to this length, preparing the divisor costs more than the division does.
const SHORT_DIVIDEND: usize = if cfg!(test) { 5 } else { 16 };

impl<R: Ring> Poly<R> {
    /// The `q` and `r` with `self = q * divisor + r` and `deg r < deg divisor`, in `O(M(n))`.
    ///
    /// It fails for a zero divisor, and where the leading coefficient of the divisor has no inverse. Over Z it
    /// succeeds whenever the quotient over Q has integer coefficients.
    ///
    /// ```
    /// # use bezout::{Poly, Rationals};
    /// let (q, r) = "x^2 + 1".parse::<Poly<Rationals>>()?.div_rem(&"2x + 2".parse()?)?;
    /// assert_eq!((q, r), ("x/2 - 1/2".parse()?, "2".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.require_divisor(divisor)?;
        if self.len() < divisor.len() {
            return Ok((self.with(Vec::new()), self.clone()));
        }
        (R::algorithms().univariate.div_rem)(self, divisor)
    }

    /// `self / divisor`, or `None` if that is no polynomial over this ring. It fails for a zero divisor.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let f: Poly<Integers> = "2x^2 - 2".parse()?;
    /// assert_eq!(f.exact_div(&"2x + 2".parse()?)?, Some("x - 1".parse()?));
    /// assert_eq!(f.exact_div(&"4x + 4".parse()?)?, None);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn exact_div(&self, divisor: &Self) -> Result<Option<Self>> {
        self.require_divisor(divisor)?;
        (R::algorithms().univariate.exact_div)(self, divisor)
    }

    /// The `q` and `r` with `c^k self = q * divisor + r` and `deg r < deg divisor`, in the time of [`Poly::div_rem`].
    ///
    /// Here `c` is the leading coefficient of the divisor, and `k` is `deg self - deg divisor + 1`, or 0 if that is
    /// negative. Over Z it fails only for a zero divisor.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// let f: Poly<Integers> = "x^2 + 1".parse()?;
    /// assert_eq!(f.pseudo_div_rem(&"2x + 1".parse()?)?, ("2x - 1".parse()?, "5".parse()?));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pseudo_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.require_divisor(divisor)?;
        let steps = (self.len() + 1).saturating_sub(divisor.len());
        let scale = self.ring.big_power(divisor.lead(), &steps.into())?;
        self.checked_mul(&self.with_constant(scale))?.div_rem(divisor)
    }

    /// `self / divisor`, for a divisor that is known to be one.
    pub(crate) fn divided(&self, divisor: &Self) -> Result<Self> {
        if self.ring.grows() {
            return Ok(self.exact_div(divisor)?.expect("the division is exact"));
        }
        self.field_quotient(divisor)
    }

    /// [`Poly::div_rem`] by the inverse of the leading coefficient of a divisor other than 0.
    pub(crate) fn field_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if self.len() < divisor.len() {
            return Ok((self.with(Vec::new()), self.clone()));
        }
        if self.len() <= SHORT_DIVIDEND
            || suits_long_division(&self.ring, &self.coefficients, &divisor.coefficients)
        {
            let mut remainder = self.coefficients.clone();
            divide_in_place(&self.ring, &mut remainder, &divisor.coefficients)?;
            let quotient = remainder.split_off(divisor.len() - 1);
            return Ok([quotient, remainder].map(|list| Self::stored(self.ring.clone(), list)).into());
        }
        let [quotient, remainder] = div_rem(&self.ring, &self.coefficients, &divisor.coefficients)?;
        Ok((self.with(quotient), self.with(remainder)))
    }

    pub(crate) fn field_quotient(&self, divisor: &Self) -> Result<Self> {
        Ok(self.with(quotient(&self.ring, &self.coefficients, &divisor.coefficients)?))
    }

    pub(crate) fn field_exact_div(&self, divisor: &Self) -> Result<Option<Self>> {
        self.ring.invert(divisor.lead(), "the leading coefficient")?;
        let (quotient, remainder) = self.field_div_rem(divisor)?;
        Ok(remainder.is_zero().then_some(quotient))
    }

    pub(crate) fn require_divisor(&self, divisor: &Self) -> Result<()> {
        self.ring.require_same(&divisor.ring)?;
        if divisor.is_zero() { Err(Error::no_answer("division by the zero polynomial")) } else { Ok(()) }
    }
}

fn reversed_top<T: Clone>(a: &[T], len: usize) -> Vec<T> {
    a.iter().rev().take(len).cloned().collect()
}

/// Read from the top down, a quotient of polynomials is one of power series.
fn prepare<R: Ring>(ring: &R, b: &[R::Element], len: usize, uses: usize) -> Result<SeriesDivisor<R>> {
    let failed = |error| ring.invert(&b[b.len() - 1], "the leading coefficient").err().unwrap_or(error);
    SeriesDivisor::new(ring, &reversed_top(b, len.max(1)), len, uses).map_err(failed)
}

fn top_quotient<R: Ring>(
    ring: &R,
    divisor: &SeriesDivisor<R>,
    a: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let mut quotient = divisor.quotient(ring, &reversed_top(a, len), len)?;
    quotient.reverse();
    Ok(quotient)
}

/// Whether taking off one multiple of `b` at a time beats fast products.
pub(crate) fn suits_long_division<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> bool {
    ring.scales_in_place()
        && b.len().min((a.len() + 1).saturating_sub(b.len())) <= if cfg!(test) { 4 } else { 100 }
}

/// The quotient and the remainder by `b`, which is not empty.
pub(crate) fn long_division<R: Ring>(
    ring: &R,
    mut a: Vec<R::Element>,
    b: &[R::Element],
) -> Result<[Vec<R::Element>; 2]> {
    divide_in_place(ring, &mut a, b)?;
    let quotient = a.split_off(a.len().min(b.len() - 1));
    trim(ring, &mut a);
    Ok([quotient, a])
}

/// Turns `a` into its remainder followed by its quotient.
fn divide_in_place<R: Ring>(ring: &R, a: &mut [R::Element], b: &[R::Element]) -> Result<()> {
    let (lead, lower) = b.split_last().expect("the divisor is not 0");
    let inverse = (!ring.is_one(lead)).then(|| ring.invert(lead, "the leading coefficient")).transpose()?;
    for top in (lower.len()..a.len()).rev() {
        if ring.words().is_none() {
            checkpoint()?;
        }
        let (rest, term) = a[..=top].split_at_mut(top);
        inverse.iter().for_each(|inverse| ring.mul_assign(&mut term[0], inverse));
        ring.add_scaled(&mut rest[top - lower.len()..], lower, &ring.neg(&term[0]));
    }
    Ok(())
}

/// The quotient by `b`, which is not empty.
pub(crate) fn quotient<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Result<Vec<R::Element>> {
    let len = (a.len() + 1).saturating_sub(b.len());
    if suits_long_division(ring, a, b) {
        let unused = b.len().saturating_sub(len.max(1)).min(a.len());
        return long_division(ring, a[unused..].to_vec(), &b[unused..]).map(|[quotient, _]| quotient);
    }
    top_quotient(ring, &prepare(ring, b, len, 1)?, a, len)
}

/// Two quotients by the same `b`, which is no longer than either dividend.
pub(crate) fn quotients<R: Ring>(
    ring: &R,
    dividends: [&[R::Element]; 2],
    b: &[R::Element],
) -> Result<[Vec<R::Element>; 2]> {
    if suits_long_division(ring, dividends[0], b) {
        return Ok([quotient(ring, dividends[0], b)?, quotient(ring, dividends[1], b)?]);
    }
    let lens = dividends.map(|a| a.len() + 1 - b.len());
    let divisor = prepare(ring, b, lens[0].max(lens[1]), 2)?;
    Ok([
        top_quotient(ring, &divisor, dividends[0], lens[0])?,
        top_quotient(ring, &divisor, dividends[1], lens[1])?,
    ])
}

/// The quotient and the remainder by `b`, which is not empty.
pub(crate) fn div_rem<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Result<[Vec<R::Element>; 2]> {
    Divisor::with_options(ring, b, a.len(), 1)?.div_rem(a)
}

/// A polynomial, prepared for many divisions.
pub(crate) struct Divisor<R: Ring> {
    ring: R,
    degree: usize,
    top: SeriesDivisor<R>,
    transformer: Transformer<R>,
    transformed: Transformed<R>,
}

impl<R: Ring> Divisor<R> {
    /// For dividends of at most `len` coefficients. `b` is not empty.
    pub fn new(ring: &R, b: &[R::Element], len: usize) -> Result<Self> {
        Self::with_options(ring, b, len, usize::MAX)
    }

    fn with_options(ring: &R, b: &[R::Element], len: usize, uses: usize) -> Result<Self> {
        let degree = b.len() - 1;
        let quotient_len = len.saturating_sub(degree);
        let top = prepare(ring, b, quotient_len, uses)?;
        let transformer = Transformer::wrapping(ring, degree, [b.len(), quotient_len])?;
        Ok(Self { ring: ring.clone(), degree, top, transformed: transformer.forward(b), transformer })
    }

    pub fn quotient(&self, a: &[R::Element]) -> Result<Vec<R::Element>> {
        top_quotient(&self.ring, &self.top, a, a.len().saturating_sub(self.degree))
    }

    pub fn div_rem(&self, a: &[R::Element]) -> Result<[Vec<R::Element>; 2]> {
        let (ring, transformer) = (&self.ring, &self.transformer);
        let quotient = self.quotient(a)?;
        let mut remainder = a[..a.len().min(self.degree)].to_vec();
        if !quotient.is_empty() {
            let factors = [&transformer.forward(&quotient), &self.transformed];
            ring.sub_slice(&mut remainder, &transformer.product_below(factors, self.degree, a)?);
        }
        trim(ring, &mut remainder);
        Ok([quotient, remainder])
    }

    pub fn remainder(&self, a: &[R::Element]) -> Result<Vec<R::Element>> {
        self.div_rem(a).map(|[_, remainder]| remainder)
    }
}

macro_rules! division_operators {
    ($($operator:ident $method:ident $assign:ident $assign_method:ident $part:tt),*) => {$(
        /// A part of [`Poly::div_rem`]. Ignores the limits of a `Control`, and panics where that fails for another reason.
        impl<R: Ring> std::ops::$operator for &Poly<R> {
            type Output = Poly<R>;
            fn $method(self, divisor: Self) -> Poly<R> {
                unlimited(|| self.div_rem(divisor)).unwrap_or_else(|error| panic!("{error}")).$part
            }
        }

        owned_operators!([R: Ring] Poly<R>: $operator $method $assign $assign_method);
    )*};
}
division_operators!(Div div DivAssign div_assign 0, Rem rem RemAssign rem_assign 1);
