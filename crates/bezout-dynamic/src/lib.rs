//! Commands on values whose ring is chosen at run time: the one dispatch that the front ends call.
//!
//! This crate is internal to the command and the Python package: its interface may change in any release.
//!
//! [`AnyPoly`] has a table of operations, each of which passes to the library in a line or two. The commands are
//! written once, over that table.

#![forbid(unsafe_code)]

mod any;
mod approx;
mod arithmetic;
mod command;
#[cfg(feature = "direct")]
mod direct;
mod extension;
mod factor;
mod field;
mod fraction;
mod held;
mod operand;
mod operations;
mod operators;
mod plot;
mod radicals;
mod reading;
mod reply;
mod request;
mod resultant;
mod roots;
mod series;
mod task;

use bezout::internal::{Mode, Source, brief, check_name, invalid, parse};
use bezout::{Integer, Rational, Result};

pub use self::any::{AnyPoly, Number};
pub use self::approx::Approximation;
pub use self::command::{Command, Operator, SeriesCommand};
pub use self::operand::{Operand, Text};
pub use self::plot::{Mark, plot};
pub use self::reply::{Reply, Value};
pub use self::request::{Over, Request, Setting};

/// A number that may be written as an expression, such as `2^61 - 1`. Errors call it `what`.
fn rational(text: &str, what: &str) -> Result<Rational> {
    let expressions = parse(Source { text, name: Some(what) }, Mode::Whole)?;
    let is_plain = expressions.len() == 1 && expressions[0].declared.modulus.is_none();
    let value = expressions[0].constant(0..expressions[0].steps.len())?.filter(|_| is_plain);
    value.ok_or_else(|| invalid(format!("{what} must be a number, not {}", brief(text))))
}

/// The same for an integer.
pub fn integer(text: &str, what: &str) -> Result<Integer> {
    match rational(text, what)? {
        value if value.is_integer() => Ok(value.numerator().clone()),
        _ => Err(invalid(format!("{what} must be an integer, not {}", brief(text)))),
    }
}

/// Whether a variable may have this name.
pub fn is_name(name: &str) -> bool {
    check_name(name).is_ok() && name != Text::NUMBER
}
