//! The search at one degree after another.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::distance::always_stretches;
use super::errors::Errors;
use super::system::{Row, System, require_rows};
use super::{ApproxGcd, Zx, total_degree};
use crate::control::{self, checkpoint, explain, progress};
use crate::number::content;
use crate::ring::Slices;
use crate::{Integer, Integers, MultiPoly, Result};

/// The exponents of some monomials.
pub(super) type Support = Vec<Vec<u64>>;

pub(super) struct Search<'a> {
    all: &'a [Zx],
    /// Those that are not 0.
    pub inputs: Vec<&'a Zx>,
    pub errors: &'a Errors,
    /// The highest exponent of each variable in any input.
    degrees: Vec<u64>,
}

/// What is wanted at one degree, and the best answer so far.
struct Best {
    degree: u64,
    /// The monomials of the gcd, and those of each cofactor.
    support: Support,
    supports: Vec<Support>,
    tolerance: Integer,
    found: Option<ApproxGcd>,
}

impl Best {
    /// Returns whether there is an answer now.
    fn offer(&mut self, candidate: Option<ApproxGcd>) -> bool {
        let candidate = candidate.filter(|candidate| candidate.tolerance <= self.tolerance);
        self.found =
            self.found.take().into_iter().chain(candidate).min_by(|a, b| a.tolerance.cmp(&b.tolerance));
        self.found.is_some()
    }
}

/// The columns of a matrix whose rows are lists of polynomials: one for each monomial of each place in the list.
#[derive(Default)]
pub(super) struct Columns(FxHashMap<(usize, Vec<u64>), usize>);

impl Columns {
    /// Adds `f` times a monomial to a place of a row.
    pub fn add(&mut self, row: &mut Row, place: usize, f: &Zx, monomial: &[u64]) {
        for (exponents, c) in f.terms() {
            let next = self.0.len();
            let column = *self
                .0
                .entry((place, exponents.iter().zip(monomial).map(|(a, b)| a + b).collect()))
                .or_insert(next);
            row.resize(row.len().max(column + 1), Integer::ZERO);
            row[column] += c;
        }
    }

    pub fn finish(self, rows: Vec<Row>) -> Vec<Row> {
        rows.iter().map(|row| Integers.padded(row, 0..self.0.len())).collect()
    }
}

impl<'a> Search<'a> {
    pub fn new(all: &'a [Zx], errors: &'a Errors) -> Self {
        let degrees =
            all.iter().map(Zx::degrees).reduce(|a, b| a.iter().zip(b).map(|(a, b)| b.max(*a)).collect());
        Self {
            all,
            inputs: all.iter().filter(|f| !f.is_zero()).collect(),
            errors,
            degrees: degrees.unwrap_or_default(),
        }
    }

    pub fn highest_degree(&self) -> u64 {
        self.inputs.iter().map(|f| total_degree(f)).min().filter(|_| self.inputs.len() > 1).unwrap_or(0)
    }

    /// The best answer of the highest degree. If `needed`, a quick search that finds none is followed by wider ones.
    pub fn highest(
        &self,
        degrees: RangeInclusive<u64>,
        tolerance: &Integer,
        needed: bool,
    ) -> Result<Option<ApproxGcd>> {
        let widths = if needed { 2 + control::effort().min(3) as usize } else { 1 };
        let attempts = (0..widths).flat_map(|width| degrees.clone().rev().map(move |degree| (degree, width)));
        attempts
            .map(|(degree, width)| self.at_degree(degree, tolerance, width))
            .find_map(Result::transpose)
            .transpose()
    }

    /// The answer of the smallest tolerance, and among those of the highest degree.
    pub fn closest(&self, degrees: RangeInclusive<u64>, tolerance: &Integer) -> Result<Option<ApproxGcd>> {
        let found =
            degrees.rev().map(|degree| self.at_degree(degree, tolerance, 1)).collect::<Result<Vec<_>>>()?;
        Ok(found.into_iter().flatten().min_by(|a, b| a.tolerance.cmp(&b.tolerance)))
    }

    /// The monomials up to a total degree.
    pub fn support(&self, degree: u64) -> Result<Support> {
        self.degrees.iter().try_fold(vec![Vec::new()], |support: Support, &most| {
            let room = |start: &Vec<u64>| most.min(degree - start.iter().sum::<u64>());
            require_rows(support.iter().map(|start| room(start) as f64 + 1.0).sum())?;
            Ok(support
                .iter()
                .flat_map(|start| (0..=room(start)).map(move |e| [&start[..], &[e]].concat()))
                .collect())
        })
    }

    pub fn polynomial(&self, support: &Support, coefficients: &[Integer]) -> Result<Zx> {
        MultiPoly::new(
            Integers,
            self.all[0].variables.iter(),
            support.iter().zip(coefficients.iter().cloned()),
        )
    }

