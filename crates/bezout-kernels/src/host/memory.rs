//! Asking the system for memory, counting it, and what happens if it refuses.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// A step holds its operands and their transforms too, so it needs a few times its estimate.
const MARGIN: usize = 4;

static NEEDS_MARGIN: AtomicBool = AtomicBool::new(true);

/// Whether a step that is estimated at so many bytes will get its memory.
pub fn has_room_for(bytes: usize) -> bool {
    let margin = if NEEDS_MARGIN.load(Ordering::Relaxed) && is_limited() { MARGIN } else { 1 };
    let Ok(layout) = Layout::array::<u8>(bytes.max(1).saturating_mul(margin)) else { return false };
    // SAFETY: the size is not 0, and the block is freed with the layout that it was asked for with.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

/// Lets steps try with no margin, in a process that loses nothing else if one of them runs out.
pub fn waive_margin() {
    NEEDS_MARGIN.store(false, Ordering::Relaxed);
}

/// Lets the allocator keep what is freed for what comes next. By default glibc hands it back at once, and every page
/// that is touched again costs a fault.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, bytes) in [(libc::M_TRIM_THRESHOLD, 64 << 20), (libc::M_MMAP_THRESHOLD, 16 << 20)] {
        // SAFETY: this only sets a number in the allocator.
        unsafe { libc::mallopt(setting, bytes) };
    }
}

/// Whether `ulimit -v` or `ulimit -d` is in force.
fn is_limited() -> bool {
    #[cfg(target_os = "linux")]
    return [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().any(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: this only fills `limit`.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        limit.rlim_cur != libc::RLIM_INFINITY
    });
    #[cfg(not(target_os = "linux"))]
    false
}

/// The bytes that a thread has allocated, less those that it has freed, since they were last taken.
struct Account {
    growth: Cell<isize>,
    /// A greater growth is an [`Exhaustion::Allowance`].
    allowance: Cell<isize>,
}

thread_local! {
    static ACCOUNT: Account = const { Account { growth: Cell::new(0), allowance: Cell::new(isize::MAX) } };
}

/// By how many bytes this thread has grown the heap. It stays 0 in a program that has no [`CountingAllocator`].
#[inline]
pub fn growth() -> isize {
    ACCOUNT.with(|account| account.growth.get())
}

/// The same, and the count starts again.
#[inline]
pub fn take_growth() -> isize {
    ACCOUNT.with(|account| account.growth.replace(0))
}

/// Sets the growth that this thread may reach.
#[inline]
pub fn allow(bytes: isize) {
    ACCOUNT.with(|account| account.allowance.set(bytes));
}

/// Why an allocation should not go on.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub enum Exhaustion {
    /// The system has refused it.
    System,
    /// It passes what [`allow`] has set. If the handler returns, it is granted.
    Allowance,
}

static HANDLER: OnceLock<extern "C" fn(Exhaustion)> = OnceLock::new();

/// Gives the [`CountingAllocator`] a function that may end the process. Only the first call counts.
pub fn on_exhaustion(handler: extern "C" fn(Exhaustion)) {
    HANDLER.get_or_init(|| handler);
}

#[cold]
fn exhausted(cause: Exhaustion) {
    allow(isize::MAX);
    HANDLER.get().inspect(|handler| handler(cause));
}

/// The system's allocator, with a count for each thread. With it, the memory limit of a `Control` holds for all that the work
/// keeps, and not only for its single steps.
#[derive(Clone, Copy, Debug, Default)]
pub struct CountingAllocator;

/// What the system's allocator adds to a block, on average.
const OVERHEAD: isize = 16;

#[inline(always)]
fn charge(layout: Layout) -> isize {
    (layout.size() as isize).saturating_add(OVERHEAD)
}

#[inline(always)]
fn counted(bytes: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    ACCOUNT.with(|account| {
        let growth = account.growth.get().wrapping_add(bytes);
        if growth > account.allowance.get() {
            exhausted(Exhaustion::Allowance);
        }
        let block = allocate();
        if block.is_null() {
            exhausted(Exhaustion::System)
        } else {
            account.growth.set(growth)
        }
        block
    })
}

// SAFETY: each method is that of `System`, and the handler cannot unwind.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        counted(charge(layout), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        counted(charge(layout), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        counted(size as isize - layout.size() as isize, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        ACCOUNT.with(|account| account.growth.set(account.growth.get().wrapping_sub(charge(layout))));
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(block, layout) }
    }
}
