//! What the Newton polytope shows, by its *shadow*: the polygon that a linear map to the plane makes of it.
//!
//! The polygon of a product is the Minkowski sum of those of its factors (Ostrowski), so each factor takes a part of
//! each edge, and its parts close up. If no parts do, there is no factor over any field (Gao and Lauder 2001).

use rustc_hash::FxHashSet;

use crate::multivariate::grading::levels;
use crate::multivariate::monomials::Monomials;
use crate::number::word_gcd;
use crate::{Integer, Result};

/// The largest entry of the map. With this many values, vertices seldom meet or line up by chance.
const WIDEST_MAP: u128 = 1 << 12;
/// Coordinates stay below this, so that twice an area fits 128 bits.
const WIDEST_POLYGON: u128 = 1 << 60;
/// The most sums of parts of edges that are listed.
const MOST_SUMS: usize = 1 << 11;

type Point = [i64; 2];

pub(super) struct Shadow {
    /// In the order of a walk around it.
    vertices: Vec<Point>,
    /// Whether a single term falls on some vertex. Then only a monomial factor has a point for its shadow.
    has_lone_vertex: bool,
}

/// A multiple of a vector with coprime coordinates.
struct Edge {
    direction: Point,
    length: u64,
}

fn difference(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn cross(a: Point, b: Point) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

impl Shadow {
    /// Under the map with this number, unless the exponents are too large. The maps are fixed, so that the reason given for
    /// an answer does not depend on the seed.
    pub fn new(f: Monomials, number: u64) -> Result<Option<Self>> {
        let degree_sum: u128 = f.highest().into_iter().map(u128::from).sum();
        let range = (WIDEST_POLYGON / degree_sum.max(1)).min(WIDEST_MAP) as i64;
        if range == 0 {
            return Ok(None);
        }
        let mut rng = fastrand::Rng::with_seed(number);
        let mut coordinates =
            || levels(f, &Vec::from_iter((0..f.layout.variables).map(|_| rng.i64(-range..=range))));
        let points: Vec<Point> = coordinates()?.into_iter().zip(coordinates()?).map(Point::from).collect();
        let ends = [points.iter().min(), points.iter().max()].map(|end| end.copied().unwrap_or_default());
        let has_lone_vertex = points.iter().filter(|&&point| point == ends[0]).count() == 1;
        let mut vertices = Vec::new();
        add_hull(ends, &points, &mut vertices);
        add_hull([ends[1], ends[0]], &points, &mut vertices);
        Ok((ends[0] != ends[1]).then_some(Self { vertices, has_lone_vertex }))
    }

    fn edges(&self) -> Vec<Edge> {
        let edge = |(&from, &to): (&Point, &Point)| {
            let vector = difference(to, from);
            let length = word_gcd(vector[0].unsigned_abs(), vector[1].unsigned_abs());
            Edge { direction: vector.map(|c| c / length as i64), length }
        };
        self.vertices.iter().zip(self.vertices.iter().cycle().skip(1)).map(edge).collect()
    }

    /// A multiple of each `k` for which the polytope is `k` times one with whole vertices.
    pub fn divisibility(&self) -> u64 {
        self.edges().iter().fold(0, |gcd, edge| word_gcd(edge.length, gcd))
    }

    /// A multiple of the gcd of the 2 by 2 minors of the differences of the polytope's vertices.
    pub fn gcd_of_minors(&self) -> Integer {
        let vectors: Vec<Point> =
            self.vertices.iter().map(|&vertex| difference(vertex, self.vertices[0])).collect();
        vectors.windows(2).fold(Integer::ZERO, |gcd, pair| gcd.gcd(&cross(pair[0], pair[1]).into()))
    }

    /// Whether a polynomial with this shadow and no monomial factor is proved irreducible.
    pub fn is_indecomposable(&self) -> bool {
        if !self.has_lone_vertex || self.divisibility() > 1 {
            return false;
        }
        // The summands of a triangle are similar to it.
        let mut edges = self.edges();
        if edges.len() <= 3 {
            return true;
        }
        // Seen along the longest edge, the parts that lead away from it must sum to as much as those that lead back.
        let longest = (0..edges.len()).max_by_key(|&i| edges[i].length).unwrap_or(0);
        let along = edges.swap_remove(longest).direction;
        let mut sums = [vec![0], vec![0]];
        for Edge { direction, length } in edges {
            let step = cross(along, direction);
            let sums = &mut sums[usize::from(step < 0)];
            if step == 0 || sums.len() as u128 * u128::from(length + 1) > MOST_SUMS as u128 {
                return false;
            }
            *sums = (0..=i128::from(length))
                .flat_map(|part| sums.iter().map(move |sum| sum + part * step.abs()))
                .collect();
        }
        // No parts and all parts always close up.
        let away: FxHashSet<&i128> = sums[0].iter().collect();
        sums[1].iter().filter(|sum| away.contains(sum)).count() == 2
    }
}

/// Appends `from` and the vertices of the hull that lie to the left of the way to `to` (quickhull).
fn add_hull([from, to]: [Point; 2], points: &[Point], vertices: &mut Vec<Point>) {
    let height = |point: Point| cross(difference(to, from), difference(point, from));
    let outside: Vec<Point> = points.iter().copied().filter(|&point| height(point) > 0).collect();
    // Of the points at one height, the last in any order is an end of their edge.
    match outside.iter().copied().max_by_key(|&point| (height(point), point)) {
        Some(apex) => {
            add_hull([from, apex], &outside, vertices);
            add_hull([apex, to], &outside, vertices);
        }
        None => vertices.push(from),
    }
}
