//! A short cut into a tight cluster of roots, on which the iteration would close in only linearly.
//!
//! Near the middle of `k` roots that are far from all others, the derivative of order `k - 1` has a simple root.
//! Newton's iteration finds it, and the Taylor coefficients there tell the size of the cluster. This only suggests
//! points, and proves nothing.

use std::f64::consts::TAU;

use super::point::{GUARD, Point};
use crate::control::reserve;
use crate::number::most_bits;
use crate::roots::dyadic::Dyadic;
use crate::roots::horner::complex_value;
use crate::roots::rough::Rough;
use crate::sorting::ascending;
use crate::{Integer, Result};

/// The other points, and 0, are this many bits farther away than the members of a cluster.
pub(super) const APART_BITS: i64 = 12;

pub(super) struct Cluster {
    pub members: Vec<usize>,
    /// The exponents of the distances to the farthest member and to the nearest other point.
    size: i64,
    reach: i64,
    /// About the exponent of the Taylor coefficient of order `k`.
    scale: i64,
}

impl Cluster {
    /// The least one around a point, for a polynomial with this leading coefficient.
    pub fn around(points: &[Point], i: usize, lead: Rough) -> Option<Self> {
        let mut distances: Vec<Rough> = points.iter().map(|other| points[i].minus(other)).collect();
        distances.push(points[i].rough);
        let order = ascending(distances.iter().map(|distance| distance.exponent()).collect());
        let exponent = |rank: usize| distances[order[rank]].exponent();
        let zero = order.iter().position(|&j| j == points.len())?;
        let count = (2..=zero).find(|&count| exponent(count) - exponent(count - 1) >= APART_BITS)?;
        let others = order[count..].iter().filter(|&&j| j < points.len());
        let scale = others.fold(lead, |product, &j| product * distances[j]).exponent();
        Some(Self {
            members: order[..count].to_vec(),
            size: exponent(count - 1),
            reach: exponent(count),
            scale,
        })
    }

    /// New points for the members, and their grid, if the roots are much closer together than the old points.
    pub fn shrunk(&self, f: &[Integer], start: &Point) -> Result<Option<(Vec<Point>, i64)>> {
        let count = self.members.len();
        reserve((count * f.len()) as f64 * (most_bits(f) + f.len()) as f64 / 8.0, "a cluster of roots")?;
        // The derivatives over the factorials of their orders.
        let mut derivatives = vec![f.to_vec()];
        for order in 1..=count {
            let lower = derivatives[order - 1].iter().enumerate().skip(1);
            derivatives.push(lower.map(|(i, c)| c * Integer::from(i) / Integer::from(order)).collect());
        }
        let (mut centre, mut error) = (start.clone(), self.size);
        let radius = loop {
            let goal = 2 * error - self.reach + i64::from(f.len().ilog2()).min(APART_BITS / 2);
            let next = centre.newton_step(
                [&derivatives[count - 1], &derivatives[count]],
                count,
                self.scale,
                error,
                goal - GUARD,
            )?;
            if next.minus(&centre).exponent() > error + 2 {
                return Ok(None);
            }
            (centre, error) = (next, goal);
            let mut radius = i64::MIN;
            for (order, derivative) in derivatives[..count - 1].iter().enumerate() {
                let power = (count - order) as i64;
                let value = complex_value(derivative, &centre.exact, self.scale + power * error - GUARD)?;
                radius = radius.max((Dyadic::to_complex(&value).exponent() - self.scale).div_euclid(power));
            }
            if radius > error + 2 {
                break radius;
            }
        };
        let grid = radius - 40;
        let point = |k: usize| {
            centre.moved(Rough::polar(radius as f64, TAU * (k as f64 + 0.11) / count as f64), grid)
        };
        Ok((radius < self.size - GUARD).then(|| ((0..count).map(point).collect(), grid)))
    }
}
