//! The values of a resultant at many points, eight to a vector modulo a narrow prime, and those of a cofactor.

use bezout_kernels::{NARROW_LIMIT, Resultants};

use crate::control::checkpoint;
use crate::multivariate::interpolation::dense::Pointwise;
use crate::multivariate::interpolation::evaluation::{Lists, at_point};
use crate::ring::{Elements, Slices};
use crate::{Poly, Residues, Result, Ring};

const LANES: usize = 8;
/// Points between two looks at the limits.
const POINTS_PER_CHECK: usize = 32 * LANES;
/// The lanes scale a whole dividend at each step. So an input that is this many times as long as the other is reduced first.
const FAR_LONGER: usize = if cfg!(test) { 2 } else { 12 };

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
        let whole = [&operands[0], &operands[1]];
        let is_long = self.lanes.is_some() && whole[0].len() > FAR_LONGER * whole[1].len();
        let remainders = is_long.then(|| remainders(self.p, whole)).transpose()?;
        let inputs = remainders.as_ref().map_or(whole, |(rest, _)| [whole[1], rest]);
        let (count, mut rows) = (inputs[0][0].len(), inputs.map(|input| vec![[0; LANES]; input.len()]));
        for first in (0..count).step_by(LANES) {
            if first % POINTS_PER_CHECK == 0 || rows[1].len() > LANES {
                checkpoint()?;
            }
            for (row, values) in rows.iter_mut().flatten().zip(inputs.into_iter().flatten()) {
                *row = std::array::from_fn(|lane| values[(first + lane).min(count - 1)] as u32);
            }
            // A point with the denominator 0 is taken alone, as all are modulo a wide prime.
            let [a, b] = &mut rows;
            let [above, below] = self.lanes.as_ref().map_or([[0; LANES]; 2], |lanes| lanes.of(a, b));
            for (point, (above, below)) in (first..count).zip(above.into_iter().zip(below)) {
                let (above, below) = match &remainders {
                    Some((_, scales)) if scales[point] == 0 => (0, 0),
                    Some((_, scales)) => (self.p.mul(&above, &scales[point]), below),
                    None => (above, below),
                };
                let lists = || whole.map(|input| at_point(input, point));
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

/// The remainder `r` of `f` by `g` at each point, and the factor from `Res(g, r)` to `Res(f, g)`. That is 0 where `g` loses its degree.
fn remainders(p: &Residues, [f, g]: [&Lists<Residues>; 2]) -> Result<(Lists<Residues>, Vec<u64>)> {
    let (m, n) = (f.len() - 1, g.len() - 1);
    let inverses = p.inverses(&Vec::from_iter(g[n].iter().map(|&lead| lead.max(1)))).expect("none is 0");
    let mut monic = g[..n].to_vec();
    monic.iter_mut().for_each(|values| p.mul_slice(values, &inverses));
    let (mut rest, mut product) = (f[m + 1 - n..].to_vec(), Vec::new());
    for next in f[..=m - n].iter().rev() {
        checkpoint()?;
        rest.insert(0, next.clone());
        let top = rest.remove(n);
        for (rest, factor) in rest.iter_mut().zip(&monic) {
            product.clone_from(&top);
            p.mul_slice(&mut product, factor);
            p.sub_slice(rest, &product);
        }
    }
    let mut scales = Vec::from_iter(g[n].iter().map(|lead| p.power(lead, (m + 1 - n) as u64)));
    if m & n & 1 == 1 {
        p.negate_slice(&mut scales);
    }
    Ok((rest, scales))
}

/// The Sylvester determinant of two lists that may have leading zeros.
fn with_formal_degrees(p: &Residues, lists: [Vec<u64>; 2]) -> Result<u64> {
    let ([f, g], factor) = trimmed(p, lists);
    Ok(p.mul(&factor, &f.resultant(&g)?))
}

/// Two lists as polynomials, and the factor that their leading zeros put into the determinant.
fn trimmed(p: &Residues, lists: [Vec<u64>; 2]) -> ([Poly<Residues>; 2], u64) {
    let [m, n] = lists.each_ref().map(|list| list.len() as u64 - 1);
    let [f, g] = lists.map(|list| Poly::trimmed(*p, list));
    // Each leading zero of one list leaves the other's leading coefficient alone in a column.
    let factor = match [m + 1 - f.len() as u64, n + 1 - g.len() as u64] {
        [0, lost] => p.power(f.lead(), lost),
        [lost, 0] => p.power(&if n % 2 == 1 { p.neg(g.lead()) } else { *g.lead() }, lost),
        _ => 0,
    };
    ([f, g], factor)
}

/// The values so far of each coefficient of the first input's cofactor. The prime passes twice their number.
pub(super) struct CofactorValues<'a> {
    pub p: &'a Residues,
    pub lists: Lists<Residues>,
}

impl Pointwise for CofactorValues<'_> {
    fn extend(&mut self, operands: &[Lists<Residues>]) -> Result<()> {
        for point in 0..operands[0][0].len() {
            checkpoint()?;
            let lists = [0, 1].map(|input| at_point(&operands[input], point));
            let cofactor = self.regular(lists.clone())?.map_or_else(|| self.singular(lists), Ok)?;
            self.lists.iter_mut().zip(cofactor).for_each(|(list, value)| list.push(value));
        }
        Ok(())
    }

    fn finish(&mut self) -> Vec<u64> {
        std::mem::take(&mut self.lists).concat()
    }
}

impl CofactorValues<'_> {
    /// The cofactor, unless a common root keeps Euclid's algorithm from giving it.
    fn regular(&self, lists: [Vec<u64>; 2]) -> Result<Option<Vec<u64>>> {
        let (p, ([f, g], factor)) = (self.p, trimmed(self.p, lists));
        if factor == 0 || g.len() < 2 {
            return Ok(Some(p.zeros(self.lists.len())));
        }
        let (resultant, u, _) = f.resultant_with_cofactors(&g)?;
        let mut u = p.padded(&u.coefficients, 0..self.lists.len());
        p.scale_slice(&mut u, &factor);
        Ok((resultant != 0).then_some(u))
    }

    /// The cofactor of `f + e` has a degree below `n` in `e`, and at most `n` values of `e` give a common root. So `n` others
    /// give its value at 0, by Lagrange's formula.
    fn singular(&self, [mut f, g]: [Vec<u64>; 2]) -> Result<Vec<u64>> {
        let (p, n, mut known) = (self.p, self.lists.len(), Vec::new());
        for e in 1.. {
            checkpoint()?;
            f[0] = p.add(&f[0], &1);
            known.extend(self.regular([f.clone(), g.clone()])?.map(|u| (e, u)));
            if known.len() == n {
                break;
            }
        }
        let mut sum = p.zeros(n);
        for (own, u) in &known {
            let others = known.iter().map(|(e, _)| e).filter(|&e| e != own);
            let (above, below) =
                others.fold((1, 1), |(above, below), e| (p.mul(&above, e), p.mul(&below, &p.sub(e, own))));
            p.add_scaled(&mut sum, u, &p.quotient(&above, &below).expect("the values are distinct"));
        }
        Ok(sum)
    }
}
