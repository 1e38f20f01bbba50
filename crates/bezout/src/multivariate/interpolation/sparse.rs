//! Sparse interpolation.
//!
//! Along a geometric sequence of points, the values of a polynomial obey a linear recurrence whose roots are the
//! values of its monomials at the ratio (Ben-Or and Tiwari). With Kronecker's substitution as the ratio, the
//! logarithm of a root spells its exponents (Hu and Monagan). Otherwise the sequence is shifted, a block of
//! variables at a time, and the logarithm of the change in a coefficient spells those of the block.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::evaluation::{List, Lists, multiply_by_monomials};
use super::logarithms::{SmoothLogarithms, small_logarithms, smooth_factors};
use super::vandermonde::Vandermonde;
use crate::control::{explain, progress, threads};
use crate::multivariate::layout::Layout;
use crate::multivariate::monomials::Monomials;
use crate::ring::{Elements, Random, Slices};
use crate::univariate::recurrence::minimal_recurrence;
use crate::{Error, Integer, Poly, Result, Ring};

/// The logarithms in a box of this size cost next to nothing.
const FREE_BOX: f64 = 1e5;
/// The square of the most baby steps, which are held in a table.
const MOST_STEPS_SQUARED: f64 = 1e13;
/// A box has this many bits fewer than the field, so that a random base seldom has a lower order.
const SPARE_ORDER_BITS: usize = 6;

/// Gives the values of some polynomials at a point that moves. They come in *families*, of which any one will do.
pub(crate) trait BlackBox<F: Ring>: Clone {
    /// A factor of the point, prepared for many steps.
    type Ratio;
    /// What explanations call each family. One settles soonest if its longest polynomials are in the middle.
    const FAMILIES: &[&str];

    fn ratio(&self, point: &[F::Element]) -> Result<Self::Ratio>;
    /// The same box at the product of its point and this one.
    fn moved(self, point: &[F::Element]) -> Result<Self>;
    /// The same box a step further.
    fn stepped(self, ratio: &Self::Ratio) -> Self;
    /// For each of these families, the values of each polynomial at the next `count` points. One that is not worth its
    /// cost may have no polynomials. `None` means bad luck.
    fn values(
        &mut self,
        ratio: &Self::Ratio,
        families: Range<usize>,
        count: usize,
    ) -> Result<Option<Vec<Lists<F>>>>;
    /// About how many products one point takes.
    fn cost(&self) -> usize;
}

/// Where the exponents come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exponents {
    /// From the logarithms of the roots where the field has them, and else as below.
    ByKronecker,
    ByShiftedSequences,
}

/// The monomials of the polynomials of one family, one polynomial after another.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Support {
    pub family: usize,
    /// The number of terms in each.
    pub counts: Vec<usize>,
    pub layout: Layout,
    pub monomials: Vec<u64>,
}

pub(crate) struct Interpolant<F: Ring> {
    pub support: Support,
    pub coefficients: List<F>,
}

/// Terms with their values at the start and no exponents yet, and the values of their monomials at the ratio.
type Unread<F> = (Interpolant<F>, List<F>);

/// The values of a family, with a recurrence for each of its first polynomials.
struct Sequences<F: Ring> {
    family: usize,
    values: Lists<F>,
    recurrences: Vec<Poly<F>>,
}

/// The work over one field.
pub(crate) struct SparseInterpolation<'a, F: Ring> {
    pub field: &'a F,
    /// A bound on the exponent of each variable. One with the bound 0 stays at 1.
    pub degrees: Vec<u64>,
    /// That of the monomials that are found.
    pub layout: Layout,
}

