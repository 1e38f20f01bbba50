//! Factoring by images over Z and number fields.
//!
//! The image at a point with small integer coordinates is factored over the ring itself. It nearly always has as many factors
//! as the input (Hilbert), even where every image modulo a prime splits further. They are lifted modulo one prime after another.

use std::sync::OnceLock;

use super::attempts::{self, Outcome};
use super::axes::{Centered, ImageFactors};
use super::outline::Outline;
use super::pieces::{Pieces, primitive};
use crate::control::{allow_power, checkpoint, explain, quietly, reserve};
use crate::field::images::{ImageProblem, NumberLists, Parts};
use crate::field::number_field::NumberField;
use crate::modular::lift::{Footing, Image, Lifted};
use crate::multivariate::interpolation::evaluation::{Grouping, List};
use crate::multivariate::interpolation::sparse::{Interpolant, Support};
use crate::multivariate::retries::{
    Conclusion, Failures, LONGEST_TRANSFORM, TERMS_FOR_A_POINT, lift, random_for,
};
use crate::ring::{Elements, Random, Slices};
use crate::{Integer, Integers, MultiPoly, Poly, Residues, Result, Ring};

/// Coordinates are as long as keeps the value of a monomial to this many bits, within these bounds. Short ones make
/// the image quick to factor; long ones make it unlikely that a sum of terms vanishes.
const MONOMIAL_BITS: u128 = 192;
const LEAST_COORDINATE_BITS: u128 = 5;
const MOST_COORDINATE_BITS: u128 = 16;
/// In two variables they are shorter still, if a value would pass this many bits.
const LONG_VALUE_BITS: u128 = 2048;
/// The bits that a failure adds to each coordinate.
const BITS_FOR_A_FAILURE: usize = 3;
/// Powers of a coordinate up to this are listed.
const LISTED_POWERS: u64 = 256;

pub(crate) fn over_integers(f: &MultiPoly<Integers>) -> Result<Pieces<Integers>> {
    by_images(f, &|lifting, image| {
        // A single top coefficient of a factor divides that of the input, and that of its image, whose content divides the unit.
        let top = &f.coefficients[lifting.outline.top];
        let scale = |factor: &Poly<Integers>| match lifting.outline.has_single_top() {
            true => top.gcd(&(factor.lead() * &image.unit)),
            false => top.abs(),
        };
        let scales: Vec<Integer> = image.factors.iter().map(scale).collect();
        let modulo = |p: &Residues, residues| {
            let parts = lifting.factors(p, residues)?;
            Ok(parts
                .map_or(Image::Bad("it or the point is unlucky"), |parts| Image::Parts { rank: 0, parts }))
        };
        lift(
            [&f.coefficients, &image.coefficients()],
            lifting.transform_len(),
            0,
            &modulo,
            &|lifted, failures| {
                let part = |part: usize, index: usize| {
                    lifted
                        .is_stable(part, &scales[index])
                        .then(|| lifted.values(part, &scales[index]))
                        .transpose()
                };
                lifting.conclude(f, lifted, &part, failures)
            },
        )
    })
}

pub(crate) fn over_number_field(f: &MultiPoly<NumberField>) -> Result<Pieces<NumberField>> {
    by_images(f, &|lifting, image| {
        let (coefficients, mut failures) = (image.coefficients(), Failures::default());
        let lists = NumberLists::new(&f.ring, [&f.coefficients, &coefficients])?;
        let products = 100 * f.len() + 50 * lifting.outline.variables.len() * lifting.outline.len().pow(2);
        let conclude = |lifted: &Lifted| {
            lifting.conclude(f, lifted, &|part, _| lists.numbers(lifted, part), &mut failures)
        };
        Ok(lists.solve(lifting, lifting.transform_len(), products, Footing::Guessed, conclude)?.flatten())
    })
}

/// The irreducible factors of a square-free image.
struct Factored<R: Ring> {
    unit: R::Element,
    factors: Vec<Poly<R>>,
}

impl<R: Ring> Factored<R> {
    fn coefficients(&self) -> List<R> {
        self.factors.iter().flat_map(Poly::coefficients).cloned().collect()
    }
}

/// Lifts the factors of an image. `None` means bad luck.
type Lift<'a, R> = &'a dyn Fn(&Lifting, &Factored<R>) -> Result<Option<Outcome<R>>>;

