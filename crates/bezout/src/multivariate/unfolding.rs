//! Few exponents of a huge size, as short sums of a few *units*.
//!
//! With a new variable for `x^k` for each unit `k`, the degrees are small. The factors of that polynomial give factors of the
//! first one, and mostly all of them. Nothing rests on the choice of the units but the chance to find a factor.

use rustc_hash::FxHashMap;

use super::monomials::Monomials;
use crate::{MultiPoly, Result, Ring};

/// A variable of a lower degree is left as it is, and so is one that has more than one in so many of its powers.
const LEAST_DEGREE: u64 = 200;
const LEAST_SPARSITY: u64 = 8;
/// The most units of a variable beside 1. Each multiplies the sums that are tried.
const MOST_UNITS: usize = 4;
/// A short sum has at most this many units beside 1, each of which counts as much as so many ones.
const MOST_SUMMANDS: i128 = 6;
const ONES_FOR_A_UNIT: i128 = 4;

/// The new variables, and the exponents of each term in them.
pub(super) struct Unfolding {
    /// For each new variable, the old one and the exponent of that.
    units: Vec<(usize, u64)>,
    terms: Vec<Vec<u64>>,
}

impl Unfolding {
    /// `None` if no variable is unfolded.
    pub fn new(f: Monomials) -> Option<Self> {
        let degrees = f.highest();
        degrees.iter().find(|&&degree| degree >= LEAST_DEGREE)?;
        let (mut units, mut terms) = (Vec::new(), vec![Vec::new(); f.len()]);
        for (variable, slot) in f.layout.slots().into_iter().enumerate() {
            let exponents = Vec::from_iter(f.iter().map(|monomial| slot.get(monomial)));
            let sums = (degrees[variable] >= LEAST_DEGREE).then(|| as_sums(exponents.clone())).flatten();
            units.extend(
                sums.as_ref().map_or(&[1][..], |sums| &sums.units).iter().map(|&unit| (variable, unit)),
            );
            for (term, exponent) in terms.iter_mut().zip(exponents) {
                match &sums {
                    Some(InUnits { units, counts }) => {
                        term.extend(counts[&exponent].iter().chain(std::iter::repeat(&0)).take(units.len()))
                    }
                    None => term.push(i128::from(exponent)),
                }
            }
        }
        (units.len() > degrees.len()).then(|| Some(Self { units, terms: shifted_to_zero(terms)? }))?
    }

    /// In the new variables, the polynomial whose monomials are those from the index `first` on.
    pub fn unfold<R: Ring>(&self, f: &MultiPoly<R>, first: usize) -> Result<MultiPoly<R>> {
        let names = (0..self.units.len()).map(|index| format!("x{index}"));
        MultiPoly::new(f.ring.clone(), names, self.terms[first..].iter().zip(f.coefficients.iter().cloned()))
    }

    /// A factor of that in the variables of `f`, without a monomial factor, unless an exponent passes the limit.
    pub fn fold<R: Ring>(&self, factor: &MultiPoly<R>, f: &MultiPoly<R>) -> Result<Option<MultiPoly<R>>> {
        let Some(terms) = self.folded(factor.exponents()) else { return Ok(None) };
        let terms = terms.iter().zip(factor.coefficients.iter().cloned());
        Ok(Some(MultiPoly::new(f.ring.clone(), f.variables.iter(), terms)?.without_monomial_factor()))
    }

    /// The exponents in the old variables, up to a shift, unless one passes a word.
    fn folded(&self, f: Monomials) -> Option<Vec<Vec<u64>>> {
        let fold = |monomial: &[u64]| {
            let mut exponents = vec![0; self.units[self.units.len() - 1].0 + 1];
            for (&(variable, unit), count) in self.units.iter().zip(f.layout.unpack(monomial)) {
                exponents[variable] += i128::from(unit) * i128::from(count);
            }
            exponents
        };
        shifted_to_zero(f.iter().map(fold).collect())
    }
}

/// Exponents less the lowest of each variable, unless one passes the limit.
fn shifted_to_zero(terms: Vec<Vec<i128>>) -> Option<Vec<Vec<u64>>> {
    let lowest = terms
        .iter()
        .cloned()
        .reduce(|low, term| low.iter().zip(term).map(|(&low, e)| low.min(e)).collect())?;
    terms
        .iter()
        .map(|term| {
            term.iter().zip(&lowest).map(|(e, low)| i64::try_from(e - low).ok().map(|e| e as u64)).collect()
        })
        .collect()
}

/// The exponents of one variable, as sums of its units.
struct InUnits {
    /// Ascending, from 1.
    units: Vec<u64>,
    /// How often each exponent has each of the first units. That may be negative.
    counts: FxHashMap<u64, Vec<i128>>,
}

/// From the lowest exponent up, each that is no short sum becomes a unit.
fn as_sums(mut exponents: Vec<u64>) -> Option<InUnits> {
    exponents.sort_unstable();
    exponents.dedup();
    (exponents.len() as u64 * LEAST_SPARSITY <= *exponents.last()?).then_some(())?;
    let mut sums = InUnits { units: vec![1], counts: FxHashMap::default() };
    for exponent in exponents {
        let counts = shortest_sum(exponent.into(), &sums.units, MOST_SUMMANDS * ONES_FOR_A_UNIT)
            .map(|(_, counts)| counts)
            .or_else(|| {
                sums.units.push(exponent);
                (sums.units.len() <= MOST_UNITS + 1)
                    .then(|| sums.units.iter().map(|&unit| i128::from(unit == exponent)).collect())
            })?;
        sums.counts.insert(exponent, counts);
    }
    Some(sums)
}

/// The length, counted in ones, and the counts of the units, if the length is within the budget.
fn shortest_sum(n: i128, units: &[u64], budget: i128) -> Option<(i128, Vec<i128>)> {
    let (&unit, lower) = units.split_last()?;
    if lower.is_empty() {
        return (n.abs() <= budget).then(|| (n.abs(), vec![n]));
    }
    let with = |count: i128| {
        let own = count.abs() * ONES_FOR_A_UNIT;
        let (length, mut counts) = shortest_sum(n - count * i128::from(unit), lower, budget - own)?;
        counts.push(count);
        Some((length + own, counts))
    };
    (-budget / ONES_FOR_A_UNIT..=budget / ONES_FOR_A_UNIT).filter_map(with).min()
}
