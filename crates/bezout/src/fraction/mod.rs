//! Rational functions.

mod basis;
mod calculus;
pub(crate) mod compact;
mod images;
pub(crate) mod partial;
mod running;
pub(crate) mod sum;
pub(crate) mod words;

use std::ops::Neg;

use rustc_hash::FxHashMap;

use crate::control::{checkpoint, quietly, unlimited};
use crate::multivariate::variables::Variables;
use crate::operators::{ring_operators, total_iterator_operators};
use crate::ring::Elements;
use crate::sorting::sort_by_key;
use crate::univariate::balanced_fold;
use crate::univariate::gcd::domain::GcdDomain;
use crate::{Error, Integer, Integers, MultiPoly, Poly, Rational, Rationals, Result, Ring};

/// A quotient of polynomials in lowest terms, whose denominator is normalised as a gcd is: monic over a field, and
/// with a positive leading coefficient over Z. An operation on two takes two gcds and a few products.
///
/// ```
/// use bezout::{Fraction, Integers};
/// let f: Fraction<Integers> = "1/(x - y) - 1/(x + y)".parse()?;
/// assert_eq!(f.to_string(), "(2*y)/(x^2 - y^2)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction<R: Ring> {
    numerator: MultiPoly<R>,
    denominator: MultiPoly<R>,
}

/// The algorithms on fractions over one ring.
#[allow(clippy::type_complexity, reason = "the entries are signatures")]
pub(crate) struct FractionArithmetic<R: Ring> {
    add: fn(&Fraction<R>, &Fraction<R>) -> Result<Fraction<R>>,
    mul: fn(&Fraction<R>, &Fraction<R>) -> Result<Fraction<R>>,
    sum: fn(R, Vec<Fraction<R>>) -> Result<Fraction<R>>,
    apart: fn(&Fraction<R>, &str) -> Result<Vec<partial::PartialFraction<R>>>,
    univariate_digits: fn(&MultiPoly<R>, &MultiPoly<R>, &MultiPoly<R>, usize) -> Result<Vec<Fraction<R>>>,
}

impl<R: Ring> FractionArithmetic<R> {
    pub const ANY_RING: Self = Self {
        add: Fraction::henrici_sum,
        mul: Fraction::henrici_product,
        sum: Fraction::sum_by_denominators,
        apart: partial::apart,
        univariate_digits: partial::univariate_digits,
    };
}

impl FractionArithmetic<Integers> {
    pub const INTEGERS: Self =
        Self { sum: sum::of_fractions, univariate_digits: partial::integer_digits, ..Self::ANY_RING };
}

impl FractionArithmetic<Rationals> {
    pub const RATIONALS: Self = Self {
        sum: |_, terms| {
            let integral = terms.iter().map(Fraction::over_integers).collect::<Result<_>>()?;
            Ok(sum::of_fractions(Integers, integral)?.over_rationals())
        },
        ..Self::ANY_RING
    };
}

impl Fraction<Rationals> {
    /// The same function, with its numbers' denominators in its own.
    pub(crate) fn over_integers(&self) -> Result<Fraction<Integers>> {
        let ((above, numerator), (below, denominator)) =
            (self.numerator.split_content()?, self.denominator.split_content()?);
        let ratio = above / below;
        Ok(Fraction {
            numerator: numerator.scaled(ratio.numerator()),
            denominator: denominator.scaled(ratio.denominator()),
        })
    }
}

impl Fraction<Integers> {
    pub(crate) fn over_rationals(self) -> Fraction<Rationals> {
        let inverse = Rational::reduced(Integer::ONE, &self.denominator.coefficients[0]);
        Fraction {
            numerator: self.numerator.times_fraction(&inverse),
            denominator: self.denominator.times_fraction(&inverse),
        }
    }
}

/// The gcd of two polynomials, and the quotient of each by it.
fn cancel<R: Ring>(f: &MultiPoly<R>, g: &MultiPoly<R>) -> Result<[MultiPoly<R>; 3]> {
    quietly(|| f.gcd_and_cofactors(g))
}

fn by_zero() -> Error {
    Error::no_answer("division by the zero polynomial")
}

