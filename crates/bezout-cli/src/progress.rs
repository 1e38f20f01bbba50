//! A line on the terminal that shows how long work is getting on.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use bezout::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows nothing.
const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// The line is shown from a second on, and cleared when this is dropped.
pub struct Display {
    bar: ProgressBar,
    /// Hanging up stops the thread.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Display {
    /// `None` unless standard error is a terminal.
    pub fn start() -> Option<Self> {
        stderr().is_terminal().then_some(())?;
        let bar = ProgressBar::hidden()
            .with_style(ProgressStyle::with_template("working for {elapsed} {msg}").ok()?);
        let ((sender, receiver), shown) = (mpsc::channel(), bar.clone());
        let tick = move || {
            if receiver.recv_timeout(QUIET) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    shown.tick();
                }
            }
            shown.finish_and_clear();
        };
        Some(Self { bar, ticker: Some((sender, std::thread::Builder::new().spawn(tick).ok()?)) })
    }

    pub fn listener(&self) -> impl Fn(Progress) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |progress| {
            let total = progress.total.map_or(String::new(), |total| format!(" of {total}"));
            bar.set_message(format!("({}{total} {})", progress.done, progress.unit));
        }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.ticker.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}
