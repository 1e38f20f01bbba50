//! The grading for a gcd: one under which the tops of the inputs have only a monomial in common. The top of the gcd divides
//! both, so it is a single term.

use std::sync::OnceLock;

use super::newton::Newton;
use crate::Result;
use crate::control::{self, explain, reserve, threads};
use crate::multivariate::grading::{Grading, extremes, levels, top_terms};
use crate::multivariate::interpolation::evaluation::Grouping;
use crate::multivariate::monomials::Monomials;
use crate::multivariate::retries::{LONGEST_TRANSFORM, TERMS_FOR_A_POINT};

/// A variable of a higher degree gets no weight, if that can be helped: an image would be as long.
pub(crate) const HEAVY: u64 = 20_000;

/// All that does not depend on the coefficients.
pub(crate) struct Shape<'a> {
    pub inputs: [Monomials<'a>; 2],
    pub grading: Grading,
    /// The highest exponent of each variable in either input.
    pub degrees: Vec<u64>,
    /// The greatest monomial in both tops.
    pub top: Vec<u64>,
    /// The terms of each input by their levels.
    pub sides: [Grouping; 2],
    newton: OnceLock<Option<Newton>>,
}

/// Says whether some terms of each input have only a monomial in common.
type AreCoprime<'a> = &'a dyn Fn(&[Vec<usize>; 2]) -> Result<bool>;

impl<'a> Shape<'a> {
    /// `allow_image` fails if an image of that length would pass the limits.
    pub fn new(
        inputs: [Monomials<'a>; 2],
        are_coprime: AreCoprime,
        allow_image: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let degrees: Vec<u64> =
            inputs[0].highest().into_iter().zip(inputs[1].highest()).map(|(a, b)| a.max(b)).collect();
        let lightest = degrees.iter().copied().filter(|&degree| degree > 0).min().unwrap_or(0);
        let (terms, mut rng) = (inputs[0].len() + inputs[1].len(), control::random());
        reserve(terms as f64 * (40 + 8 * inputs[0].layout.words) as f64, "the gcd")?;
        for attempt in 0.. {
            let most = if attempt < 16 { HEAVY.max(lightest) } else { u64::MAX };
            let light: Vec<usize> =
                (0..degrees.len()).filter(|&v| (1..=most).contains(&degrees[v])).collect();
            let sum: f64 = light.iter().map(|&v| degrees[v] as f64).sum();
            // A wider span spreads the terms, so fewer images are needed; but each costs more. Wider ranges of
            // weights also make a single top term ever more likely.
            let range =
                ((terms as f64).sqrt() / sum).clamp(1.0, 8.0) as i64 + attempt % 16 / 4 + attempt / 16;
            allow_image(sum * (range + attempt % 2) as f64)?;
            let pivot = light.iter().copied().max_by_key(|&v| degrees[v]).unwrap_or(0);
            let mut grading = Grading::random(degrees.len(), &light, pivot, range, &mut rng);
            // In a sum of many variables, like weights keep tying. So every other attempt lets one variable stand out.
            if let Some(variable) =
                rng.choice(&light).filter(|&&variable| attempt % 2 == 1 && variable != pivot)
            {
                grading.weights[*variable] = range + 1;
            }
            let thorough = attempt >= 8 || degrees.iter().any(|&degree| degree > most);
            if let Some((top, sides)) =
                Self::try_weights(inputs, &mut grading, thorough.then_some(are_coprime))?
            {
                explain!(
                    "the variables get the weights {:?}, which leave the gcd a single top term",
                    grading.weights
                );
                return Ok(Self { inputs, grading, degrees, top, sides, newton: OnceLock::new() });
            }
        }
        unreachable!("wide enough weights set any one term apart")
    }

    /// Tries these weights and their negatives. Only with `are_coprime` does it look at tops of several terms each.
    fn try_weights(
        inputs: [Monomials<'a>; 2],
        grading: &mut Grading,
        are_coprime: Option<AreCoprime>,
    ) -> Result<Option<(Vec<u64>, [Grouping; 2])>> {
        let mut levels = [levels(inputs[0], &grading.weights)?, levels(inputs[1], &grading.weights)?];
        let (layout, terms) = (inputs[0].layout, inputs[0].len() + inputs[1].len());
        for _ in 0..2 {
            let tops = threads::both(4 * terms, |i| Ok(top_terms(&levels[i])))?;
            let test = are_coprime.filter(|_| tops[0].len() + tops[1].len() < terms);
            if tops.iter().any(|top| top.len() == 1) || test.map_or(Ok(false), |test| test(&tops))? {
                let monomials =
                    inputs.iter().zip(&tops).flat_map(|(f, top)| top.iter().map(|&term| f.get(term)));
                let top = Monomials { layout, words: &monomials.collect::<Vec<_>>().concat() }.lowest();
                let sides =
                    threads::both(10 * terms, |i| Ok(Grouping::new(&levels[i], extremes(&levels[i]))))?;
                return Ok(Some((top, sides)));
            }
            grading.negate(&mut levels);
        }
        Ok(None)
    }

    /// The plan for a dense algorithm by total degree, if that suits.
    pub fn newton(&self) -> Option<&Newton> {
        self.newton.get_or_init(|| Newton::new(self)).as_ref()
    }

    /// The variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.degrees.len()).filter(|&v| self.degrees[v] > 0).collect()
    }

    pub fn highest_degree(&self) -> u64 {
        self.degrees.iter().copied().max().unwrap_or(0)
    }

    /// The length of the transforms that the primes of a lifting should have.
    pub fn transform_len(&self) -> usize {
        self.sides[0].groups.len().max(self.terms() / TERMS_FOR_A_POINT).min(LONGEST_TRANSFORM)
    }

    /// The points in the box of exponents.
    pub fn box_size(&self) -> f64 {
        self.degrees.iter().map(|&degree| degree as f64 + 1.0).product()
    }

    pub fn terms(&self) -> usize {
        self.sides[0].order.len() + self.sides[1].order.len()
    }
}
