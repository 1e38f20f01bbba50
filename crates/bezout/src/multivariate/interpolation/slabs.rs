//! From the coefficients of a polynomial that is dense by total degree to its values, and back (van der Hoeven and Schost 2013).
//!
//! A polynomial of total degree `d` is fixed by its values at the points whose coordinates count up from a corner by
//! at most `d` in all: one for each of its monomials. The way to those is by Newton's basis, in one variable after another.
//! Both steps are triangular, so they never leave that simplex. In `n` variables they take about `d` operations for a cell.

use bezout_kernels::{Modulus, NARROW_LIMIT};
use std::ops::Range;

use crate::control::{self, checkpoint, reserve};
use crate::multivariate::layout::Layout;
use crate::multivariate::monomials::Monomials;
use crate::multivariate::simplex::{Simplex, Span, running_sums};
use crate::ring::Slices;
use crate::{Residues, Result, Ring};

/// In one variable: to move a cell, for a step on a cell, and for a step on a slab.
const CYCLES_FOR_A_MOVE: f64 = 5.0;
const CYCLES_FOR_A_STEP: f64 = 0.8;
const CYCLES_FOR_A_SLAB: f64 = 40.0;

impl Span {
    /// The cycles for the values, up to a total degree, of a polynomial of the total degree `own`. The way back costs as much.
    pub fn cost(&self, degree: usize, own: usize) -> f64 {
        let (count, steps) = (
            self.variables.len() as f64,
            (own as f64).min(degree as f64 / (self.variables.len() + 1) as f64),
        );
        count
            * (self.size(degree) * (CYCLES_FOR_A_MOVE + CYCLES_FOR_A_STEP * steps)
                + CYCLES_FOR_A_SLAB * degree as f64 * own as f64)
    }
}

/// The cells of a simplex in *slabs*, one for each exponent of the first variable. Each is a [`Simplex`] in the others, so its
/// cells are the first of any longer one, and an operation on that variable is one on whole slices.
pub(crate) struct Slabs {
    span: Span,
    degree: usize,
    others: Simplex,
    /// Where each slab starts, and last where they end.
    starts: Vec<usize>,
    /// For each cell, the one that moves there when the second variable becomes the first.
    rotation: Vec<u32>,
}

/// All monomials up to a total degree in descending order, and their cells.
pub(crate) struct Listing {
    pub layout: Layout,
    pub monomials: Vec<u64>,
    degree: usize,
    places: Vec<u32>,
}

/// A residue as a cell holds it.
trait Cell: Copy + Default + Into<u64> {
    fn new(residue: u64) -> Self;
    /// `a += factor b`.
    fn add_scaled(modulus: &Modulus, a: &mut [Self], b: &[Self], factor: u64);
}

impl Cell for u32 {
    fn new(residue: u64) -> Self {
        residue as u32
    }

    fn add_scaled(modulus: &Modulus, a: &mut [Self], b: &[Self], factor: u64) {
        modulus.add_scaled_short(a, b, factor);
    }
}

impl Cell for u64 {
    fn new(residue: u64) -> Self {
        residue
    }

    fn add_scaled(modulus: &Modulus, a: &mut [Self], b: &[Self], factor: u64) {
        match factor {
            1 => modulus.add_slice(a, b),
            _ if factor == modulus.value() - 1 => modulus.sub_slice(a, b),
            _ => modulus.add_scaled(a, b, factor),
        }
    }
}

impl Slabs {
    /// For a span of at least one variable, and with room for this many lists of cells.
    pub fn new(span: Span, degree: usize, lists: usize) -> Result<Self> {
        reserve(span.size(degree) * (8 * lists + 64) as f64, "the values of a dense polynomial")?;
        let others = Simplex::new(span.variables[1..].to_vec(), degree);
        let starts = running_sums([0].iter().chain(others.lens().iter().rev()).copied().collect());
        let slabs = Self { span, degree, others, starts, rotation: Vec::new() };
        Ok(Self { rotation: slabs.rotation(), ..slabs })
    }

    pub fn len(&self) -> usize {
        self.rotation.len()
    }

    #[inline]
    fn cell(&self, mut exponents: impl Iterator<Item = usize>) -> usize {
        self.starts[exponents.next().unwrap_or(0)] + self.others.number(exponents)
    }