    /// The monomials of each cofactor, and for each of them its part in every `t[j] f[0] - t[0] f[j]`.
    pub fn sylvester(&self, degree: u64) -> Result<(Vec<Support>, Vec<Row>)> {
        let supports: Vec<Support> =
            self.inputs.iter().map(|f| self.support(total_degree(f) - degree)).collect::<Result<_>>()?;
        require_rows(supports.iter().map(Vec::len).sum::<usize>() as f64)?;
        let (mut columns, mut rows, negated) = (Columns::default(), Vec::new(), -self.inputs[0]);
        for (i, monomial) in supports
            .iter()
            .enumerate()
            .flat_map(|(i, support)| support.iter().map(move |monomial| (i, monomial)))
        {
            let mut row = Vec::new();
            for j in (1..self.inputs.len()).filter(|&j| i == 0 || i == j) {
                columns.add(&mut row, j, if i == 0 { self.inputs[j] } else { &negated }, monomial);
            }
            rows.push(row);
        }
        Ok((supports, columns.finish(rows)))
    }

    /// The cofactors with these coefficients, unless one is 0.
    pub fn cofactors(&self, supports: &[Support], mut coefficients: &[Integer]) -> Result<Option<Vec<Zx>>> {
        let next = |support: &Support| {
            self.polynomial(support, coefficients.split_off(..support.len()).unwrap_or_default())
        };
        Ok(Some(supports.iter().map(next).collect::<Result<Vec<_>>>()?)
            .filter(|cofactors| !cofactors.iter().any(Zx::is_zero)))
    }

    /// Whether no cofactors can make the Sylvester matrix's combination as short as the errors would leave it.
    fn is_out_of_reach(&self, rows: &[Row], tolerance: &Integer, width: usize) -> Result<bool> {
        // An error of `n` terms stretches a cofactor by at most `n` times the largest, and by `sqrt(n)` times that
        // unless their signs conspire. The first wide search, which is slow, counts on that.
        let degree = self.inputs.iter().map(|f| total_degree(f)).max().unwrap_or(0) as f64;
        let log_terms: f64 = (1..=self.degrees.len()).map(|k| (1.0 + degree / k as f64).log2()).sum();
        let log_pairs = ((self.inputs.len() - 1) as f64).log2();
        let log_growth =
            if width == 1 { (log_terms + log_pairs) / 2.0 } else { log_terms + (1.0 + log_pairs) / 2.0 };
        always_stretches(rows, self.errors.largest(tolerance).log2() + log_growth)
    }

    /// A greater `width` tries more short vectors under more weights of the errors, and then the gcds they suggest.
    fn at_degree(&self, degree: u64, tolerance: &Integer, width: usize) -> Result<Option<ApproxGcd>> {
        progress("degrees", (self.highest_degree() - degree) as usize, Some(self.highest_degree() as usize));
        let (tolerance, (supports, rows)) = (self.errors.effective(tolerance), self.sylvester(degree)?);
        if self.is_out_of_reach(&rows, &tolerance, width)? {
            explain!("degree {degree}, tolerance {tolerance}: the inputs are too far from a common factor");
            return Ok(None);
        }
        explain!(
            "degree {degree}, tolerance {tolerance}: cofactors are sought in a lattice of {} unknowns",
            rows.len()
        );
        // A digit of the error sums about as many products as there are unknowns, and each is of half the tolerance.
        let typical = tolerance.log2() + (rows.len() as f64).log2() / 2.0 - 1.0;
        let (system, largest) = (System { rows, errors: self.errors }, self.errors.largest(&tolerance));
        let mut best = Best { degree, support: self.support(degree)?, supports, tolerance, found: None };
        let mut tried: Vec<Vec<Zx>> = Vec::new();
        for offset in [0.0, -2.0, 2.0, -4.0, 4.0, -1.0, 1.0].into_iter().take(2 * width + 1) {
            for vector in candidates(system.short_combinations(typical + offset)?, width) {
                let mut residual = Integers.zeros(system.rows[0].len());
                system
                    .rows
                    .iter()
                    .zip(&vector)
                    .for_each(|(row, factor)| Integers.add_scaled(&mut residual, row, factor));
                let reach = vector.iter().fold(Integer::ZERO, |sum, n| sum + n.abs()) * &largest;
                let plausible = |_: &_| width > 0 || residual.iter().all(|n| n.abs() <= reach);
                if let Some(cofactors) = self
                    .cofactors(&best.supports, &vector)?
                    .filter(plausible)
                    .filter(|new| !tried.contains(new))
                {
                    self.refine(cofactors.clone(), &mut best)?;
                    tried.push(cofactors);
                }
            }
            if best.found.is_some() {
                return Ok(best.found);
            }
        }
        let (count, mut seen) =
            (width.pow(3) * (40_000 / system.rows.len().pow(2)).clamp(40, 600), FxHashSet::default());
        for (attempt, cofactors) in tried.iter().cycle().take(4 * width * width).enumerate() {
            let fitted =
                self.fitted_cofactors(&system.rows, 7 * attempt % system.rows.len(), &best.supports)?;
            let rough = fitted.as_ref().filter(|_| attempt % 3 < 2).unwrap_or(cofactors);
            let gcds = self.likely_gcds(
                [rough, cofactors],
                (&best.support, &best.supports),
                &largest,
                count,
                attempt,
            )?;
            for coefficients in gcds.into_iter().filter(|coefficients| seen.insert(coefficients.clone())) {
                let gcd = self.polynomial(&best.support, &coefficients)?;
                if total_degree(&gcd) == degree
                    && let Some(cofactors) = self.quotients(&gcd, &best.supports, Some(&best.tolerance))?
                    && best.offer(self.checked(&gcd, &cofactors)?)
                {
                    return Ok(best.found);
                }
            }
        }
        Ok(None)
    }

