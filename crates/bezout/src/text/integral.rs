//! Expressions to rational functions over Z and Q: in words if those suffice, and else with integers of any size.

use super::algebra::Algebra;
use super::expression::{Expression, Function, Step};
use super::fraction::{joined, no_rational_function, whole_exponent};
use super::stack::{Halt, Outcome, Stack, fits};
use super::{Scope, plain};
use crate::control::checkpoint;
use crate::fraction::compact::{Compact, Space};
use crate::fraction::sum::{self, Product};
use crate::fraction::words::Term;
use crate::{Fraction, Integers, MultiPoly, Rational, Rationals, Result};

pub(super) fn plain_over_integers(scope: &Scope<Integers>, text: &str) -> Result<Option<Fraction<Integers>>> {
    answer(plain::fraction(scope, text))
}

pub(super) fn over_integers(scope: &Scope<Integers>, expression: &Expression) -> Result<Fraction<Integers>> {
    if let Some(fraction) = answer(in_words(scope, expression))? {
        return Ok(fraction);
    }
    let space = Space::new(&scope.variables);
    sum::fraction(space, scope.evaluate(expression, &space)?)
}

pub(super) fn over_rationals(
    scope: &Scope<Rationals>,
    expression: &Expression,
) -> Result<Fraction<Rationals>> {
    let mut integral = Scope::new(Integers, scope.variables.clone());
    for (name, value) in expression.variable_names().filter_map(|name| scope.values.get_key_value(name)) {
        integral.values.insert(name.clone(), value.over_integers()?);
    }
    if expression.list.is_some() {
        return scope.polynomial(expression).map(Fraction::from);
    }
    Ok(over_integers(&integral, expression)?.over_rationals())
}

fn answer<T>(outcome: Outcome<T>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Declined) => Ok(None),
        Err(Halt::Failed(error)) => Err(error),
    }
}

fn in_words(scope: &Scope<Integers>, expression: &Expression) -> Outcome<Fraction<Integers>> {
    let mut stack = fits(Stack::new(Space::new(&scope.variables)).filter(|_| expression.list.is_none()))?;
    let variables: Vec<usize> = fits(expression.variable_names().map(|name| scope.position(name)).collect())?;
    for run in expression.steps.chunks(1 << 12) {
        checkpoint()?;
        for &step in run {
            match step {
                Step::Small(n) => stack.push(Term::constant(n.into())),
                Step::Number(index) => {
                    stack.push(Term::constant(fits(expression.numbers[index as usize].to_word())?))
                }
                Step::Power(name, exponent) => {
                    stack.push(stack.power(variables[usize::from(name)], exponent.into())?)
                }
                Step::TimesPower(name, exponent) => {
                    stack.times(stack.power(variables[usize::from(name)], exponent.into())?)?
                }
                Step::Add => stack.add()?,
                Step::Subtract => stack.negate().and_then(|()| stack.add())?,
                Step::Multiply => stack.multiply()?,
                Step::Negate => stack.negate()?,
                Step::Divide(_) => stack.divide()?,
                Step::Raise(index) => {
                    stack.raise(fits(whole_exponent(&expression.exponents[index as usize].0).ok())?)?
                }
                Step::Call(..) => return Err(Halt::Declined),
            }
        }
    }
    stack.finish()
}

/// A value is the list of the terms of a sum.
impl Algebra<Integers> for Space<'_> {
    type Value = Vec<Product>;

    fn polynomial(&self, f: MultiPoly<Integers>) -> Result<Self::Value> {
        Ok(vec![self.pack(f).into()])
    }

    fn fraction(&self, fraction: &Fraction<Integers>) -> Result<Self::Value> {
        Ok(vec![Product::of(*self, fraction.clone())])
    }

    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(joined(a, b))
    }

    fn negate(&self, a: Self::Value) -> Result<Self::Value> {
        Ok(a.into_iter().map(|term| term.times(Compact::constant(-1).into())).collect())
    }

    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(vec![sum::total(*self, a)?.times(sum::total(*self, b)?)])
    }

    fn divide(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(vec![sum::total(*self, a)?.times(sum::total(*self, b)?.pow(-1)?)])
    }

    fn raise(&self, a: Self::Value, exponent: &Rational) -> Result<Self::Value> {
        Ok(vec![sum::total(*self, a)?.pow(whole_exponent(exponent)?)?])
    }

    fn call(&self, _: Function, _: Self::Value) -> Result<Self::Value> {
        Err(no_rational_function())
    }

    fn expands_products(&self) -> bool {
        false
    }
}
