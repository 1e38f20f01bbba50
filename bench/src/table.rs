//! The report, as a Markdown table.

use crate::peers::{ALGORITHMS, LIBRARY, PATIENCE, YARDSTICK};

pub struct Measurement {
    pub program: &'static str,
    pub seconds: f64,
    pub megabytes: f64,
    /// A hash of the answer.
    pub digest: u64,
}

pub struct Table {
    ratios: Vec<f64>,
    memory_ratios: Vec<f64>,
    /// Bezout's time over that of an algorithm that it did not choose.
    regrets: Vec<f64>,
    /// The command's time over the library's, where that is over a millisecond.
    overheads: Vec<f64>,
}

impl Table {
    pub fn new(group: &str) -> Self {
        println!("| {group} | Bezout, ms | peers, ms | ratio | Bezout, MB | first peer, MB |");
        println!("|---|--:|---|--:|--:|--:|");
        Self { ratios: Vec::new(), memory_ratios: Vec::new(), regrets: Vec::new(), overheads: Vec::new() }
    }

    /// Prints a row for the measurements, of which Bezout's is the first. Returns whether the answers agree.
    pub fn add(&mut self, name: &str, measurements: &[Measurement]) -> bool {
        let (own, peers) = measurements.split_first().expect("Bezout does every workload");
        let time = |peer: &Measurement| match peer.program {
            YARDSTICK => format!(
                "{YARDSTICK} {} ({:.1} times as fast)",
                milliseconds(peer),
                own.seconds / peer.seconds
            ),
            program => format!(
                "{program} {}{}",
                if peer.seconds == PATIENCE { "over " } else { "" },
                milliseconds(peer)
            ),
        };
        let times: Vec<String> = peers.iter().map(time).collect();
        let is_own = |peer: &&Measurement| ALGORITHMS.iter().any(|(name, _)| *name == peer.program);
        self.regrets.extend(peers.iter().filter(is_own).map(|other| own.seconds / other.seconds));
        let library = peers.iter().find(|peer| peer.program == LIBRARY && peer.seconds > 1e-3);
        self.overheads.extend(library.map(|library| own.seconds / library.seconds));
        let rivals = peers.iter().filter(|peer| peer.program != YARDSTICK);
        let ratio = rivals
            .clone()
            .filter(|peer| !is_own(peer) && peer.program != LIBRARY)
            .map(|peer| peer.seconds / own.seconds)
            .reduce(f64::min);
        let memory = peers.first().map(|peer| peer.megabytes);
        self.ratios.extend(ratio);
        self.memory_ratios.extend(memory.map(|peer| own.megabytes / peer));
        let agreed = rivals.filter(|peer| peer.seconds != PATIENCE).all(|peer| peer.digest == own.digest);
        println!(
            "| {name} | {} | {} | {} | {:.1} | {} |{}",
            milliseconds(own),
            times.join(", "),
            ratio.map_or(String::new(), |ratio| format!("{ratio:.2}")),
            own.megabytes,
            memory.map_or(String::new(), |megabytes| format!("{megabytes:.1}")),
            if agreed { "" } else { " THE ANSWERS DIFFER" },
        );
        agreed
    }

    pub fn finish(mut self) {
        if !self.ratios.is_empty() {
            let mean =
                (self.ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / self.ratios.len() as f64).exp();
            self.ratios.sort_by(f64::total_cmp);
            let (worst, count) = (self.ratios[0], self.ratios.len());
            let median = (self.ratios[(count - 1) / 2] + self.ratios[count / 2]) / 2.0;
            let memory = self.memory_ratios.iter().copied().fold(0.0, f64::max);
            println!(
                "\nMedian {median:.2}, geometric mean {mean:.2}, worst {worst:.2}; memory at most {memory:.2} times the first peer's."
            );
        }
        if let Some(overhead) = self.overheads.into_iter().reduce(f64::max) {
            println!(
                "Over a millisecond, the command takes at most {overhead:.2} times as long as the library."
            );
        }
        if let Some(regret) = self.regrets.into_iter().reduce(f64::max) {
            println!("`auto` takes at most {regret:.2} times as long as the best algorithm.");
        }
        println!();
    }
}

/// Three significant digits.
fn milliseconds(measurement: &Measurement) -> String {
    let value = 1000.0 * measurement.seconds;
    format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
}
