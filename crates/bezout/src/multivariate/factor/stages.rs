//! Sparse Hensel lifting: the factors gain one variable in each *stage* (Chen and Monagan 2020).
//!
//! The variables that they have run along a geometric sequence of points. At each, the factors are lifted in the new
//! variable. The coefficient of each power of that has no other monomials than are known, unless the first point was
//! unlucky. So a transposed Vandermonde system gives it, from as many points as the fullest level has terms.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::axes::{Centered, ImageFactors, Section, is_zero};
use super::grading::Grading;
use super::hensel::{Lifter, List, around_one, from_around_one};
use crate::control::{explain, progress, threads};
use crate::multivariate::interpolation::Support;
use crate::multivariate::interpolation::evaluation::{geometric_sums, multiply_by_monomials};
use crate::multivariate::layout::{Layout, Slot};
use crate::multivariate::weights::{ByLevel, extremes};
use crate::ring::{Elements, Random, Slices};
use crate::univariate::division;
use crate::univariate::evaluation::SubproductTree;
use crate::{Result, Ring};

/// The ratios that a stage draws before it gives up. Most are dropped at once, when two monomials get the same value.
const RATIOS: usize = 16;
/// The points whose images are held at a time.
const BATCH: usize = if cfg!(test) { 3 } else { 64 };

/// A factor by its levels, without the exponents of the pivot. Its last term is its top, with the coefficient 1.
pub(super) struct Factor<F: Ring> {
    /// Its `part` is the index of its image.
    pub support: Support<usize>,
    pub coefficients: List<F>,
}

/// A factor in the variables so far. Its coefficients are still the values of its terms at the first point.
struct Partial<F: Ring> {
    factor: Factor<F>,
    /// The value of each monomial, over that of the top, at the ratio of the sequence. The latest variable is not in yet.
    ratios: List<F>,
}

/// Terms in groups, at a point that moves along the sequence.
struct Moving<'a, F: Ring> {
    values: List<F>,
    ratios: &'a [F::Element],
    groups: Vec<Range<usize>>,
}

/// The terms of the input in one stage.
struct Input<'a, F: Ring> {
    ratios: List<F>,
    /// As [`by_cell`] gives them.
    terms: ByLevel<'a>,
    cells: Vec<usize>,
}

enum Stage<F: Ring> {
    Done(Vec<Partial<F>>),
    UnluckyRatio,
    UnluckyPoint,
}

impl<F: Ring> Centered<'_, F> {
    /// The factors but the largest, whose images are given. Local ones are joined first. `None` means bad luck.
    pub fn lift(
        &self,
        images: &mut Vec<List<F>>,
        kind: ImageFactors,
        rng: &mut Random,
    ) -> Result<Option<Vec<Factor<F>>>> {
        let (field, grading) = (self.field, self.grading);
        let lifter = Lifter::new(field, grading.len(), rng)?;
        let Some(mut sections) = self.sections(&lifter, images, kind, rng)? else { return Ok(None) };
        // A division gives the largest factor, so the others decide the number of points.
        let size = |&i: &usize| images[i].len() + sections.iter().map(|axis| axis[i].degree).sum::<usize>();
        let largest = (0..images.len()).max_by_key(size).unwrap_or(0);
        sections.iter_mut().for_each(|axis| drop(axis.remove(largest)));
        let indices = (0..images.len()).filter(|&i| i != largest);
        let layout = grading.monomials.layout;
        let mut partials: Vec<Partial<F>> =
            indices.map(|i| Partial::from_image(field, layout, i, &images[i])).collect();
        let (mut ratios, mut latest) = (vec![field.one(); self.values.len()], None);
        for (done, (&variable, axis)) in grading.variables.iter().zip(&sections).enumerate() {
            progress("variables", done, Some(sections.len()));
            if axis.iter().all(|section| section.degree == 0) {
                continue;
            }
            let work = Work { centered: self, lifter: &lifter, variable, axis };
            let Some(next) = work.stage(&partials, &mut ratios, latest, rng)? else { return Ok(None) };
            (partials, latest) = (next, Some(variable));
        }
        let Some(inverses) = field.inverses(&self.point) else { return Ok(None) };
        let finish = |Partial { factor: Factor { support, mut coefficients }, .. }: Partial<F>| {
            multiply_by_monomials(
                field,
                &mut coefficients,
                (layout, &support.monomials, None),
                &grading.degrees,
                &inverses,
            )?;
            let inverse = field.invert(&coefficients[coefficients.len() - 1], "a top coefficient")?;
            field.scale_slice(&mut coefficients, &inverse);
            Ok(Factor { support, coefficients })
        };
        partials.into_iter().map(finish).collect::<Result<_>>().map(Some)
    }
}

