//! Fast, proved polynomial algebra in pure Rust.
//!
//! ```
//! use bezout::{Integers, Poly};
//!
//! let f: Poly<Integers> = "18x^3 - 42x^2 + 30x - 6".parse()?;
//! let g: Poly<Integers> = "-12x^2 + 10x - 2".parse()?;
//! assert_eq!(f.gcd(&g)?.to_string(), "6*x - 2");
//! # Ok::<(), bezout::Error>(())
//! ```
//!
//! A [`Ring`] is a value, and a polynomial knows its own: [`Integers`], [`Rationals`], or [`Residues`] and
//! [`BigResidues`] modulo a number, or an [`Extension`] of one of those fields. Over a ring there are [`Poly`] in
//! one variable, [`MultiPoly`] in several, [`Fraction`] and [`Series`].
//!
//! Algorithms are methods. Chance may change how long one takes, but never its
//! result. A [`Control`] sets limits on the work, cancels it, and tells of its steps.
//!
//! The operators `+`, `-` and `*` take references or owned values, and scalars: an integer, or by value an element
//! of the ring. `+=` and `-=` work in place, except on fractions. `/` and `%` give the parts of [`Poly::div_rem`]. An iterator has a `sum` and a `product`, which are an
//! `Option` unless the ring is Z or Q, since without an item there is no ring to give 0 or 1 in.
//!
//! ```
//! use bezout::{Integers, Poly, Residues};
//!
//! let x = Poly::variable(Integers);
//! assert_eq!((1..=3).map(|k| &x - k).product::<Poly<_>>().to_string(), "x^3 - 6*x^2 + 11*x - 6");
//! let x = Poly::variable(Residues::new(3)?);
//! assert_eq!((1..=3).map(|k| &x - k).product::<Option<_>>(), Some(x.pow(3)? + 2 * &x));
//! # Ok::<(), bezout::Error>(())
//! ```
//!
//! | feature | what it adds |
//! |---|---|
//! | `serde` | values and rings can be stored in a form that every later release reads |
//! | `num-traits` | `Num`, `Signed`, `ToPrimitive` and `FromPrimitive` for [`Integer`]; `Zero` and `One` for it and [`Rational`] |
//! | `num-bigint` | that, and conversions between [`Integer`] and `BigInt` |
//! | `num-rational` | both, and conversions between [`Rational`] and `BigRational` |

#![forbid(unsafe_code)]
// Some helpers serve only `internal`. A build with that feature finds what is truly unused.
#![cfg_attr(not(feature = "dynamic"), allow(dead_code, unused_imports))]
// It also exports items that need no manual. A build without it finds the public ones that lack theirs.
#![cfg_attr(feature = "dynamic", allow(missing_docs))]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("bezout needs a 64-bit target");

mod approx;
mod control;

#[cfg(feature = "dynamic")]
#[doc(hidden)]
pub mod internal;

mod algorithms;
mod error;
mod field;
mod fraction;
mod linear;
mod modular;
mod multivariate;
mod number;
mod operators;
mod ring;
mod roots;
mod series;
mod sorting;
mod univariate;

#[cfg(any(feature = "dynamic", feature = "serde"))]
mod store;
mod text;

#[doc(hidden)]
pub use approx::reference::Reference;
pub use approx::{ApproxGcd, ApproxOptions};
pub use bezout_kernels::memory::CountingAllocator;
pub use control::{Control, Progress};
pub use error::{Error, ErrorKind, Result};
pub use field::extension::Extension;
pub use fraction::Fraction;
pub use fraction::partial::PartialFraction;
pub use multivariate::MultiPoly;
pub use multivariate::factor::verdict::Verdict;
pub use number::{Integer, Rational};
pub use ring::{BigResidues, Field, Integers, Rationals, Residues, Ring};
pub use roots::{ComplexRoot, RealRoot};
pub use series::Series;
pub use text::{Format, FractionField};
pub use univariate::Poly;
pub use univariate::factor::{Eisenstein, Factorization, Irreducibility, Witness};
pub use univariate::gcd::Algorithm;

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
