//! Sharing work among threads, each under the caller's [`Control`](super::Control).

use std::ops::Range;
use std::sync::Mutex;

use bezout_kernels::{Fork, PerProcess};

use super::pool::{self, Work, share};
use super::setting;
use crate::Result;

/// Work of fewer processor cycles than this is not worth waking a thread for.
const WORTH_A_THREAD: usize = 1 << 18;
/// The same for a thread that is awake.
const WORTH_A_READY_THREAD: usize = 1 << 13;
const MOST_THREADS: usize = 1024;

/// The number of threads that the work may use.
#[inline(never)]
pub(crate) fn count() -> usize {
    static CORES: PerProcess<usize> = PerProcess::new();
    match setting(|control| control.threads) {
        None | Some(0) => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)),
        Some(threads) => threads.min(MOST_THREADS),
    }
}

/// The least work that is worth sharing from here.
fn worth_sharing() -> usize {
    if pool::is_inside() { WORTH_A_READY_THREAD } else { WORTH_A_THREAD }
}

/// Runs two tasks that take about `cycles` together.
#[inline]
pub(crate) fn join<A: Send, B: Send>(
    cycles: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut results) = (Some(first), Some(second), (None, None));
    run_two(cycles, &mut || results.0 = first.take().map(|work| work()), &mut || {
        results.1 = second.take().map(|work| work())
    });
    results.0.zip(results.1).expect("both tasks ran")
}

#[inline(never)]
fn run_two(cycles: usize, first: Work, second: Work) {
    if cycles >= WORTH_A_READY_THREAD && cycles >= worth_sharing() {
        return share(first, second);
    }
    first();
    second();
}

/// `work(0)` and `work(1)`, which take about `cycles` together.
#[inline]
pub(crate) fn both<T: Send>(cycles: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<[T; 2]> {
    #[inline(never)]
    fn erased<T: Send>(cycles: usize, work: OnIndex<T>) -> Result<[T; 2]> {
        let (mut first, mut second) = (None, None);
        run_two(cycles, &mut || first = Some(work(0)), &mut || second = Some(work(1)));
        Ok([first.expect("both tasks ran")?, second.expect("both tasks ran")?])
    }
    erased(cycles, &work)
}

/// Work on the item with an index. Callers share the code that runs it, which would else be compiled for each.
type OnIndex<'a, T> = &'a (dyn Fn(usize) -> Result<T> + Sync);

/// Runs work of about `cycles` that has many short parts to share, with the other threads kept awake for them.
#[inline]
pub(crate) fn sustained<T: Send>(cycles: usize, work: impl FnOnce() -> T + Send) -> T {
    #[inline(never)]
    fn erased(cycles: usize, work: Work) {
        if cycles < 16 * WORTH_A_THREAD || pool::is_inside() { work() } else { pool::enter(work) }
    }
    let (mut work, mut result) = (Some(work), None);
    erased(cycles, &mut || result = work.take().map(|work| work()));
    result.expect("the work ran")
}

/// The threads, for a kernel.
#[inline(never)]
pub(crate) fn fork() -> Fork {
    if count() > 1 { Fork::new(share, worth_sharing()) } else { Fork::SERIAL }
}

/// `work` on each item, in order, where one item takes about `cycles`.
#[inline]
pub(crate) fn map<T: Sync, U: Send>(
    items: &[T],
    cycles: usize,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    map_range(items.len(), serial_run(items.len(), cycles), &|index| work(&items[index]))
}

/// How many of these items one thread takes in a row.
#[inline(never)]
fn serial_run(len: usize, cycles: usize) -> usize {
    let shared = len.saturating_mul(cycles) >= worth_sharing() && count() > 1;
    if !shared {
        return len;
    }

    let most = (len / (8 * count())).max(worth_sharing() / 2 / cycles.max(1)).max(1);
    let runs = len.div_ceil(most);
    // Each thread that takes part gets as many runs.
    len.div_ceil(runs.next_multiple_of(count().min(runs)))
}

#[inline(never)]
fn map_range<U: Send>(len: usize, run: usize, work: OnIndex<U>) -> Result<Vec<U>> {
    let results = |range: Range<usize>| {
        let mut results = Vec::with_capacity(range.len());
        for index in range {
            results.push(work(index)?);
        }
        Ok(results)
    };
    if len <= run {
        return results(0..len);
    }
    let parts: Vec<Mutex<Vec<U>>> = (0..len.div_ceil(run)).map(|_| Mutex::default()).collect();
    let locked = |part: usize| parts[part].lock().expect("each part has one thread");
    for_each_index(0..parts.len(), &|part| {
        results(part * run..len.min((part + 1) * run)).map(|found| *locked(part) = found)
    })?;
    let mut all = Vec::with_capacity(len);
    (0..parts.len()).for_each(|part| all.append(&mut std::mem::take(&mut locked(part))));
    Ok(all)
}

/// The error is that of the first index that has one.
#[inline(never)]
fn for_each_index(range: Range<usize>, work: OnIndex<()>) -> Result<()> {
    if range.len() == 1 {
        return work(range.start);
    }
    let middle = range.start.midpoint(range.end);
    let halves = [range.start..middle, middle..range.end];
    both(WORTH_A_THREAD, |half| for_each_index(halves[half].clone(), work)).map(drop)
}

/// `work` on all of `items`, or else on runs of them whose results `merge` joins. One item takes about `cycles`.
#[inline]
pub(crate) fn reduce<T: Sync, U: Send>(
    items: &[T],
    cycles: usize,
    work: impl Fn(&[T]) -> U + Sync,
    merge: fn(U, U) -> U,
) -> U {
    reduce_runs(0..items.len(), runs(items.len(), cycles), &|range| work(&items[range]), merge)
}

/// The number of runs to cut these items into.
#[inline]
fn runs(len: usize, cycles: usize) -> usize {
    let least = if cfg!(test) { 64 } else { WORTH_A_THREAD };
    if len.saturating_mul(cycles) < least { 1 } else { count() }
}

fn reduce_runs<U: Send>(
    range: Range<usize>,
    runs: usize,
    work: &(dyn Fn(Range<usize>) -> U + Sync),
    merge: fn(U, U) -> U,
) -> U {
    if runs < 2 || range.len() < 2 {
        return work(range);
    }
    let middle = range.start.midpoint(range.end);
    let half = |range| reduce_runs(range, runs.div_ceil(2), work, merge);
    let (first, second) = join(WORTH_A_THREAD, || half(range.start..middle), || half(middle..range.end));
    merge(first, second)
}

/// Work on a piece of a list, given the index of its first item.
type OnPiece<'a, T> = &'a (dyn Fn(usize, &mut [T]) -> Result<()> + Sync);

/// `work` on each piece of `items` that has the length `piece`, and on the rest. One item takes about `cycles`.
pub(crate) fn for_each_piece<T: Send>(
    items: &mut [T],
    piece: usize,
    cycles: usize,
    work: OnPiece<T>,
) -> Result<()> {
    if items.len() <= piece || items.len() * cycles < 4 * worth_sharing() || count() == 1 {
        return items.chunks_mut(piece).enumerate().try_for_each(|(i, items)| work(i * piece, items));
    }
    let middle = items.len().div_ceil(piece) / 2 * piece;
    let (low, high) = items.split_at_mut(middle);
    let shifted = |start: usize, items: &mut [T]| work(middle + start, items);
    let (low, high) = join(
        WORTH_A_THREAD,
        || for_each_piece(low, piece, cycles, work),
        || for_each_piece(high, piece, cycles, &shifted),
    );
    low.and(high)
}
