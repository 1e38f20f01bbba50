//! The grading for factors: one that gives a single term the highest level. Then each factor has a single top term too.

use super::support::end_counts;
use crate::control::{self, explain, reserve};
use crate::multivariate::grading::{Grading, extremes, levels, top_terms};
use crate::multivariate::interpolation::evaluation::{List, multiply_by_monomials};
use crate::multivariate::monomials::Monomials;
use crate::ring::Slices;
use crate::{Error, ErrorKind, Result, Ring};

/// To factor an image, for the square of its degree; to evaluate a term; and to lift the factors at a point.
const CYCLES_TO_FACTOR: f64 = 1500.0;
const CYCLES_TO_EVALUATE: f64 = 1.05;
const CYCLES_TO_LIFT: f64 = 30_000.0;
/// Weights are good enough if they cost at most this many times as much as the best degree would.
const TOLERATED_COST: f64 = 4.0;
/// So many random weights are tried for better ones than those in hand.
const SEARCH: u32 = 12;
/// The first random weights are only for variables up to this degree. Each attempt doubles it.
const LIGHT: u64 = 64;
/// No image of this degree could be held.
const MOST_DEGREE: f64 = (1u64 << 40) as f64;

/// All that does not depend on the coefficients, of a polynomial in several variables that has no monomial factor.
pub(super) struct Outline<'a> {
    pub monomials: Monomials<'a>,
    pub grading: Grading,
    /// The variables that occur beside the pivot, by descending degree.
    pub variables: Vec<usize>,
    pub degrees: Vec<u64>,
    /// The power of `t` in each term, the lowest being 0.
    pub levels: Vec<i64>,
    /// The index of the top term.
    pub top: usize,
}

impl<'a> Outline<'a> {
    /// For a polynomial that is no power of the characteristic `p`. Then its derivative by `t` is not 0.
    pub fn new(f: Monomials<'a>, p: Option<u64>) -> Result<Self> {
        let mut search = Search::new(f, p);
        search.among_variables()?;
        search.at_random()?;
        let Some(outline) = search.best else {
            return Err(Error::new(
                ErrorKind::FixedLimit,
                "an image to be factored passes the limit of degree 2^40, which cannot be raised",
            ));
        };
        explain!(
            "the variables get the weights {:?}, which leave each factor a single top term",
            outline.grading.weights
        );
        reserve(64.0 * outline.len() as f64, "an image in one variable")?;
        Ok(outline)
    }

    /// The number of coefficients of an image in `t`.
    pub fn len(&self) -> usize {
        self.levels[self.top] as usize + 1
    }

    /// The exponent of a variable in the top term.
    pub fn top_exponent(&self, variable: usize) -> usize {
        self.monomials.layout.slot(variable).get(self.monomials.get(self.top)) as usize
    }

    /// Multiplies the values of some terms by those of their monomials at a point, and divides them by that of the term `top`.
    /// `None` if that vanishes.
    pub fn moved<F: Ring>(
        &self,
        field: &F,
        mut values: List<F>,
        (terms, top): (Monomials, usize),
        point: &[F::Element],
    ) -> Result<Option<List<F>>> {
        multiply_by_monomials(field, &mut values, terms, None, &self.degrees, point)?;
        let Some(inverse) = field.inverse(&values[top]) else { return Ok(None) };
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
    best: Option<Outline<'a>>,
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

    fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| self.cost((best.len() - 1) as f64))
    }

    /// Tries the weight 1 or -1 for a single variable.
    fn among_variables(&mut self) -> Result<()> {
        let mut variables = self.variables.clone();
        crate::sorting::sort_by_key(&mut variables, |&v| self.cost(self.degrees[v] as f64).to_bits());
        for variable in variables {
            let ends = end_counts(self.f, variable, self.degrees[variable]);
            if self.best.is_none() && ends.lowest.min(ends.highest) == 1 {
                let weights = (0..self.degrees.len()).map(|v| i64::from(v == variable)).collect();
                self.offer(Grading { weights, pivot: variable })?;
            }
            if self.best.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// Tries ever wider weights for ever more variables, which in the end set one term apart.
    fn at_random(&mut self) -> Result<()> {
        let lightest = self.degrees[self.variables[self.variables.len() - 1]] as f64;
        let enough =
            TOLERATED_COST * self.cost((self.points_cost / CYCLES_TO_FACTOR / 2.0).cbrt().max(lightest));
        let (mut rng, mut attempt) = (control::random(), 0);
        while self.best_cost() > enough && (attempt < SEARCH || self.best.is_none()) {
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

    /// Keeps these weights or their negatives, if they suit and are the best so far. Returns whether their degree is within the limit.
    fn offer(&mut self, mut grading: Grading) -> Result<bool> {
        let spans =
            grading.weights.iter().zip(&self.degrees).map(|(&w, &degree)| w.abs() as f64 * degree as f64);
        if spans.sum::<f64>() > MOST_DEGREE {
            return Ok(false);
        }
        let mut levels = levels(self.f, &grading.weights)?;
        if top_terms(&levels).len() > 1 {
            grading.negate(std::slice::from_mut(&mut levels));
        }
        let (low, high) = extremes(&levels);
        levels.iter_mut().for_each(|level| *level -= low);
        let has_derivative =
            self.characteristic.is_none_or(|p| levels.iter().any(|&level| !(level as u64).is_multiple_of(p)));
        if let [top] = top_terms(&levels)[..]
            && has_derivative
            && self.cost((high - low) as f64) < self.best_cost()
        {
            let variables = self.variables.iter().copied().filter(|&v| v != grading.pivot).collect();
            self.best = Some(Outline {
                monomials: self.f,
                grading,
                variables,
                degrees: self.degrees.clone(),
                levels,
                top,
            });
        }
        Ok(true)
    }
}
