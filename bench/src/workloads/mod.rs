//! The workloads, with seeded random inputs.

mod factors;
pub mod finite_field;
mod multivariate;
mod number_field;
mod structured;
mod sweep;

pub use self::number_field::integral_terms;
pub use self::sweep::OPTIONAL;

use bezout::{Integer, Integers, Poly, Residues};
use fastrand::Rng;

use crate::job::{Job, List, Operation};

const P30: (&str, u64) = ("P30", 998_244_353);
const Q30: (&str, u64) = ("Q30", 1_000_000_007);
const P60: (&str, u64) = ("P60", (1 << 60) - 93);

pub struct Workload {
    pub group: &'static str,
    pub name: String,
    pub make: Box<dyn Fn(&mut Rng) -> Job>,
}

/// Collects the workloads of one group after another.
struct Catalogue {
    workloads: Vec<Workload>,
    group: &'static str,
    scale: Scale,
}

/// The factor by which a workload is larger than its usual size.
#[derive(Clone, Copy)]
struct Scale(f64);

impl Scale {
    /// A size whose `power`-th power grows with the scale.
    fn root(self, size: usize, power: usize) -> usize {
        (size as f64 * self.0.powf(1.0 / power as f64)).round() as usize
    }
}

impl Catalogue {
    fn add(&mut self, name: String, make: impl Fn(&mut Rng) -> Job + 'static) {
        self.workloads.push(Workload { group: self.group, name, make: Box::new(make) });
    }

    fn scaled(&self, size: usize) -> usize {
        (size as f64 * self.scale.0).ceil() as usize
    }
}

/// Every workload, with its length or number of terms multiplied by `scale`.
pub fn all(scale: f64) -> Vec<Workload> {
    let mut catalogue = Catalogue { workloads: Vec::new(), group: "", scale: Scale(scale) };
    univariate(&mut catalogue);
    series(&mut catalogue);
    resultant(&mut catalogue);
    multivariate::resultants(&mut catalogue);
    factor(&mut catalogue);
    multivariate::gcds(&mut catalogue);
    number_field::gcds(&mut catalogue);
    sweep::all(&mut catalogue);
    structured::all(&mut catalogue);
    factors::all(&mut catalogue);
    finite_field::all(&mut catalogue);
    catalogue.workloads
}

fn univariate(catalogue: &mut Catalogue) {
    catalogue.group = "univariate";
    for (len, (name, p)) in [(500_000, P30), (500_000, Q30), (500_000, P60), (1000, P60)] {
        let len = catalogue.scaled(len);
        catalogue.add(format!("product, {len} mod {name}"), move |rng| {
            Job::new(Operation::Product, Some(p), vec![residues(rng, len, p), residues(rng, len, p)])
        });
    }
    let degree = catalogue.scaled(1000);
    catalogue
        .add(format!("product, {degree}x1000"), move |rng| over_z(Operation::Product, rng, degree, 1000));
    for (len, modulus) in [(1000, P30), (50_000, P30), (1000, P60), (50_000, P60)] {
        let len = catalogue.scaled(len);
        add_modular_gcd(catalogue, len, modulus);
    }
    for (degree, bits) in
        [(10, 16), (100, 64), (1000, 8), (1000, 64), (1000, 1000), (10_000, 64), (50, 20_000)]
    {
        let degree = catalogue.scaled(degree);
        add_integer_gcd(catalogue, degree, bits);
    }
    let degree = catalogue.scaled(2000);
    catalogue.add(format!("gcd, coprime {degree}x64"), move |rng| over_z(Operation::Gcd, rng, degree, 64));
}

fn add_modular_gcd(catalogue: &mut Catalogue, len: usize, (name, p): (&str, u64)) {
    catalogue.add(format!("gcd, {len} mod {name}"), move |rng| {
        let [h, a, b] = [(); 3].map(|()| {
            Poly::from_integers(
                Residues::new(p).unwrap(),
                (0..len).map(|i| rng.u64(u64::from(i + 1 == len)..p)),
            )
        });
        let inputs = [&h * a, &h * b].map(|f| f.coefficients().iter().map(|&c| c.into()).collect());
        Job::new(Operation::Gcd, Some(p), inputs.into())
    });
}

fn add_integer_gcd(catalogue: &mut Catalogue, degree: usize, bits: usize) {
    catalogue.add(format!("gcd, {degree}x{bits}"), move |rng| {
        let [h, a, b] = [(); 3].map(|()| Poly::new(Integers, integers(rng, degree + 1, bits)));
        Job::new(Operation::Gcd, None, [&h * a, &h * b].map(Poly::into_coefficients).into())
    });
}

fn series(catalogue: &mut Catalogue) {
    use Operation::{Compose, Evaluate, Exp, Interpolate, Inverse, Log, Revert, Sqrt};
    catalogue.group = "series";
    let long = [Inverse, Log, Exp, Sqrt].map(|operation| (operation, 500_000));
    for (operation, len) in long.into_iter().chain([
        (Compose, 50_000),
        (Revert, 50_000),
        (Evaluate, 1 << 17),
        (Interpolate, 1 << 17),
    ]) {
        for modulus in [P30, Q30] {
            add_series(catalogue, operation, len, Some(modulus));
        }
    }
    catalogue.group = "more series";
    add_series(catalogue, Inverse, 10_000_000, Some(P30));
    add_series(catalogue, Exp, 1000, None);
    add_series(catalogue, Revert, 1000, None);
}

