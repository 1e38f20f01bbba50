//! Factors and roots over a number field.
//!
//! Input over Q is factored there first. The degrees of the factors modulo some prime ideals then prove most irreducible
//! polynomials so. The others are lifted at one of those ideals, or split by a norm if they are short beside the field.

mod completion;
mod ideals;
mod lifting;
mod multiplier;
mod trager;

use self::ideals::{Coordinates, PrimeIdeal, PrimeIdeals};
use self::lifting::Lifter;
use self::multiplier::Multiplier;
use super::heights::Heights;
use super::inverse::monic;
use super::number_field::{Kx, NumberField};
use crate::control::{explain, quietly};
use crate::number::{most_bits, word_gcd};
use crate::univariate::factor::finite::{self, DegreeClass, Degrees};
use crate::univariate::factor::integers::PossibleDegrees;
use crate::univariate::factor::{Splitting, over_rationals, squarefree};
use crate::{Factorization, Integer, Poly, Rationals, Residues, Result, Ring};

/// Up to this length, half or a third of all images of an irreducible polynomial prove it so.
const SHORT: usize = 5;
/// A discriminant is worth taking up to this product of the degree and the bits of a coefficient.
const CHEAP_DISCRIMINANT: usize = 2000;
/// Below this degree of the field, that lattice costs next to nothing.
const CHEAP_LATTICE: usize = if cfg!(test) { 6 } else { 12 };
/// An ideal whose lattice is reduced already is taken even with this many times the factors.
const REUSE_BONUS: usize = 3;
/// Up to this degree, a polynomial over Q is factored there even if only its roots are wanted.
const QUICKLY_FACTORED: usize = 100;
/// A square-free polynomial nearly always stays so modulo one of this many ideals.
const SQUAREFREE_TRIES: usize = 2;

pub(crate) fn factorization(f: &Kx, splitting: Splitting) -> Result<Factorization<NumberField>> {
    let (field, mut factors) = (&f.ring, Vec::new());
    let mut splitter =
        Splitter { ideals: PrimeIdeals::new(field, f.len()), splitting, lifter: None, discriminant: None };
    if let Some(rational) = f.over_rationals() {
        factors = splitter.over_rationals(&rational)?;
    } else {
        for (part, multiplicity) in splitter.squarefree_parts(f)? {
            factors.extend(splitter.split(part)?.into_iter().map(|factor| (factor, multiplicity)));
        }
    }
    factors.retain(|(factor, _)| splitting != Splitting::Linear || factor.len() == 2);
    Ok(Factorization::new(f, factors, splitting))
}

/// What the parts of one polynomial share.
struct Splitter {
    ideals: PrimeIdeals,
    splitting: Splitting,
    /// That of the last lifting.
    lifter: Option<Lifter>,
    /// That of the field's polynomial, once it has been asked for.
    discriminant: Option<Option<Integer>>,
}

/// A monic square-free image, with its factors by degree. For roots, only the linear ones are listed.
struct Local {
    ideal: PrimeIdeal,
    image: Poly<Residues>,
    classes: Vec<DegreeClass<Residues>>,
}

/// What the images say of a polynomial.
enum Verdict {
    /// It has no proper factor of the kind that is wanted.
    Whole,
    /// This image is the best to lift.
    Open(Local),
}

impl Splitter {
    fn over_rationals(&mut self, f: &Poly<Rationals>) -> Result<Vec<(Kx, usize)>> {
        let (field, mut factors) = (self.ideals.field.clone(), Vec::new());
        let first = match self.splitting {
            Splitting::Linear if f.len() <= QUICKLY_FACTORED.max(2 * field.degree()) => {
                Splitting::Irreducible
            }
            Splitting::Linear => Splitting::Squarefree,
            splitting => splitting,
        };
        for (part, multiplicity) in quietly(|| over_rationals(f, first))?.factors {
            let found = match first {
                Splitting::Irreducible => self.split_irreducible(&part)?,
                _ => self.split_without_x(field.raised(&part))?,
            };
            factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
        }
        Ok(factors)
    }

