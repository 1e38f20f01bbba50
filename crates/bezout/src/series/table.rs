//! Which algorithm on series answers for which ring.

use super::compose::{self, Equation};
use super::{functions, power, rational_exp};
use crate::field::number_field::NumberField;
use crate::ring::roots;
use crate::univariate::newton;
use crate::univariate::rational_recurrence;
use crate::{Integer, Integers, Poly, Rationals, Result, Ring, Series};

/// Each takes the known terms, and gives at most `len > 0`.
type Function<R> = fn(&Poly<R>, usize) -> Result<Poly<R>>;
type Operation<R> = fn(&Poly<R>, &Poly<R>, usize) -> Result<Poly<R>>;
type Power<R> = fn(&Poly<R>, &Integer, usize) -> Result<Poly<R>>;

#[allow(clippy::type_complexity, reason = "the entries are signatures")]
pub(crate) struct SeriesFunctions<R: Ring> {
    pub(super) inverse: Function<R>,
    pub(super) quotient: Operation<R>,
    pub(super) power: Power<R>,
    /// Over a domain, for a series with a constant term.
    pub(super) power_of_unit: Power<R>,
    pub(super) root: fn(&Poly<R>, u64, usize) -> Result<Series<R>>,
    pub(crate) root_of_element: fn(&R, &R::Element, u64) -> Result<Option<R::Element>>,
    pub(super) log: Function<R>,
    pub(super) exp: Function<R>,
    /// Given `w`, the `f` with `x f' = w f` that starts with 1.
    pub(super) with_log_derivative: Function<R>,
    /// Given short or sparse `w` and `u`, the `f` with `(1 + u) x f' = w f` that starts with 1.
    pub(super) by_recurrence: Operation<R>,
    /// Up to this many terms in a dense base, a power goes by its recurrence.
    pub(super) longest_recurrence: usize,
    pub(super) compose: Operation<R>,
    pub(super) revert: Function<R>,
    pub(super) solve: fn(&R, &Equation<R>, &R::Element, usize) -> Result<Vec<R::Element>>,
}

impl<R: Ring> SeriesFunctions<R> {
    pub const FINITE_FIELD: Self = Self {
        inverse: |f, len| Ok(f.with(newton::inverse(&f.ring, &f.coefficients, len)?)),
        quotient: |numerator, f, len| {
            Ok(f.with(newton::quotient(&f.ring, &numerator.coefficients, &f.coefficients, len)?))
        },
        power: power::integer_power,
        power_of_unit: power::power_over_field,
        root: power::root,
        root_of_element: roots::root,
        log: functions::log,
        exp: functions::exp,
        with_log_derivative: |w, len| {
            Ok(w.with(functions::with_log_derivative(&w.ring, &w.coefficients, len)?))
        },
        by_recurrence: |w, u, len| {
            Ok(w.with(functions::by_recurrence(&w.ring, &w.coefficients, &u.coefficients, len)?))
        },
        longest_recurrence: 24,
        compose: |outer, inner, len| {
            Ok(outer.with(compose::compose(&outer.ring, &outer.coefficients, &inner.coefficients, len)?))
        },
        revert: |f, len| Ok(f.with(compose::revert(&f.ring, &f.coefficients, len)?)),
        solve: compose::solve,
    };
}

impl SeriesFunctions<Integers> {
    pub const INTEGERS: Self = Self {
        power_of_unit: power::power_over_integers,
        root_of_element: |_, _, _| Ok(None),
        ..Self::FINITE_FIELD
    };
}

impl SeriesFunctions<Rationals> {
    pub const RATIONALS: Self = Self {
        root_of_element: |_, a, k| roots::rational_root(a, k),
        with_log_derivative: rational_exp::with_rational_log_derivative,
        by_recurrence: rational_exp::by_rational_recurrence,
        inverse: rational_recurrence::inverse,
        quotient: rational_recurrence::quotient,
        longest_recurrence: rational_recurrence::SHORT_SERIES,
        revert: compose::revert_over_rationals,
        ..Self::FINITE_FIELD
    };
}

impl SeriesFunctions<NumberField> {
    pub const NUMBER_FIELD: Self = Self { root_of_element: power::algebraic_root, ..Self::FINITE_FIELD };
}
