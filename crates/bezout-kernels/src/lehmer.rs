//! Euclid's algorithm on two natural numbers, by the steps that their top words decide (Lehmer).
//!
//! A step takes a multiple of one number from the other. Steps have a matrix `M` of natural numbers with the
//! determinant 1, and the old pair is `M` times the new. Let steps keep a pair of `n` bits at `2^t` or more, with
//! `2t > n`. Then `M` is below `2^(n - t)`. So with any `p` more bits below, they keep the pair above `2^(p + t - 1)`.

use crate::Limbs;

/// The rows of a matrix of steps.
type Steps = [[u64; 2]; 2];

const NO_STEPS: Steps = [[1, 0], [0, 1]];

/// Takes steps that keep both numbers at `2^floor` or more, until their top words decide none. The two have equally
/// many words, and the `rows` of a matrix, which has room for the result, are multiplied by that of the steps.
pub fn lehmer(pair: [&mut [u64]; 2], floor: usize, rows: &mut [[&mut [u64]; 2]]) {
    let [mut a, mut b] = pair;
    let mut row_len = 1;
    loop {
        let bits = [&*a, &*b].map(|words| Limbs { negative: false, words }.bits());
        let (len, dropped) = (bits[0].max(bits[1]).div_ceil(64), bits[0].max(bits[1]).saturating_sub(128));
        (a, b) = (&mut a[..len], &mut b[..len]);
        let top = [&*a, &*b].map(|words| {
            let number = Limbs { negative: false, words };
            u128::from(number.window(dropped + 64)) << 64 | u128::from(number.window(dropped))
        });
        let top_floor = match dropped {
            // Nothing is dropped, and the bound only keeps the matrix within 63 bits.
            0 => floor.max(bits[0].max(bits[1]).saturating_sub(63)),
            _ => floor_for_top(floor, dropped, 128),
        };
        let steps = double_word_steps(top, top_floor);
        if steps == NO_STEPS {
            return;
        }
        undo(steps, a, b);
        row_len += 1;
        for [x, y] in rows.iter_mut() {
            let len = row_len.min(x.len());
            append(steps, &mut x[..len], &mut y[..len]);
        }
    }
}

/// The floor for the `top` bits of a pair, which keeps the whole above its own.
pub fn floor_for_top(floor: usize, dropped: usize, top: usize) -> usize {
    (floor + 1).saturating_sub(dropped).max(top / 2 + 1)
}

/// Two runs of steps on single words, which take about 31 bits each.
#[inline(always)]
fn double_word_steps([mut a, mut b]: [u128; 2], floor: usize) -> Steps {
    let mut all = NO_STEPS;
    for _ in 0..2 {
        let dropped = 64usize.saturating_sub((a | b).leading_zeros() as usize);
        let floor = if dropped == 0 { floor } else { floor_for_top(floor, dropped, 64) };
        let [[p, q], [r, s]] = word_steps((a >> dropped) as u64, (b >> dropped) as u64, floor);
        let times = |factor: u64, n: u128| n.wrapping_mul(factor.into());
        (a, b) = (times(s, a).wrapping_sub(times(q, b)), times(p, b).wrapping_sub(times(r, a)));
        all = all.map(|[x, y]| [x * p + y * r, x * q + y * s]);
    }
    all
}

#[inline(always)]
fn word_steps(mut a: u64, mut b: u64, floor: usize) -> Steps {
    let [[mut p, mut q], [mut r, mut s]] = NO_STEPS;
    if floor >= 64 || a.min(b) >> floor == 0 {
        return NO_STEPS;
    }
    loop {
        if (a % b) >> floor == 0 {
            break;
        }
        (a, q, s) = (a % b, q + a / b * p, s + a / b * r);
        if (b % a) >> floor == 0 {
            break;
        }
        (b, p, r) = (b % a, p + b / a * q, r + b / a * s);
    }
    [[p, q], [r, s]]
}

/// Takes the steps on a pair. Their matrix is below `2^63`, so the sums fit.
#[inline(never)]
fn undo([[p, q], [r, s]]: Steps, a: &mut [u64], b: &mut [u64]) {
    // In two's complement `-q b` is `q !b + q`, so no sum has a sign.
    let mut carries = [q, r];
    for (a, b) in a.iter_mut().zip(b) {
        let old = *a;
        (*a, carries[0]) = sum_of_products([s, old], [q, !*b], carries[0]);
        (*b, carries[1]) = sum_of_products([p, *b], [r, !old], carries[1]);
    }
    debug_assert_eq!(carries, [q, r]);
}

/// The low word and the high.
#[inline(always)]
fn sum_of_products([a, b]: [u64; 2], [c, d]: [u64; 2], carry: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d) + u128::from(carry);
    (sum as u64, (sum >> 64) as u64)
}

/// Multiplies a row by the matrix.
#[inline(never)]
fn append([[p, q], [r, s]]: Steps, x: &mut [u64], y: &mut [u64]) {
    let mut carries = [0; 2];
    for (x, y) in x.iter_mut().zip(y) {
        let old = *x;
        (*x, carries[0]) = sum_of_products([p, old], [r, *y], carries[0]);
        (*y, carries[1]) = sum_of_products([q, old], [s, *y], carries[1]);
    }
    debug_assert_eq!(carries, [0, 0]);
}
