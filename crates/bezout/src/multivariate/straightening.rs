//! A change of the variables for monomials in them that makes a thin, slanted Newton polytope upright.
//!
//! The matrix of exponents is unimodular, so the change is an automorphism of the Laurent polynomials, and keeps factors
//! and gcds. Its rows are the directions in which the polytope is narrow: a reduced basis (LLL) for the spread of the terms.
//! Rounding can only make that basis worse, since the matrix and its inverse are exact.

use super::layout::Layout;
use super::monomials::Monomials;
use crate::{MultiPoly, Ring};

/// A change must shrink the box of exponents this many times.
const LEAST_GAIN: f64 = 2.0;
/// With more variables the reduction takes long, and the cost of images does not follow the box.
const MOST_VARIABLES: usize = 12;
/// The terms of each input that stand for its spread.
const SAMPLE: usize = 48;
/// Below this degree, doubles hold a sample exactly.
const MOST_DEGREE: f64 = (1u64 << 44) as f64;
/// Below this level, the sum of all new degrees fits a word.
const MOST_LEVEL: f64 = (1u64 << 58) as f64;
/// Beside the levels, the weights count so little that a narrow direction is found however long it is.
const WEIGHT_SCALE: f64 = 1.0 / (1 << 24) as f64;
/// Lovász's constant, and a bound on the steps for each pair of variables, in case rounding makes them cycle.
const LOVASZ: f64 = 0.75;
const STEPS_FOR_A_PAIR: usize = 100;

/// For each new variable, the weight of each old one in its exponent.
type Weights = Vec<Vec<i64>>;

pub(super) struct Straightening {
    /// Those that occur. The new ones take their places.
    variables: Vec<usize>,
    forward: Weights,
    /// The inverse modulo `2^64`, which is enough for exponents that are known to fit.
    backward: Weights,
}

impl Straightening {
    /// For inputs without monomial factors, if some degree reaches `least_degree` and a change pays.
    /// The sum of the degrees does not grow.
    pub fn new(inputs: &[Monomials], least_degree: u64) -> Option<Self> {
        let degrees = greatest(inputs.iter().map(|f| f.highest()));
        let variables = Vec::from_iter((0..degrees.len()).filter(|&v| degrees[v] > 0));
        let highest = *degrees.iter().max()?;
        let suits = highest >= least_degree && (highest as f64) < MOST_DEGREE;
        (suits && (2..=MOST_VARIABLES).contains(&variables.len())).then_some(())?;
        let mut basis = Basis::new(inputs, &variables);
        let spread = basis.volume();
        basis.reduce()?;
        let reach = |row: &Vec<i64>| -> f64 {
            row.iter().zip(&variables).map(|(&w, &v)| (w as f64).abs() * degrees[v] as f64).sum()
        };
        let fits = basis.forward.iter().all(|row| reach(row) < MOST_LEVEL);
        (fits && LEAST_GAIN.sqrt() * basis.volume() < spread).then_some(())?;
        let change = Self { variables, forward: basis.forward, backward: basis.backward };
        let widths = |&f: &Monomials| change.columns(f, &change.forward).iter().map(|c| width(c)).collect();
        let new = greatest(inputs.iter().map(widths));
        let cells = |degrees: &[u64]| degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>();
        let sum = |degrees: &[u64]| degrees.iter().sum::<u64>();
        (LEAST_GAIN * cells(&new) <= cells(&degrees) && sum(&new) <= sum(&degrees)).then_some(change)
    }

    /// An input in the new variables, without a monomial factor.
    pub fn apply<R: Ring>(&self, f: &MultiPoly<R>) -> MultiPoly<R> {
        f.with_monomials(self.changed(f.exponents(), &self.forward)).sorted()
    }

    /// A factor of that in the old ones, without a monomial factor.
    pub fn undo<R: Ring>(&self, factor: &MultiPoly<R>) -> MultiPoly<R> {
        factor.with_monomials(self.changed(factor.exponents(), &self.backward)).sorted()
    }

    /// For each row of weights, the level of each term above the lowest.
    fn columns(&self, f: Monomials, weights: &Weights) -> Vec<Vec<u64>> {
        let column = |row: &Vec<i64>| {
            let mut levels = vec![0; f.len()];
            self.variables.iter().zip(row).for_each(|(&v, &w)| f.add_exponents(v, w as u64, &mut levels));
            let first = levels[0];
            let lowest = levels.iter().copied().min_by_key(|level| level.wrapping_sub(first) as i64);
            levels.iter().map(|level| level.wrapping_sub(lowest.unwrap_or(0))).collect()
        };
        weights.iter().map(column).collect()
    }

    fn changed(&self, f: Monomials, weights: &Weights) -> (Layout, Vec<u64>) {
        let columns = self.columns(f, weights);
        let layout = Layout::new(f.layout.variables, columns.iter().map(|c| width(c)).max().unwrap_or(0));
        let mut words = vec![0; f.len() * layout.words];
        for (&variable, column) in self.variables.iter().zip(columns) {
            let slot = layout.slot(variable);
            words.chunks_exact_mut(layout.words).zip(column).for_each(|(monomial, e)| slot.add(monomial, e));
        }
        (layout, words)
    }
}

