//! The remainder sequence over a field, in `O(M(n) log n)`: the half-gcd.
//!
//! The quotients whose degrees sum to at most `k` depend only on the top `2k + 1` coefficients of a pair. So
//! half of them come from a shorter pair, and their matrix then carries the lower coefficients along.

use bezout_kernels::{Division, NARROW_LIMIT, Plan, WIDE_LIMIT};

use super::division;
use crate::control::{checkpoint, threads};
use crate::ring::transform::{Transformed, Transformer};
use crate::ring::{Elements, Slices, trim};
use crate::{Result, Ring};

/// Two successive remainders, the first no shorter than the second, each up to a constant factor.
pub(crate) type Pair<R> = [Vec<<R as Ring>::Element>; 2];
/// The rows that turn one pair into a later one.
pub(crate) type Matrix<R> = [Pair<R>; 2];

/// A walk along a remainder sequence.
pub(crate) struct HalfGcd<'a, R: Ring> {
    ring: &'a R,
    /// Up to this sum of quotient degrees, a matrix is found one division at a time. One below a power of two.
    plain_steps: usize,
    /// Up to this length, a gcd is finished one division at a time.
    plain_len: usize,
    /// Every division so far, if that is wanted.
    log: Option<Vec<Division<R::Element>>>,
}

