//! Composition modulo a polynomial, by Brent and Kung's baby and giant steps.

use crate::dense::modular::Quotient;
use crate::ring::Slices;
use crate::{Result, Ring};

/// The map `f -> f(h)` for a fixed `h`. If that is `x^(q^k)` over `q` elements, it raises to the power `q^k`.
pub(super) struct Composer<'a, R: Ring> {
    quotient: &'a Quotient<R>,
    /// For each place, that coefficient of each of the first `count` powers of `h`.
    table: Vec<R::Element>,
    count: usize,
    /// `h^count`.
    giant: Vec<R::Element>,
}

impl<'a, R: Ring> Composer<'a, R> {
    /// For about `uses` compositions. The table's products are then as many as theirs together.
    pub fn new(quotient: &'a Quotient<R>, h: &[R::Element], uses: usize) -> Result<Self> {
        let (ring, degree) = (quotient.ring(), quotient.degree());
        let count = (degree * uses.min(16)).isqrt().clamp(1, degree);
        ring.reserve_lists((count * degree) as f64 / 6.0, "a table of powers")?;
        let (mut table, mut giant) = (ring.zeros(count * degree), vec![ring.one()]);
        for i in 0..count {
            table[i..].iter_mut().step_by(count).zip(&giant).for_each(|(to, c)| to.clone_from(c));
            giant = quotient.mul(&giant, h)?;
        }
        Ok(Self { quotient, table, count, giant })
    }

    pub fn apply(&self, f: &[R::Element]) -> Result<Vec<R::Element>> {
        let (ring, blocks) = (self.quotient.ring(), f.chunks(self.count));
        let mut values = vec![Vec::with_capacity(self.quotient.degree()); blocks.len()];
        for place in self.table.chunks_exact(self.count) {
            values
                .iter_mut()
                .zip(blocks.clone())
                .for_each(|(value, block)| value.push(ring.dot(block, place)));
        }
        values.into_iter().try_rfold(Vec::new(), |higher, mut value| {
            if !higher.is_empty() {
                ring.add_slice(&mut value, &self.quotient.mul(&higher, &self.giant)?);
            }
            crate::ring::trim(ring, &mut value);
            Ok(value)
        })
    }
}