fn width(column: &[u64]) -> u64 {
    column.iter().copied().max().unwrap_or(0)
}

/// The greatest entry of some lists, at each place.
fn greatest(lists: impl Iterator<Item = Vec<u64>>) -> Vec<u64> {
    lists.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect()).unwrap_or_default()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(a: &mut [f64], b: &[f64], factor: f64) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= factor * b);
}

/// For each row of weights, a vector of the levels of the sample around their mean. The weights themselves are appended, so
/// the vectors are independent even if the polytope is flat.
struct Basis {
    vectors: Vec<Vec<f64>>,
    forward: Weights,
    backward: Weights,
}

impl Basis {
    fn new(inputs: &[Monomials], variables: &[usize]) -> Self {
        let count = variables.len();
        let identity =
            Vec::from_iter((0..count).map(|i| Vec::from_iter((0..count).map(|j| i64::from(i == j)))));
        let mut vectors = Vec::from_iter(
            identity.iter().map(|row| Vec::from_iter(row.iter().map(|&w| WEIGHT_SCALE * w as f64))),
        );
        // The sample is fixed, so that the reason given for an answer does not depend on the seed.
        let mut rng = fastrand::Rng::with_seed(0);
        for f in inputs {
            let len = f.len().min(SAMPLE);
            let terms =
                Vec::from_iter((0..len).map(|i| rng.usize(i * f.len() / len..(i + 1) * f.len() / len)));
            for (vector, &variable) in vectors.iter_mut().zip(variables) {
                let slot = f.layout.slot(variable);
                let exponents = terms.iter().map(|&term| slot.get(f.get(term)) as f64);
                let sum: f64 = exponents.clone().sum();
                vector.extend(exponents.map(|e| len as f64 * e - sum));
            }
        }
        Self { vectors, forward: identity.clone(), backward: identity }
    }

    /// The product of the lengths.
    fn volume(&self) -> f64 {
        self.vectors.iter().map(|vector| dot(vector, vector).sqrt()).product()
    }

    /// `None` if a weight passes a word.
    fn reduce(&mut self) -> Option<()> {
        // The first vectors made orthogonal, with the squares of their lengths.
        let mut orthogonal: Vec<(Vec<f64>, f64)> = Vec::new();
        for _ in 0..STEPS_FOR_A_PAIR * self.vectors.len().pow(2) {
            let k = orthogonal.len();
            if k == self.vectors.len() {
                break;
            }
            for (j, (axis, square)) in orthogonal.iter().enumerate().rev() {
                self.shorten(k, j, (dot(&self.vectors[k], axis) / square).round() as i64)?;
            }
            let (mut rest, mut along_last) = (self.vectors[k].clone(), 0.0);
            for (axis, square) in &orthogonal {
                let share = dot(&rest, axis) / square;
                subtract(&mut rest, axis, share);
                along_last = share * share * square;
            }
            let square = dot(&rest, &rest);
            if orthogonal.last().is_some_and(|last| square + along_last < LOVASZ * last.1) {
                self.vectors.swap(k - 1, k);
                self.forward.swap(k - 1, k);
                self.backward.iter_mut().for_each(|row| row.swap(k - 1, k));
                orthogonal.pop();
            } else {
                orthogonal.push((rest, square));
            }
        }
        Some(())
    }

    /// Takes a multiple of vector `j` from the later vector `k`.
    fn shorten(&mut self, k: usize, j: usize, times: i64) -> Option<()> {
        if times != 0 {
            let (earlier, later) = self.vectors.split_at_mut(k);
            subtract(&mut later[0], &earlier[j], times as f64);
            for (place, row) in self.backward.iter_mut().enumerate() {
                row[j] = row[j].wrapping_add(times.wrapping_mul(row[k]));
                self.forward[k][place] =
                    self.forward[k][place].checked_sub(times.checked_mul(self.forward[j][place])?)?;
            }
        }
        Some(())
    }
}

#[test]
fn a_sheared_box_is_made_upright_and_comes_back() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let (count, flat) = (2 + round % 4, round % 3 % 2);
        let mut points: Vec<Vec<u64>> = (0..2 + round % 90)
            .map(|_| (0..count).map(|v| if v < flat { 0 } else { rng.u64(..5) }).collect())
            .collect();
        for step in 0..2 * count {
            let times = rng.u64(2..[4, 12][round % 2]);
            points.iter_mut().for_each(|point| point[step % count] += times * point[(step + 1) % count]);
        }
        let terms = points.iter().zip(1..).map(|(point, c)| (point, c.into()));
        let f = MultiPoly::new(crate::Integers, &["v", "w", "x", "y", "z"][..count], terms).unwrap();
        let f = f.without_monomial_factor();
        let Some(change) = Straightening::new(&[f.exponents()], 0) else {
            assert!(f.len() < 3, "{f}");
            continue;
        };
        let upright = change.apply(&f);
        assert!(upright.degrees().iter().all(|&degree| degree <= 16), "{f}: {upright}");
        assert_eq!(change.undo(&upright), f);
    }
}
