//! Factors over a finite field of `q` elements: first by degree, and then at random among those of one degree.

use super::characters::Characters;
use super::composition::ModularComposition;
use super::frobenius::{Frobenius, image_of_x};
use super::{Splitting, graeffe, quadratic, short_words};
use crate::control::{self, checkpoint, explain, progress, threads};
use crate::ring::{Random, Slices};
use crate::univariate::quotient_ring::QuotientRing;
use crate::{Integer, Poly, Result, Ring};

/// The product of all the irreducible factors of one degree.
pub(crate) struct DegreeClass<R: Ring> {
    pub product: Poly<R>,
    pub degree: usize,
    /// `x^q` modulo a multiple of the product. Linear factors and short products over words do without it.
    frobenius: Poly<R>,
}

/// Which classes are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Degrees {
    All,
    /// At least the first.
    Lowest,
}

fn order<R: Ring>(f: &Poly<R>) -> Integer {
    f.ring.order().expect("the field is finite")
}

/// The order of the field in which a separator has its values.
fn separating_order<R: Ring>(f: &Poly<R>) -> Integer {
    if R::CONJUGATES { f.ring.characteristic() } else { order(f) }
}

fn x<R: Ring>(f: &Poly<R>) -> Poly<R> {
    f.with(vec![f.ring.zero(), f.ring.one()])
}

/// The factors that are wanted of a monic square-free polynomial.
pub(crate) fn split<R: Ring>(f: Poly<R>, splitting: Splitting) -> Result<Vec<Poly<R>>> {
    match splitting {
        Splitting::Squarefree => Ok(vec![f]),
        Splitting::Linear => linear_factors(f),
        Splitting::Irreducible => factors(f),
    }
}

/// The irreducible factors of a monic square-free polynomial.
pub(crate) fn factors<R: Ring>(f: Poly<R>) -> Result<Vec<Poly<R>>> {
    if f.len() == 2 {
        return Ok(vec![f]);
    } else if let Some(factors) = quadratic::factors(&f, &order(&f))? {
        explain_degrees(&|| factors.iter().map(|factor| factor.len() - 1).collect());
        return Ok(factors);
    }
    let classes = distinct_degree_factors(&f, Degrees::All)?;
    explain_degrees(&|| degrees(&classes));
    equal_degree_factors(classes)
}

pub(crate) fn explain_degrees(degrees: &dyn Fn() -> Vec<usize>) {
    explain!("the irreducible factors have the degrees {:?}, as gcds with x^(q^d) - x show", degrees());
}

/// The irreducible factors of a monic square-free polynomial, which all have this degree.
pub(crate) fn factors_of_degree<R: Ring>(f: Poly<R>, degree: usize) -> Result<Vec<Poly<R>>> {
    let frobenius = f.with(if degree > 1 && f.len() > degree + 1 {
        image_of_x(&QuotientRing::new(&f)?)?
    } else {
        Vec::new()
    });
    equal_degree_factors(vec![DegreeClass { product: f, degree, frobenius }])
}

pub(crate) fn linear_factors<R: Ring>(f: Poly<R>) -> Result<Vec<Poly<R>>> {
    if let Some(factors) = quadratic::factors(&f, &order(&f))? {
        return Ok(factors.into_iter().filter(|factor| factor.len() == 2).collect());
    }
    equal_degree_factors(vec![linear_class(&f)?])
}

pub(crate) fn linear_class<R: Ring>(f: &Poly<R>) -> Result<DegreeClass<R>> {
    if let Some(classes) = short_classes(f, 1)? {
        let product =
            classes.into_iter().next().map_or_else(|| Poly::one(f.ring.clone()), |class| class.product);
        return Ok(DegreeClass { product, degree: 1, frobenius: f.with(Vec::new()) });
    }
    let frobenius = f.with(image_of_x(&QuotientRing::new(f)?)?);
    let product = f.euclidean_gcd(&frobenius.checked_sub(&x(f))?)?;
    Ok(DegreeClass { product, degree: 1, frobenius })
}

/// The classes up to a degree, if `f` is short and over words.
fn short_classes<R: Ring>(f: &Poly<R>, most: usize) -> Result<Option<Vec<DegreeClass<R>>>> {
    let Some(short) = short_words::of(f) else { return Ok(None) };
    let class = |(product, degree): &(_, usize)| DegreeClass {
        product: short_words::over(&f.ring, product),
        degree: *degree,
        frobenius: f.with(Vec::new()),
    };
    Ok(Some(short_words::classes(&short, most)?.iter().map(class).collect()))
}

