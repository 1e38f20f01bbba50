//! The cheap exits of the gcd, and its reductions to simpler problems.

use super::shape::HEAVY;
use super::{Triple, content, univariate};
use crate::control::{explain, quietly};
use crate::multivariate::monomials::Monomials;
use crate::multivariate::straightening::Straightening;
use crate::multivariate::unfolding::Unfolding;
use crate::multivariate::variables::{aligned, occurring};
use crate::number::word_gcd;
use crate::univariate::gcd::domain::{Cofactors, GcdDomain, PairGcd};
use crate::{Algorithm, Error, MultiPoly, Result, Ring};

/// With this many times as few terms, an input is tried as a divisor.
const FAR_SHORTER: usize = 4;

/// But not of one with this many times its degree in a variable, unless that is too high for an image. A division that fails
/// then runs long, and its coefficients grow.
const FAR_LOWER_DEGREE: u64 = if cfg!(test) { 4 } else { 64 };

/// Below this degree, images cost too little for a change of variables to pay.
const WORTH_STRAIGHTENING: u64 = if cfg!(test) { 4 } else { 64 };

/// The terms that are looked at to guess the shape of an input.
const SAMPLE: usize = 512;

/// Two polynomials over a domain, in the same variables and layout.
pub(crate) struct GcdProblem<'a, R: Ring> {
    pub f: &'a MultiPoly<R>,
    pub g: &'a MultiPoly<R>,
    pub algorithm: Algorithm,
    pub cofactors: Cofactors,
}

pub(crate) type Answer<R> = Result<PairGcd<MultiPoly<R>>>;
pub(crate) type Solver<R> = fn(&GcdProblem<R>) -> Answer<R>;

/// The answer, if a reduction applies.
pub(crate) type Reduced<R> = Result<Option<PairGcd<MultiPoly<R>>>>;

