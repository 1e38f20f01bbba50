//! Which algorithm `auto` takes. The cycles are fitted to `bench/run sweep`.

use super::shape::{HEAVY, Shape};
use crate::Algorithm;
use crate::multivariate::interpolation::sparse::Exponents;
use crate::multivariate::simplex::Simplex;

/// Brown's algorithm, for each cell of the box, for each of its longest lines, and for each pair of cells in such a line.
const CYCLES_FOR_A_CELL: f64 = 90.0;
const CYCLES_FOR_A_LINE: f64 = 5400.0;
const CYCLES_FOR_TWO_CELLS: f64 = 3.3;
/// Sparse interpolation: at the start, for each term of an input, and for each term that it finds.
const CYCLES_FOR_A_SPARSE_START: f64 = 60_000.0;
const CYCLES_FOR_A_GIVEN_TERM: f64 = 120.0;
const CYCLES_FOR_A_FOUND_TERM: f64 = 18_000.0;
/// Inputs that fill less of a simplex than one part in these count as sparse in it.
const SPARSEST_SIMPLEX: f64 = 4.0;

/// Up to this many terms in the inputs, tables of logarithms cost more than further images do.
const FEW_TERMS: usize = 64;

/// A cofactor is far shorter than the gcd if an image of that has this many times its degree.
const FAR_HIGHER_DEGREE: usize = 3;

/// What follows the first image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Plan {
    /// Nothing: the field has too few points, so only what one image shows is looked for.
    OneImage,
    Dense,
    /// Dense interpolation finds only the gcd, so a far shorter cofactor is better found by the sparse.
    DenseUnlessCofactorIsShort,
    Sparse(Exponents),
}

impl Plan {
    /// The one that is asked for, or the cheaper. `handicap` multiplies the cost of sparse interpolation, and a
    /// coefficient is 0 with the chance `zeros`.
    pub fn choose(shape: &Shape, algorithm: Algorithm, handicap: f64, zeros: f64) -> Self {
        match algorithm {
            Algorithm::Dense => Self::Dense,
            Algorithm::Kronecker => Self::Sparse(Exponents::ByKronecker),
            Algorithm::Auto if shape.newton().is_some() || is_dense_cheaper(shape, handicap, zeros) => {
                Self::Dense
            }
            Algorithm::Auto if shape.terms() > FEW_TERMS || shape.highest_degree() > HEAVY => {
                Self::Sparse(Exponents::ByKronecker)
            }
            _ => Self::Sparse(Exponents::ByShiftedSequences),
        }
    }

    /// The same where every attempt has a field that suits both, and a longer part needs more primes.
    pub fn for_lifting(shape: &Shape, algorithm: Algorithm) -> Self {
        match Self::choose(shape, algorithm, 1.0, 0.0) {
            Self::Dense if algorithm == Algorithm::Auto => Self::DenseUnlessCofactorIsShort,
            plan => plan,
        }
    }

    /// What is left of it, once an image of the gcd has this degree.
    pub fn given_degree(self, shape: &Shape, degree: usize) -> Self {
        let has_short_cofactor =
            shape.sides.iter().any(|side| FAR_HIGHER_DEGREE * (side.groups.len() - 1 - degree) < degree);
        if self == Self::DenseUnlessCofactorIsShort && has_short_cofactor {
            Self::Sparse(Exponents::ByKronecker)
        } else {
            self
        }
    }
}

fn is_dense_cheaper(shape: &Shape, handicap: f64, zeros: f64) -> bool {
    let (line, cells) = (shape.highest_degree() as f64, shape.box_size());
    let (terms, variables) =
        (shape.terms() as f64 / 2.0, shape.degrees.iter().filter(|&&degree| degree > 0).count());
    // The total degree takes a pass over the terms, so it is found only where they may fill much of a simplex.
    let room = if Simplex::size(variables, line) < SPARSEST_SIMPLEX * terms {
        let total = shape.inputs[0].total_degree().max(shape.inputs[1].total_degree());
        Simplex::size(variables, total as f64).min(cells)
    } else {
        cells
    };
    // A factor has the root of a sparse input's terms, and half of each side of a full box or simplex.
    let fill = (terms / (room * (1.0 - zeros))).min(1.0);
    let found = terms.sqrt().max(terms * fill.powi(3) / (variables as f64).exp2());
    let dense = cells * (CYCLES_FOR_A_CELL + CYCLES_FOR_A_LINE / line + CYCLES_FOR_TWO_CELLS * line);
    let sparse =
        CYCLES_FOR_A_SPARSE_START + CYCLES_FOR_A_GIVEN_TERM * 2.0 * terms + CYCLES_FOR_A_FOUND_TERM * found;
    dense < handicap * sparse
}