pub(crate) fn degrees<R: Ring>(classes: &[DegreeClass<R>]) -> Vec<usize> {
    classes
        .iter()
        .flat_map(|class| std::iter::repeat_n(class.degree, (class.product.len() - 1) / class.degree))
        .collect()
}

/// The distinct-degree factorisation of a monic square-free polynomial, by ascending degree.
///
/// A factor of degree `d` divides `x^(q^a) - x^(q^b)` just if `d` divides `a - b`. So a product of such differences
/// tests a whole range of degrees with one gcd (Kaltofen and Shoup).
pub(crate) fn distinct_degree_factors<R: Ring>(f: &Poly<R>, wanted: Degrees) -> Result<Vec<DegreeClass<R>>> {
    if let Some(classes) = short_classes(f, f.len() - 1)? {
        return Ok(classes);
    }
    threads::sustained(100 * f.len().pow(2), || distinct_degrees_by_steps(f, wanted))
}

fn distinct_degrees_by_steps<R: Ring>(f: &Poly<R>, wanted: Degrees) -> Result<Vec<DegreeClass<R>>> {
    let (mut rest, mut classes, mut tested) = (f.clone(), Vec::new(), 0);
    let (frobenius, mut babies) = baby_steps(f)?;
    let mut leap = babies.pop().expect("there is a last step");
    let (width, mut giant) = (babies.len(), leap.clone());
    let is_open = |rest: &Poly<R>, tested: usize, classes: &[_]| {
        rest.len() > 2 * (tested + 1) && (classes.is_empty() || wanted == Degrees::All)
    };
    while is_open(&rest, tested, &classes) {
        // The steps are taken modulo what is left, and reduced again when that has shrunk by a quarter.
        let (modulus, quotient) = (rest.clone(), QuotientRing::new(&rest)?);
        for step in babies.iter_mut().chain([&mut leap, &mut giant]) {
            *step = step.field_div_rem(&modulus)?.1;
        }
        let mut composer = None;
        while is_open(&rest, tested, &classes) && 4 * rest.len() > 3 * modulus.len() {
            progress("degrees", tested, Some(rest.len() / 2));
            if tested > 0 {
                let uses = (rest.len() / 2 - tested) / width / 2 + 1;
                let ready = composer
                    .take()
                    .map_or_else(|| ModularComposition::new(&quotient, &leap.coefficients, uses), Ok)?;
                giant = f.with(composer.insert(ready).apply(&giant.coefficients)?);
            }
            let differences =
                babies.iter().rev().take((rest.len() - 1) / 2 - tested).map(|baby| giant.checked_sub(baby));
            let differences: Vec<Poly<R>> = differences.collect::<Result<_>>()?;
            let product =
                quotient.product(&differences.iter().map(Poly::coefficients).collect::<Vec<_>>())?;
            let mut found = rest.euclidean_gcd(&f.with(product))?;
            rest = rest.field_quotient(&found)?;
            for (degree, difference) in (tested + 1..).zip(&differences) {
                if found.len() == 1 {
                    break;
                }
                let (product, degree) = if found.len() <= 2 * degree {
                    (found.clone(), found.len() - 1)
                } else {
                    (found.euclidean_gcd(difference)?, degree)
                };
                if product.len() > 1 {
                    found = found.field_quotient(&product)?;
                    classes.push(DegreeClass { product, degree, frobenius: frobenius.clone() });
                }
            }
            tested += width;
        }
    }
    if rest.len() > 1 && rest.len() <= 2 * (tested + 1) {
        classes.push(DegreeClass { degree: rest.len() - 1, product: rest, frobenius });
    }
    Ok(classes)
}

/// `x^q`, and `x^(q^i)` for `i` from 0 to about `sqrt(n / 2)`, modulo `f`.
fn baby_steps<R: Ring>(f: &Poly<R>) -> Result<(Poly<R>, Vec<Poly<R>>)> {
    let (quotient, width) = (QuotientRing::new(f)?, (f.len() / 2).isqrt().max(1));
    let (image, mut steps) = (image_of_x(&quotient)?, vec![x(f)]);
    for step in Frobenius::relative(&quotient, image.clone()).orbit(image, width)? {
        steps.push(f.with(step));
    }
    Ok((steps[1].clone(), steps))
}

