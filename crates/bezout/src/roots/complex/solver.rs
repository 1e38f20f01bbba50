//! The roots of a square-free polynomial: rounds of exact evaluation and iteration in doubles, until a proof holds.
//!
//! The proof. Let `s` be the sum over the other points of `|w[j]| / |b[i] - b[j]|`, and let no other point be within
//! `g` of `b[i]`. Within `g / 2`, the roots of `f` are the zeros of `(x - b[i]) (1 + t(x)) + w[i]`, with `|t| <= 2 s`.
//! If `s <= 1/16` and `|w[i]| <= g / 16`, Rouché's theorem shows just one there. It is within `2 |w[i]|` of `b[i]`, and
//! within `3 s |w[i]|` of `b[i] - w[i]`. If `b[i]` is within `g / 8` of the axis, the conjugate is within `g / 2` too,
//! so the root is real. Otherwise it is on the side of `b[i]`.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::cluster::{APART_BITS, Cluster};
use super::point::Point;
use super::secular::{Approximation, PRODUCT_ROUNDOFFS, Secular};
use super::start::points_and_values;
use super::stride::{SPARE_BITS, inflated};
use crate::control::{checkpoint, explain, progress, threads};
use crate::number::most_bits;
use crate::roots::dyadic::Dyadic;
use crate::roots::multipoint;
use crate::roots::rough::{ROUNDOFF, Rough};
use crate::{Error, ErrorKind, Integers, Poly, Result};

/// The bits of a point that is not known to be near a root: those of a double.
const START_BITS: i64 = 53;
/// While other roots are sought, a point rests if its correction is this many bits below its gap.
const RESTING_BITS: i64 = 30;
/// The bits that a round adds to a root that is isolated.
const ROUND_BITS: i64 = 56;
/// Below this, the weight alone is as good a step as the iteration would find.
const WEAK_COUPLING: f64 = 1e-11;
/// Newton's iteration takes over where this many bits are missing.
const NEWTON_BITS: i64 = if cfg!(test) { 60 } else { 120 };
/// At the degree `n`, a weight errs by at most `n + 2` times this many roundoffs, beside the error of its value.
///
/// The product of the differences gives `32 n`. The leading coefficient adds 2, the product by it 3, the rounding of the
/// value 3 and the quotient 8. So `k = 32 n + 16` roundoffs `u` compound to at most `k u / (1 - k u)` of the weight that is
/// found, which is below `(k + n) u` for `n < 2^42`. That leaves 50 of `33 (n + 2)`, for the roundings in the bound itself.
const WEIGHT_ROUNDOFFS: f64 = PRODUCT_ROUNDOFFS + 1.0;

/// A root within a quarter of `10^place` of the centre. No other root of its polynomial is within twice that power.
pub(super) struct Disc {
    /// The index of its point.
    pub index: usize,
    /// On the axis just if the root is, and otherwise above it.
    pub centre: Point,
    pub place: i64,
    /// No other root is within a quarter of 2 to this power of the root.
    pub gap: i64,
}

/// The place of the radius for so many digits at a point with this binary logarithm, within a decimal logarithm.
pub(super) fn place_for(log2: f64, digits: usize, most: f64) -> i64 {
    // The root has at least 0.9 of the point's modulus, and the centre of a printed disc 0.8.
    ((log2 * LOG10_2 - 0.1 - digits as f64).min(most) - 1e-3).floor() as i64
}

pub(super) struct Solver {
    /// The roots that are wanted are those of `f(x^stride)`.
    f: Poly<Integers>,
    stride: usize,
    points: Vec<Point>,
    /// Each point is a multiple of 2 to this power.
    grids: Vec<i64>,
    /// The value at each point, within 2 to some power.
    values: Vec<Option<(Rough, i64)>>,
    /// The digits that are wanted of each root.
    pub digits: Vec<usize>,
    rounds: usize,
}

