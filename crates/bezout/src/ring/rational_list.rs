//! The storage over Q: integers over one denominator, or plain fractions where the denominators are unrelated.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut, Range};
use std::sync::OnceLock;

use super::Slices;
use super::storage::{Sign, Storage};
use crate::control::unlimited;
use crate::number::cleared::{Cleared, divide_all, scale_all, shared_factor};
use crate::number::most_bits;
use crate::{Integer, Integers, Rational, Rationals, Result};

/// Fractions are cleared unasked if their common denominator has at most this many bits. A longer one may have the length
/// of all denominators together, and each numerator with it.
const SHORT_DENOMINATOR: usize = if cfg!(test) { 70 } else { 256 };

/// So many fractions of words are not worth a look at the limits and the threads.
const SHORT_LIST: usize = 64;

pub enum RationalList {
    Fractions(Vec<Rational>),
    /// With the fractions, once somebody has asked for them.
    Cleared(Cleared, OnceLock<Box<[Rational]>>),
}

impl RationalList {
    /// The list if it is stored so.
    #[inline]
    pub(crate) fn as_cleared(&self) -> Option<&Cleared> {
        match self {
            Self::Fractions(_) => None,
            Self::Cleared(list, _) => Some(list),
        }
    }

    #[inline]
    pub(crate) fn cleared(&self) -> Result<Cow<'_, Cleared>> {
        self.as_cleared().map_or_else(|| Cleared::of(self).map(Cow::Owned), |list| Ok(Cow::Borrowed(list)))
    }

    /// Changes the list in the form that it has.
    #[inline]
    fn change(&mut self, fractions: impl FnOnce(&mut Vec<Rational>), cleared: impl FnOnce(&mut Cleared)) {
        match self {
            Self::Fractions(list) => fractions(list),
            Self::Cleared(list, view) => {
                view.take();
                cleared(list);
            }
        }
    }

    #[inline]
    fn fractions_mut(&mut self) -> &mut Vec<Rational> {
        if self.as_cleared().is_some() {
            *self = Self::Fractions(std::mem::take(self).into_vec());
        }
        let Self::Fractions(list) = self else { unreachable!("it was just made so") };
        list
    }
}

impl Storage<Rationals> for RationalList {
    const HOLDS_ELEMENTS: bool = false;

    fn into_vec(self) -> Vec<Rational> {
        match self {
            Self::Fractions(list) => list,
            Self::Cleared(list, view) => {
                view.into_inner().map_or_else(|| unlimited_fractions(&list), Vec::from)
            }
        }
    }

    #[inline]
    fn push(&mut self, element: Rational) {
        self.fractions_mut().push(element);
    }

    fn truncate(&mut self, len: usize) {
        let cleared = |list: &mut Cleared| {
            if list.numerators.drain(len..).any(|n| !n.is_zero()) {
                list.cancel(list.denominator.clone());
            }
        };
        if len < self.count() {
            self.change(|list| list.truncate(len), cleared);
        }
    }

    fn reserve(&mut self, more: usize) {
        self.change(|list| list.reserve(more), |list| list.numerators.reserve(more));
    }

    fn split_off(&mut self, start: usize) -> Self {
        Self::Fractions(self.fractions_mut().split_off(start))
    }

    fn pad(&mut self, _: &Rationals, len: usize) {
        if len > self.count() {
            self.change(
                |list| list.resize(len, Rational::ZERO),
                |list| list.numerators.resize(len, Integer::ZERO),
            );
        }
    }

    #[inline]
    fn count(&self) -> usize {
        self.as_cleared().map_or_else(|| self.len(), |list| list.numerators.len())
    }

    fn single(element: Rational) -> Self {
        let (numerator, denominator) = element.into_parts();
        Cleared { numerators: vec![numerator], denominator }.into()
    }

    fn view(&self) -> Result<&[Rational]> {
        if let Self::Cleared(list, view) = self
            && view.get().is_none()
        {
            drop(view.set(list.fractions()?.into()));
        }
        Ok(self)
    }

    fn element(&self, index: usize) -> Rational {
        match self {
            Self::Cleared(list, view) if view.get().is_none() => {
                Rational::reduced(list.numerators[index].clone(), &list.denominator)
            }
            _ => self[index].clone(),
        }
    }

