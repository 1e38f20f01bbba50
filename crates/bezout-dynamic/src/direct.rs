//! Operations on values that a front end holds, without a request. Each gives `None` for the operands that need one:
//! those over rings that only a request can unite, or whose result has variables that only a request can choose.

use std::borrow::Cow;

use bezout::internal::{Dense, Storage, image, invalid, union};
use bezout::{Integer, Rational, Rationals, Result, Ring};

use crate::any::with_poly;
use crate::command::Operator;
use crate::held::Held;
use crate::operations::needs_field;
use crate::operators::with_precisions;
use crate::{AnyPoly, Number};

/// A short polynomial takes at most this many words, so that a product or a gcd of two takes a few milliseconds at most.
const SHORT_WORDS: usize = 256;
const FEW_WORDS: usize = 16;

type Pair<'a> = [Cow<'a, AnyPoly>; 2];

impl AnyPoly {
    /// Whether a product of such polynomials is over before any limit could matter.
    #[inline]
    pub fn is_short(&self) -> bool {
        self.has_at_most_words(SHORT_WORDS)
    }

    /// The same for a sum, a derivative, or a product by a polynomial of a few words.
    #[inline]
    pub fn is_quick_to_copy(&self) -> bool {
        self.has_at_most_words(SHORT_WORDS * SHORT_WORDS / FEW_WORDS)
    }

    /// The same for an operation on two.
    #[inline]
    pub fn is_quick_with(&self, operator: Operator, other: &Self) -> bool {
        let is_linear = || {
            operator != Operator::Multiply
                || self.has_at_most_words(FEW_WORDS)
                || other.has_at_most_words(FEW_WORDS)
        };
        self.is_short() && other.is_short()
            || self.is_quick_to_copy() && other.is_quick_to_copy() && is_linear()
    }

    #[inline]
    fn has_at_most_words(&self, most: usize) -> bool {
        fn words<R: Ring>(f: &Held<R>, most: usize) -> usize {
            match f.stored_count() {
                len if len > most || f.ring().words().is_some() => len,
                len => len * (1 + f.storage().most_bits(f.ring()) / 65),
            }
        }
        with_poly!(self, |f| words(f, most) <= most, extension => false)
    }

    /// Whether the same goes for a division, a gcd, and a value at a word: its degree is low too.
    #[inline]
    pub fn is_short_list(&self) -> bool {
        (self.is_dense() || self.variables().is_empty()) && self.is_short()
    }

    /// Both over one ring, if that is the ring of one of them and the other has integer coefficients.
    #[inline]
    fn over_one_ring<'a>(&'a self, other: &'a Self) -> Option<Pair<'a>> {
        if self.has_ring_of(other) {
            return Some([Cow::Borrowed(self), Cow::Borrowed(other)]);
        }
        // A variable of one may be a generator for the other.
        let fits = |f: &Self, wider: &Self| {
            matches!(f, Self::Integers(_)) && (f.variables().is_empty() || !wider.is_over_extension())
        };
        let wider = if fits(self, other) { other } else { fits(other, self).then_some(self)? };
        Some([self.image_over(wider).ok()?, other.image_over(wider).ok()?])
    }

