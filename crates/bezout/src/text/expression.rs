//! An expression in postfix form: read, but not yet given a ring.

use std::ops::Range;

use super::Source;
use crate::{Error, ErrorKind, Integer, Rational, Result};

/// One step of a stack machine. A *place* is an offset into the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Small(u32),
    /// An index into [`Expression::numbers`].
    Number(u32),
    /// A name, by its index, to a power.
    Power(u16, u32),
    /// The same, as a factor of the top value.
    TimesPower(u16, u32),
    Add,
    Subtract,
    Multiply,
    Negate,
    /// With its place.
    Divide(u32),
    /// With an index into [`Expression::exponents`].
    Raise(u32),
    /// With its place.
    Call(Function, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Sqrt,
    Exp,
    Log,
    /// The `O` of a series.
    Order,
    RootOf,
}

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sqrt" | "Sqrt" => Self::Sqrt,
            "exp" | "Exp" => Self::Exp,
            "log" | "Log" | "ln" => Self::Log,
            "O" => Self::Order,
            "RootOf" => Self::RootOf,
            _ => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Expression<'a> {
    pub source: Source<'a>,
    pub steps: Vec<Step>,
    pub numbers: Vec<Integer>,
    /// Each exponent, with its place.
    pub exponents: Vec<(Rational, u32)>,
    /// Each name, with the place of its first use.
    pub names: Vec<(String, u32)>,
    /// If this is a list, its length. Its items are the coefficients of a variable whose name is empty.
    pub list: Option<usize>,
    pub warnings: Vec<String>,
}

impl<'a> Expression<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (steps, numbers, exponents, names, list, warnings) = Default::default();
        Self { source, steps, numbers, exponents, names, list, warnings }
    }

    pub fn invalid(&self, place: u32, message: &str) -> Error {
        self.source.error(ErrorKind::InvalidInput, place as usize, message)
    }

    /// Whether the value may be no polynomial over Z.
    pub fn divides(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Divide(_)))
            || self.exponents.iter().any(|(exponent, _)| exponent.numerator().is_negative())
    }

    /// Whether the text shows at a glance that this is a polynomial: it has no function, no power of a bracket,
    /// and divides by plain numbers alone.
    pub fn is_plain(&self) -> bool {
        self.exponents.is_empty()
            && self.steps.windows(2).all(|pair| match pair {
                [Step::Small(_) | Step::Number(_), Step::Divide(_)] => true,
                _ => !matches!(pair[1], Step::Divide(_) | Step::Call(..)),
            })
    }

    /// The value of some steps, unless they hold a name, a function or a root.
    pub fn constant(&self, steps: Range<usize>) -> Result<Option<Rational>> {
        let mut stack: Vec<Rational> = Vec::new();
        for &step in &self.steps[steps] {
            let mut pop = || stack.pop().expect("the parser balances the stack");
            let by_zero = |place| self.invalid(place, "division by zero");
            let value = match step {
                Step::Small(n) => n.into(),
                Step::Number(index) => self.numbers[index as usize].clone().into(),
                Step::Add => pop() + pop(),
                Step::Subtract => -pop() + pop(),
                Step::Multiply => pop() * pop(),
                Step::Negate => -pop(),
                Step::Divide(place) => pop().inverse().ok_or_else(|| by_zero(place))? * pop(),
                Step::Raise(index) => match &self.exponents[index as usize] {
                    (exponent, place) if exponent.is_integer() => {
                        pop().power(exponent.numerator())?.ok_or_else(|| by_zero(*place))?
                    }
                    _ => return Ok(None),
                },
                Step::Power(..) | Step::TimesPower(..) | Step::Call(..) => return Ok(None),
            };
            stack.push(value);
        }
        Ok(stack.pop())
    }
}