fn by_images<R: Ring>(f: &MultiPoly<R>, lift: Lift<R>) -> Result<Pieces<R>> {
    attempts::split(f, &mut |outline, failures, rng| {
        let point = small_point(outline, failures, rng)?;
        let image = Evaluator::new(f, outline, &point).image()?;
        if image.len() < outline.len() || image.valuation() > 0 {
            return Ok(Outcome::Unlucky);
        } else if quietly(|| image.gcd(&image.derivative()))?.len() > 1 {
            return Ok(Outcome::Repeated);
        }
        let found = quietly(|| image.factor())?;
        let image = Factored {
            unit: found.unit,
            factors: found.factors.into_iter().map(|(factor, _)| factor).collect(),
        };
        explain!("an image of degree {} has {} factors", outline.len() - 1, image.factors.len());
        if image.factors.len() == 1 {
            return attempts::prove(f, Vec::new(), 1);
        }
        let lens = image.factors.iter().map(Poly::len).collect();
        let lifting = Lifting { outline, point, lens, seed: rng.0.u64(..), supports: OnceLock::new() };
        Ok(lift(&lifting, &image)?.unwrap_or(Outcome::Unlucky))
    })
}

fn small_point(outline: &Outline, failures: usize, rng: &mut Random) -> Result<Vec<Integer>> {
    let degree = outline.monomials.total_degree();
    // In two variables nothing is interpolated, so no sum of terms needs to survive.
    let wanted = match outline.variables.len() {
        1 => (LONG_VALUE_BITS / degree).clamp(1, LEAST_COORDINATE_BITS),
        _ => (MONOMIAL_BITS / degree).clamp(LEAST_COORDINATE_BITS, MOST_COORDINATE_BITS),
    };
    let bits = wanted as usize + BITS_FOR_A_FAILURE * failures;
    let value_bits = bits as f64 * degree as f64;
    allow_power(value_bits)?;
    reserve(value_bits * outline.len() as f64, "an image in one variable")?;
    let mut point = vec![Integer::ONE; outline.degrees.len()];
    for &variable in &outline.variables {
        let size = Integer::random_below(&(&Integer::ONE << bits), &mut rng.0) + Integer::from(2);
        point[variable] = if rng.0.bool() { size } else { -size };
    }
    Ok(point)
}

/// The values of the levels at a point.
struct Evaluator<'a, R: Ring> {
    f: &'a MultiPoly<R>,
    outline: &'a Outline<'a>,
    /// Each variable that is not set to 1, with the first powers of its value.
    powers: Vec<(usize, Vec<Integer>)>,
}

impl<'a, R: Ring> Evaluator<'a, R> {
    fn new(f: &'a MultiPoly<R>, outline: &'a Outline, point: &[Integer]) -> Self {
        let powers =
            |v: usize| (v, Integers.powers(&point[v], outline.degrees[v].min(LISTED_POWERS) as usize + 1));
        Self { f, outline, powers: (0..point.len()).filter(|&v| !point[v].is_one()).map(powers).collect() }
    }

    fn image(&self) -> Result<Poly<R>> {
        let terms = Grouping::new(&self.outline.levels, (0, self.outline.len() as i64 - 1));
        let level =
            |group: &std::ops::Range<usize>| checkpoint().map(|()| self.value(&terms.order[group.clone()]));
        let cycles = 200 * self.f.len() / terms.groups.len();
        Ok(Poly::trimmed(self.f.ring.clone(), crate::control::threads::map(&terms.groups, cycles, level)?))
    }

    /// The sum of some terms, by Horner's rule in each variable for as long as their exponents descend.
    fn value(&self, terms: &[u32]) -> R::Element {
        let (ring, slots) =
            (&self.f.ring, Vec::from_iter(self.powers.iter().map(|(v, _)| self.f.layout.slot(*v))));
        let exponent = |term: u32, depth: usize| slots[depth].get(self.f.monomial(term as usize));
        let times = |value: R::Element, depth: usize, e: u64| match (e, &self.powers[depth].1) {
            (0, _) => value,
            (e, powers) if e <= LISTED_POWERS => ring.mul(&value, &ring.integer(&powers[e as usize])),
            (e, powers) => ring.mul(&value, &ring.integer(&Integers.power(&powers[1], e))),
        };
        // Entry `depth` sums the terms that agree with the current one before that variable, over its power of that.
        let (mut sums, mut total) = (ring.zeros(slots.len()), ring.zero());
        for (place, &term) in terms.iter().enumerate() {
            let descent = terms.get(place + 1).and_then(|&next| {
                let depth = (0..slots.len()).find(|&depth| exponent(term, depth) != exponent(next, depth))?;
                Some((depth, exponent(term, depth).checked_sub(exponent(next, depth))?))
            });
            let mut value = self.f.coefficients[term as usize].clone();
            for depth in (descent.map_or(0, |(depth, _)| depth)..slots.len()).rev() {
                if !ring.is_zero(&sums[depth]) {
                    value = ring.add(&value, &std::mem::replace(&mut sums[depth], ring.zero()));
                }
                let step = descent.filter(|descent| descent.0 == depth).map(|(_, step)| step);
                value = times(value, depth, step.unwrap_or_else(|| exponent(term, depth)));
            }
            match descent {
                Some((depth, _)) => sums[depth] = value,
                None => total = ring.add(&total, &value),
            }
        }
        total
    }
}

