//! Gcds of sparse polynomials.

mod gcd;
