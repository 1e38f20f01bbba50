//! The library through its public interface, against plain definitions and planted answers.

#[macro_use]
mod samples;

mod control;
mod dense;
mod evaluation;
mod gcd;
mod numbers;
mod series;
mod text;
