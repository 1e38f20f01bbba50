//! Polynomials in one variable whose coefficients are polynomials in the others, with a count of the work on them.

use std::cell::{Cell, OnceCell};

use crate::control::checkpoint;
use crate::{Error, MultiPoly, Result, Ring};

/// The cycles for an operation on polynomials, for each pair of their terms, and for each pair of words in those.
const CYCLES_FOR_AN_OPERATION: f64 = 1200.0;
const CYCLES_FOR_TWO_TERMS: f64 = 5.0;
const CYCLES_FOR_TWO_WORDS: f64 = 3.0;
/// This share of a rival's time is risked on work whose whole cost cannot be foreseen.
const SHARE_AT_RISK: f64 = 0.25;

/// An exponent of the eliminated variable, and its coefficient.
pub(super) type Term<R> = (u64, MultiPoly<R>);
/// The terms other than 0, by descending exponents.
pub(super) type Nested<R> = Vec<Term<R>>;

/// Some terms times a coefficient and a power of the variable.
pub(super) struct Multiple<'a, R: Ring> {
    terms: &'a [Term<R>],
    factor: &'a MultiPoly<R>,
    shift: u64,
}

pub(super) fn times<'a, R: Ring>(
    terms: &'a [Term<R>],
    factor: &'a MultiPoly<R>,
    shift: u64,
) -> Multiple<'a, R> {
    Multiple { terms: if factor.is_zero() { &[] } else { terms }, factor, shift }
}

pub(super) enum Halt {
    OverBudget,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Step<T> = Result<T, Halt>;

/// `None` for work that went over its budget.
pub(super) fn unless_over_budget<T>(step: Step<T>) -> Result<Option<T>> {
    match step {
        Ok(value) => Ok(Some(value)),
        Err(Halt::OverBudget) => Ok(None),
        Err(Halt::Failed(error)) => Err(error),
    }
}

/// The processor cycles that are spent, beside those that a rival method would take.
pub(super) struct Budget<'a> {
    spent: Cell<f64>,
    /// To plan the rival takes about these, so it is not asked before.
    free: f64,
    rival: &'a dyn Fn() -> f64,
    answer: OnceCell<f64>,
}

impl<'a> Budget<'a> {
    pub fn new(free: f64, rival: &'a dyn Fn() -> f64) -> Self {
        Self { spent: Cell::new(0.0), free, rival, answer: OnceCell::new() }
    }

    pub fn unlimited() -> Self {
        Self::new(f64::INFINITY, &|| f64::INFINITY)
    }

    pub fn spend(&self, cycles: f64) -> Step<()> {
        self.spent.set(self.spent.get() + cycles);
        if self.spent.get() > self.free && self.spent.get() > SHARE_AT_RISK * self.rival() {
            return Err(Halt::OverBudget);
        }
        Ok(checkpoint()?)
    }

    /// Admits the whole rest of the work if it takes fewer cycles than the rival. Nothing is at risk any more.
    pub fn finish_with(&self, cycles: f64) -> Step<()> {
        if cycles > self.free && cycles > self.rival() {
            return Err(Halt::OverBudget);
        }
        self.spent.set(f64::NEG_INFINITY);
        Ok(())
    }

    fn rival(&self) -> f64 {
        *self.answer.get_or_init(self.rival)
    }
}

/// The cycles for a sum of products.
pub(super) fn cost<R: Ring>(factors: &[[&MultiPoly<R>; 2]]) -> f64 {
    let words =
        |f: &MultiPoly<R>| f.coefficients.get(f.len() / 2).map_or(0, |c| f.ring.bits(c)) as f64 / 64.0 + 1.0;
    let product = |[a, b]: &[&MultiPoly<R>; 2]| {
        a.len() as f64 * b.len() as f64 * (CYCLES_FOR_TWO_TERMS + CYCLES_FOR_TWO_WORDS * words(a) * words(b))
    };
    CYCLES_FOR_AN_OPERATION + factors.iter().map(product).sum::<f64>()
}

