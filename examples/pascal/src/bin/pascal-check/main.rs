//! The command `pascal-check`.

mod arguments;
mod check;
mod input;
mod output;
mod workers;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use self::arguments::Arguments;
use self::output::{Format, Tally};

/// How long a run lasts before it gets a progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut tally = Tally::default();
    match check_all(&arguments, &mut tally) {
        Ok(()) if arguments.format == Format::Human => output::complain(&tally.to_string()),
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            output::complain(&format!("cannot write the result: {error}"));
            return ExitCode::from(2);
        }
        _ => {}
    }
    tally.status()
}

fn check_all(arguments: &Arguments, tally: &mut Tally) -> io::Result<()> {
    let inputs = input::all(&arguments.paths);
    let (colour, started) = (optable::colour_wanted(&io::stdout()), Instant::now());
    let bar = ProgressBar::with_draw_target(u64::try_from(inputs.len()).ok(), ProgressDrawTarget::hidden());
    bar.set_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len} files").unwrap_or_else(|_| bar.style()),
    );
    let mut is_long = false;
    let result = workers::in_order(
        &inputs,
        |input| check::file(input, arguments, colour),
        |output| {
            *tally += output.tally;
            if !is_long && inputs.len() > 1 && started.elapsed() > PATIENCE {
                // This target draws nothing unless standard error is a terminal.
                bar.set_draw_target(ProgressDrawTarget::stderr());
                is_long = true;
            }
            bar.inc(1);
            if output.text.is_empty() {
                Ok(())
            } else {
                bar.suspend(|| io::stdout().write_all(output.text.as_bytes()))
            }
        },
    );
    bar.finish_and_clear();
    result.and_then(|()| io::stdout().flush())
}
