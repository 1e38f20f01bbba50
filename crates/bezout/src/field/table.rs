//! Which algorithm answers for which kind of extension.

use super::finite::{self, FiniteField};

use std::ops::Range;

use super::long::{entries, fourier};
use super::number_field::NumberField;
use super::{factor, gcd, inverse, resultant};
use crate::ring::description::Root;
use crate::univariate::factor::irreducible;
use crate::univariate::first_remainder;
use crate::univariate::table::Univariate;
use crate::{Algorithm, BigResidues, Extension, Field, Poly, Rationals, Residues, Result};

/// How the extensions of `B` are built, and the parts of their [`Ring`](crate::Ring) that are not small.
#[allow(clippy::type_complexity, reason = "the entries are signatures")]
pub(crate) struct Arithmetic<B: Field> {
    pub simple: fn(Poly<B>, String) -> Result<Extension<B>>,
    pub compositum: fn(&Extension<B>, &Poly<Extension<B>>, String) -> Result<Extension<B>>,
    pub with_roots: fn(B, &[Root]) -> Result<Extension<B>>,
    pub mul: fn(&Extension<B>, &Poly<B>, &Poly<B>) -> Poly<B>,
    pub inverse: fn(&Extension<B>, &Poly<B>) -> Option<Poly<B>>,
    pub convolve: fn(&Extension<B>, &[Poly<B>], &[Poly<B>], Range<usize>) -> Result<Vec<Poly<B>>>,
    pub coordinates: fn(&Extension<B>, Poly<B>) -> Vec<B::Element>,
    pub basis_terms: fn(&Extension<B>, &Poly<B>) -> Vec<(Vec<u64>, String)>,
}

impl<B: Field> Arithmetic<B> {
    pub const FINITE_FIELD: Self = Self {
        simple: Extension::simple,
        compositum: Extension::compositum,
        with_roots: Extension::with_roots,
        mul: Extension::product_and_remainder,
        inverse: Extension::inverse_by_xgcd,
        convolve: Extension::kronecker_product,
        coordinates: Extension::coordinates_by_rows,
        basis_terms: Extension::terms_in_generators,
    };
}

impl Arithmetic<Residues> {
    pub const WORD_CHARACTERISTIC: Self =
        Self { mul: finite::mul, inverse: finite::inverse, convolve: finite::convolve, ..Self::FINITE_FIELD };
}

impl Univariate<FiniteField> {
    pub const WORD_CHARACTERISTIC: Self = Self {
        div_rem: finite::div_rem,
        exact_div: finite::exact_div,
        pow_mod: finite::pow_mod,
        nonzero_gcd: finite::gcd,
        xgcd: finite::xgcd,
        resultant: finite::resultant,
        factor: finite::factorization,
        irreducibility: finite::irreducibility,
        ..Self::FINITE_FIELD
    };
}

impl Univariate<BigResidues> {
    pub const BIG_RESIDUES: Self = Self {
        pow_mod: entries::pow_mod,
        geometric_values: fourier::geometric_values,
        factor: entries::factorization,
        irreducibility: entries::irreducibility,
        ..Self::FINITE_FIELD
    };
}

impl Univariate<Extension<BigResidues>> {
    pub const BIG_FINITE_FIELD: Self = Self {
        pow_mod: entries::pow_mod,
        nonzero_gcd: entries::gcd,
        xgcd: entries::xgcd,
        resultant: entries::resultant,
        factor: entries::factorization,
        irreducibility: entries::irreducibility,
        ..Self::FINITE_FIELD
    };
}

impl Arithmetic<Rationals> {
    pub const NUMBER_FIELD: Self = Self {
        mul: NumberField::product_of_numbers,
        inverse: inverse::unlimited_inverse,
        coordinates: NumberField::coordinates_of_number,
        convolve: NumberField::convolution,
        ..Self::FINITE_FIELD
    };
}

impl Univariate<NumberField> {
    pub const NUMBER_FIELD: Self = Self {
        nonzero_gcd: gcd::gcd,
        refused_gcd_algorithms: &[Algorithm::BigPrime],
        xgcd: resultant::xgcd,
        resultant: |f, g| first_remainder::resultant(f, g, resultant::resultant),
        factor: factor::factorization,
        irreducibility: |f| irreducible::decide(f, |_| Ok(None)),
        ..Self::FINITE_FIELD
    };
}
