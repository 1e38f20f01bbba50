//! The values of a resultant at many points, eight to a vector modulo a narrow prime.

use bezout_kernels::{NARROW_LIMIT, Resultants};

use crate::control::checkpoint;
use crate::multivariate::interpolation::dense::Pointwise;
use crate::multivariate::interpolation::evaluation::{Lists, at_point};
use crate::ring::{Elements, Slices};
use crate::{Poly, Residues, Result, Ring};

const LANES: usize = 8;
/// Points between two looks at the limits.
const POINTS_PER_CHECK: usize = 32 * LANES;

/// The values so far, as fractions, so that one inversion serves for all.
pub(super) struct PointValues<'a> {
    p: &'a Residues,
    lanes: Option<Resultants>,
    numerators: Vec<u64>,
    denominators: Vec<u64>,
}

impl<'a> PointValues<'a> {
    /// For an odd prime.
    pub fn new(p: &'a Residues) -> Self {
        let lanes = (p.modulus() < NARROW_LIMIT).then(|| Resultants::new([*p.kernel(); LANES]));
        Self { p, lanes, numerators: Vec::new(), denominators: Vec::new() }
    }
}

/// The operands are the coefficients of the inputs, of which the first is no shorter.
impl Pointwise for PointValues<'_> {
    fn extend(&mut self, operands: &[Lists<Residues>]) -> Result<()> {
        let inputs = [&operands[0], &operands[1]];
        let (count, mut rows) = (inputs[0][0].len(), inputs.map(|input| vec![[0; LANES]; input.len()]));
        for first in (0..count).step_by(LANES) {
            if first % POINTS_PER_CHECK == 0 || rows[1].len() > LANES {
                checkpoint()?;
            }
            for (row, values) in rows.iter_mut().flatten().zip(operands.iter().flatten()) {
                *row = std::array::from_fn(|lane| values[(first + lane).min(count - 1)] as u32);
            }
            // A point with the denominator 0 is taken alone, as all are modulo a wide prime.
            let [a, b] = &mut rows;
            let [above, below] = self.lanes.as_ref().map_or([[0; LANES]; 2], |lanes| lanes.of(a, b));
            for (point, (above, below)) in (first..count).zip(above.into_iter().zip(below)) {
                let lists = || inputs.map(|input| at_point(input, point));
                self.numerators.push(if below == 0 { with_formal_degrees(self.p, lists())? } else { above });
                self.denominators.push(below.max(1));
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Vec<u64> {
        self.p.mul_slice(
            &mut self.numerators,
            &self.p.inverses(&std::mem::take(&mut self.denominators)).expect("no denominator is 0"),
        );
        std::mem::take(&mut self.numerators)
    }
}

/// The Sylvester determinant of two lists that may have leading zeros.
fn with_formal_degrees(p: &Residues, lists: [Vec<u64>; 2]) -> Result<u64> {
    let [m, n] = lists.each_ref().map(|list| list.len() as u64 - 1);
    let [f, g] = lists.map(|list| Poly::trimmed(*p, list));
    // Each leading zero of one list leaves the other's leading coefficient alone in a column.
    let factor = match [m + 1 - f.len() as u64, n + 1 - g.len() as u64] {
        [0, lost] => p.power(f.lead(), lost),
        [lost, 0] => p.power(&if n % 2 == 1 { p.neg(g.lead()) } else { *g.lead() }, lost),
        _ => 0,
    };
    Ok(p.mul(&factor, &f.resultant(&g)?))
}
