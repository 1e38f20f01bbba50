//! The grading for factors. Mostly it gives a single term the highest level, and then each factor has a single top term too.
//!
//! Where that takes a far higher degree than one variable has, that variable is `t`, and the top has several terms. Each factor
//! is then found as its multiple with the top of the input, and loses its content afterwards.

use super::content;
use super::support::end_counts;
use crate::control::{self, explain, quietly, reserve};
use crate::multivariate::grading::{Grading, extremes, levels, top_terms};
use crate::multivariate::interpolation::evaluation::{List, multiply_by_monomials};
use crate::multivariate::interpolation::sparse::Support;
use crate::multivariate::monomials::Monomials;
use crate::ring::Slices;
use crate::{Error, ErrorKind, MultiPoly, Result, Ring};

/// To factor an image, for the square of its degree; to evaluate a term; and to lift the factors at a point.
const CYCLES_TO_FACTOR: f64 = 1500.0;
const CYCLES_TO_EVALUATE: f64 = 1.05;
const CYCLES_TO_LIFT: f64 = 30_000.0;
/// With several top terms: the contents of the factors, and how many times as much the work on an image counts.
const CYCLES_FOR_CONTENTS: f64 = if cfg!(test) { 0.0 } else { 300_000.0 };
const SEVERAL_TOPS_HANDICAP: f64 = 2.0;
/// What any image takes at its start, and for each term of the input.
const CYCLES_FOR_AN_IMAGE: f64 = 20_000.0;
const CYCLES_FOR_A_TERM: f64 = 10.0;
/// This share of the time of a lifting goes to further images, which may have fewer factors.
const SHARE_FOR_IMAGES: f64 = 0.25;
/// Weights are good enough if they cost at most this many times as much as the best degree would.
const TOLERATED_COST: f64 = 4.0;
/// So many random weights are tried for better ones than those in hand.
const SEARCH: u32 = 12;
/// And so many where those leave several top terms, though no degree is too high for a weight.
const LONG_SEARCH: u32 = 48;
/// The first random weights are only for variables up to this degree. Each attempt doubles it.
const LIGHT: u64 = 64;
/// No image of this degree could be held.
const MOST_DEGREE: f64 = (1u64 << 40) as f64;

/// All that does not depend on the coefficients, of a polynomial in several variables that has no content in any.
pub(super) struct Outline<'a> {
    pub monomials: Monomials<'a>,
    pub grading: Grading,
    /// The variables that occur beside the pivot, by descending degree.
    pub variables: Vec<usize>,
    pub degrees: Vec<u64>,
    /// The power of `t` in each term, the lowest being 0.
    pub levels: Vec<i64>,
    /// The indices of the top terms.
    pub tops: Vec<usize>,
    /// That of the highest among them, where the later of the `variables` count the most. A lifting lists it last.
    pub top: usize,
}

impl<'a> Outline<'a> {
    /// For a polynomial that is no power of the characteristic `p`. Then its derivative by `t` is not 0.
    pub fn new(f: Monomials<'a>, p: Option<u64>) -> Result<Self> {
        let mut search = Search::new(f, p);
        search.among_variables()?;
        search.at_random()?;
        let Some((_, outline)) = search.best else {
            return Err(Error::new(
                ErrorKind::FixedLimit,
                "an image to be factored passes the limit of degree 2^40, which cannot be raised",
            ));
        };
        let top = if outline.has_single_top() { "a single top term" } else { "a divisor of the top" };
        explain!(
            "the variables get the weights {:?}, which leave each factor {top}",
            outline.grading.weights
        );
        reserve(64.0 * outline.len() as f64, "an image in one variable")?;
        Ok(outline)
    }

    /// The number of coefficients of an image in `t`.
    pub fn len(&self) -> usize {
        self.levels[self.top] as usize + 1
    }

    pub fn has_single_top(&self) -> bool {
        self.tops.len() == 1
    }

