//! Which algorithm in several variables answers for which ring.

use super::arithmetic::simplex::OnSimplex;
use super::factor::reductions::Splitter;
use super::factor::verdict::{self, Verdict};
use super::factor::{self, Factors};
use crate::number::cleared::shared_factor;
use crate::univariate::factor::Splitting;
use std::borrow::Cow;

use super::adjoin;
use super::arithmetic::division::{self, ScaledQuotient};
use super::arithmetic::loops::{self, Trial};
use super::arithmetic::method::{Coefficients, Method};
use super::arithmetic::{self, miller, multinomial, rationals};
use super::gcd::reductions::{GcdProblem, Reduced, Solver};
use super::gcd::{self, algebraic, finite, integers, small_box, subrings, univariate};
use super::grid::Grid;
use super::resultant::modular::{Interpolation, Wanted};
use super::resultant::{self, extension, modular};
use crate::field::number_field::NumberField;
use crate::number::content;
use crate::ring::{Sign, Storage};
use crate::univariate::gcd::domain::{Cofactors, PairGcd, gcd_of_many};
use crate::{
    Algorithm, BigResidues, Extension, Integers, MultiPoly, Poly, Rationals, Residues, Result, Ring,
};

/// Work on two polynomials, with one more argument.
type Binary<R, A, T> = fn(&MultiPoly<R>, &MultiPoly<R>, A) -> Result<T>;
/// Work on two polynomials, in a variable.
type Elimination<R, T> = fn(&MultiPoly<R>, &MultiPoly<R>, &str) -> Result<T>;

/// Each entry does the work of the method of [`MultiPoly`] that it is named for, or a part of that.
#[allow(clippy::type_complexity, reason = "the entries are signatures")]
pub(crate) struct Multivariate<R: Ring> {
    pub add: Binary<R, Sign, MultiPoly<R>>,
    pub scale: fn(&R, &mut R::Storage, &R::Element),
    pub mul: Binary<R, Option<Method>, MultiPoly<R>>,
    pub long_product: fn([Cow<MultiPoly<R>>; 2], Option<Method>) -> Result<MultiPoly<R>>,
    /// Offers the loops that may suit two lists of coefficients, the fastest first, until some do.
    pub loops: fn(&R, [&[R::Element]; 2], Trial<R>) -> bool,
    pub coefficients: Coefficients,
    pub on_simplex: Option<OnSimplex<R>>,
    pub pow: fn(&MultiPoly<R>, u64) -> Result<MultiPoly<R>>,
    pub power_by_recurrence: fn(&MultiPoly<R>, u64, &Grid) -> Result<Option<MultiPoly<R>>>,
    pub exact_div: Binary<R, Option<Method>, Option<ScaledQuotient<R>>>,
    pub div_rem: fn(&MultiPoly<R>, &MultiPoly<R>) -> Result<(MultiPoly<R>, MultiPoly<R>)>,
    pub integral: fn(&MultiPoly<R>, &str) -> Result<MultiPoly<R>>,
    pub evaluate: fn(&MultiPoly<R>, &[R::Element]) -> Result<R::Element>,
    pub substitute: fn(&MultiPoly<R>, &str, &MultiPoly<R>) -> Result<MultiPoly<R>>,
    pub minimal_polynomial: fn(&MultiPoly<R>) -> Result<(String, Poly<R>)>,
    pub gcd: fn(&MultiPoly<R>, &MultiPoly<R>, Algorithm, Cofactors) -> Result<PairGcd<MultiPoly<R>>>,
    pub gcd_of_many: fn(&[&MultiPoly<R>], Algorithm, Cofactors) -> Result<(MultiPoly<R>, Vec<MultiPoly<R>>)>,
    pub common_content: fn(&R, [&[R::Element]; 2]) -> R::Element,
    pub sparse_univariate_gcd: Binary<R, usize, Option<MultiPoly<R>>>,
    pub gcd_in_small_box: fn(&GcdProblem<R>) -> Reduced<R>,
    pub gcd_in_general: Solver<R>,
    pub factor: fn(&MultiPoly<R>, Splitting) -> Result<Factors<R>>,
    pub irreducibility: fn(&MultiPoly<R>) -> Result<Verdict<R>>,
    pub split_by_images: Splitter<R>,
    pub resultant: Elimination<R, MultiPoly<R>>,
    pub plan_resultant: fn([&MultiPoly<R>; 2], usize, Wanted) -> Option<(Interpolation, f64)>,
    pub interpolated_resultant: fn([&MultiPoly<R>; 2], &Interpolation) -> Result<MultiPoly<R>>,
    pub resultant_with_cofactors: Elimination<R, (MultiPoly<R>, MultiPoly<R>, MultiPoly<R>)>,
    pub discriminant: fn(&MultiPoly<R>, &str) -> Result<MultiPoly<R>>,
    pub sylvester: Elimination<R, Vec<Vec<MultiPoly<R>>>>,
    pub subresultants: Elimination<R, Vec<MultiPoly<R>>>,
}

