//! Brown's dense algorithm over a finite field: set the last variable to a value, recurse, and interpolate.
//!
//! A polynomial is an array over its box of exponents, in which the last variable changes slowest. So its
//! coefficients in that variable are whole slices, and both evaluation and interpolation add multiples of slices.

use super::images::gcd_of_lists;
use super::shape::Shape;
use crate::control::checkpoint;
use crate::multivariate::interpolation::evaluation::List;
use crate::multivariate::layout::Slot;
use crate::multivariate::monomials::Monomials;
use crate::ring::{Elements, Random, Slices, Storage};
use crate::sorting::sort_by_key;
use crate::{Poly, Result, Ring};

/// The box of the inputs, with its variables in the order of the recursion: that of the highest degree first.
pub(crate) struct Brown {
    variables: Vec<usize>,
    /// The number of cells in the box of the first variables, from none of them to all.
    sizes: Vec<usize>,
}

impl Brown {
    pub fn new(shape: &Shape) -> Self {
        let mut variables = shape.variables();
        sort_by_key(&mut variables, |&v| usize::MAX - shape.degrees[v] as usize);
        let mut sizes = vec![1];
        variables.iter().for_each(|&v| sizes.push(sizes[sizes.len() - 1] * (shape.degrees[v] as usize + 1)));
        Self { variables, sizes }
    }

    /// The cell of each term.
    pub fn places(&self, f: Monomials) -> Vec<usize> {
        let slots: Vec<_> = self.variables.iter().map(|&v| f.layout.slot(v)).zip(&self.sizes).collect();
        f.iter()
            .map(|monomial| slots.iter().map(|&(slot, step)| slot.get(monomial) as usize * step).sum())
            .collect()
    }

    /// Gives the monomial 1 the exponents of a cell.
    pub fn spell(&self, place: usize, slots: &[Slot], monomial: &mut [u64]) {
        for (&variable, sizes) in self.variables.iter().zip(self.sizes.windows(2)) {
            slots[variable].add(monomial, (place % sizes[1] / sizes[0]) as u64);
        }
    }

    /// A number that orders places as their monomials are ordered, when the first variable counts most.
    fn lexicographic_index(&self, place: usize) -> usize {
        self.sizes
            .windows(2)
            .fold(0, |rank, sizes| rank * (sizes[1] / sizes[0]) + place % sizes[1] / sizes[0])
    }

    /// The index of the leading term among some places.
    pub fn leading_term(&self, places: &[usize]) -> usize {
        (0..places.len()).max_by_key(|&term| self.lexicographic_index(places[term])).unwrap_or(0)
    }

    /// The index of the gcd's leading term in the lexicographic order, and all its cells when that term has the
    /// coefficient `lead`. `None` means bad luck.
    pub fn scaled_gcd<F: Ring>(
        &self,
        field: &F,
        arrays: [List<F>; 2],
        lead: &F::Element,
        rng: &mut Random,
    ) -> Result<Option<(usize, List<F>)>> {
        let Some((mut cells, place)) = self.recurse(field, arrays, self.variables.len(), rng)? else {
            return Ok(None);
        };
        let factor = field.mul(lead, &field.invert(&cells[place], "the leading coefficient")?);
        field.scale_slice(&mut cells, &factor);
        cells.resize(self.sizes[self.variables.len()], field.zero());
        Ok(Some((self.lexicographic_index(place), cells)))
    }