    /// Over Q, if it is over Z.
    fn over_field(f: Cow<'_, Self>) -> Result<Cow<'_, Self>> {
        match *f {
            Self::Integers(_) => Ok(Cow::Owned(f.image_over(&Self::zero(Rationals))?.into_owned())),
            _ => Ok(f),
        }
    }

    /// The sum, the difference or the product, or the quotient by a number.
    pub fn operate_directly(&self, operator: Operator, other: &Self) -> Result<Option<Self>> {
        if operator == Operator::Divide && (other.is_zero() || !other.variables().is_empty()) {
            return Ok(None);
        }
        let Some([f, g]) = self.over_one_ring(other) else { return Ok(None) };
        match operator {
            Operator::Divide => Self::over_field(f)?.arithmetic(operator, &*Self::over_field(g)?).map(Some),
            _ => f.arithmetic(operator, &g).map(Some),
        }
    }

    /// The same with a number as the second operand.
    pub fn operate_with_number(&self, operator: Operator, number: &Rational) -> Result<Option<Self>> {
        let inverse;
        let number = match (operator, self) {
            (Operator::Divide, Self::Integers(_) | Self::Rationals(_)) if !number.is_zero() => {
                inverse = Rational::ONE / number;
                &inverse
            }
            (Operator::Divide, _) => return self.operate_directly(operator, &Self::constant(number.clone())),
            _ => number,
        };
        let f =
            if number.is_integer() { Cow::Borrowed(self) } else { Self::over_field(Cow::Borrowed(self))? };
        with_poly!(&*f, |held| {
            let Ok(c) = image(held.ring(), number) else { return Ok(None) };
            Ok(Some(match (held, operator) {
                (Held::Dense(f, variables), Operator::Add) => Self::from_poly(f.checked_add(&f.with_constant(c))?, variables),
                (Held::Dense(f, variables), Operator::Subtract) => Self::from_poly(f.checked_sub(&f.with_constant(c))?, variables),
                (Held::Dense(f, variables), _) => Self::from_poly(f.scale(&c), variables),
                (Held::Sparse(f), Operator::Multiply | Operator::Divide) => f.scale(&c).into(),
                (Held::Sparse(_), _) => f.arithmetic(operator, &held.number(c))?,
            }))
        }, extension => self.operate_directly(operator, &Self::constant(number.clone())))
    }

    /// The gcd.
    pub fn gcd_directly(&self, other: &Self) -> Result<Option<Self>> {
        self.over_one_ring(other).map(|[f, g]| f.pair_gcd(&g)).transpose()
    }

    /// The quotient and the remainder, over a field.
    pub fn div_rem_directly(&self, divisor: &Self) -> Result<Option<[Self; 2]>> {
        if let (Self::Integers(Held::Dense(_, own)), Self::Integers(Held::Dense(g, others))) = (self, divisor)
            && own == others
            && g.leading_coefficient().is_some_and(|lead| lead.bit_len() == 1)
        {
            return self.div_rem(divisor).map(Some);
        }
        let Some([f, g]) = self.over_one_ring(divisor) else { return Ok(None) };
        let variables = union(&[f.variables(), g.variables()]);
        let [f, g] = [f, g].map(|f| Self::over_field(Self::in_variables(f, &variables)));
        f?.div_rem(&*g?).map(Some)
    }

    /// `self^exponent`, if that is short.
    pub fn short_power(&self, exponent: u64) -> Option<Self> {
        // Up to this exponent, products one after another beat the library's choice of a method.
        const MOST_EXPONENT: u64 = 4;
        if self.is_dense() && exponent <= MOST_EXPONENT {
            return with_poly!(self, |f| Some(Self::from_poly(f.poly().ok()?.pow(exponent).ok()?, f.variables())), extension => None);
        }
        let times = |power: &Self| power.is_short().then(|| power.product(self).ok())?;
        let square = (2..=MOST_EXPONENT).contains(&exponent).then(|| times(self))??;
        (2..exponent).try_fold(square, |power, _| times(&power))
    }

    /// `self` at another polynomial, if each is in one variable, and the result is not constant.
    pub fn compose_directly(&self, inner: &Self) -> Result<Option<Self>> {
        let pair = self.over_one_ring(inner).filter(|pair| pair.iter().all(|f| f.is_dense()));
        let Some([f, g]) = pair else { return Ok(None) };
        let value = with_poly!(
            &*f,
            |f| Self::from_poly(f.poly()?.compose(&*f.sibling(&g).poly()?)?, g.variables()),
            extension => return Ok(None)
        );
        Ok(Some(value).filter(|f| !f.is_constant()))
    }

    /// Whether the two are equal. Neither may be over Q without a fraction.
    #[inline]
    pub fn equals_directly(&self, other: &Self) -> Option<bool> {
        if !self.has_ring_of(other) {
            return (!self.is_over_extension() && !other.is_over_extension()).then_some(false);
        }
        Some(with_poly!(self, |f| match (f, f.sibling(other)) {
            (Held::Dense(f, own), Held::Dense(g, others)) => {
                f.storage() == g.storage() && (own == others || f.degree() <= Some(0))
            }
            (f, g) => f.terms() == g.terms(),
        }))
    }

    /// The quotient if there is no remainder, and otherwise `None`. Both have integer or rational coefficients.
    pub fn exact_quotient(&self, divisor: &Self, over_rationals: bool) -> Result<Option<Self>> {
        let mut pair = self.over_one_ring(divisor).ok_or_else(different_rings)?;
        if over_rationals {
            let [f, g] = pair.map(Self::over_field);
            pair = [f?, g?];
        }
        pair[0].exact_div(&pair[1])
    }

    /// `self^exponent` modulo a polynomial over the same ring, in the same one variable.
    pub fn pow_mod(&self, exponent: &Integer, modulus: &Self) -> Result<Self> {
        let [f, modulus] = self.over_one_ring(modulus).ok_or_else(different_rings)?.map(Self::over_field);
        let (f, modulus) = (f?, modulus?);
        with_poly!(&*f, |f| {
            let power = f.poly()?.pow_mod(exponent, &*f.sibling(&modulus).poly()?)?;
            Ok(Self::from_poly(power, f.variables()))
        }, integers => needs_field())
    }

    /// On two fractions in lowest terms, each given as a numerator and a denominator.
    pub fn operate_directly_on_fractions(operator: Operator, parts: [&Self; 4]) -> Result<Option<[Self; 2]>> {
        if !parts.iter().all(|f| f.has_ring_of(parts[0])) {
            return Ok(None);
        }
        let variables = union(&parts.map(Self::variables));
        let parts = parts.map(|f| Self::in_variables(Cow::Borrowed(f), &variables));
        Self::fraction_arithmetic(operator, parts.each_ref().map(Cow::as_ref)).map(Some)
    }

    /// On two series, given by their terms and these precisions. One without a precision is exact.
    pub fn operate_directly_on_series(
        &self,
        operator: Operator,
        other: &Self,
        precisions: [Option<usize>; 2],
    ) -> Result<Option<(Self, usize)>> {
        let variables = union(&[self.variables(), other.variables()]);
        let Some(mut pair) = self.over_one_ring(other).filter(|_| variables.len() == 1) else {
            return Ok(None);
        };
        if operator == Operator::Divide {
            let [f, g] = pair.map(Self::over_field);
            pair = [f?, g?];
        }
        Self::series_arithmetic(operator, &with_precisions(&pair, &precisions), &variables).map(Some)
    }

    /// The highest sum of exponents, or `None` for 0.
    pub fn total_degree(&self) -> Option<u128> {
        with_poly!(self, |f| match f {
            Held::Dense(f, _) => f.degree().map(|degree| degree as u128),
            Held::Sparse(f) => f.total_degree(),
        })
    }

    /// The coefficient of the leading term, which is 0 for 0.
    pub fn leading_coefficient(&self) -> Number {
        with_poly!(self, |f| {
            let lead = match f {
                Held::Dense(f, _) => f.leading_coefficient(),
                Held::Sparse(f) => f.leading_coefficient(),
            };
            Number::new(f, lead.unwrap_or(&f.ring().zero()))
        })
    }

    /// The coefficient of the term with these exponents, one for each variable.
    pub fn coefficient(&self, exponents: &[u64]) -> Number {
        let powers =
            || Vec::from_iter(self.variables().iter().map(String::as_str).zip(exponents.iter().copied()));
        with_poly!(self, |f| match f {
            Held::Dense(list, _) => Number::new(f, &list.coefficient(exponents[0] as usize)),
            Held::Sparse(terms) => Number::new(f, &terms.coefficient(&powers())),
        })
    }
}

fn different_rings() -> bezout::Error {
    invalid("the operands lie over different rings")
}
