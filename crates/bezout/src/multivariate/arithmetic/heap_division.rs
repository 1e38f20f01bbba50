//! Division by a heap that merges the products of the quotient's terms and the divisor's.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::division::{Outcome, Stop};
use super::lead::Lead;

use super::loops::with_loops;
use super::product::PAIRS_PER_CHECK;
use super::sums::Sums;
use crate::control::threads;
use crate::multivariate::MultiPoly;
use crate::multivariate::layout::{Key, with_key};
use crate::multivariate::monomials::Monomials;
use crate::ring::Storage;
use crate::{Result, Ring};

/// From this many terms in the dividend on, two threads divide from its two ends.
const FROM_BOTH_ENDS: usize = if cfg!(test) { 100 } else { 20_000 };

/// How far a division goes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent<'a> {
    /// With these degrees, the division must be exact and the quotient within them.
    pub room: Option<&'a [u64]>,
    /// It stops after this monomial.
    pub last: Option<&'a [u64]>,
}

impl<'a> Extent<'a> {
    pub fn within(room: &'a [u64]) -> Self {
        Self { room: Some(room), last: None }
    }
}

impl<R: Ring> MultiPoly<R> {
    /// The quotient, if the division is exact and that lies within the degrees `room`.
    pub(crate) fn by_heaps(&self, divisor: &Self, lead: &Lead<R>, room: &[u64]) -> Result<Option<Self>> {
        let shared = self.len() >= FROM_BOTH_ENDS && threads::count() > 1;
        if !shared || self.ring.require_domain().is_err() {
            return Ok(self
                .by_terms(divisor, lead, Extent::within(room))?
                .ok()
                .map(|[quotient, _]| quotient));
        }
        // With its exponents mirrored, the lower half is the upper one of another division.
        let (degrees, middle) = (self.degrees(), self.len() / 2);
        let (high, low) = threads::join(
            100 * self.len(),
            || self.by_terms(divisor, lead, Extent { room: Some(room), last: Some(self.monomial(middle)) }),
            || {
                let (a, b) = (self.mirrored(middle, &degrees), divisor.mirrored(0, &divisor.degrees()));
                let parts = a.by_terms(
                    &b,
                    &lead.of_reordered(&b)?,
                    Extent { room: Some(room), last: Some(a.monomial(a.len() - 1)) },
                )?;
                Ok::<_, crate::Error>(parts.map(|[quotient, _]| quotient.mirrored(0, room)))
            },
        );
        let (Ok([mut high, _]), Ok(low)) = (high?, low?) else { return Ok(None) };
        // Each half is right on its own side of the middle, so the whole is if they agree where both have a say.
        let words = self.layout.words;
        let reaches = |f: &Self, term: usize, other: usize| {
            let product = f.monomial(term).iter().zip(divisor.monomial(other)).map(|(a, b)| a + b);
            product.cmp(self.monomial(middle).iter().copied())
        };
        let start = (0..high.len())
            .rfind(|&term| reaches(&high, term, divisor.len() - 1).is_gt())
            .map_or(0, |term| term + 1);
        let end = (0..low.len()).find(|&term| reaches(&low, term, 0).is_lt()).unwrap_or(low.len());
        if high.monomials[start * words..] != low.monomials[..end * words]
            || high.coefficients[start..] != low.coefficients[..end]
        {
            return Ok(None);
        }
        high.monomials.extend(&low.monomials[end * words..]);
        high.coefficients.extend(low.coefficients.into_vec().into_iter().skip(end));
        Ok(Some(high))
    }

    /// The terms from `first` on, with each exponent taken from its bound in `degrees`.
    fn mirrored(&self, first: usize, degrees: &[u64]) -> Self {
        let (corner, mut mirrored) = (self.layout.pack(degrees), self.blank(self.layout));
        mirrored.monomials.reserve((self.len() - first) * self.layout.words);
        for monomial in self.monomials[first * self.layout.words..].rchunks_exact(self.layout.words) {
            mirrored.monomials.extend(corner.iter().zip(monomial).map(|(corner, word)| corner - word));
        }
        mirrored.coefficients = self.coefficients[first..].iter().rev().cloned().collect();
        mirrored
    }

