//! The remainder of a long polynomial by a short one, without the quotient, which may be far larger than both.
//!
//! Let `c` be the leading coefficient of the divisor, which is then monic in `y = c x`. A list of `k` coefficients stands
//! for the sum of `f[i] y^i c^(k - 1 - i)`, and two lists are joined by one product modulo the divisor.

use super::Poly;
use crate::control::checkpoint;
use crate::ring::{Elements, Slices};
use crate::{Result, Ring};

/// Over a field, this beats a fast division by a divisor of up to this length.
const LONGEST_DIVISOR: usize = if cfg!(test) { 4 } else { 24 };
/// The same where elements grow: the remainder has coefficients as long as the resultant's.
const LONGEST_GROWING_DIVISOR: usize = 5;
/// And the dividend is at least so many times as long.
const LEAST_RATIO: usize = if cfg!(test) { 2 } else { 32 };

/// The remainder of `lc(g)^(deg f - deg g + 1) f` by `g`, which is no longer than `f` and not constant.
pub(crate) fn pseudo_remainder<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Result<Poly<R>> {
    let (ring, degree) = (&f.ring, g.len() - 1);
    let mut scales = ring.powers(g.lead(), degree);
    scales.reverse();
    let mut tail = g.coefficients[..degree].to_vec();
    ring.mul_slice(&mut tail, &scales);
    ring.negate_slice(&mut tail);
    let sum = Joiner::new(ring, g.lead(), tail, f.len())?.sum(&f.coefficients)?;
    Ok(f.with(sum.iter().zip(&scales).map(|(c, scale)| exactly(ring, c, scale)).collect()))
}

/// The remainder over a field, if the divisor is short enough for this way.
pub(crate) fn over_field<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Result<Option<Poly<R>>> {
    let longest = if R::GROWS { LONGEST_GROWING_DIVISOR } else { LONGEST_DIVISOR };
    let suits = (2..=longest).contains(&g.len()) && f.len() >= LEAST_RATIO * g.len();
    suits.then(|| pseudo_remainder(f, &g.monic()?)).transpose()
}

/// The resultant over a field, for an entry of a table: from the first remainder if that suits, and else by `plain`.
pub(crate) fn resultant<R: Ring>(
    f: &Poly<R>,
    g: &Poly<R>,
    plain: fn(&Poly<R>, &Poly<R>) -> Result<R::Element>,
) -> Result<R::Element> {
    let (ring, Some(rest)) = (&f.ring, over_field(f, g)?) else { return plain(f, g) };
    let size = ring.mul(&g.resultant(&rest)?, &ring.big_power(g.lead(), &(f.len() - rest.len()).into())?);
    Ok(if f.len().is_multiple_of(2) && g.len().is_multiple_of(2) { ring.neg(&size) } else { size })
}

fn exactly<R: Ring>(ring: &R, a: &R::Element, b: &R::Element) -> R::Element {
    if ring.is_one(b) { a.clone() } else { ring.quotient(a, b).expect("the division is exact") }
}

struct Joiner<'a, R: Ring> {
    ring: &'a R,
    lead: &'a R::Element,
    /// The power of `y` to the degree.
    tail: Vec<R::Element>,
    /// The length of a list whose sum is taken term by term.
    block: usize,
    /// For each place, that coefficient of the weight of each term of a block.
    columns: Vec<R::Element>,
    /// The powers of `y` to the length of a block, to twice that, to four times that, and so on.
    squares: Vec<Vec<R::Element>>,
}

impl<'a, R: Ring> Joiner<'a, R> {
    fn new(ring: &'a R, lead: &'a R::Element, tail: Vec<R::Element>, len: usize) -> Result<Self> {
        let (degree, block) = (tail.len(), (tail.len() * len).isqrt());
        let mut joiner =
            Self { ring, lead, tail, block, columns: ring.zeros(degree * block), squares: Vec::new() };
        let mut power = ring.padded(&[ring.one()], 0..degree);
        for (i, scale) in ring.powers(lead, block).iter().rev().enumerate() {
            checkpoint()?;
            joiner.columns[i..]
                .iter_mut()
                .step_by(block)
                .zip(&power)
                .for_each(|(to, c)| *to = ring.mul(c, scale));
            power.insert(0, ring.zero());
            power = joiner.reduced(power);
        }
        while block << (joiner.squares.len() + 1) < len {
            let square = joiner.reduced(ring.product(&power, &power)?);
            joiner.squares.push(std::mem::replace(&mut power, square));
        }
        joiner.squares.push(power);
        Ok(joiner)
    }

    fn reduced(&self, mut a: Vec<R::Element>) -> Vec<R::Element> {
        for start in (0..a.len() - self.tail.len()).rev() {
            let top = a.pop().expect("it is longer than the tail");
            self.ring.add_scaled(&mut a[start..], &self.tail, &top);
        }
        a
    }

    fn sum(&self, f: &[R::Element]) -> Result<Vec<R::Element>> {
        let ring = self.ring;
        checkpoint()?;
        if f.len() <= self.block {
            let excess = ring.power(self.lead, (self.block - f.len()) as u64);
            return Ok(self
                .columns
                .chunks(self.block)
                .map(|column| exactly(ring, &ring.dot(f, column), &excess))
                .collect());
        }
        let level = ((f.len() - 1) / self.block).ilog2() as usize;
        let (low, high) = f.split_at(self.block << level);
        let mut sum = self.reduced(ring.product(&self.sum(high)?, &self.squares[level])?);
        ring.add_scaled(&mut sum, &self.sum(low)?, &ring.power(self.lead, high.len() as u64));
        Ok(sum)
    }
}

#[test]
fn the_remainder_is_that_of_a_division() {
    use crate::{Integers, Residues};
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let [f, g] = [round % 5 + 1 + round / 5, round % 5 + 1].map(|degree| {
            let lead = [1, -1, 6, -35][rng.usize(..4)];
            Poly::from_integers(Integers, (0..degree).map(|_| rng.i32(-3..4)).chain([lead]))
        });
        assert_eq!(pseudo_remainder(&f, &g).unwrap(), f.pseudo_div_rem(&g).unwrap().1);
        let p = Residues::prime([11, u64::MAX - 58][round % 2]);
        let [f, g] = [f, g].map(|f| f.map(p, |c| p.integer(c)));
        assert_eq!(f.resultant(&g), super::resultant::field_resultant(&f, &g));
        assert_eq!(g.gcd(&f), f.euclidean_gcd(&g));
    }
}
