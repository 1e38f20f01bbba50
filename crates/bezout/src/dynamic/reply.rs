//! What a command answers.

use super::AnyPoly;
use crate::{MultiPoly, Result, Ring};

/// A part of an answer.
#[derive(Clone, Debug)]
pub enum Value {
    /// A polynomial.
    Poly(AnyPoly),
    /// An element of the ring, as a constant polynomial.
    Number(AnyPoly),
    /// So many elements of the ring, as the coefficients of a polynomial.
    Numbers(AnyPoly, usize),
    /// The terms of a series, in their one variable, and its precision.
    Series(AnyPoly, usize),
    /// Yes or no.
    Truth(bool),
    /// A multiplicity.
    Count(usize),
    /// A sentence.
    Words(String),
    /// Sentences for a reader, which a program has no use for.
    Remarks(Vec<String>),
    /// Why the rest of the reply is not the whole answer.
    Undecided(String),
    /// Values by name.
    Record(Fields),
    /// Several values of one kind.
    List(Vec<Value>),
}

impl Value {
    pub(super) fn number<R: Ring>(ring: &R, element: R::Element) -> Self {
        Self::Number(MultiPoly::constant(ring.clone(), element).into())
    }

    pub(super) fn numbers<R: Ring>(ring: &R, elements: Vec<R::Element>) -> Self {
        let (len, zero) = (elements.len(), MultiPoly::empty(ring.clone(), ["x".to_owned()].into(), 0));
        Self::Numbers(zero.with_poly(crate::Poly::trimmed(ring.clone(), elements), 0).into(), len)
    }

    pub(super) fn list(values: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }
}

impl<R: Ring> From<MultiPoly<R>> for Value {
    fn from(f: MultiPoly<R>) -> Self {
        Self::Poly(f.into())
    }
}

/// Values by name.
pub type Fields = Vec<(&'static str, Value)>;

/// An answer.
#[derive(Clone, Debug)]
pub struct Reply {
    /// Its parts, by the names that they have in JSON.
    pub fields: Fields,
    /// The wall time of the mathematics.
    pub seconds: f64,
}

impl Reply {
    pub(super) fn timed(work: impl FnOnce() -> Result<Fields>) -> Result<Self> {
        let start = std::time::Instant::now();
        Ok(Self { fields: work()?, seconds: start.elapsed().as_secs_f64() })
    }
}
