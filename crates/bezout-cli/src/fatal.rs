//! The last reply of a process that has run out of memory.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use bezout::CountingAllocator;
use bezout_kernels::memory::{self, Exhaustion};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

static WANTS_JSON: AtomicBool = AtomicBool::new(false);
static HAS_ONE_JOB: AtomicBool = AtomicBool::new(false);

pub fn reply_to_exhaustion() {
    memory::on_exhaustion(exhausted);
}

pub fn reply_in_json() {
    // Its first use allocates.
    let _ = io::stdout();
    WANTS_JSON.store(true, Ordering::Relaxed);
}

/// Says that nothing else is lost if the process ends in the middle of a step.
pub fn expect_one_job() {
    memory::waive_margin();
    HAS_ONE_JOB.store(true, Ordering::Relaxed);
}

extern "C" fn exhausted(cause: Exhaustion) {
    match cause {
        Exhaustion::System => {
            reply_and_exit("the work passes the system's memory limit; raise it with ulimit, or add memory")
        }
        Exhaustion::Allowance if HAS_ONE_JOB.load(Ordering::Relaxed) => {
            reply_and_exit("what the work holds passes the memory limit; raise it with --max-memory")
        }
        // A job of a batch ends at its next checkpoint.
        Exhaustion::Allowance => {}
    }
}

/// Nothing here may allocate.
fn reply_and_exit(message: &str) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    while IS_ENDING.swap(true, Ordering::Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    let _ = match WANTS_JSON.load(Ordering::Relaxed) {
        true => writeln!(io::stdout(), r#"{{"error": {{"kind": "limit", "message": "{message}"}}}}"#),
        false => writeln!(io::stderr(), "error: {message}"),
    };
    std::process::exit(3)
}
