//! Dense interpolation, within bounds on the degrees, of a polynomial whose values follow from those of some *operands*.
//!
//! In a box, Kronecker's substitution makes the variables one, and the points are the powers of one residue. Where the total
//! degree leaves most of that box empty, the points are those of a simplex.

use std::ops::Range;

use super::evaluation::{Grouping, Lists, gathered, geometric_sums};
use super::slabs::{Listing, Points, Slabs};
use crate::multivariate::grid::Grid;
use crate::multivariate::layout::Layout;
use crate::multivariate::monomials::Monomials;
use crate::multivariate::simplex::Span;
use crate::ring::{Elements, Slices};
use crate::{MultiPoly, Poly, Residues, Result, Ring};

/// The most points in a box: well below every narrow prime.
pub(crate) const MOST_POINTS: u64 = 1 << 24;
/// What a point of a box takes beside the black box and the terms.
const CYCLES_FOR_A_POINT: f64 = 500.0;
/// On a simplex, the way to the coefficients is counted apart.
const CYCLES_FOR_A_CELL: f64 = 150.0;
/// On a simplex all values of the operands are held at once. Beside those of one polynomial in each, these are the most.
const MOST_VALUES: f64 = (1 << 25) as f64;
/// Points of a box that are evaluated together.
const RUN: usize = 256;

/// Gives the values of the unknown polynomial from those of the operands.
pub(crate) trait Pointwise {
    /// Takes more points, given for each polynomial of each operand its values at them.
    fn extend(&mut self, operands: &[Lists<Residues>]) -> Result<()>;
    /// The value at each point so far. With several unknowns, those of one after another.
    fn finish(&mut self) -> Vec<u64>;
}

/// A list of given polynomials, as groups of terms. Its exponents are below [`MOST_POINTS`].
pub(crate) struct Operand {
    pub terms: Grouping,
    layout: Layout,
    /// In the order of the groups.
    monomials: Vec<u64>,
    total_degree: usize,
}

impl Operand {
    pub fn new(f: Monomials, terms: Grouping) -> Self {
        let (monomials, total_degree) = (gathered(f, &terms.order), f.total_degree() as usize);
        Self { terms, layout: f.layout, monomials, total_degree }
    }

    fn exponents(&self) -> Monomials<'_> {
        Monomials { layout: self.layout, words: &self.monomials }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Region {
    Box,
    Simplex,
}

/// The plan, which is the same for every prime.
pub(crate) struct DenseInterpolation {
    pub operands: Vec<Operand>,
    /// The variables that are interpolated. All others are set to 1.
    pub span: Span,
    /// Bounds on the degree in each of those, and on the total degree.
    pub degrees: Vec<u64>,
    total: usize,
    pub region: Region,
    /// The number of points, and the cycles for all of them modulo one prime.
    pub len: usize,
    pub cycles: f64,
}

impl DenseInterpolation {
    /// In the cheaper region, unless that has too many points. A *form* has just the degree `total` in every term.
    pub fn new(
        operands: Vec<Operand>,
        mut degrees: Vec<u64>,
        total: usize,
        is_form: bool,
        cycles_for_a_value: f64,
    ) -> Option<Self> {
        let dependent = (0..degrees.len()).max_by_key(|&v| degrees[v]).filter(|&v| is_form && degrees[v] > 0);
        dependent.iter().for_each(|&v| degrees[v] = 0);
        let span = Span { variables: (0..degrees.len()).filter(|&v| degrees[v] > 0).collect(), dependent };
        let sum = |part: &dyn Fn(&Operand) -> f64| operands.iter().map(part).sum::<f64>();
        let (cells, size) =
            (degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>(), span.size(total));
        let point =
            CYCLES_FOR_A_POINT + sum(&|operand| operand.terms.order.len() as f64) + cycles_for_a_value;
        let in_box = (cells < MOST_POINTS as f64).then_some((Region::Box, cells, cells * point));
        let fits_simplex = !span.variables.is_empty()
            && operands.iter().all(|operand| operand.total_degree <= total)
            && size * sum(&|operand| operand.terms.groups.len() as f64 - 1.0) < MOST_VALUES;
        let on_simplex = fits_simplex.then(|| {
            let values =
                sum(&|operand| operand.terms.groups.len() as f64 * span.cost(total, operand.total_degree));
            let cycles = values + span.cost(total, total) + size * (CYCLES_FOR_A_CELL + cycles_for_a_value);
            (Region::Simplex, size.round(), cycles)
        });
        let (region, len, cycles) =
            in_box.into_iter().chain(on_simplex).min_by(|a, b| a.2.total_cmp(&b.2))?;
        Some(Self { operands, span, degrees, total, region, len: len as usize, cycles })
    }

