//! The algorithms of each ring, as one table: the only place where the layers are tied to the rings.
//!
//! A public method is a thin *door*. It checks its input and calls an entry of its ring's table, so the choice by ring
//! is made once. The tables are statics, so their entries are compiled here, and never again in a user's crate.

use std::convert::Infallible;

use crate::field::table::Arithmetic;
use crate::fraction::FractionArithmetic;
use crate::multivariate::table::Multivariate;
use crate::series::table::SeriesFunctions;
use crate::text::table::Notation;
use crate::univariate::table::Univariate;
use crate::{BigResidues, Extension, Field, Integers, Rationals, Residues, Ring};

/// The table of a ring.
pub struct Algorithms<R: Ring> {
    pub(crate) univariate: Univariate<R>,
    pub(crate) series: SeriesFunctions<R>,
    pub(crate) multivariate: Multivariate<R>,
    pub(crate) fraction: FractionArithmetic<R>,
    pub(crate) text: Notation<R>,
}

/// The tables of the extensions of a field.
pub struct Extensions<B: Field> {
    pub(crate) arithmetic: Arithmetic<B>,
    algorithms: Algorithms<Extension<B>>,
}

/// The way from a ring to its table. No other crate can name this trait, so it also seals [`Ring`].
pub trait Compiled: Sized {
    /// A ring that lives inside one algorithm has no table, and a door that is called on it does not compile.
    #[doc(hidden)]
    const NO_TABLE: Infallible = panic!("an internal ring has no table: call the algorithm itself");

    #[doc(hidden)]
    fn algorithms() -> &'static Algorithms<Self>
    where
        Self: Ring,
    {
        match Self::NO_TABLE {}
    }

    /// `None` for an extension, whose further roots give extensions of its own base.
    #[doc(hidden)]
    fn extensions() -> Option<&'static Extensions<Self>>
    where
        Self: Field,
    {
        None
    }
}

static INTEGERS: Algorithms<Integers> = Algorithms {
    univariate: Univariate::INTEGERS,
    series: SeriesFunctions::INTEGERS,
    multivariate: Multivariate::INTEGERS,
    fraction: FractionArithmetic::INTEGERS,
    text: Notation::INTEGERS,
};

static RATIONALS: Algorithms<Rationals> = Algorithms {
    univariate: Univariate::RATIONALS,
    series: SeriesFunctions::RATIONALS,
    multivariate: Multivariate::RATIONALS,
    fraction: FractionArithmetic::RATIONALS,
    text: Notation::RATIONALS,
};

static RESIDUES: Algorithms<Residues> =
    Algorithms { univariate: Univariate::RESIDUES, ..finite_field(Multivariate::RESIDUES) };

static BIG_RESIDUES: Algorithms<BigResidues> =
    Algorithms { univariate: Univariate::BIG_RESIDUES, ..finite_field(Multivariate::BIG_RESIDUES) };

static NUMBER_FIELDS: Extensions<Rationals> = Extensions {
    arithmetic: Arithmetic::NUMBER_FIELD,
    algorithms: Algorithms {
        univariate: Univariate::NUMBER_FIELD,
        series: SeriesFunctions::NUMBER_FIELD,
        multivariate: Multivariate::NUMBER_FIELD,
        fraction: FractionArithmetic::ANY_RING,
        text: Notation::NUMBER_FIELD,
    },
};

static FINITE_FIELDS: Extensions<Residues> = Extensions {
    arithmetic: Arithmetic::WORD_CHARACTERISTIC,
    algorithms: Algorithms {
        univariate: Univariate::WORD_CHARACTERISTIC,
        ..finite_field(Multivariate::FINITE_FIELD)
    },
};

static BIG_FINITE_FIELDS: Extensions<BigResidues> = Extensions {
    arithmetic: Arithmetic::FINITE_FIELD,
    algorithms: Algorithms {
        univariate: Univariate::BIG_FINITE_FIELD,
        ..finite_field(Multivariate::BIG_FINITE_FIELD)
    },
};

const fn finite_field<R: Field>(multivariate: Multivariate<R>) -> Algorithms<R> {
    Algorithms {
        univariate: Univariate::FINITE_FIELD,
        series: SeriesFunctions::FINITE_FIELD,
        multivariate,
        fraction: FractionArithmetic::ANY_RING,
        text: Notation::ANY_RING,
    }
}

impl Compiled for Integers {
    #[inline]
    fn algorithms() -> &'static Algorithms<Self> {
        &INTEGERS
    }
}

impl Compiled for Rationals {
    #[inline]
    fn algorithms() -> &'static Algorithms<Self> {
        &RATIONALS
    }

    #[inline]
    fn extensions() -> Option<&'static Extensions<Self>> {
        Some(&NUMBER_FIELDS)
    }
}

impl Compiled for Residues {
    #[inline]
    fn algorithms() -> &'static Algorithms<Self> {
        &RESIDUES
    }

    #[inline]
    fn extensions() -> Option<&'static Extensions<Self>> {
        Some(&FINITE_FIELDS)
    }
}

impl Compiled for BigResidues {
    #[inline]
    fn algorithms() -> &'static Algorithms<Self> {
        &BIG_RESIDUES
    }

    #[inline]
    fn extensions() -> Option<&'static Extensions<Self>> {
        Some(&BIG_FINITE_FIELDS)
    }
}

impl<B: Field> Compiled for Extension<B> {
    #[inline]
    fn algorithms() -> &'static Algorithms<Self> {
        &B::extensions().expect("no extension of an extension is ever built").algorithms
    }
}
