//! Resultants by evaluation and interpolation, within proved bounds on their degrees and coefficients.

use super::bounds;
use super::values::{CofactorValues, PointValues};
use crate::control::{explain, reserve};
use crate::modular::crt::{PrimeTree, Reducer};
use crate::modular::primes::{narrow_primes, with_product_bits};
use crate::multivariate::interpolation::dense::{DenseInterpolation, MOST_POINTS, Nodes, Operand, Pointwise};
use crate::multivariate::interpolation::evaluation::Grouping;
use crate::multivariate::monomials::Monomials;
use crate::ring::Slices;
use crate::{BigResidues, Integer, Integers, MultiPoly, Rationals, Residues, Result, Ring};

/// What a prime takes at its start.
const CYCLES_FOR_A_PRIME: f64 = 60_000.0;
/// Euclid's algorithm at a point takes these for each degree of the inputs, and one for each pair of degrees.
const CYCLES_FOR_A_STEP: f64 = 8.0;
/// For a cofactor it runs on one point at a time, and each coefficient is interpolated.
const CYCLES_FOR_A_COFACTOR_STEP: f64 = 400.0;

/// Long residues grow as integers do while they are interpolated, and not in the arithmetic on coefficients. Up to this degree
/// that arithmetic wins, and the many primes take this many times the cycles that are counted for their few points.
const LOW_DEGREE: usize = 5;
const LOW_DEGREE_HANDICAP: f64 = 2.0;

/// What is interpolated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Resultant,
    /// That of the first input.
    Cofactor,
}

/// The interpolation, unless it takes too many points, and the cycles that arithmetic on the coefficients has to beat.
pub(crate) fn plan<R: Ring>(
    [f, g]: [&MultiPoly<R>; 2],
    variable: usize,
    wanted: Wanted,
) -> Option<(Interpolation, f64)> {
    let plan = Interpolation::new([f.exponents(), g.exponents()], variable, wanted)?;
    let (is_through_integers, bits) = (!R::GROWS && f.ring.words().is_none(), [f.most_bits(), g.most_bits()]);
    let cycles = match plan.is_unbeaten([f.len(), g.len()]) {
        _ if is_through_integers && plan.degrees()[0] <= LOW_DEGREE => {
            LOW_DEGREE_HANDICAP * plan.cycles(bits)
        }
        true => 0.0,
        false => plan.cycles(bits),
    };
    Some((plan, cycles))
}

