//! Sparse Hensel lifting: the factors gain one variable in each *stage* (Chen and Monagan 2020).
//!
//! The variables that they have run along a geometric sequence of points. At each, the factors are lifted in the new
//! variable. The coefficient of each power of that has no other monomials than are known, unless the first point was
//! unlucky. So a transposed Vandermonde system gives it, from as many points as the fullest level has terms.

use super::axes::{Centered, ImageFactors, Section, is_zero};
use super::hensel::Lifter;
use super::moving::Moving;
use super::outline::Outline;
use super::rows::{around_one, column, from_around_one, times_series};
use crate::control::{explain, progress, threads};
use crate::multivariate::grading::extremes;
use crate::multivariate::interpolation::evaluation::{Grouping, List, Lists, at_point};
use crate::multivariate::interpolation::sparse::{Interpolant, Support};
use crate::multivariate::interpolation::vandermonde::Vandermonde;
use crate::multivariate::layout::Slot;
use crate::ring::{Elements, Random, Slices};
use crate::univariate::division;
use crate::{Result, Ring};

/// The ratios that a stage draws before it gives up. Most are dropped at once, when two monomials get the same value.
const RATIOS: usize = 16;
/// In an extension, so many come first from its prime field.
const PRIME_RATIOS: usize = 16;
/// The points whose images are held at a time.
const BATCH: usize = if cfg!(test) { 3 } else { 144 };

/// A factor in the variables so far. Its coefficients are still the values of its terms at the first point.
struct Partial<F: Ring> {
    support: Support,
    coefficients: List<F>,
    /// The value of each monomial at the ratio of the sequence, over that of a single top. The latest variable is not in yet.
    ratios: List<F>,
}

impl<F: Ring> Centered<'_, F> {
    /// The factors but the largest, whose images are given. Local ones are joined first. `None` means bad luck.
    ///
    /// Each is the family of its levels, with the index of its image. Its last term is a top term, with the coefficient 1.
    pub fn lift(
        &self,
        images: &mut Vec<List<F>>,
        kind: ImageFactors,
        rng: &mut Random,
    ) -> Result<Option<Vec<Interpolant<F>>>> {
        let (field, outline) = (self.field, self.outline);
        let lifter = Lifter::new(field, outline.len(), rng)?;
        let Some(mut sections) = self.sections(&lifter, images, kind, rng)? else { return Ok(None) };
        // A division gives the largest factor, so the others decide the number of points.
        let size = |&i: &usize| images[i].len() + sections.iter().map(|axis| axis[i].degree).sum::<usize>();
        let largest = (0..images.len()).max_by_key(size).unwrap_or(0);
        sections.iter_mut().for_each(|axis| drop(axis.remove(largest)));
        let indices = (0..images.len()).filter(|&i| i != largest);
        let from_image = |i: usize| Partial {
            support: Support::blank(i, vec![1; images[i].len()], outline.monomials.layout),
            coefficients: images[i].clone(),
            ratios: vec![field.one(); images[i].len()],
        };
        let mut partials: Vec<Partial<F>> = indices.map(from_image).collect();
        let (mut ratios, mut latest) = (vec![field.one(); self.values.len()], None);
        for (done, (&variable, axis)) in outline.variables.iter().zip(&sections).enumerate() {
            progress("variables", done, Some(sections.len()));
            if axis.iter().all(|section| section.degree == 0) {
                continue;
            }
            let stage = Stage { centered: self, lifter: &lifter, variable, axis };
            let Some(next) = stage.run(&partials, &mut ratios, latest, rng)? else { return Ok(None) };
            (partials, latest) = (next, Some(variable));
        }
        let Some(inverses) = field.inverses(&self.point) else { return Ok(None) };
        let finish = |Partial { support, coefficients, ratios }: Partial<F>| {
            let coefficients =
                outline.moved(field, coefficients, (support.exponents(), &[ratios.len() - 1]), &inverses)?;
            Ok(coefficients.map(|coefficients| Interpolant { support, coefficients }))
        };
        partials.into_iter().map(finish).collect()
    }
}