/// Over Q, the input has integers of 8 bits.
fn add_series(catalogue: &mut Catalogue, operation: Operation, len: usize, modulus: Option<(&str, u64)>) {
    let (len, ring) =
        (catalogue.scaled(len), modulus.map_or("over Q".to_owned(), |(name, _)| format!("mod {name}")));
    let modulus = modulus.map(|(_, p)| p);
    catalogue.add(format!("{}, {len} {ring}", format!("{operation:?}").to_lowercase()), move |rng| {
        let count = if matches!(operation, Operation::Compose | Operation::Evaluate | Operation::Interpolate)
        {
            2
        } else {
            1
        };
        let mut inputs: Vec<List> = (0..count)
            .map(|_| if let Some(p) = modulus { residues(rng, len, p) } else { integers(rng, len, 8) })
            .collect();
        match operation {
            Operation::Log | Operation::Sqrt => inputs[0][0] = Integer::ONE,
            Operation::Exp | Operation::Revert | Operation::Compose => inputs[count - 1][0] = Integer::ZERO,
            Operation::Interpolate => {
                let gap = modulus.unwrap_or(u64::MAX) / len as u64;
                inputs[0] = (0..len as u64).map(|i| (i * gap + rng.u64(..gap)).into()).collect();
                rng.shuffle(&mut inputs[0]);
            }
            _ => {}
        }
        Job::new(operation, modulus, inputs)
    });
}

fn resultant(catalogue: &mut Catalogue) {
    catalogue.group = "resultant";
    for (degree, bits) in [(100, 64), (1000, 32), (200, 1000)] {
        let degree = catalogue.scaled(degree);
        catalogue.add(format!("resultant, {degree}x{bits}"), move |rng| {
            over_z(Operation::Resultant, rng, degree, bits)
        });
    }
    let (degree, (name, p)) = (catalogue.scaled(50_000), P30);
    catalogue.add(format!("resultant, {degree} mod {name}"), move |rng| {
        Job::new(
            Operation::Resultant,
            Some(p),
            vec![residues(rng, degree + 1, p), residues(rng, degree + 1, p)],
        )
    });
}

fn factor(catalogue: &mut Catalogue) {
    catalogue.group = "factor";
    let job = |modulus, list| Job::new(Operation::Factor, modulus, vec![list]);
    for (name, p) in [P30, P60] {
        let degree = catalogue.scaled(1000);
        catalogue.add(format!("factor, {degree} mod {name}"), move |rng| {
            job(Some(p), residues(rng, degree + 1, p))
        });
    }
    let degree = catalogue.scaled(100);
    catalogue.add(format!("factor, five of {degree}x64"), move |rng| {
        let factors = [(); 5].map(|()| Poly::new(Integers, integers(rng, degree + 1, 64)));
        job(None, Poly::product(Integers, &factors).unwrap().into_coefficients())
    });
    let roots = catalogue.scaled(128).ilog2() as usize;
    catalogue
        .add(format!("factor, Swinnerton-Dyer {}", 1 << roots), move |_| job(None, swinnerton_dyer(roots)));
}

/// The polynomial whose roots are all sums of `-1` and of the square roots of the first primes, with either sign.
fn swinnerton_dyer(count: usize) -> List {
    let (x, zero) = (Poly::from_integers(Integers, [0, 1]), Poly::zero(Integers));
    let adjoin = |f: Poly<Integers>, p: i32| {
        // f(x + sqrt(p)) = a + sqrt(p) b, by Horner's rule.
        let step = |(a, b): (Poly<Integers>, Poly<Integers>), c: &Integer| {
            (&a * &x + b.scale(&p.into()) + Poly::new(Integers, [c.clone()]), b * &x + a)
        };
        let (a, b) = f.coefficients().iter().rfold((zero.clone(), zero.clone()), step);
        &a * &a - (&b * &b).scale(&p.into())
    };
    (2..)
        .filter(|n| (2..*n).all(|d| n % d != 0))
        .take(count)
        .fold(Poly::from_integers(Integers, [1, 1]), adjoin)
        .into_coefficients()
}

fn over_z(operation: Operation, rng: &mut Rng, degree: usize, bits: usize) -> Job {
    Job::new(operation, None, vec![integers(rng, degree + 1, bits), integers(rng, degree + 1, bits)])
}

/// Residues other than 0.
fn residues(rng: &mut Rng, len: usize, p: u64) -> List {
    (0..len).map(|_| rng.u64(1..p).into()).collect()
}

/// Integers other than 0 of either sign, with magnitudes of up to `bits` bits.
fn integers(rng: &mut Rng, len: usize, bits: usize) -> List {
    let random = || {
        let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(|_| rng.u8(..)).chain([0]).collect();
        let magnitude = &Integer::from_le_bytes(&bytes) >> (bits.next_multiple_of(8) - bits);
        if rng.bool() { -magnitude } else { magnitude }
    };
    std::iter::repeat_with(random).filter(|n| !n.is_zero()).take(len).collect()
}
