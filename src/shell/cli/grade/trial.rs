//! Reads a submission in a process of its own first, with little memory, so that it cannot bring the run down.
//!
//! All work after reading spends from a budget. Reading does not, and many notations can say much in few bytes: an
//! arrow between two sets of a thousand states is a million transitions.

use std::io::Write;
use std::process::{Command, Stdio};

use clap::ValueEnum;

use crate::api::grading;
use crate::{Options, ReadOptions, Source};

/// The hidden command that does the reading.
pub const COMMAND: &str = "trial-read";
/// So few bytes cannot say enough to matter.
const HARMLESS: usize = 1 << 10;

/// Whether reading ends within its limits. Where no process can be started, that is taken on trust.
pub fn is_affordable(name: &str, bytes: &[u8], reading: &ReadOptions) -> bool {
    let is_jflap = || reading.format.is_none() && str::from_utf8(bytes).is_ok_and(crate::read::is_spelled_out);
    if bytes.len() <= HARMLESS || bytes.len() > grading::LARGEST_SUBMISSION || is_jflap() {
        return true;
    }
    let Ok(program) = std::env::current_exe() else { return true };
    let mut command = Command::new(program);
    command.arg(COMMAND).args(flags(reading)).args(["--", name]);
    let Ok(mut child) = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn() else {
        return true;
    };
    // If it dies before it has taken everything, its status says so.
    _ = child.stdin.take().map(|mut input| input.write_all(bytes));
    child.wait().is_ok_and(|status| status.success())
}

fn flags(reading: &ReadOptions) -> Vec<String> {
    fn named(flag: &str, value: Option<impl ValueEnum>) -> Option<String> {
        Some(format!("--{flag}={}", value?.to_possible_value()?.get_name()))
    }
    let flags = [
        named("from", reading.format),
        named("engine", reading.engine),
        reading.pick.map(|number| format!("--pick={number}")),
        reading.search.then(|| "--search".to_owned()),
        reading.literal_labels.then(|| "--literal-labels".to_owned()),
    ];
    flags.into_iter().flatten().collect()
}

/// The other process's part. It dies if it is past its limits.
pub fn read(name: &str, reading: &ReadOptions) {
    #[cfg(unix)]
    {
        const MOST_BYTES: u64 = 512 << 20;
        const MOST_SECONDS: u64 = 20;
        // A lower limit that is in force already stays.
        _ = rlimit::Resource::DATA.set(MOST_BYTES, MOST_BYTES);
        _ = rlimit::Resource::CPU.set(MOST_SECONDS, MOST_SECONDS);
        _ = rlimit::Resource::CORE.set(0, 0);
    }
    if let Ok(source) = Source::read(name, std::io::stdin()) {
        grading::read(source, reading, &grading::allowance(&Options::default()).0);
    }
}
