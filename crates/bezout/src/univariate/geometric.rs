//! Values and interpolation at the points `1, z, z^2, ...`, each in the time of a few products.

use super::evaluation::{canonical, values};
use super::{Poly, derivative};
use crate::control::reserve;
use crate::number::factoring::prime_factors;
use crate::ring::{Elements, Slices};
use crate::{Error, Field, Result, Ring};

/// Fewer points are not worth a look for a progression.
const LEAST_POINTS: usize = if cfg!(test) { 3 } else { 64 };

/// The points `start ratio^i`, where both are units.
pub(super) struct Progression<R: Ring> {
    pub start: R::Element,
    pub ratio: R::Element,
}

impl<R: Ring> Progression<R> {
    /// That of many canonical points of a finite ring, if they form one.
    pub fn of(ring: &R, points: &[R::Element]) -> Option<Self> {
        if R::GROWS || points.len() < LEAST_POINTS {
            return None;
        }
        let ratio = ring.quotient(&points[1], &points[0])?;
        let holds = points.windows(2).all(|pair| ring.mul(&pair[0], &ratio) == pair[1])
            && ring.inverse(&ratio).is_some();
        holds.then(|| Self { start: points[0].clone(), ratio })
    }
}

impl<R: Ring> Poly<R> {
    /// `self(factor x)`, for a unit.
    pub(super) fn stretched(mut self, factor: &R::Element) -> Self {
        if !self.ring.is_one(factor) {
            let powers = self.ring.powers(factor, self.len());
            self.ring.mul_slice(&mut self.coefficients, &powers);
        }
        self
    }

    /// The values at the first `count` powers of `ratio`, from 1. It takes `O(M(n + count))` in a finite field.
    ///
    /// ```
    /// # use bezout::{Poly, Residues};
    /// assert_eq!(Poly::parse(Residues::new(101)?, "x + 1")?.evaluate_geometric(&3, 4)?, [2, 4, 10, 28]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn evaluate_geometric(&self, ratio: &R::Element, count: usize) -> Result<Vec<R::Element>> {
        (R::algorithms().univariate.geometric_values)(
            &self.ring,
            &self.coefficients,
            &self.ring.canonical(ratio.clone()),
            count,
        )
    }
}

impl<R: Field> Poly<R> {
    /// The polynomial of least degree with these values at the powers of `ratio` from 1, which must be distinct.
    ///
    /// It takes `O(M(n))`.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Poly::interpolate_geometric(Residues::new(101)?, &2, &[2, 5, 17])?.to_string(), "x^2 + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn interpolate_geometric(ring: R, ratio: &R::Element, values: &[R::Element]) -> Result<Self> {
        (R::algorithms().univariate.interpolate_geometric)(ring, ratio, values)
    }
}

pub(crate) fn interpolate<R: Ring>(ring: R, ratio: &R::Element, values: &[R::Element]) -> Result<Poly<R>> {
    let (ratio, len) = (ring.canonical(ratio.clone()), values.len());
    if ring.grows() || len <= 2 || ring.is_zero(&ratio) {
        return Poly::lagrange_interpolation(ring.clone(), &ring.powers(&ratio, len), values);
    }
    ring.require_domain()?;
    if ring.is_one(&ring.power(&ratio, len as u64))
        && prime_factors(len as u64)?
            .iter()
            .all(|prime| !ring.is_one(&ring.power(&ratio, len as u64 / prime)))
    {
        // On all the roots of unity of one order, the inverse ratio undoes the transform.
        let [inverse, scale] =
            [ring.invert(&ratio, "the ratio")?, ring.invert(&ring.small(len), "the count")?];
        let values = Poly::trimmed(ring.clone(), canonical(&ring, values));
        return Ok(values.with(values.evaluate_geometric(&inverse, len)?).scaled(&scale));
    }
    let product = vanishing(&ring, &ratio, len)?;
    let slopes = chirp(&ring, &derivative(&ring, &product), &ratio, len)?;
    let mut weights =
        ring.inverses(&slopes).ok_or_else(|| Error::invalid("a power of the ratio is repeated"))?;
    ring.mul_slice(&mut weights, &canonical(&ring, values));
    // The sum of weight / (x - z^i) has the values of the weights' polynomial as its terms in 1 / x.
    let mut fraction = chirp(&ring, &weights, &ratio, len)?;
    fraction.reverse();
    Ok(Poly::trimmed(ring.clone(), ring.window(&fraction, &product, len..2 * len)?))
}

