//! Bounds on the degrees of a resultant, from the Newton polygons of its inputs.
//!
//! Let `f` and `g` have the degrees `m` and `n` in `x`. Give the other variables any weights, and `x` the weight `u`. A term
//! of the Sylvester determinant is a product of `n` coefficients of `f` and `m` of `g`, whose powers of `x` add up to `m n`.
//! So its weight is at most `n deg f + m deg g - u m n`. The best `u` is the slope of an edge of a polygon.
//! The coefficient of `x^j` in the cofactor of `f` is a minor without the row of `x^j f`, which spares `deg f + u j`.

use super::modular::Wanted;
use crate::multivariate::monomials::Monomials;

/// An exponent of `x`, and the highest weight of a term with it.
type Vertex = [i128; 2];

/// The highest weight of a term of what is wanted, for exponents below `2^24` and a `weight` that is linear in them.
pub(super) fn highest(
    inputs: [Monomials; 2],
    variable: usize,
    wanted: Wanted,
    weight: &dyn Fn(usize, &[u64]) -> i128,
) -> i128 {
    let hulls = [0, 1].map(|input| {
        let (f, slot) = (inputs[input], inputs[input].layout.slot(variable));
        let mut tops =
            vec![None; f.iter().map(|monomial| slot.get(monomial) + 1).max().unwrap_or(0) as usize];
        for monomial in f.iter() {
            let top = &mut tops[slot.get(monomial) as usize];
            *top = (*top).max(Some(weight(input, monomial)));
        }
        upper_hull((0..).zip(tops).filter_map(|(exponent, top)| Some([exponent, top?])))
    });
    let [m, n] = hulls.each_ref().map(|hull| hull[hull.len() - 1][0]);
    let bound = |[run, u]: Vertex| {
        let degree =
            |hull: &[Vertex]| hull.iter().map(|[exponent, top]| run * top + u * exponent).max().unwrap_or(0);
        let spared = if wanted == Wanted::Cofactor { degree(&hulls[0]) + u.min(0) * (n - 1) } else { 0 };
        (n * degree(&hulls[0]) + m * degree(&hulls[1]) - u * m * n - spared).div_euclid(run)
    };
    let slopes = hulls
        .iter()
        .flat_map(|hull| hull.windows(2))
        .map(|edge| [edge[1][0] - edge[0][0], edge[0][1] - edge[1][1]]);
    slopes.map(bound).fold(bound([1, 0]), i128::min)
}

/// For points by ascending exponents.
fn upper_hull(points: impl Iterator<Item = Vertex>) -> Vec<Vertex> {
    let mut hull: Vec<Vertex> = Vec::new();
    for c in points {
        while let [.., a, b] = hull[..]
            && (b[1] - a[1]) * (c[0] - a[0]) <= (c[1] - a[1]) * (b[0] - a[0])
        {
            hull.pop();
        }
        hull.push(c);
    }
    hull
}
