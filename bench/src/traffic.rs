//! Rational functions from text to text: whole processes of Bezout, beside FLINT's reader and printer.
//!
//! The recordings are not ours to publish. `BEZOUT_SHARED` names the folder that has `traffic/` and `cases/files/`.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use fastrand::Rng;

use crate::peers::FRACTIONS_PEER;

const ROUNDS: usize = 3;
/// Its reply parts those to the commands from those to the requests.
const MARK: &str = "123456789101112131415";

/// Prints a table, and returns whether the answers agree.
pub fn report(seed: u64, scale: f64, threads: usize, alone: bool) -> bool {
    println!("| traffic | requests | Bezout, ms | FLINT, ms | ratio |\n|---|--:|--:|--:|--:|");
    let (mut agreed, mut ratios) = (true, Vec::new());
    for (name, text, client) in recordings().into_iter().chain(generated(&mut Rng::with_seed(seed), scale)) {
        let mut lines = text.lines();
        let variables: Vec<&str> = lines.next().unwrap().split(',').collect();
        let requests: Vec<&str> = lines.collect();
        let (mut own, mut peer) = (f64::INFINITY, f64::INFINITY);
        for round in 0..ROUNDS {
            let (seconds, replies) = client(&variables, &requests, threads);
            own = own.min(seconds);
            assert_eq!(replies.len(), requests.len());
            // The comparison takes longer than the work, and so is made once.
            let replies = if round == 0 { &replies[..] } else { &[] };
            match FRACTIONS_PEER.filter(|_| !alone).map(|replay| replay(&variables, &requests, replies)) {
                Some(Some(seconds)) => peer = peer.min(seconds),
                Some(None) => {
                    println!("THE ANSWERS DIFFER: {name}");
                    agreed = false;
                }
                None => {}
            }
        }
        ratios.extend(peer.is_finite().then_some(peer / own));
        let beside = if peer.is_finite() {
            format!("{:.0} | {:.2}", 1000.0 * peer, peer / own)
        } else {
            "|".to_owned()
        };
        println!("| {name} | {} | {:.0} | {beside} |", requests.len(), 1000.0 * own);
    }
    if let Some(worst) = ratios.iter().copied().reduce(f64::min) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!("\nGeometric mean {mean:.2}, worst {worst:.2}.\n");
    }
    agreed
}

/// Gives the seconds that a process takes for the requests on some threads, and its replies.
type Client = fn(&[&str], &[&str], usize) -> (f64, Vec<String>);

/// A name, the line of variables with a line for each request, and who answers them.
type Recording = (String, String, Client);

fn recordings() -> Vec<Recording> {
    let shared = PathBuf::from(std::env::var_os("BEZOUT_SHARED").unwrap_or("../../shared".into()));
    let paths: BTreeSet<_> = fs::read_dir(shared.join("traffic"))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect();
    let unpacked = |path: &PathBuf| {
        let name = path.file_name()?.to_str()?.strip_suffix(".requests.xz")?;
        let text = Command::new("xz").arg("-dc").arg(path).output().expect("xz is installed").stdout;
        Some((name.to_owned(), String::from_utf8(text).unwrap(), fermat as Client))
    };
    let amplitude = fs::read_to_string(shared.join("cases/files/aajamp.txt")).ok().map(|text| {
        let names: BTreeSet<_> =
            text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.starts_with('x')).collect();
        let text = format!("{}\n{}", Vec::from_iter(names).join(","), text.replace(['\n', ' '], ""));
        ("`cancel` of a two-loop amplitude".to_owned(), text, cancel as Client)
    });
    paths.iter().filter_map(unpacked).chain(amplitude).collect()
}