pub(crate) fn over_rationals(
    inputs: [&MultiPoly<Rationals>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Rationals>> {
    let [m, n] = plan.degrees().map(|degree| degree as u64);
    super::by_primitive_parts(inputs, [m, n - u64::from(plan.wanted == Wanted::Cofactor)], &|inputs| {
        over_integers(inputs, plan)
    })
}

pub(crate) fn over_integers(
    [f, g]: [&MultiPoly<Integers>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Integers>> {
    let nodes = plan.dense.nodes()?;
    let coefficients = plan.lift(&nodes, [&f.coefficients, &g.coefficients])?;
    plan.polynomial(&nodes, f, coefficients)
}

pub(crate) fn modulo_word(
    [f, g]: [&MultiPoly<Residues>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<Residues>> {
    if f.ring.modulus() < plan.least_prime() {
        let [a, b] = [f, g].map(|f| f.map(Integers, |&c| f.ring.kernel().balanced(c).into()));
        return Ok(over_integers([&a, &b], plan)?.map(f.ring, |c| f.ring.integer(c)));
    }
    let nodes = plan.dense.nodes()?;
    let coefficients = plan.image(&nodes, &f.ring, [&f.coefficients, &g.coefficients])?;
    plan.polynomial(&nodes, f, coefficients)
}

/// Residues are taken as integers. No leading coefficient vanishes, so the matrix is the same.
pub(crate) fn modulo_any(
    [f, g]: [&MultiPoly<BigResidues>; 2],
    plan: &Interpolation,
) -> Result<MultiPoly<BigResidues>> {
    let [a, b] = [f, g].map(|f| f.map(Integers, |c| c.clone().balanced(f.ring.modulus())));
    Ok(over_integers([&a, &b], plan)?.map(f.ring.clone(), |c| f.ring.integer(c)))
}

/// The interpolation of a resultant or a cofactor. The operands are the coefficients of each input in the eliminated variable.
pub(crate) struct Interpolation {
    dense: DenseInterpolation,
    variable: usize,
    wanted: Wanted,
}

impl Interpolation {
    /// For inputs of which the first has no lower degree. `None` if it takes too many points.
    pub fn new(inputs: [Monomials; 2], variable: usize, wanted: Wanted) -> Option<Self> {
        inputs.iter().flat_map(|f| f.highest()).all(|degree| degree < MOST_POINTS).then_some(())?;
        let slots = inputs.map(|f| f.layout.slots());
        let highest =
            |weight: &dyn Fn(usize, &[u64]) -> i128| bounds::highest(inputs, variable, wanted, weight);
        let degree = |v: usize| {
            if v == variable {
                0
            } else {
                highest(&|input, monomial| slots[input][v].get(monomial).into()).max(0) as u64
            }
        };
        let degrees: Vec<u64> = (0..slots[0].len()).map(degree).collect();
        let total = |input: usize, monomial: &[u64]| {
            i128::from(
                slots[input].iter().map(|slot| slot.get(monomial)).sum::<u64>()
                    - slots[input][variable].get(monomial),
            )
        };
        let (most, least) = (highest(&total), -highest(&|input, monomial| -total(input, monomial)));
        let operands = inputs.map(|f| {
            let slot = f.layout.slot(variable);
            let powers = Vec::from_iter(f.iter().map(|monomial| slot.get(monomial) as i64));
            let (layout, others) = f.without(variable);
            Operand::new(
                Monomials { layout, words: &others },
                Grouping::new(&powers, (0, f.highest()[variable] as i64)),
            )
        });
        let [m, n] = operands.each_ref().map(|operand| operand.terms.groups.len() as f64 - 1.0);
        let step = if wanted == Wanted::Cofactor { CYCLES_FOR_A_COFACTOR_STEP } else { CYCLES_FOR_A_STEP };
        let cycles = step * (m + n) + m * n;
        DenseInterpolation::new(operands.into(), degrees, most.max(0) as usize, most == least, cycles)
            .map(|dense| Self { dense, variable, wanted })
    }

    /// The number of polynomials that are interpolated.
    fn unknowns(&self) -> usize {
        if self.wanted == Wanted::Cofactor { self.degrees()[1] } else { 1 }
    }

    /// No lower prime has points enough.
    pub fn least_prime(&self) -> u64 {
        self.dense.least_prime().max(2 * self.unknowns() as u64 + 1)
    }

    /// What is wanted, given the coefficients of one unknown after another.
    fn polynomial<R: Ring>(
        &self,
        nodes: &Nodes,
        like: &MultiPoly<R>,
        mut coefficients: Vec<R::Element>,
    ) -> Result<MultiPoly<R>> {
        if self.wanted == Wanted::Resultant {
            return Ok(self.dense.polynomial(nodes, like, coefficients));
        }
        let term = |exponent: usize| {
            (
                exponent as u64,
                self.dense.polynomial(nodes, like, coefficients.split_off(exponent * self.dense.len)),
            )
        };
        like.flattened((0..self.unknowns()).rev().map(term).collect(), self.variable)
    }

    fn degrees(&self) -> [usize; 2] {
        [0, 1].map(|i| self.dense.operands[i].terms.groups.len() - 1)
    }

    /// Long coefficients in few parameters fill the box, and nothing beats interpolation there.
    pub fn is_unbeaten(&self, terms: [usize; 2]) -> bool {
        let [m, n] = self.degrees();
        self.dense.span.variables.len() <= 2 && n > 3 && terms[0] > 3 * m && terms[1] > 3 * n
    }

    pub fn cycles_for_a_prime(&self) -> f64 {
        CYCLES_FOR_A_PRIME + self.dense.cycles
    }

    /// The cycles that this takes for integer coefficients of these many bits.
    pub fn cycles(&self, bits: [usize; 2]) -> f64 {
        let rows = |i: usize| {
            self.degrees()[1 - i] as f64
                * (bits[i] as f64 + (self.dense.operands[i].terms.order.len() as f64).log2())
        };
        ((rows(0) + rows(1)) / 30.0 + 1.0) * self.cycles_for_a_prime()
    }

    fn lift(&self, nodes: &Nodes, coefficients: [&[Integer]; 2]) -> Result<Vec<Integer>> {
        // No coefficient passes the largest value on the unit torus, where Hadamard's bound holds.
        let rows = |i: usize| {
            self.degrees()[1 - i] as f64 * row_bits(&self.dense.operands[i].terms, coefficients[i])
        };
        let (bound, len) = ((rows(0) + rows(1)) * (1.0 + 1e-12), self.dense.len);
        reserve((len * self.unknowns()) as f64 * (200.0 + bound / 3.0), "the resultant")?;
        let supply = &mut narrow_primes(4 * len).filter(|p| p.modulus() >= self.least_prime());
        let primes = with_product_bits(supply, bound + 2.0)?;
        let name =
            if self.wanted == Wanted::Cofactor { "each coefficient of a cofactor" } else { "the resultant" };
        explain!("bound: {name} has at most {len} terms, none above 2^{} in magnitude", bound.ceil());
        explain!(
            "proof: it is interpolated from as many points, modulo {} primes whose product passes twice that",
            primes.len()
        );
        let tree = PrimeTree::new(&primes);
        let image = |p: &Residues, lists: Vec<Vec<u64>>| {
            Ok(self.image(nodes, p, [&lists[0], &lists[1]])?.into_iter().map(|c| c as u32).collect())
        };
        let images: Vec<Vec<u32>> =
            Reducer::new(&coefficients).map(&tree, 1000 * len * self.unknowns(), &image)?;
        tree.combine(&images.iter().map(Vec::as_slice).collect::<Vec<_>>(), &Integer::ONE)
    }

    fn image(&self, nodes: &Nodes, p: &Residues, coefficients: [&[u64]; 2]) -> Result<Vec<u64>> {
        p.reserve_lists(4.0 * (self.dense.len * self.unknowns()) as f64, "the resultant")?;
        let black_box: &mut dyn Pointwise = match self.wanted {
            Wanted::Resultant => &mut PointValues::new(p),
            Wanted::Cofactor => &mut CofactorValues { p, lists: vec![Vec::new(); self.unknowns()] },
        };
        self.dense.image(nodes, p, &coefficients, black_box)
    }
}

/// The logarithm of the length of a row of the Sylvester matrix, where no variable passes 1 in magnitude.
fn row_bits(terms: &Grouping, coefficients: &[Integer]) -> f64 {
    let norm = |group: &std::ops::Range<usize>| {
        terms.order[group.clone()]
            .iter()
            .fold(Integer::ZERO, |sum, &term| sum + coefficients[term as usize].abs())
    };
    terms.groups.iter().map(norm).fold(Integer::ZERO, |sum, norm| sum + &norm * &norm).log2() / 2.0
}

#[cfg(test)]
use crate::multivariate::{grid::Grid, interpolation::dense::Region};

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
        let mut plan = Interpolation::new([f.exponents(), g.exponents()], 0, Wanted::Resultant).unwrap();
        assert_eq!(over_integers([&f, &g], &plan).unwrap(), expected);
        let ring = Residues::prime([13, 101, u64::MAX - 58][round / 3 % 3]);
        let [a, b, residue] = [&f, &g, &expected].map(|f| f.map(ring, |c| ring.integer(c)));
        assert!(a.len() + b.len() < f.len() + g.len() || modulo_word([&a, &b], &plan).unwrap() == residue);
        simplices += usize::from(plan.dense.region == Region::Simplex);
        (plan.dense.region, plan.dense.len) =
            (Region::Box, Grid::new(&plan.dense.degrees).unwrap().size as usize);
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
        let mut plan = Interpolation::new([f.exponents(), g.exponents()], 0, Wanted::Resultant).unwrap();
        plan.dense.region = Region::Box;
        assert_eq!(plan.dense.len as u64, len);
        assert_eq!(modulo_word([&f, &g], &plan).unwrap(), f.resultant(&g, "x").unwrap());
    }
}
