//! Resultants by evaluation and interpolation.
//!
//! In a box, Kronecker's substitution makes the other variables one, and the points are the powers of one residue. Where
//! the total degree leaves most of that box empty, the points are those of a simplex.

use super::bounds;
use super::values::PointValues;
use crate::Error;
use crate::control::{explain, reserve};
use crate::modular::crt::{PrimeTree, Reducer};
use crate::modular::primes::{narrow_primes, out_of_primes};
use crate::multivariate::grid::Grid;
use crate::multivariate::interpolation::evaluation::geometric_sums;
use crate::multivariate::layout::Layout;
use crate::multivariate::monomials::Monomials;
use crate::multivariate::simplex::{Points, Simplex, Span, Terms};
use crate::multivariate::weights::levels;
use crate::ring::{Elements, Slices};
use crate::sorting::ascending;
use crate::{BigResidues, Integer, Integers, MultiPoly, Poly, Rationals, Residues, Result, Ring};

/// The most points: well below every prime.
const MOST_POINTS: u64 = 1 << 24;
/// The cycles that a prime takes at its start, and that a point takes beside its resultant.
const CYCLES_FOR_A_PRIME: f64 = 60_000.0;
const CYCLES_FOR_A_POINT: f64 = 500.0;
/// On a simplex, the way to the coefficients is counted apart.
const CYCLES_FOR_A_CELL: f64 = 150.0;
/// The most values of coefficients of the inputs that are held at once, on a simplex.
const MOST_VALUES: f64 = (1 << 25) as f64;

/// Points that are evaluated together.
const RUN: usize = 256;

/// The terms of one input, by ascending powers of the eliminated variable.
struct Side {
    /// The index of each in the input.
    order: Vec<usize>,
    layout: Layout,
    monomials: Vec<u64>,
    groups: Vec<std::ops::Range<usize>>,
    /// The highest total degree in the other variables.
    degree: usize,
}

impl Side {
    fn new(f: Monomials, variable: usize) -> Self {
        let level = |term: usize| f.layout.slot(variable).get(f.get(term));
        let order = ascending((0..f.len()).map(level).collect());
        let border = |exponent: u64| order.partition_point(|&term| level(term) < exponent);
        let groups =
            (0..=f.highest()[variable]).map(|exponent| border(exponent)..border(exponent + 1)).collect();
        let (layout, others) = f.without(variable);
        let others = Monomials { layout, words: &others };
        Self {
            monomials: order.iter().flat_map(|&term| others.get(term)).copied().collect(),
            degree: others.total_degree() as usize,
            layout,
            order,
            groups,
        }
    }

    fn exponents(&self) -> Monomials<'_> {
        Monomials { layout: self.layout, words: &self.monomials }
    }

    fn arrange(&self, coefficients: &[u64]) -> Vec<u64> {
        self.order.iter().map(|&term| coefficients[term]).collect()
    }

    /// The logarithm of the length of a row of the Sylvester matrix, where no variable passes 1 in magnitude.
    fn row_bits(&self, coefficients: &[Integer]) -> f64 {
        let norm = |group: &std::ops::Range<usize>| {
            self.order[group.clone()].iter().fold(Integer::ZERO, |sum, &term| sum + coefficients[term].abs())
        };
        self.groups.iter().map(norm).fold(Integer::ZERO, |sum, norm| sum + &norm * &norm).log2() / 2.0
    }
}

/// The interpolation, unless it takes too many points, and the cycles that arithmetic on the coefficients has to beat.
pub(crate) fn plan<R: Ring>([f, g]: [&MultiPoly<R>; 2], variable: usize) -> Option<(Interpolation, f64)> {
    let plan = Interpolation::new([f.exponents(), g.exponents()], variable)?;
    let cycles =
        if plan.is_unbeaten([f.len(), g.len()]) { 0.0 } else { plan.cycles([f.most_bits(), g.most_bits()]) };
    Some((plan, cycles))
}

