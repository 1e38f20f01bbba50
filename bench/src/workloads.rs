//! The workloads, with seeded random inputs.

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
    scale: f64,
}

impl Catalogue {
    fn add(&mut self, name: String, make: impl Fn(&mut Rng) -> Job + 'static) {
        self.workloads.push(Workload { group: self.group, name, make: Box::new(make) });
    }

    fn scaled(&self, size: usize) -> usize {
        (size as f64 * self.scale).ceil() as usize
    }
}

/// Every workload, with its length or number of terms multiplied by `scale`.
pub fn all(scale: f64) -> Vec<Workload> {
    let mut catalogue = Catalogue { workloads: Vec::new(), group: "", scale };
    univariate(&mut catalogue);
    catalogue.workloads
}

fn univariate(catalogue: &mut Catalogue) {
    catalogue.group = "univariate";
    for (len, (name, p)) in [(500_000, P30), (500_000, Q30), (500_000, P60), (1000, P60)] {
        let len = catalogue.scaled(len);
        catalogue.add(format!("product, {len} mod {name}"), move |rng| Job {
            operation: Operation::Product,
            modulus: Some(p),
            inputs: vec![residues(rng, len, p), residues(rng, len, p)],
        });
    }
    let degree = catalogue.scaled(1000);
    catalogue
        .add(format!("product, {degree}x1000"), move |rng| over_z(Operation::Product, rng, degree, 1000));
    for (len, (name, p)) in [(1000, P30), (50_000, P30), (1000, P60), (50_000, P60)] {
        let len = catalogue.scaled(len);
        catalogue.add(format!("gcd, {len} mod {name}"), move |rng| {
            let [h, a, b] =
                [(); 3].map(|()| Poly::from_integers(Residues::new(p).unwrap(), residues(rng, len, p)));
            let inputs = [&h * a, &h * b].map(|f| f.coefficients().iter().map(|&c| c.into()).collect());
            Job { operation: Operation::Gcd, modulus: Some(p), inputs: inputs.into() }
        });
    }
    for (degree, bits) in
        [(10, 16), (100, 64), (1000, 8), (1000, 64), (1000, 1000), (10_000, 64), (50, 20_000)]
    {
        let degree = catalogue.scaled(degree);
        catalogue.add(format!("gcd, {degree}x{bits}"), move |rng| {
            let [h, a, b] = [(); 3].map(|()| Poly::new(Integers, integers(rng, degree + 1, bits)));
            Job {
                operation: Operation::Gcd,
                modulus: None,
                inputs: [&h * a, &h * b].map(Poly::into_coefficients).into(),
            }
        });
    }
    let degree = catalogue.scaled(2000);
    catalogue.add(format!("gcd, coprime {degree}x64"), move |rng| over_z(Operation::Gcd, rng, degree, 64));
}

fn over_z(operation: Operation, rng: &mut Rng, degree: usize, bits: usize) -> Job {
    Job {
        operation,
        modulus: None,
        inputs: vec![integers(rng, degree + 1, bits), integers(rng, degree + 1, bits)],
    }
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
