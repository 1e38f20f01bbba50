//! First approximations to all the roots, from the Newton polygon, and rough values there.

use std::f64::consts::TAU;

use bezout_kernels::Isa;
use bezout_kernels::floating::{POINTS, complex_values};

use crate::control::{checkpoint, threads};
use crate::roots::rough::{Rough, scaled_terms};
use crate::roots::sizes;
use crate::{Integer, Result};

/// Points on a circle for each edge of the Newton polygon, as many as the edge is long, and the value at each with
/// the errors of doubles.
pub(super) fn points_and_values(f: &[Integer]) -> Result<Vec<(Rough, Rough)>> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let log_radius = |a: (usize, f64), b: (usize, f64)| (a.1 - b.1) / (b.0 - a.0) as f64;
    for corner in sizes(f) {
        // Edges whose circles are closer than the points on them are one edge.
        while let [.., a, b] = hull[..]
            && log_radius(b, corner) - log_radius(a, b) < 1.0 / (corner.0 - a.0) as f64
        {
            hull.pop();
        }
        hull.push(corner);
    }
    let mut found = Vec::with_capacity(f.len());
    for edge in hull.windows(2) {
        let (radius, count) = (Rough::polar(log_radius(edge[0], edge[1]), 0.0), edge[1].0 - edge[0].0);
        // Each circle is turned by the golden angle, so that no symmetry traps the iteration.
        let turn = 0.11 + edge[0].0 as f64 * 0.381_966;
        let angles: Vec<f64> = (0..count).map(|k| TAU * (k as f64 + turn) / count as f64).collect();
        found.extend(on_circle(f, radius, &angles)?);
    }
    Ok(found)
}

fn on_circle(f: &[Integer], radius: Rough, angles: &[f64]) -> Result<Vec<(Rough, Rough)>> {
    let (terms, unit) = scaled_terms(f, radius);
    let groups: Vec<&[f64]> = angles.chunks(POINTS).collect();
    let found = threads::map(&groups, 12 * f.len(), |angles| {
        checkpoint()?;
        let points =
            std::array::from_fn(|lane| angles.get(lane).map_or([0.0; 2], |angle| [angle.cos(), angle.sin()]));
        let values = complex_values(Isa::chosen(), &terms, points);
        let pair = |lane: usize| (radius * Rough::new(points[lane], 0), Rough::new(values[lane], unit));
        Ok((0..angles.len()).map(pair).collect::<Vec<_>>())
    })?;
    Ok(found.concat())
}
