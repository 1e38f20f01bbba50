//! A main variable that leaves no content and no leading coefficient to find.
//!
//! Each variable `x` is replaced by `x t^w`, for a small weight `w`. The weights are chosen so that the terms of
//! the inputs with the highest power of `t`, their *tops*, have only a monomial in common. The top of the gcd
//! divides both, so it is a single term. And a factor that has just one power of `t` would divide both tops, so
//! a common divisor with as wide a *span* of powers as an image of the gcd is the gcd.

use std::fmt;
use std::sync::OnceLock;

use super::Triple;
use super::simplex::Simplex;
use crate::control::{self, explain, quietly, reserve, threads};
use crate::multivariate::arithmetic::division::ScaledQuotient;
use crate::multivariate::interpolation::{Interpolation, Support};
use crate::multivariate::monomials::Monomials;
use crate::multivariate::weights::{ByLevel, extremes, levels, top_terms, with_pivot};
use crate::ring::Slices;
use crate::univariate::gcd::domain::Cofactors;
use crate::{MultiPoly, Result, Ring};

/// A variable of a higher degree gets no weight, if that can be helped: an image would be as long.
pub(crate) const HEAVY: u64 = 20_000;

/// Two inputs without monomial factors, in the same variables and layout.
pub(crate) struct Graded<'a, R: Ring> {
    pub inputs: [&'a MultiPoly<R>; 2],
    pub shape: Shape<'a>,
    /// Whether the cofactors are wanted. If not, they may lack a constant factor.
    cofactors: Cofactors,
}

/// What is interpolated. Any one gives the others by division.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Gcd,
    /// That of the input with this index.
    Cofactor(usize),
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Gcd => "the gcd",
            Self::Cofactor(0) => "the first cofactor",
            Self::Cofactor(_) => "the second cofactor",
        })
    }
}

/// All that does not depend on the coefficients.
pub(crate) struct Shape<'a> {
    pub weights: Vec<i64>,
    /// A variable with the weight 1 or -1. Its exponent follows from the others and from that of `t`.
    pub pivot: usize,
    /// The highest exponent of each variable in either input.
    pub degrees: Vec<u64>,
    /// The greatest monomial in both tops.
    pub top: Vec<u64>,
    pub sides: [ByLevel<'a>; 2],
    simplex: OnceLock<Option<Simplex>>,
}

/// Says whether some terms of each input have only a monomial in common.
type AreCoprime<'a> = &'a dyn Fn(&[Vec<usize>; 2]) -> Result<bool>;

impl<'a, R: Ring> Graded<'a, R> {
    pub fn new(inputs: [&'a MultiPoly<R>; 2], cofactors: Cofactors) -> Result<Self> {
        let are_coprime = |tops: &[Vec<usize>; 2]| {
            let top = |i: usize| {
                let (f, mut top) = (inputs[i], inputs[i].blank(inputs[i].layout));
                tops[i].iter().for_each(|&term| top.push(f.monomial(term), f.coefficients[term].clone()));
                top
            };
            Ok(quietly(|| top(0).gcd(&top(1)))?.len() == 1)
        };
        let allow_image = |len: f64| inputs[0].ring.reserve_lists(4.0 * len, "an image in one variable");
        Ok(Self {
            inputs,
            shape: Shape::new(inputs.map(MultiPoly::exponents), &are_coprime, &allow_image)?,
            cofactors,
        })
    }

    /// The gcd and the cofactors, if `candidate` is that part of them, up to a constant that divides it. `degree`
    /// is that of an image.
    pub fn prove(&self, part: Part, candidate: MultiPoly<R>, degree: usize) -> Result<Option<Triple<R>>> {
        if !self.shape.fits(part, candidate.exponents(), degree)? {
            return Ok(None);
        }
        let scaled = |(f, scale): ScaledQuotient<R>| {
            scale.iter().filter(|_| self.cofactors.are_wanted()).fold(f, MultiPoly::scaled)
        };
        let quotient =
            |i: usize, divisor: &MultiPoly<R>| quietly(|| self.inputs[i].quotient_and_scale(divisor, None));
        let triple = match part {
            Part::Gcd => {
                let [a, b] =
                    threads::both(50 * self.shape.terms(), |i| Ok(quotient(i, &candidate)?.map(scaled)))?;
                a.zip(b).map(|(a, b)| [candidate, a, b])
            }
            Part::Cofactor(input) => match quotient(input, &candidate)? {
                Some((gcd, scale)) => quotient(1 - input, &gcd)?.map(|other| {
                    let (own, other) = (scaled((candidate, scale)), scaled(other));
                    if input == 0 { [gcd, own, other] } else { [gcd, other, own] }
                }),
                None => None,
            },
        };
        match triple {
            Some(_) => explain!(
                "proof: the result divides both inputs, and an image shows that no greater divisor exists"
            ),
            None => explain!("the candidate does not divide both inputs, so it is dropped"),
        }
        Ok(triple)
    }

    /// The part with this support and these coefficients, without a monomial factor. It is 0 if the terms cannot be
    /// those of a factor.
    pub fn polynomial(&self, support: &Support<Part>, coefficients: Vec<R::Element>) -> MultiPoly<R> {
        let zero = self.inputs[0].blank(support.layout);
        match with_pivot(support, &self.shape.weights, self.shape.pivot, self.shape.degrees[self.shape.pivot])
        {
            Some(monomials) => MultiPoly { monomials, coefficients: coefficients.into(), ..zero }
                .sorted()
                .without_monomial_factor(),
            None => zero,
        }
    }

    /// The answer, if an image of this degree shows it without interpolation.
    pub fn shortcut(&self, degree: usize) -> Result<Option<Triple<R>>> {
        let [f, g] = self.inputs;
        if degree == 0 {
            explain!("proof: the images of the inputs are coprime, so the inputs are");
            return Ok(Some([f.one_alike(), f.clone(), g.clone()]));
        }
        let divisor = self.shape.sides.iter().position(|side| side.groups.len() == degree + 1);
        Ok(divisor.map(|i| self.prove(Part::Cofactor(i), f.one_alike(), degree)).transpose()?.flatten())
    }
}

impl<'a> Shape<'a> {
    /// `allow_image` fails if an image of that length would pass the limits.
    fn new(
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
            let mut weights = vec![0; degrees.len()];
            for &variable in &light {
                weights[variable] =
                    rng.i64(1..=if variable == pivot { 1 } else { range }) * if rng.bool() { 1 } else { -1 };
            }
            // In a sum of many variables, like weights keep tying. So every other attempt lets one variable stand out.
            if let Some(variable) =
                rng.choice(&light).filter(|&&variable| attempt % 2 == 1 && variable != pivot)
            {
                weights[*variable] = range + 1;
            }
            let thorough = attempt >= 8 || degrees.iter().any(|&degree| degree > most);
            if let Some((top, sides)) =
                Self::try_weights(inputs, &mut weights, thorough.then_some(are_coprime))?
            {
                explain!("the variables get the weights {weights:?}, which leave the gcd a single top term");
                return Ok(Self { weights, pivot, degrees, top, sides, simplex: OnceLock::new() });
            }
        }
        unreachable!("wide enough weights set any one term apart")
    }