/// What a round knows of a point.
struct Row {
    /// The leading coefficient times the differences from the other points.
    product: Rough,
    gap: i64,
    weight: Rough,
    /// Bounds on the error of the weight, on its modulus, and on `s`.
    error: Rough,
    bound: Rough,
    coupling: f64,
}

impl Row {
    fn is_isolated(&self) -> bool {
        self.coupling < 1.0 / 17.0 && self.bound.exponent() < self.gap - 4
    }

    /// If isolated, the root is within 2 to this power of the point minus the weight.
    fn radius(&self) -> i64 {
        (self.bound * Rough::real(3.0 * self.coupling) + self.error).exponent() + 1
    }
}

impl Solver {
    pub fn new(f: Poly<Integers>, digits: usize) -> Result<Self> {
        let stride = f.stride(0);
        let f = if stride > 1 { f.deflated(0, stride) } else { f };
        let (rough, values): (Vec<Rough>, Vec<Rough>) =
            points_and_values(f.coefficients())?.into_iter().unzip();
        let mut solver = Self::starting_at(f, stride, &rough, digits);
        let (points, len, lead) = (solver.points.clone(), rough.len(), Rough::from_integer(solver.f.lead()));
        let mut secular = Secular::new(&points);
        let products = secular.products()?;
        let weight = |(&value, &(product, _)): (&Rough, &(Rough, i64))| {
            if product.is_zero() { product } else { value / (lead * product) }
        };
        secular.set_weights(values.iter().zip(&products).map(weight).collect());
        let mut approximations: Vec<_> =
            products.iter().map(|&(_, gap)| Approximation { offset: Rough::ZERO, gap }).collect();
        threads::sustained(40 * len * len, || secular.iterate(&mut approximations, (0..len).collect()))?;
        approximations.iter().enumerate().for_each(|(i, approximation)| solver.follow(i, approximation));
        Ok(solver)
    }

    fn starting_at(f: Poly<Integers>, stride: usize, starts: &[Rough], digits: usize) -> Self {
        let grids: Vec<i64> = starts.iter().map(|z| z.exponent() - START_BITS).collect();
        let point =
            |(&z, &grid): (&Rough, &i64)| Point::new(Dyadic::from_rough(z).map(|part| part.rounded(grid)));
        let (points, len) = (starts.iter().zip(&grids).map(point).collect(), starts.len());
        Self { f, stride, points, grids, values: vec![None; len], digits: vec![digits; len], rounds: 0 }
    }

    /// The discs of the roots on the axis and above it.
    pub fn discs(&mut self) -> Result<Vec<Disc>> {
        let len = self.points.len();
        // Distinct roots share fewer bits than this, and a round gains many.
        let most_rounds = 100 + len * (most_bits(self.f.coefficients()) + len.ilog2() as usize + 2);
        for _ in 0..most_rounds {
            self.rounds += 1;
            if let Some(discs) = threads::sustained(40 * len * len, || self.round())? {
                explain!(
                    "proof: after {} rounds, Rouché's theorem puts each root of the square-free part of degree {len} in a disc of its own",
                    self.rounds
                );
                if self.stride == 1 {
                    return Ok(discs);
                }
                explain!(
                    "that part is in x^{}, whose roots follow by Newton's iteration and roots of unity",
                    self.stride
                );
                return inflated(&discs, self.stride, &self.digits);
            }
        }
        Err(Error::new(ErrorKind::Undecided, "the iteration did not separate the complex roots"))
    }

