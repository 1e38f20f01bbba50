//! A polynomial on a short interval, as a few terms of a Taylor expansion and a bound on what they miss.
//!
//! Only a window of the terms of `f` matters near a positive `x`. If it starts at degree `k`, the function that is
//! modelled is `f(x) / x^k`, which has the signs of `f` and grows far less.

use bezout_kernels::Isa;
use bezout_kernels::floating::taylor;

use crate::roots::dyadic::{Dyadic, shifted};
use crate::roots::rough::{ROUNDOFF, Rough, power_of_two, scaled_terms};
use crate::roots::{horner, sizes};
use crate::{Integer, Result};

/// The bits below its greatest term that matter to a model in doubles.
pub(super) const DOUBLE_BITS: f64 = 60.0;
/// Covers the roundings in a bound that is itself summed in doubles, from fewer than `2^32` terms.
pub(super) const SLACK: f64 = 1.0 + 1e-6;

/// The points `(centre + y) 2^exponent` for `y` from -1 to 1. All are positive.
#[derive(Clone)]
pub(super) struct Interval {
    pub centre: Integer,
    pub exponent: i64,
}

impl Interval {
    /// The part with the centre `y = index / 2^depth` and the radius `1 / 2^depth`.
    pub fn part(&self, index: i64, depth: u32) -> Self {
        Self {
            centre: (&self.centre << depth as usize) + Integer::from(index),
            exponent: self.exponent - i64::from(depth),
        }
    }

    /// The point at `y = index / 2^depth`.
    pub fn point(&self, index: i64, depth: u32) -> Dyadic {
        let Self { centre, exponent } = self.part(index, depth);
        Dyadic::new(centre, exponent)
    }

    pub fn ends(&self) -> [Dyadic; 2] {
        [-1, 1].map(|end| self.point(end, 0))
    }

    /// The logarithms of the ends.
    pub fn logs(&self) -> [f64; 2] {
        self.ends().map(|end| end.to_rough().log2())
    }
}

/// The polynomial whose positive roots are sought. Its first and last coefficients are not 0.
pub(super) struct Subject<'a> {
    pub f: &'a [Integer],
    pub sizes: Vec<(usize, f64)>,
}

/// The degrees that matter on an interval.
pub(super) struct Window {
    pub low: usize,
    pub high: usize,
    /// The logarithm of a bound on the sum of the other terms, over `x^low`.
    rest: f64,
}

impl<'a> Subject<'a> {
    pub fn new(f: &'a [Integer]) -> Self {
        Self { f, sizes: sizes(f) }
    }

    /// The degree and the logarithm of each term at `2^log`.
    fn terms(&self, log: f64) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.sizes.iter().map(move |&(i, size)| (i, size + i as f64 * log))
    }

    pub fn greatest_term(&self, log: f64) -> (usize, f64) {
        self.terms(log).fold((0, f64::NEG_INFINITY), |best, term| if term.1 > best.1 { term } else { best })
    }

    /// Whether one term outweighs all the others at both ends. By convexity it then does so between them.
    pub fn is_dominated(&self, logs: [f64; 2]) -> bool {
        let tops = logs.map(|log| self.greatest_term(log));
        let outweighs = |end: usize| {
            let shares = self.terms(logs[end]).map(|(_, size)| size - tops[end].1);
            let add = |sum: f64, share: f64| Some(sum + share.exp2()).filter(|&sum| sum < 1.9);
            shares.filter(|&share| share > -DOUBLE_BITS).try_fold(0.0, add).is_some()
        };
        tops[0].0 == tops[1].0 && outweighs(0) && outweighs(1)
    }

    /// All but the terms that are `bits` below the greatest throughout.
    pub fn window(&self, [left, right]: [f64; 2], bits: f64) -> Window {
        let [left_floor, right_floor] = [left, right].map(|log| self.greatest_term(log).1 - bits);
        let low = self.terms(left).find(|term| term.1 >= left_floor).map_or(0, |term| term.0);
        let high = self.terms(right).rfind(|term| term.1 >= right_floor).map_or(low, |term| term.0);
        // Over `x^low`, a lower term falls and a higher one rises. One bit covers the rounding of the logarithms.
        let greatest = (left_floor - low as f64 * left).max(right_floor - low as f64 * right);
        Window { low, high, rest: greatest + (self.f.len() as f64).log2() + 1.0 }
    }
}

