//! How limits, cancellation and reports reach long work.
//!
//! A [`Control`] is in force for the length of a closure, on its thread and on those that help it. Algorithms
//! call [`checkpoint`] between steps and [`reserve`] before they allocate, and pass the errors up.

mod memory;
mod pool;
pub(crate) mod threads;

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use bezout_kernels::{Deadline, NearestRounding};

pub use self::memory::reserve;
pub(crate) use self::memory::reserve_again;
use crate::{Error, ErrorKind, Result};

const DEFAULT_DIGITS: u64 = 100_000_000;

type Listener<T> = Option<Arc<T>>;

/// Limits, threads and listeners for the work inside [`Control::run`]. None of them changes an exact result.
///
/// Without one, work uses all cores, has no time limit, may take 8 GiB, and may raise a number to
/// a power of 100 million digits.
///
/// ```
/// use bezout::{Control, ErrorKind, Integers, Poly};
/// let f: Poly<Integers> = "x + 1".parse()?;
/// let power = Control::new().max_memory(1 << 20).run(|| f.pow(100_000));
/// assert_eq!(power.unwrap_err().kind(), ErrorKind::MemoryLimit);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Control {
    threads: usize,
    seed: u64,
    timeout: Option<Duration>,
    max_memory: Option<u64>,
    max_digits: Option<u64>,
    effort: Option<u32>,
    cancel: Listener<dyn Fn() -> bool + Send + Sync>,
    on_step: Listener<dyn Fn(&str) + Send + Sync>,
    on_progress: Listener<dyn Fn(Progress) + Send + Sync>,
}

/// How far a stage of the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is counted, such as `"primes"`.
    pub unit: &'static str,
    /// How many are done.
    pub done: u64,
    /// How many there are at most, where that is known.
    pub total: Option<u64>,
}