impl<'a, R: Ring> HalfGcd<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        let kind = ring.words().map(|words| (words.modulus.value(), Plan::is_direct(words.modulus, 512)));
        let (plain_steps, plain_len) = match kind {
            _ if cfg!(test) => (3, 8),
            Some((..NARROW_LIMIT, true)) => (127, 800),
            Some((3..NARROW_LIMIT, false)) => (255, 2500),
            Some((_, true)) => (127, 700),
            Some((..WIDE_LIMIT, false)) => (127, 1000),
            Some((_, false)) => (63, 500),
            None if !ring.has_fast_products() => (usize::MAX, usize::MAX),
            None if ring.scales_in_place() && R::CONJUGATES => (31, 250),
            None if ring.scales_in_place() => (63, 500),
            None => (7, 40),
        };
        Self { ring, plain_steps, plain_len, log: None }
    }

    /// A greatest common divisor, up to a constant factor.
    pub fn gcd(&mut self, pair: Pair<R>) -> Result<Vec<R::Element>> {
        threads::sustained(1000 * pair[1].len(), || self.walk_to_gcd(pair))
    }

    fn walk_to_gcd(&mut self, mut pair: Pair<R>) -> Result<Vec<R::Element>> {
        while !pair[1].is_empty() {
            let degree = pair[0].len() - 1;
            // A third of the way at a time, in a number of steps that just fills a transform.
            let steps = (degree / 3 + 1).next_power_of_two() / 2 * 63 / 32;
            let steps = if 2 * steps > degree { steps / 2 } else { steps };
            if pair[0].len() - pair[1].len() > (degree / 8).min(steps).max(4) {
                self.divide(&mut pair)?;
            } else if degree < self.plain_len || pair[0].len() - pair[1].len() > steps {
                self.plain(&mut pair, 0, false)?;
            } else {
                self.step_from_top(
                    &mut pair,
                    steps,
                    &Transformer::new(self.ring, 2 * steps + 2, 2 * steps + 2)?,
                )?;
            }
        }
        Ok(std::mem::take(&mut pair[0]))
    }

    /// A greatest common divisor `g`, and the `[s, t]` of least degree with `s a + t b = g`.
    pub fn extended_gcd(&mut self, mut pair: Pair<R>) -> Result<(Vec<R::Element>, Pair<R>)> {
        let first = (!pair[1].is_empty()).then(|| self.divide(&mut pair)).transpose()?;
        let steps = pair[0].len().saturating_sub(1);
        let [[s, t], _] = threads::sustained(2000 * steps, || self.half_gcd(&mut pair, steps))?;
        let cofactors = match first {
            Some(quotient) => [t.clone(), self.less_multiple(s, &quotient, &t)?],
            None => [s, t],
        };
        Ok((std::mem::take(&mut pair[0]), cofactors))
    }

    /// Takes the steps whose quotient degrees sum to at most `steps`, which is at most the first degree.
    pub fn half_gcd(&mut self, pair: &mut Pair<R>, steps: usize) -> Result<Matrix<R>> {
        let stop = pair[0].len().saturating_sub(steps + 1);
        if steps <= self.plain_steps || pair[1].len() <= stop {
            return self.plain(pair, stop, true);
        }
        let transformer = Transformer::new(self.ring, steps + 1, 2 * steps + 2)?;
        let mut first = self.step_from_top(pair, steps.div_ceil(2), &transformer)?;
        if pair[1].len() > stop && 4 * (pair[0].len() - 1 - stop) > 3 * steps {
            // A long quotient stands in the way of halving.
            let quotient = self.divide(pair)?;
            first = Steps { matrix: self.after_division(first.matrix, &quotient)?, transformed: None };
        }
        if pair[1].len() <= stop {
            return Ok(first.matrix);
        }
        let second = self.step_from_top(pair, pair[0].len() - 1 - stop, &transformer)?;
        second.after(first, self.ring, &transformer)
    }

    /// [`HalfGcd::half_gcd`] on the top coefficients, and then its matrix on the others.
    fn step_from_top(
        &mut self,
        pair: &mut Pair<R>,
        steps: usize,
        transformer: &Transformer<R>,
    ) -> Result<Steps<R>> {
        let cut = pair[0].len().saturating_sub(2 * steps + 1);
        let mut top = pair.each_mut().map(|f| f.split_off(cut.min(f.len())));
        let mut steps = Steps { matrix: self.half_gcd(&mut top, steps)?, transformed: None };
        let low = std::mem::take(pair);
        *pair = top.map(|top| {
            let mut whole = Vec::with_capacity(cut + top.len());
            whole.resize(cut, self.ring.zero());
            whole.extend(top);
            whole
        });
        steps.add_image(self.ring, &low, pair, transformer)?;
        pair.iter_mut().for_each(|f| trim(self.ring, f));
        Ok(steps)
    }

    /// One division at a time, until the second member has at most `stop` coefficients.
    fn plain(&mut self, pair: &mut Pair<R>, stop: usize, track: bool) -> Result<Matrix<R>> {
        checkpoint()?;
        let one = || if track { vec![self.ring.one()] } else { Vec::new() };
        let mut matrix = [[one(), Vec::new()], [Vec::new(), one()]];
        if let Some(words) = self.ring.words().filter(|_| pair[1].len() > stop) {
            let mut words_pair = std::mem::take(pair).map(words.into_words);
            let mut log = self.log.is_some().then(Vec::new);
            let steps = bezout_kernels::euclid(words.modulus, &mut words_pair, stop, track, log.as_mut());
            *pair = words_pair.map(words.from_words);
            if let Some((all, new)) = self.log.as_mut().zip(log) {
                let element = |word: u64| words.element(self.ring, word);
                all.extend(new.into_iter().map(|Division { quotient_degree, lead, scale }| Division {
                    quotient_degree,
                    lead: element(lead),
                    scale: element(scale),
                }));
            }
            return Ok(steps.map_or(matrix, |rows| rows.map(|row| row.map(words.from_words))));
        }
        while pair[1].len() > stop {
            let quotient = self.divide(pair)?;
            if track {
                matrix = self.after_division(matrix, &quotient)?;
            }
        }
        Ok(matrix)
    }

    /// One step, by fast division. Returns the quotient.
    pub fn divide(&mut self, pair: &mut Pair<R>) -> Result<Vec<R::Element>> {
        let [quotient, remainder] = match division::suits_long_division(self.ring, &pair[0], &pair[1]) {
            true => division::long_division(self.ring, std::mem::take(&mut pair[0]), &pair[1])?,
            false => division::div_rem(self.ring, &pair[0], &pair[1])?,
        };
        if let Some(log) = &mut self.log {
            let lead = pair[1][pair[1].len() - 1].clone();
            log.push(Division { quotient_degree: quotient.len() - 1, lead, scale: self.ring.one() });
        }
        *pair = [std::mem::take(&mut pair[1]), remainder];
        Ok(quotient)
    }

    pub fn after_division(&self, [[a, b], [c, d]]: Matrix<R>, quotient: &[R::Element]) -> Result<Matrix<R>> {
        let next = [self.less_multiple(a, quotient, &c)?, self.less_multiple(b, quotient, &d)?];
        Ok([[c, d], next])
    }

    /// `a - q b`.
    fn less_multiple(
        &self,
        mut a: Vec<R::Element>,
        q: &[R::Element],
        b: &[R::Element],
    ) -> Result<Vec<R::Element>> {
        if self.ring.scales_in_place() && q.len() <= 4 {
            a.resize(a.len().max(q.len() + b.len()), self.ring.zero());
            q.iter().enumerate().for_each(|(i, c)| self.ring.add_scaled(&mut a[i..], b, &self.ring.neg(c)));
            trim(self.ring, &mut a);
            return Ok(a);
        }
        let product = self.ring.product(q, b)?;
        a.resize(a.len().max(product.len()), self.ring.zero());
        self.ring.sub_slice(&mut a, &product);
        trim(self.ring, &mut a);
        Ok(a)
    }

    /// Keeps what [`HalfGcd::resultant`] needs.
    pub fn logged(self) -> Self {
        Self { log: Some(Vec::new()), ..self }
    }

    /// The resultant of a coprime pair whose first member had this degree, after a logged walk to its end.
    pub fn resultant(&self, mut degree: usize) -> Result<R::Element> {
        // Res(a, b) = (-1)^(deg a deg b) lead^(deg a - deg r) Res(b, r) / scale^(deg b), for r = scale (a mod b).
        let (ring, log) = (self.ring, self.log.as_deref().unwrap_or_default());
        let (mut numerator, mut denominator, mut scales) = (ring.one(), ring.one(), ring.one());
        for (i, division) in log.iter().enumerate() {
            let next = degree - division.quotient_degree;
            let drop = log.get(i + 1).map_or(0, |later| later.quotient_degree);
            numerator =
                ring.mul(&numerator, &ring.power(&division.lead, (division.quotient_degree + drop) as u64));
            if degree & next & 1 == 1 {
                numerator = ring.neg(&numerator);
            }
            scales = ring.mul(&scales, &division.scale);
            denominator = ring.mul(&denominator, &ring.power(&scales, drop as u64));
            degree = next;
        }
        Ok(ring.mul(&numerator, &ring.invert(&denominator, "a leading coefficient")?))
    }
}