    /// The quotient and the remainder.
    pub(crate) fn by_terms(&self, divisor: &Self, lead: &Lead<R>, extent: Extent) -> Outcome<[Self; 2]> {
        with_loops([self, divisor], |loops| loops.division_by_heap([self, divisor], lead, extent))
    }
}

/// The products that are still to come, in rows that each have their highest in the heap.
pub(crate) struct Products<K> {
    /// Whether a row belongs to a term of the divisor, or else to one of the quotient. The shorter should have the rows.
    by_divisor: bool,
    /// The monomials of the quotient so far, and those of the divisor.
    keys: [Vec<K>; 2],
    /// For each row, the terms of the two whose product is next.
    rows: Vec<[usize; 2]>,
    heap: BinaryHeap<Entry<K>>,
    /// The rows that have used up the quotient so far.
    waiting: Vec<usize>,
}

impl<K: Key> Products<K> {
    pub fn new(divisor: Vec<K>, by_divisor: bool) -> Self {
        let rows: Vec<_> = (1..divisor.len()).filter(|_| by_divisor).map(|term| [0, term]).collect();
        Self {
            by_divisor,
            keys: [Vec::new(), divisor],
            waiting: (0..rows.len()).collect(),
            rows,
            heap: BinaryHeap::new(),
        }
    }

    #[inline(always)]
    pub fn highest(&self) -> Option<&K> {
        self.heap.peek().map(|top| &top.0)
    }

    /// Takes a pair of terms with this product, if there is one more.
    #[inline(always)]
    pub fn take(&mut self, key: &K) -> Option<[usize; 2]> {
        let mut top = self.heap.peek_mut().filter(|top| top.0 == *key)?;
        let (row, [i, j]) = (top.1, self.rows[top.1]);
        let next = if self.by_divisor { [i + 1, j] } else { [i, j + 1] };
        self.rows[row] = next;
        match (self.keys[0].get(next[0]), self.keys[1].get(next[1])) {
            (Some(a), Some(b)) => top.0 = a.times(b),
            _ => {
                PeekMut::pop(top);
                self.waiting.extend(self.by_divisor.then_some(row));
            }
        }
        Some([i, j])
    }

    pub fn add_to_quotient(&mut self, monomial: K) {
        if !self.by_divisor && self.keys[1].len() > 1 {
            self.waiting.push(self.rows.len());
            self.rows.push([self.keys[0].len(), 1]);
        }
        for row in self.waiting.drain(..) {
            self.heap.push(Entry(monomial.times(&self.keys[1][self.rows[row][1]]), row));
        }
        self.keys[0].push(monomial);
    }
}

/// Where a term of the rest goes, to judge by its monomial.
#[derive(Clone, Copy)]
enum Destination {
    Quotient,
    Remainder,
    Nowhere(Stop),
}

/// Is given the term of the dividend and the pairs of terms that have one monomial. It says whether they leave a term.
type OnMonomial<'a> = &'a mut dyn FnMut(Option<usize>, &[[usize; 2]], Destination) -> Outcome<bool>;