    #[inline]
    fn is_zero_at(&self, _: &Rationals, index: usize) -> bool {
        self.as_cleared().map_or_else(|| self[index].is_zero(), |list| list.numerators[index].is_zero())
    }

    fn most_bits(&self, ring: &Rationals) -> usize {
        match self {
            Self::Fractions(list) => list.most_bits(ring),
            Self::Cleared(list, _) => most_bits(&list.numerators) + list.denominator.bit_len() - 1,
        }
    }

    #[inline]
    fn exchange(&mut self, i: usize, j: usize) {
        self.change(|list| list.swap(i, j), |list| list.numerators.swap(i, j));
    }

    fn reverse_order(&mut self) {
        match self {
            Self::Fractions(list) => list.reverse(),
            Self::Cleared(list, view) => {
                list.numerators.reverse();
                view.get_mut().into_iter().for_each(|view| view.reverse());
            }
        }
    }

    fn settle(&mut self) {
        if let Self::Fractions(list) = self {
            *self = std::mem::take(list).into();
        }
    }

    fn part(&self, range: Range<usize>) -> Self {
        let range = range.start.min(self.count())..range.end.min(self.count());
        match self {
            _ if range.len() == self.count() => self.clone(),
            Self::Fractions(list) => list[range].to_vec().into(),
            Self::Cleared(list, _) => {
                Cleared::new(list.numerators[range].to_vec(), list.denominator.clone()).into()
            }
        }
    }

    fn add(&mut self, ring: &Rationals, other: &Self, sign: Sign) {
        self.pad(ring, other.count());
        match (self.as_cleared(), other.as_cleared()) {
            (Some(_), Some(other)) => self.change(|_| {}, |sum| add(sum, other, sign)),
            // Clearing one list costs less than the long gcds that bring the other to lowest terms.
            (Some(list), None) | (None, Some(list)) if list.denominator.bit_len() > SHORT_DENOMINATOR => {
                let cleared = |list: &Self| {
                    unlimited(|| list.cleared().map(Cow::into_owned)).expect("no limit applies")
                };
                let mut sum = cleared(self);
                add(&mut sum, &cleared(other), sign);
                *self = sum.into();
            }
            _ => ring.add_signed(self, other, sign),
        }
    }

    fn negate(&mut self, ring: &Rationals) {
        self.change(|list| ring.negate_slice(list), |list| Integers.negate_slice(&mut list.numerators));
    }

    fn scale(&mut self, ring: &Rationals, factor: &Rational) {
        if *factor != Rational::ONE {
            self.change(|list| ring.scale_slice(list, factor), |list| list.scale(factor));
        }
    }

    fn weigh(&mut self, ring: &Rationals, weight: impl Fn(usize) -> u64) {
        let cleared = |list: &mut Cleared| {
            list.numerators.weigh(&Integers, &weight);
            list.cancel(list.denominator.clone());
        };
        self.change(|list| list.weigh(ring, &weight), cleared);
    }

    fn divide_by_indices(&mut self, ring: &Rationals) -> Option<()> {
        // The least common multiple of the indices has under 1.5 bits for each.
        let is_related = |list: &Cleared| {
            3 * list.numerators.len() <= 2 * SHORT_DENOMINATOR.max(list.denominator.bit_len())
        };
        if !self.as_cleared().is_some_and(is_related) {
            return self.fractions_mut().divide_by_indices(ring);
        }
        let cleared = |list: &mut Cleared| {
            let terms = || (1..list.numerators.len()).filter(|&i| !list.numerators[i].is_zero());
            let multiple = terms().fold(Integer::ONE, |multiple, i| multiple.lcm(&i.into()));
            for (i, n) in list.numerators.iter_mut().enumerate().filter(|(_, n)| !n.is_zero()) {
                *n *= multiple.divided(&i.max(1).into());
            }
            list.denominator *= &multiple;
            list.cancel(multiple);
        };
        self.change(|_| {}, cleared);
        Some(())
    }

