//! Times Bezout beside its peers, compares the answers, and prints a table for each group of workloads.
//!
//! Each measurement is a process of its own, so that its peak memory is its own too.

mod approx;
mod butterflies;
mod job;
mod peers;
mod roots;
mod stopwatch;
mod table;
mod traffic;
mod workloads;
mod written;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::{Command, ExitCode};

use peers::programs;
use stopwatch::Stopwatch;
use table::{Measurement, Table};
use workloads::Workload;

/// The programs take turns this often, so that a slow spell of the machine hits all alike.
const ROUNDS: usize = 3;
/// A program that takes more seconds than this runs once.
const SLOW: f64 = 3.0;

struct Options {
    threads: usize,
    seed: u64,
    scale: f64,
    /// Leaves out the peers.
    alone: bool,
    /// Times the command, and holds it against the library.
    through_command: bool,
    /// In a measuring process: the indices of the workload and of the program.
    child: Option<(usize, usize)>,
    words: Vec<String>,
}

fn options() -> Option<Options> {
    let mut options = Options {
        threads: 1,
        seed: 1,
        scale: 1.0,
        alone: false,
        through_command: false,
        child: None,
        words: Vec::new(),
    };
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--threads" => options.threads = arguments.next()?.parse().ok()?,
            "--seed" => options.seed = arguments.next()?.parse().ok()?,
            "--scale" => options.scale = arguments.next()?.parse().ok()?,
            "--alone" => options.alone = true,
            "--through" => {
                let way = arguments.next()?;
                options.through_command = ["library", "command"].iter().position(|known| *known == way)? == 1;
            }
            "--child" => {
                options.child = Some((arguments.next()?.parse().ok()?, arguments.next()?.parse().ok()?))
            }
            flag if flag.starts_with('-') => return None,
            _ => options.words.push(argument),
        }
    }
    Some(options)
}

fn main() -> ExitCode {
    if std::env::args().any(|argument| argument == "--flint-roots") {
        roots::serve_flint();
        return ExitCode::SUCCESS;
    }
    let Some(options) = options() else {
        eprintln!(
            "usage: bench/run [--threads N] [--seed S] [--scale FACTOR] [--alone] [--through command] [WORD...]"
        );
        return ExitCode::from(2);
    };
    if options.words.first().is_some_and(|word| word == "roots") {
        let control = bezout::Control::new().threads(options.threads);
        let agreed = control.run(|| roots::report(&options.words, options.seed, options.alone));
        return if agreed { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    let workloads = workloads::all(options.scale);
    if let Some((workload, program)) = options.child {
        measure_here(&workloads[workload], program, &options);
        return ExitCode::SUCCESS;
    }
    let wanted = |(_, workload): &(usize, &Workload)| {
        let is_usual = !workloads::OPTIONAL.contains(&workload.group);
        let matches = |word: &String| match word.split_once(':') {
            Some((group, part)) => workload.group == group && workload.name.contains(part),
            None => workload.group == word || is_usual && workload.name.contains(word),
        };
        options.words.is_empty() && is_usual || options.words.iter().any(matches)
    };
    let chosen: Vec<_> = workloads.iter().enumerate().filter(wanted).collect();
    let [approximate, butterflies, traffic] = ["approximate", "butterflies", "traffic"]
        .map(|name| options.words.is_empty() || options.words.iter().any(|word| word == name));
    if chosen.is_empty() && !approximate && !butterflies && !traffic {
        eprintln!("no workload matches");
        return ExitCode::from(2);
    }
    let mut agreed = true;
    for group in chosen.chunk_by(|a, b| a.1.group == b.1.group) {
        let mut table = Table::new(group[0].1.group);
        for &(index, workload) in group {
            agreed &= table.add(&workload.name, &measure_all(index, workload.group, &options));
        }
        table.finish();
    }
    if traffic {
        agreed &= traffic::report(options.seed, options.scale, options.threads, options.alone);
    }
    if butterflies {
        butterflies::report();
    }
    if approximate {
        bezout::Control::new().threads(options.threads).run(|| approx::report(options.seed, options.alone));
    }
    if agreed { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The best round of each program that can do the workload.
fn measure_all(workload: usize, group: &str, options: &Options) -> Vec<Measurement> {
    let mut best: Vec<Measurement> = Vec::new();
    for round in 0..ROUNDS {
        for (program, (name, _)) in programs(group, options.alone, options.through_command).iter().enumerate()
        {
            match best.iter_mut().find(|known| known.program == *name) {
                Some(known) if known.seconds < SLOW => {
                    let again = measure_apart(workload, program, name).expect("it ran before");
                    known.seconds = known.seconds.min(again.seconds);
                }
                None if round == 0 => best.extend(measure_apart(workload, program, name)),
                _ => {}
            }
        }
    }
    best
}

fn measure_apart(workload: usize, program: usize, name: &'static str) -> Option<Measurement> {
    let mut command = Command::new(std::env::current_exe().expect("the program has a path"));
    command.args(std::env::args().skip(1)).args(["--child", &workload.to_string(), &program.to_string()]);
    let output = command.output().expect("the program starts");
    if !output.status.success() {
        eprintln!("{name} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
        assert!(program > 0, "only a peer may fail");
    }
    let text = String::from_utf8_lossy(&output.stdout);
    let mut fields = text.split_whitespace();
    Some(Measurement {
        program: name,
        seconds: fields.next()?.parse().ok()?,
        megabytes: fields.next()?.parse().ok()?,
        digest: fields.next()?.parse().ok()?,
    })
}

fn measure_here(workload: &Workload, program: usize, options: &Options) {
    let control = bezout::Control::new().threads(options.threads).max_memory(u64::MAX);
    let job = control.run(|| (workload.make)(&mut fastrand::Rng::with_seed(options.seed)));
    let (job, mut stopwatch) = (job::Job { threads: options.threads, ..job }, Stopwatch::default());
    let unordered = job.operation.gives_factors();
    if let Some(mut answer) = control.run(|| {
        programs(workload.group, options.alone, options.through_command)[program].1(job, &mut stopwatch)
    }) {
        if unordered {
            answer.sort();
        }
        let mut digest = DefaultHasher::new();
        answer.hash(&mut digest);
        println!("{} {} {}", stopwatch.seconds, stopwatch.megabytes, digest.finish());
    }
}
