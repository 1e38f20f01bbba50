//! The turns of the protocol: prompts, commands and replies.

use std::borrow::Cow;
use std::io;
use std::io::Write;
use std::process::ExitCode;

use crate::algebra::Algebra;
use crate::fault::Fault;
use crate::pipe::Pipe;
use crate::syntax::is_in_name;

const BANNER: &str = concat!("Bezout ", env!("CARGO_PKG_VERSION"), ", speaking Fermat's protocol.\n");
const TIMING: &str = " Elapsed CPU time: 0.000\n\n";

pub struct Dialogue {
    pipe: Pipe,
    algebra: Algebra,
    prompt: &'static str,
    is_timed: bool,
    /// FIRE would take the text of an error for a coefficient, but it stops at the end of the file.
    ends_on_error: bool,
    /// Kira sends `&(_t=0)` before it declares its variables, and FIRE after.
    has_seen_t: bool,
}

impl Dialogue {
    pub fn new(pipe: Pipe) -> Self {
        Self {
            pipe,
            algebra: Algebra::new(),
            prompt: ">",
            is_timed: true,
            ends_on_error: false,
            has_seen_t: false,
        }
    }

    /// A client that has gone is no fault.
    pub fn run(mut self) -> ExitCode {
        let status = self.turns().unwrap_or(ExitCode::SUCCESS);
        let _ = self.pipe.flush();
        status
    }

    fn turns(&mut self) -> io::Result<ExitCode> {
        self.pipe.write(BANNER);
        let mut line = Vec::new();
        loop {
            if self.is_timed {
                self.pipe.write(TIMING);
            }
            self.pipe.write(self.prompt);
            self.pipe.read(&mut line)?;
            // The strict check is many times as fast.
            let bytes = line.trim_ascii();
            let request =
                str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
            match request.strip_suffix(';').map_or(&*request, str::trim_end) {
                "" => self.pipe.write("\n"),
                "&q" => {
                    self.pipe.write("\n bye\n");
                    return Ok(ExitCode::SUCCESS);
                }
                "&d" => {
                    self.pipe.write("Enter display size. \n");
                    self.pipe.write(self.prompt);
                    self.pipe.read(&mut line)?;
                    self.pipe.write_value(b"0");
                }
                request => {
                    if let Err(fault) = self.answer(request) {
                        let blocks = fault.blocks(request);
                        self.pipe.log(blocks.as_bytes());
                        // FIRE would wait for ever for the `0` that confirms a variable.
                        let is_fire_declaring =
                            self.prompt.is_empty() && !self.has_seen_t && request.starts_with("&(J");
                        if self.ends_on_error || is_fire_declaring {
                            let _ = io::stderr().write_all(blocks.as_bytes());
                            return Ok(ExitCode::FAILURE);
                        }
                        self.pipe.write(&blocks);
                    }
                }
            }
        }
    }

    fn answer(&mut self, request: &str) -> Result<(), Fault> {
        let value = if let Some(command) = request.strip_prefix('&') {
            self.command(unbracketed(command))?;
            b"0"
        } else if let Some(name) = request.strip_prefix('@') {
            self.algebra.forget(unbracketed(name))?;
            b"0"
        } else if let Some((name, text)) = assignment(request) {
            self.algebra.assign(name, text)?
        } else {
            self.algebra.evaluate(request)?
        };
        self.pipe.write_value(value);
        Ok(())
    }

    fn command(&mut self, command: &str) -> Result<(), Fault> {
        match command.split_once('=').map_or((command, ""), |(name, value)| (name.trim(), value.trim())) {
            ("M", "' '" | "''") => {
                self.prompt = "";
                self.pipe.write(" Prompt changed.\n");
            }
            ("t", switch @ ("0" | "1")) => self.is_timed = switch == "1",
            ("_o", number) => self.ends_on_error |= number == "16",
            ("_t", _) => self.has_seen_t = true,
            ("U" | "_s" | "_G", _) => {}
            ("J", name) => match name.strip_prefix('-') {
                Some(name) => self.algebra.remove(name.trim())?,
                None => self.algebra.declare(name)?,
            },
            ("p", modulus) => self.algebra.set_modulus(modulus)?,
            _ => return Err(Fault::new("this command is not known")),
        }
        Ok(())
    }
}

fn unbracketed(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).map_or(text, str::trim)
}

/// The name and the expression of `name := expression`.
fn assignment(request: &str) -> Option<(&str, &str)> {
    let (name, rest) = request.split_at(request.bytes().take_while(|&byte| is_in_name(byte)).count());
    Some((name, rest.trim_start().strip_prefix(":=")?))
}
