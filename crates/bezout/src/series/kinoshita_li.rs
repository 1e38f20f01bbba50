//! Composition and its transpose in `O(M(n) log n)`, after Kinoshita and Li.
//!
//! Both read coefficients off `1 / Q` with `Q = 1 - y g(x)`. Write `Q = E(x^2) + x O(x^2)`. Multiplying above and
//! below by `Q(-x)` leaves `E^2 - x O^2` in `x^2`: half as many terms in `x`, twice the degree in `y`.

use std::ops::Range;

use crate::control::threads;
use crate::ring::Slices;
use crate::ring::transform::{Transformed, Transformer};
use crate::{Result, Ring};

/// A polynomial in `x` and `y`: a row of `width` terms in `x` for each power of `y`.
struct Table<R: Ring> {
    width: usize,
    cells: Vec<R::Element>,
}

impl<R: Ring> Table<R> {
    fn rows(&self) -> usize {
        self.cells.len() / self.width
    }

    /// The width of each half, and the length of a row in which their products do not meet.
    fn halved(&self) -> (usize, usize) {
        (self.width.div_ceil(2), self.width.next_multiple_of(2))
    }

    /// The even or the odd terms in `x`, times `x^shift` and perhaps negated, with the rows spread for a product.
    fn half(&self, ring: &R, parity: usize, shift: usize, negated: bool) -> Vec<R::Element> {
        let (width, stride) = self.halved();
        let mut spread = ring.zeros(self.rows() * stride);
        for (to, row) in spread.chunks_exact_mut(stride).zip(self.cells.chunks_exact(self.width)) {
            let terms = to[shift..width].iter_mut().zip(row.iter().skip(parity).step_by(2));
            terms.for_each(|(to, c)| *to = if negated { ring.neg(c) } else { c.clone() });
        }
        spread
    }

    /// The start of each spread row.
    fn gather(spread: &[R::Element], (width, stride): (usize, usize)) -> Self {
        let mut cells = Vec::with_capacity(spread.len() / stride * width);
        spread.chunks_exact(stride).for_each(|row| cells.extend_from_slice(&row[..width]));
        Self { width, cells }
    }
}

/// One halving of `Q = 1 + y T`, whose tail `T` has the halves `E` and `O`.
struct Level<R: Ring> {
    transformer: Transformer<R>,
    even: Vec<R::Element>,
    halves: [Transformed<R>; 2],
}

impl<R: Ring> Level<R> {
    /// For products of up to `len` terms, of which those in `range` count.
    fn new(ring: &R, tail: &Table<R>, len: usize, range: Range<usize>) -> Result<Self> {
        let transformer = Transformer::for_window(ring, len, range, tail.cells.len() + tail.rows())?;
        let even = tail.half(ring, 0, 0, false);
        let forward = |parity| {
            Ok(if parity == 0 {
                transformer.forward(&even)
            } else {
                transformer.forward(&tail.half(ring, 1, 0, false))
            })
        };
        Ok(Self { halves: threads::both(2 * transformer.cycles(), forward)?, transformer, even })
    }

    fn descending(ring: &R, tail: &Table<R>) -> Result<Self> {
        let len = 2 * tail.rows() * tail.halved().1;
        Self::new(ring, tail, len, 0..len)
    }

    /// `first + y (a E + b O)`, with twice as many rows as the tail.
    fn combination(
        &self,
        ring: &R,
        tail: &Table<R>,
        first: &[R::Element],
        [a, b]: [&Transformed<R>; 2],
    ) -> Result<Table<R>> {
        let (stride, [even, odd]) = (tail.halved().1, &self.halves);
        let mut sum = ring.zeros(stride);
        sum.extend(self.transformer.sum(&[[a, even], [b, odd]], 0..(2 * tail.rows() - 1) * stride)?);
        ring.add_slice(&mut sum, first);
        Ok(Table::gather(&sum, tail.halved()))
    }

