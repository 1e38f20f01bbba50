//! Expressions whose values are more than polynomials. Their polynomial parts still take the quick way.

use std::ops::Range;

use super::Scope;
use super::expression::{Expression, Function, Step};
use crate::control::checkpoint;
use crate::{Error, Fraction, MultiPoly, Rational, Result, Ring};

/// The operations on some kind of value.
pub(crate) trait Algebra<R: Ring> {
    type Value;

    fn polynomial(&self, f: MultiPoly<R>) -> Result<Self::Value>;

    /// The value of a name that stands for a fraction.
    fn fraction(&self, _: &Fraction<R>) -> Result<Self::Value> {
        unreachable!("only fractions have named values")
    }

    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn negate(&self, a: Self::Value) -> Result<Self::Value>;
    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn divide(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn raise(&self, a: Self::Value, exponent: &Rational) -> Result<Self::Value>;
    fn call(&self, function: Function, a: Self::Value) -> Result<Self::Value>;
    /// Whether a product or a whole power of polynomials should be multiplied out as one.
    fn expands_products(&self) -> bool;
}

/// Fewer steps give a single term.
const STEPS_IN_A_SUM: usize = 3;
/// A product of fewer steps is always multiplied out, so that one which cancels is known to be 0.
const SHORT_PRODUCT: usize = 32;

enum Entry<V> {
    /// Steps that give a polynomial, and whether a variable is among them.
    Steps(Range<usize>, bool),
    Value(V),
}

impl<R: Ring> Scope<R> {
    pub(super) fn evaluate<A: Algebra<R>>(&self, expression: &Expression, algebra: &A) -> Result<A::Value> {
        let is_variable = |name: u16| self.position(&expression.names[usize::from(name)].0).is_some();
        let variables: Vec<bool> = (0..expression.names.len()).map(|name| is_variable(name as u16)).collect();
        let named = |name: u16| {
            self.values.get(&expression.names[usize::from(name)].0).filter(|_| !variables[usize::from(name)])
        };
        let value = |entry| match entry {
            Entry::Steps(steps, _) if steps.len() == expression.steps.len() => {
                algebra.polynomial(self.polynomial(expression)?)
            }
            Entry::Steps(steps, _) => algebra.polynomial(self.part(expression, &expression.steps[steps])?),
            Entry::Value(value) => checkpoint().map(|()| value),
        };
        if expression.list.is_some() {
            return value(Entry::Steps(0..expression.steps.len(), true));
        }
        let mut stack: Vec<Entry<A::Value>> = Vec::new();
        for (i, &step) in expression.steps.iter().enumerate() {
            let mut pop = || stack.pop().expect("the parser balances the stack");
            let at = |place: u32| move |error: Error| expression.located(place, error);
            let entry = match step {
                Step::Small(_) | Step::Number(_) => Entry::Steps(i..i + 1, false),
                Step::Power(name, exponent) | Step::TimesPower(name, exponent) if named(name).is_some() => {
                    let power = algebra
                        .raise(algebra.fraction(named(name).expect("it has a value"))?, &exponent.into())?;
                    Entry::Value(if matches!(step, Step::Power(..)) {
                        power
                    } else {
                        algebra.multiply(value(pop())?, power)?
                    })
                }
                Step::Power(name, _) => Entry::Steps(i..i + 1, variables[usize::from(name)]),
                Step::TimesPower(name, exponent) => match pop() {
                    Entry::Steps(steps, varies) => {
                        Entry::Steps(steps.start..i + 1, varies || variables[usize::from(name)])
                    }
                    Entry::Value(a) => Entry::Value(algebra.multiply(
                        a,
                        algebra.polynomial(self.part(expression, &[Step::Power(name, exponent)])?)?,
                    )?),
                },
                Step::Negate => match pop() {
                    Entry::Steps(steps, varies) => Entry::Steps(steps.start..i + 1, varies),
                    Entry::Value(a) => Entry::Value(algebra.negate(a)?),
                },
                Step::Raise(index) => {
                    let (exponent, place) = &expression.exponents[index as usize];
                    let whole = exponent.is_integer() && !exponent.numerator().is_negative();
                    match pop() {
                        Entry::Steps(steps, varies) if whole && (!varies || algebra.expands_products()) => {
                            Entry::Steps(steps.start..i + 1, varies)
                        }
                        base => Entry::Value(algebra.raise(value(base)?, exponent).map_err(at(*place))?),
                    }
                }
                Step::Call(function, place) => {
                    Entry::Value(algebra.call(function, value(pop())?).map_err(at(place))?)
                }
                Step::Add | Step::Subtract | Step::Multiply | Step::Divide(_) => match (pop(), pop()) {
                    (Entry::Steps(later, right), Entry::Steps(steps, left))
                        if match step {
                            Step::Divide(_) => !right && R::DIVIDES,
                            Step::Multiply if left && right && !algebra.expands_products() => {
                                steps.len().min(later.len()) < STEPS_IN_A_SUM
                                    || i - steps.start < SHORT_PRODUCT
                            }
                            _ => true,
                        } =>
                    {
                        Entry::Steps(steps.start..i + 1, left || right)
                    }
                    (right, left) => {
                        let (a, b) = (value(left)?, value(right)?);
                        Entry::Value(match step {
                            Step::Add => algebra.add(a, b)?,
                            Step::Subtract => algebra.add(a, algebra.negate(b)?)?,
                            Step::Divide(place) => algebra.divide(a, b).map_err(at(place))?,
                            _ => algebra.multiply(a, b)?,
                        })
                    }
                },
            };
            stack.push(entry);
        }
        value(stack.pop().expect("an expression has a value"))
    }
}