pub(crate) fn over_rationals(
    inputs: [&MultiPoly<Rationals>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Rationals>> {
    super::by_primitive_parts(inputs, plan.degrees().map(|degree| degree as u64), &|inputs| {
        over_integers(inputs, plan)
    })
}

pub(crate) fn over_integers(
    [f, g]: [&MultiPoly<Integers>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Integers>> {
    let nodes = plan.nodes()?;
    let coefficients = plan.lift(&nodes, [&f.coefficients, &g.coefficients])?;
    Ok(plan.polynomial(nodes, f, coefficients))
}

pub(crate) fn modulo_word(
    [f, g]: [&MultiPoly<Residues>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Residues>> {
    if f.ring.modulus() < plan.least_prime() {
        let [a, b] = [f, g].map(|f| f.map(Integers, |&c| f.ring.kernel().balanced(c).into()));
        return Ok(over_integers([&a, &b], plan)?.map(f.ring, |c| f.ring.integer(c)));
    }
    let nodes = plan.nodes()?;
    let coefficients = plan.image(&nodes, &f.ring, [&f.coefficients, &g.coefficients])?;
    Ok(plan.polynomial(nodes, f, coefficients))
}

/// Residues are taken as integers. No leading coefficient vanishes, so the matrix is the same.
pub(crate) fn modulo_any(
    [f, g]: [&MultiPoly<BigResidues>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<BigResidues>> {
    let [a, b] = [f, g].map(|f| f.map(Integers, |c| c.clone().balanced(f.ring.modulus())));
    Ok(over_integers([&a, &b], plan)?.map(f.ring.clone(), |c| f.ring.integer(c)))
}

/// What the interpolation of a resultant takes from the monomials of its inputs.
pub(crate) struct Interpolation {
    sides: [Side; 2],
    /// The variables that are interpolated. For a homogeneous resultant, one more is set to 1.
    span: Span,
    /// Bounds on the degree in each of those, and on the total degree.
    degrees: Vec<u64>,
    total: usize,
    shape: Shape,
    /// The number of coefficients of the resultant, and the cycles for all their points modulo one prime.
    len: usize,
    cycles: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Box,
    Simplex,
}

/// What the images modulo all primes share.
enum Nodes {
    /// With the number of each term of each side.
    Box(Grid, [Vec<u64>; 2]),
    Simplex {
        simplex: Simplex,
        /// The cell of each term of each side.
        places: [Vec<u32>; 2],
        /// Those of the resultant.
        terms: Terms,
    },
}

impl Interpolation {
    /// For inputs of which the first has no lower degree. `None` if it takes too many points.
    pub fn new(inputs: [Monomials; 2], variable: usize) -> Option<Self> {
        inputs.iter().flat_map(|f| f.highest()).all(|degree| degree < MOST_POINTS).then_some(())?;
        let slots = inputs.map(|f| f.layout.slots());
        let highest = |weight: &dyn Fn(usize, &[u64]) -> i128| bounds::highest(inputs, variable, weight);
        let degree = |v: usize| {
            if v == variable {
                0
            } else {
                highest(&|input, monomial| slots[input][v].get(monomial).into()).max(0) as u64
            }
        };
        let mut degrees: Vec<u64> = (0..slots[0].len()).map(degree).collect();
        let total = |input: usize, monomial: &[u64]| {
            i128::from(
                slots[input].iter().map(|slot| slot.get(monomial)).sum::<u64>()
                    - slots[input][variable].get(monomial),
            )
        };
        let (most, least) = (highest(&total), -highest(&|input, monomial| -total(input, monomial)));
        let dependent =
            (0..degrees.len()).max_by_key(|&v| degrees[v]).filter(|&v| most == least && degrees[v] > 0);
        dependent.iter().for_each(|&v| degrees[v] = 0);
        let span = Span { variables: (0..degrees.len()).filter(|&v| degrees[v] > 0).collect(), dependent };
        let (sides, total) = (inputs.map(|f| Side::new(f, variable)), most.max(0) as usize);
        let ([m, n], terms) = (
            sides.each_ref().map(|side| side.groups.len() as f64 - 1.0),
            (inputs[0].len() + inputs[1].len()) as f64,
        );
        let (resultant, cells, size) = (
            8.0 * (m + n) + m * n,
            degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>(),
            span.size(total),
        );
        let in_box = (cells < MOST_POINTS as f64).then_some((
            Shape::Box,
            cells,
            cells * (CYCLES_FOR_A_POINT + terms + resultant),
        ));
        let fits_simplex = !span.variables.is_empty()
            && sides.iter().all(|side| side.degree <= total)
            && size * (m + n) < MOST_VALUES;
        let on_simplex = fits_simplex.then(|| {
            let values: f64 =
                sides.iter().map(|side| side.groups.len() as f64 * span.cost(total, side.degree)).sum();
            (
                Shape::Simplex,
                size.round(),
                values + span.cost(total, total) + size * (CYCLES_FOR_A_CELL + resultant),
            )
        });
        let (shape, len, cycles) = in_box.into_iter().chain(on_simplex).min_by(|a, b| a.2.total_cmp(&b.2))?;
        Some(Self { sides, span, degrees, total, shape, len: len as usize, cycles })
    }

    /// No lower prime has points enough.
    pub fn least_prime(&self) -> u64 {
        2 * if self.shape == Shape::Box { self.len } else { self.total }.max(2) as u64
    }

    fn nodes(&self) -> Result<Nodes> {
        if self.shape == Shape::Box {
            let grid = Grid::new(&self.degrees).expect("the box is small");
            // A variable that is set to 1 adds nothing.
            let steps = Vec::from_iter(
                grid.steps
                    .iter()
                    .zip(&self.degrees)
                    .map(|(&step, &degree)| if degree > 0 { step as i64 } else { 0 }),
            );
            let numbers = |side: &Side| {
                Ok::<_, Error>(
                    levels(side.exponents(), &steps)?.into_iter().map(|number| number as u64).collect(),
                )
            };
            return Ok(Nodes::Box(grid, [numbers(&self.sides[0])?, numbers(&self.sides[1])?]));
        }
        let simplex = Simplex::new(
            self.span.clone(),
            self.total,
            self.sides.iter().map(|side| side.groups.len()).sum(),
        )?;
        let terms = simplex.terms(self.degrees.len(), self.total);
        Ok(Nodes::Simplex {
            places: self.sides.each_ref().map(|side| simplex.places(side.exponents())),
            simplex,
            terms,
        })
    }

    fn degrees(&self) -> [usize; 2] {
        self.sides.each_ref().map(|side| side.groups.len() - 1)
    }

    /// Long coefficients in few parameters fill the box, and nothing beats interpolation there.
    pub fn is_unbeaten(&self, terms: [usize; 2]) -> bool {
        let [m, n] = self.degrees();
        self.span.variables.len() <= 2 && n > 3 && terms[0] > 3 * m && terms[1] > 3 * n
    }

    pub fn cycles_for_a_prime(&self) -> f64 {
        CYCLES_FOR_A_PRIME + self.cycles
    }

    /// The cycles that this takes for integer coefficients of these many bits.
    pub fn cycles(&self, bits: [usize; 2]) -> f64 {
        let rows = |i: usize| {
            self.degrees()[1 - i] as f64 * (bits[i] as f64 + (self.sides[i].order.len() as f64).log2())
        };
        ((rows(0) + rows(1)) / 30.0 + 1.0) * self.cycles_for_a_prime()
    }

    fn polynomial<R: Ring>(
        &self,
        nodes: Nodes,
        like: &MultiPoly<R>,
        coefficients: Vec<R::Element>,
    ) -> MultiPoly<R> {
        match nodes {
            Nodes::Simplex { terms: Terms { layout, monomials, .. }, .. } => {
                MultiPoly { monomials, coefficients: coefficients.into(), ..like.blank(layout) }.sorted()
            }
            Nodes::Box(grid, _) => {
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

    fn lift(&self, nodes: &Nodes, coefficients: [&[Integer]; 2]) -> Result<Vec<Integer>> {
        // No coefficient passes the largest value on the unit torus, where Hadamard's bound holds.
        let rows =
            |i: usize| (self.sides[1 - i].groups.len() - 1) as f64 * self.sides[i].row_bits(coefficients[i]);
        let (bound, mut bits, mut primes) = ((rows(0) + rows(1)) * (1.0 + 1e-12), 0.0, Vec::new());
        reserve(self.len as f64 * (200.0 + bound / 3.0), "the resultant")?;
        let mut supply = narrow_primes(4 * self.len).filter(|p| p.modulus() >= self.least_prime());
        while bits < bound + 2.0 {
            primes.push(supply.next().ok_or_else(out_of_primes)?);
            bits += (primes[primes.len() - 1].modulus() as f64).log2();
        }
        explain!(
            "bound: the resultant has at most {} terms, none above 2^{} in magnitude",
            self.len,
            bound.ceil()
        );
        explain!(
            "proof: it is interpolated from as many points, modulo {} primes whose product passes twice that",
            primes.len()
        );
        let tree = PrimeTree::new(&primes);
        let image = |p: &Residues, lists: Vec<Vec<u64>>| {
            Ok(self.image(nodes, p, [&lists[0], &lists[1]])?.into_iter().map(|c| c as u32).collect())
        };
        let images: Vec<Vec<u32>> = Reducer::new(&coefficients).map(&tree, 1000 * self.len, &image)?;
        tree.combine(&images.iter().map(Vec::as_slice).collect::<Vec<_>>(), &Integer::ONE)
    }

    fn image(&self, nodes: &Nodes, p: &Residues, coefficients: [&[u64]; 2]) -> Result<Vec<u64>> {
        p.reserve_lists(4.0 * self.len as f64, "the resultant")?;
        let (mut terms, mut values) =
            ([0, 1].map(|i| self.sides[i].arrange(coefficients[i])), PointValues::new(p));
        match nodes {
            Nodes::Simplex { simplex, places, terms: result } => {
                let points = Points::new(simplex, p);
                let side = |i: usize| {
                    let Side { groups, degree, .. } = &self.sides[i];
                    groups
                        .iter()
                        .map(|group| {
                            points.values(&places[i][group.clone()], &terms[i][group.clone()], *degree)
                        })
                        .collect::<Result<_>>()
                };
                values.extend(&[side(0)?, side(1)?])?;
                Ok(points
                    .coefficients(values.finish(), &result.places, self.total)?
                    .expect("a simplex has a point for each monomial"))
            }
            Nodes::Box(_, numbers) => {
                let has_distinct_powers = |g: &u64| !p.powers(g, self.len)[1..].contains(&1);
                let ratio = (2..p.modulus()).find(has_distinct_powers).expect("a primitive root has them");
                let ratios = numbers
                    .each_ref()
                    .map(|numbers| Vec::from_iter(numbers.iter().map(|&number| p.power(&ratio, number))));
                for done in (0..self.len).step_by(RUN) {
                    let mut sums = |i: usize| {
                        geometric_sums(
                            p,
                            &mut terms[i],
                            &ratios[i],
                            &self.sides[i].groups,
                            RUN.min(self.len - done),
                        )
                    };
                    values.extend(&[sums(0)?, sums(1)?])?;
                }
                Ok(p.padded(
                    &Poly::interpolate_geometric(*p, &ratio, &values.finish())?.coefficients,
                    0..self.len,
                ))
            }
        }
    }
}

#[test]
fn a_box_and_a_simplex_give_what_minors_and_remainders_do() {
    let (mut rng, mut simplices) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..60 {
        let names = &["w", "x", "y", "z"][..2 + round % 3];
        let [f, g] = [3, 2].map(|degree| {
            let term = |term: usize| {
                let mut exponents = vec![0; names.len()];
                let units = if term == 0 || round % 4 == 0 { degree } else { rng.usize(..=degree) };
                (0..units).for_each(|_| exponents[if term == 0 { 0 } else { rng.usize(..names.len()) }] += 1);
                (exponents, Integer::from(rng.i64(1..)) * Integer::from(if term % 3 == 1 { -1 } else { 1 }))
            };
            MultiPoly::new(Integers, names, (0..2 + round / 2).map(term)).unwrap()
        });
        let expected = f.eliminate_by_coefficients(&g, 0, super::Budget::unlimited()).ok().unwrap();
        let mut plan = Interpolation::new([f.exponents(), g.exponents()], 0).unwrap();
        assert_eq!(over_integers([&f, &g], &plan).unwrap(), expected);
        let ring = Residues::prime([13, 101, u64::MAX - 58][round / 3 % 3]);
        let [a, b, residue] = [&f, &g, &expected].map(|f| f.map(ring, |c| ring.integer(c)));
        assert!(a.len() + b.len() < f.len() + g.len() || modulo_word([&a, &b], &plan).unwrap() == residue);
        simplices += usize::from(plan.shape == Shape::Simplex);
        (plan.shape, plan.len) = (Shape::Box, Grid::new(&plan.degrees).unwrap().size as usize);
        assert_eq!(over_integers([&f, &g], &plan).unwrap(), expected);
    }
    assert!(simplices > 20, "{simplices}");
}

#[test]
fn a_ratio_serves_whose_order_is_just_the_number_of_points() {
    // Modulo this prime, 2 has the order 13.
    let (ring, mut rng) = (Residues::prime(8191), fastrand::Rng::with_seed(1));
    for len in 12..=14 {
        let [f, g] = [1, len - 2].map(|degree| {
            let exponents = (0..=degree).flat_map(|e| [[0, e], [1, e]]);
            MultiPoly::new(ring, ["x", "y"], exponents.map(|e| (e, rng.u64(1..8191)))).unwrap()
        });
        let mut plan = Interpolation::new([f.exponents(), g.exponents()], 0).unwrap();
        plan.shape = Shape::Box;
        assert_eq!(plan.len as u64, len);
        assert_eq!(modulo_word([&f, &g], &plan).unwrap(), f.resultant(&g, "x").unwrap());
    }
}
