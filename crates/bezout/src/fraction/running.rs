//! A running sum or product. Long coefficients lie side by side, in equally many limbs each, so
//! that a product by a short factor allocates once and not for each term.

use crate::number::limbs::{add_multiple, negate};
use bezout_kernels::Limbs;

use super::compact::{Compact, Space};
use super::words::{self, Term};
use crate::control::reserve;
use crate::{Integer, MultiPoly, Result};

/// Each term of a product looks at every term of the factor. Past this many, the general methods are faster.
const MOST_TERMS: usize = 8;
/// Past this many bits, an allocation for each coefficient costs little, and one long one would widen all.
const MOST_BITS: usize = 4096;
/// Up to this exponent, a short factor is applied again and again, and not as its power.
const MOST_POWERS: u64 = 16;

pub(crate) enum Running {
    Compact(Compact),
    InLimbs(InLimbs),
}

impl Default for Running {
    fn default() -> Self {
        Self::Compact(Compact::default())
    }
}

impl Running {
    pub fn len(&self) -> usize {
        match self {
            Self::Compact(f) => f.len(),
            Self::InLimbs(f) => f.monomials.len(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn into_compact(self, space: Space) -> Compact {
        match self {
            Self::Compact(f) => f,
            Self::InLimbs(f) => f.finish(space),
        }
    }

    fn words(&self) -> Option<&[Term]> {
        if let Self::Compact(f) = self { f.words() } else { None }
    }

    /// In limbs, if its monomials and its coefficients allow that.
    fn widen(&mut self, space: Space) -> Option<&InLimbs> {
        if let Self::Compact(f) = self {
            *self = Self::InLimbs(InLimbs::new(space, f)?);
        }
        if let Self::InLimbs(f) = self { Some(f) } else { None }
    }

    /// `self factor^exponent`.
    pub fn times_power(mut self, space: Space, factor: &Compact, mut exponent: u64) -> Result<Self> {
        if let Some(short) =
            factor.words().filter(|short| (2..=MOST_TERMS).contains(&short.len()) && exponent <= MOST_POWERS)
        {
            while exponent > 0
                && let Some(product) = self.times(space, short)?
            {
                (self, exponent) = (product, exponent - 1);
            }
        }
        Ok(if exponent == 0 {
            self
        } else {
            Self::Compact(space.times_power(self.into_compact(space), factor, exponent)?)
        })
    }

    fn times(&mut self, space: Space, short: &[Term]) -> Result<Option<Self>> {
        reserve((short.len() * self.len() * size_of::<Term>()) as f64, "the product")?;
        if let Some(product) = self.words().and_then(|long| words::product(short, long, space.guards)) {
            return Ok(Some(Self::Compact(Compact::Words(product))));
        }
        let Some(long) = self.widen(space) else { return Ok(None) };
        Ok(InLimbs::sum_of_products(&Vec::from_iter(short.iter().map(|&term| (term, long))), space.guards)?
            .map(Self::InLimbs))
    }

    /// `s a + t b`, for single terms `s` and `t`.
    pub fn combination(
        space: Space,
        (s, mut a): (Compact, Self),
        (t, mut b): (Compact, Self),
    ) -> Result<Self> {
        if let (Some(&[s]), Some(&[t])) = (s.words(), t.words()) {
            if let Some((a, b)) = a.words().zip(b.words())
                && let Some(sum) = words::combination((s, a), (t, b), space.guards)
            {
                return Ok(Self::Compact(Compact::Words(sum)));
            } else if let Some((a, b)) = a.widen(space).zip(b.widen(space))
                && let Some(sum) = InLimbs::sum_of_products(&[(s, a), (t, b)], space.guards)?
            {
                return Ok(Self::InLimbs(sum));
            }
        }
        let part = |factor: Compact, f: Self| {
            let f = space.into_polynomial(f.into_compact(space));
            if factor.is_one() { Ok(f) } else { space.into_polynomial(factor).checked_mul(&f) }
        };
        Ok(Self::Compact(space.pack(part(s, a)?.checked_add(&part(t, b)?)?)))
    }
}

/// The monomials are single words, and descend. No coefficient is 0.
pub(crate) struct InLimbs {
    monomials: Vec<u64>,
    /// In two's complement, the lowest limb of each coefficient first.
    limbs: Vec<u64>,
    /// No magnitude reaches `2^bits`.
    bits: usize,
}

impl InLimbs {
    fn width(&self) -> usize {
        self.bits / 64 + 1
    }

    fn new(space: Space, f: &Compact) -> Option<Self> {
        let f = space.unpack(f);
        let bits = crate::number::most_bits(&f.coefficients);
        if f.layout != space.layout || f.layout.words > 1 || bits > MOST_BITS {
            return None;
        }
        let mut wide = Self { monomials: f.monomials.clone(), limbs: Vec::new(), bits };
        let width = wide.width();
        wide.limbs = vec![0; f.len() * width];
        for (limbs, coefficient) in wide.limbs.chunks_exact_mut(width).zip(&f.coefficients) {
            let Limbs { negative, words } = coefficient.limbs();
            limbs[..words.len()].copy_from_slice(words);
            if negative {
                negate(limbs);
            }
        }
        Some(wide)
    }

    fn finish(mut self, space: Space) -> Compact {
        let width = self.width();
        let integer = |limbs: &mut [u64]| {
            let negative = (limbs[width - 1] as i64) < 0;
            if negative {
                negate(limbs);
            }
            Integer::from_limbs(Limbs { negative, words: limbs })
        };
        let coefficients = self.limbs.chunks_exact_mut(width).map(integer).collect();
        space.pack(MultiPoly { monomials: self.monomials, coefficients, ..space.polynomial(&[]) })
    }

    /// `None` if an exponent overflows.
    fn sum_of_products(parts: &[(Term, &Self)], guards: u64) -> Result<Option<Self>> {
        let norm: u128 = parts.iter().map(|(term, _)| u128::from(term.coefficient.unsigned_abs())).sum();
        let bits =
            parts.iter().map(|(_, f)| f.bits).max().unwrap_or(0) + norm.next_power_of_two().ilog2() as usize;
        let (width, lens) = (bits / 64 + 1, parts.iter().map(|(_, f)| f.monomials.len()));
        reserve((lens.clone().sum::<usize>() * (width + 1) * size_of::<u64>()) as f64, "the product")?;
        let room = lens.max().unwrap_or(0) * 3 / 2 + parts.len();
        let mut sum =
            Self { monomials: Vec::with_capacity(room), limbs: Vec::with_capacity(room * width), bits };
        // For each part, its next term.
        let mut next = [0; MOST_TERMS];
        let head = |&(term, f): &(Term, &Self), i: usize| {
            f.monomials.get(i).map(|monomial| monomial + term.monomial)
        };
        while let Some(monomial) = parts.iter().zip(next).filter_map(|(part, i)| head(part, i)).max() {
            if monomial & guards != 0 {
                return Ok(None);
            }
            let start = sum.limbs.len();
            sum.limbs.resize(start + width, 0);
            for ((term, f), i) in
                parts.iter().zip(&mut next).filter(|(part, i)| head(part, **i) == Some(monomial))
            {
                add_multiple(
                    &mut sum.limbs[start..],
                    &f.limbs[*i * f.width()..][..f.width()],
                    term.coefficient,
                );
                *i += 1;
            }
            if sum.limbs[start..].iter().all(|&limb| limb == 0) {
                sum.limbs.truncate(start);
            } else {
                sum.monomials.push(monomial);
            }
        }
        Ok(Some(sum))
    }
}