    /// The tail of `(1 + y E)^2 - x (y O)^2`.
    fn next_tail(&self, ring: &R, tail: &Table<R>) -> Result<Table<R>> {
        let mut doubled = self.even.clone();
        ring.add_slice(&mut doubled, &self.even);
        self.combination(
            ring,
            tail,
            &doubled,
            [&self.halves[0], &self.transformer.forward(&tail.half(ring, 1, 1, true))],
        )
    }
}

fn first_tail<R: Ring>(ring: &R, g: &[R::Element], len: usize) -> Result<Table<R>> {
    ring.reserve_lists(len as f64 * f64::from(len.ilog2()) / 2.0, "the composition")?;
    let mut cells = ring.padded(g, 0..len);
    ring.negate_slice(&mut cells);
    Ok(Table { width: len, cells })
}

/// `[x^(len - 1)] g^k` for each `k < len`, where `g` has the constant term 0.
pub(super) fn project_powers<R: Ring>(ring: &R, g: &[R::Element], len: usize) -> Result<Vec<R::Element>> {
    let mut tail = first_tail(ring, g, len)?;
    let mut numerator = Table::<R> { width: len, cells: ring.padded(&[ring.one()], 0..len) };
    while tail.width > 1 {
        // The wanted term is the last of a row. Only the half of P Q(-x) with its parity is kept.
        let (level, parity) = (Level::descending(ring, &tail)?, (tail.width - 1) % 2);
        let halve = || {
            let same = numerator.half(ring, parity, 0, false);
            let factors = [&same, &numerator.half(ring, 1 - parity, 1 - parity, true)]
                .map(|f| level.transformer.forward(f));
            level.combination(ring, &tail, &same, factors.each_ref())
        };
        let (above, below) =
            threads::join(5 * level.transformer.cycles(), halve, || level.next_tail(ring, &tail));
        (numerator, tail) = (above?, below?);
    }
    Ok(ring.padded(&numerator.cells, 0..len))
}

/// `f(g)` to `len` terms, where `g` has the constant term 0: the coefficient of `y^0` in `f(1 / y) / Q`.
pub(super) fn compose<R: Ring>(
    ring: &R,
    f: &[R::Element],
    g: &[R::Element],
    len: usize,
) -> Result<Vec<R::Element>> {
    let mut tails = vec![first_tail(ring, g, len)?];
    while let Some(tail) = tails.last().filter(|tail| tail.width > 2) {
        tails.push(Level::descending(ring, tail)?.next_tail(ring, tail)?);
    }
    // `window` has the coefficients of y^(1 - rows) to y^0 of the quotient by the Q of its level. The last Q is 1.
    let mut window =
        Table::<R> { width: 1, cells: ring.padded(f, 0..1 << tails.len()).into_iter().rev().collect() };
    while let Some(tail) = tails.pop() {
        let (rows, (width, stride)) = (tail.rows(), tail.halved());
        let mut spread = ring.zeros((2 * rows - 1) * stride);
        spread
            .chunks_exact_mut(stride)
            .zip(window.cells.chunks_exact(width))
            .for_each(|(to, row)| to[..width].clone_from_slice(row));
        let range = (rows - 1) * stride..spread.len();
        let level = Level::new(ring, &tail, (3 * rows - 1) * stride - 1, range.clone())?;
        let spread = level.transformer.forward(&spread);
        let product = |i: usize| level.transformer.product([&spread, &level.halves[i]], range.clone());
        let [even, odd] = threads::both(2 * level.transformer.cycles(), product)?;
        let mut cells = Vec::with_capacity(tail.cells.len());
        for (row, upper) in window.cells[rows * width..].chunks_exact(width).enumerate() {
            let term = |i: usize| match (i % 2, row * stride + i / 2) {
                (0, cell) => ring.add(&upper[i / 2], &even[cell]),
                (_, cell) => ring.neg(&odd[cell]),
            };
            cells.extend((0..tail.width).map(term));
        }
        window = Table { width: tail.width, cells };
    }
    Ok(window.cells)
}