impl Control {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this many threads; 0 means one for each core. With 1, no thread is ever started.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Control::new().threads(1).run(|| Poly::parse(Integers, "(x + 1)^999")), Poly::parse(Integers, "(x + 1)^999"));
    /// ```
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Seeds the random choices, which affect the running time alone.
    ///
    /// ```
    /// # use bezout::*;
    /// assert_eq!(Control::new().seed(7).run(|| Poly::parse(Integers, "(x + 1)^999")), Poly::parse(Integers, "(x + 1)^999"));
    /// ```
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends the work with [`ErrorKind::TimeLimit`] this long after [`Control::run`] starts.
    ///
    /// ```
    /// # use bezout::*;
    /// let control = Control::new().timeout(std::time::Duration::ZERO);
    /// assert!(control.run(|| Poly::parse(Integers, "(x + 1)^999")).is_err());
    /// ```
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Refuses with [`ErrorKind::MemoryLimit`] any step that is estimated to need more bytes than this. In a program
    /// that has the [`CountingAllocator`](crate::CountingAllocator), the whole run also ends once it holds more.
    ///
    /// ```
    /// # use bezout::*;
    /// #[global_allocator]
    /// static ALLOCATOR: CountingAllocator = CountingAllocator;
    ///
    /// assert!(Control::new().max_memory(100_000).run(|| Poly::parse(Integers, "(x + 1)^999")).is_err());
    /// ```
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Refuses with [`ErrorKind::DigitLimit`] a power of a number that would have more decimal digits than this.
    ///
    /// ```
    /// # use bezout::*;
    /// assert!(Control::new().max_digits(100).run(|| Integer::from(10).pow(200)).is_err());
    /// ```
    pub fn max_digits(self, digits: u64) -> Self {
        Self { max_digits: Some(digits), ..self }
    }

    /// Multiplies the length of the searches that may give up, such as that for the factors of an integer. The
    /// default is 1. More effort may settle what less leaves undecided.
    ///
    /// ```
    /// # use bezout::*;
    /// let f = Poly::parse(Integers, "x^2 + x + 1")?;
    /// assert_eq!(Control::new().effort(10).run(|| f.eisenstein())?.unfactored, None);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn effort(self, effort: u32) -> Self {
        Self { effort: Some(effort), ..self }
    }

    /// Ends the work with [`ErrorKind::Cancelled`] once `should_stop` says so, which it must then go on saying.
    ///
    /// Every working thread asks between its steps, so the answer must be quick. The calling thread also asks while
    /// it waits for the others.
    ///
    /// ```
    /// # use bezout::*;
    /// let stopped = Control::new().cancel_when(|| true).run(|| Poly::parse(Integers, "(x + 1)^999"));
    /// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
    /// ```
    pub fn cancel_when(self, should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { cancel: Some(Arc::new(should_stop)), ..self }
    }

    /// Tells `listener` each step in words: bounds, primes and proofs. The wording may change.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Poly::parse(Integers, "x^2 - 1")?, Poly::parse(Integers, "x^3 - 1")?);
    /// let (sender, steps) = std::sync::mpsc::channel();
    /// Control::new().on_step(move |step| drop(sender.send(step.to_owned()))).run(|| f.gcd(&g))?;
    /// assert!(steps.try_iter().any(|step| step.starts_with("proof")));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn on_step(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_step: Some(Arc::new(listener)), ..self }
    }

    /// Tells `listener` how far long loops have come.
    ///
    /// ```
    /// # use bezout::*;
    /// let (f, g) = (Poly::parse(Integers, "(x + 2)^200")?, Poly::parse(Integers, "(x + 2)^99 (x + 3)^99")?);
    /// let (sender, reports) = std::sync::mpsc::channel();
    /// Control::new().on_progress(move |progress| drop(sender.send(progress))).run(|| f.gcd(&g))?;
    /// assert!(reports.try_iter().any(|progress| progress.unit == "primes"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(listener)), ..self }
    }

    /// Runs `work` under these settings, in place of any that were in force.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = self.enter();
        work()
    }

    fn enter(&self) -> (Restore, NearestRounding) {
        let deadline = self.timeout.and_then(Deadline::after);
        let scope = Scope { control: self.clone(), deadline, is_interruptible: false, held: Arc::default() };
        (enter(Some(Arc::new(scope))), NearestRounding::enter())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Control")
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .field("timeout", &self.timeout)
            .field("max_memory", &self.max_memory)
            .field("max_digits", &self.max_digits)
            .field("effort", &self.effort)
            .finish_non_exhaustive()
    }
}

#[derive(Clone, Default)]
struct Scope {
    control: Control,
    deadline: Option<Deadline>,
    /// Whether the result is thrown away if the work should stop.
    is_interruptible: bool,
    held: Arc<memory::Held>,
}

impl Scope {
    fn is_overdue(&self) -> bool {
        self.deadline.as_ref().is_some_and(Deadline::has_passed)
    }
}

thread_local! {
    static CURRENT: RefCell<Option<Arc<Scope>>> = const { RefCell::new(None) };
}

fn current() -> Option<Arc<Scope>> {
    CURRENT.with_borrow(Clone::clone)
}

fn setting<T>(read: impl FnOnce(&Control) -> T) -> Option<T> {
    CURRENT.with_borrow(|scope| scope.as_ref().map(|scope| read(&scope.control)))
}

/// Puts the earlier scope back in force when it is dropped.
struct Restore(Option<Arc<Scope>>);

impl Drop for Restore {
    #[inline(never)]
    fn drop(&mut self) {
        drop(switch(self.0.take()));
    }
}

fn enter(scope: Option<Arc<Scope>>) -> Restore {
    Restore(switch(scope))
}

/// Puts a scope in force on this thread, and returns the one before.
fn switch(scope: Option<Arc<Scope>>) -> Option<Arc<Scope>> {
    CURRENT.with_borrow_mut(|current| {
        memory::hand_over(current.as_deref(), scope.as_deref());
        std::mem::replace(current, scope)
    })
}

fn within(scope: Option<Arc<Scope>>, work: &mut dyn FnMut()) {
    let _outer = enter(scope);
    work();
}

#[inline(never)]
fn amended(amend: fn(&mut Scope)) -> Restore {
    let mut scope = current().as_deref().cloned().unwrap_or_default();
    amend(&mut scope);
    enter(Some(Arc::new(scope)))
}

