//! The time from an edit to its diagnostics, through the language server, on a person's own working.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/lsp_client.rs"]
mod lsp_client;

use std::time::Instant;

use serde_json::json;

const URI: &str = "untitled:working";
const EDITS: i32 = 60;

/// A chain of equations, and as many steps, each of which applies Arden's lemma to one of them.
fn working(lines: usize) -> String {
    let count = lines / 2;
    let onward = |at: usize| if at + 1 < count { format!("bX{}", at + 1) } else { "b".to_owned() };
    let equations = (0..count).map(|at| format!("X{at} = aX{at} + {}\n", onward(at)));
    equations.chain((0..count).rev().map(|at| format!("X{at} = a*{}\n", onward(at)))).collect()
}

/// The median and the slowest, in milliseconds. Each edit makes the last step wrong in a new way.
fn times(lines: usize) -> [f64; 2] {
    let mut client = lsp_client::Client::start();
    client.open(URI, &working(lines));
    client.diagnostics(URI, Some(0), |all| all.is_empty());
    let mut times = Vec::new();
    for version in 1..=EDITS {
        let [start, end] = [5, 6].map(|character| json!({ "line": lines - 1, "character": character }));
        let letter = ["b", "c"][version as usize % 2];
        let began = Instant::now();
        client.change(URI, version, json!([{ "range": { "start": start, "end": end }, "text": letter }]));
        client.diagnostics(URI, Some(version), |all| all.iter().any(|own| own["code"] == "wrong-step"));
        times.push(began.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    [times[times.len() / 2], times[times.len() - 1]]
}

fn main() {
    let [short, long] = [50, 500].map(times);
    println!("| lines | median | slowest |\n|--:|--:|--:|");
    println!("| 50 | {:.1} ms | {:.1} ms |\n| 500 | {:.1} ms | {:.1} ms |", short[0], short[1], long[0], long[1]);
    println!("\nTen times the lines cost {:.1} times as much.", long[0] / short[0]);
}