impl<F: Ring> Partial<F> {
    /// With a new variable, given for each cell of a section its values along the sequence. `None` if those do not fit the monomials.
    fn extended(
        &self,
        field: &F,
        (slot, most_tops): (Slot, usize),
        ratios: &[F::Element],
        sequences: &[List<F>],
    ) -> Result<Option<Self>> {
        let (known, levels) = (self.support.exponents(), self.support.ranges());
        let mut support = Support::blank(self.support.family, vec![0; levels.len()], known.layout);
        let (mut coefficients, mut next_ratios) = (Vec::new(), Vec::new());
        for (level, terms) in levels.iter().enumerate() {
            let system = Vandermonde::new(field, &ratios[terms.clone()])?;
            let cells = (0..).zip(sequences[level..].iter().step_by(levels.len()));
            for (exponent, sequence) in cells.filter(|(_, sequence)| !is_zero(field, sequence)) {
                let Some(solution) = system.solve(sequence)? else { return Ok(None) };
                for (term, c) in terms.clone().zip(solution).filter(|(_, c)| !field.is_zero(c)) {
                    let start = support.monomials.len();
                    support.monomials.extend_from_slice(known.get(term));
                    slot.add(&mut support.monomials[start..], exponent);
                    support.counts[level] += 1;
                    coefficients.push(c);
                    next_ratios.push(ratios[term].clone());
                }
            }
        }
        let has_top = support.counts.last().is_some_and(|count| (1..=most_tops).contains(count));
        Ok(has_top.then_some(Self { support, coefficients, ratios: next_ratios }))
    }
}

/// The stage of one variable.
struct Stage<'a, F: Ring> {
    centered: &'a Centered<'a, F>,
    lifter: &'a Lifter<'a, F>,
    variable: usize,
    /// The factors at the first point.
    axis: &'a [Section<F>],
}

