//! The positive roots of a square-free polynomial, each in an interval of its own.
//!
//! An interval is halved until its [`Model`] shows that it has no root, or that the function is monotone there. Where
//! the errors drown a model, that part gets a new one. A root at the end of a part belongs to the part on its right.

use std::cmp::Ordering;
use std::sync::Arc;

use super::bracket::Bracket;
use super::model::{DOUBLE_BITS, Interval, LongModel, Model, SLACK, Subject, norms};
use crate::control::{checkpoint, threads};
use crate::roots::dyadic::Dyadic;
use crate::roots::horner;
use crate::roots::rough::power_of_two;
use crate::{Integer, Integers, Poly, Rational, Result};

/// An interval is halved unseen while its model would have about this many terms or more.
const MOST_TERMS: f64 = if cfg!(test) { 4.0 } else { 48.0 };
/// A model in doubles is worth using if its error is this far below its size.
const USEFUL: f64 = 1.0 / (1 << 16) as f64;
/// A model is drowned where its variation is within this factor of its errors.
const DROWNED: f64 = 16.0;
/// A part that is this far below the whole gains from a model of its own.
const SMALL_PART: f64 = 1.0 / (1 << 10) as f64;
/// The place of a part must fit a word.
const MOST_DEPTH: u32 = 48;
/// The bits to spare in a first long model. Each that replaces an exhausted one has twice as many.
const SPARE_BITS: i64 = if cfg!(test) { 8 } else { 48 };

/// An interval to search, and a long model of one around it.
type Task = (Interval, Option<Arc<LongModel>>);

struct Search<'a> {
    f: &'a Arc<Poly<Integers>>,
    subject: Subject<'a>,
    range: Option<&'a [Rational; 2]>,
}

/// The positive roots in any order, for `f(0) != 0`. With a closed range, some outside it may be missing.
pub(super) fn positive_roots(f: &Arc<Poly<Integers>>, range: Option<&[Rational; 2]>) -> Result<Vec<Bracket>> {
    let signs: Vec<bool> =
        f.coefficients().iter().filter(|c| !c.is_zero()).map(Integer::is_negative).collect();
    let descartes_bound = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let mut roots = Vec::new();
    if descartes_bound == 0 {
        return Ok(roots);
    }
    let search = Search { f, subject: Subject::new(f.coefficients()), range };
    let mut tasks = search.octaves()?;
    while !tasks.is_empty() && roots.len() < descartes_bound {
        let outcomes = threads::map(&tasks, 200 * f.len(), |task| search.run(task))?;
        tasks.clear();
        for (found, further) in outcomes {
            roots.extend(found);
            tasks.extend(further);
        }
    }
    Ok(roots)
}

impl Search<'_> {
    fn is_wanted(&self, ends: impl FnOnce() -> [Dyadic; 2]) -> bool {
        self.range.is_none_or(|[low, high]| {
            let [left, right] = ends();
            right.cmp_fraction(low.numerator(), low.denominator()).is_ge()
                && left.cmp_fraction(high.numerator(), high.denominator()).is_le()
        })
    }

    /// The intervals from one power of 2 to the next that may hold a root.
    fn octaves(&self) -> Result<Vec<Task>> {
        // No root is twice as far out as the point from which on an outermost term is the greatest.
        let sizes = &self.subject.sizes;
        let bound = |(end, size): (usize, f64)| {
            let slopes = sizes
                .iter()
                .filter(|term| term.0 != end)
                .map(|term| (term.1 - size) / term.0.abs_diff(end) as f64);
            slopes.fold(f64::NEG_INFINITY, f64::max).ceil() as i64 + 2
        };
        let (mut pending, mut tasks) = (vec![[-bound(sizes[0]), bound(sizes[sizes.len() - 1])]], Vec::new());
        while let Some(exponents @ [low, high]) = pending.pop() {
            checkpoint()?;
            if !self.is_wanted(|| exponents.map(Dyadic::power_of_two))
                || self.subject.is_dominated(exponents.map(|e| e as f64))
            {
                continue;
            }
            match low + (high - low) / 2 {
                middle if middle > low => pending.extend([[middle, high], [low, middle]]),
                _ => tasks.push((Interval { centre: 3.into(), exponent: low - 1 }, None)),
            }
        }
        Ok(tasks)
    }

    /// The roots that one model finds, and the parts that it leaves open.
    fn run(&self, (interval, outer): &Task) -> Result<(Vec<Bracket>, Vec<Task>)> {
        checkpoint()?;
        if !self.is_wanted(|| interval.ends()) {
            return Ok(Default::default());
        }
        let long = if let Some(outer) = outer {
            outer
                .part(interval)?
                .map_or_else(|| LongModel::new(&self.subject, interval, 2 * outer.spare_bits), Ok)?
        } else {
            let logs = interval.logs();
            if self.subject.is_dominated(logs) {
                return Ok(Default::default());
            }
            let window = self.subject.window(logs, DOUBLE_BITS);
            if ((window.high - window.low) as f64).log2() - interval.centre.log2() > MOST_TERMS.log2() {
                return Ok((Vec::new(), [-1, 1].map(|side| (interval.part(side, 1), None)).into()));
            }
            let model = Model::new(&self.subject, interval, &window);
            if model.error + model.slope_error < USEFUL * norms(&model.terms)[0] {
                return self.subdivide(interval, &model, None);
            }
            LongModel::new(&self.subject, interval, SPARE_BITS)?
        };
        self.subdivide(interval, &long.to_doubles(), Some(Arc::new(long)))
    }

    fn subdivide(
        &self,
        interval: &Interval,
        model: &Model,
        long: Option<Arc<LongModel>>,
    ) -> Result<(Vec<Bracket>, Vec<Task>)> {
        let small = SMALL_PART * norms(&model.terms)[0];
        let mut parts = Subdivision {
            search: self,
            interval,
            small,
            roots: Vec::new(),
            open: Vec::new(),
            last_sign: (Dyadic::ZERO, Ordering::Equal),
        };
        parts.visit(model, 0, 0)?;
        let tasks =
            parts.open.iter().map(|&(index, depth)| (interval.part(index, depth), long.clone())).collect();
        Ok((parts.roots, tasks))
    }
}