impl<F: Ring> Partial<F> {
    fn from_image(field: &F, layout: Layout, index: usize, image: &[F::Element]) -> Self {
        let support = Support {
            part: index,
            counts: vec![1; image.len()],
            layout,
            monomials: vec![0; image.len() * layout.words],
        };
        Self {
            factor: Factor { support, coefficients: image.to_vec() },
            ratios: vec![field.one(); image.len()],
        }
    }

    fn levels(&self) -> Vec<Range<usize>> {
        let mut end = 0;
        let level = |count: &usize| {
            end += count;
            end - count..end
        };
        self.factor.support.counts.iter().map(level).collect()
    }

    /// With a new variable, given for each cell of a section its values along the sequence. `None` if those do not fit the monomials.
    fn extended(
        &self,
        field: &F,
        slot: Slot,
        ratios: &[F::Element],
        sequences: &[List<F>],
    ) -> Result<Option<Self>> {
        let (Support { part, layout, monomials: known, .. }, levels) = (&self.factor.support, self.levels());
        let mut support =
            Support { part: *part, counts: vec![0; levels.len()], layout: *layout, monomials: Vec::new() };
        let (mut coefficients, mut next_ratios) = (Vec::new(), Vec::new());
        for (level, terms) in levels.iter().enumerate() {
            let tree = SubproductTree::new(field, &ratios[terms.clone()])?;
            let (recurrence, slopes) = (tree.product(), tree.inverse_slopes()?);
            let cells = (0..).zip(sequences[level..].iter().step_by(levels.len()));
            for (exponent, sequence) in cells.filter(|(_, sequence)| !is_zero(field, sequence)) {
                if let Some(start) = sequence.len().checked_sub(recurrence.len())
                    && !field.is_zero(&field.dot(&recurrence, &sequence[start..]))
                {
                    return Ok(None);
                }
                for (term, c) in terms
                    .clone()
                    .zip(tree.solve_transposed(sequence, &slopes)?)
                    .filter(|(_, c)| !field.is_zero(c))
                {
                    let start = support.monomials.len();
                    support.monomials.extend_from_slice(&known[term * layout.words..][..layout.words]);
                    slot.add(&mut support.monomials[start..], exponent);
                    support.counts[level] += 1;
                    coefficients.push(c);
                    next_ratios.push(ratios[term].clone());
                }
            }
        }
        let has_single_top = support.counts.last() == Some(&1);
        Ok(has_single_top.then_some(Self { factor: Factor { support, coefficients }, ratios: next_ratios }))
    }
}

impl<'a, F: Ring> Moving<'a, F> {
    /// At the second point.
    fn new(field: &F, mut values: List<F>, ratios: &'a [F::Element], groups: Vec<Range<usize>>) -> Self {
        field.mul_slice(&mut values, ratios);
        Self { values, ratios, groups }
    }

    /// For each group, its sums at the next points.
    fn sums(&mut self, field: &F, count: usize) -> Result<Vec<List<F>>> {
        geometric_sums(field, &mut self.values, self.ratios, &self.groups, count)
    }
}

