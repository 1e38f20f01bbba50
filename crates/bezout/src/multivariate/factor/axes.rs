//! The factors along the *axes*: the lines through one point on which a single variable moves.
//!
//! Each variable is taken as its value at the point times `y`. A product of factors of the image at a random point that
//! is a polynomial along every axis is nearly always the image of a true factor, even if each axis alone splits it further.

use super::hensel::Lifter;
use super::outline::Outline;
use super::recombine::{PowerSums, classes, spare_rows};
use super::rows::{around_one, column, from_around_one, times_series};
use crate::control::{explain, threads};
use crate::multivariate::image_field::Coordinates;
use crate::multivariate::interpolation::evaluation::List;
use crate::ring::{Elements, Random, Slices};
use crate::{Result, Ring};

/// Power sums are tried first where a whole lifting has this many times their rows.
const FAR_FEWER_ROWS: usize = 2;
/// A product of series is compared with the input at so many points. A false match only wastes an attempt.
const TRIAL_POINTS: usize = 2;

/// A polynomial over a finite field, seen from a point without a zero.
pub(super) struct Centered<'a, F: Ring> {
    pub field: &'a F,
    pub outline: &'a Outline<'a>,
    pub point: List<F>,
    /// The value of each term at the point, over that of the top.
    pub values: List<F>,
    pub coordinates: Option<&'a Coordinates<F>>,
}

/// A factor along an axis: a polynomial in `t` and `y` that `y` does not divide, or else its multiple with the input's top.
pub(super) struct Section<F: Ring> {
    /// For each power of `y`, the coefficients in `t`.
    pub rows: List<F>,
    pub degree: usize,
    /// The power of `y` that is its leading coefficient in `t`, where the top is a single term.
    pub top: usize,
}

/// For each of the variables beside the pivot, the section of each factor.
pub(super) type Sections<F> = Vec<Vec<Section<F>>>;

/// What is known of the factors of the image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ImageFactors {
    /// They are the images of true factors, unless the point is unlucky.
    Global,
    /// They are those over the finite field, of which several mostly join into one true factor.
    Local,
}

enum Along<F: Ring> {
    Polynomials(Vec<Section<F>>),
    Joined(Vec<List<F>>),
    Unlucky,
}

impl<'a, F: Ring> Centered<'a, F> {
    /// `None` if the top vanishes.
    pub fn new(field: &'a F, outline: &'a Outline, input: List<F>, point: List<F>) -> Result<Option<Self>> {
        let values = outline.moved(field, input, (outline.monomials, &outline.tops), &point)?;
        Ok(values.map(|values| Self { field, outline, point, values, coordinates: None }))
    }

    /// The rows along the axis of a variable. With `None`, the one row is the image at the point.
    pub fn rows(&self, variable: Option<usize>) -> List<F> {
        let (field, Outline { monomials, levels, degrees, .. }, len) =
            (self.field, self.outline, self.outline.len());
        let mut rows = field.zeros(len * variable.map_or(1, |v| degrees[v] as usize + 1));
        let slot = variable.map(|v| monomials.layout.slot(v));
        for ((monomial, &level), value) in monomials.iter().zip(levels).zip(&self.values) {
            let cell = &mut rows[slot.map_or(0, |slot| slot.get(monomial) as usize * len) + level as usize];
            *cell = field.add(cell, value);
        }
        rows
    }

    /// The sections of the monic factors of the image. Local ones are joined as far as the axes prove that they belong
    /// together; if one is left, there are no sections. `None` means bad luck.
    pub fn sections(
        &self,
        lifter: &Lifter<F>,
        factors: &mut Vec<List<F>>,
        kind: ImageFactors,
        rng: &mut Random,
    ) -> Result<Option<Sections<F>>> {
        let (variables, mut sections) = (&self.outline.variables, Vec::new());
        if kind == ImageFactors::Global && factors.len() > 1 {
            // Nothing is joined, so the axes are independent, and any numbers will do.
            let along = |&variable: &usize| {
                let rng = &mut Random(fastrand::Rng::with_seed(0));
                Ok(match self.along(lifter, variable, factors, kind, rng)? {
                    Along::Polynomials(found) => Some(found),
                    _ => None,
                })
            };
            let cycles = self.field.cost() * (4 * self.values.len() + 50 * self.outline.len().pow(2));
            return Ok(threads::map(variables, cycles, along)?.into_iter().collect());
        }
        // The short axes go first, as they join factors at the least cost.
        while let Some(&variable) = variables.iter().rev().nth(sections.len()).filter(|_| factors.len() > 1) {
            match self.along(lifter, variable, factors, kind, rng)? {
                Along::Polynomials(found) => sections.push(found),
                Along::Joined(joined) => {
                    explain!(
                        "a lifting in two variables joins {} factors of the image into {}",
                        factors.len(),
                        joined.len()
                    );
                    (*factors, sections) = (joined, Vec::new());
                }
                Along::Unlucky => return Ok(None),
            }
        }
        sections.reverse();
        Ok(Some(sections))
    }