/// Arithmetic within a budget.
pub(super) struct Work<'a, R: Ring> {
    pub zero: MultiPoly<R>,
    pub one: MultiPoly<R>,
    pub budget: Budget<'a>,
}

impl<'a, R: Ring> Work<'a, R> {
    /// In the variables of `like`.
    pub fn new(like: &MultiPoly<R>, budget: Budget<'a>) -> Self {
        Self { zero: like.blank(like.layout), one: like.one_alike(), budget }
    }

    pub fn sum_of_products(&self, factors: &[[&MultiPoly<R>; 2]]) -> Step<MultiPoly<R>> {
        if let &[[a, b]] = factors
            && (a.is_one() || b.is_one())
        {
            return Ok(if b.is_one() { a } else { b }.clone());
        } else if let &[[a, left], [b, right]] = factors
            && left.is_one()
            && right.is_one()
        {
            return Ok(a.checked_add(b)?);
        }
        self.budget.spend(cost(factors))?;
        Ok(match factors {
            [[a, b]] => a.checked_mul(b),
            _ => self.zero.sum_of_products(factors),
        }?)
    }

    pub fn mul(&self, a: &MultiPoly<R>, b: &MultiPoly<R>) -> Step<MultiPoly<R>> {
        self.sum_of_products(&[[a, b]])
    }

    /// For an exact quotient.
    pub fn divide(&self, a: MultiPoly<R>, b: &MultiPoly<R>) -> Step<MultiPoly<R>> {
        if b.is_one() {
            return Ok(a);
        }
        let quotient = a.divided(b)?;
        self.budget.spend(cost(&[[&quotient, b]]))?;
        Ok(quotient)
    }

    pub fn pow(&self, a: &MultiPoly<R>, exponent: u64) -> Step<MultiPoly<R>> {
        if exponent > 2 && (a.len() == 1 || self.budget.rival().is_infinite()) {
            return Ok(a.pow(exponent)?);
        }
        (0..exponent).try_fold(self.one.clone(), |power, _| self.mul(&power, a))
    }

    /// `a^exponent / b^(exponent - 1)`, where the lower powers leave no remainder either (Lazard).
    pub fn exact_power(&self, a: &MultiPoly<R>, b: &MultiPoly<R>, exponent: u64) -> Step<MultiPoly<R>> {
        if exponent == 1 {
            return Ok(a.clone());
        }
        let half = self.exact_power(a, b, exponent / 2)?;
        let square = self.divide(self.mul(&half, &half)?, b)?;
        if exponent % 2 == 1 { self.divide(self.mul(&square, a)?, b) } else { Ok(square) }
    }

    pub fn sum(&self, multiples: &mut [Multiple<R>]) -> Step<Nested<R>> {
        self.sum_over(multiples, &self.one)
    }

    /// The sum over a coefficient that divides it.
    pub fn sum_over(&self, multiples: &mut [Multiple<R>], divisor: &MultiPoly<R>) -> Step<Nested<R>> {
        let (mut sum, mut factors) = (Vec::new(), Vec::new());
        let top = |multiple: &Multiple<R>| Some(multiple.terms.first()?.0 + multiple.shift);
        while let Some(exponent) = multiples.iter().filter_map(top).max() {
            factors.clear();
            for multiple in multiples.iter_mut().filter(|multiple| top(multiple) == Some(exponent)) {
                factors.push([&multiple.terms[0].1, multiple.factor]);
                multiple.terms = &multiple.terms[1..];
            }
            let coefficient = self.sum_of_products(&factors)?;
            if !coefficient.is_zero() {
                sum.push((exponent, self.divide(coefficient, divisor)?));
            }
        }
        Ok(sum)
    }
}

/// The coefficient of a power, unless it is 0.
pub(super) fn coefficient<R: Ring>(f: &[Term<R>], exponent: u64) -> Option<&MultiPoly<R>> {
    Some(&f[f.binary_search_by(|term| exponent.cmp(&term.0)).ok()?].1)
}