impl<R: Ring> GcdProblem<'_, R> {
    pub fn solve(&self) -> Answer<R> {
        match self.first_of(&[Self::as_dense_lists, Self::with_zero_or_equal_inputs, Self::by_deflation])? {
            Some(answer) => Ok(answer),
            None => self.solve_deflated(),
        }
    }

    /// For inputs without a monomial factor or a common stride.
    pub fn solve_deflated(&self) -> Answer<R> {
        let reductions = [
            Self::in_one_variable,
            Self::with_single_term,
            Self::in_small_box,
            Self::with_private_variable,
            Self::by_dehomogenizing,
        ];
        self.first_of(&reductions)?.map_or_else(|| (R::algorithms().multivariate.gcd_in_general)(self), Ok)
    }

    /// The reductions that are left where no subring answers, and then a modular algorithm.
    pub fn by_images(&self, modular: fn(&Self) -> Result<Triple<R>>) -> Answer<R> {
        if let Some(answer) = self.first_of(&[
            Self::with_short_divisor,
            Self::with_content,
            Self::by_unfolding,
            Self::by_straightening,
        ])? {
            return Ok(answer);
        }
        let [gcd, a, b] = modular(self)?;
        let [gcd, unit] = gcd.split_unit()?;
        let unit = &unit.coefficients[0];
        Ok((gcd, self.cofactors.are_wanted().then(|| [a.scaled(unit), b.scaled(unit)])))
    }

    /// The same question on other inputs.
    pub fn on<'b, S: Ring>(&self, f: &'b MultiPoly<S>, g: &'b MultiPoly<S>) -> GcdProblem<'b, S> {
        GcdProblem { f, g, algorithm: self.algorithm, cofactors: self.cofactors }
    }

    fn first_of(&self, reductions: &[fn(&Self) -> Reduced<R>]) -> Reduced<R> {
        reductions.iter().find_map(|reduction| reduction(self).transpose()).transpose()
    }

    /// Divides the inputs by their gcd, if that is wanted.
    pub fn with_gcd(&self, gcd: MultiPoly<R>) -> Reduced<R> {
        let quotients = self.cofactors.then(|| Ok([self.f.divided(&gcd)?, self.g.divided(&gcd)?]))?;
        Ok(Some((gcd, quotients)))
    }

    fn as_dense_lists(&self) -> Reduced<R> {
        let suits =
            self.f.variables.len() == 1 && univariate::is_modest(self.f) && univariate::is_modest(self.g);
        suits.then(|| univariate::solve(self, 0)).transpose()
    }

    fn with_zero_or_equal_inputs(&self) -> Reduced<R> {
        let Self { f, g, .. } = *self;
        if !f.is_zero() && !g.is_zero() && f != g {
            return Ok(None);
        }
        let [gcd, unit] = if f.is_zero() { g } else { f }.split_unit()?;
        Ok(Some((gcd, Some([f, g].map(|f| if f.is_zero() { f.clone() } else { unit.clone() })))))
    }

    /// Sets aside monomial factors, and the strides that the exponents have in common.
    fn by_deflation(&self) -> Reduced<R> {
        let Some(CommonDeflation { shifts, strides, common, own }) =
            CommonDeflation::new([self.f.exponents(), self.g.exponents()])
        else {
            return Ok(None);
        };
        let (f, g) = (self.f.deflated(&shifts[0], &strides), self.g.deflated(&shifts[1], &strides));
        let [f, g] = aligned(&f, &g)?;
        let (gcd, quotients) = self.on(&f, &g).solve_deflated()?;
        let quotients = quotients
            .filter(|_| self.cofactors.are_wanted())
            .map(|[a, b]| [a.inflated(&own[0], &strides), b.inflated(&own[1], &strides)]);
        Ok(Some((gcd.inflated(&common, &strides), quotients)))
    }

    /// With several, it also refuses the algorithms for one.
    fn in_one_variable(&self) -> Reduced<R> {
        match (&occurring(&[self.f, self.g])[..], self.algorithm) {
            ([], _) => univariate::solve(self, 0).map(Some),
            (&[variable], _) => univariate::solve(self, variable).map(Some),
            (_, algorithm @ (Algorithm::SmallPrimes | Algorithm::BigPrime | Algorithm::Subresultant)) => {
                Err(Error::invalid(format!(
                    "the algorithm {algorithm} works in one variable; in several, choose auto, dense, sparse or kronecker"
                )))
            }
            _ => Ok(None),
        }
    }

    fn with_single_term(&self) -> Reduced<R> {
        let Self { f, g, .. } = *self;
        if f.len() > 1 && g.len() > 1 {
            return Ok(None);
        }
        explain!("an input is a single term");
        self.with_gcd(f.with_constant((R::algorithms().multivariate.common_content)(
            &f.ring,
            [&f.coefficients, &g.coefficients],
        )))
    }

    fn in_small_box(&self) -> Reduced<R> {
        match self.algorithm {
            Algorithm::Auto => (R::algorithms().multivariate.gcd_in_small_box)(self),
            _ => Ok(None),
        }
    }

    fn with_private_variable(&self) -> Reduced<R> {
        let (left, right) = (self.f.degrees(), self.g.degrees());
        let private = Vec::from_iter((0..left.len()).filter(|&v| (left[v] == 0) != (right[v] == 0)));
        let Some(&first) = private.first() else { return Ok(None) };
        explain!(
            "only one input has {}, so the gcd divides each coefficient of its powers",
            self.f.variables[first]
        );
        self.with_gcd(content(&[self.f, self.g], &private, self.algorithm)?)
    }

    /// The gcd of two forms is that of their values where the last variable is 1.
    fn by_dehomogenizing(&self) -> Reduced<R> {
        if !self.f.exponents().is_homogeneous() || !self.g.exponents().is_homogeneous() {
            return Ok(None);
        }
        let last = occurring(&[self.f, self.g]).pop().expect("several variables occur");
        explain!("both inputs are homogeneous, so {} is set to 1", self.f.variables[last]);
        let (gcd, quotients) = self.on(&self.f.dehomogenized(last), &self.g.dehomogenized(last)).solve()?;
        let form = |f: MultiPoly<R>| f.homogenized(last);
        Ok(Some((form(gcd), quotients.filter(|_| self.cofactors.are_wanted()).map(|pair| pair.map(form)))))
    }

    /// An input that is far the shorter often divides the other, and a division that fails mostly does so at once.
    fn with_short_divisor(&self) -> Reduced<R> {
        let is_swapped = self.g.len() < self.f.len();
        let (short, long) = if is_swapped { (self.g, self.f) } else { (self.f, self.g) };
        if self.algorithm != Algorithm::Auto || long.len() < FAR_SHORTER * short.len() {
            return Ok(None);
        }
        let is_far_lower =
            |(own, other): (u64, u64)| (own.saturating_mul(FAR_LOWER_DEGREE)..=HEAVY).contains(&other);
        if short.degrees().into_iter().zip(long.degrees()).filter(|pair| pair.0 > 0).any(is_far_lower) {
            return Ok(None);
        }
        let [gcd, unit] = short.split_unit()?;
        let Some(quotient) = long.exact_div(&gcd)? else { return Ok(None) };
        explain!("proof: one input divides the other");
        Ok(Some((gcd, Some(if is_swapped { [quotient, unit] } else { [unit, quotient] }))))
    }

    /// A common factor may lie in variables whose degrees are too high for an image to hold them, or in all variables but one.
    fn with_content(&self) -> Reduced<R> {
        let Self { f, g, .. } = *self;
        let inputs = [f.exponents(), g.exponents()];
        let Some(variable) = lightest_beside_heavy(inputs).or_else(|| with_level_coefficients(inputs)) else {
            return Ok(None);
        };
        self.with_common_factor(content(&[f, g], &[variable], Algorithm::Auto)?)
    }

    /// With new variables for some huge powers the degrees are small, and the gcd there is mostly the whole.
    fn by_unfolding(&self) -> Reduced<R> {
        let Self { f, g, .. } = *self;
        if self.algorithm != Algorithm::Auto
            || f.layout.most() <= HEAVY
            || lightest_beside_heavy([f, g].map(MultiPoly::exponents)).is_none()
        {
            return Ok(None);
        }
        let both = Monomials { layout: f.layout, words: &[&f.monomials[..], &g.monomials].concat() };
        let Some(unfolding) = Unfolding::new(both) else { return Ok(None) };
        let gcd = quietly(|| unfolding.unfold(f, 0)?.gcd(&unfolding.unfold(g, f.len())?))?;
        unfolding.fold(&gcd, f)?.map_or(Ok(None), |factor| self.with_common_factor(factor))
    }

    fn by_straightening(&self) -> Reduced<R> {
        let Self { f, g, .. } = *self;
        let suits = self.algorithm == Algorithm::Auto && f.layout.most() >= WORTH_STRAIGHTENING;
        let change = suits.then(|| Straightening::new(&[f.exponents(), g.exponents()], WORTH_STRAIGHTENING));
        let Some(change) = change.flatten() else { return Ok(None) };
        explain!("with monomials as new variables, the degrees are lower");
        let (gcd, quotients) = change.apply(f).pair_gcd(&change.apply(g), self.algorithm, self.cofactors)?;
        let [gcd, unit] = change.undo(&gcd).split_unit()?;
        let cofactor = |f: MultiPoly<R>| change.undo(&f).scaled(&unit.coefficients[0]);
        Ok(Some((gcd, quotients.filter(|_| self.cofactors.are_wanted()).map(|pair| pair.map(cofactor)))))
    }

    /// The answer, unless the factor is a single term.
    fn with_common_factor(&self, factor: MultiPoly<R>) -> Reduced<R> {
        if factor.len() == 1 {
            return Ok(None);
        }
        let gcd = self.f.divided(&factor)?.gcd(&self.g.divided(&factor)?)?.checked_mul(&factor)?;
        let [gcd, _] = gcd.split_unit()?;
        self.with_gcd(gcd)
    }
}