/// The stage of one variable.
struct Work<'a, F: Ring> {
    centered: &'a Centered<'a, F>,
    lifter: &'a Lifter<'a, F>,
    variable: usize,
    /// The factors at the first point.
    axis: &'a [Section<F>],
}

impl<F: Ring> Work<'_, F> {
    /// `ratios` are those of the terms of the input. They gain the `latest` variable, as those of the factors do.
    fn stage(
        &self,
        partials: &[Partial<F>],
        ratios: &mut List<F>,
        latest: Option<usize>,
        rng: &mut Random,
    ) -> Result<Option<Vec<Partial<F>>>> {
        let Centered { field, grading, .. } = *self.centered;
        for _ in 0..RATIOS {
            let mut point = vec![field.one(); grading.degrees.len()];
            latest.iter().for_each(|&variable| point[variable] = field.random(rng));
            let moved = |ratios: &List<F>, monomials: &[u64], top: usize| {
                let mut ratios = ratios.clone();
                multiply_by_monomials(
                    field,
                    &mut ratios,
                    (grading.monomials.layout, monomials, None),
                    &grading.degrees,
                    &point,
                )?;
                let inverse = field.invert(&ratios[top], "a ratio")?;
                field.scale_slice(&mut ratios, &inverse);
                Ok(ratios)
            };
            if point.iter().any(|a| field.is_zero(a)) {
                continue;
            }
            let own = |partial: &Partial<F>| {
                moved(&partial.ratios, &partial.factor.support.monomials, partial.ratios.len() - 1)
            };
            let roots: Vec<List<F>> = partials.iter().map(own).collect::<Result<_>>()?;
            let are_distinct = |list: &[F::Element]| {
                list.len() < 2 || list.iter().collect::<FxHashSet<_>>().len() == list.len()
            };
            if !partials
                .iter()
                .zip(&roots)
                .all(|(partial, roots)| partial.levels().into_iter().all(|level| are_distinct(&roots[level])))
            {
                continue;
            }
            let input = |_| {
                let (ratios, (terms, cells)) = threads::join(
                    20 * ratios.len(),
                    || moved(ratios, grading.monomials.words, grading.top),
                    || by_cell(grading, self.variable),
                );
                ratios.map(|ratios| Input { ratios, terms, cells })
            };
            let input = latest.map(input).transpose()?;
            match self.with_ratios(partials, &roots, input.as_ref())? {
                Stage::Done(next) => {
                    input.into_iter().for_each(|input| *ratios = input.ratios);
                    return Ok(Some(next));
                }
                Stage::UnluckyRatio => {}
                Stage::UnluckyPoint => break,
            }
        }
        Ok(None)
    }

    /// The first stage has no ratios for the input, as the first point is all that it needs.
    fn with_ratios(
        &self,
        partials: &[Partial<F>],
        roots: &[List<F>],
        input: Option<&Input<F>>,
    ) -> Result<Stage<F>> {
        let Centered { field, grading, .. } = *self.centered;
        let mut sequences: Vec<Vec<List<F>>> =
            self.axis.iter().map(|section| section.rows.iter().map(|c| vec![c.clone()]).collect()).collect();
        if let Some(input) = input
            && !self.follow(partials, roots, input, &mut sequences)?
        {
            return Ok(Stage::UnluckyRatio);
        }
        let (slot, mut next) = (grading.monomials.layout.slot(self.variable), Vec::new());
        for ((partial, roots), sequences) in partials.iter().zip(roots).zip(&sequences) {
            let Some(extended) = partial.extended(field, slot, roots, sequences)? else {
                return Ok(Stage::UnluckyPoint);
            };
            next.push(extended);
        }
        Ok(Stage::Done(next))
    }

    /// Adds the further points to the sequences: one more in all than there are terms in a level, to show whether one is
    /// missing. Returns whether the factors were coprime at each.
    fn follow(
        &self,
        partials: &[Partial<F>],
        roots: &[List<F>],
        Input { ratios, terms, cells }: &Input<F>,
        sequences: &mut [Vec<List<F>>],
    ) -> Result<bool> {
        let (field, grading, len) = (self.centered.field, self.centered.grading, self.centered.grading.len());
        let count =
            partials.iter().flat_map(|partial| &partial.factor.support.counts).copied().max().unwrap_or(0);
        explain!("{count} more liftings in two variables give the factors a further variable");
        field.reserve_lists(
            count as f64 * sequences.iter().map(Vec::len).sum::<usize>() as f64 / 4.0,
            "the images of the factors",
        )?;
        let [values, ratios] =
            threads::both(8 * ratios.len(), |i| Ok(terms.arrange([&self.centered.values, ratios][i])))?;
        let mut input = Moving::new(field, values, &ratios, terms.groups.clone());
        let moving = |(partial, roots): (&Partial<F>, _)| {
            Moving::new(field, partial.factor.coefficients.clone(), roots, partial.levels())
        };
        let mut known: Vec<Moving<F>> =
            partials.iter().zip(roots.iter().map(Vec::as_slice)).map(moving).collect();
        let size = len * (grading.degrees[self.variable] as usize + 1);
        for done in (0..count).step_by(BATCH) {
            let batch = BATCH.min(count - done);
            let sums = input.sums(field, batch)?;
            let images: Vec<Vec<List<F>>> =
                known.iter_mut().map(|factor| factor.sums(field, batch)).collect::<Result<_>>()?;
            let lift = |&point: &usize| {
                let mut rows = field.zeros(size);
                cells.iter().zip(&sums).for_each(|(&cell, sums)| rows[cell].clone_from(&sums[point]));
                self.sections(
                    &rows,
                    images
                        .iter()
                        .map(|levels| levels.iter().map(|sums| sums[point].clone()).collect())
                        .collect(),
                )
            };
            for sections in
                threads::map(&Vec::from_iter(0..batch), 20_000 + 2 * field.cost() * size * len, lift)?
            {
                let Some(sections) = sections else { return Ok(false) };
                sequences
                    .iter_mut()
                    .flatten()
                    .zip(sections)
                    .for_each(|(sequence, value)| sequence.push(value));
            }
        }
        Ok(true)
    }

    /// The rows of one factor after another, given those of the input and the images of the factors.
    fn sections(&self, rows: &[F::Element], mut images: Vec<List<F>>) -> Result<Option<List<F>>> {
        let (field, len) = (self.centered.field, self.centered.grading.len());
        let order = self.axis.iter().map(|section| section.degree).max().unwrap_or(0) + 1;
        let f = around_one(field, rows, len, order)?;
        let known = images[1..]
            .iter()
            .try_fold(images[0].clone(), |product, image| field.product(&product, image))?;
        images.insert(0, division::quotient(field, &f[..len], &known)?);
        let Some(lifted) = self.lifter.lift(&f, &images)? else { return Ok(None) };
        let mut all = Vec::new();
        for (series, section) in lifted[1..].iter().zip(self.axis) {
            all.append(&mut from_around_one(
                field,
                &series[..section.rows.len()],
                series.len() / order,
                section.top,
            )?);
        }
        Ok(Some(all))
    }
}

/// The terms, grouped by their cell in the rows along an axis, and the cell of each group. No group is empty.
fn by_cell<'a>(grading: &Grading<'a>, variable: usize) -> (ByLevel<'a>, Vec<usize>) {
    let (slot, len) = (grading.monomials.layout.slot(variable), grading.len() as i64);
    let cell = |(monomial, level): (&[u64], &i64)| slot.get(monomial) as i64 * len + level;
    let cells: Vec<i64> = grading.monomials.iter().zip(&grading.levels).map(cell).collect();
    let mut terms = ByLevel::new(grading.monomials, &cells);
    let filled = (extremes(&cells).0 as usize..)
        .zip(&terms.groups)
        .filter(|(_, group)| !group.is_empty())
        .map(|(cell, _)| cell)
        .collect();
    terms.groups.retain(|group| !group.is_empty());
    (terms, filled)
}
