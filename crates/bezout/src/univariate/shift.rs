//! The Taylor shift.

use bezout_kernels::{Isa, shift_by_one};

use super::Poly;
use crate::control::{checkpoint, reserve, threads};
use crate::number::cleared::Cleared;
use crate::number::most_bits;
use crate::ring::{Elements, Slices};
use crate::{Integer, Integers, Rational, Rationals, Result, Ring};

/// Up to this length, the shift goes by Horner's rule.
const HORNER: usize = if cfg!(test) { 2 } else { 16 };
/// The same over Z for a short offset, where it runs on vectors. For any other word it is a quarter, since the powers of
/// the offset must be divided out.
const ADDITIONS: usize = if cfg!(test) { 16 } else { 640 };
const SHORT_OFFSET_BITS: usize = 8;

/// A way to shift a short list.
type Leaf<'a, T> = &'a (dyn Fn(&[T]) -> Vec<T> + Sync);

impl<R: Ring> Poly<R> {
    /// `self(x + offset)`: one product where the factorials have inverses in a finite ring, and otherwise
    /// `O(M(n) log n)`.
    ///
    /// ```
    /// # use bezout::{Integers, Poly};
    /// assert_eq!("x^2".parse::<Poly<Integers>>()?.shift(&3.into())?, "x^2 + 6x + 9".parse()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn shift(&self, offset: &R::Element) -> Result<Self> {
        (R::algorithms().univariate.shift)(self, offset)
    }

    pub(crate) fn taylor_shift(&self, offset: &R::Element) -> Result<Self> {
        let (ring, len, offset) = (&self.ring, self.len(), self.ring.canonical(offset.clone()));
        if ring.is_zero(&offset) {
            return Ok(self.clone());
        } else if ring.grows() {
            reserve((len as f64).powi(2) * ring.bits(&offset) as f64 / 8.0, "the shift")?;
        } else if len > HORNER
            && let factorials = ring.partial_products(&ring.counting(1..len))
            && let Some(inverses) = ring.inverses(&factorials)
        {
            // k! times coefficient k of the result is the sum of i! f[i] offset^(i - k) / (i - k)!.
            let (mut weighted, mut kernel) = (factorials, ring.powers(&offset, len));
            ring.mul_slice(&mut weighted, &self.coefficients);
            ring.mul_slice(&mut kernel, &inverses);
            kernel.reverse();
            let mut shifted = ring.window(&weighted, &kernel, len - 1..2 * len - 1)?;
            ring.mul_slice(&mut shifted, &inverses);
            return Ok(self.with(shifted));
        }
        self.shifted_by_halves(&offset, HORNER, &|f| {
            let mut f = f.to_vec();
            for done in 1..f.len() {
                for i in (done..f.len()).rev() {
                    let (low, high) = f.split_at_mut(i);
                    ring.add_product(&mut low[i - 1], &high[0], &offset);
                }
            }
            f
        })
    }

    fn shifted_by_halves(
        &self,
        offset: &R::Element,
        leaf_len: usize,
        leaf: Leaf<R::Element>,
    ) -> Result<Self> {
        let mut squares = vec![vec![offset.clone(), self.ring.one()]];
        while 1 << squares.len() < self.len() && leaf_len < self.len() {
            let last = &squares[squares.len() - 1];
            squares.push(self.ring.product(last, last)?);
        }
        Ok(self.with(by_halves(&self.ring, &self.coefficients, &squares, leaf_len, leaf)?))
    }
}

/// `squares[k]` is `(x + offset)^(2^k)`.
fn by_halves<R: Ring>(
    ring: &R,
    f: &[R::Element],
    squares: &[Vec<R::Element>],
    leaf_len: usize,
    leaf: Leaf<R::Element>,
) -> Result<Vec<R::Element>> {
    if f.len() <= leaf_len {
        return checkpoint().map(|()| leaf(f));
    }
    let level = (f.len() - 1).ilog2() as usize;
    let parts = <[_; 2]>::from(f.split_at(1 << level));
    let [low, high] = threads::both(1000 * f.len(), |i| by_halves(ring, parts[i], squares, leaf_len, leaf))?;
    let mut shifted = ring.product(&high, &squares[level])?;
    ring.add_slice(&mut shifted, &low);
    Ok(shifted)
}

