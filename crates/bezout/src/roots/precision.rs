//! Products of complex binary fractions, cut to some bits.

use super::dyadic::Dyadic;
use crate::Result;
use crate::control::checkpoint;

pub(super) type Complex = [Dyadic; 2];

/// A cut errs by less than `2^(2 - bits)` of the modulus.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub bits: i64,
}

impl Precision {
    pub fn cut(self, z: Complex) -> Complex {
        let unit = z[0].magnitude().max(z[1].magnitude()) - self.bits;
        z.map(|part| part.rounded(unit))
    }

    /// It takes one cut.
    pub fn product(self, left @ [a, b]: &Complex, right @ [c, d]: &Complex) -> Complex {
        if std::ptr::eq(left, right) && !b.is_zero() {
            return self.cut([&(a + b) * &(a - b), &(a + a) * b]);
        }
        self.cut([&(a * c) - &(b * d), &(a * d) + &(b * c)])
    }

    /// It errs as `2 exponent` cuts do.
    pub fn power(self, base: &Complex, exponent: usize) -> Result<Complex> {
        let Some(top) = exponent.checked_ilog2() else { return Ok([Dyadic::power_of_two(0), Dyadic::ZERO]) };
        let base = self.cut(base.clone());
        (0..top).rev().try_fold(base.clone(), |power, bit| {
            checkpoint()?;
            let square = self.product(&power, &power);
            Ok(if exponent >> bit & 1 == 1 { self.product(&square, &base) } else { square })
        })
    }
}