/// The lifting of the factors of one image, modulo any prime.
struct Lifting<'a> {
    outline: &'a Outline<'a>,
    point: Vec<Integer>,
    /// The length of each factor of the image.
    lens: Vec<usize>,
    seed: u64,
    /// What the first prime found: the terms of each factor but one, with the index of its image. `None` if it failed.
    supports: OnceLock<Option<Vec<Support>>>,
}

impl Lifting<'_> {
    fn transform_len(&self) -> usize {
        (self.outline.monomials.len() / TERMS_FOR_A_POINT).min(LONGEST_TRANSFORM).max(self.outline.len())
    }

    /// The coefficients of the factors, given those of the input and those of the factors of its image.
    fn factors<F: Ring>(&self, field: &F, [input, images]: [List<F>; 2]) -> Result<Option<Vec<List<F>>>> {
        let found =
            if let Some(None) = self.supports.get() { None } else { self.lift(field, input, &images)? };
        let known = self
            .supports
            .get_or_init(|| Some(found.as_ref()?.iter().map(|factor| factor.support.clone()).collect()));
        // No parts at all make the lifting end at once.
        let Some(known) = known else { return Ok(Some(Vec::new())) };
        let same = |found: &Vec<Interpolant<F>>| known.iter().eq(found.iter().map(|factor| &factor.support));
        Ok(found.filter(same).map(|found| found.into_iter().map(|factor| factor.coefficients).collect()))
    }

    fn lift<F: Ring>(
        &self,
        field: &F,
        input: List<F>,
        mut coefficients: &[F::Element],
    ) -> Result<Option<Vec<Interpolant<F>>>> {
        let mut images = Vec::new();
        for &len in &self.lens {
            let mut image = coefficients.split_off(..len).unwrap_or_default().to_vec();
            let Some(inverse) = field.inverse(&image[len - 1]) else { return Ok(None) };
            field.scale_slice(&mut image, &inverse);
            images.push(image);
        }
        let point = self.point.iter().map(|a| field.integer(a)).collect();
        let Some(centered) = Centered::new(field, self.outline, input, point)? else { return Ok(None) };
        centered.lift(&mut images, ImageFactors::Global, &mut random_for(field, self.seed))
    }

    /// The outcome, unless more primes are needed. `part` gives the coefficients of a factor if they look complete, from its place
    /// among the lifted factors and among those of the image.
    fn conclude<R: Ring>(
        &self,
        f: &MultiPoly<R>,
        lifted: &Lifted,
        part: &dyn Fn(usize, usize) -> Result<Option<List<R>>>,
        failures: &mut Failures,
    ) -> Conclusion<Outcome<R>> {
        let mut candidates = Vec::new();
        let Some(Some(supports)) = self.supports.get() else { return Ok(Some(None)) };
        for (place, support) in supports.iter().enumerate() {
            let Some(coefficients) = part(place, support.family)? else { return Ok(None) };
            let Some(candidate) = self.outline.factor(f, support, coefficients)? else {
                return Ok(Some(None));
            };
            candidates.push(primitive(candidate));
        }
        failures.judge(lifted, || {
            Ok(Some(attempts::prove(f, candidates, self.lens.len())?)
                .filter(|outcome| matches!(outcome, Outcome::Factors(_))))
        })
    }
}

/// Over a number field, each factor gets the top coefficient of the input. That clears the large denominators of a monic one.
impl ImageProblem for Lifting<'_> {
    fn image<F: Ring>(&self, field: &F, inputs: [List<F>; 2]) -> Result<Option<Parts<F>>> {
        let top = inputs[0][self.outline.top].clone();
        let mut factors = self.factors(field, inputs)?;
        factors.iter_mut().flatten().for_each(|factor| field.scale_slice(factor, &top));
        Ok(factors.map(|factors| (0, factors)))
    }
}
