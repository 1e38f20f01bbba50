//! Bezout, through its public interface.

use bezout::{Integer, Integers, Poly, Residues, Ring};

use crate::job::{Answer, Job, Operation};
use crate::stopwatch::Stopwatch;

pub fn run(job: Job, stopwatch: &mut Stopwatch) -> Option<Answer> {
    match job.modulus {
        Some(p) => Some(over(Residues::new(p).ok()?, job, stopwatch)),
        None => Some(over(Integers, job, stopwatch)),
    }
}

fn over<R: Ring<Element: Into<Integer>>>(ring: R, job: Job, stopwatch: &mut Stopwatch) -> Answer {
    let inputs: Vec<Poly<R>> = job
        .inputs
        .into_iter()
        .map(|list| Poly::new(ring.clone(), list.iter().map(|c| ring.integer(c))))
        .collect();
    let result = stopwatch.time(|| match job.operation {
        Operation::Product => inputs[0].checked_mul(&inputs[1]),
        Operation::Gcd => inputs[0].gcd(&inputs[1]),
    });
    vec![result.unwrap().into_coefficients().into_iter().map(Into::into).collect()]
}