impl<R: Ring> Fraction<R> {
    /// The quotient in lowest terms, in the time of a gcd. It fails for a zero denominator.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (MultiPoly::parse(Integers, "x^2 - 1")?, MultiPoly::parse(Integers, "x^2 + x")?);
    /// assert_eq!(Fraction::new(&f, &g)?.to_string(), "(x - 1)/(x)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(numerator: &MultiPoly<R>, denominator: &MultiPoly<R>) -> Result<Self> {
        let [_, numerator, denominator] = cancel(numerator, denominator)?;
        Self::normalized(numerator, &denominator)
    }

    /// 0, with no variables.
    pub fn zero(ring: R) -> Self {
        MultiPoly::zero(ring).into()
    }

    /// 1, with no variables.
    pub fn one(ring: R) -> Self {
        MultiPoly::one(ring).into()
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.numerator.ring
    }

    fn with_constant(&self, value: R::Element) -> Self {
        self.numerator.with_constant(value).into()
    }

    /// The numerator.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Fraction::parse(Integers, "x/(-2y)")?.numerator().to_string(), "-x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn numerator(&self) -> &MultiPoly<R> {
        &self.numerator
    }

    /// The denominator.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Fraction::parse(Integers, "x/(-2y)")?.denominator().to_string(), "2*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn denominator(&self) -> &MultiPoly<R> {
        &self.denominator
    }

    /// The numerator and the denominator, without a copy.
    ///
    /// ```
    /// # use bezout::*;
    /// let (above, below) = Fraction::parse(Integers, "2x/(4x)")?.into_parts();
    /// assert_eq!(above.scale(&2.into()), below);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn into_parts(self) -> (MultiPoly<R>, MultiPoly<R>) {
        (self.numerator, self.denominator)
    }

    /// Whether this is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Fraction::parse(Integers, "1/x - 1/x")?.is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// `1 / self`, or an error for 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Fraction::parse(Integers, "-x/(y + 1)")?.inverse()?.to_string(), "(-y - 1)/(x)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Self> {
        Self::normalized(self.denominator.clone(), &self.numerator)
    }

    /// `self + other`. A sum can cancel only what the denominators share, so its gcds stay small (Henrici).
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Fraction::parse(Integers, "1/x")?, Fraction::parse(Integers, "1/x^2")?);
    /// assert_eq!(f.checked_add(&g)?.to_string(), "(x + 1)/(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        (R::algorithms().fraction.add)(self, other)
    }

    fn henrici_sum(&self, other: &Self) -> Result<Self> {
        let [shared, left, right] = cancel(&self.denominator, &other.denominator)?;
        let sum = self.numerator.checked_mul(&right)?.checked_add(&other.numerator.checked_mul(&left)?)?;
        if sum.is_zero() {
            return Ok(sum.into());
        }
        let [numerator, shared] =
            if shared.is_one() { [sum, shared] } else { cancel(&sum, &shared).map(|[_, a, b]| [a, b])? };
        Self::normalized(numerator, &left.checked_mul(&right)?.checked_mul(&shared)?)
    }

    /// `self - other`.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Fraction::parse(Integers, "1/x")?, Fraction::parse(Integers, "1/x^2")?);
    /// assert_eq!(f.checked_sub(&g)?.to_string(), "(x - 1)/(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&-other)
    }

    /// `self * other`.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Fraction::parse(Integers, "1/x")?, Fraction::parse(Integers, "1/x^2")?);
    /// assert_eq!(f.checked_mul(&g)?.to_string(), "(1)/(x^3)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        (R::algorithms().fraction.mul)(self, other)
    }

    fn henrici_product(&self, other: &Self) -> Result<Self> {
        let ([_, a, d], [_, c, b]) =
            (cancel(&self.numerator, &other.denominator)?, cancel(&other.numerator, &self.denominator)?);
        Self::normalized(a.checked_mul(&c)?, &b.checked_mul(&d)?)
    }

    /// `self / other`, or an error if that is 0.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Fraction::parse(Integers, "1/x")?, Fraction::parse(Integers, "1/x^2")?);
    /// assert_eq!(f.checked_div(&g)?.to_string(), "x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inverse()?)
    }

    /// `self^exponent`. It fails for a negative power of 0.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Fraction::parse(Integers, "x/2")?.pow(-2)?.to_string(), "(4)/(x^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let [above, below] = [&self.numerator, &self.denominator].map(|f| f.pow(exponent.unsigned_abs()));
        if exponent < 0 {
            Self::normalized(below?, &above?)
        } else {
            Ok(Self { numerator: above?, denominator: below? })
        }
    }

    /// The sum of many terms, which is 0 for none. Over Z the denominators are split into coprime factors, so that
    /// a long sum takes few gcds; elsewhere, those with like denominators are added first.
    ///
    /// ```
    /// # use bezout::*;
    /// let terms = [Fraction::parse(Integers, "x/(x + 1)")?, Fraction::parse(Integers, "1/(x + 1)")?];
    /// assert_eq!(Fraction::sum(Integers, terms)?.to_string(), "1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sum(ring: R, terms: impl IntoIterator<Item = Self>) -> Result<Self> {
        (R::algorithms().fraction.sum)(ring, Vec::from_iter(terms))
    }

    fn sum_of(terms: impl Iterator<Item = Self>) -> Option<Self> {
        let terms = Vec::from_iter(terms);
        let ring = terms.first()?.ring().clone();
        Some(unlimited(|| Self::sum(ring, terms)).unwrap_or_else(|error| panic!("{error}")))
    }

    fn sum_by_denominators(ring: R, terms: Vec<Self>) -> Result<Self> {
        let (mut indices, mut groups) = (FxHashMap::default(), Vec::new());
        for Self { numerator, denominator } in terms {
            checkpoint()?;
            let index = *indices.entry(denominator.clone()).or_insert(groups.len());
            if index == groups.len() {
                groups.push((denominator, Vec::new()));
            }
            groups[index].1.push(numerator);
        }
        // Denominators with the same degrees tend to have the same factors, so their sum stays small.
        sort_by_key(&mut groups, |(denominator, _)| {
            [&[u64::from(denominator.len() > 1)], &denominator.degrees()[..], &[denominator.len() as u64]]
                .concat()
        });
        let sum = |(denominator, mut numerators): (MultiPoly<R>, Vec<MultiPoly<R>>)| match numerators.len() {
            1 => Ok(Self { numerator: numerators.remove(0), denominator }),
            _ => Self::new(&balanced_fold(numerators, MultiPoly::checked_add)?, &denominator),
        };
        let zero = Ok(MultiPoly::constant(ring.clone(), ring.zero()).into());
        balanced_fold(
            [zero].into_iter().chain(groups.into_iter().map(sum)).collect::<Result<_>>()?,
            Self::checked_add,
        )
    }

    /// For a list with every variable that occurs. Another order may give the denominator another leading term.
    pub(crate) fn in_variables(self, variables: &Variables) -> Result<Self> {
        if self.numerator.variables == *variables && self.denominator.variables == *variables {
            return Ok(self);
        }
        Self::normalized(self.numerator.in_variables(variables), &self.denominator.in_variables(variables))
    }

    /// For coprime polynomials, of which the second is normalised.
    pub(crate) fn of_normalized(numerator: MultiPoly<R>, denominator: MultiPoly<R>) -> Self {
        Self { numerator, denominator }
    }

    /// For coprime polynomials.
    pub(crate) fn normalized(numerator: MultiPoly<R>, denominator: &MultiPoly<R>) -> Result<Self> {
        let [denominator, unit] = denominator.split_unit()?;
        let inverse =
            unit.ring.invert(unit.leading_coefficient().ok_or_else(by_zero)?, "the leading coefficient")?;
        Ok(Self { numerator: numerator.scaled(&inverse), denominator })
    }
}

impl<R: Ring> From<MultiPoly<R>> for Fraction<R> {
    fn from(f: MultiPoly<R>) -> Self {
        Self { denominator: f.one_alike(), numerator: f }
    }
}

/// The variable is called `x`.
///
/// ```
/// # use bezout::*;
/// let f = Fraction::from(Poly::parse(Integers, "x^2 - 1")?) / Fraction::from(Poly::parse(Integers, "2x + 2")?);
/// assert_eq!(f.to_string(), "(x - 1)/(2)");
/// # Ok::<(), Error>(())
/// ```
impl<R: Ring> From<Poly<R>> for Fraction<R> {
    fn from(f: Poly<R>) -> Self {
        MultiPoly::empty(f.ring.clone(), ["x".to_owned()].into(), 0).with_poly(f, 0).into()
    }
}

impl<R: Ring> Neg for &Fraction<R> {
    type Output = Fraction<R>;

    fn neg(self) -> Fraction<R> {
        Fraction { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

ring_operators!(Fraction);
ring_operators!(Fraction, checked_div, Div div DivAssign div_assign);
total_iterator_operators!(Fraction);