    /// The parts are not made monic where that would lengthen their coordinates.
    fn squarefree_parts(&mut self, f: &Kx) -> Result<Vec<(Kx, usize)>> {
        let (field, coordinates) = (&f.ring, Coordinates::new(f)?);
        for index in 0..SQUAREFREE_TRIES {
            if f.len() > 1 && f.valuation() == 0 && coordinates.image(&self.ideals.get(index)?)?.is_some() {
                return Ok(vec![(f.clone(), 1)]);
            }
        }
        let bits = |f: &Kx| f.coefficients.iter().map(|c| field.bits(c)).max();
        let shorter = |(part, multiplicity): (Kx, usize)| {
            let scaled = f.with(field.times_number(&part.coefficients, f.lead())?);
            Ok((if bits(&scaled) < bits(&part) { scaled } else { part }, multiplicity))
        };
        quietly(|| squarefree::parts(f.clone()))?.into_iter().map(shorter).collect()
    }

    /// The monic factors of a square-free polynomial.
    fn split(&mut self, f: Kx) -> Result<Vec<Kx>> {
        match f.over_rationals() {
            Some(rational) => {
                Ok(self.over_rationals(&rational)?.into_iter().map(|(factor, _)| factor).collect())
            }
            None => self.split_without_x(f),
        }
    }

    fn split_without_x(&mut self, f: Kx) -> Result<Vec<Kx>> {
        if f.len() == 2 || self.splitting == Splitting::Squarefree {
            return Ok(vec![monic(&f)?]);
        } else if f.valuation() > 0 {
            let x = f.with(vec![f.ring.zero(), f.ring.one()]);
            return Ok([vec![x], self.split(f.with(f.coefficients[1..].to_vec()))?].concat());
        }
        let verdict = self.examine(&f, PossibleDegrees::new(f.len() - 1), 0)?;
        if let Verdict::Open(_) = verdict
            && let Some(factors) = self.by_deflation(&f)?
        {
            return Ok(factors);
        }
        self.conclude(&f, verdict)
    }

    /// The factors of `g(x^p)` lie within those of `g`, if that has several. Each then has fewer lifted factors to join.
    fn by_deflation(&mut self, f: &Kx) -> Result<Option<Vec<Kx>>> {
        // The monic factors of `g` are longer than need be if its leading coefficient is irrational.
        let stride =
            if self.splitting == Splitting::Irreducible && f.lead().len() == 1 { f.stride(0) } else { 1 };
        let Some(prime) = (2..=stride).find(|&prime| stride.is_multiple_of(prime)) else { return Ok(None) };
        let parts = self.split(f.with(f.coefficients.iter().step_by(prime).cloned().collect()))?;
        if parts.len() == 1 {
            return Ok(None);
        }
        let mut factors = Vec::new();
        for part in parts.into_iter().map(|part| part.inflated(0, prime)) {
            let verdict = self.examine(&part, PossibleDegrees::new(part.len() - 1), 0)?;
            factors.extend(self.conclude(&part, verdict)?);
        }
        Ok(Some(factors))
    }

    /// For `f` that is irreducible over Q. The field of a root of a factor holds that of a root of `f`, so the degree of `f`
    /// divides that of the factor times that of the field.
    fn split_irreducible(&mut self, f: &Poly<Rationals>) -> Result<Vec<Kx>> {
        let (field, degree) = (&self.ideals.field.clone(), f.len() - 1);
        let (step, raised) =
            (degree / word_gcd(degree as u64, field.degree() as u64) as usize, field.raised(f));
        if step == degree || self.splitting == Splitting::Linear && step > 1 {
            explain!(
                "proof: a factor over Q of degree {degree} can only split into degrees that {step} divides"
            );
            return Ok(vec![monic(&raised)?]);
        }
        let (first, monic) = (&field.0.generators[0], f.monic()?);
        let is_own =
            degree == first.degree && first.power.iter().zip(monic.coefficients()).all(|(a, b)| -a == *b);
        if !is_own && self.is_ramified_apart(f)? {
            explain!(
                "proof: no prime ramifies both in the field and for a factor over Q of degree {degree}, which so stays whole"
            );
            return Ok(vec![field.raised(&monic)]);
        }
        let mut possible = PossibleDegrees::new(degree - usize::from(is_own));
        possible.keep_multiples(step);
        match self.examine(&raised, possible, usize::from(is_own))? {
            Verdict::Whole if is_own => {
                let (linear, f) =
                    (raised.with(vec![field.neg(&first.value), field.one()]), field.raised(&monic));
                Ok(vec![without_root(&f, &first.value), linear])
            }
            verdict => self.conclude(&raised, verdict),
        }
    }