    fn recurse<F: Ring>(
        &self,
        field: &F,
        arrays: [List<F>; 2],
        level: usize,
        rng: &mut Random,
    ) -> Result<Option<(List<F>, usize)>> {
        checkpoint()?;
        let dense = |list| Poly::trimmed(field.clone(), list);
        if level == 1 {
            let gcd = gcd_of_lists(field, arrays)?;
            return Ok(gcd.len().checked_sub(1).map(|lead| (gcd, lead)));
        }
        let width = self.sizes[level - 1];
        let column = |array: &[F::Element], place: usize| {
            dense(array.iter().skip(place).step_by(width).cloned().collect())
        };
        let content = |array: &[F::Element], start: Poly<F>| {
            (0..width).try_fold(start, |content, place| {
                if content.len() == 1 { Ok(content) } else { content.euclidean_gcd(&column(array, place)) }
            })
        };
        let leads = arrays
            .each_ref()
            .map(|array| self.top_column(field, array, level).map(|place| column(array, place)));
        let [Some(first), Some(second)] = leads else { return Ok(None) };
        // The gcd's leading coefficient divides `scale`, so the images so scaled are those of a polynomial.
        let scale = first.euclidean_gcd(&second)?;
        let common = content(&arrays[1], content(&arrays[0], scale.clone())?)?;

        let (mut sum, mut points, mut lead, mut agreed) = (Vec::new(), Poly::one(field.clone()), None, 0);
        let (height, mut tries) = (self.sizes[level] / width, 0);
        while agreed < 2 && points.len() <= height + scale.len() {
            tries += 1;
            if tries > 8 * height + 64 {
                return Ok(None);
            }
            let point = field.random(rng);
            let Some(weight) = field
                .inverse(&points.evaluate(&point))
                .filter(|_| [&first, &second].iter().all(|f| !field.is_zero(&f.evaluate(&point))))
            else {
                continue;
            };
            let powers = field.powers(&point, 2 * height + 2);
            let value = |array: &[F::Element]| {
                let mut value = field.zeros(width);
                array
                    .chunks(width)
                    .zip(&powers)
                    .for_each(|(slice, power)| field.add_scaled(&mut value, slice, power));
                value
            };
            let Some((mut image, own)) =
                self.recurse(field, [value(&arrays[0]), value(&arrays[1])], level - 1, rng)?
            else {
                return Ok(None);
            };
            if own == 0 {
                (sum, lead) = (vec![field.one()], Some(0));
                break;
            } else if lead.is_some_and(|lead| lead != own) {
                // One of the two is unlucky. If it is the old ones, they go, and this point with them.
                if lead.is_some_and(|lead| self.lexicographic_index(own) < self.lexicographic_index(lead)) {
                    (sum, points, lead, agreed) = (Vec::new(), Poly::one(field.clone()), None, 0);
                }
                continue;
            }
            let factor =
                field.mul(&scale.evaluate(&point), &field.invert(&image[own], "a leading coefficient")?);
            field.scale_slice(&mut image, &factor);
            image.resize(width, field.zero());
            field.sub_slice(&mut image, &value(&sum));
            // Newton's form: the correction is a multiple of the polynomial that vanishes at the earlier points.
            agreed = if image.iter().all(|c| field.is_zero(c)) { agreed + 1 } else { 0 };
            if agreed == 0 {
                sum.resize(points.len() * width, field.zero());
                sum.chunks_mut(width)
                    .zip(points.coefficients())
                    .for_each(|(slice, c)| field.add_scaled(slice, &image, &field.mul(c, &weight)));
            }
            (points, lead) = (points.checked_mul(&dense(vec![field.neg(&point), field.one()]))?, Some(own));
        }
        let lead = lead.unwrap_or(0);
        let excess = content(&sum, column(&sum, lead))?.into_monic()?;
        if excess != common {
            let mut fixed = Vec::new();
            for place in 0..width {
                let terms = column(&sum, place).field_quotient(&excess)?.checked_mul(&common)?.coefficients;
                fixed.resize(fixed.len().max(terms.len() * width), field.zero());
                fixed
                    .iter_mut()
                    .skip(place)
                    .step_by(width)
                    .zip(terms.into_vec())
                    .for_each(|(cell, term)| *cell = term);
            }
            sum = fixed;
        }
        let top = column(&sum, lead).len() - 1;
        Ok((sum.len() <= self.sizes[level]).then(|| (sum, top * width + lead)))
    }

    /// The place, in the box of the first `level - 1` variables, of the leading coefficient in the last.
    fn top_column<F: Ring>(&self, field: &F, array: &[F::Element], level: usize) -> Option<usize> {
        let width = self.sizes[level - 1];
        let place = |mut rank: usize| {
            let digit = |sizes: &[usize]| {
                let exponent = rank % (sizes[1] / sizes[0]);
                rank /= sizes[1] / sizes[0];
                exponent * sizes[0]
            };
            self.sizes[..level].windows(2).rev().map(digit).sum::<usize>()
        };
        (0..width)
            .rev()
            .map(place)
            .find(|&place| array[place..].iter().step_by(width).any(|c| !field.is_zero(c)))
    }
}
