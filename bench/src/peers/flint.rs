//! FLINT. Its values are never freed: the process ends with the measurement.

use std::ffi::{CStr, CString};
use std::mem::zeroed;

use bezout::Integer;
use flint3_sys::*;

use crate::job::{Answer, Job, List, Operation};
use crate::stopwatch::Stopwatch;

pub fn run(job: Job, stopwatch: &mut Stopwatch) -> Option<Answer> {
    match job.modulus {
        Some(p) => modular(p, job, stopwatch),
        None => integral(job, stopwatch),
    }
}

fn modular(p: u64, job: Job, stopwatch: &mut Stopwatch) -> Option<Answer> {
    let inputs: Vec<_> = job.inputs.into_iter().map(|list| modular_poly(p, &list)).collect();
    let (mut result, f, g) = (modular_poly(p, &[]), &inputs[0], &inputs[inputs.len() - 1]);
    // SAFETY: all three polynomials are initialised with the same modulus.
    stopwatch.time(|| unsafe {
        match job.operation {
            Operation::Product => nmod_poly_mul(&mut result, f, g),
            Operation::Gcd => nmod_poly_gcd(&mut result, f, g),
        }
    });
    Some(vec![modular_list(&result)])
}

fn integral(job: Job, stopwatch: &mut Stopwatch) -> Option<Answer> {
    let inputs: Vec<_> = job.inputs.into_iter().map(|list| integer_poly(&list)).collect();
    let (mut result, f, g) = (integer_poly(&[]), &inputs[0], &inputs[inputs.len() - 1]);
    // SAFETY: all three polynomials are initialised.
    stopwatch.time(|| unsafe {
        match job.operation {
            Operation::Product => fmpz_poly_mul(&mut result, f, g),
            Operation::Gcd => fmpz_poly_gcd(&mut result, f, g),
        }
    });
    Some(vec![integer_list(&result)])
}

fn modular_poly(p: u64, list: &[Integer]) -> nmod_poly_struct {
    // SAFETY: the polynomial is initialised before its first use.
    unsafe {
        let mut f = zeroed();
        nmod_poly_init(&mut f, p);
        for (i, c) in list.iter().enumerate().rev() {
            nmod_poly_set_coeff_ui(&mut f, i as i64, c.try_into().unwrap());
        }
        f
    }
}

fn modular_list(f: &nmod_poly_struct) -> List {
    // SAFETY: the first `length` coefficients are initialised.
    (0..f.length as usize).map(|i| unsafe { *f.coeffs.add(i) }.into()).collect()
}

fn integer_poly(list: &[Integer]) -> fmpz_poly_struct {
    // SAFETY: zeros are the empty polynomial and the integer 0.
    unsafe {
        let (mut f, mut number) = (zeroed(), 0);
        for (i, c) in list.iter().enumerate().rev() {
            set_integer(&mut number, c);
            fmpz_poly_set_coeff_fmpz(&mut f, i as i64, &number);
        }
        f
    }
}

fn integer_list(f: &fmpz_poly_struct) -> List {
    // SAFETY: the first `length` coefficients are initialised.
    (0..f.length as usize).map(|i| integer(unsafe { &*f.coeffs.add(i) })).collect()
}

fn set_integer(to: &mut fmpz, n: &Integer) {
    // SAFETY: `to` is initialised, and the text ends in a zero byte.
    unsafe { fmpz_set_str(to, CString::new(n.to_string()).unwrap().as_ptr(), 10) };
}

fn integer(n: &fmpz) -> Integer {
    // SAFETY: given no buffer, FLINT allocates text that ends in a zero byte.
    unsafe { CStr::from_ptr(fmpz_get_str(std::ptr::null_mut(), 10, n)) }.to_str().unwrap().parse().unwrap()
}