impl<F: Ring> SparseInterpolation<'_, F> {
    /// A random point without a zero.
    pub fn random_point(&self, rng: &mut Random) -> List<F> {
        let field = self.field;
        let units = std::iter::repeat_with(|| field.random(rng)).filter(|a| !field.is_zero(a));
        let coordinate = |(&degree, unit): (&u64, _)| if degree > 0 { unit } else { field.one() };
        self.degrees.iter().zip(units).map(coordinate).collect()
    }

    /// The family whose longest polynomial is the shortest, from a box that is at `start`. `None` means bad luck.
    pub fn discover<B: BlackBox<F>>(
        &self,
        black_box: B,
        start: &[F::Element],
        exponents: Exponents,
        rng: &mut Random,
    ) -> Result<Option<Interpolant<F>>> {
        let (field, degrees, order) = (self.field, &self.degrees, self.field.order().unwrap_or_default());
        let variables: Vec<usize> = (0..degrees.len()).filter(|&v| degrees[v] > 0).collect();
        let fits = exponents == Exponents::ByKronecker && box_size(degrees, &variables) < order;
        let mut found = match fits.then(|| smooth_factors(&order)).flatten() {
            Some(primes) => {
                self.by_kronecker(black_box, &variables, &SmoothLogarithms::new(field, &primes, rng)?)?
            }
            None => self.by_shifted_sequences(black_box, &variables, rng)?,
        };
        if let Some(Interpolant { support, coefficients }) = &mut found {
            self.unshift(support, coefficients, start)?;
        }
        Ok(found)
    }

    fn by_kronecker<B: BlackBox<F>>(
        &self,
        black_box: B,
        variables: &[usize],
        logarithms: &SmoothLogarithms<F>,
    ) -> Result<Option<Interpolant<F>>> {
        let ratio = black_box.ratio(&self.kronecker_point(&logarithms.generator, variables))?;
        let Some((mut found, roots)) = self.terms(black_box, &ratio)? else { return Ok(None) };
        explain!("the logarithms of the roots give the exponents, by Kronecker's substitution");
        Ok(found.support.read(&self.degrees, variables, logarithms.of(self.field, &roots)?).then_some(found))
    }

    fn by_shifted_sequences<B: BlackBox<F>>(
        &self,
        black_box: B,
        variables: &[usize],
        rng: &mut Random,
    ) -> Result<Option<Interpolant<F>>> {
        let (field, ratio) = (self.field, black_box.ratio(&self.random_point(rng))?);
        let Some((mut found, roots)) = self.terms(black_box.clone(), &ratio)? else { return Ok(None) };
        let Some(inverses) = field.inverses(&found.coefficients) else { return Ok(None) };
        let order = field.order().unwrap_or_default();
        for block in blocks(&self.degrees, variables, roots.len() as f64, black_box.cost() as f64, &order) {
            explain!("a shifted sequence gives the exponents of {} variables", block.len());
            let base = self.random_point(rng).swap_remove(block[0]);
            let shifted = black_box.clone().moved(&self.kronecker_point(&base, &block))?;
            let Some(mut changes) = self.fit(shifted, &ratio, &found.support, &roots, 0)? else {
                return Ok(None);
            };
            field.mul_slice(&mut changes, &inverses);
            let numbers =
                small_logarithms(field, &base, (&box_size(&self.degrees, &block)).try_into()?, &changes)?;
            if !found.support.read(&self.degrees, &block, numbers) {
                return Ok(None);
            }
        }
        Ok(Some(found))
    }

    /// The coefficients of a known support, from a box that is at 1. `None` means bad luck, here or before.
    pub fn refit<B: BlackBox<F>>(
        &self,
        black_box: B,
        support: &Support,
        rng: &mut Random,
    ) -> Result<Option<List<F>>> {
        let (point, mut roots) = (self.random_point(rng), vec![self.field.one(); support.exponents().len()]);
        multiply_by_monomials(self.field, &mut roots, support.exponents(), None, &self.degrees, &point)?;
        if !support.is_parted_by::<F>(&roots) {
            return Ok(None);
        }
        // The sequence starts at its own ratio, which is as random as any point. A spare point shows whether a term is missing.
        let ratio = black_box.ratio(&point)?;
        let Some(mut values) = self.fit(black_box.stepped(&ratio), &ratio, support, &roots, 1)? else {
            return Ok(None);
        };
        self.unshift(support, &mut values, &point)?;
        Ok(Some(values))
    }

    fn terms<B: BlackBox<F>>(&self, black_box: B, ratio: &B::Ratio) -> Result<Option<Unread<F>>> {
        let Some(Sequences { family, values, recurrences }) = self.follow(black_box, ratio)? else {
            return Ok(None);
        };
        let roots = threads::map(&recurrences, 100_000, Poly::distinct_roots)?;
        let Some(roots) = roots.into_iter().collect::<Option<Lists<F>>>() else { return Ok(None) };
        let (support, roots) =
            (Support::blank(family, roots.iter().map(Vec::len).collect(), self.layout), roots.concat());
        let Some(coefficients) = self.solve(&support, &roots, &values)? else { return Ok(None) };
        explain!("{} images give {}, with {} terms", values[0].len(), B::FAMILIES[family], roots.len());
        Ok(Some((Interpolant { support, coefficients }, roots)))
    }

    /// Takes values until every polynomial of some family has a recurrence that two further terms confirm.
    fn follow<B: BlackBox<F>>(&self, mut black_box: B, ratio: &B::Ratio) -> Result<Option<Sequences<F>>> {
        let (field, mut taken) = (self.field, 0);
        let empty = |family| Sequences::<F> { family, values: Vec::new(), recurrences: Vec::new() };
        let mut families = Vec::from_iter((0..B::FAMILIES.len()).map(empty));
        loop {
            let count = (taken / 8).max(2) * 2;
            let polynomials: usize = families.iter().map(|family| family.values.len()).sum();
            field.reserve_lists((taken * polynomials / 2) as f64, "the images")?;
            let Some(next) = black_box.values(ratio, 0..families.len(), count)? else { return Ok(None) };
            taken += count;
            progress("images", taken, None);
            let confirmed = |sequence: &List<F>| {
                minimal_recurrence(field, sequence)
                    .map(|found| Some(found).filter(|found| 2 * found.len() <= taken))
            };
            for (family, next) in next.into_iter().enumerate().filter(|(_, next)| !next.is_empty()) {
                let Sequences { values, recurrences, .. } = &mut families[family];
                values.resize(next.len(), Vec::new());
                values.iter_mut().zip(next).for_each(|(sequence, mut more)| sequence.append(&mut more));
                if recurrences.is_empty() && confirmed(&values[values.len() / 2])?.is_none() {
                    continue;
                }
                while let Some(recurrence) =
                    values.get(recurrences.len()).map(confirmed).transpose()?.flatten()
                {
                    recurrences.push(recurrence);
                }
                if recurrences.len() == values.len() {
                    return Ok(Some(families.swap_remove(family)));
                }
            }
        }
    }

    /// The value of each term of a support where the box is, from as many points as that takes and some `spare` ones.
    fn fit<B: BlackBox<F>>(
        &self,
        mut black_box: B,
        ratio: &B::Ratio,
        support: &Support,
        roots: &[F::Element],
        spare: usize,
    ) -> Result<Option<List<F>>> {
        let (family, count) = (support.family, support.longest() + spare);
        let Some(values) = black_box.values(ratio, family..family + 1, count)? else { return Ok(None) };
        drop(black_box);
        self.solve(support, roots, &values[0])
    }

    /// The value of each term at the start of the sequences, unless those show that one is missing.
    fn solve(
        &self,
        support: &Support,
        roots: &[F::Element],
        sequences: &Lists<F>,
    ) -> Result<Option<List<F>>> {
        let systems = Vec::from_iter(support.ranges().into_iter().zip(sequences));
        let solutions = threads::map(&systems, 10_000, |(terms, sequence)| {
            Vandermonde::new(self.field, &roots[terms.clone()])?.solve(sequence)
        })?;
        Ok(solutions.into_iter().collect::<Option<Lists<F>>>().map(|solutions| solutions.concat()))
    }

    /// From the values of the terms at `start` to their coefficients.
    fn unshift(&self, support: &Support, values: &mut [F::Element], start: &[F::Element]) -> Result<()> {
        let inverses =
            self.field.inverses(start).ok_or_else(|| Error::no_answer("a point is a zero divisor"))?;
        multiply_by_monomials(self.field, values, support.exponents(), None, &self.degrees, &inverses)
    }

    /// The point at which a monomial in these variables is `base` to its number in their box.
    fn kronecker_point(&self, base: &F::Element, variables: &[usize]) -> List<F> {
        let (mut point, mut power) = (vec![self.field.one(); self.degrees.len()], base.clone());
        for &variable in variables {
            let next = self.field.power(&power, self.degrees[variable] + 1);
            point[variable] = std::mem::replace(&mut power, next);
        }
        point
    }
}