    /// Some prime ramifies in every field but Q (Minkowski). So with coprime discriminants, the splitting fields meet in Q alone.
    fn is_ramified_apart(&mut self, f: &Poly<Rationals>) -> Result<bool> {
        let own = self.discriminant.take().map_or_else(|| discriminant(&self.ideals.field.0.modulus), Ok)?;
        let Some(own) = self.discriminant.insert(own) else { return Ok(false) };
        Ok(discriminant(f)?.is_some_and(|other| other.gcd(own).is_one()))
    }

    /// Looks at images while they rule out degrees. The verdict is on what is left without some `known_roots`.
    fn examine(&mut self, f: &Kx, mut possible: PossibleDegrees, known_roots: usize) -> Result<Verdict> {
        let (coordinates, degree) = (Coordinates::new(f)?, f.ring.degree());
        // The higher the degree of the field, the more a needless lifting costs.
        let patience =
            degree.ilog2() as usize * if f.len() <= SHORT && degree >= CHEAP_LATTICE { 2 } else { 1 } + 1;
        let (mut best, mut fewest, mut idle, mut last_image) = (None, usize::MAX, 0, None);
        for index in 0.. {
            let ideal = self.ideals.get(index)?;
            let Some(image) = coordinates.image(&ideal)?.filter(|image| last_image.as_ref() != Some(image))
            else {
                continue;
            };
            let classes = match self.splitting {
                Splitting::Linear => vec![finite::linear_class(&image)?],
                _ => finite::distinct_degree_factors(&image, Degrees::All)?,
            };
            let degrees = finite::degrees(&classes);
            explain!("prime ideal {ideal}: factors of the degrees {degrees:?}");
            let narrows = self.splitting != Splitting::Linear && possible.restrict(&degrees[known_roots..]);
            if degrees.len() == known_roots || possible.count() == 0 {
                explain!("proof: no degree of a further factor fits this part of degree {}", f.len() - 1);
                return Ok(Verdict::Whole);
            }
            let is_ready =
                degree >= CHEAP_LATTICE && self.lifter.as_ref().is_some_and(|lifter| lifter.ideal() == ideal);
            let cost = degrees.len() * if is_ready { 1 } else { REUSE_BONUS };
            last_image = Some(image.clone());
            if cost < fewest {
                (best, fewest) = (Some(Local { ideal, image, classes }), cost);
            }
            idle = if narrows && index > 0 { 1 } else { idle + 1 };
            if idle > patience {
                break;
            }
        }
        Ok(Verdict::Open(best.expect("an image was good")))
    }

    fn conclude(&mut self, f: &Kx, verdict: Verdict) -> Result<Vec<Kx>> {
        let local = match verdict {
            Verdict::Whole if self.splitting == Splitting::Linear => return Ok(Vec::new()),
            Verdict::Whole => return Ok(vec![monic(f)?]),
            Verdict::Open(local) => local,
        };
        let lifter = match self.lifter.take().filter(|lifter| lifter.ideal() == local.ideal) {
            Some(lifter) => lifter,
            None => match Heights::new(&f.ring)? {
                heights
                    if f.ring.degree() >= CHEAP_LATTICE
                        && trager::cycles(f) < Multiplier::cycles(&heights) =>
                {
                    return trager::factors(&heights, f);
                }
                heights => Lifter::new(heights, local.ideal)?,
            },
        };
        let lifter = self.lifter.insert(lifter);
        let factors = finite::equal_degree_factors(local.classes)?;
        match self.splitting {
            Splitting::Linear => lifter.linear_factors(f, factors, &local.image),
            _ => lifter.factors(f, factors),
        }
    }
}