impl<R: Ring> Multivariate<R> {
    const LARGE_FINITE_FIELD: Self = Self {
        add: MultiPoly::merged,
        scale: |ring, list, factor| list.scale(ring, factor),
        mul: MultiPoly::multiplied,
        long_product: MultiPoly::product_of_terms,
        loops: loops::of_any_ring,
        coefficients: Coefficients::FiniteFieldElements,
        on_simplex: None,
        pow: MultiPoly::power_by_products,
        power_by_recurrence: |f, exponent, _| multinomial::by_tables(f, exponent),
        exact_div: MultiPoly::plain_quotient,
        div_rem: MultiPoly::quotient_and_remainder,
        integral: MultiPoly::integral_by_terms,
        evaluate: MultiPoly::value_by_horner,
        substitute: MultiPoly::substituted_by_halves,
        minimal_polynomial: adjoin::minimal_polynomial,
        gcd: gcd::gcd,
        gcd_of_many,
        common_content: |ring, _| ring.one(),
        sparse_univariate_gcd: univariate::sparse_over_field,
        gcd_in_small_box: |_| Ok(None),
        gcd_in_general: |problem| problem.by_images(finite::over_large_field),
        factor: factor::factorization,
        irreducibility: verdict::decide,
        split_by_images: factor::finite::over_large_field,
        resultant: MultiPoly::eliminate,
        plan_resultant: modular::plan,
        interpolated_resultant: |_, _| unreachable!("each ring names its own"),
        resultant_with_cofactors: resultant::cofactors::eliminate,
        discriminant: MultiPoly::discriminant_by_resultant,
        sylvester: MultiPoly::sylvester_rows,
        subresultants: MultiPoly::subresultant_members,
    };
}

impl Multivariate<Integers> {
    pub const INTEGERS: Self = Self {
        loops: loops::of_integers,
        on_simplex: Some(OnSimplex::INTEGERS),
        power_by_recurrence: miller::over_integers,
        coefficients: Coefficients::Integers,
        minimal_polynomial: |_| unreachable!("only a field is extended"),
        common_content: |_, [f, g]| shared_factor(content(f), g),
        sparse_univariate_gcd: univariate::sparse_over_integers,
        gcd_in_small_box: small_box::over_integers,
        gcd_in_general: |problem| problem.by_images(integers::gcd),
        split_by_images: factor::modular::over_integers,
        interpolated_resultant: modular::over_integers,
        ..Self::LARGE_FINITE_FIELD
    };
}

impl Multivariate<Rationals> {
    pub const RATIONALS: Self = Self {
        add: rationals::sum,
        long_product: rationals::product,
        power_by_recurrence: rationals::power,
        coefficients: Coefficients::Integers,
        exact_div: rationals::quotient,
        div_rem: rationals::div_rem,
        sparse_univariate_gcd: univariate::sparse_over_rationals,
        gcd_in_general: subrings::over_integers,
        factor: factor::over_rationals,
        irreducibility: verdict::over_rationals,
        split_by_images: |_| unreachable!("the factors are found over Z"),
        resultant: resultant::over_rationals,
        interpolated_resultant: modular::over_rationals,
        resultant_with_cofactors: resultant::cofactors::over_rationals,
        discriminant: resultant::rational_discriminant,
        ..Self::LARGE_FINITE_FIELD
    };
}

impl Multivariate<Residues> {
    pub const RESIDUES: Self = Self {
        loops: loops::of_residues,
        on_simplex: Some(OnSimplex::RESIDUES),
        power_by_recurrence: miller::modulo_word,
        coefficients: Coefficients::Residues,
        gcd_in_small_box: small_box::modulo_word,
        gcd_in_general: |problem| problem.by_images(finite::over_word_field),
        split_by_images: factor::finite::over_word_field,
        interpolated_resultant: modular::modulo_word,
        ..Self::LARGE_FINITE_FIELD
    };
}

impl Multivariate<BigResidues> {
    pub const BIG_RESIDUES: Self = Self {
        coefficients: Coefficients::Residues,
        loops: loops::of_big_residues,
        on_simplex: Some(OnSimplex::BIG_RESIDUES),
        gcd_in_general: |problem| subrings::in_words(problem, |p| p.by_images(finite::over_large_field)),
        split_by_images: factor::subrings::in_words,
        interpolated_resultant: modular::modulo_any,
        ..Self::LARGE_FINITE_FIELD
    };
}

impl Multivariate<NumberField> {
    pub const NUMBER_FIELD: Self = Self {
        scale: arithmetic::scale_numbers,
        // Factorials in the denominators would cost long gcds.
        power_by_recurrence: |_, _, _| Ok(None),
        loops: loops::of_number_field,
        coefficients: Coefficients::AlgebraicNumbers,
        exact_div: division::algebraic_quotient,
        gcd_in_general: |problem| subrings::over_base(problem, |p| p.by_images(algebraic::gcd)),
        split_by_images: |f| factor::subrings::over_base(f, factor::modular::over_number_field),
        plan_resultant: extension::plan,
        interpolated_resultant: extension::interpolated,
        ..Self::LARGE_FINITE_FIELD
    };
}

impl Multivariate<Extension<Residues>> {
    pub const FINITE_FIELD: Self = Self {
        loops: loops::of_finite_field,
        coefficients: Coefficients::ListsOfWords,
        gcd_in_general: |problem| subrings::over_base(problem, |p| p.by_images(finite::over_word_field)),
        split_by_images: |f| factor::subrings::over_base(f, factor::finite::over_word_field),
        plan_resultant: extension::plan,
        interpolated_resultant: extension::interpolated,
        ..Self::LARGE_FINITE_FIELD
    };
}

impl Multivariate<Extension<BigResidues>> {
    pub const BIG_FINITE_FIELD: Self = Self {
        gcd_in_general: |problem| {
            subrings::in_words(problem, |p| subrings::over_base(p, |p| p.by_images(finite::over_large_field)))
        },
        split_by_images: |f| factor::subrings::over_base(f, factor::subrings::in_words),
        plan_resultant: extension::plan,
        interpolated_resultant: extension::interpolated,
        ..Self::LARGE_FINITE_FIELD
    };
}