pub(crate) fn by_heap<R: Ring, S: Sums<R>>(
    sums: &S,
    [a, b]: [&MultiPoly<R>; 2],
    lead: &Lead<R>,
    extent: Extent,
) -> Outcome<[MultiPoly<R>; 2]> {
    let Some(factors) = lead.factors(sums, b) else { return Ok(Err(Stop::LargeCoefficient)) };
    let (ring, mut own_factors, mut sum, mut unchecked) = (&a.ring, Vec::new(), sums.zero(), 0);
    let (mut quotient, mut remainder) = (a.blank(a.layout), a.blank(a.layout));
    let monomials = merge([a.exponents(), b.exponents()], extent, &mut |term, pairs, destination| {
        unchecked += pairs.len();
        if unchecked >= PAIRS_PER_CHECK {
            unchecked = 0;
            quotient.check_growth("the quotient")?;
        }
        pairs.iter().for_each(|&[i, j]| sums.add(&mut sum, &own_factors[i], &factors[j]));
        match (
            lead.rest((ring, sums, &factors), term.map(|term| &a.coefficients[term]), &mut sum),
            destination,
        ) {
            (Ok(None), _) => return Ok(Ok(false)),
            (Err(stop), _) | (_, Destination::Nowhere(stop)) => return Ok(Err(stop)),
            (Ok(Some(rest)), Destination::Remainder) => remainder.coefficients.push(rest),
            (Ok(Some(rest)), Destination::Quotient) => {
                let Some(coefficient) = lead.divide(ring, &rest) else { return Ok(Err(Stop::Inexact)) };
                let Some(factor) = sums.factor(&coefficient, 0) else {
                    return Ok(Err(Stop::LargeCoefficient));
                };
                unchecked += 1 + ring.bits(&coefficient) / 64;
                quotient.coefficients.push(coefficient);
                own_factors.push(factor);
            }
        }
        Ok(Ok(true))
    })?;
    Ok(monomials.map(|[above, below]| {
        [MultiPoly { monomials: above, ..quotient }, MultiPoly { monomials: below, ..remainder }]
    }))
}

/// The monomials of the quotient and of the remainder. No coefficient comes here, so it serves every ring.
fn merge(operands: [Monomials; 2], extent: Extent, on_monomial: OnMonomial) -> Outcome<[Vec<u64>; 2]> {
    with_key!(operands[0].layout.words, |K| merge_keys::<K>(operands, extent, on_monomial))
}

fn merge_keys<K: Key>(
    [a, b]: [Monomials; 2],
    extent: Extent,
    on_monomial: OnMonomial,
) -> Outcome<[Vec<u64>; 2]> {
    let (layout, leading, last) = (a.layout, K::load(b.get(0)), extent.last.map(K::load));
    let spare: Vec<u64> = b.highest().iter().map(|degree| layout.most() - degree).collect();
    let (guards, largest) = (layout.guards(), K::load(&layout.pack(extent.room.unwrap_or(&spare))));
    let (mut quotient, mut remainder, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    let mut terms = a.iter().map(K::load).zip(0..).peekable();
    let mut products = Products::new(b.keys(), a.len() / b.len() > b.len());
    while let Some(key) = terms.peek().map(|term| &term.0).max(products.highest()).cloned()
        && last.as_ref().is_none_or(|last| key >= *last)
    {
        pairs.clear();
        while let Some(pair) = products.take(&key) {
            pairs.push(pair);
        }
        let monomial = key.checked_div(&leading, guards);
        let destination = match &monomial {
            Some(monomial) if largest.checked_div(monomial, guards).is_some() => Destination::Quotient,
            Some(_) => Destination::Nowhere(Stop::LargeExponent),
            None if extent.room.is_some() => Destination::Nowhere(Stop::Inexact),
            None => Destination::Remainder,
        };
        match (
            on_monomial(terms.next_if(|term| term.0 == key).map(|term| term.1), &pairs, destination)?,
            monomial,
        ) {
            (Err(stop), _) => return Ok(Err(stop)),
            (Ok(false), _) => {}
            (Ok(true), None) => key.store(&mut remainder),
            (Ok(true), Some(monomial)) => {
                monomial.store(&mut quotient);
                products.add_to_quotient(monomial);
            }
        }
    }
    Ok(Ok([quotient, remainder]))
}

/// The next product of a row, ordered by its monomial alone.
pub(crate) struct Entry<K>(pub K, pub usize);

impl<K: Ord> Ord for Entry<K> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl<K: Ord> PartialOrd for Entry<K> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord> PartialEq for Entry<K> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: Ord> Eq for Entry<K> {}
