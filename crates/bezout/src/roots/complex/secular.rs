//! A polynomial by its values at `n` distinct points, and Aberth's iteration on that form.
//!
//! With the Weierstrass corrections `w[i] = f(b[i]) / (lead * prod(b[i] - b[j]))`, the roots of `f` are the zeros of
//! the secular function `1 + sum(w[i] / (x - b[i]))`. The nearer the points are to the roots, the better conditioned
//! that is, so doubles serve whatever the coefficients are.
//!
//! A row of the sums goes through the vector kernels, unless two doubles cannot tell its point from another, or the
//! points do not fit one range of doubles.

use bezout_kernels::Isa;
use bezout_kernels::floating::{POINTS, Pole, Rows};

use super::point::Point;
use crate::Result;
use crate::control::{checkpoint, reserve, threads};
use crate::roots::dyadic::Dyadic;
use crate::roots::rough::{Rough, power_of_two};

/// A point is *crowded* if another shares more bits with it than this. Otherwise two doubles give their difference
/// within 4 roundoffs.
const SHARED_BITS: i64 = 44;
/// The roundoffs that each point adds to a product of differences, at most: 24 for [`Point::minus`] and 3 for the product.
/// The kernel stays below that.
pub(super) const PRODUCT_ROUNDOFFS: f64 = 32.0;
/// The iteration stops where the function is this many bits below its terms, or the step below the offset.
const NOISE_BITS: i64 = 47;
/// After so many sweeps, new points serve better than more of them.
const MOST_SWEEPS: usize = 60;
/// The kernels take weights from `2^-WEIGHT_RANGE` to `2^WEIGHT_RANGE`.
const WEIGHT_RANGE: i64 = 400;

pub(super) struct Secular<'a> {
    points: &'a [Point],
    /// The points in units of `2^scale`, or none if they do not fit.
    poles: Vec<Pole>,
    scale: i64,
    crowded: Vec<bool>,
    weights: Vec<Rough>,
    /// The weights of the poles are in units of `2^(scale + weight_scale)`.
    weight_scale: i64,
}

/// An approximation to a zero.
#[derive(Clone, Copy)]
pub(super) struct Approximation {
    /// From the point of its row.
    pub offset: Rough,
    /// About the exponent of the distance to the nearest other approximation.
    pub gap: i64,
}

/// As [`bezout_kernels::floating::SecularSums`].
#[derive(Clone, Copy)]
struct AberthSums {
    value: Rough,
    slope: Rough,
    repulsion: Rough,
    size: Rough,
    gap: i64,
}

impl<'a> Secular<'a> {
    pub fn new(points: &'a [Point]) -> Self {
        let exponents = points.iter().map(|point| point.rough.exponent());
        let (least, most) = (exponents.clone().min().unwrap_or(0), exponents.max().unwrap_or(0));
        let (scale, fits) = ((least + most) / 2, most - least < 2 * Rows::RANGE - 4);
        let pole = |point: &Point| {
            // Each part on a grid of 2^-52 of the modulus, which a double holds exactly.
            let high = point.exact.each_ref().map(|part| part.rounded(point.rough.exponent() - 51));
            let low: [Dyadic; 2] = [0, 1].map(|part| &point.exact[part] - &high[part]);
            Pole {
                high: Dyadic::to_complex(&high).parts(scale),
                low: Dyadic::to_complex(&low).parts(scale),
                ..Pole::default()
            }
        };
        let poles = if fits { points.iter().map(pole).collect() } else { Vec::new() };
        Self {
            points,
            poles,
            scale,
            crowded: vec![!fits; points.len()],
            weights: Vec::new(),
            weight_scale: 0,
        }
    }

