//! Power series that know their precision.

mod compose;
mod functions;
mod kinoshita_li;
mod power;
mod rational_exp;
pub(crate) mod table;

use std::ops::Neg;

pub(crate) use self::power::odd_start;
use crate::control::threads;
use crate::operators::ring_operators;
use crate::ring::{Elements, Sign, Slices, Storage};
use crate::{Error, Field, Integer, Poly, Result, Ring};

/// A power series over the ring `R`, known up to `O(x^precision)`.
///
/// A result has the precision that its operands determine, but no more than the most precise of them has. In
/// the complexities, `n` is the precision and `M(n)` the cost of a product. Over Z, only what needs no
/// fractions is offered. A method that names no complexity takes linear time at most.
///
/// ```
/// use bezout::{Rationals, Series};
/// let x = Series::parse(Rationals, "x", 4)?;
/// assert_eq!(x.exp()?.to_string(), "1/6*x^3 + 1/2*x^2 + x + 1 + O(x^4)");
/// assert_eq!(x.exp()?.log()?, x);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series<R: Ring> {
    /// Of a degree below the precision.
    pub(crate) terms: Poly<R>,
    pub(crate) precision: usize,
}

impl<R: Ring> Series<R> {
    /// `terms + O(x^precision)`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::new(Poly::parse(Integers, "x^5 + x")?, 3).to_string(), "x + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(mut terms: Poly<R>, precision: usize) -> Self {
        terms.coefficients.truncate(precision);
        Self { terms: Poly::stored(terms.ring, terms.coefficients), precision }
    }

    /// The known terms.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.as_poly().to_string(), "x + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn as_poly(&self) -> &Poly<R> {
        &self.terms
    }

    /// The known terms, without a copy.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.into_poly().degree(), Some(1));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn into_poly(self) -> Poly<R> {
        self.terms
    }

    /// The exponent of the first term that is not known.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.precision(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The ring of the coefficients.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.ring(), &Rationals);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> &R {
        &self.terms.ring
    }

    /// The coefficient of `x^exponent`, if it is known.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.coefficient(3), None);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coefficient(&self, exponent: usize) -> Option<R::Element> {
        (exponent < self.precision).then(|| self.terms.coefficient(exponent))
    }

    /// The same series to at most this precision.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.truncate(1).to_string(), "1 + O(x^1)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn truncate(&self, precision: usize) -> Self {
        Self { terms: self.terms.part(0..precision), precision: precision.min(self.precision) }
    }

    /// `self + other`, or an error if the rings differ.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Series::parse(Rationals, "1 + x", 3)?, Series::parse(Rationals, "x", 2)?);
    /// assert_eq!(f.checked_add(&g)?.to_string(), "2*x + 1 + O(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(Self::new(self.terms.checked_add(&other.terms)?, self.precision.min(other.precision)))
    }

    /// `self - other`, or an error if the rings differ.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Series::parse(Rationals, "1 + x", 3)?, Series::parse(Rationals, "x", 2)?);
    /// assert_eq!(f.checked_sub(&g)?.to_string(), "1 + O(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        Ok(Self::new(self.terms.checked_sub(&other.terms)?, self.precision.min(other.precision)))
    }

    pub(crate) fn add_in_place(&mut self, other: &Self, sign: Sign) -> Result<()> {
        self.terms.add_in_place(&other.terms, sign)?;
        self.precision = self.precision.min(other.precision);
        self.terms.coefficients.truncate(self.precision);
        self.terms.coefficients.trim(&self.terms.ring);
        Ok(())
    }

    fn sum_of(terms: impl Iterator<Item = Self>) -> Option<Self> {
        terms.reduce(|sum, term| sum + term)
    }

    /// A constant to the same precision.
    pub(crate) fn with_constant(&self, value: R::Element) -> Self {
        self.with(vec![value], self.precision)
    }

    /// `self * other` in `O(M(n))`, or an error if the rings differ or a limit is passed.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Series::parse(Rationals, "1 + x", 3)?, Series::parse(Rationals, "1 - x", 3)?);
    /// assert_eq!(f.checked_mul(&g)?.to_string(), "-x^2 + 1 + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        let known = self
            .precision
            .saturating_add(other.valuation())
            .min(other.precision.saturating_add(self.valuation()));
        let precision = known.min(self.precision.max(other.precision));
        Ok(Self { terms: self.terms.short_product(&other.terms, precision)?, precision })
    }

    /// `self / divisor` in `O(M(n))`. A power of `x` that divides both is cancelled, which costs precision.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Series::parse(Rationals, "x + x^2", 3)?, Series::parse(Rationals, "x", 3)?);
    /// assert_eq!(f.checked_div(&g)?.to_string(), "x + 1 + O(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.ring().require_same(divisor.ring())?;
        let shift = divisor.valuation();
        if divisor.terms.is_zero() {
            return Err(Error::no_answer(format!("division by a series that is 0 up to O(x^{shift})")));
        } else if self.valuation() < shift && !self.terms.is_zero() {
            return Err(Error::no_answer(
                "the quotient is no power series: the divisor starts at a higher power of x",
            ));
        }
        let precision = self
            .precision
            .min(divisor.precision.saturating_add(self.valuation().saturating_sub(shift)))
            .saturating_sub(shift);
        let [numerator, divisor] = [self, divisor].map(|f| f.terms.without_first(shift));
        self.with(Vec::new(), precision)
            .same_precision(|_, len| (R::algorithms().series.quotient)(&numerator, &divisor, len))
    }

    /// `1 / self` in `O(M(n))`, and in `O(n)` for a few terms. The constant term must be a unit.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.inverse()?.to_string(), "x^2 - x + 1 + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Self> {
        self.same_precision(R::algorithms().series.inverse)
    }

    /// The formal derivative, which is known to one term less.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.derivative().to_string(), "1 + O(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn derivative(&self) -> Self {
        Self::new(self.terms.derivative(), self.precision.saturating_sub(1))
    }

    /// The integral without a constant term, which is known to one term more. It fails as [`Poly::integral`] does.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.integral()?.to_string(), "1/2*x^2 + x + O(x^4)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn integral(&self) -> Result<Self> {
        Ok(Self::new(self.terms.integral()?, self.precision.saturating_add(1)))
    }

    /// `self^exponent` for any integer, in `O(M(n))`, and in `O(n)` for a few terms. `0^0` is 1.
    ///
    /// Once the precision passes the characteristic `p`, it takes `O(M(n) log p)`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.pow(&(-2).into())?.to_string(), "3*x^2 - 2*x + 1 + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: &Integer) -> Result<Self> {
        self.same_precision(|f, len| (R::algorithms().series.power)(f, exponent, len))
    }

    /// `self(inner)` in `O(M(n) log n)`, by Kinoshita and Li's method. The constant term of `inner` must be 0.
    ///
    /// ```
    /// # use bezout::{Integers, Series};
    /// let [outer, inner] = ["1/(1 - x)", "x + x^2"].map(|text| Series::parse(Integers, text, 5));
    /// assert_eq!(outer?.compose(&inner?)?.to_string(), "5*x^4 + 3*x^3 + 2*x^2 + x + 1 + O(x^5)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.ring().require_same(inner.ring())?;
        if inner.valuation() == 0 && inner.precision > 0 {
            return Err(Error::no_answer("a series can only be composed with one whose constant term is 0"));
        }
        let precision = inner.precision.min(self.precision.saturating_mul(inner.valuation()));
        inner
            .truncate(precision)
            .same_precision(|inner, len| (R::algorithms().series.compose)(&self.terms, inner, len))
    }

    /// The series `g` with `self(g) = x`, in `O(M(n) log n)`. `self` must start with a unit times `x`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "x - x^2", 4)?.revert()?.to_string(), "2*x^3 + x^2 + x + O(x^4)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn revert(&self) -> Result<Self> {
        self.same_precision(R::algorithms().series.revert)
    }

    /// The series `y` that starts with `start` and makes the sum of `coefficients[i] y^i` zero, by Newton's
    /// method. At `x = 0`, `start` must be a simple root.
    ///
    /// ```
    /// # use bezout::{Integers, Series};
    /// let equation = ["1", "-1", "x"].map(|text| Series::parse(Integers, text, 5).unwrap());
    /// let catalan = Series::solve(&equation, &1.into())?;
    /// assert_eq!(catalan.coefficient(4), Some(14.into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn solve(coefficients: &[Self], start: &R::Element) -> Result<Self> {
        let terms: Vec<(u64, &Self)> = (0..).zip(coefficients).collect();
        Self::solve_sparse(&terms, start)
    }

    /// The same, for the coefficients of ascending powers of `y`.
    pub(crate) fn solve_sparse(terms: &[(u64, &Self)], start: &R::Element) -> Result<Self> {
        let least = terms.iter().map(|&(_, c)| c).min_by_key(|c| c.precision);
        let least = least.ok_or_else(|| Error::invalid("the equation has no coefficient"))?;
        terms.iter().try_for_each(|(_, c)| c.ring().require_same(least.ring()))?;
        let equation: Vec<_> =
            terms.iter().map(|(exponent, c)| (*exponent, c.list())).filter(|(_, c)| !c.is_empty()).collect();
        least.same_precision(|f, len| {
            Ok(f.with((R::algorithms().series.solve)(
                &f.ring,
                &equation,
                &f.ring.canonical(start.clone()),
                len,
            )?))
        })
    }

    /// [`Series::root`], for code that knows its ring to be a field only at run time.
    pub(crate) fn radical(&self, k: u64) -> Result<Self> {
        self.ring().require_domain()?;
        let valuation = self.valuation() as u64;
        if k == 0 {
            return Err(Error::invalid("there is no 0-th root"));
        } else if self.terms.is_zero() {
            return Ok(self.with(Vec::new(), valuation.div_ceil(k) as usize));
        } else if !valuation.is_multiple_of(k) {
            return Err(power::odd_start(&valuation.into(), k));
        }
        let (unit, shift) = (self.terms.without_first(valuation as usize), (valuation / k) as usize);
        self.ring().reserve_lists(self.precision as f64, "the series")?;
        let root = (R::algorithms().series.root)(&unit, k, self.precision - valuation as usize)?;
        Ok(Self::new(root.terms.inflated(shift, 1), shift + root.precision))
    }

    pub(crate) fn logarithm(&self) -> Result<Self> {
        self.same_precision(R::algorithms().series.log)
    }

    pub(crate) fn exponential(&self) -> Result<Self> {
        self.same_precision(R::algorithms().series.exp)
    }

    /// `work` is given the terms and a positive precision.
    #[inline]
    fn same_precision(&self, work: impl Fn(&Poly<R>, usize) -> Result<Poly<R>> + Sync) -> Result<Self> {
        self.with_terms_from(&|| work(&self.terms, self.precision))
    }

    fn with_terms_from(&self, work: &(dyn Fn() -> Result<Poly<R>> + Sync)) -> Result<Self> {
        if self.precision == 0 {
            return Ok(self.clone());
        }
        self.ring().reserve_lists(self.precision as f64, "the series")?;
        Ok(Self::new(threads::sustained(200 * self.precision, work)?, self.precision))
    }

    pub(crate) fn with(&self, terms: Vec<R::Element>, precision: usize) -> Self {
        Self::new(self.terms.with(terms), precision)
    }

    pub(crate) fn list(&self) -> &[R::Element] {
        &self.terms.coefficients
    }

    /// The exponent of the first term that is not known to be zero.
    pub(crate) fn valuation(&self) -> usize {
        if self.terms.is_zero() { self.precision } else { self.terms.valuation() }
    }
}

