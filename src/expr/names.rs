//! When two names are the same, and in what order names come.

use std::borrow::Cow;

/// The one spelling of a name: `q_1` is `q1`. Other underscores stay, so `q1_1` is not `q11`.
#[inline]
pub fn name_key(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte == b'_') { without_subscript_signs(name).into() } else { name.into() }
}

fn without_subscript_signs(name: &str) -> String {
    let is_subscript = |at: usize| {
        name[..at].ends_with(char::is_alphabetic) && name[at + 1..].starts_with(|c: char| c.is_ascii_digit())
    };
    name.char_indices().filter(|&(at, c)| c != '_' || !is_subscript(at)).map(|(_, c)| c).collect()
}

/// Sorts names as a person would: `q2` before `q10`.
pub fn natural_key(name: &str) -> (&str, usize, &str) {
    let (stem, number) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (stem, number.len(), number)
}

/// `names`, with primes added to each until it differs from all before it.
pub fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let (mut taken, mut distinct) = (rustc_hash::FxHashSet::default(), Vec::new());
    for mut name in names {
        while !taken.insert(name.clone()) {
            name.push('′');
        }
        distinct.push(name);
    }
    distinct
}