    fn round(&mut self) -> Result<Option<Vec<Disc>>> {
        let points = self.points.clone();
        let mut secular = Secular::new(&points);
        let products = secular.products()?;
        if products
            .iter()
            .zip(&points)
            .any(|((product, _), point)| product.is_zero() || point.rough.is_zero())
        {
            self.part_equal_points(&products);
            return Ok(None);
        }
        let mut rows = self.weigh(&products)?;
        let couplings = secular.couplings(&rows.iter().map(|row| row.bound).collect::<Vec<_>>())?;
        rows.iter_mut().zip(couplings).for_each(|(row, coupling)| row.coupling = coupling);
        secular.set_weights(rows.iter().map(|row| row.weight).collect());
        let isolated = rows.iter().filter(|row| row.is_isolated()).count();
        progress("roots", isolated, Some(rows.len()));
        if isolated == rows.len() {
            return self.finish(&rows, &mut secular);
        }
        let moving: Vec<usize> =
            (0..rows.len()).filter(|&i| rows[i].bound.exponent() >= rows[i].gap - RESTING_BITS).collect();
        let mut approximations = at_rest(&rows);
        for &i in moving.iter().filter(|&&i| !rows[i].is_isolated()) {
            // Points on the axis, or in conjugate pairs, would stay so for ever.
            let size = rows[i].gap.min(rows[i].bound.exponent()) - 6;
            approximations[i].offset = Rough::polar(size as f64, (i + self.rounds) as f64);
        }
        secular.iterate(&mut approximations, moving.clone())?;
        moving.iter().for_each(|&i| self.follow(i, &approximations[i]));
        // The points that have just closed in on others.
        let closing = |&i: &usize| {
            let gap = approximations[i].gap;
            !rows[i].is_isolated()
                && gap < rows[i].gap - 2
                && gap < self.points[i].rough.exponent() - 2 * APART_BITS
        };
        self.enter_clusters(moving.into_iter().filter(closing).collect())?;
        Ok(None)
    }

    fn enter_clusters(&mut self, mut suspects: Vec<usize>) -> Result<()> {
        while let Some(i) = suspects.pop() {
            checkpoint()?;
            let Some(cluster) = Cluster::around(&self.points, i, Rough::from_integer(self.f.lead())) else {
                continue;
            };
            suspects.retain(|j| !cluster.members.contains(j));
            if let Some((points, grid)) = cluster.shrunk(self.f.coefficients(), &self.points[i])? {
                cluster.members.into_iter().zip(points).for_each(|(j, point)| self.place(j, point, grid));
            }
        }
        Ok(())
    }

    fn part_equal_points(&mut self, products: &[(Rough, i64)]) {
        for (i, (product, _)) in products.iter().enumerate() {
            if product.is_zero() || self.points[i].rough.is_zero() {
                let grid = self.grids[i] - 8;
                self.place(i, self.points[i].moved(Rough::polar((grid + 8) as f64, i as f64), grid), grid);
            }
        }
    }

    /// The weights, from new values wherever a point has moved or its value has too few bits.
    fn weigh(&mut self, products: &[(Rough, i64)]) -> Result<Vec<Row>> {
        let (f, lead) = (self.f.coefficients(), Rough::from_integer(self.f.lead()));
        let wanted = |i: usize| (lead * products[i].0).exponent() + self.grids[i].min(products[i].1 - 8) - 48;
        let is_stale = |&i: &usize| {
            self.values[i].is_none_or(|(value, error)| error > wanted(i).max(value.exponent() - 52) + 8)
        };
        let stale: Vec<usize> = (0..products.len()).filter(is_stale).collect();
        let requests: Vec<_> = stale.iter().map(|&i| (self.points[i].exact.clone(), wanted(i))).collect();
        for ((i, value), (_, error)) in stale.into_iter().zip(multipoint::values(f, &requests)?).zip(requests)
        {
            self.values[i] = Some((Dyadic::to_complex(&value), error));
        }
        let relative = Rough::real(WEIGHT_ROUNDOFFS * ROUNDOFF * (f.len() + 1) as f64);
        let row = |(&(value, error), &(product, gap)): (&(Rough, i64), &(Rough, i64))| {
            let product = lead * product;
            let weight = value / product;
            // The error of the value is divided by the product too, and one bit covers the error of that.
            let error = weight.abs() * relative + Rough::ONE.shifted(error + 1 - product.exponent());
            Row { product, gap, weight, error, bound: weight.abs() + error, coupling: f64::INFINITY }
        };
        Ok(self.values.iter().flatten().zip(products).map(row).collect())
    }