fn lift_limits(scope: &mut Scope) {
    (scope.deadline, scope.control.cancel, scope.control.max_memory) = (None, None, Some(u64::MAX));
}

#[inline(never)]
fn silence() -> Option<Restore> {
    is_explained().then(|| amended(|scope| scope.control.on_step = None))
}

/// Runs the work of an operator, which has no way to report a limit.
#[inline]
pub(crate) fn unlimited<T>(work: impl FnOnce() -> T) -> T {
    let _outer = amended(lift_limits);
    work()
}

/// Runs a part of the work whose steps would bury those of the whole.
#[inline]
pub(crate) fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let _outer = silence();
    work()
}

/// Runs work that cannot itself report a limit, such as printing. That may leave off once `is_abandoned`.
pub fn interruptible<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let _outer = amended(|scope| scope.is_interruptible = true);
    let result = work();
    checkpoint().and(result)
}

/// Whether nobody will look at the result of this work.
#[inline(never)]
pub(crate) fn is_abandoned() -> bool {
    CURRENT.with_borrow(|scope| scope.as_ref().is_some_and(|scope| scope.is_interruptible))
        && checkpoint().is_err()
}

/// Fails if the work should stop.
#[inline(never)]
pub(crate) fn checkpoint() -> Result<()> {
    memory::report_growth();
    // The scope is not borrowed during the caller's test, which may start other work on this thread.
    let may_stop = |scope: &&Arc<Scope>| {
        scope.control.cancel.is_some() || scope.is_overdue() || scope.has_held_too_much()
    };
    let Some(scope) = CURRENT.with_borrow(|scope| scope.as_ref().filter(may_stop).cloned()) else {
        return Ok(());
    };
    if scope.has_held_too_much() {
        return Err(memory::held_too_much(&scope));
    }
    if scope.control.cancel.as_ref().is_some_and(|should_stop| should_stop()) {
        return Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"));
    }
    match scope.control.timeout.filter(|_| scope.is_overdue()) {
        Some(timeout) => {
            let message = format!("the time limit of {} s has passed", timeout.as_secs_f64());
            Err(Error::new(ErrorKind::TimeLimit, message))
        }
        None => Ok(()),
    }
}

/// Fails if a power may not have `bits`.
#[inline(never)]
pub(crate) fn allow_power(bits: f64) -> Result<()> {
    let limit = setting(|control| control.max_digits).flatten().unwrap_or(DEFAULT_DIGITS);
    if bits * std::f64::consts::LOG10_2 > limit as f64 {
        return Err(Error::new(
            ErrorKind::DigitLimit,
            format!("a power passes the limit of {limit} digits in a number"),
        ));
    }
    reserve(bits, "the power")
}

pub(crate) fn effort() -> u32 {
    setting(|control| control.effort).flatten().unwrap_or(1)
}

/// The same random numbers for the same seed.
#[inline(never)]
pub(crate) fn random() -> fastrand::Rng {
    fastrand::Rng::with_seed(setting(|control| control.seed).unwrap_or(0))
}

#[inline(never)]
pub(crate) fn progress(unit: &'static str, done: usize, total: Option<usize>) {
    if let Some(listener) = setting(|control| control.on_progress.clone()).flatten() {
        listener(Progress { unit, done: done as u64, total: total.map(|total| total as u64) });
    }
}

/// Whether someone listens to the steps.
#[inline(never)]
pub(crate) fn is_explained() -> bool {
    setting(|control| control.on_step.is_some()) == Some(true)
}

#[cold]
pub(crate) fn tell(step: fmt::Arguments) {
    if let Some(listener) = setting(|control| control.on_step.clone()).flatten() {
        listener(&step.to_string());
    }
}

/// Reports a step. The arguments are those of `format!`, and cost nothing if nobody listens.
macro_rules! explain {
    ($($arguments:tt)*) => {
        if $crate::control::is_explained() {
            $crate::control::tell(format_args!($($arguments)*))
        }
    };
}
pub(crate) use explain;
