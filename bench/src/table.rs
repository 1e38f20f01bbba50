//! The report, as a Markdown table.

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
}

impl Table {
    pub fn new(group: &str) -> Self {
        println!("| {group} | Bezout, ms | peers, ms | ratio | Bezout, MB | first peer, MB |");
        println!("|---|--:|---|--:|--:|--:|");
        Self { ratios: Vec::new(), memory_ratios: Vec::new() }
    }

    /// Prints a row for the measurements, of which Bezout's is the first. Returns whether the answers agree.
    pub fn add(&mut self, name: &str, measurements: &[Measurement]) -> bool {
        let (own, peers) = measurements.split_first().expect("Bezout does every workload");
        let times: Vec<String> =
            peers.iter().map(|peer| format!("{} {}", peer.program, milliseconds(peer))).collect();
        let ratio = peers.iter().map(|peer| peer.seconds / own.seconds).reduce(f64::min);
        let memory = peers.first().map(|peer| peer.megabytes);
        self.ratios.extend(ratio);
        self.memory_ratios.extend(memory.map(|peer| own.megabytes / peer));
        let agreed = peers.iter().all(|peer| peer.digest == own.digest);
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

    pub fn finish(self) {
        if !self.ratios.is_empty() {
            let mean =
                (self.ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / self.ratios.len() as f64).exp();
            let worst = self.ratios.iter().copied().fold(f64::INFINITY, f64::min);
            let memory = self.memory_ratios.iter().copied().fold(0.0, f64::max);
            println!(
                "\nGeometric mean {mean:.2}, worst {worst:.2}; memory at most {memory:.2} times the first peer's."
            );
        }
        println!();
    }
}

/// Three significant digits.
fn milliseconds(measurement: &Measurement) -> String {
    let value = 1000.0 * measurement.seconds;
    format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
}
