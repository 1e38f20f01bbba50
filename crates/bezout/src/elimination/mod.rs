//! Gcds, resultants and fractions in several variables.

mod coefficients;
mod fraction;
mod gcd;
mod powers;
mod resultant;

pub use fraction::Fraction;
