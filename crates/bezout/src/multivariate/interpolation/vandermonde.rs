//! The terms of a polynomial, from its values along a geometric sequence of points and those of its monomials at the ratio.

use crate::ring::Slices;
use crate::univariate::evaluation::SubproductTree;
use crate::{Result, Ring};

/// The transposed Vandermonde system of some distinct roots.
pub(crate) struct Vandermonde<'a, F: Ring> {
    field: &'a F,
    roots: &'a [F::Element],
    /// Most systems of a sparse polynomial have one root or none, and need no tree.
    tree: Option<SubproductTree<'a, F>>,
    recurrence: Vec<F::Element>,
    inverse_slopes: Vec<F::Element>,
}

impl<'a, F: Ring> Vandermonde<'a, F> {
    pub fn new(field: &'a F, roots: &'a [F::Element]) -> Result<Self> {
        let tree = (roots.len() > 1).then(|| SubproductTree::new(field, roots)).transpose()?;
        let (recurrence, inverse_slopes) = match &tree {
            Some(tree) => (tree.product(), tree.inverse_slopes()?),
            None => Default::default(),
        };
        Ok(Self { field, roots, tree, recurrence, inverse_slopes })
    }

    /// The value of each term at the first point, from at least as many points. `None` if a further one shows that a term
    /// is missing.
    pub fn solve(&self, sequence: &[F::Element]) -> Result<Option<Vec<F::Element>>> {
        let (field, len) = (self.field, self.roots.len());
        let fits = match &sequence[sequence.len().saturating_sub(len + 1)..] {
            last if last.len() == len => true,
            [last] => field.is_zero(last),
            [before, last] => field.mul(before, &self.roots[0]) == *last,
            last => field.is_zero(&field.dot(&self.recurrence, last)),
        };
        match &self.tree {
            Some(tree) if fits => tree.solve_transposed(sequence, &self.inverse_slopes).map(Some),
            _ => Ok(fits.then(|| sequence[..len].to_vec())),
        }
    }
}

#[test]
fn a_spare_value_shows_a_missing_term() {
    use crate::ring::Elements;
    let field = crate::Residues::prime(998_244_353);
    for len in [1, 2, 3, 9] {
        let (roots, terms) = (field.powers(&3, len), field.powers(&5, len));
        let value = |i| field.dot(&terms, &Vec::from_iter(roots.iter().map(|root| field.power(root, i))));
        let sequence = Vec::from_iter((0..len as u64 + 2).map(value));
        let solve =
            |roots, points| Vandermonde::new(&field, roots).unwrap().solve(&sequence[..points]).unwrap();
        for points in len..=len + 2 {
            assert_eq!(solve(&roots, points).as_ref(), Some(&terms));
            assert_eq!(solve(&roots[1..], points), None);
        }
    }
}