    fn product(&self, ring: &Rationals, other: &Self, len: usize) -> Result<Self> {
        // A factor of a term or two is not worth the common denominator of unrelated fractions.
        if self.count().min(other.count()) <= 2 && self.as_cleared().and(other.as_cleared()).is_none() {
            return ring.window(self, other, 0..len).map(Self::from);
        }
        // Terms beyond the product would only lengthen the common denominator.
        let [a, b] = [self, other].map(|list| match list {
            Self::Fractions(list) => Cleared::of(&list[..len.min(list.len())]).map(Cow::Owned),
            Self::Cleared(list, _) => Ok(Cow::Borrowed(list)),
        });
        Ok(product(&*a?, &*b?, len)?.into())
    }

    fn multiply_by_short(&mut self, ring: &Rationals, factor: &Self) {
        let Some(factor) = factor.as_cleared().filter(|_| self.as_cleared().is_some()) else {
            return self.fractions_mut().multiply_by_short(ring, &factor.to_vec());
        };
        let cleared = |list: &mut Cleared| {
            list.numerators.multiply_by_short(&Integers, &factor.numerators);
            list.denominator *= &factor.denominator;
            list.cancel(list.denominator.clone());
        };
        self.change(|_| {}, cleared);
    }

    fn value_at(&self, ring: &Rationals, point: &Rational) -> Rational {
        match self.as_cleared().filter(|_| point.is_integer()) {
            Some(list) => {
                Rational::reduced(Integers.value(&list.numerators, point.numerator()), &list.denominator)
            }
            None => ring.value(self, point),
        }
    }
}

/// For a sum that is no shorter than the other list.
fn add(sum: &mut Cleared, other: &Cleared, sign: Sign) {
    if sum.denominator == other.denominator {
        Integers.add_signed(&mut sum.numerators, &other.numerators, sign);
        return sum.cancel(other.denominator.clone());
    }
    // A prime that one denominator has more often than the other cannot cancel.
    let shared = sum.denominator.gcd(&other.denominator);
    let [own, others] =
        [&other.denominator, &sum.denominator].map(|denominator| denominator.divided(&shared));
    scale_all(&mut sum.numerators, &own);
    Integers.add_scaled(
        &mut sum.numerators,
        &other.numerators,
        &if sign == Sign::Plus { others } else { -others },
    );
    sum.denominator *= own;
    sum.cancel(shared);
}

fn product(a: &Cleared, b: &Cleared, len: usize) -> Result<Cleared> {
    let (mut numerators, denominator) =
        (Integers.window(&a.numerators, &b.numerators, 0..len)?, &a.denominator * &b.denominator);
    if len + 1 != a.numerators.len() + b.numerators.len() || len == 0 {
        return Ok(Cleared::new(numerators, denominator));
    }
    // The content of a whole product is that of the factors (Gauss), and each is prime to its own denominator.
    let common = shared_factor(a.denominator.clone(), &b.numerators)
        * shared_factor(b.denominator.clone(), &a.numerators);
    divide_all(&mut numerators, &common);
    Ok(Cleared { numerators, denominator: denominator.divided(&common) })
}

#[inline(never)]
fn unlimited_fractions(list: &Cleared) -> Vec<Rational> {
    if list.denominator.to_word().is_some() && list.numerators.len() <= SHORT_LIST {
        return list.numerators.iter().map(|n| Rational::reduced(n.clone(), &list.denominator)).collect();
    }
    unlimited(|| list.fractions()).expect("no limit applies")
}

impl From<Cleared> for RationalList {
    #[inline]
    fn from(list: Cleared) -> Self {
        Self::Cleared(list, OnceLock::new())
    }
}

impl From<Vec<Rational>> for RationalList {
    fn from(fractions: Vec<Rational>) -> Self {
        let mut denominator = Integer::ONE;
        for own in fractions.iter().map(Rational::denominator).filter(|own| !own.is_one()) {
            if own.bit_len().max(denominator.bit_len()) > SHORT_DENOMINATOR {
                return Self::Fractions(fractions);
            } else if *own != denominator {
                denominator *= own.divided(&own.gcd(&denominator));
            }
        }
        if denominator.is_one() {
            return Cleared {
                numerators: fractions.iter().map(|c| c.numerator().clone()).collect(),
                denominator,
            }
            .into();
        }
        let numerators =
            fractions.iter().map(|c| denominator.divided(c.denominator()) * c.numerator()).collect();
        Self::Cleared(Cleared { numerators, denominator }, fractions.into_boxed_slice().into())
    }
}