    /// Visits the exponents of all variables but one up to a total degree, in descending order, with the degree that is left.
    /// The cells of such a *line* take one look into a table each.
    fn for_each_line(&self, degree: usize, visit: &mut dyn FnMut(&[usize], usize)) {
        let (mut exponents, mut left) = (vec![0; self.span.variables.len() - 1], degree);
        exponents.iter_mut().take(1).for_each(|first| *first = std::mem::take(&mut left));
        loop {
            visit(&exponents, left);
            let Some(last) = exponents.iter().rposition(|&exponent| exponent > 0) else { return };
            (exponents[last], left) = (exponents[last] - 1, left + 1);
            if let Some(next) = exponents.get_mut(last + 1) {
                *next = std::mem::take(&mut left);
            }
        }
    }

    /// The cells of the monomials with these first exponents are a start plus the entries of a list, one for each last exponent.
    fn line(&self, exponents: &[usize]) -> (usize, &[usize]) {
        let Some((_, later)) = exponents.split_first() else { return (0, &self.starts) };
        (
            self.cell(exponents.iter().copied()),
            &self.others.starts[exponents.len()][later.iter().sum::<usize>()..],
        )
    }

    fn rotation(&self) -> Vec<u32> {
        let mut rotation = vec![0; self.starts[self.degree + 1]];
        self.for_each_line(self.degree, &mut |exponents, left| {
            // Before the rotation, the last exponent was the first.
            let ((start, offsets), old) =
                (self.line(exponents), self.cell([0].iter().chain(exponents).copied()));
            for (offset, slab) in offsets[..=left].iter().zip(&self.starts) {
                rotation[start + offset] = (slab + old) as u32;
            }
        });
        rotation
    }

    /// The cell of each term.
    pub fn places(&self, f: Monomials) -> Vec<u32> {
        let slots = Vec::from_iter(self.span.variables.iter().map(|&v| f.layout.slot(v)));
        f.iter()
            .map(|monomial| self.cell(slots.iter().map(|slot| slot.get(monomial) as usize)) as u32)
            .collect()
    }

    /// In a form, the dependent variable brings each monomial up to the degree.
    pub fn listing(&self, variables: usize, degree: usize) -> Listing {
        let (layout, len) = (Layout::new(variables, degree as u64), self.span.size(degree).round() as usize);
        let mut terms = Listing {
            layout,
            degree,
            monomials: Vec::with_capacity(len * layout.words),
            places: Vec::with_capacity(len),
        };
        let slots = Vec::from_iter(self.span.variables.iter().map(|&v| layout.slot(v)));
        let (mut monomial, mut step) = (vec![0; layout.words], vec![0; layout.words]);
        slots[slots.len() - 1].add(&mut step, u64::MAX);
        self.span.dependent.iter().for_each(|&v| layout.slot(v).add(&mut step, 1));
        self.for_each_line(degree, &mut |exponents, left| {
            let (start, offsets) = self.line(exponents);
            terms.places.extend(offsets[..=left].iter().rev().map(|offset| (start + offset) as u32));
            monomial.fill(0);
            slots
                .iter()
                .zip(exponents.iter().chain([&left]))
                .for_each(|(slot, &e)| slot.add(&mut monomial, e as u64));
            for _ in 0..=left {
                for (word, step) in monomial.iter_mut().zip(&step) {
                    terms.monomials.push(std::mem::replace(word, word.wrapping_add(*step)));
                }
            }
        });
        terms
    }

    /// The cells of a slab that a polynomial of this total degree fills.
    fn slab(&self, exponent: usize, degree: usize) -> Range<usize> {
        self.starts[exponent]..self.starts[exponent] + self.others.lens()[degree - exponent]
    }

    /// The slab of an exponent, and the filled cells of the next.
    #[inline]
    fn neighbours<'a, C>(&self, cells: &'a mut [C], exponent: usize, degree: usize) -> [&'a mut [C]; 2] {
        let next = self.slab(exponent + 1, degree);
        let (low, high) = cells[..next.end].split_at_mut(next.start);
        [&mut low[self.starts[exponent]..], high]
    }

    /// Runs a step with each variable as the first in turn. It is given the index of that.
    fn in_each_variable<C: Cell>(
        &self,
        cells: &mut Vec<C>,
        step: &mut dyn FnMut(&mut [C], usize),
    ) -> Result<()> {
        let mut rotated = Vec::with_capacity(cells.len());
        for variable in 0..self.span.variables.len() {
            checkpoint()?;
            step(cells, variable);
            rotated.clear();
            rotated.extend(self.rotation.iter().map(|&cell| cells[cell as usize]));
            std::mem::swap(cells, &mut rotated);
        }
        Ok(())
    }
}

/// The points of a simplex modulo a number of which no prime is as low as the degree.
pub(crate) struct Points<'a> {
    slabs: &'a Slabs,
    ring: &'a Residues,
    corner: Vec<u64>,
    factorials: Vec<u64>,
}