impl<F: Ring> Stage<'_, F> {
    /// `ratios` are those of the terms of the input. They gain the `latest` variable, as those of the factors do.
    fn run(
        &self,
        partials: &[Partial<F>],
        ratios: &mut List<F>,
        latest: Option<usize>,
        rng: &mut Random,
    ) -> Result<Option<Vec<Partial<F>>>> {
        let Centered { field, outline, coordinates, .. } = *self.centered;
        // A single top is kept at 1 along the sequence. Several are the same in the input and in each factor.
        let kept = usize::from(outline.has_single_top());
        for draw in coordinates.map_or(PRIME_RATIOS, |_| 0)..PRIME_RATIOS + RATIOS {
            let mut point = vec![field.one(); outline.degrees.len()];
            if let Some(variable) = latest {
                point[variable] =
                    if draw < PRIME_RATIOS { field.word(rng.0.u64(..)) } else { field.random(rng) };
            }
            if point.iter().any(|a| field.is_zero(a)) {
                continue;
            }
            let own = |Partial { support, ratios, .. }: &Partial<F>| {
                let terms = (support.exponents(), &[ratios.len() - 1][..kept]);
                Ok(outline
                    .moved(field, ratios.clone(), terms, &point)?
                    .filter(|roots| support.is_parted_by::<F>(roots)))
            };
            let Some(roots) = partials.iter().map(own).collect::<Result<Option<Lists<F>>>>()? else {
                continue;
            };
            let first = |section: &Section<F>| section.rows.iter().map(|c| vec![c.clone()]).collect();
            let mut sequences: Vec<Lists<F>> = self.axis.iter().map(first).collect();
            // In the first stage each level has one term, so the first point is all that it needs.
            if latest.is_some() {
                let (next, cells) = threads::join(
                    20 * ratios.len(),
                    || {
                        outline.moved(
                            field,
                            ratios.clone(),
                            (outline.monomials, &outline.tops[..kept]),
                            &point,
                        )
                    },
                    || by_cell(outline, self.variable),
                );
                match next? {
                    Some(next) if self.follow(partials, &roots, &next, cells, &mut sequences)? => {
                        *ratios = next
                    }
                    _ => continue,
                }
            }
            let slot = outline.monomials.layout.slot(self.variable);
            return (0..partials.len())
                .map(|i| partials[i].extended(field, (slot, outline.tops.len()), &roots[i], &sequences[i]))
                .collect();
        }
        Ok(None)
    }

    /// Adds the further points to the sequences: one more in all than there are terms in a level, to show whether one is
    /// missing. Returns whether the factors were coprime at each.
    fn follow(
        &self,
        partials: &[Partial<F>],
        roots: &[List<F>],
        ratios: &List<F>,
        (terms, cells): (Grouping, Vec<usize>),
        sequences: &mut [Lists<F>],
    ) -> Result<bool> {
        let (field, outline, len) = (self.centered.field, self.centered.outline, self.centered.outline.len());
        let count = partials.iter().map(|partial| partial.support.longest()).max().unwrap_or(0);
        explain!("{count} more liftings in two variables give the factors a further variable");
        field.reserve_lists(
            count as f64 * sequences.iter().map(Vec::len).sum::<usize>() as f64 / 4.0,
            "the images of the factors",
        )?;
        let [values, ratios] =
            threads::both(8 * ratios.len(), |i| Ok(terms.arrange([&self.centered.values, ratios][i])))?;
        let coordinates = self.centered.coordinates;
        let mut input = Moving::new(field, coordinates, values, &ratios, terms.groups);
        let moving = |(partial, roots): (&Partial<F>, _)| {
            Moving::new(field, coordinates, partial.coefficients.clone(), roots, partial.support.ranges())
        };
        let mut known: Vec<Moving<F>> =
            partials.iter().zip(roots.iter().map(Vec::as_slice)).map(moving).collect();
        let size = len * (outline.degrees[self.variable] as usize + 1);
        for done in (0..count).step_by(BATCH) {
            let batch = BATCH.min(count - done);
            let sums = input.sums(batch)?;
            let images: Vec<Lists<F>> =
                known.iter_mut().map(|factor| factor.sums(batch)).collect::<Result<_>>()?;
            let lift = |&point: &usize| {
                let mut rows = field.zeros(size);
                cells.iter().zip(&sums).for_each(|(&cell, sums)| rows[cell].clone_from(&sums[point]));
                self.sections(&rows, images.iter().map(|levels| at_point(levels, point)).collect())
            };
            let cycles = 20_000 + 2 * field.cost() * size * len;
            for sections in threads::map(&Vec::from_iter(0..batch), cycles, lift)? {
                let Some(sections) = sections else { return Ok(false) };
                let cells = sequences.iter_mut().flatten();
                cells.zip(sections).for_each(|(sequence, value)| sequence.push(value));
            }
        }
        Ok(true)
    }

    /// The rows of one factor after another, given those of the input and the images of the factors.
    fn sections(&self, rows: &[F::Element], mut images: Lists<F>) -> Result<Option<List<F>>> {
        let (field, len) = (self.centered.field, self.centered.outline.len());
        let order = self.axis.iter().map(|section| section.degree).max().unwrap_or(0) + 1;
        let mut f = around_one(field, rows, len, order)?;
        let lead = (!self.centered.outline.has_single_top()).then(|| column::<F>(&f, len, len - 1));
        if let Some(lead) = &lead {
            let Some(inverse) = field.inverse(&lead[0]) else { return Ok(None) };
            if images.iter().any(|image| image.last() != lead.first()) {
                return Ok(None);
            }
            images.iter_mut().chain([&mut f]).for_each(|list| field.scale_slice(list, &inverse));
        }
        let known = images[1..]
            .iter()
            .try_fold(images[0].clone(), |product, image| field.product(&product, image))?;
        images.insert(0, division::quotient(field, &f[..len], &known)?);
        let Some(lifted) = self.lifter.lift(&f, &images)? else { return Ok(None) };
        let mut all = Vec::new();
        for (series, section) in lifted[1..].iter().zip(self.axis) {
            let (rows, len) = (&series[..section.rows.len()], series.len() / order);
            let multiple = lead.as_ref().map(|lead| times_series(field, rows, len, lead)).transpose()?;
            all.append(&mut from_around_one(field, multiple.as_deref().unwrap_or(rows), len, section.top)?);
        }
        Ok(Some(all))
    }
}

/// The terms, grouped by their cell in the rows along an axis, and the cell of each group. No group is empty.
fn by_cell(outline: &Outline, variable: usize) -> (Grouping, Vec<usize>) {
    let (slot, len) = (outline.monomials.layout.slot(variable), outline.len() as i64);
    let cell = |(monomial, level): (&[u64], &i64)| slot.get(monomial) as i64 * len + level;
    let cells: Vec<i64> = outline.monomials.iter().zip(&outline.levels).map(cell).collect();
    let (low, high) = extremes(&cells);
    let mut terms = Grouping::new(&cells, (low, high));
    let filled = (low as usize..)
        .zip(&terms.groups)
        .filter(|(_, group)| !group.is_empty())
        .map(|(cell, _)| cell)
        .collect();
    terms.groups.retain(|group| !group.is_empty());
    (terms, filled)
}
