//! The processor cycles that a butterfly of the transform takes.

use std::hint::black_box;

use bezout_kernels::{Fork, Modulus, Plan};

use crate::stopwatch::Stopwatch;

fn seconds<T>(work: impl FnMut() -> T) -> f64 {
    let mut stopwatch = Stopwatch::default();
    stopwatch.time(work);
    stopwatch.seconds
}

pub fn report() {
    // A product and a rotation, each waiting for the other, take four cycles on every current x86-64.
    const LINKS: u64 = 100_000;
    let cycle =
        seconds(|| (0..black_box(LINKS)).fold(black_box(3u64), |x, _| x.wrapping_mul(x).rotate_left(7)))
            / (4 * LINKS) as f64;
    println!(
        "| cycles for a butterfly, at {:.2} GHz | 2^12 points | 2^16 | 2^20 |\n|---|--:|--:|--:|",
        1e-9 / cycle
    );
    for (name, p) in [("30-bit prime", 998_244_353), ("49-bit prime", 8181 << 36 | 1)] {
        let cycles = [12, 16, 20].map(|layers| {
            let residues: Vec<u64> = (0..1 << layers).collect();
            let plan = Plan::new(&Modulus::new(p, true), residues.len(), 1, Fork::SERIAL);
            format!(
                "{:.2}",
                seconds(|| plan.forward(&residues)) / cycle / (layers * residues.len() / 2) as f64
            )
        });
        println!("| {name} | {} |", cycles.join(" | "));
    }
    println!();
}
