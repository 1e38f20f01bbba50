//! Polynomials that are known only by their values. A caller gives a black box for those.
//!
//! [`sparse`] takes as many points as there are terms, and its answer is a guess that the caller proves. [`dense`] takes
//! a point for each monomial within given bounds on the degrees, and is as sure as those are.

pub(crate) mod dense;
pub(crate) mod evaluation;
mod logarithms;
pub(crate) mod slabs;
pub(crate) mod sparse;
pub(crate) mod vandermonde;
