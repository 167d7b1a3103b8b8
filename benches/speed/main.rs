//! Fast effort beside regexsolver, and how it scales. `cargo bench --bench speed -- peer` or `-- scale` runs one half.
//!
//! Each measurement is a process of its own, from reading the file to printing the answer, and ours includes
//! verification. The time is the least of a few runs, and the memory is the peak resident size, which needs Linux.

mod families;
mod peer;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const BESIDE_PEER: [(&str, usize); 5] =
    [("chain", 30_000), ("nested", 700), ("trie", 7_000), ("blocks", 20_000), ("dense", 40)];
const SCALED: [&str; 4] = ["chain", "nested", "trie", "blocks"];
/// regexsolver recurses on the depth of its answer.
const PEER_STACK: usize = 1 << 30;

struct Cost {
    seconds: f64,
    mebibytes: f64,
    length: usize,
}

/// Runs as the child: converts the file, and reports the peak memory on standard error.
fn child(tool: &str, path: String) {
    if tool == "peer" {
        let convert = move || println!("{}", peer::convert(&std::fs::read_to_string(path).unwrap()));
        std::thread::Builder::new().stack_size(PEER_STACK).spawn(convert).unwrap().join().unwrap();
    } else {
        assert_eq!(arden::main(), std::process::ExitCode::SUCCESS);
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    eprint!(
        "{}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("NaN").trim_end_matches("kB").trim()
    );
}

fn measure(tool: &str, path: &Path, runs: usize) -> Cost {
    let run = |_| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.env("ARDEN_BENCH_TOOL", tool).arg("solve").arg(path).args([
            "--effort",
            "fast",
            "--max-length",
            "100000000",
        ]);
        let start = Instant::now();
        let output = command.stdin(Stdio::null()).output().unwrap();
        let (seconds, report) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr).into_owned());
        assert!(output.status.success(), "{tool} failed on {}: {report}", path.display());
        Cost {
            seconds,
            mebibytes: report.parse::<f64>().unwrap() / 1024.0,
            length: String::from_utf8_lossy(&output.stdout).trim().chars().count(),
        }
    };
    (0..runs).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

fn beside_peer(file: impl Fn(&str, usize) -> std::path::PathBuf) {
    println!(
        "| family | states | Arden | regexsolver | times as fast | Arden's memory | regexsolver's | Arden's length | regexsolver's |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut product = 1.0;
    for (family, states) in BESIDE_PEER {
        let path = file(family, states);
        let (ours, theirs) = (measure("arden", &path, 10), measure("peer", &path, 3));
        let ratio = theirs.seconds / ours.seconds;
        product *= ratio;
        println!(
            "| {family} | {states} | {:.1} ms | {:.0} ms | {ratio:.0} | {:.0} MiB | {:.0} MiB | {} | {} |",
            ours.seconds * 1e3,
            theirs.seconds * 1e3,
            ours.mebibytes,
            theirs.mebibytes,
            ours.length,
            theirs.length
        );
    }
    println!("\nGeometric mean: {:.1} times as fast.\n", product.powf(1.0 / BESIDE_PEER.len() as f64));
}

fn scaling(file: impl Fn(&str, usize) -> std::path::PathBuf) {
    println!("| family | 100,000 states | 1,000,000 states | time ratio | memory ratio |\n|---|--:|--:|--:|--:|");
    for family in SCALED {
        let [small, large] = [100_000, 1_000_000].map(|states| measure("arden", &file(family, states), 4));
        let show = |cost: &Cost| format!("{:.2} s, {:.0} MiB", cost.seconds, cost.mebibytes);
        println!(
            "| {family} | {} | {} | {:.1} | {:.1} |",
            show(&small),
            show(&large),
            large.seconds / small.seconds,
            large.mebibytes / small.mebibytes
        );
    }
}

fn main() {
    if let Ok(tool) = std::env::var("ARDEN_BENCH_TOOL") {
        return child(&tool, std::env::args().nth(2).unwrap());
    }
    let folder = tempfile::tempdir().unwrap();
    let file = |family: &str, states| {
        let path = folder.path().join("input.dfa");
        std::fs::write(&path, families::text(family, states)).unwrap();
        path
    };
    let wants = |half: &str| std::env::args().any(|argument| argument == half);
    if !wants("scale") {
        beside_peer(file);
    }
    if !wants("peer") {
        scaling(file);
    }
}