    fn along(
        &self,
        lifter: &Lifter<F>,
        variable: usize,
        factors: &[List<F>],
        kind: ImageFactors,
        rng: &mut Random,
    ) -> Result<Along<F>> {
        let (field, len, degree) = (self.field, self.outline.len(), self.outline.degrees[variable] as usize);
        field
            .reserve_lists(factors.len() as f64 * len as f64 * degree as f64, "the lifting of the factors")?;
        let rows = self.rows(Some(variable));
        let has_single_top = self.outline.has_single_top();
        if is_zero(field, &rows[..len]) || is_zero(field, &rows[degree * len..]) {
            return Ok(Along::Unlucky);
        }
        let joined = |classes: Vec<Vec<usize>>| {
            let product = |class: &Vec<usize>| {
                class.iter().try_fold(vec![field.one()], |product, &i| field.product(&product, &factors[i]))
            };
            classes.iter().map(product).collect::<Result<_>>().map(Along::Joined)
        };
        if kind == ImageFactors::Local
            && has_single_top
            && let sums =
                PowerSums::new(field, &rows, len, self.outline.top_exponent(variable), factors.len())
            && FAR_FEWER_ROWS * sums.order < degree
        {
            let Some(lifted) = lifter.lift(&around_one(field, &rows, len, sums.order)?, factors)? else {
                return Ok(Along::Unlucky);
            };
            let classes = sums.classes(field, &lifted)?;
            if classes.len() < factors.len() {
                return joined(classes);
            }
        }
        let mut spare = if kind == ImageFactors::Local { spare_rows(factors.len()) } else { 0 };
        loop {
            let order = degree + 1 + spare;
            field.reserve_lists((factors.len() * len * order) as f64, "the lifting of the factors")?;
            let f = around_one(field, &rows, len, order)?;
            let Some(lifted) = lifter.lift(&f, factors)? else { return Ok(Along::Unlucky) };
            let sections = match has_single_top {
                true => self.polynomials(variable, &lifted, order)?,
                false => self.multiples(&f[..len * (degree + 1)], &lifted, order, rng)?,
            };
            if let Some(sections) = sections {
                return Ok(Along::Polynomials(sections));
            } else if kind == ImageFactors::Global {
                return Ok(Along::Unlucky);
            }
            let classes = classes(field, &f, &lifted, degree, order, rng)?;
            if classes.len() < factors.len() {
                return joined(classes);
            } else if order > 2 * len * degree {
                // No false solution survives a precision beyond the degree of a resultant, but at unlucky values of `t`.
                return Ok(Along::Unlucky);
            }
            spare *= 2;
        }
    }

    /// The lifted factors as polynomials, if their degrees add up. Then their product is exact.
    fn polynomials(
        &self,
        variable: usize,
        lifted: &[List<F>],
        order: usize,
    ) -> Result<Option<Vec<Section<F>>>> {
        let (field, degree, top) =
            (self.field, self.outline.degrees[variable] as usize, self.outline.top_exponent(variable));
        let (mut sections, mut degrees, mut tops) = (Vec::new(), 0, 0);
        for series in lifted {
            // The first factor has the whole leading coefficient already.
            let (len, power) = (series.len() / order, if sections.is_empty() { 0 } else { top });
            let rows = from_around_one(field, &series[..len * (degree + 1)], len, power)?;
            let mut filled =
                rows.chunks_exact(len).enumerate().filter(|(_, row)| !is_zero(field, row)).map(|(e, _)| e);
            let low = filled.next().unwrap_or(0);
            let high = filled.next_back().unwrap_or(low);
            (degrees, tops) = (degrees + high - low, tops + top - low);
            if degrees > degree {
                return Ok(None);
            }
            sections.push(Section {
                rows: rows[low * len..(high + 1) * len].to_vec(),
                degree: high - low,
                top: top - low,
            });
        }
        Ok((degrees == degree && tops == top).then_some(sections))
    }

    /// Their multiples with the leading coefficient of `f` as polynomials, if their product is that of `f` by a power of it.
    fn multiples(
        &self,
        f: &[F::Element],
        lifted: &[List<F>],
        order: usize,
        rng: &mut Random,
    ) -> Result<Option<Vec<Section<F>>>> {
        let (field, len) = (self.field, self.outline.len());
        let (lead, mut multiples) = (column::<F>(f, len, len - 1), Vec::new());
        for series in lifted {
            let (len, head) = (series.len() / order, &series[..series.len() / order * lead.len()]);
            // The first factor has the whole leading coefficient already.
            multiples.push(if multiples.is_empty() {
                head.to_vec()
            } else {
                times_series(field, head, len, &lead)?
            });
        }
        for _ in 0..TRIAL_POINTS {
            let (s, powers) = (field.random(rng), field.powers(&field.random(rng), len));
            let value = |g: &[F::Element]| {
                field.value(
                    &Vec::from_iter(g.chunks_exact(g.len() / lead.len()).map(|row| field.dot(row, &powers))),
                    &s,
                )
            };
            let product = multiples.iter().fold(field.one(), |product, g| field.mul(&product, &value(g)));
            if product != field.mul(&value(f), &field.power(&field.value(&lead, &s), lifted.len() as u64 - 1))
            {
                return Ok(None);
            }
        }
        let section = |series: &List<F>| {
            let len = series.len() / lead.len();
            let degree = series.iter().rposition(|c| !field.is_zero(c)).unwrap_or(0) / len;
            Ok(Section {
                rows: from_around_one(field, &series[..len * (degree + 1)], len, 0)?,
                degree,
                top: 0,
            })
        };
        multiples.iter().map(section).collect::<Result<_>>().map(Some)
    }
}

pub(super) fn is_zero<F: Ring>(field: &F, list: &[F::Element]) -> bool {
    list.iter().all(|c| field.is_zero(c))
}
