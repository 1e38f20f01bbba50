//! Limits, cancellation and progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bezout::{Control, ErrorKind, Integers, MultiPoly};
use fastrand::Rng;

use crate::samples::{poly, zx};

#[test]
fn work_stops_at_a_flag_that_is_set_on_the_way() {
    let mut rng = Rng::with_seed(1);
    let [h, a, b] = [(); 3].map(|()| poly(&Integers, &mut rng, 300, 500));
    let flag = Arc::new(AtomicBool::new(false));
    let setter = flag.clone();
    let control = Control::new()
        .threads(2)
        .cancel_when(move || flag.load(Ordering::Relaxed))
        .on_progress(move |progress| _ = setter.fetch_or(progress.done > 2, Ordering::Relaxed));
    assert_eq!(control.run(|| (&h * &a).gcd(&(&h * &b))).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(control.run(|| &h * &a), &a * &h, "an operator has no way to fail");
}

#[test]
fn limits_hold_inside_their_closure_alone() {
    let f = zx("x + 1");
    assert_eq!(
        Control::new().timeout(Duration::ZERO).run(|| f.pow(1000)).unwrap_err().kind(),
        ErrorKind::TimeLimit
    );
    assert_eq!(
        Control::new().max_memory(100_000).run(|| f.pow(1000)).unwrap_err().kind(),
        ErrorKind::MemoryLimit
    );
    assert_eq!(f.pow(1000).unwrap().degree(), Some(1000));
}

#[test]
fn huge_values_are_refused_from_an_estimate() {
    for text in ["9^9^9^9", "1e99999999999999", "(2x)^(10^9)"] {
        assert_eq!(text.parse::<MultiPoly<Integers>>().unwrap_err().kind(), ErrorKind::DigitLimit, "{text}");
    }
    for text in
        ["(a + b + c + d + e + 1)^100000", "(x + 1)^(10^12)", "(a + b + c + d + 1)^25 (e + f + g + h + 1)^25"]
    {
        assert_eq!(text.parse::<MultiPoly<Integers>>().unwrap_err().kind(), ErrorKind::MemoryLimit, "{text}");
    }
    for text in ["x^9223372036854775808", "x^9223372036854775807*x", "(x^4294967295)^4294967295"] {
        assert_eq!(text.parse::<MultiPoly<Integers>>().unwrap_err().kind(), ErrorKind::FixedLimit, "{text}");
    }
}