/// The variable of the least positive degree, if another is heavy.
fn lightest_beside_heavy(inputs: [Monomials; 2]) -> Option<usize> {
    let [left, right] = inputs.map(Monomials::highest);
    let degree = |variable: &usize| left[*variable].max(right[*variable]);
    let variables = (0..left.len()).filter(|variable| degree(variable) > 0);
    variables.clone().min_by_key(degree).filter(|_| variables.clone().any(|v| degree(&v) > HEAVY))
}

/// A variable whose top power has its even share of the terms, and the monomials of its lowest power, to judge by a sample.
/// So has a product of a polynomial in that variable by one in the others.
fn with_level_coefficients(inputs: [Monomials; 2]) -> Option<usize> {
    if inputs.iter().any(|f| f.len() < SAMPLE) {
        return None;
    }
    let degrees = inputs.map(Monomials::highest);
    let is_level = |variable: usize, f: Monomials, degree: u64| {
        let (slot, mut rng) = (f.layout.slot(variable), crate::control::random());
        let mut tops =
            (0..SAMPLE).map(|_| f.get(rng.usize(..f.len()))).filter(|monomial| slot.get(monomial) == degree);
        let recurs = |top: &[u64]| {
            let mut lowest = top.to_vec();
            slot.add(&mut lowest, degree.wrapping_neg());
            f.contains(&lowest)
        };
        (3..SAMPLE as u64 / 8).contains(&degree)
            && tops
                .try_fold(0, |count, top| recurs(top).then_some(count + 1))
                .is_some_and(|count| 10 * count * (degree + 1) > 7 * SAMPLE as u64)
    };
    (0..degrees[0].len())
        .find(|&v| is_level(v, inputs[0], degrees[0][v]) && is_level(v, inputs[1], degrees[1][v]))
}

/// The monomial factors of two inputs, and the strides of both.
struct CommonDeflation {
    shifts: [Vec<u64>; 2],
    strides: Vec<u64>,
    /// The monomial factor of the gcd.
    common: Vec<u64>,
    /// Those of the cofactors.
    own: [Vec<u64>; 2],
}

impl CommonDeflation {
    /// `None` where there is nothing to set aside.
    fn new(inputs: [Monomials; 2]) -> Option<Self> {
        let [left, right] = inputs.map(Monomials::deflation);
        let strides: Vec<u64> =
            left.strides.iter().zip(right.strides).map(|(&a, b)| word_gcd(a, b).max(1)).collect();
        let shifts = [left.shifts, right.shifts];
        if strides.iter().all(|&stride| stride == 1) && shifts.iter().flatten().all(|&shift| shift == 0) {
            return None;
        }
        explain!(
            "monomial factors are set aside, and the exponents of the variables are divided by {strides:?}"
        );
        let common: Vec<u64> = shifts[0].iter().zip(&shifts[1]).map(|(a, b)| *a.min(b)).collect();
        let own = shifts
            .each_ref()
            .map(|shifts| shifts.iter().zip(&common).map(|(shift, common)| shift - common).collect());
        Some(Self { shifts, strides, common, own })
    }
}