impl<'a> Points<'a> {
    pub fn new(slabs: &'a Slabs, ring: &'a Residues) -> Self {
        let mut rng = control::random();
        let corner = slabs.span.variables.iter().map(|_| rng.u64(..ring.modulus())).collect();
        Self { slabs, ring, corner, factorials: ring.partial_products(&ring.counting(1..slabs.degree + 1)) }
    }

    fn node(&self, variable: usize, index: usize) -> u64 {
        self.ring.add(&self.corner[variable], &(index as u64))
    }

    /// The values of the sum of some terms, of at most this total degree, in the order of the cells.
    pub fn values(&self, places: &[u32], coefficients: &[u64], degree: usize) -> Result<Vec<u64>> {
        let evaluate =
            if self.ring.modulus() < NARROW_LIMIT { Self::evaluate::<u32> } else { Self::evaluate::<u64> };
        evaluate(self, places, coefficients, degree)
    }

    /// The coefficients of the listed monomials, unless the values need others.
    pub fn coefficients(&self, values: Vec<u64>, listing: &Listing) -> Result<Option<Vec<u64>>> {
        let is_narrow = self.ring.modulus() < NARROW_LIMIT;
        let interpolate = if is_narrow { Self::interpolate::<u32> } else { Self::interpolate::<u64> };
        interpolate(self, values, listing)
    }

    /// `slab *= factor`, by way of a copy.
    fn scale<C: Cell>(&self, slab: &mut [C], factor: u64, copy: &mut Vec<C>) {
        if factor != 1 {
            slab.clone_into(copy);
            C::add_scaled(self.ring.kernel(), slab, copy, self.ring.sub(&factor, &1));
        }
    }

    fn evaluate<C: Cell>(&self, places: &[u32], coefficients: &[u64], degree: usize) -> Result<Vec<u64>> {
        let (slabs, modulus, copy) = (self.slabs, self.ring.kernel(), &mut Vec::new());
        let mut cells = vec![C::default(); slabs.rotation.len()];
        for (&place, &c) in places.iter().zip(coefficients) {
            cells[place as usize] = C::new(modulus.add(cells[place as usize].into(), c));
        }
        // Synthetic divisions give Newton's form. With the factorials, its basis is of binomial coefficients.
        slabs.in_each_variable(&mut cells, &mut |cells, variable| {
            for index in 0..=degree {
                for exponent in (index..degree).rev() {
                    let [low, high] = slabs.neighbours(cells, exponent, degree);
                    C::add_scaled(modulus, low, high, self.node(variable, index));
                }
                self.scale(&mut cells[slabs.slab(index, degree)], self.factorials[index], copy);
            }
        })?;
        // Running sums turn differences into values, and there are none beyond the degree.
        slabs.in_each_variable(&mut cells, &mut |cells, _| {
            for index in (0..=degree).rev() {
                for exponent in index..slabs.degree {
                    let [low, high] = slabs.neighbours(cells, exponent, slabs.degree);
                    C::add_scaled(modulus, high, low, 1);
                }
            }
        })?;
        Ok(cells.into_iter().map(C::into).collect())
    }

    fn interpolate<C: Cell>(&self, values: Vec<u64>, listing: &Listing) -> Result<Option<Vec<u64>>> {
        let (places, degree) = (&listing.places, listing.degree);
        let (slabs, modulus, copy) = (self.slabs, self.ring.kernel(), &mut Vec::new());
        let inverses =
            self.ring.inverses(&self.factorials).expect("no prime of the modulus is as low as the degree");
        let mut cells = Vec::from_iter(values.into_iter().map(C::new));
        slabs.in_each_variable(&mut cells, &mut |cells, _| {
            for index in 0..slabs.degree {
                for exponent in (index..slabs.degree).rev() {
                    let [low, high] = slabs.neighbours(cells, exponent, slabs.degree);
                    C::add_scaled(modulus, high, low, modulus.neg(1));
                }
            }
        })?;
        slabs.in_each_variable(&mut cells, &mut |cells, variable| {
            for index in (0..=degree).rev() {
                self.scale(&mut cells[slabs.slab(index, degree)], inverses[index], copy);
                for exponent in index..degree {
                    let [low, high] = slabs.neighbours(cells, exponent, degree);
                    C::add_scaled(modulus, low, high, modulus.neg(self.node(variable, index)));
                }
            }
        })?;
        let coefficients =
            places.iter().map(|&place| std::mem::take(&mut cells[place as usize]).into()).collect();
        Ok(cells.iter().all(|&cell| cell.into() == 0).then_some(coefficients))
    }
}