/// The discriminant of the primitive part, if it is cheap. Every prime that ramifies in the field of a root divides it.
fn discriminant(f: &Poly<Rationals>) -> Result<Option<Integer>> {
    let f = f.primitive_part()?;
    (f.len() * most_bits(&f.coefficients) <= CHEAP_DISCRIMINANT)
        .then(|| quietly(|| f.discriminant()))
        .transpose()
}

/// `f / (x - root)`, by Horner's rule.
fn without_root(f: &Kx, root: &Poly<Rationals>) -> Kx {
    let (field, mut quotient) = (&f.ring, f.coefficients[1..].to_vec());
    for i in (1..quotient.len()).rev() {
        quotient[i - 1] = field.add(&quotient[i - 1], &field.mul(&quotient[i], root));
    }
    f.with(quotient)
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::{MultiPoly, Rational};

    /// Cyclotomic, pure, skewed, not monic, far from the ring of integers, and towers.
    pub fn fields() -> Vec<NumberField> {
        let towers: [&[&str]; 9] = [
            &["a^2 + 1"],
            &["a^2 - 5*6^4"],
            &["6a^3 - a/2 - 5"],
            &["a^3 - 900a^2 + a - 7"],
            &["a^4 - 10a^2 + 1"],
            &["a^6 + a^3 + 1"],
            &["a^8 - 2"],
            &["a^2 - 1/2", "3b^2 - a*b - 3"],
            &["2a - 1", "b^2 - a", "c - b - 1", "d^2 + 3"],
        ];
        let field = |minimals: &[&str]| {
            let first = NumberField::new(&MultiPoly::parse(Rationals, minimals[0]).unwrap()).unwrap();
            let adjoin = |field: NumberField, text: &&str| {
                field.adjoin(&MultiPoly::parse(field.clone(), text).unwrap())
            };
            minimals[1..].iter().try_fold(first, adjoin).unwrap()
        };
        towers.map(field).into()
    }

    pub fn random(field: &NumberField, rng: &mut fastrand::Rng, degree: usize, bits: u32) -> Kx {
        let mut coordinate = || Rational::new(rng.i64(-1 << bits..1 << bits) | 1, rng.i64(1..3)).unwrap();
        Poly::new(
            field.clone(),
            (0..=degree).map(|_| Poly::new(Rationals, (0..field.degree()).map(|_| coordinate()))),
        )
    }

    #[test]
    fn lifting_and_norms_give_the_same_factors_and_roots() {
        let mut rng = fastrand::Rng::with_seed(1);
        for field in fields() {
            let text = |text: &str| Poly::parse(field.clone(), text).unwrap();
            let mut inputs =
                vec![text("x^4 + 1"), text("(x^2 - 2)(x^2 + 3)"), field.raised(&field.0.modulus)];
            for (degrees, bits) in [(&[1, 1][..], 40), (&[1, 2, 1], 2), (&[3, 2], 5)] {
                let parts: Vec<Kx> =
                    degrees.iter().map(|&degree| random(&field, &mut rng, degree, bits)).collect();
                inputs.push(Poly::product(field.clone(), &parts).unwrap());
            }
            for f in inputs.into_iter().filter(|f| f.len() * field.degree() <= 48) {
                let by_norm = trager::factors(&Heights::new(&field).unwrap(), &f).unwrap();
                let wanted = Factorization::new(
                    &f,
                    by_norm.into_iter().map(|f| (f, 1)).collect(),
                    Splitting::Irreducible,
                );
                assert_eq!(f.factor().unwrap(), wanted, "{f} over {field:?}");
                let linear = wanted.factors.iter().filter(|(factor, _)| factor.len() == 2).count();
                let roots = f.roots().unwrap();
                assert!(
                    roots.len() == linear && roots.iter().all(|(root, _)| f.evaluate(root).is_zero()),
                    "{f}"
                );
            }
        }
    }
}
