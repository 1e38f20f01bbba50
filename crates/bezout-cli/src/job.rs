//! One command, from its arguments to the text of its reply, under its limits.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc;
use std::time::Duration;

use bezout::{Control, Format};
use bezout_dynamic::{Command, Operand, Request, Value};

use crate::arguments::{Arguments, Options};
use crate::commands::Call;
use crate::failure::{Failure, contained};
use crate::output::Output;
use crate::progress::Display;
use crate::{expression, files, render, roots};

#[derive(Clone)]
pub struct Job {
    pub call: Call,
    options: Arc<Options>,
    /// The `id` of a line of a batch, as JSON.
    pub id: Option<String>,
    may_read_stdin: bool,
    plot: Option<PathBuf>,
}

/// The text of a reply, and whether it leaves nothing undecided.
pub struct Answer {
    pub text: String,
    pub is_whole: bool,
}

impl Job {
    pub fn new(Arguments { action, options }: Arguments) -> Result<Self, Failure> {
        let plot = action.plot();
        let call =
            action.into_call().ok_or_else(|| Failure::usage("this command cannot be a job of a batch"))?;
        if options.expression
            && !matches!(call.command, Command::Factor | Command::Squarefree)
            && !call.command.takes_fraction()
        {
            return Err(Failure::usage("--expression is for factor, squarefree, cancel and apart"));
        } else if options.expression && options.format == Some(Format::Coefficients) {
            return Err(Failure::usage(
                "a list of coefficients is no expression: give --expression another --format",
            ));
        }
        Ok(Self { call, options: Arc::new(options), id: None, may_read_stdin: false, plot })
    }

    /// As the one job of the process, which has standard input and the terminal to itself.
    pub fn run_alone(self) -> Result<Answer, Failure> {
        // The line would be in the way of someone who types an operand, and of the steps.
        let is_typed = std::env::args_os().any(|word| word == "-") && std::io::stdin().is_terminal();
        let display = (!is_typed && !self.options.explain).then(Display::start).flatten();
        let control = control(&self.options);
        let control = match &display {
            Some(display) => control.on_progress(display.listener()),
            None => control,
        };
        Self { may_read_stdin: true, ..self }.run_under(control)
    }

    pub fn run(self) -> Result<Answer, Failure> {
        let control = control(&self.options);
        self.run_under(control)
    }

    fn run_under(self, control: Control) -> Result<Answer, Failure> {
        let Some(seconds) = self.options.timeout else { return self.work(&control) };
        // The library stops at its next checkpoint. The reply does not wait for that.
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new()
            .stack_size(8 << 20)
            .spawn(move || drop(sender.send(contained(|| self.work(&control)))))
            .map_err(|error| Failure::limit(format!("the system's limit on threads is reached: {error}")))?;
        receiver
            .recv_timeout(Duration::from_secs_f64(seconds))
            .unwrap_or_else(|_| Err(Failure::timeout(seconds)))
    }

    fn work(self, control: &Control) -> Result<Answer, Failure> {
        let Self { call, options, id, may_read_stdin: mut stdin_is_free, plot } = self;
        let picture = plot.map(|path| Output::new(Some(&path))).transpose()?;
        let lists_roots = matches!(call.command, Command::RealRoots { .. } | Command::ComplexRoots { .. });
        let mut warnings = Vec::new();
        let mut read = |words: Vec<String>, noun: &'static str| {
            let several = words.len() > 1;
            let operand = |(i, word)| {
                files::operand(word, several.then(|| label(noun, i)), &mut stdin_is_free, &mut warnings)
            };
            words.into_iter().enumerate().map(operand).collect::<Result<Vec<Operand>, _>>()
        };
        let (operands, lists) = (read(call.operands, "operand")?, read(call.lists, "list")?);
        control.run(|| {
            #[cfg(test)]
            assert!(options.seed != Some(crate::batch::FAULTY_SEED), "a test asks for a fault");
            let reply = Request { command: call.command, operands, lists, setting: options.setting() }
                .run(&mut warnings);
            warnings.iter().for_each(|warning| files::note(&format!("warning: {warning}")));
            let (mut reply, format) = (reply?, options.format.unwrap_or_default());
            if options.expression {
                let text = Value::Words(expression::of(&reply, format)?);
                reply.fields.retain(|_| options.json);
                reply.fields.push(("expression", text));
            }
            picture.map_or(Ok(()), |file| roots::plot(&reply, file))?;
            let text = if options.json {
                render::json(id.as_deref(), &reply, &warnings, format)?
            } else if lists_roots {
                roots::plain(&reply)
            } else {
                render::plain(&reply, format)?
            };
            Ok(Answer {
                text,
                is_whole: !reply.fields.iter().any(|(_, value)| matches!(value, Value::Undecided(_))),
            })
        })
    }
}

/// What errors call one of several operands.
fn label(noun: &str, index: usize) -> String {
    [noun, " ", itoa::Buffer::new().format(index + 1)].concat()
}

fn control(options: &Options) -> Control {
    let mut control =
        Control::new().threads(options.threads.map_or(0, usize::from)).seed(options.seed.unwrap_or(0));
    if let Some(seconds) = options.timeout {
        control = control.timeout(Duration::from_secs_f64(seconds));
    }
    if let Some(bytes) = options.max_memory {
        control = control.max_memory(bytes);
    }
    if let Some(effort) = options.effort {
        control = control.effort(effort);
    }
    if let Some(digits) = options.max_digits {
        control = control.max_digits(digits);
    }
    if options.explain { control.on_step(files::note) } else { control }
}
