//! Sharing work among threads, each under the caller's [`Control`](super::Control).

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use bezout_kernels::Fork;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{current, setting, within};
use crate::Result;

/// Work of fewer processor cycles than this is not worth waking a thread for.
const WORTH_A_THREAD: usize = 1 << 18;
const MOST_THREADS: usize = 1024;
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// The number of threads that the work may use.
pub(crate) fn count() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    match setting(|control| control.threads) {
        None | Some(0) => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)),
        Some(threads) => threads.min(MOST_THREADS),
    }
}

/// The pool of this size, or `None` for one thread or where the system grants no more.
fn pool(threads: usize) -> Option<Arc<ThreadPool>> {
    // A forked process inherits the pools but not their threads, so each is filed under its process.
    type Key = (u32, usize);
    static POOLS: Mutex<Vec<(Key, Option<Arc<ThreadPool>>)>> = Mutex::new(Vec::new());
    let key = (std::process::id(), threads);
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = pools.iter().find(|(other, _)| *other == key) {
        return pool.clone();
    }
    let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(8 << 20);
    let pool = builder.thread_name(|i| format!("bezout-{i}")).build().ok().map(Arc::new);
    pools.push((key, pool.clone()));
    pool
}

/// Runs two tasks that take about `cycles` together.
pub(crate) fn join<A: Send, B: Send>(
    cycles: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut results) = (Some(first), Some(second), (None, None));
    let tasks: [Task; 2] = [&mut || results.0 = first.take().map(|task| task()), &mut || {
        results.1 = second.take().map(|task| task())
    }];
    match tasks {
        [first, second] if cycles >= WORTH_A_THREAD => share(first, second),
        tasks => tasks.into_iter().for_each(|task| task()),
    }
    results.0.zip(results.1).expect("both tasks ran")
}

/// `work(0)` and `work(1)`, which take about `cycles` together.
pub(crate) fn both<T: Send>(cycles: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<[T; 2]> {
    let (first, second) = join(cycles, || work(0), || work(1));
    Ok([first?, second?])
}

type Task<'a> = &'a mut (dyn FnMut() + Send);

fn share(first: Task, second: Task) {
    let Some(pool) = Some(count()).filter(|&threads| threads > 1).and_then(pool) else {
        first();
        return second();
    };
    let scope = current();
    let both = || pool.join(|| within(scope.clone(), first), || within(scope.clone(), second));
    let should_stop = setting(|control| control.cancel.clone()).flatten();
    let Some(should_stop) = should_stop.filter(|_| pool.current_thread_index().is_none()) else {
        both();
        return;
    };
    // Some causes to stop, such as Python's signals, are seen by the calling thread alone.
    let (working, finished) = mpsc::channel::<()>();
    pool.in_place_scope(|tasks| {
        tasks.spawn(|_| drop((both(), working)));
        while finished.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
            should_stop();
        }
    });
}

/// The threads, for a kernel.
pub(crate) fn fork() -> Fork {
    Fork::new(share)
}

/// `work` on each item, in order, where one item takes about `cycles`.
pub(crate) fn map<T: Sync, U: Send>(
    items: &[T],
    cycles: usize,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    fn halves<T: Sync, U: Send>(
        items: &[T],
        least: usize,
        work: &(dyn Fn(&T) -> Result<U> + Sync),
    ) -> Result<Vec<U>> {
        if items.len() <= least {
            return items.iter().map(work).collect();
        }
        let (left, right) = items.split_at(items.len() / 2);
        let (left, right) = join(WORTH_A_THREAD, || halves(left, least, work), || halves(right, least, work));
        let mut results = left?;
        results.extend(right?);
        Ok(results)
    }
    let worth_sharing = items.len().saturating_mul(cycles) >= WORTH_A_THREAD && count() > 1;
    let least = if worth_sharing { items.len() / (8 * count()) } else { items.len() };
    halves(items, least.max(WORTH_A_THREAD / cycles.max(1)).max(1), &work)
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
    if items.len() <= piece || items.len() * cycles < 4 * WORTH_A_THREAD || count() == 1 {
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
