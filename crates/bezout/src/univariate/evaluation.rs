//! Values at many points, and the polynomial through given values, by a tree of products.

use rustc_hash::FxHashSet;

use super::geometric::Progression;
use super::{Poly, derivative, division, newton};
use crate::control::{checkpoint, reserve, threads};
use crate::error::brief;
use crate::ring::transform::Transformer;
use crate::ring::{Elements, Slices};
use crate::{Error, Field, Result, Ring};

/// The most points in a leaf, where the work is quadratic.
const LEAF: usize = if cfg!(test) { 4 } else { 32 };

impl<R: Ring> Poly<R> {
    /// The monic polynomial with these roots, in `O(M(n) log n)`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::from_roots(Integers, &[1.into(), 2.into()])?.to_string(), "x^2 - 3*x + 2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_roots(ring: R, roots: &[R::Element]) -> Result<Self> {
        (R::algorithms().univariate.from_roots)(&ring, &canonical(&ring, roots))
    }

    /// The value at each point, in `O(M(n) log n)` over a finite ring. Points may repeat.
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// assert_eq!(Poly::parse(Residues::new(7)?, "x^2 + 1")?.evaluate_all(&[0, 3, 3])?, [1, 3, 3]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn evaluate_all(&self, points: &[R::Element]) -> Result<Vec<R::Element>> {
        (R::algorithms().univariate.values)(self, &canonical(&self.ring, points))
    }

    /// [`Poly::interpolate`], by a subproduct tree.
    pub(crate) fn lagrange_interpolation(
        ring: R,
        points: &[R::Element],
        values: &[R::Element],
    ) -> Result<Self> {
        ring.require_domain()?;
        let (points, mut seen) = (canonical(&ring, points), FxHashSet::default());
        if points.len() != values.len() {
            return Err(Error::invalid(format!(
                "there are {} points and {} values",
                points.len(),
                values.len()
            )));
        } else if let Some(point) = points.iter().find(|point| !seen.insert(*point)) {
            return Err(Error::invalid(format!(
                "the point {} is repeated in {}",
                brief(point),
                brief(&ring)
            )));
        }
        drop(seen);
        let tree = SubproductTree::new(&ring, &points)?;
        let mut weights = tree.inverse_slopes()?;
        ring.mul_slice(&mut weights, &canonical(&ring, values));
        Ok(Self::trimmed(ring.clone(), tree.numerator(&weights)?))
    }
}

impl<R: Field> Poly<R> {
    /// The polynomial of least degree that has these values at these distinct points, in `O(M(n) log n)`.
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// assert_eq!(Poly::interpolate(Residues::new(7)?, &[0, 1, 2], &[1, 2, 5])?.to_string(), "x^2 + 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn interpolate(ring: R, points: &[R::Element], values: &[R::Element]) -> Result<Self> {
        (R::algorithms().univariate.interpolate)(ring, points, values)
    }
}

pub(crate) fn canonical<R: Ring>(ring: &R, elements: &[R::Element]) -> Vec<R::Element> {
    elements.iter().map(|a| ring.canonical(a.clone())).collect()
}

pub(crate) fn from_roots<R: Ring>(ring: &R, roots: &[R::Element]) -> Result<Poly<R>> {
    Ok(Poly::trimmed(ring.clone(), SubproductTree::new(ring, roots)?.product()))
}

/// The entry of a table: points in a geometric progression go to that of [`Poly::evaluate_geometric`].
pub(crate) fn listed_values<R: Ring>(f: &Poly<R>, points: &[R::Element]) -> Result<Vec<R::Element>> {
    match Progression::of(&f.ring, points).filter(|_| f.len() > LEAF) {
        Some(Progression { start, ratio }) => {
            f.clone().stretched(&start).evaluate_geometric(&ratio, points.len())
        }
        None => values(&f.ring, &f.coefficients, points),
    }
}

/// The same for [`Poly::interpolate_geometric`].
pub(crate) fn interpolate<R: Field>(
    ring: R,
    points: &[R::Element],
    values: &[R::Element],
) -> Result<Poly<R>> {
    let points = canonical(&ring, points);
    match Progression::of(&ring, &points)
        .filter(|_| points.len() == values.len() && !points[1..].contains(&points[0]))
    {
        Some(Progression { start, ratio }) => {
            let inverse = ring.invert(&start, "the first point")?;
            Ok(Poly::interpolate_geometric(ring, &ratio, values)?.stretched(&inverse))
        }
        None => Poly::lagrange_interpolation(ring, &points, values),
    }
}

