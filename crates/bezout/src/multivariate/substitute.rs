//! A polynomial as one in a chosen variable, and values in place of variables.

use super::MultiPoly;
use super::layout::Layout;
use super::monomials::Monomials;
use super::variables::{aligned, checked, union};
use crate::control::checkpoint;
use crate::ring::Elements;
use crate::univariate::balanced_fold;
use crate::{Error, Result, Ring};

impl<R: Ring> MultiPoly<R> {
    /// The value where each of [`MultiPoly::variables`] has the value in its place.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// assert_eq!("x^2 + y".parse::<MultiPoly<Integers>>()?.evaluate(&[3.into(), 1.into()])?, 10.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn evaluate(&self, point: &[R::Element]) -> Result<R::Element> {
        (R::algorithms().multivariate.evaluate)(self, point)
    }

    pub(crate) fn value_by_horner(&self, point: &[R::Element]) -> Result<R::Element> {
        let (ring, slots) = (&self.ring, self.layout.slots());
        if point.len() != slots.len() {
            return Err(Error::invalid(format!(
                "there are {} values for {} variables",
                point.len(),
                slots.len()
            )));
        }
        // Horner's rule in the first variable, whose exponents descend.
        let times_power = |a: R::Element, value: &R::Element, exponent: u64| match exponent {
            0 => Ok::<_, Error>(a),
            1 => Ok(ring.mul(&a, value)),
            _ => Ok(ring.mul(&a, &ring.big_power(value, &exponent.into())?)),
        };
        let first = |term: usize| {
            slots.first().filter(|_| term < self.len()).map_or(0, |slot| slot.get(self.monomial(term)))
        };
        self.packed_terms().enumerate().try_fold(ring.zero(), |sum, (term, (monomial, coefficient))| {
            if term % 64 == 63 {
                checkpoint()?;
            }
            let mut others = slots.iter().zip(point).skip(1);
            let own = others.try_fold(coefficient.clone(), |a, (slot, value)| {
                times_power(a, value, slot.get(monomial))
            })?;
            let sum = ring.add(&sum, &own);
            match first(term) - first(term + 1) {
                0 => Ok(sum),
                gap => times_power(sum, &point[0], gap),
            }
        })
    }

    /// `self` with `value` in place of a variable.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "x^2 + y".parse()?;
    /// assert_eq!(f.substitute("x", &"y - 1".parse()?)?, "y^2 - y + 1".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn substitute(&self, variable: &str, value: &Self) -> Result<Self> {
        (R::algorithms().multivariate.substitute)(self, variable, value)
    }

    /// `self` with values in place of several variables, all at once. It fails if one is named twice.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let [f, x, y] = ["x^2 - y", "x", "y"].map(|text| MultiPoly::parse(Integers, text));
    /// assert_eq!(f?.substitute_all(&[("x", &y?), ("y", &x?)])?.to_string(), "-x + y^2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn substitute_all(&self, values: &[(&str, &Self)]) -> Result<Self> {
        let names = checked(values.iter().map(|(name, _)| name))?;
        // A value may have the variables that others replace, so those step aside under names that no input has.
        let aside = |name: &str| format!("{name}'");
        let own =
            self.variables.iter().map(|name| if names.contains(name) { aside(name) } else { name.clone() });
        let (mut f, mut lists) = (Self { variables: own.collect(), ..self.clone() }, vec![&self.variables]);
        for (name, value) in values {
            f = f.substitute(&aside(name), value)?;
            lists.push(&value.variables);
        }
        Ok(f.in_variables(&union(&lists)))
    }

    pub(crate) fn substituted_by_halves(&self, variable: &str, value: &Self) -> Result<Self> {
        let [f, value] = aligned(self, value)?;
        let mut parts = f.coefficients_in(variable);
        parts.push((0, f.blank(f.layout)));
        // Each step joins two runs of terms: the higher is multiplied by the power that lies between them.
        let join = |(high, a): &(u64, Self), (low, b): &(u64, Self)| {
            Ok((*low, a.checked_mul(&value.pow(high - low)?)?.checked_add(b)?))
        };
        Ok(balanced_fold(parts, join)?.1)
    }

    /// Each exponent of a variable that occurs, the highest first, with its coefficient in the other variables.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "x*y^2 + y^2 + 3".parse()?;
    /// assert_eq!(f.coefficients_in("y"), [(2, "x + 1".parse()?), (0, "3".parse()?)]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn coefficients_in(&self, variable: &str) -> Vec<(u64, Self)> {
        match self.position(variable) {
            Some(index) => self.collected(index),
            None => (!self.is_zero()).then(|| (0, self.clone())).into_iter().collect(),
        }
    }

    pub(crate) fn collected(&self, variable: usize) -> Vec<(u64, Self)> {
        let (exponents, indices) = powers_of(self.exponents(), variable);
        let slot = self.layout.slot(variable);
        let mut parts: Vec<(u64, Self)> =
            exponents.into_iter().map(|exponent| (exponent, self.blank(self.layout))).collect();
        for ((monomial, coefficient), index) in self.packed_terms().zip(indices) {
            let (exponent, part) = &mut parts[index];
            let rest = part.push_blank(coefficient.clone());
            rest.copy_from_slice(monomial);
            slot.add(rest, exponent.wrapping_neg());
        }
        parts
    }

    /// The coefficient of each monomial in some variables that occurs, in the other variables.
    pub(crate) fn coefficients_of_monomials(&self, variables: &[usize]) -> Vec<Self> {
        let (mask, mut parts) = (self.layout.mask(variables), Vec::new());
        for ((monomial, coefficient), index) in self.packed_terms().zip(classes(self.exponents(), &mask)) {
            parts.extend((index == parts.len()).then(|| self.blank(self.layout)));
            let rest = parts[index].push_blank(coefficient.clone());
            rest.iter_mut().zip(monomial).zip(&mask).for_each(|((rest, word), mask)| *rest = word & !mask);
        }
        parts
    }

    /// `self` with `variable + offset` in place of the variable.
    pub(crate) fn shift(&self, variable: &str, offset: &R::Element) -> Result<Self> {
        let Some(index) = self.position(variable).filter(|_| !self.ring.is_zero(offset)) else {
            return Ok(self.clone());
        };
        if super::variables::occurring(&[self]) == [index] && self.degrees()[index] / 64 <= self.len() as u64
        {
            return Ok(self.with_poly(self.clone().into_poly_in(index)?.shift(offset)?, index));
        }
        let mut moved = self.blank(Layout::new(self.variables.len(), 1));
        moved.layout.slot(index).add(moved.push_blank(self.ring.one()), 1);
        moved.push_blank(offset.clone());
        self.substitute(variable, &moved)
    }
}

/// The exponents of a variable that occur, the highest first, and the index among them for each term.
fn powers_of(monomials: Monomials, variable: usize) -> (Vec<u64>, Vec<usize>) {
    let slot = monomials.layout.slot(variable);
    let mut exponents: Vec<u64> = monomials.iter().map(|monomial| slot.get(monomial)).collect();
    exponents.sort_unstable();
    exponents.dedup();
    exponents.reverse();
    let index = |monomial| exponents.partition_point(|&higher| higher > slot.get(monomial));
    let indices = monomials.iter().map(index).collect();
    (exponents, indices)
}

/// For each term, the number of the part of its monomial under a mask. Parts are numbered as they first occur.
fn classes(monomials: Monomials, mask: &[u64]) -> Vec<usize> {
    let parts =
        Vec::from_iter(monomials.words.iter().zip(mask.iter().cycle()).map(|(word, mask)| word & mask));
    let mut numbers = rustc_hash::FxHashMap::default();
    let number = |part| {
        let next = numbers.len();
        *numbers.entry(part).or_insert(next)
    };
    parts.chunks_exact(mask.len()).map(number).collect()
}
