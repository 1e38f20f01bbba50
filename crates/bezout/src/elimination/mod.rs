//! Gcds, resultants and fractions in several variables.

mod coefficients;
mod fraction;
mod gcd;
mod powers;
mod resultant;
mod tower;

pub use fraction::Fraction;