/// A matrix, which is transformed at most once.
struct Steps<R: Ring> {
    matrix: Matrix<R>,
    transformed: Option<[[Transformed<R>; 2]; 2]>,
}

impl<R: Ring> Steps<R> {
    /// Up to this length, the entries multiply faster without transforms.
    const SHORT: usize = if cfg!(test) { 1 } else { 8 };

    fn len(&self) -> usize {
        self.matrix.as_flattened().iter().map(Vec::len).max().unwrap_or(0)
    }

    fn rows(&mut self, transformer: &Transformer<R>) -> Result<&[[Transformed<R>; 2]; 2]> {
        let forward = |i: usize| Ok(self.matrix[i].each_ref().map(|entry| transformer.forward(entry)));
        let rows =
            self.transformed.take().map_or_else(|| threads::both(4 * transformer.cycles(), forward), Ok)?;
        Ok(self.transformed.insert(rows))
    }

    /// `sum += matrix * pair`, in blocks that fit the transform.
    fn add_image(
        &mut self,
        ring: &R,
        pair: &Pair<R>,
        sum: &mut Pair<R>,
        transformer: &Transformer<R>,
    ) -> Result<()> {
        let (len, longest) = (self.len(), pair[0].len().max(pair[1].len()));
        if len <= Self::SHORT {
            for (row, sum) in self.matrix.iter().zip(sum) {
                for (entry, f) in row.iter().zip(pair) {
                    ring.add_shifted(sum, &ring.product(entry, f)?, 0);
                }
            }
            return Ok(());
        }
        let (block, cycles) = (transformer.points() + 1 - len, 2 * transformer.cycles());
        for start in (0..longest).step_by(block) {
            let (rows, end) = (self.rows(transformer)?, longest.min(start + block));
            let part = |i: usize| {
                Ok(transformer.forward(&pair[i][start.min(pair[i].len())..end.min(pair[i].len())]))
            };
            let [a, b] = threads::both(cycles, part)?;
            let image =
                |i: usize| transformer.sum(&[[&rows[i][0], &a], [&rows[i][1], &b]], 0..len + end - start - 1);
            for (sum, image) in sum.iter_mut().zip(threads::both(cycles, image)?) {
                ring.add_shifted(sum, &image, start);
            }
        }
        Ok(())
    }

