//! What a command answers.

use crate::ring::into_type;
use crate::{BigResidues, Format, Integers, MultiPoly, Rationals, Residues, Result, Ring};

macro_rules! any_poly {
    ($($ring:ident),*) => {
        /// A polynomial over any of the rings.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs)]
        pub enum AnyPoly {
            $($ring(MultiPoly<$ring>)),*
        }

        impl AnyPoly {
            /// As [`MultiPoly::format`].
            pub fn format(&self, format: Format) -> Result<String> {
                match self {
                    $(Self::$ring(f) => f.format(format)),*
                }
            }
        }

        impl<R: Ring> From<MultiPoly<R>> for AnyPoly {
            fn from(f: MultiPoly<R>) -> Self {
                $(if f.over::<$ring>().is_some() {
                    return Self::$ring(into_type(f));
                })*
                unreachable!("every public ring has a variant")
            }
        }
    };
}
any_poly!(Integers, Rationals, Residues, BigResidues);

/// A part of an answer.
#[derive(Clone, Debug)]
pub enum Value {
    /// A polynomial.
    Poly(AnyPoly),
    /// An element of the ring, as a constant polynomial.
    Number(AnyPoly),
    /// Several values of one kind.
    List(Vec<Value>),
}

impl Value {
    pub(super) fn number<R: Ring>(ring: &R, element: R::Element) -> Self {
        Self::Number(MultiPoly::constant(ring.clone(), element).into())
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