    /// A result for each of these rows, from the kernel or from the plain loop.
    fn map_rows<T: Send + Copy>(
        &self,
        rows: &[usize],
        kernel: &(dyn Fn(&Rows) -> [T; POINTS] + Sync),
        plain: &(dyn Fn(usize) -> T + Sync),
    ) -> Result<Vec<T>> {
        let groups: Vec<&[usize]> = rows.chunks(POINTS).collect();
        let found = threads::map(&groups, 24 * self.points.len(), |group| {
            checkpoint()?;
            let is_needed = group.iter().any(|&i| !self.crowded[i]);
            let fast = is_needed.then(|| kernel(&Rows::new(Isa::chosen(), &self.poles, group)));
            let row = |(lane, &i): (usize, &usize)| match &fast {
                Some(fast) if !self.crowded[i] => fast[lane],
                _ => plain(i),
            };
            Ok(group.iter().enumerate().map(row).collect::<Vec<_>>())
        })?;
        Ok(found.concat())
    }

    fn all_rows(&self) -> Vec<usize> {
        (0..self.points.len()).collect()
    }

    /// The index of each other point, and the difference from it.
    fn differences(&self, i: usize) -> impl Iterator<Item = (usize, Rough)> {
        (0..self.points.len())
            .filter(move |&j| j != i)
            .map(move |j| (j, self.points[i].minus(&self.points[j])))
    }

    /// For each point, the product of its differences from the others, within [`PRODUCT_ROUNDOFFS`] for each, and a *gap*:
    /// no other point, and not 0, is nearer than 2 to that power. The product is 0 if two points are equal.
    pub fn products(&mut self) -> Result<Vec<(Rough, i64)>> {
        let (scale, others) = (self.scale, self.points.len() as i64 - 1);
        let kernel = |rows: &Rows| {
            rows.products().map(|(product, exponent, nearest)| {
                (Rough::new(product, exponent + others * scale), Rough::real(nearest).exponent() + scale)
            })
        };
        let plain = |i: usize| {
            let step =
                |(product, gap): (Rough, i64), (_, d): (usize, Rough)| (product * d, gap.min(d.exponent()));
            self.differences(i).fold((Rough::ONE, i64::MAX), step)
        };
        let mut found = self.map_rows(&self.all_rows(), &kernel, &plain)?;
        let is_near =
            |&i: &usize| !self.crowded[i] && found[i].1 < self.points[i].rough.exponent() - SHARED_BITS;
        let near: Vec<usize> = (0..found.len()).filter(is_near).collect();
        let redone = threads::map(&near, 100 * found.len(), |&i| checkpoint().map(|()| plain(i)))?;
        for (i, row) in near.into_iter().zip(redone) {
            (found[i], self.crowded[i]) = (row, true);
        }
        for ((_, gap), point) in found.iter_mut().zip(self.points) {
            // One bit covers the roundings.
            *gap = (*gap).min(point.rough.exponent()) - 1;
        }
        Ok(found)
    }

    pub fn set_weights(&mut self, weights: Vec<Rough>) {
        let greatest = weights.iter().map(|weight| weight.exponent()).max().unwrap_or(0);
        self.weight_scale = (greatest - self.scale - WEIGHT_RANGE).max(0);
        let unit = self.scale + self.weight_scale;
        for (pole, weight) in self.poles.iter_mut().zip(&weights) {
            pole.weight = if weight.exponent() < unit - WEIGHT_RANGE { [0.0; 2] } else { weight.parts(unit) };
        }
        self.weights = weights;
    }

    /// For each point, the sum over the others of their bound over their distance: at least 0.99 of it, or infinity.
    pub fn couplings(&mut self, bounds: &[Rough]) -> Result<Vec<f64>> {
        let floor = power_of_two(-WEIGHT_RANGE);
        for (pole, bound) in self.poles.iter_mut().zip(bounds) {
            pole.weight_bound = bound.parts(self.scale)[0].max(floor);
        }
        let plain =
            |i: usize| self.differences(i).map(|(j, d)| (bounds[j] / d.abs()).parts(0)[0].max(floor)).sum();
        self.map_rows(&self.all_rows(), &|rows| rows.couplings(), &plain)
    }