impl<R: Field> Series<R> {
    /// The logarithm, in `O(M(n))`, and in `O(n)` for a few terms. The constant term must be 1.
    ///
    /// In characteristic `p`, `(self - 1)^p` must vanish to the precision, since it would be divided by `p`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + x", 3)?.log()?.to_string(), "-1/2*x^2 + x + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn log(&self) -> Result<Self> {
        self.logarithm()
    }

    /// The exponential, in `O(M(n))`, and in `O(n)` for a few terms. The constant term must be 0.
    ///
    /// In characteristic `p`, `self^p` must vanish to the precision, since it would be divided by `p`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "2x", 3)?.exp()?.to_string(), "2*x^2 + 2*x + 1 + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn exp(&self) -> Result<Self> {
        self.exponential()
    }

    /// The square root whose first coefficient is positive, or the smaller residue, in `O(M(n))`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Series::parse(Rationals, "1 + 4x", 3)?.sqrt()?.to_string(), "-2*x^2 + 2*x + 1 + O(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sqrt(&self) -> Result<Self> {
        self.radical(2)
    }

    /// A `k`-th root, in the time of [`Series::pow`]. Its first coefficient is positive if it can be, or the
    /// least residue if there are at most 4096 to choose from.
    ///
    /// Leading zeros cost precision, and so does each factor of `k` that is the characteristic.
    ///
    /// ```
    /// # use bezout::{Rationals, Series};
    /// let f = Series::parse(Rationals, "8x^3 + 12x^4", 5)?;
    /// assert_eq!(f.root(3)?.to_string(), "x^2 + 2*x + O(x^3)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn root(&self, k: u64) -> Result<Self> {
        self.radical(k)
    }
}

impl<R: Ring> Neg for &Series<R> {
    type Output = Series<R>;

    fn neg(self) -> Series<R> {
        Series::new(-&self.terms, self.precision)
    }
}

ring_operators!(Series in_place);
