//! A task in a form that every program can read.

use bezout::Integer;

/// Coefficients, the constant term first.
pub type List = Vec<Integer>;

/// Lists that are the same for every correct program.
pub type Answer = Vec<List>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Product,
    Gcd,
    Resultant,
    /// Of a square-free polynomial. The answer is its factors, in any order.
    Factor,
    /// Series have as many terms as their first input. Over Q, the answer is numerators and a denominator.
    Inverse,
    Log,
    Exp,
    Sqrt,
    Compose,
    Revert,
    /// A polynomial, and points.
    Evaluate,
    /// Points, and values.
    Interpolate,
}

pub struct Job {
    pub operation: Operation,
    /// A prime, or `None` for the integers, or for the rationals where the operation divides.
    pub modulus: Option<u64>,
    pub inputs: Vec<List>,
}
