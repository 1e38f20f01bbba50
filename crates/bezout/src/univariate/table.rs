//! Which algorithm in one variable answers for which ring.

use super::binary::table as binary;
use super::factor::{self, Splitting, irreducible};
use super::gcd::domain::{Cofactors, PairGcd, gcd_of_many};
use super::gcd::{self, extended};
use super::{
    arithmetic, evaluation, first_remainder, geometric, integer_values, quotient_ring, recurrence, resultant,
    shift,
};
use crate::{
    Algorithm, Error, Factorization, Field, Integer, Integers, Irreducibility, Poly, Rationals, Residues,
    Result, Ring,
};

pub(crate) type DivRem<R> = fn(&Poly<R>, &Poly<R>) -> Result<(Poly<R>, Poly<R>)>;
type Gcd<R> = fn(&Poly<R>, &Poly<R>, Algorithm, Cofactors) -> Result<PairGcd<Poly<R>>>;

/// Each entry does the work of the method of [`Poly`] that it is named for, once that has checked its input.
#[allow(clippy::type_complexity, reason = "the entries are signatures")]
pub(crate) struct Univariate<R: Ring> {
    pub product: fn(Vec<Poly<R>>) -> Result<Poly<R>>,
    pub div_rem: DivRem<R>,
    pub exact_div: fn(&Poly<R>, &Poly<R>) -> Result<Option<Poly<R>>>,
    pub pow_mod: fn(&Poly<R>, &Integer, &Poly<R>) -> Result<Poly<R>>,
    pub shift: fn(&Poly<R>, &R::Element) -> Result<Poly<R>>,
    pub from_roots: fn(&R, &[R::Element]) -> Result<Poly<R>>,
    pub values: fn(&Poly<R>, &[R::Element]) -> Result<Vec<R::Element>>,
    pub geometric_values: fn(&R, &[R::Element], &R::Element, usize) -> Result<Vec<R::Element>>,
    pub interpolate: fn(R, &[R::Element], &[R::Element]) -> Result<Poly<R>>,
    pub interpolate_geometric: fn(R, &R::Element, &[R::Element]) -> Result<Poly<R>>,
    pub recurrence: fn(&R, &[R::Element]) -> Result<Poly<R>>,
    pub recurrence_term: fn(&Poly<R>, &[R::Element], &Integer) -> Result<R::Element>,
    pub gcd: Gcd<R>,
    pub nonzero_gcd: Gcd<R>,
    pub refused_gcd_algorithms: &'static [Algorithm],
    pub gcd_of_many: fn(&[&Poly<R>], Algorithm, Cofactors) -> Result<(Poly<R>, Vec<Poly<R>>)>,
    pub xgcd: fn(&Poly<R>, &Poly<R>) -> Result<(Poly<R>, Poly<R>, Poly<R>)>,
    /// For a first input no shorter than the second, which is not constant.
    pub resultant: fn(&Poly<R>, &Poly<R>) -> Result<R::Element>,
    pub resultant_cofactors: fn(&Poly<R>, &Poly<R>, &R::Element) -> Result<[Poly<R>; 2]>,
    pub subresultants: fn(&Poly<R>, &Poly<R>) -> Result<Vec<Poly<R>>>,
    pub factor: fn(&Poly<R>, Splitting) -> Result<Factorization<R>>,
    pub roots: fn(&Poly<R>) -> Result<Vec<(R::Element, usize)>>,
    pub irreducibility: fn(&Poly<R>) -> Result<Irreducibility<R>>,
}

impl<R: Field> Univariate<R> {
    pub const FINITE_FIELD: Self = Self {
        product: arithmetic::product,
        div_rem: Poly::field_div_rem,
        exact_div: Poly::field_exact_div,
        pow_mod: quotient_ring::pow_mod,
        shift: Poly::taylor_shift,
        from_roots: evaluation::from_roots,
        values: evaluation::listed_values,
        geometric_values: geometric::chirp,
        interpolate: evaluation::interpolate,
        interpolate_geometric: geometric::interpolate,
        recurrence: recurrence::minimal_recurrence,
        recurrence_term: Poly::term_by_halving,
        gcd: gcd::gcd,
        nonzero_gcd: gcd::over_field,
        refused_gcd_algorithms: &[Algorithm::SmallPrimes, Algorithm::BigPrime],
        gcd_of_many,
        xgcd: extended::field_xgcd,
        resultant: resultant::field_resultant,
        resultant_cofactors: resultant::field_cofactors,
        subresultants: Poly::subresultant_members,
        factor: factor::over_finite_field,
        roots: factor::roots,
        irreducibility: irreducible::over_finite_field,
    };
}

impl Univariate<Residues> {
    pub const RESIDUES: Self = Self {
        div_rem: binary::div_rem,
        exact_div: binary::exact_div,
        pow_mod: binary::pow_mod,
        nonzero_gcd: binary::gcd,
        xgcd: binary::xgcd,
        resultant: |f, g| first_remainder::resultant(f, g, binary::resultant),
        factor: binary::factorization,
        irreducibility: binary::irreducibility,
        ..Self::FINITE_FIELD
    };
}

impl Univariate<Rationals> {
    pub const RATIONALS: Self = Self {
        div_rem: Poly::rational_div_rem,
        exact_div: Poly::rational_exact_div,
        shift: shift::over_rationals,
        values: integer_values::over_rationals,
        recurrence: recurrence::rational_recurrence,
        nonzero_gcd: gcd::over_rationals,
        refused_gcd_algorithms: &[],
        xgcd: extended::rational_xgcd,
        resultant: resultant::rational_resultant,
        factor: factor::over_rationals,
        irreducibility: irreducible::over_rationals,
        ..Self::FINITE_FIELD
    };
}

impl Univariate<Integers> {
    pub const INTEGERS: Self = Self {
        product: arithmetic::product,
        div_rem: Poly::integer_div_rem,
        exact_div: Poly::integer_exact_div,
        pow_mod: |_, _, _| no_field(),
        shift: shift::over_integers,
        from_roots: evaluation::from_roots,
        values: integer_values::over_integers,
        geometric_values: geometric::chirp,
        interpolate: |_, _, _| no_field(),
        interpolate_geometric: |_, _, _| no_field(),
        recurrence: |_, _| no_field(),
        recurrence_term: Poly::term_by_halving,
        gcd: gcd::gcd,
        nonzero_gcd: gcd::over_integers,
        refused_gcd_algorithms: &[],
        gcd_of_many,
        xgcd: |_, _| no_field(),
        resultant: resultant::integer_resultant,
        resultant_cofactors: resultant::integer_cofactors,
        subresultants: Poly::subresultant_members,
        factor: factor::over_integers,
        roots: factor::roots,
        irreducibility: irreducible::over_integers,
    };
}

/// The entry of a method that only a [`Field`] has.
fn no_field<T>() -> Result<T> {
    Err(Error::invalid("this divides, and Z is no field"))
}
