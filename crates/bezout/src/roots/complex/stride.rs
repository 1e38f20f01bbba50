//! The roots of `g(x^k)` from those of `g`: one `k`-th root of each, times the roots of unity.
//!
//! Let no other root of `g` be within `d |y|` of the root `y`, with `d <= 1/2`. Since `|t^k - 1| <= (1 + |t - 1|)^k - 1`, no
//! other root of `g(x^k)` is within `0.8 d |x| / k` of a `k`-th root `x` of `y`. So a radius of up to `d |x| / (4 k)` will do.
//! It is lowered to a power of ten, by the rule for `g`, so it is at least `|x| / |y|` times that of `y` over `22 k`. An
//! error of `2^-SPARE_BITS / 4` of the radius at `y` therefore moves `x` by under a twentieth of its own.

use std::f64::consts::{LOG2_10, LOG10_2, TAU};

use super::point::Point;
use super::solver::{Disc, place_for};
use crate::Result;
use crate::control::{checkpoint, threads};
use crate::roots::dyadic::Dyadic;
use crate::roots::precision::{Complex, Precision};
use crate::roots::rough::Rough;

/// The centres for `g` are this many bits nearer to their roots than a disc promises.
pub(super) const SPARE_BITS: i64 = 7;
/// A root in doubles has at least these bits.
const START_BITS: i64 = 44;
/// The bits beyond those of a radius, beside the logarithm of `k`. All cuts then err by under a twentieth of it.
const GUARD: i64 = 16;

/// The discs of the `k`-th roots of the roots in `discs` and of their conjugates, with the digits for each index.
pub(super) fn inflated(discs: &[Disc], k: usize, digits: &[usize]) -> Result<Vec<Disc>> {
    let log_k = (k as f64).log2();
    // The place and the gap of the roots of each, and the bits of their centres.
    let plan = |disc: &Disc| {
        let log_y = disc.centre.rough.log2();
        let (log_x, log_d) = (log_y / k as f64, ((disc.gap - 2) as f64 - log_y).min(-1.0));
        let place = place_for(log_x, digits[disc.index], (log_d + log_x - log_k - 2.0) * LOG10_2);
        (
            place,
            (log_d + log_x - log_k).floor() as i64,
            (log_x - place as f64 * LOG2_10 + log_k) as i64 + GUARD,
        )
    };
    let bits = discs.iter().map(|disc| plan(disc).2).max().unwrap_or(0);
    let one = [Dyadic::power_of_two(0), Dyadic::ZERO];
    let unity = if k == 2 {
        [-&one[0], Dyadic::ZERO]
    } else {
        root_near(Rough::polar(0.0, TAU / k as f64), &one, k, bits)?
    };
    let roots = threads::map(discs, k.saturating_mul(100 * bits as usize), |disc| {
        let ((place, gap, bits), [re, im]) = (plan(disc), &disc.centre.exact);
        // In units of pi / k, the angles of the roots of a real number are every second one from 0 or from 1.
        let first_angle = im.is_zero().then(|| usize::from(re.sign().is_lt()));
        let (precision, mut roots) = (Precision { bits }, Vec::new());
        let (unity, mut root) = (
            precision.cut(unity.clone()),
            root_near(disc.centre.rough.root(k), &disc.centre.exact, k, bits)?,
        );
        for turn in 0..first_angle.map_or(k, |first| (k - first) / 2 + 1) {
            checkpoint()?;
            if turn > 0 {
                root = precision.product(&root, &unity);
            }
            let is_real = first_angle.is_some_and(|first| (first + 2 * turn) % k == 0);
            let height = if is_real {
                Dyadic::ZERO
            } else if root[1].sign().is_lt() {
                -&root[1]
            } else {
                root[1].clone()
            };
            roots.push(Disc { index: disc.index, centre: Point::new([root[0].clone(), height]), place, gap });
        }
        Ok(roots)
    })?;
    Ok(roots.into_iter().flatten().collect())
}

/// The `k`-th root of `y` that is near `start`, within `2^(4 - bits)` of itself, by Newton's iteration.
///
/// It ends when `|x^k / y - 1| <= k 2^(3 - bits)`, with the errors of the cuts, which proves that.
fn root_near(start: Rough, y: &Complex, k: usize, bits: i64) -> Result<Complex> {
    let (log_k, size) = (i64::from(k.ilog2()), y[0].magnitude().max(y[1].magnitude()) - 1);
    let (mut x, mut known) = (Dyadic::from_rough(start), START_BITS);
    loop {
        // A step loses the logarithm of `k` from twice the bits, which is made up for by more steps.
        known = (2 * known - log_k - 2).max(known + 1).min(bits);
        let precision = Precision { bits: known + 8 };
        let (power, y) = (precision.power(&x, k)?, precision.cut(y.clone()));
        let error = [&y[0] - &power[0], &y[1] - &power[1]];
        let excess = error[0].magnitude().max(error[1].magnitude()) - size;
        if known == bits && excess <= log_k + 2 - bits {
            return Ok(x);
        }
        // The step is `x error / (k y)`, and needs only the bits that it changes.
        let short = Precision { bits: (known + excess).max(0) + 16 };
        let [re, im] = short.cut(y);
        let norm = &(&(&re * &re) + &(&im * &im)) * &Dyadic::new(k.into(), 0);
        let ratio = short.product(&error, &[re, -&im]).map(|part| part.quotient(&norm, -known - 8));
        let step = short.product(&short.cut(x.clone()), &ratio);
        x = precision.cut([&x[0] + &step[0], &x[1] + &step[1]]);
    }
}