pub(crate) fn equal_degree_factors<R: Ring>(classes: Vec<DegreeClass<R>>) -> Result<Vec<Poly<R>>> {
    let (mut factors, mut rng) = (Vec::new(), Random(control::random()));
    let (most_factors, mut characters) =
        (classes.iter().map(|class| class.product.len() / class.degree).max(), None);
    // Each class comes with a separator of a multiple, which serves for as long as it tells some factors apart.
    let mut pending: Vec<_> =
        classes.into_iter().map(|class| (class.product.with(Vec::new()), class)).collect();
    while let Some((separator, DegreeClass { product, degree, frobenius })) = pending.pop() {
        checkpoint()?;
        if product.len() <= degree + 1 {
            factors.extend((product.len() > 1).then_some(product));
        } else if let Some(linear) = quadratic::factors(&product, &order(&product))? {
            factors.extend(linear);
        } else if let Some(short) = short_words::of(&product) {
            for part in short_words::parts(&short, degree)? {
                let product = short_words::over(&product.ring, &part);
                pending
                    .push((separator.clone(), DegreeClass { product, degree, frobenius: frobenius.clone() }));
            }
        } else if degree == 1
            && graeffe::suits(&product)
            && let Some(roots) = graeffe::roots(&product)?
        {
            let ring = &product.ring;
            factors.extend(roots.iter().map(|root| product.with(vec![ring.neg(root), ring.one()])));
        } else {
            let (quotient, frobenius) = (QuotientRing::new(&product)?, frobenius.field_div_rem(&product)?.1);
            let mut separator = separator.field_div_rem(&product)?.1;
            while separator.len() <= 1 {
                separator = product.with(random_separator(&quotient, degree, &frobenius, &mut rng)?);
            }
            let new = || {
                Characters::new(
                    &product.ring,
                    separating_order(&product),
                    most_factors.unwrap_or(0),
                    &mut rng,
                )
            };
            let ready = characters.take().map_or_else(new, Ok)?;
            let parts = if let Some(characters) = characters.insert(ready) {
                characters.parts(&quotient, &product, degree, &separator, &mut rng)?
            } else {
                let part = random_divisor(&quotient, &product, &separator, &mut rng)?;
                vec![product.field_quotient(&part)?, part]
            };
            for product in parts {
                pending
                    .push((separator.clone(), DegreeClass { product, degree, frobenius: frobenius.clone() }));
            }
        }
    }
    Ok(factors)
}

/// A *separator* of factors of this degree: a residue that is a constant modulo each. It is the trace of a random
/// residue, and lies in the prime field if the ring conjugates.
fn random_separator<R: Ring>(
    quotient: &QuotientRing<R>,
    degree: usize,
    frobenius: &Poly<R>,
    rng: &mut Random,
) -> Result<Vec<R::Element>> {
    let ring = quotient.ring();
    let mut trace: Vec<_> =
        (0..if degree == 1 { 2 } else { quotient.degree() }).map(|_| ring.random(rng)).collect();
    if degree > 1 {
        trace = Frobenius::relative(quotient, frobenius.coefficients.to_vec()).trace(&trace, degree)?;
    }
    if R::CONJUGATES && ring.absolute_degree() > 1 {
        Frobenius::absolute(quotient)?.trace(&trace, ring.absolute_degree())
    } else {
        Ok(trace)
    }
}

/// A divisor of the modulus `f` that has each value of a separator with a chance of about a half (Cantor and
/// Zassenhaus).
pub(crate) fn random_divisor<R: Ring>(
    quotient: &QuotientRing<R>,
    f: &Poly<R>,
    separator: &Poly<R>,
    rng: &mut Random,
) -> Result<Poly<R>> {
    let (ring, q) = (&f.ring, separating_order(f));
    let constant =
        if R::CONJUGATES { ring.integer(&Integer::random_below(&q, &mut rng.0)) } else { ring.random(rng) };
    let mut test = separator.coefficients.to_vec();
    if q.trailing_zeros() == 0 {
        ring.add_slice(&mut test, &[constant]);
        test = quotient.power(&test, &(&q >> 1))?;
    } else if q.trailing_zeros() > 1 {
        ring.scale_slice(&mut test, &constant);
        let mut power = test.clone();
        for _ in 1..q.trailing_zeros() {
            power = quotient.mul(&power, &power)?;
            ring.add_shifted(&mut test, &power, 0);
        }
    }
    f.euclidean_gcd(&f.with(test).checked_sub(&Poly::one(ring.clone()))?)
}