/// The halving of one interval. A part is named as in [`Interval::part`].
struct Subdivision<'a> {
    search: &'a Search<'a>,
    interval: &'a Interval,
    small: f64,
    roots: Vec<Bracket>,
    open: Vec<(i64, u32)>,
    /// The last point at which `f` itself was evaluated, and its sign there.
    last_sign: (Dyadic, Ordering),
}

impl Subdivision<'_> {
    fn visit(&mut self, model: &Model, index: i64, depth: u32) -> Result<()> {
        let [norm, slope_norm] = norms(&model.terms);
        let [value, slope] = [0, 1].map(|k| model.terms.get(k).map_or(0.0, |term| term.abs()));
        let least_slope = 2.0 * slope - (slope_norm + model.slope_error) * SLACK;
        if 2.0 * value > (norm + model.error) * SLACK {
            return Ok(());
        } else if least_slope > slope / 8.0 {
            return self.monotone(model, &self.interval.part(index, depth), least_slope);
        } else if depth == MOST_DEPTH || depth > 0 && slope_norm < DROWNED * (model.error + model.slope_error)
        {
            self.open.push((index, depth));
            return Ok(());
        }
        let (roots, open) = (self.roots.len(), self.open.len());
        for side in [-1, 1] {
            self.visit(&model.half(side), 2 * index + side, depth + 1)?;
        }
        // One new model for the whole part costs less than one for each piece of it.
        if self.open.len() > open + 1 && norm < self.small {
            self.roots.truncate(roots);
            self.open.truncate(open);
            self.open.push((index, depth));
        }
        Ok(())
    }

    /// Finds the root, if any, of a part on which the absolute slope is at least `least_slope`.
    fn monotone(&mut self, model: &Model, part: &Interval, least_slope: f64) -> Result<()> {
        const NEWTON_STEPS: usize = 6;
        const BITS: u32 = 52;
        let (f, rises) = (self.search.f, model.terms[1] > 0.0);
        let scale = || model.unit + (model.valuation as f64 * part.point(0, 0).to_rough().log2()) as i64;
        let mut sign = |end: i64| -> Result<Ordering> {
            let sign = match model.at(end as f64) {
                [value, _, error] if value.abs() > error => value.total_cmp(&0.0),
                _ => {
                    let point = part.point(end, 0);
                    if point != self.last_sign.0 {
                        let sign = horner::signed_value(f.coefficients(), &point, scale() - 128)?.sign();
                        self.last_sign = (point, sign);
                    }
                    self.last_sign.1
                }
            };
            Ok(if rises { sign } else { sign.reverse() })
        };
        match sign(-1)? {
            Ordering::Equal => self.roots.push(Bracket::exact(f.clone(), part.point(-1, 0))),
            Ordering::Less if sign(1)?.is_gt() => {
                let y = (0..NEWTON_STEPS).fold(0.0, |y: f64, _| {
                    let [value, slope, _] = model.at(y);
                    (y - value / slope).clamp(-1.0, 1.0)
                });
                // By the mean value theorem, the root is within `reach` of `y`.
                let [value, slope, error] = model.at(y);
                let reach = ((value.abs() + error) / least_slope * SLACK).min(2.0);
                let end = |side: i64| {
                    let index = ((y + side as f64 * reach) * power_of_two(BITS.into())) as i64 + 4 * side;
                    part.point(index.clamp(-1 << BITS, 1 << BITS), BITS)
                };
                let slope = scale() + slope.abs().log2() as i64 - part.exponent;
                self.roots.push(Bracket::new(
                    f.clone(),
                    [end(-1), end(1)],
                    rises,
                    slope,
                    -reach.log2() as i64,
                ));
            }
            _ => {}
        }
        Ok(())
    }
}
