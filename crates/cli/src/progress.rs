//! The live bar, and the log of `--verbose`. Both go to standard error.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use planopt_kernel::search::Progress;

use planopt_run::gap;
use planopt_tables::wording::rounded;

use crate::streams::complain;

pub enum Reporter {
    Silent,
    /// Draws nothing unless standard error is a terminal.
    Bar(ProgressBar),
    Log {
        last: Progress,
    },
}

impl Reporter {
    /// A bar that fills as the time runs out, or a spinner if there is no limit.
    pub fn bar(time_limit: Duration) -> Self {
        let length = u64::try_from(time_limit.as_millis()).ok();
        let gauge = if length.is_some() { "{bar:16.cyan/blue} " } else { "" };
        let style = ProgressStyle::with_template(&format!(
            "{{spinner}} {{elapsed:>3}} {gauge}{{wide_msg}}"
        ))
        .expect("the template is valid");
        Self::Bar(
            ProgressBar::with_draw_target(length, ProgressDrawTarget::stderr()).with_style(style),
        )
    }

    pub fn show(&mut self, progress: Progress, elapsed: Duration) {
        match self {
            Self::Bar(bar) => {
                bar.set_message(line(progress));
                bar.set_position(elapsed.as_millis() as u64);
            }
            Self::Log { last } if *last != progress => {
                *last = progress;
                complain(format_args!("{:8.2} s  {}", elapsed.as_secs_f64(), line(progress)));
            }
            Self::Log { .. } | Self::Silent => {}
        }
    }
}

impl Drop for Reporter {
    fn drop(&mut self) {
        if let Self::Bar(bar) = self {
            bar.finish_and_clear();
        }
    }
}

fn line(Progress { value, bound, phase, .. }: Progress) -> String {
    let gap = value.zip(bound).map(|(value, bound)| gap(value, bound));
    let [value, bound, gap] =
        [value.map(rounded), bound.map(rounded), gap].map(|text| text.unwrap_or("-".into()));
    format!("best {value}  bound {bound}  gap {gap}  {phase}")
}