    /// How many images over a finite field to choose from. About one in `len` is irreducible, if the input is.
    pub fn images_to_try(&self) -> usize {
        let (len, longest) = (self.len() as f64, self.degrees[self.variables[0]] as f64);
        let image =
            CYCLES_FOR_AN_IMAGE + CYCLES_TO_FACTOR * len * len + CYCLES_FOR_A_TERM * self.levels.len() as f64;
        (SHARE_FOR_IMAGES * len * longest * longest / image).clamp(1.0, 2.0 * len) as usize
    }

    /// The factor of `f` that a lifting gives, unless its terms cannot be those of one.
    pub fn factor<R: Ring>(
        &self,
        f: &MultiPoly<R>,
        support: &Support,
        coefficients: List<R>,
    ) -> Result<Option<MultiPoly<R>>> {
        match self.grading.polynomial(f, &self.degrees, support, coefficients) {
            Some(multiple) if !self.has_single_top() && !multiple.is_zero() => {
                let multiple = multiple.without_monomial_factor();
                let split = quietly(|| content::in_variable(&multiple, self.grading.pivot))?;
                Ok(Some(split.map_or(multiple, |[_, rest]| rest)))
            }
            factor => Ok(factor),
        }
    }

    /// The exponent of a variable in the top term.
    pub fn top_exponent(&self, variable: usize) -> usize {
        self.monomials.layout.slot(variable).get(self.monomials.get(self.top)) as usize
    }

    /// Multiplies the values of some terms by those of their monomials at a point, and divides them by the sum of those with
    /// the indices `tops`, if there are any. `None` if that vanishes.
    pub fn moved<F: Ring>(
        &self,
        field: &F,
        mut values: List<F>,
        (terms, tops): (Monomials, &[usize]),
        point: &[F::Element],
    ) -> Result<Option<List<F>>> {
        multiply_by_monomials(field, &mut values, terms, None, &self.degrees, point)?;
        let Some(top) = tops.iter().map(|&top| values[top].clone()).reduce(|a, b| field.add(&a, &b)) else {
            return Ok(Some(values));
        };
        let Some(inverse) = field.inverse(&top) else { return Ok(None) };
        field.scale_slice(&mut values, &inverse);
        Ok(Some(values))
    }
}

/// The search for the weights whose images cost the least.
struct Search<'a> {
    f: Monomials<'a>,
    characteristic: Option<u64>,
    degrees: Vec<u64>,
    /// Those that occur, by descending degree.
    variables: Vec<usize>,
    /// The cost of all points, times the degree in `t`: a higher one spreads the terms over more levels, so fewer points are needed.
    points_cost: f64,
    /// With its cost.
    best: Option<(f64, Outline<'a>)>,
}

impl<'a> Search<'a> {
    fn new(f: Monomials<'a>, characteristic: Option<u64>) -> Self {
        let (degrees, terms) = (f.highest(), f.len() as f64);
        let mut variables: Vec<usize> = (0..degrees.len()).filter(|&v| degrees[v] > 0).collect();
        crate::sorting::sort_by_key(&mut variables, |&v| u64::MAX - degrees[v]);
        // Each of two factors has the root of the number of terms and half of the levels, of which the fullest has three times its share.
        let points = 6.0 * terms.sqrt() * (variables.len() - 2) as f64;
        Self {
            f,
            characteristic,
            degrees,
            variables,
            points_cost: points * (CYCLES_TO_EVALUATE * terms + CYCLES_TO_LIFT),
            best: None,
        }
    }

    fn cost(&self, degree: f64) -> f64 {
        CYCLES_TO_FACTOR * degree * degree + self.points_cost / degree
    }

    /// The same where the top has some terms. With several, each level of a factor has about as many.
    fn cost_with_tops(&self, degree: f64, tops: usize) -> f64 {
        if tops == 1 {
            return self.cost(degree);
        }
        let points = (tops * (self.variables.len() - 2)) as f64;
        CYCLES_FOR_CONTENTS
            + SEVERAL_TOPS_HANDICAP * self.cost(degree)
            + points * (CYCLES_TO_EVALUATE * self.f.len() as f64 + CYCLES_TO_LIFT)
    }

    fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.0)
    }

    /// Tries the weight 1 or -1 for a single variable.
    fn among_variables(&mut self) -> Result<()> {
        let mut variables = self.variables.clone();
        crate::sorting::sort_by_key(&mut variables, |&v| self.cost(self.degrees[v] as f64).to_bits());
        for variable in variables {
            let degree = self.degrees[variable];
            if self.cost(degree as f64) >= self.best_cost() {
                break;
            }
            let ends = end_counts(self.f, variable, degree);
            if self.cost_with_tops(degree as f64, ends.lowest.min(ends.highest)) < self.best_cost() {
                let sign = if ends.highest <= ends.lowest { 1 } else { -1 };
                let weights = (0..self.degrees.len()).map(|v| if v == variable { sign } else { 0 }).collect();
                self.offer(Grading { weights, pivot: variable })?;
            }
        }
        Ok(())
    }

    /// How many random weights are worth a try.
    fn patience(&self) -> u32 {
        let highest = self.degrees[self.variables[0]] as f64;
        match &self.best {
            None => u32::MAX,
            Some((cost, best)) if !best.has_single_top() && CYCLES_TO_FACTOR * highest * highest < *cost => {
                LONG_SEARCH
            }
            Some(_) => SEARCH,
        }
    }

    /// Tries ever wider weights for ever more variables, which in the end set one term apart.
    fn at_random(&mut self) -> Result<()> {
        let lightest = self.degrees[self.variables[self.variables.len() - 1]] as f64;
        let enough =
            TOLERATED_COST * self.cost((self.points_cost / CYCLES_TO_FACTOR / 2.0).cbrt().max(lightest));
        let (mut rng, mut attempt) = (control::random(), 0);
        while self.best_cost() > enough && attempt < self.patience() {
            let most = LIGHT.saturating_mul(2u64.saturating_pow(attempt));
            let mut chosen: Vec<usize> =
                self.variables.iter().copied().filter(|&v| self.degrees[v] <= most).collect();
            rng.shuffle(&mut chosen);
            chosen.truncate(2usize.saturating_pow(1 + attempt / 3));
            let range = 1 + i64::from(attempt / 8).pow(2);
            if let Some(&pivot) = chosen.first()
                && !self.offer(Grading::random(self.degrees.len(), &chosen, pivot, range, &mut rng))?
                && most == u64::MAX
            {
                break;
            }
            attempt += 1;
        }
        Ok(())
    }

    /// Keeps these weights, or else their negatives, if they suit and are the best so far. Returns whether their degree is within the limit.
    fn offer(&mut self, mut grading: Grading) -> Result<bool> {
        let spans =
            grading.weights.iter().zip(&self.degrees).map(|(&w, &degree)| w.abs() as f64 * degree as f64);
        if spans.sum::<f64>() > MOST_DEGREE {
            return Ok(false);
        }
        let mut levels = levels(self.f, &grading.weights)?;
        // Only a lone variable may have several top terms, since the input has no content in it.
        let is_lone = grading.weights.iter().filter(|&&weight| weight != 0).count() == 1;
        if !is_lone && top_terms(&levels).len() > 1 {
            grading.negate(std::slice::from_mut(&mut levels));
        }
        let (low, high) = extremes(&levels);
        levels.iter_mut().for_each(|level| *level -= low);
        let has_derivative =
            self.characteristic.is_none_or(|p| levels.iter().any(|&level| !(level as u64).is_multiple_of(p)));
        let tops = top_terms(&levels);
        let cost = self.cost_with_tops((high - low) as f64, tops.len());
        if (is_lone || tops.len() == 1) && has_derivative && cost < self.best_cost() {
            let variables = Vec::from_iter(self.variables.iter().copied().filter(|&v| v != grading.pivot));
            let (f, degrees) = (self.f, self.degrees.clone());
            let exponents =
                |term: usize| variables.iter().rev().map(move |&v| f.layout.slot(v).get(f.get(term)));
            let top = tops.iter().copied().max_by(|&a, &b| exponents(a).cmp(exponents(b))).unwrap_or(0);
            self.best =
                Some((cost, Outline { monomials: f, grading, variables, degrees, levels, tops, top }));
        }
        Ok(true)
    }
}