impl FromIterator<Rational> for RationalList {
    fn from_iter<I: IntoIterator<Item = Rational>>(fractions: I) -> Self {
        Vec::from_iter(fractions).into()
    }
}

impl Extend<Rational> for RationalList {
    fn extend<I: IntoIterator<Item = Rational>>(&mut self, fractions: I) {
        self.fractions_mut().extend(fractions);
    }
}

impl Default for RationalList {
    #[inline]
    fn default() -> Self {
        Cleared { numerators: Vec::new(), denominator: Integer::ONE }.into()
    }
}

impl Deref for RationalList {
    type Target = [Rational];

    #[inline]
    fn deref(&self) -> &[Rational] {
        match self {
            Self::Fractions(list) => list,
            // The work is done outside the lock, which a fork would leave held.
            Self::Cleared(list, view) => view.get().unwrap_or_else(|| {
                let fractions = unlimited_fractions(list);
                view.get_or_init(|| fractions.into())
            }),
        }
    }
}

impl DerefMut for RationalList {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Rational] {
        self.fractions_mut()
    }
}

impl Clone for RationalList {
    fn clone(&self) -> Self {
        self.as_cleared().map_or_else(|| Self::Fractions(self.to_vec()), |list| list.clone().into())
    }
}

impl PartialEq for RationalList {
    fn eq(&self, other: &Self) -> bool {
        match self.as_cleared().zip(other.as_cleared()) {
            Some((own, other)) => own == other,
            None => self.count() == other.count() && self[..] == other[..],
        }
    }
}

impl Eq for RationalList {}

impl Hash for RationalList {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}

impl fmt::Debug for RationalList {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self[..].fmt(f)
    }
}

#[test]
fn both_forms_give_what_a_list_of_fractions_does() {
    fn apply<S: Storage<Rationals>>(operation: usize, mut a: S, b: &S, factor: &Rational, len: usize) -> S {
        match operation {
            0 | 1 => a.add(&Rationals, b, [Sign::Plus, Sign::Minus][operation]),
            2 => a.scale(&Rationals, factor),
            3 => a.weigh(&Rationals, |i| 6 * i as u64),
            4 => a.truncate(len),
            5 => a = a.part(len / 2..len),
            6 => a = a.product(&Rationals, b, len.min((a.count() + b.count()).saturating_sub(1))).unwrap(),
            7 => a = vec![a.value_at(&Rationals, factor)].into(),
            8 => a.negate(&Rationals),
            9 => a.reverse_order(),
            10 => a.divide_by_indices(&Rationals).unwrap(),
            11 if a.count().min(b.count()) > 0 => a.multiply_by_short(&Rationals, b),
            _ => a.trim(&Rationals),
        }
        a
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..6000 {
        let mut list = |len: usize| {
            let mut product =
                |count| (0..count).map(|_| Integer::from([1, 2, 3, 10, u64::MAX][rng.usize(..5)])).product();
            let [above, below]: [Integer; 2] = [round / 12 % 4, round % 5].map(&mut product);
            let fraction = |i: usize| {
                let numerator = &above * product(2) * Integer::from([1, -1, 0, 7][(i + round / 7) % 4]);
                Rational::reduced(numerator, &(&below * product(round / 48 % 3)))
            };
            Vec::from_iter((0..len).map(fraction))
        };
        let (a, b, factor) = (list(round / 11 % 7), list(round / 17 % 6), list(1).remove(0));
        let wanted = apply(round % 13, a.clone(), &b, &factor, round % 12);
        let forms = |list: &Vec<Rational>| {
            [RationalList::Fractions(list.clone()), Cleared::of(list).unwrap().into(), list.clone().into()]
        };
        for (a, b) in forms(&a).iter().flat_map(|a| forms(&b).map(|b| (a.clone(), b))) {
            let found = apply(round % 13, a, &b, &factor, round % 12);
            assert!(forms(&wanted).iter().all(|form| *form == found) && found[..] == wanted, "{round}");
        }
    }
}