pub(crate) fn values<R: Ring>(ring: &R, f: &[R::Element], points: &[R::Element]) -> Result<Vec<R::Element>> {
    if ring.grows() {
        let bits = |list: &[R::Element]| list.iter().map(|a| ring.bits(a) as f64).collect::<Vec<_>>();
        let (growth, base) = (
            bits(points).iter().map(|bits| bits - 1.0).sum::<f64>(),
            bits(f).into_iter().fold(0.0, f64::max),
        );
        reserve((f.len() as f64 * growth + points.len() as f64 * base) / 8.0, "the list of values")?;
    }
    if ring.grows() || points.len() <= LEAF {
        return threads::map(points, 50 * f.len(), |point| checkpoint().map(|()| ring.value(f, point)));
    }
    // More points than coefficients are cheaper in several trees.
    let run = if f.len() <= 2 * LEAF { 1024 } else { f.len().next_power_of_two() };
    let mut all = Vec::with_capacity(points.len());
    for points in points.chunks(run) {
        checkpoint()?;
        all.extend(if f.len() <= 2 * LEAF {
            horner(ring, f, points)
        } else {
            SubproductTree::new(ring, points)?.values(f)?
        });
    }
    Ok(all)
}

/// Horner's rule at all points side by side.
fn horner<R: Ring>(ring: &R, f: &[R::Element], points: &[R::Element]) -> Vec<R::Element> {
    let (mut values, mut constant) = (ring.zeros(points.len()), ring.zeros(points.len()));
    for c in f.iter().rev() {
        constant.fill(c.clone());
        ring.mul_slice(&mut values, points);
        ring.add_slice(&mut values, &constant);
    }
    values
}