/// With `t(k) = k (k - 1) / 2`, the identity `i j = t(i + j) - t(i) - t(j)` turns the values into one middle product.
pub(crate) fn chirp<R: Ring>(
    ring: &R,
    f: &[R::Element],
    ratio: &R::Element,
    count: usize,
) -> Result<Vec<R::Element>> {
    ring.reserve_lists(count as f64, "the list of values")?;
    if ring.is_zero(ratio) || ring.is_one(ratio) {
        let ends = values(ring, f, &[ring.one(), ratio.clone()])?;
        return Ok((0..count).map(|i| ends[i.min(1)].clone()).collect());
    }
    let Some(inverse) = ring.inverse(ratio).filter(|_| !ring.grows() && f.len().min(count) > 8) else {
        let bits = if ring.grows() { ring.bits(ratio).saturating_sub(1) } else { 0 };
        reserve((count as f64).powi(2) * bits as f64 / 16.0, "the list of points")?;
        return values(ring, f, &ring.powers(ratio, count));
    };
    let triangular = |base: &R::Element, len: usize| ring.partial_products(&ring.powers(base, len - 1));
    let (rising, falling) =
        (triangular(ratio, f.len() + count - 1), triangular(&inverse, f.len().max(count)));
    let mut weighted = f.to_vec();
    ring.mul_slice(&mut weighted, &falling);
    weighted.reverse();
    let mut values = ring.window(&weighted, &rising, f.len() - 1..rising.len())?;
    ring.mul_slice(&mut values, &falling);
    Ok(values)
}

/// The product of `x - z^i` for `i < len`. That over the later points is that over the earlier, rescaled.
fn vanishing<R: Ring>(ring: &R, ratio: &R::Element, len: usize) -> Result<Vec<R::Element>> {
    if len == 0 {
        return Ok(vec![ring.one()]);
    }
    let earlier = vanishing(ring, ratio, len / 2)?;
    let mut later = ring.powers(&ring.power(ratio, len as u64 / 2), earlier.len());
    later.reverse();
    ring.mul_slice(&mut later, &earlier);
    let even = ring.product(&earlier, &later)?;
    if len.is_multiple_of(2) {
        Ok(even)
    } else {
        ring.product(&even, &[ring.neg(&ring.power(ratio, len as u64 - 1)), ring.one()])
    }
}

#[test]
fn points_in_a_progression_give_what_a_tree_does() {
    fn check<R: Field>(ring: R, orders: &[usize]) {
        let mut rng = crate::ring::Random(fastrand::Rng::with_seed(1));
        for (round, &order) in orders.iter().cycle().take(9 * orders.len()).enumerate() {
            let ratio =
                ring.pow(&ring.small(5), &(ring.characteristic() / crate::Integer::from(order))).unwrap();
            let mut points = ring.powers(&ratio, order + round / orders.len() % 3 - 1);
            ring.scale_slice(&mut points, &ring.small([1, 1, 7, 0][round % 4]));
            let f = Poly::new(
                ring.clone(),
                (0..[0, 1, order, 3 * order + 1][round / 2 % 4]).map(|_| ring.random(&mut rng)),
            );
            let plain = Vec::from_iter(points.iter().map(|point| f.evaluate(point)));
            assert_eq!(f.evaluate_all(&points).unwrap(), plain);
            assert_eq!(
                Poly::interpolate(ring.clone(), &points, &plain),
                Poly::lagrange_interpolation(ring.clone(), &points, &plain)
            );
        }
    }
    let orders = [1, 2, 4, 6, 8, 9, 32];
    check(crate::Residues::prime(577), &orders);
    let bn254 = "21888242871839275222246405745257275088548364400416034343698204186575808495617";
    check(crate::BigResidues::prime(bn254.parse().unwrap()), &orders);
}
