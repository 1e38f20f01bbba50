//! The images of a polynomial in each of its variables alone, modulo a prime: a quick proof that two are coprime.
//!
//! All other variables take fixed values. Let `f` keep its degree in `x` there. Then so does each of its factors, and
//! one that has `x` and divides `g` too would show in the gcd of the two images.

use std::ops::Range;

use bezout_kernels::Modulus;

use super::compact::{Compact, Space};
use crate::multivariate::layout::Slot;

const PRIME: u64 = (1 << 31) - 1;
/// Past this degree of the divisor, Euclid's algorithm on images is no longer quick. A polynomial of a higher degree has images
/// if it also has as many terms.
const HIGHEST_DEGREE: usize = 400;

/// The point, and the room that Euclid's algorithm works in.
pub(crate) struct Probe {
    prime: Modulus,
    slots: Vec<Slot>,
    point: Vec<u64>,
    scratch: [Vec<u64>; 2],
}

/// Each image is known only up to a constant factor other than 0.
#[derive(Clone)]
pub(crate) struct Images {
    values: Vec<u64>,
    /// The coefficients in each variable, up to the degree that the polynomial has in it.
    ranges: Vec<Range<usize>>,
}

/// What images say of a polynomial and a possible divisor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Coprime,
    MayDivide,
    Unknown,
}

impl Images {
    fn of(&self, variable: usize) -> &[u64] {
        &self.values[self.ranges[variable].clone()]
    }

    pub fn degree(&self, variable: usize) -> usize {
        self.ranges[variable].len() - 1
    }
}

impl Probe {
    pub fn new(space: Space) -> Self {
        let mut rng = crate::control::random();
        Self {
            prime: Modulus::new(PRIME, true),
            slots: space.layout.slots(),
            point: space.variables.iter().map(|_| rng.u64(1..PRIME)).collect(),
            scratch: Default::default(),
        }
    }

    /// For a polynomial other than 0. `None` if a degree is too high.
    pub fn images(&self, space: Space, f: &Compact) -> Option<Images> {
        match f {
            Compact::Words(terms) => {
                let greater = |a: u64, b: u64| a ^ b ^ space.layout.lesser_exponents(space.guards, a, b);
                let highest = [terms.iter().fold(0, |highest, term| greater(highest, term.monomial))];
                let slots = if space.layout.words == 1 {
                    &self.slots[..]
                } else {
                    return self.images(space, &Compact::General(Box::new(space.polynomial(terms))));
                };
                let terms = terms
                    .iter()
                    .map(|term| ([term.monomial], term.coefficient.rem_euclid(PRIME as i64) as u64));
                self.gather(f.len(), slots, slots.iter().map(|slot| slot.get(&highest)), terms)
            }
            Compact::General(f) => {
                let terms = f.packed_terms().map(|(monomial, c)| (monomial, c.residue(&self.prime)));
                self.gather(f.len(), &f.layout.slots(), f.degrees().into_iter(), terms)
            }
        }
    }

    /// Each variable is scaled by its value, so the value of a term at the whole point serves in every image.
    fn gather(
        &self,
        len: usize,
        slots: &[Slot],
        degrees: impl Iterator<Item = u64>,
        terms: impl Iterator<Item = (impl AsRef<[u64]>, u64)>,
    ) -> Option<Images> {
        let (mut ranges, mut powers) =
            (Vec::with_capacity(slots.len()), Vec::with_capacity(16 * slots.len()));
        for (degree, &value) in degrees.zip(&self.point) {
            let len = (degree <= HIGHEST_DEGREE.max(len) as u64).then_some(degree as usize + 1)?;
            ranges.push(powers.len()..powers.len() + len);
            powers.extend(std::iter::successors(Some(1), |power| Some(power * value % PRIME)).take(len));
        }
        let mut values = vec![0; powers.len()];
        for (monomial, coefficient) in terms {
            let places = slots
                .iter()
                .zip(&ranges)
                .map(|(slot, range)| range.start + slot.get(monomial.as_ref()) as usize);
            let value =
                places.clone().fold(coefficient, |value, place| folded(folded(value * powers[place])));
            places.for_each(|place| values[place] += value);
        }
        values.iter_mut().for_each(|value| *value %= PRIME);
        Some(Images { values, ranges })
    }

    /// Each factor of the divisor has one of the `variables`.
    pub fn relation(&mut self, f: &Images, divisor: &Images, variables: &[usize]) -> Relation {
        let mut relation = None;
        for &variable in variables {
            let own = match self.gcd_degree(f.of(variable), divisor.of(variable)) {
                Some(0) => Relation::Coprime,
                Some(degree) if degree == divisor.degree(variable) => Relation::MayDivide,
                _ => return Relation::Unknown,
            };
            if *relation.get_or_insert(own) != own {
                return Relation::Unknown;
            }
        }
        relation.unwrap_or(Relation::Unknown)
    }

    /// `None` if `b` has lost its leading term.
    fn gcd_degree(&mut self, a: &[u64], b: &[u64]) -> Option<usize> {
        b.last().filter(|&&lead| lead != 0 && b.len() <= HIGHEST_DEGREE + 1)?;
        let [long, short] = &mut self.scratch;
        a.clone_into(long);
        b.clone_into(short);
        while short.len() > 1 {
            // Without an inverse: the terms under the divisor are scaled, and each lower one catches up when that reaches it.
            let (degree, lead, mut scale) = (short.len() - 1, short[short.len() - 1], 1);
            while let Some(place) = long.len().checked_sub(short.len()) {
                let top = PRIME - long[place + degree];
                long[place] = long[place] * scale % PRIME;
                long.truncate(place + degree);
                long[place..]
                    .iter_mut()
                    .zip(&*short)
                    .for_each(|(c, other)| *c = (*c * lead + top * other) % PRIME);
                scale = scale * lead % PRIME;
            }
            long.truncate(long.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
            if long.is_empty() {
                return Some(degree);
            }
            std::mem::swap(long, short);
        }
        Some(0)
    }

    /// Turns the images of a polynomial into those of its exact quotient, unless one of the divisor has lost its leading term.
    pub fn divide(&self, f: &mut Images, divisor: &Images) -> Option<()> {
        for variable in (0..f.ranges.len()).filter(|&variable| divisor.degree(variable) > 0) {
            let (lead, lower) = divisor.of(variable).split_last()?;
            let (inverse, image) = (self.prime.inverse(*lead)?, &mut f.values[f.ranges[variable].clone()]);
            for top in (lower.len()..image.len()).rev() {
                image[top] = image[top] * inverse % PRIME;
                let factor = PRIME - image[top];
                image[top - lower.len()..]
                    .iter_mut()
                    .zip(lower)
                    .for_each(|(c, other)| *c = (*c + factor * other) % PRIME);
            }
            f.ranges[variable].start += lower.len();
        }
        Some(())
    }
}

/// A smaller number with the same residue. Twice brings a product of two residues to at most `2^31`.
#[inline(always)]
fn folded(n: u64) -> u64 {
    (n & PRIME) + (n >> 31)
}