/// The function on an interval, in `y` and in multiples of `2^unit`.
///
/// The errors are sums of terms `c (a + b y)^i` with `|a| + |b| <= 1`, and of the terms below the window, which are
/// `c ((centre - 1) / (centre + y))^i`. Their slopes are at most `i |c b|` and `i |c| / (centre - 1)`.
pub(super) struct Model {
    pub terms: Vec<f64>,
    pub unit: i64,
    /// The power of `x` that `f` is divided by.
    pub valuation: usize,
    /// Bounds on the errors of the value and of the derivative.
    pub error: f64,
    pub slope_error: f64,
}

/// The sum of the absolute values of the coefficients, of a polynomial and of its derivative.
pub(super) fn norms(terms: &[f64]) -> [f64; 2] {
    terms
        .iter()
        .enumerate()
        .fold([0.0; 2], |[sum, slope], (k, t)| [sum + t.abs(), slope + k as f64 * t.abs()])
}

impl Model {
    /// From the coefficients, in doubles. Cancellation may leave nothing of it.
    pub fn new(subject: &Subject, interval: &Interval, window: &Window) -> Self {
        // With x = right t, the terms have their sizes at the right end.
        let right = Rough::from_integer(&(&interval.centre + Integer::ONE));
        let [centre, radius] =
            [Rough::from_integer(&interval.centre), Rough::ONE].map(|n| (n / right).parts(0)[0]);
        let (terms, unit) =
            scaled_terms(&subject.f[window.low..=window.high], right.shifted(interval.exponent));
        let error = (window.rest - unit as f64).exp2();
        // The radius is at least half of that over the left end.
        let slope_error = error * subject.f.len() as f64 * 2.0 * radius.max(power_of_two(-60));
        // For each degree, the power adds 1 roundoff, and the centre and the radius at most 7.
        Self { terms, unit, valuation: window.low, error, slope_error }.substituted(centre, radius, 10.0)
    }

    /// On the left or the right half of the interval.
    pub fn half(&self, side: i64) -> Self {
        let mut half = self.substituted(side as f64 / 2.0, 0.5, 2.0);
        half.slope_error -= self.slope_error / 2.0;
        half
    }

    /// At `centre + radius y`, where term `i` suffers at most `roundoffs (i + 1)`.
    fn substituted(&self, centre: f64, radius: f64, roundoffs: f64) -> Self {
        let (len, [mut lost, mut slope_lost]) = (self.terms.len() as f64, [0.0; 2]);
        for (i, term) in self.terms.iter().enumerate() {
            let loss = term.abs() * roundoffs * (i + 1) as f64 * ROUNDOFF;
            (lost, slope_lost) = (lost + loss, slope_lost + loss * i as f64 * radius);
        }
        // What is dropped, and what underflows, adds little to either error.
        let dropped = (self.error + lost) * radius.max(1.0 / len) / 8.0;
        let terms = taylor(Isa::chosen(), &self.terms, centre, radius, dropped / (2.0 * len));
        let error = (self.error + lost + dropped) * SLACK;
        Self { terms, error, slope_error: (self.slope_error + slope_lost + dropped * len) * SLACK, ..*self }
    }

    /// The value and the derivative at `|y| <= 1`, and a bound on the error of the value.
    pub fn at(&self, y: f64) -> [f64; 3] {
        let [value, slope] =
            self.terms.iter().rfold([0.0; 2], |[value, slope], t| [value * y + t, slope * y + value]);
        let [norm, slope_norm] = norms(&self.terms);
        [value, slope, (self.error + 2.0 * ROUNDOFF * (norm + slope_norm)) * SLACK]
    }
}

