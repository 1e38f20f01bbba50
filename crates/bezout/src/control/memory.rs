//! The memory limit. A step may need the limit, and the work may hold as much between steps: so twice the limit in all.
//!
//! Steps are estimated. What is held is counted by the allocator, for each thread, so that no loop can forget to.

use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering};

use bezout_kernels::memory;

use super::{CURRENT, Scope, checkpoint};
use crate::{Error, ErrorKind, Result};

const DEFAULT_LIMIT: u64 = 8 << 30;
/// No limit is lower than this, so small requests need no look at it. Nor does a thread report a smaller growth.
const ALWAYS_ALLOWED: isize = 1 << 16;
/// Work may always hold this much: it fills tables that outlast it.
const ALWAYS_HELD: isize = 1 << 20;
/// From this size on, the system is asked whether it would grant the memory.
const WORTH_ASKING: f64 = (1 << 24) as f64;

/// The bytes that some work holds, as far as its threads have reported them.
#[derive(Default)]
pub(super) struct Held {
    now: AtomicIsize,
    /// The limit is judged by this, since work that has once been told to stop must go on being told so.
    peak: AtomicIsize,
}

impl Scope {
    fn memory_limit(&self) -> u64 {
        self.control.max_memory.unwrap_or(DEFAULT_LIMIT)
    }

    fn most_held(&self) -> isize {
        self.memory_limit().clamp(ALWAYS_HELD as u64, isize::MAX as u64 / 4) as isize
    }

    pub(super) fn has_held_too_much(&self) -> bool {
        self.held.peak.load(Ordering::Relaxed) > self.most_held()
    }

    /// What a thread may add before it next reports.
    fn allowance(&self) -> isize {
        (2 * self.most_held() - self.held.now.load(Ordering::Relaxed)).max(ALWAYS_HELD)
    }
}

/// Charges this thread's growth to the scope that it leaves.
pub(super) fn hand_over(from: Option<&Scope>, to: Option<&Scope>) {
    let growth = memory::take_growth();
    if let Some(Scope { held, .. }) = from.filter(|_| growth != 0) {
        held.peak.fetch_max(held.now.fetch_add(growth, Ordering::Relaxed) + growth, Ordering::Relaxed);
    }
    memory::allow(to.map_or(isize::MAX, Scope::allowance));
}

#[inline]
pub(super) fn report_growth() {
    if memory::growth().abs() > ALWAYS_ALLOWED {
        CURRENT.with_borrow(|scope| hand_over(scope.as_deref(), scope.as_deref()));
    }
}

#[cold]
pub(super) fn held_too_much(scope: &Scope) -> Error {
    let limit = size(scope.memory_limit() as f64);
    Error::new(ErrorKind::MemoryLimit, format!("what the work holds passes the memory limit of {limit}"))
}

/// Fails if `what` may not have `bytes`. A float, because an estimate may pass any integer type.
pub fn reserve(bytes: f64, what: &str) -> Result<()> {
    if bytes <= ALWAYS_ALLOWED as f64 {
        return if memory::growth() > ALWAYS_ALLOWED { checkpoint() } else { Ok(()) };
    }
    let limit = limit();
    let passed = if bytes > limit {
        format!("the memory limit of {}", size(limit))
    } else if bytes >= WORTH_ASKING && !memory::has_room_for(bytes as usize) {
        "the system's memory limit".to_owned()
    } else {
        return checkpoint();
    };
    Err(Error::new(ErrorKind::MemoryLimit, format!("{what} needs {}, which passes {passed}", size(bytes))))
}

/// [`reserve`] for an estimate that a loop renews. Asking the system is slow, so that waits for a growth of 3%.
pub(crate) fn reserve_again(bytes: f64, what: &str) -> Result<()> {
    thread_local!(static GRANTED: Cell<f64> = const { Cell::new(0.0) });
    if bytes >= WORTH_ASKING && bytes <= limit().min(1.03 * GRANTED.get()) {
        return checkpoint();
    }
    reserve(bytes, what).inspect(|()| GRANTED.set(bytes))
}

fn limit() -> f64 {
    CURRENT.with_borrow(|scope| scope.as_deref().map_or(DEFAULT_LIMIT, Scope::memory_limit)) as f64
}

fn size(bytes: f64) -> String {
    let power = (bytes.log2() / 10.0) as usize;
    match ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"].get(power) {
        Some(unit) => format!("{} {unit}", (bytes / 1024f64.powi(power as i32) * 10.0).round() / 10.0),
        None => "more than 1 EiB".to_owned(),
    }
}