/// Sums of fractions whose denominators are products from a small stock of factors. The scale multiplies the summands.
fn generated(rng: &mut Rng, scale: f64) -> Vec<Recording> {
    let shapes = [
        (1, 3, 2, 5, 20_000),
        (1, 6, 25, 80, 200),
        (2, 4, 8, 40, 500),
        (4, 8, 20, 10, 30),
        (3, 60, 300, 10, 1),
        (12, 3, 4, 5, 20),
    ];
    let recording = |(count, summands, terms, bits, requests): (usize, usize, usize, u32, usize)| {
        let summands = (summands as f64 * scale).ceil() as usize;
        let names: Vec<String> = (0..count).map(|i| format!("x{i}")).collect();
        let mut polynomial = |terms: usize, degree: usize, bits: u32| {
            let mut term = |powers: usize| {
                let coefficient = format!("{}{}", rng.choice(["+", "-"]).unwrap(), rng.u128(1..1 << bits));
                let exponents = (0..powers).fold(vec![0; count], |mut exponents, _| {
                    exponents[rng.usize(..count)] += 1;
                    exponents
                });
                names
                    .iter()
                    .zip(exponents)
                    .filter(|&(_, e)| e > 0)
                    .fold(coefficient, |term, (name, e)| format!("{term}*{name}^{e}"))
            };
            (0..terms).map(|i| term((i * (degree + 1)).div_ceil(terms).min(degree))).collect::<String>()
        };
        let stock: Vec<String> = (0..12).map(|i| polynomial(count.min(2) + 1, 1 + i / 9, 2) + "+4").collect();
        let numerators: Vec<String> = (0..summands * requests)
            .map(|_| polynomial(terms, (terms as f64).powf(1.0 / count as f64) as usize * count.min(3), bits))
            .collect();
        let mut summand = |numerator: &String| {
            let factors: Vec<String> =
                (0..3).map(|_| format!("({})^{}", rng.choice(&stock).unwrap(), rng.u8(1..3))).collect();
            format!("+({numerator})/({})", factors.join("*"))
        };
        let lines = numerators
            .chunks(summands)
            .map(|chunk| format!("\n0{}", chunk.iter().map(&mut summand).collect::<String>()));
        let name = format!("generated: {count} variables, {summands} summands of {terms} terms, {bits} bits");
        (name, names.join(",") + &lines.collect::<String>(), fermat as Client)
    };
    shapes.map(recording).into()
}

fn fermat(variables: &[&str], requests: &[&str], threads: usize) -> (f64, Vec<String>) {
    let declarations: String = variables.iter().map(|name| format!("&(J={name})\n")).collect();
    let input = format!("&(M=' ')\n&(t=0)\n{declarations}{MARK}\n{}\n", requests.join("\n"));
    let (seconds, output) = timed(
        Command::new(program().with_file_name("bezout-fermat"))
            .env("BEZOUT_FERMAT_THREADS", threads.to_string()),
        &input,
    );
    let blocks = output.split_once(MARK).unwrap().1.split("\n\n").map(|block| block.replace('\n', ""));
    (seconds, blocks.filter(|block| !block.is_empty()).collect())
}

fn cancel(_: &[&str], requests: &[&str], threads: usize) -> (f64, Vec<String>) {
    let (seconds, output) = timed(
        Command::new(program()).args(["cancel", "-", "--expression", &format!("--threads={threads}")]),
        requests[0],
    );
    (seconds, vec![output.replace(['\n', ' '], "")])
}

fn program() -> PathBuf {
    std::env::var_os("BEZOUT").expect("bench/run names the command").into()
}

/// With all input at hand, and the output to a file.
fn timed(command: &mut Command, input: &str) -> (f64, String) {
    let path = |name: &str| std::env::temp_dir().join(format!("bezout-bench-{}.{name}", std::process::id()));
    let (given, printed) = (path("in"), path("out"));
    fs::write(&given, input).unwrap();
    command.stdin(File::open(&given).unwrap()).stdout(File::create(&printed).unwrap());
    let start = Instant::now();
    assert!(command.status().unwrap().success());
    let (seconds, output) = (start.elapsed().as_secs_f64(), fs::read_to_string(&printed).unwrap());
    [&given, &printed].into_iter().for_each(|path| fs::remove_file(path).unwrap());
    (seconds, output)
}
