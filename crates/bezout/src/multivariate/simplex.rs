//! The monomials up to a total degree.

use super::layout::Slot;
use super::monomials::Monomials;
use super::variables::positive_in_any;

/// The variables of a simplex.
#[derive(Clone)]
pub(crate) struct Span {
    pub variables: Vec<usize>,
    /// In forms, one more variable follows from those.
    pub dependent: Option<usize>,
}

impl Span {
    pub fn new(inputs: [Monomials; 2]) -> Self {
        let mut variables = positive_in_any(&inputs.map(Monomials::highest));
        let are_forms = variables.len() > 1 && inputs.iter().all(|f| f.is_homogeneous());
        let dependent = variables.pop_if(|_| are_forms);
        Self { variables, dependent }
    }

    /// The number of monomials up to a total degree.
    pub fn size(&self, degree: usize) -> f64 {
        Simplex::size(self.variables.len(), degree as f64)
    }
}

/// Numbers the monomials by ascending total degree, so that those of a lower degree are the first of any higher one.
///
/// Those of one total degree `t` form a *block*. It is itself the simplex of the degree `t` in all variables but the last,
/// which makes up for what a monomial lacks.
pub(crate) struct Simplex {
    pub variables: Vec<usize>,
    /// For each number of variables, where each block starts, and last where they end.
    pub starts: Vec<Vec<usize>>,
}

impl Simplex {
    pub fn size(variables: usize, degree: f64) -> f64 {
        (1..=variables).map(|k| 1.0 + degree / k as f64).product()
    }

    pub fn new(variables: Vec<usize>, degree: usize) -> Self {
        let mut starts = vec![Vec::from_iter((0..degree + 2).map(|total| total.min(1)))];
        (0..variables.len()).for_each(|k| starts.push(running_sums(starts[k].clone())));
        Self { variables, starts }
    }

    /// The number of monomials up to each total degree.
    #[inline]
    pub fn lens(&self) -> &[usize] {
        &self.starts[self.starts.len() - 1][1..]
    }

    /// The number of the monomial with these exponents, in as many of the first variables.
    #[inline]
    pub fn number(&self, exponents: impl Iterator<Item = usize>) -> usize {
        let mut total = 0;
        exponents.zip(&self.starts[1..]).fold(0, |number, (exponent, starts)| {
            total += exponent;
            number + starts[total]
        })
    }

    /// Gives the monomial 1 the exponents that have a number.
    pub fn spell(&self, mut number: usize, slots: &[Slot], monomial: &mut [u64]) {
        let block = |starts: &Vec<usize>| {
            let total = starts.partition_point(|&start| start <= number) - 1;
            number -= starts[total];
            total
        };
        let mut totals = self.starts[1..].iter().rev().map(block).peekable();
        for &variable in self.variables.iter().rev() {
            slots[variable].add(monomial, (totals.next().unwrap_or(0) - totals.peek().unwrap_or(&0)) as u64);
        }
    }
}

pub(crate) fn running_sums(mut counts: Vec<usize>) -> Vec<usize> {
    (1..counts.len()).for_each(|i| counts[i] += counts[i - 1]);
    counts
}
