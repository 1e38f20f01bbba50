//! Factors that are found over a ring with cheaper arithmetic than that of the input.

use super::finite;
use super::pieces::{Piece, Pieces, Proof};
use super::polygon::Shadow;
use super::reductions::Splitter;
use crate::control::explain;
use crate::multivariate::reductions::InWords;
use crate::number::word_gcd;
use crate::{Extension, Field, MultiPoly, Result};

/// A polynomial over the base of an extension is split there first. Otherwise it goes to `in_extension`.
pub(crate) fn over_base<B: Field>(
    f: &MultiPoly<Extension<B>>,
    in_extension: Splitter<Extension<B>>,
) -> Result<Pieces<Extension<B>>> {
    let field = &f.ring;
    let Some(lowered) = f.in_base() else { return in_extension(f) };
    explain!("a factor lies over {}, and is factored there first", field.base());
    let mut pieces = Vec::new();
    let factors = lowered.factor()?.factors;
    let is_whole = matches!(&factors[..], [(_, 1)]);
    for (factor, multiplicity) in factors {
        // Over the algebraic closure its factors are conjugate, and so have one polytope. They are as many as the degree of
        // their field, which meets the extension only if the degrees have a common factor.
        let stays_whole = Shadow::new(factor.exponents(), 0)?
            .is_some_and(|shadow| word_gcd(shadow.divisibility(), field.degree() as u64) == 1);
        if is_whole && !stays_whole {
            return in_extension(f);
        }
        let f = factor.map(field.clone(), |c| field.embed(c.clone()));
        pieces.push(Piece { f, multiplicity, proof: stays_whole.then_some(Proof::Subfield) });
    }
    Ok(pieces)
}

pub(crate) fn in_words<R: InWords>(f: &MultiPoly<R>) -> Result<Pieces<R>> {
    let Some(small) = R::lowered(f) else { return finite::over_large_field(f) };
    let raised = |Piece { f: factor, multiplicity, proof }: Piece<R::Small>| Piece {
        f: factor.map(f.ring.clone(), |a| f.ring.raised(a)),
        multiplicity,
        proof,
    };
    Ok(finite::over_word_field(&small)?.into_iter().map(raised).collect())
}
