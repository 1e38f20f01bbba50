//! The monomials of a polynomial. What is done to them alone is the same over every ring, and is compiled once.

use super::layout::{Key, Layout, MOST_EXPONENT, Slot, with_key};
use crate::number::word_gcd;

/// Packed monomials, one after another.
#[derive(Clone, Copy)]
pub(crate) struct Monomials<'a> {
    pub layout: Layout,
    pub words: &'a [u64],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Lowest,
    Highest,
}

/// For each variable, every exponent is its shift plus a multiple of its stride.
pub(crate) struct Deflation {
    pub shifts: Vec<u64>,
    /// 0 for a variable that has one exponent throughout.
    pub strides: Vec<u64>,
}

impl<'a> Monomials<'a> {
    #[inline]
    pub fn len(self) -> usize {
        if self.layout.words == 1 { self.words.len() } else { self.words.len() / self.layout.words }
    }

    #[inline]
    pub fn get(self, term: usize) -> &'a [u64] {
        &self.words[term * self.layout.words..][..self.layout.words]
    }

    #[inline]
    pub fn iter(self) -> std::slice::ChunksExact<'a, u64> {
        self.words.chunks_exact(self.layout.words)
    }

    /// For monomials that descend.
    pub fn contains(self, monomial: &[u64]) -> bool {
        self.search(monomial).is_ok()
    }

    /// Those that are no lower than a monomial, for monomials that descend.
    pub fn down_to(self, last: &[u64]) -> Self {
        let len = self.search(last).map_or_else(|place| place, |place| place + 1);
        Self { words: &self.words[..len * self.layout.words], ..self }
    }

    pub fn keys<K: Key>(self) -> Vec<K> {
        self.iter().map(K::load).collect()
    }

    /// The index of a monomial among these, which descend; or else the index that it would get.
    pub fn search(self, monomial: &[u64]) -> Result<usize, usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.words[middle * self.layout.words..][..self.layout.words].cmp(monomial) {
                std::cmp::Ordering::Equal => return Ok(middle),
                std::cmp::Ordering::Greater => low = middle + 1,
                std::cmp::Ordering::Less => high = middle,
            }
        }
        Err(low)
    }

    /// The highest exponent of each variable.
    pub fn highest(self) -> Vec<u64> {
        self.extremes(End::Highest)
    }

    /// The lowest exponent of each variable.
    pub fn lowest(self) -> Vec<u64> {
        self.extremes(End::Lowest)
    }

    fn extremes(self, end: End) -> Vec<u64> {
        const RUN: usize = if cfg!(test) { 4 } else { 64 };
        let (Self { layout, words: monomials }, guards) = (self, self.layout.guards());
        // With every bit flipped, the lowest exponents are the highest.
        let flip = if end == End::Lowest { guards - (guards >> layout.most().count_ones()) } else { 0 };
        // Few monomials set a record, and a lost guard shows that one does.
        let kept_guards = |best: u64, word: &u64| ((best | guards) - (word ^ flip)) & guards;
        let improved = |best: u64, word: &u64| match kept_guards(best, word) == guards {
            true => best,
            false => best ^ word ^ flip ^ layout.lesser_exponents(guards, best, word ^ flip),
        };
        let start = |word: usize| monomials.get(word).map_or(flip, |word| word ^ flip);
        if layout.is_long() {
            let mut best = Vec::from_iter((0..layout.words).map(start));
            for monomial in self.iter() {
                best.iter_mut().zip(monomial).for_each(|(best, word)| *best = improved(*best, word));
            }
            best.iter_mut().for_each(|best| *best ^= flip);
            return layout.unpack(&best);
        } else if layout.words > 1 {
            let extreme =
                |word: usize| self.iter().map(|monomial| &monomial[word]).fold(start(word), improved) ^ flip;
            return layout.unpack(&Vec::from_iter((0..layout.words).map(extreme)));
        }
        let ((runs, rest), mut best) = (monomials.as_chunks::<RUN>(), start(0));
        for run in runs {
            if run.iter().fold(guards, |kept, word| kept & kept_guards(best, word)) != guards {
                best = run.iter().fold(best, improved);
            }
        }
        layout.unpack(&[rest.iter().fold(best, improved) ^ flip])
    }

    /// Whether each variable with the exponent 1 in a monomial occurs in one of these terms.
    pub fn cover(self, terms: &[usize], monomial: &[u64]) -> bool {
        let guards = self.layout.guards();
        // With its guard, a field that is not 0 keeps that when it loses 1.
        let covers = |(index, wanted): (usize, &u64)| {
            let union = terms.iter().fold(0, |union, &term| union | self.get(term)[index]);
            ((union | guards) - wanted) & guards == guards
        };
        monomial.iter().enumerate().all(covers)
    }

    /// Adds to a sum for each monomial its exponent of a variable times a weight, modulo `2^64`.
    pub fn add_exponents(self, variable: usize, weight: u64, sums: &mut [u64]) {
        let slot = self.layout.slot(variable);
        let add = |(sum, monomial): (&mut u64, &[u64])| {
            *sum = sum.wrapping_add(weight.wrapping_mul(slot.get(monomial)))
        };
        match self.layout.words {
            1 => sums.iter_mut().zip(self.words.chunks_exact(1)).for_each(add),
            _ => sums.iter_mut().zip(self.iter()).for_each(add),
        }
    }

    /// The highest sum of exponents, which may pass a word.
    pub fn total_degree(self) -> u128 {
        match self.layout.exponent_sum() {
            Some(sum) if self.layout.words == 1 => {
                self.words.iter().map(|&word| sum(word)).max().unwrap_or(0).into()
            }
            Some(sum) => self
                .iter()
                .map(|monomial| monomial.iter().map(|&word| u128::from(sum(word))).sum())
                .max()
                .unwrap_or(0),
            None => self.total_degrees().max().unwrap_or(0),
        }
    }

    fn total_degrees(self) -> impl Iterator<Item = u128> {
        self.iter().map(move |monomial| {
            let mut sum = 0;
            self.layout.for_each_power(monomial, |_, e| sum += u128::from(e));
            sum
        })
    }

    /// Whether all have one total degree, which an exponent can hold.
    pub fn is_homogeneous(self) -> bool {
        let mut degrees = self.total_degrees();
        degrees
            .next()
            .is_some_and(|first| first <= MOST_EXPONENT.into() && degrees.all(|degree| degree == first))
    }

    /// With the exponent 0 for a variable.
    pub fn without(self, variable: usize) -> (Layout, Vec<u64>) {
        let (slot, mut words) = (self.layout.slot(variable), self.words.to_vec());
        words
            .chunks_exact_mut(self.layout.words)
            .for_each(|monomial| slot.add(monomial, slot.get(monomial).wrapping_neg()));
        (self.layout, words)
    }

    /// With the power of an absent variable that brings each to a total degree.
    pub fn homogenized(self, variable: usize, degree: u64) -> (Layout, Vec<u64>) {
        let layout = Layout::new(self.layout.variables, degree);
        let (slot, mut words) = (layout.slot(variable), self.repacked(layout));
        words
            .chunks_exact_mut(layout.words)
            .zip(self.total_degrees())
            .for_each(|(monomial, own)| slot.add(monomial, degree - own as u64));
        (layout, words)
    }

    /// The greatest shifts, and the greatest strides for those.
    pub fn deflation(self) -> Deflation {
        let (shifts, mut strides) = (self.lowest(), self.highest());
        if self.layout.is_long() {
            strides.fill(0);
            self.for_each_excess(&shifts, |_, variable, e| {
                strides[variable] = word_gcd(e, strides[variable])
            });
            return Deflation { shifts, strides };
        }
        for (variable, (stride, shift)) in strides.iter_mut().zip(&shifts).enumerate() {
            let slot = self.layout.slot(variable);
            *stride -= shift;
            for monomial in self.iter().rev() {
                if *stride <= 1 {
                    break;
                }
                *stride = word_gcd(slot.get(monomial) - shift, *stride);
            }
        }
        Deflation { shifts, strides }
    }

    /// Visits the index of a term, a variable and the excess, wherever an exponent passes the lowest.
    fn for_each_excess(self, lowest: &[u64], mut visit: impl FnMut(usize, usize, u64)) {
        let (lowest, mut excess) = (self.layout.pack(lowest), vec![0; self.layout.words]);
        for (term, monomial) in self.iter().enumerate() {
            excess.iter_mut().zip(monomial).zip(&lowest).for_each(|((excess, own), low)| *excess = own - low);
            self.layout.for_each_power(&excess, |variable, e| visit(term, variable, e));
        }
    }

    /// The indices from the highest monomial down, unless the monomials descend already and none is repeated.
    pub fn descending_order(self) -> Option<Vec<usize>> {
        if self.iter().is_sorted_by(|a, b| a > b) {
            return None;
        }
        Some(with_key!(self.layout.words, |K| {
            let mut keyed: Vec<(K, usize)> = self.iter().map(K::load).zip(0..).collect();
            // A stable sort merges the runs that sums of polynomials come in.
            #[allow(clippy::unnecessary_sort_by, reason = "a key of many words would be copied")]
            keyed.sort_by(|a, b| b.0.cmp(&a.0));
            keyed.into_iter().map(|(_, term)| term).collect()
        }))
    }

    /// The same monomials in a layout that holds them.
    pub fn repacked(self, layout: Layout) -> Vec<u64> {
        if self.layout.is_long() {
            let (slots, mut monomials) = (layout.slots(), vec![0; self.len() * layout.words]);
            for (new, old) in monomials.chunks_exact_mut(layout.words).zip(self.iter()) {
                self.layout.for_each_power(old, |variable, e| slots[variable].add(new, e));
            }
            return monomials;
        }
        let moves: Vec<_> = self.layout.slots().into_iter().zip(layout.slots()).collect();
        self.moved(layout, &moves)
    }

    /// The monomials in another layout, with exponents moved from one slot to another.
    pub fn moved(self, layout: Layout, moves: &[(Slot, Slot)]) -> Vec<u64> {
        let mut monomials = vec![0; self.len() * layout.words];
        for (new, old) in monomials.chunks_exact_mut(layout.words).zip(self.iter()) {
            moves.iter().for_each(|(from, to)| to.add(new, from.get(old)));
        }
        monomials
    }

    /// Each times a monomial, if the layout holds them.
    pub fn times(self, factor: &[u64]) -> Option<Vec<u64>> {
        self.each_with(factor, u64::wrapping_add)
    }

    #[inline(always)]
    fn each_with(self, monomial: &[u64], operation: impl Fn(u64, u64) -> u64) -> Option<Vec<u64>> {
        let mut words = self.words.to_vec();
        for (start, &own) in monomial.iter().enumerate().take(words.len()) {
            words[start..].chunks_mut(monomial.len()).for_each(|rest| rest[0] = operation(rest[0], own));
        }
        Monomials { words: &words, ..self }.fit().then_some(words)
    }

    /// Whether no exponent has carried into its guard, or borrowed from it.
    pub fn fit(self) -> bool {
        self.words.iter().fold(0, |all, word| all | word) & self.layout.guards() == 0
    }

    /// Each over a monomial, if that divides all. A field that borrows sets its guard.
    pub fn over(self, divisor: &[u64]) -> Option<Vec<u64>> {
        self.each_with(divisor, u64::wrapping_sub)
    }

    /// Each exponent `e` becomes `(e - shift) / stride`, which must be exact. No stride is 0.
    pub fn deflated(self, shifts: &[u64], strides: &[u64]) -> (Layout, Vec<u64>) {
        if self.layout.words == 1
            && strides.iter().all(|&stride| stride == 1)
            && let Some(words) = self.over(&self.layout.pack(shifts))
        {
            return (self.layout, words);
        }
        self.changed(|variable, e| (e - shifts[variable]) / strides[variable])
    }

    /// The inverse of [`Monomials::deflated`], for exponents that stay within the limit.
    pub fn inflated(self, shifts: &[u64], strides: &[u64]) -> (Layout, Vec<u64>) {
        self.changed(|variable, e| e * strides[variable] + shifts[variable])
    }

    /// For a change that is increasing in each variable.
    fn changed(self, change: impl Fn(usize, u64) -> u64) -> (Layout, Vec<u64>) {
        if self.words.is_empty() {
            return (self.layout, Vec::new());
        }
        let degrees: Vec<u64> =
            self.highest().into_iter().enumerate().map(|(variable, e)| change(variable, e)).collect();
        let layout = Layout::for_degrees(&degrees);
        if self.layout.is_long() {
            let (lowest, slots) = (self.lowest(), layout.slots());
            let least = Vec::from_iter(lowest.iter().enumerate().map(|(variable, &e)| change(variable, e)));
            let mut monomials = layout.pack(&least).repeat(self.len());
            self.for_each_excess(&lowest, |term, v, e| {
                slots[v].add(&mut monomials[term * layout.words..], change(v, lowest[v] + e) - least[v])
            });
            return (layout, monomials);
        }
        let moves: Vec<_> = self.layout.slots().into_iter().zip(layout.slots()).collect();
        let mut monomials = vec![0; self.len() * layout.words];
        for (new, old) in monomials.chunks_exact_mut(layout.words).zip(self.iter()) {
            for (variable, (from, to)) in moves.iter().enumerate() {
                to.add(new, change(variable, from.get(old)));
            }
        }
        (layout, monomials)
    }
}

