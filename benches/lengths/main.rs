//! How short the answers are on a corpus of automata. `cargo bench --bench lengths -- best` adds best effort.
//!
//! Each ratio is a geometric mean, so below 1 is shorter. A group in a pattern counts as two characters on both sides.

use std::path::Path;
use std::time::Instant;

use arden::{Effort, Language, Options, Syntax};

/// Our length, the best peer's, the shortest known, and the milliseconds taken.
fn measure(line: &str, options: &Options) -> [f64; 4] {
    let cells: Vec<&str> = line.split('\t').collect();
    let [peer, peer_pattern, known] = [1, 2, 3].map(|at| cells[at].parse::<f64>().unwrap());
    let start = Instant::now();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/lengths/corpus").join(cells[0]);
    let solution = Language::open(path).unwrap().solve(options).unwrap();
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    assert!(solution.verified, "{} is not verified", cells[0]);
    let length = solution.expression.replace("(?:", "(").chars().count() as f64;
    if options.syntax == Syntax::Pcre {
        [length, peer_pattern, f64::NAN, milliseconds]
    } else {
        [length, peer, known, milliseconds]
    }
}

fn main() {
    let mut runs =
        vec![(Effort::Fast, Syntax::Textbook), (Effort::Normal, Syntax::Textbook), (Effort::Normal, Syntax::Pcre)];
    runs.extend(std::env::args().any(|argument| argument == "best").then_some((Effort::Best, Syntax::Textbook)));
    println!(
        "| effort | syntax | of the best peer | of the shortest known | cases lost to a peer | median | slowest |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for (effort, syntax) in runs {
        let mut options = Options::default();
        (options.effort, options.syntax) = (effort, syntax);
        let mut rows: Vec<[f64; 4]> =
            include_str!("corpus/lengths.tsv").lines().skip(1).map(|line| measure(line, &options)).collect();
        rows.sort_by(|a, b| a[3].total_cmp(&b[3]));
        let ratio = |at: usize| (rows.iter().map(|row| (row[0] / row[at]).ln()).sum::<f64>() / rows.len() as f64).exp();
        let known = Some(ratio(2)).filter(|known| !known.is_nan()).map_or(String::new(), |known| format!("{known:.3}"));
        let (lost, median, slowest) =
            (rows.iter().filter(|row| row[0] > row[1]).count(), rows[rows.len() / 2][3], rows[rows.len() - 1][3]);
        let names = format!("{effort:?} | {syntax:?}").to_lowercase();
        println!("| {names} | {:.3} | {known} | {lost} | {median:.1} ms | {slowest:.0} ms |", ratio(1));
    }
}
