//! Kronecker's substitution: the monomials of a box of exponents, numbered in their order.

use super::MultiPoly;
use super::layout::{Layout, Slot};
use super::monomials::Monomials;
use crate::control::reserve;
use crate::ring::Storage;
use crate::{Poly, Result, Ring};

pub(crate) struct Grid {
    /// What one step in each variable adds to the number.
    pub steps: Vec<u64>,
    /// `2^63` over each step, rounded up. In a box of under `2^31` points, a product by that gives a quotient.
    reciprocals: Vec<u64>,
    /// For a monomial of one word, what a unit of each such quotient adds to it: a step in its variable, less the whole
    /// line of the next variable, whose quotient counts that too.
    units: Vec<u64>,
    layout: Layout,
    slots: Vec<Slot>,
    pub size: u64,
}

impl Grid {
    /// The box up to these degrees, if it has fewer than `2^63` points.
    pub fn new(degrees: &[u64]) -> Option<Self> {
        let (mut steps, mut size) = (vec![0; degrees.len()], 1u64);
        for (step, degree) in steps.iter_mut().zip(degrees).rev() {
            (*step, size) = (size, size.checked_mul(degree + 1).filter(|size| size >> 63 == 0)?);
        }
        let layout = Layout::for_degrees(degrees);
        let mut units = Vec::new();
        if layout.words == 1 && size >> 31 == 0 {
            let unit = |variable: usize| layout.slot(variable).unit();
            let line = |variable: usize| {
                degrees.get(variable).map_or(0, |degree| unit(variable).wrapping_mul(degree + 1))
            };
            units.extend((0..degrees.len()).map(|variable| unit(variable).wrapping_sub(line(variable + 1))));
        }
        Some(Self {
            units,
            reciprocals: steps.iter().map(|&step| (1u64 << 63).div_ceil(step)).collect(),
            steps,
            layout,
            slots: layout.slots(),
            size,
        })
    }

    /// The number of each term of a polynomial within the box.
    pub fn numbers(&self, monomials: Monomials) -> Vec<u64> {
        let mut numbers = vec![0; monomials.len()];
        for (variable, &step) in self.steps.iter().enumerate() {
            monomials.add_exponents(variable, step, &mut numbers);
        }
        numbers
    }

    /// 0 in the variables of `like`, with room for the box.
    pub fn blank<R: Ring>(&self, like: &MultiPoly<R>) -> MultiPoly<R> {
        like.blank(self.layout)
    }

    /// Appends a lower term to such a polynomial, unless it is 0.
    #[inline]
    pub fn push<R: Ring>(&self, f: &mut MultiPoly<R>, number: u64, coefficient: R::Element) {
        if !f.ring.is_zero(&coefficient) {
            self.spell(number, &mut f.monomials);
            f.coefficients.push(coefficient);
        }
    }

    /// Appends the monomial with a number.
    fn spell(&self, number: u64, monomials: &mut Vec<u64>) {
        if !self.units.is_empty() && number < self.size {
            let part = |(&reciprocal, unit): (&u64, &u64)| {
                unit.wrapping_mul(((u128::from(2 * number) * u128::from(reciprocal)) >> 64) as u64)
            };
            return monomials
                .push(self.reciprocals.iter().zip(&self.units).map(part).fold(0, u64::wrapping_add));
        }
        let start = monomials.len();
        monomials.resize(start + self.layout.words, 0);
        self.slots
            .iter()
            .zip(self.exponents(number))
            .for_each(|(slot, e)| slot.add(&mut monomials[start..], e));
    }

    pub fn exponents(&self, mut number: u64) -> impl Iterator<Item = u64> {
        self.steps.iter().zip(&self.reciprocals).map(move |(step, &reciprocal)| {
            let exponent = if self.size >> 31 == 0 && number >> 32 == 0 {
                ((u128::from(number) * u128::from(reciprocal)) >> 63) as u64
            } else {
                number / step
            };
            number -= exponent * step;
            exponent
        })
    }

    pub fn flatten<R: Ring>(&self, f: &MultiPoly<R>) -> Result<Poly<R>> {
        let numbers = self.numbers(f.exponents());
        let len = numbers.first().map_or(0, |top| top + 1);
        reserve(len as f64 * size_of::<R::Element>() as f64, "a list of all coefficients")?;
        let mut coefficients = vec![f.ring.zero(); len as usize];
        numbers
            .iter()
            .zip(f.coefficients.iter())
            .for_each(|(&number, c)| coefficients[number as usize] = c.clone());
        Ok(Poly::trimmed(f.ring.clone(), coefficients))
    }

    pub fn unflatten<R: Ring>(&self, like: &MultiPoly<R>, flat: Poly<R>) -> MultiPoly<R> {
        let mut f = self.blank(like);
        for (number, c) in flat.into_coefficients().into_iter().enumerate().rev() {
            self.push(&mut f, number as u64, c);
        }
        f
    }
}