#[test]
fn degrees_agree_with_the_unpacked_exponents() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let layout =
            Layout::new(rng.usize(1..40), MOST_EXPONENT >> [rng.u32(..63), rng.u32(55..63)][round % 2]);
        let least = [0, layout.most() / 2, layout.most()][round % 3];
        let mut monomial = || Vec::from_iter((0..layout.variables).map(|_| rng.u64(least..=layout.most())));
        let exponents: Vec<Vec<u64>> = (0..1 + round % 23).map(|_| monomial()).collect();
        let packed =
            Monomials { layout, words: &Vec::from_iter(exponents.iter().flat_map(|e| layout.pack(e))) };
        let column = |variable: usize| exponents.iter().map(move |e| e[variable]);
        assert!((0..layout.variables).filter_map(|v| column(v).max()).eq(packed.highest()));
        assert!((0..layout.variables).filter_map(|v| column(v).min()).eq(packed.lowest()));
        let totals = exponents.iter().map(|e| e.iter().map(|&e| u128::from(e)).sum());
        assert_eq!(totals.max(), Some(packed.total_degree()));
        let Deflation { shifts, strides } = packed.deflation();
        let stride = |v: usize| column(v).fold(0, |gcd, e| word_gcd(e - shifts[v], gcd));
        assert!((0..layout.variables).map(stride).eq(strides.iter().copied()));
        let strides = Vec::from_iter(strides.iter().map(|&stride| stride.max(1)));
        let (small, words) = packed.deflated(&shifts, &strides);
        let (large, words) = Monomials { layout: small, words: &words }.inflated(&shifts, &strides);
        assert_eq!(Monomials { layout: large, words: &words }.repacked(layout), packed.words);
        let wanted = Vec::from_iter((0..layout.variables).map(|_| rng.u64(..2)));
        let is_covered = wanted.iter().zip(&exponents[0]).all(|(wanted, e)| wanted <= e);
        assert_eq!(packed.cover(&[0], &layout.pack(&wanted)), is_covered);
    }
}