    /// Tries these weights and their negatives. Only with `are_coprime` does it look at tops of several terms each.
    fn try_weights(
        inputs: [Monomials<'a>; 2],
        weights: &mut [i64],
        are_coprime: Option<AreCoprime>,
    ) -> Result<Option<(Vec<u64>, [ByLevel<'a>; 2])>> {
        let mut levels = [levels(inputs[0], weights)?, levels(inputs[1], weights)?];
        let (layout, terms) = (inputs[0].layout, inputs[0].len() + inputs[1].len());
        for _ in 0..2 {
            let tops = threads::both(4 * terms, |i| Ok(top_terms(&levels[i])))?;
            let test = are_coprime.filter(|_| tops[0].len() + tops[1].len() < terms);
            if tops.iter().any(|top| top.len() == 1) || test.map_or(Ok(false), |test| test(&tops))? {
                let monomials =
                    inputs.iter().zip(&tops).flat_map(|(f, top)| top.iter().map(|&term| f.get(term)));
                let top = Monomials { layout, words: &monomials.collect::<Vec<_>>().concat() }.lowest();
                return Ok(Some((
                    top,
                    threads::both(10 * terms, |i| Ok(ByLevel::new(inputs[i], &levels[i])))?,
                )));
            }
            levels.iter_mut().flatten().chain(&mut *weights).for_each(|value| *value = -*value);
        }
        Ok(None)
    }

    /// Whether a part may have these monomials, where an image of the gcd has this degree.
    fn fits(&self, part: Part, candidate: Monomials, degree: usize) -> Result<bool> {
        if candidate.len() == 0 || candidate.highest().iter().zip(&self.degrees).any(|(own, most)| own > most)
        {
            return Ok(false);
        }
        let (low, high) = extremes(&levels(candidate, &self.weights)?);
        Ok((high - low) as usize
            == match part {
                Part::Gcd => degree,
                Part::Cofactor(input) => self.sides[input].groups.len() - 1 - degree,
            })
    }

    pub fn interpolation<F: Ring>(&'a self, field: &'a F) -> Interpolation<'a, F> {
        Interpolation { field, degrees: &self.degrees, fixed: self.pivot }
    }

    /// The plan for a dense algorithm by total degree, if that suits.
    pub fn simplex(&self) -> Option<&Simplex> {
        self.simplex.get_or_init(|| Simplex::new(self)).as_ref()
    }

    /// The points in the box of exponents.
    pub fn box_size(&self) -> f64 {
        self.degrees.iter().map(|&degree| degree as f64 + 1.0).product()
    }

    pub fn terms(&self) -> usize {
        self.sides.iter().map(|side| side.order.len()).sum()
    }
}
