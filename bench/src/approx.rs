//! The approximate gcd: Nagasaka's experiment on fresh pairs, and its time beside fplll on his first lattice.

use std::io::Write;
use std::process::{Command, Stdio};

use bezout::Reference;
use bezout::{ApproxGcd, ApproxOptions, Integer, Integers, MultiPoly};
use fastrand::Rng;

use crate::stopwatch::Stopwatch;

type Zx = MultiPoly<Integers>;

/// Pairs in each column.
const PAIRS: usize = 300;
/// The chance that a coefficient has no noise, with the successes of 100 in the paper's two sets.
const COLUMNS: [(f64, [u32; 2]); 3] = [(0.75, [99, 99]), (0.5, [93, 96]), (0.0, [97, 91])];

const FPLLL: &str = "
import sys, time
from fpylll import LLL, IntegerMatrix
lattice = IntegerMatrix.from_matrix([[int(entry) for entry in line.split()] for line in sys.stdin])
start = time.perf_counter()
LLL.reduction(lattice)
print(time.perf_counter() - start)
";

fn dense(degree: u64, mut coefficient: impl FnMut() -> i64) -> Zx {
    let monomials = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| [i, j]));
    MultiPoly::new(Integers, ["x", "y"], monomials.map(|monomial| (monomial, coefficient().into()))).unwrap()
}

/// Two polynomials of a total degree, with a common factor of the `shared` degree before one digit gets noise.
fn pair(rng: &mut Rng, degree: u64, shared: u64, clean: f64) -> Reference {
    let [h, a, b] = [shared, degree - shared, degree - shared]
        .map(|degree| dense(degree, || rng.i64(1..=100) * (2 * rng.i64(0..2) - 1)));
    let products = [&h * a, &h * b];
    let largest =
        products.iter().flat_map(Zx::terms).map(|(_, c)| i64::try_from(c).unwrap().abs()).max().unwrap();
    let place = rng.u32(..=largest.ilog10());
    let inputs = products.map(|f| {
        f + dense(degree, || if rng.f64() < clean { 0 } else { rng.i64(-9..=9) * 10i64.pow(place) })
    });
    Reference { inputs, base: 10.into(), places: vec![place] }
}

fn solve(pair: &Reference) -> Option<ApproxGcd> {
    MultiPoly::approx_gcd(&pair.inputs, &ApproxOptions::new().digits(10, pair.places.clone()).tolerance(9))
        .ok()
}

fn succeeds(pair: &Reference, shared: u64, found: Option<ApproxGcd>) -> bool {
    found.is_some_and(|found| {
        let exact =
            (0..2).all(|i| &found.gcd * &found.cofactors[i] + &found.perturbations[i] == pair.inputs[i]);
        exact
            && found.tolerance <= 9.into()
            && found.gcd.terms().any(|(exponents, _)| exponents.iter().sum::<u64>() >= shared)
    })
}

fn fplll_seconds(rows: &[Vec<Integer>]) -> f64 {
    let mut child = Command::new(".venv/bin/python")
        .args(["-c", FPLLL])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let lines: Vec<String> =
        rows.iter().map(|row| row.iter().map(Integer::to_string).collect::<Vec<_>>().join(" ")).collect();
    writeln!(child.stdin.take().unwrap(), "{}", lines.join("\n")).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout)
        .unwrap()
        .trim()
        .parse()
        .expect("fpylll is installed")
}

pub fn report(seed: u64, alone: bool) {
    let mut rng = Rng::with_seed(seed);
    println!(
        "| chance of no noise | Bezout, of {PAIRS} | the paper's two columns, of 100 each | its algorithm here, at the degree 2 |"
    );
    println!("|--:|--:|--:|--:|");
    for (clean, [first, second]) in COLUMNS {
        let (mut solved, mut literal) = (0, Vec::new());
        for _ in 0..PAIRS {
            let degree = rng.u64(2..=6);
            let shared = rng.u64(1..=degree.min(3));
            let pair = pair(&mut rng, degree, shared, clean);
            solved += usize::from(succeeds(&pair, shared, solve(&pair)));
            if degree == 2 && !alone {
                literal.push(succeeds(&pair, shared, pair.solve(&9.into()).unwrap()));
            }
        }
        println!(
            "| {clean} | {solved} | {first} and {second} | {} of {} |",
            literal.iter().filter(|&&success| success).count(),
            literal.len()
        );
    }
    println!(
        "\n| total degree, and the gcd's | Bezout, ms | fplll, ms | rows | ratio | Bezout, MB |\n|---|--:|--:|--:|--:|--:|"
    );
    for (degree, shared) in [5, 6].into_iter().flat_map(|degree| [1, 1, 2, 3].map(|shared| (degree, shared)))
    {
        let (pair, mut stopwatch) = (pair(&mut rng, degree, shared, 0.5), Stopwatch::default());
        assert!(succeeds(&pair, shared, stopwatch.time(|| solve(&pair))), "a timed pair is solved");
        let rows = pair.first_lattice().unwrap();
        let (own, peer) =
            (1000.0 * stopwatch.seconds, if alone { f64::NAN } else { 1000.0 * fplll_seconds(&rows) });
        println!(
            "| {degree}, {shared} | {own:.1} | {peer:.0} | {} | {:.0} | {:.1} |",
            rows.len(),
            peer / own,
            stopwatch.megabytes
        );
    }
}