pub(super) fn over_integers(f: &Poly<Integers>, offset: &Integer) -> Result<Poly<Integers>> {
    if offset.is_zero() || offset.to_word().is_none() || f.len() <= HORNER {
        return f.taylor_shift(offset);
    }
    let bits = f.len() * offset.bit_len() + most_bits(&f.coefficients);
    reserve(f.len() as f64 * bits as f64 / 4.0, "the shift")?;
    let leaf_len = if offset.bit_len() <= SHORT_OFFSET_BITS { ADDITIONS } else { ADDITIONS / 4 };
    f.shifted_by_halves(offset, leaf_len, &|f| by_additions(f, offset))
}

/// With `x = offset y`, the shift is by 1.
fn by_additions(f: &[Integer], offset: &Integer) -> Vec<Integer> {
    let powers = if offset.is_one() { Vec::new() } else { Integers.powers(offset, f.len()) };
    let (scaled, mut shifted) =
        (Vec::from_iter(f.iter().zip(&powers).map(|(c, power)| c * power)), Vec::with_capacity(f.len()));
    let limbs = Vec::from_iter(if offset.is_one() { f } else { &scaled }.iter().map(Integer::limbs));
    shift_by_one(Isa::chosen(), &limbs, &mut |c| shifted.push(Integer::from_limbs(c)));
    shifted.iter_mut().zip(&powers).for_each(|(c, power)| *c = c.divided(power));
    shifted
}

/// With the offset `p / q`, the polynomial in `y = q x` is shifted by `p`.
pub(super) fn over_rationals(f: &Poly<Rationals>, offset: &Rational) -> Result<Poly<Rationals>> {
    if offset.is_zero() || f.len() <= 1 {
        return Ok(f.clone());
    }
    let (cleared, q) = (f.coefficients.cleared()?.into_owned(), offset.denominator());
    let mut integral = Poly::trimmed(Integers, cleared.numerators);
    if q.is_one() {
        // The shift by an integer keeps the content, so nothing cancels.
        let numerators = over_integers(&integral, offset.numerator())?.coefficients;
        return Ok(Poly::stored(Rationals, Cleared { numerators, denominator: cleared.denominator }.into()));
    }
    reserve((f.len() as f64).powi(2) * q.bit_len() as f64 / 4.0, "the shift")?;
    let powers = Integers.powers(q, f.len());
    integral.coefficients.iter_mut().rev().zip(&powers).for_each(|(c, power)| *c *= power);
    let mut shifted = over_integers(&integral, offset.numerator())?;
    Integers.mul_slice(&mut shifted.coefficients, &powers);
    Ok(shifted.over(cleared.denominator * &powers[f.len() - 1]))
}

#[test]
fn shifts_in_integers_are_those_in_fractions() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let most = (&Integer::ONE << rng.usize(1..140)) - 1;
        let mut fraction = |_| {
            let above = if round % 4 == 0 {
                most.clone()
            } else {
                Integer::random_below(&most, &mut rng) - (&most >> 1)
            };
            Rational::reduced(above, &rng.u64(1..=[1, 9, 1 << 40][round % 3]).into())
        };
        let f = Poly::new(Rationals, (0..round / 8).map(&mut fraction));
        let above = [1, -1, 0, 3, i64::MAX, -i64::MAX, i64::MIN][round % 7];
        let offset = Rational::new(above, [1, 1, 1, 2, 15][round % 5]).unwrap();
        assert_eq!(f.shift(&offset), f.taylor_shift(&offset));
    }
}