    /// The polynomial with this support whose products with `factors` are nearest to `targets`.
    pub fn nearest(
        &self,
        targets: &[&Zx],
        factors: &[Zx],
        support: &Support,
        tolerance: Option<&Integer>,
    ) -> Result<Option<Zx>> {
        checkpoint()?;
        let system = System { rows: self.products(targets, factors, support), errors: self.errors };
        system
            .nearest_combination(tolerance)?
            .map(|coefficients| self.polynomial(support, &coefficients))
            .transpose()
    }

    /// The best cofactors for a gcd, unless one is 0, or none keeps the right digits.
    pub fn quotients(
        &self,
        gcd: &Zx,
        supports: &[Support],
        tolerance: Option<&Integer>,
    ) -> Result<Option<Vec<Zx>>> {
        let quotient = |(input, support): (&&Zx, _)| {
            self.nearest(&[input], std::slice::from_ref(gcd), support, tolerance)
                .map(|found| found.filter(|t| !t.is_zero()))
                .transpose()
        };
        self.inputs.iter().zip(supports).map(quotient).collect::<Option<Result<_>>>().transpose()
    }

    /// A row of minus the targets, and then one of the factors times each monomial.
    pub fn products(&self, targets: &[&Zx], factors: &[Zx], support: &Support) -> Vec<Row> {
        let (mut columns, mut rows) = (Columns::default(), vec![Vec::new(); support.len() + 1]);
        for (place, (target, factor)) in targets.iter().zip(factors).enumerate() {
            columns.add(&mut rows[0], place, &-*target, &vec![0; self.degrees.len()]);
            rows[1..]
                .iter_mut()
                .zip(support)
                .for_each(|(row, monomial)| columns.add(row, place, factor, monomial));
        }
        columns.finish(rows)
    }

    /// Finds the gcd for the cofactors and the cofactors for the gcd, in turn, until there is an answer or they settle.
    fn refine(&self, mut cofactors: Vec<Zx>, best: &mut Best) -> Result<()> {
        for _ in 0..4 {
            let gcd = self.nearest(&self.inputs, &cofactors, &best.support, Some(&best.tolerance))?;
            let Some(gcd) = gcd.filter(|gcd| total_degree(gcd) == best.degree) else { break };
            if best.offer(self.checked(&gcd, &cofactors)?) {
                break;
            }
            let Some(next) = self
                .quotients(&gcd, &best.supports, Some(&best.tolerance))?
                .filter(|next| *next != cofactors)
            else {
                break;
            };
            best.offer(self.checked(&gcd, &next)?);
            cofactors = next;
        }
        Ok(())
    }

    /// The answer with these factors, unless its perturbations change a digit that is right.
    pub fn checked(&self, gcd: &Zx, cofactors: &[Zx]) -> Result<Option<ApproxGcd>> {
        let shared = cofactors.iter().fold(Integer::ZERO, |gcd, f| gcd.gcd(&f.content()));
        let shared = if gcd.coefficients[0].is_negative() { -shared } else { shared };
        let (gcd, mut nonzero) = (gcd.scale(&shared), cofactors.iter());
        let cofactor = |f: &Zx| {
            if f.is_zero() {
                f.clone()
            } else {
                nonzero.next().unwrap_or(f).clone().divided_by_content(&shared)
            }
        };
        let cofactors: Vec<Zx> = self.all.iter().map(cofactor).collect();
        let perturbations: Vec<Zx> = self
            .all
            .iter()
            .zip(&cofactors)
            .map(|(f, t)| f.checked_sub(&t.checked_mul(&gcd)?))
            .collect::<Result<_>>()?;
        Ok(self.errors.tolerance(&perturbations).map(|tolerance| ApproxGcd {
            gcd,
            cofactors,
            perturbations,
            tolerance,
        }))
    }
}

/// The first vectors of a basis and, in a wider search, their sums and differences: each without its content.
fn candidates(mut basis: Vec<Row>, width: usize) -> Vec<Row> {
    basis.truncate(2 + 2 * width);
    let mut vectors = basis.clone();
    for (i, j) in (0..basis.len().min(3 * width)).flat_map(|i| (0..i).map(move |j| (i, j))) {
        vectors.extend(
            [1, -1].map(|sign| {
                basis[i].iter().zip(&basis[j]).map(|(a, b)| a + b * Integer::from(sign)).collect()
            }),
        );
    }
    let primitive = |vector: Row| {
        let first = vector.iter().find(|n| !n.is_zero())?;
        let divisor = content(&vector) * Integer::from(if first.is_negative() { -1 } else { 1 });
        Some(vector.iter().map(|n| n / &divisor).collect())
    };
    vectors.into_iter().filter_map(primitive).collect()
}