fn box_size(degrees: &[u64], variables: &[usize]) -> Integer {
    variables.iter().fold(Integer::ONE, |size, &v| size * Integer::from(degrees[v] + 1))
}

/// Runs of variables whose logarithms cost no more than the images of a further block would, in a field of this order.
fn blocks(degrees: &[u64], variables: &[usize], terms: f64, cost: f64, order: &Integer) -> Vec<Vec<usize>> {
    let affordable = (cost * cost / terms).clamp(FREE_BOX, MOST_STEPS_SQUARED / terms);
    let most = Integer::from(affordable as u64).min(order >> SPARE_ORDER_BITS);
    let (size, mut blocks) = (|block: &[usize]| box_size(degrees, block), Vec::<Vec<usize>>::new());
    for &variable in variables {
        match blocks.last_mut().filter(|block| size(block) * size(&[variable]) <= most) {
            Some(block) => block.push(variable),
            None => blocks.push(vec![variable]),
        }
    }
    blocks
}

impl Support {
    /// With the monomial 1 in each term.
    pub fn blank(family: usize, counts: Vec<usize>, layout: Layout) -> Self {
        Self { family, monomials: vec![0; counts.iter().sum::<usize>() * layout.words], counts, layout }
    }

    pub fn exponents(&self) -> Monomials<'_> {
        Monomials { layout: self.layout, words: &self.monomials }
    }

    /// The terms of each polynomial.
    pub fn ranges(&self) -> Vec<Range<usize>> {
        let mut end = 0;
        let range = |count: &usize| {
            end += count;
            end - count..end
        };
        self.counts.iter().map(range).collect()
    }

    /// Whether the monomials of each polynomial have distinct values.
    pub fn is_parted_by<F: Ring>(&self, values: &[F::Element]) -> bool {
        let are_distinct = |list: &[F::Element]| FxHashSet::from_iter(list).len() == list.len();
        self.ranges().into_iter().all(|terms| terms.len() < 2 || are_distinct(&values[terms]))
    }

    /// The most terms in a polynomial.
    pub fn longest(&self) -> usize {
        self.counts.iter().copied().max().unwrap_or(0)
    }

    /// Takes the exponents of some variables from the number of each term in their box. Returns whether all lie in it.
    fn read(&mut self, degrees: &[u64], variables: &[usize], numbers: Option<Vec<Integer>>) -> bool {
        let places: Vec<_> =
            variables.iter().map(|&v| (self.layout.slot(v), Integer::from(degrees[v] + 1))).collect();
        let read = |(monomial, mut number): (&mut [u64], Integer)| {
            for (slot, radix) in &places {
                let exponent;
                (number, exponent) = number.div_rem(radix).expect("a radix is positive");
                slot.add(monomial, u64::try_from(&exponent).expect("it is below the radix"));
            }
            number.is_zero()
        };
        numbers
            .is_some_and(|numbers| self.monomials.chunks_exact_mut(self.layout.words).zip(numbers).all(read))
    }
}