    /// Moves the approximations of these rows towards zeros, as far as doubles can tell.
    pub fn iterate(&mut self, approximations: &mut [Approximation], mut rows: Vec<usize>) -> Result<()> {
        let len = self.points.len();
        let crowded = rows.iter().filter(|&&i| self.crowded[i]).count();
        reserve(
            (crowded * len * size_of::<(usize, Rough)>()) as f64,
            "the distances within clusters of roots",
        )?;
        let mut differences = vec![Vec::new(); len];
        for &i in rows.iter().filter(|&&i| self.crowded[i]) {
            checkpoint()?;
            differences[i] = self.differences(i).collect();
        }
        for (pole, approximation) in self.poles.iter_mut().zip(&*approximations) {
            pole.offset = approximation.offset.parts(self.scale);
        }
        // A batch sees the steps of those before it. Its size does not depend on the threads, so nor does the result.
        let batch = (len / 128).max(1) * POINTS;
        for _ in 0..MOST_SWEEPS {
            let mut unsettled = Vec::new();
            for rows in rows.chunks(batch) {
                let plain =
                    |i: usize| self.plain_sums(&differences[i], approximations[i].offset, approximations);
                for (&i, sums) in
                    rows.iter().zip(self.map_rows(rows, &|rows| self.kernel_sums(rows), &plain)?)
                {
                    if aberth_step(&mut approximations[i], self.weights[i], &sums) {
                        unsettled.push(i);
                    }
                    if let Some(pole) = self.poles.get_mut(i) {
                        pole.offset = approximations[i].offset.parts(self.scale);
                    }
                }
            }
            rows = unsettled;
        }
        Ok(())
    }

    fn kernel_sums(&self, rows: &Rows) -> [AberthSums; POINTS] {
        rows.secular_sums().map(|sums| AberthSums {
            value: Rough::new(sums.value, self.weight_scale),
            slope: Rough::new(sums.slope, self.weight_scale - self.scale),
            repulsion: Rough::new(sums.repulsion, -self.scale),
            size: Rough::new([sums.size, 0.0], self.weight_scale),
            gap: Rough::real(sums.nearest).exponent() + self.scale,
        })
    }

    fn plain_sums(&self, differences: &[(usize, Rough)], offset: Rough, all: &[Approximation]) -> AberthSums {
        let zero = Rough::ZERO;
        let mut sums = AberthSums { value: zero, slope: zero, repulsion: zero, size: zero, gap: i64::MAX };
        for &(j, difference) in differences {
            let (inverse, distance) =
                (Rough::ONE / (difference + offset), difference + offset - all[j].offset);
            let term = self.weights[j] * inverse;
            sums = AberthSums {
                value: sums.value + term,
                slope: sums.slope + term * inverse,
                repulsion: sums.repulsion - all[j].offset * inverse / distance,
                size: sums.size + term.abs(),
                gap: sums.gap.min(distance.exponent()),
            };
        }
        sums
    }
}

/// Takes a step, and tells whether another is worth taking.
fn aberth_step(approximation: &mut Approximation, weight: Rough, sums: &AberthSums) -> bool {
    // The secular function times the offset, which takes away the row's own pole.
    let (offset, rest) = (approximation.offset, Rough::ONE + sums.value);
    let value = offset * rest + weight;
    let noise = (offset.abs() * (Rough::ONE + sums.size) + weight.abs()).exponent() - NOISE_BITS;
    let step = value / (rest - offset * sums.slope + value * sums.repulsion);
    approximation.gap = sums.gap;
    if !step.is_finite() || value.exponent() < noise - 4 {
        return false;
    }
    approximation.offset = offset - step;
    // The error after a step is about its cube over the square of the gap.
    let left = step.exponent() + 2 * (step.exponent() - sums.gap.min(1 << 60) + 2).min(0);
    value.exponent() >= noise && left >= approximation.offset.exponent() - NOISE_BITS - 4
}