    /// No lower prime has points enough.
    pub fn least_prime(&self) -> u64 {
        2 * if self.region == Region::Box { self.len } else { self.total }.max(2) as u64
    }

    pub fn nodes(&self) -> Result<Nodes> {
        let exponents = self.operands.iter().map(Operand::exponents);
        if self.region == Region::Box {
            let grid = Grid::new(&self.degrees).expect("the box is small");
            let numbers = |f: Monomials| {
                let mut numbers = vec![0; f.len()];
                self.span.variables.iter().for_each(|&v| f.add_exponents(v, grid.steps[v], &mut numbers));
                numbers
            };
            return Ok(Nodes::Box { numbers: exponents.map(numbers).collect(), grid });
        }
        let lists = self.operands.iter().map(|operand| operand.terms.groups.len()).sum();
        let slabs = Slabs::new(self.span.clone(), self.total, lists)?;
        let listing = slabs.listing(self.degrees.len(), self.total);
        Ok(Nodes::Simplex { places: exponents.map(|f| slabs.places(f)).collect(), slabs, listing })
    }

    /// The coefficients modulo a prime, given those of each operand.
    pub fn image(
        &self,
        nodes: &Nodes,
        p: &Residues,
        coefficients: &[&[u64]],
        black_box: &mut dyn Pointwise,
    ) -> Result<Vec<u64>> {
        let operands = self.operands.iter().enumerate();
        let mut lists = Vec::from_iter(operands.clone().map(|(i, f)| f.terms.arrange(coefficients[i])));
        match nodes {
            Nodes::Simplex { slabs, places, listing } => {
                let points = Points::new(slabs, p);
                let values = |(i, Operand { terms, total_degree, .. }): (usize, &Operand)| {
                    let values =
                        |g: Range<usize>| points.values(&places[i][g.clone()], &lists[i][g], *total_degree);
                    terms.groups.iter().cloned().map(values).collect()
                };
                black_box.extend(&operands.map(values).collect::<Result<Vec<_>>>()?)?;
                let mut values = black_box.finish();
                for list in values.chunks_exact_mut(self.len) {
                    let coefficients = points.coefficients(list.to_vec(), listing)?;
                    list.copy_from_slice(&coefficients.expect("a simplex has a point for each monomial"));
                }
                Ok(values)
            }
            Nodes::Box { numbers, .. } => {
                let has_distinct_powers = |g: &u64| !p.powers(g, self.len)[1..].contains(&1);
                let ratio = (2..p.modulus()).find(has_distinct_powers).expect("a primitive root has them");
                let powers = |list: &Vec<u64>| Vec::from_iter(list.iter().map(|&k| p.power(&ratio, k)));
                let ratios = Vec::from_iter(numbers.iter().map(powers));
                for count in (0..self.len).step_by(RUN).map(|done| RUN.min(self.len - done)) {
                    let sums = |(i, operand): (usize, &Operand)| {
                        geometric_sums(p, &mut lists[i], &ratios[i], &operand.terms.groups, count)
                    };
                    black_box.extend(&operands.clone().map(sums).collect::<Result<Vec<_>>>()?)?;
                }
                let mut values = black_box.finish();
                for list in values.chunks_exact_mut(self.len) {
                    let flat = Poly::interpolate_geometric(*p, &ratio, list)?;
                    list.copy_from_slice(&p.padded(&flat.coefficients, 0..self.len));
                }
                Ok(values)
            }
        }
    }

    /// The polynomial with the coefficients that the images give, in the variables of `like`.
    pub fn polynomial<R: Ring>(
        &self,
        nodes: &Nodes,
        like: &MultiPoly<R>,
        coefficients: Vec<R::Element>,
    ) -> MultiPoly<R> {
        match nodes {
            Nodes::Simplex { listing: Listing { layout, monomials, .. }, .. } => MultiPoly {
                monomials: monomials.clone(),
                coefficients: coefficients.into(),
                ..like.blank(*layout)
            }
            .sorted(),
            Nodes::Box { grid, .. } => {
                let f = grid.unflatten(like, Poly::trimmed(like.ring.clone(), coefficients));
                match self.span.dependent {
                    Some(variable) => {
                        f.with_monomials(f.exponents().homogenized(variable, self.total as u64)).sorted()
                    }
                    None => f,
                }
            }
        }
    }
}

/// What the images modulo all primes share, with the number or the cell of each term of each operand.
pub(crate) enum Nodes {
    Box { grid: Grid, numbers: Vec<Vec<u64>> },
    Simplex { slabs: Slabs, places: Vec<Vec<u32>>, listing: Listing },
}