    /// Moves a point to its approximation, with no more bits than tell it well from the others.
    fn follow(&mut self, i: usize, &Approximation { offset, gap }: &Approximation) {
        let size = (self.points[i].rough + offset).exponent();
        // Bits below those of the offset would be noise, unless the point has them already.
        let finest = if offset.is_zero() { self.grids[i] } else { offset.exponent() - 64 };
        let grid = (size - START_BITS).min(gap.saturating_sub(RESTING_BITS + 8)).max(finest);
        let point = self.points[i].moved(offset, grid);
        let is_real = point.exact[1].magnitude() < gap.min(size) - RESTING_BITS - 8;
        self.place(i, if is_real { point.on_axis() } else { point }, grid);
    }

    fn place(&mut self, i: usize, point: Point, grid: i64) {
        (self.points[i], self.grids[i], self.values[i]) = (point, grid, None);
    }

    /// With every root isolated: the discs, or else better points for those that are too wide.
    fn finish(&mut self, rows: &[Row], secular: &mut Secular) -> Result<Option<Vec<Disc>>> {
        let (mut discs, mut short, mut long) = (Vec::new(), Vec::new(), Vec::new());
        let is_real: Vec<bool> = rows
            .iter()
            .zip(&self.points)
            .map(|(row, point)| point.exact[1].magnitude() <= row.gap - 3)
            .collect();
        for (index, (row, point)) in rows.iter().zip(&self.points).enumerate() {
            if !is_real[index] && point.exact[1].sign().is_lt() {
                continue;
            }
            let place = place_for(point.rough.log2(), self.digits[index], (row.gap - 3) as f64 * LOG10_2);
            let goal = (place as f64 * LOG2_10 - 1e-3).floor() as i64
                - 3
                - if self.stride > 1 { SPARE_BITS } else { 0 };
            if row.radius() <= goal {
                discs.push((index, place, goal));
            } else if row.radius() - goal > NEWTON_BITS && row.radius() < row.gap - 64 {
                long.push((index, goal));
            } else {
                short.push(index);
            }
        }
        let settled = |i: usize, point: Point| if is_real[i] { point.on_axis() } else { point };
        if short.is_empty() && long.is_empty() {
            let disc = |(index, place, goal): (usize, i64, i64)| Disc {
                index,
                centre: settled(index, self.points[index].moved(-rows[index].weight, goal - 2)),
                place,
                gap: rows[index].gap,
            };
            return Ok(Some(discs.into_iter().map(disc).collect()));
        }
        let mut approximations = at_rest(rows);
        short.iter().for_each(|&i| approximations[i].offset = -rows[i].weight);
        let coupled = short.iter().copied().filter(|&i| rows[i].coupling > WEAK_COUPLING).collect();
        secular.iterate(&mut approximations, coupled)?;
        for i in short {
            let grid = rows[i].bound.exponent() - ROUND_BITS;
            self.place(i, settled(i, self.points[i].moved(approximations[i].offset, grid)), grid);
        }
        let derivative = if long.is_empty() { Poly::zero(Integers) } else { self.f.derivative() };
        let polished = threads::map(&long, 1000 * rows.len(), |&(i, goal)| {
            let (row, both) = (&rows[i], [self.f.coefficients(), derivative.coefficients()]);
            let start = settled(i, self.points[i].moved(-row.weight, row.radius() - 2));
            let reach = row.gap - i64::from(rows.len().ilog2()) - 1;
            start.polished(both, row.product.exponent(), reach, row.radius(), goal)
        })?;
        long.into_iter().zip(polished).for_each(|((i, goal), point)| self.place(i, point, goal));
        Ok(None)
    }
}

fn at_rest(rows: &[Row]) -> Vec<Approximation> {
    rows.iter().map(|row| Approximation { offset: Rough::ZERO, gap: row.gap }).collect()
}
