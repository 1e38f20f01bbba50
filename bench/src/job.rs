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
}

pub struct Job {
    pub operation: Operation,
    /// A prime, or `None` for the integers.
    pub modulus: Option<u64>,
    pub inputs: Vec<List>,
}