/// The same in long integers, from which the models of its parts follow at little cost.
pub(super) struct LongModel {
    pub interval: Interval,
    terms: Vec<Integer>,
    unit: i64,
    valuation: usize,
    /// The error of the value is at most 2 to this power, and that of the derivative `len` times as much.
    error: f64,
    len: usize,
    /// The bits that it was given beyond those of a double.
    pub spare_bits: i64,
}

impl LongModel {
    pub fn new(subject: &Subject, interval: &Interval, spare_bits: i64) -> Result<Self> {
        // The values near the ends tell how small the function gets. A point with many bits is seldom near a root.
        const SAMPLE: (i64, u32) = (61_403, 16);
        let (logs, len) = (interval.logs(), subject.f.len());
        let (mut samples, mut lost) = ([[0.0; 2]; 2], 0.0f64);
        for (sample, mut index) in samples.iter_mut().zip([-SAMPLE.0, SAMPLE.0]) {
            let log = interval.point(index, SAMPLE.1).to_rough().log2();
            let greatest = subject.greatest_term(log).1;
            let size = loop {
                let start = (greatest - lost) as i64 - 128 - spare_bits;
                match horner::signed_value(subject.f, &interval.point(index, SAMPLE.1), start)? {
                    value if value.is_zero() => index -= index.signum(),
                    value => break value.magnitude() as f64,
                }
            };
            (*sample, lost) = ([log, size], lost.max(greatest - size));
        }
        let margin = DOUBLE_BITS + (len as f64).log2() + spare_bits as f64;
        let first = subject.window(logs, lost + margin);
        let [left, right] = samples.map(|[log, size]| size - first.low as f64 * log);
        let window = subject.window(logs, lost + margin + (first.rest + margin - left.min(right)).max(0.0));
        let error = window.rest.ceil();
        let kept = &subject.f[window.low..=window.high];
        let (terms, unit) = horner::taylor(kept, &interval.centre, interval.exponent, error as i64)?;
        Ok(Self {
            interval: interval.clone(),
            terms,
            unit,
            valuation: window.low,
            error: error + 1.0,
            len,
            spare_bits,
        })
    }

    /// On a part of the interval, unless too few bits are left there.
    pub fn part(&self, interval: &Interval) -> Result<Option<Self>> {
        let depth = self.interval.exponent - interval.exponent;
        let index = &interval.centre - shifted(&self.interval.centre, depth);
        // A loss of a sixteenth adds less than 0.1 to the logarithm.
        let (terms, unit) =
            horner::taylor(&self.terms, &index, -depth, self.error.floor() as i64 - 4 - self.unit)?;
        let part = Self {
            interval: interval.clone(),
            terms,
            unit: self.unit + unit,
            error: self.error + 0.1,
            ..*self
        };
        Ok((part.magnitude() as f64 > part.error + 50.0).then_some(part))
    }

    fn magnitude(&self) -> i64 {
        self.unit + self.terms.iter().map(Integer::bit_len).max().unwrap_or(0) as i64
    }

    pub fn to_doubles(&self) -> Model {
        let unit = self.magnitude();
        let mut terms: Vec<f64> =
            self.terms.iter().map(|t| Rough::from_integer(t).parts(unit - self.unit)[0]).collect();
        let floor = power_of_two(-70);
        terms.truncate(terms.iter().rposition(|t| t.abs() >= floor).map_or(1, |last| last + 1));
        let inherited = (self.error - unit as f64).exp2() + self.terms.len() as f64 * floor;
        let [lost, slope_lost] = norms(&terms).map(|norm| 2.0 * ROUNDOFF * norm);
        let [error, slope_error] =
            [inherited + lost, inherited * self.len as f64 + slope_lost].map(|e| e * SLACK);
        Model { terms, unit, valuation: self.valuation, error, slope_error }
    }
}