/// The product `M` of `x - a` over some points, with those over its halves.
pub(crate) struct SubproductTree<'a, R: Ring> {
    ring: &'a R,
    points: &'a [R::Element],
    /// `M` without its leading 1, so that a product of halves just fits a transform.
    low: Vec<R::Element>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a, R: Ring> SubproductTree<'a, R> {
    pub fn new(ring: &'a R, points: &'a [R::Element]) -> Result<Self> {
        let len = points.len();
        if len <= LEAF {
            let (mut product, mut previous) = (ring.padded(&[], 0..len + 1), Vec::new());
            product[len] = ring.one();
            for (i, point) in points.iter().enumerate() {
                product[len - i..].clone_into(&mut previous);
                ring.add_scaled(&mut product[len - i - 1..], &previous, &ring.neg(point));
            }
            product.pop();
            return Ok(Self { ring, points, low: product, halves: None });
        }
        ring.reserve_lists(len as f64 * f64::from(len.ilog2()) / 4.0, "the tree of products")?;
        let parts = <[_; 2]>::from(points.split_at(len.next_power_of_two() / 2));
        let halves = threads::both(500 * len, |i| Self::new(ring, parts[i]))?;
        let [a, b] = halves.each_ref().map(|half| &half.low);
        let mut low = ring.product(a, b)?;
        ring.add_shifted(&mut low, a, b.len());
        ring.add_shifted(&mut low, b, a.len());
        Ok(Self { ring, points, low, halves: Some(Box::new(halves)) })
    }

    pub fn product(&self) -> Vec<R::Element> {
        self.low.iter().cloned().chain([self.ring.one()]).collect()
    }

    pub fn values(&self, f: &[R::Element]) -> Result<Vec<R::Element>> {
        let (ring, len, mut product) = (self.ring, self.points.len(), self.product());
        if ring.grows() || self.halves.is_none() {
            return values(ring, f, self.points);
        }
        let mut f = if f.len() > len {
            std::mem::take(&mut division::div_rem(ring, f, &product)?[1])
        } else {
            f.to_vec()
        };
        f.resize(len, ring.zero());
        f.reverse();
        product.reverse();
        let mut fraction = newton::quotient(ring, &f, &product, len)?;
        fraction.reverse();
        drop((f, product));
        self.descend(fraction)
    }

    /// `fraction` has the first terms of `f / M` in powers of `1 / x`, the last of them first. Those for one half
    /// are a middle product with the other half, so no node divides (Bernstein).
    fn descend(&self, fraction: Vec<R::Element>) -> Result<Vec<R::Element>> {
        let (ring, len) = (self.ring, self.points.len());
        let Some(halves) = self.halves.as_deref() else {
            let remainder = ring.window(&fraction, &self.product(), len..2 * len)?;
            return Ok(horner(ring, &remainder, self.points));
        };
        let parts = {
            let transformer = Transformer::new(ring, len.next_power_of_two(), halves[0].low.len())?;
            let whole = transformer.forward(&fraction);
            threads::both(4 * transformer.cycles(), |i| {
                let other = &halves[1 - i].low;
                let mut part =
                    transformer.product([&whole, &transformer.forward(other)], other.len()..len)?;
                ring.add_slice(&mut part, &fraction);
                Ok(part)
            })?
        };
        drop(fraction);
        let [first, second] = parts;
        let (first, second) =
            threads::join(800 * len, || halves[0].descend(first), || halves[1].descend(second));
        Ok([first?, second?].concat())
    }

    /// `1 / M'(a)` at each point. They are distinct, in a field.
    pub fn inverse_slopes(&self) -> Result<Vec<R::Element>> {
        let slopes = self.values(&derivative(self.ring, &self.product()))?;
        self.ring.inverses(&slopes).ok_or_else(|| Error::no_answer("two points differ by a zero divisor"))
    }

    /// The sum of `weight M / (x - a)` over the points.
    pub fn numerator(&self, weights: &[R::Element]) -> Result<Vec<R::Element>> {
        let (ring, len) = (self.ring, self.points.len());
        let Some(halves) = self.halves.as_deref() else {
            // The fraction has the weighted power sums of the points as its terms.
            let (mut powers, ones, mut fraction) = (weights.to_vec(), vec![ring.one(); len], ring.zeros(len));
            for term in fraction.iter_mut().rev() {
                *term = ring.dot(&powers, &ones);
                ring.mul_slice(&mut powers, self.points);
            }
            return ring.window(&fraction, &self.product(), len..2 * len);
        };
        let weights = <[_; 2]>::from(weights.split_at(halves[0].low.len()));
        let [a, b] = threads::both(800 * len, |i| halves[i].numerator(weights[i]))?;
        let transformer = Transformer::new(ring, len, len)?;
        let [left, right] = threads::both(4 * transformer.cycles(), |i| {
            Ok([[&a, &b][i], &halves[1 - i].low].map(|f| transformer.forward(f)))
        })?;
        let mut sum = transformer.sum(&[left.each_ref(), right.each_ref()], 0..len)?;
        ring.add_slice(&mut sum[b.len()..], &a);
        ring.add_slice(&mut sum[a.len()..], &b);
        Ok(sum)
    }

    /// The `c` with `sum(c[j] points[j]^i) = sums[i]` for each `i`: the transposed Vandermonde system.
    pub fn solve_transposed(
        &self,
        sums: &[R::Element],
        inverse_slopes: &[R::Element],
    ) -> Result<Vec<R::Element>> {
        // The sums are the terms of the fraction `sum(c[j] / (x - points[j]))`.
        let mut solution = self.descend(sums[..self.points.len()].iter().rev().cloned().collect())?;
        self.ring.mul_slice(&mut solution, inverse_slopes);
        Ok(solution)
    }
}

#[test]
fn a_transposed_vandermonde_system_gives_back_its_weights() {
    let ring = crate::Residues::prime(998_244_353);
    for len in [0, 1, 4, 5, 33, 150] {
        let (points, weights) = (ring.counting(0..len), ring.powers(&5, len));
        let sum = |i| ring.dot(&weights, &points.iter().map(|a| ring.power(a, i)).collect::<Vec<_>>());
        let (sums, tree) =
            ((0..len as u64).map(sum).collect::<Vec<_>>(), SubproductTree::new(&ring, &points).unwrap());
        assert_eq!(tree.solve_transposed(&sums, &tree.inverse_slopes().unwrap()).unwrap(), weights);
    }
}