    /// The matrix of the `earlier` steps followed by these.
    fn after(mut self, mut earlier: Self, ring: &R, transformer: &Transformer<R>) -> Result<Matrix<R>> {
        let len = self.len() + earlier.len() - 1;
        let (left, right) = (self.rows(transformer)?, earlier.rows(transformer)?);
        threads::both(4 * transformer.cycles(), |i| {
            let entry = |j: usize| {
                let mut entry =
                    transformer.sum(&[[&left[i][0], &right[0][j]], [&left[i][1], &right[1][j]]], 0..len)?;
                trim(ring, &mut entry);
                Ok::<_, crate::Error>(entry)
            };
            Ok([entry(0)?, entry(1)?])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Poly, Residues};

    /// The thresholds are tiny in this build, so short sequences with long quotients reach every branch.
    #[test]
    fn the_half_gcd_agrees_with_one_division_at_a_time() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..1500 {
            let ring = Residues::prime([2, 3, 998_244_353, u64::MAX - 58][round % 4]);
            let mut random = |most: usize| {
                let degree = rng.usize(1..=most);
                Poly::new(ring, (0..degree).map(|_| rng.u64(..)).chain([1]))
            };
            let (mut a, mut b) = (if round % 3 == 0 { random(9) } else { Poly::one(ring) }, Poly::zero(ring));
            let (gcd, mut resultant) = (a.clone(), 1);
            for step in 0..1 + round % 50 {
                let lead = ring.canonical(1 + step as u64 * 6);
                let next = (random([1, 2, 1, 25][round / 4 % 4]) * &a).scale(&lead) + &b;
                let (m, n) = (next.len() - 1, a.len() - 1);
                resultant = ring.mul(&resultant, &ring.power(a.lead(), (m - b.degree().unwrap_or(0)) as u64));
                resultant = if m * n % 2 == 1 { ring.neg(&resultant) } else { resultant };
                (a, b) = (next, a);
            }
            let pair = [a.coefficients.clone(), b.coefficients.clone()];
            let (mut walk, mut extended) = (HalfGcd::new(&ring).logged(), HalfGcd::new(&ring).logged());
            assert_eq!(a.with(walk.gcd(pair.clone().map(|f| f.into_vec())).unwrap()).monic().unwrap(), gcd);
            let (g, [s, t]) = extended.extended_gcd(pair.map(|f| f.into_vec())).unwrap();
            assert!(s.len() + g.len() <= b.len() && t.len() + g.len() <= a.len());
            assert_eq!(a.with(s) * &a + a.with(t) * &b, a.with(g.clone()));
            assert_eq!(g.len(), gcd.len());
            if gcd.len() == 1 {
                assert_eq!([walk, extended].map(|walk| walk.resultant(a.len() - 1).unwrap()), [resultant; 2]);
            }
        }
    }
}
