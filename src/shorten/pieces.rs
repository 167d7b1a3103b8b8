//! The search on a large term, piece by piece.
//!
//! A piece is a run of factors, or some members of a union, of bounded length. Each is searched against its own
//! language. A piece that occurs many times is searched once, and gets a share of the steps for each time.

use rustc_hash::FxHashMap;

use super::search::Search;
use super::target::Target;
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Kind, List, Term, Terms};

/// Shorter pieces are left alone.
const SHORTEST: u64 = 9;
/// The fewest and the most steps worth giving a piece, for each of its characters.
const STEPS_PER_CHARACTER: (u64, u64) = (300, 60_000);

/// A piece, and whether it stands in a concatenation.
type Piece = (Term, bool);

/// `root` with shorter pieces, if any are found. Pieces have at most `longest` characters.
pub fn by_pieces(terms: &mut Terms, root: Term, longest: u64, seed: u64, budget: &mut Budget) -> Result<Term, Stop> {
    let mut random = fastrand::Rng::with_seed(seed);
    let large: Vec<Term> = terms
        .subterms(root)
        .into_iter()
        .filter(|&term| terms.length(term) > longest && !terms.parts(term).is_empty())
        .collect();
    let mut uses: FxHashMap<Term, u64> = FxHashMap::from_iter([(root, 1)]);
    let (mut cuts, mut weights) = (FxHashMap::default(), FxHashMap::<Piece, u64>::default());
    for &term in large.iter().rev() {
        let (parts, count) = (cut(terms, term, longest, &mut random), uses.get(&term).copied().unwrap_or(0));
        for &part in &parts {
            let (table_entry, gain) = match terms.length(part) > longest {
                true => (uses.entry(part).or_default(), count),
                false => (
                    weights.entry((part, terms.kind(term) == Kind::Concat)).or_default(),
                    count.saturating_mul(terms.length(part)),
                ),
            };
            *table_entry = table_entry.saturating_add(gain).min(u32::MAX.into());
        }
        cuts.insert(term, parts);
    }
    let shorter = search_all(terms, weights, &mut random, budget)?;
    let mut rebuilt: FxHashMap<Term, Term> = FxHashMap::default();
    for &term in &large {
        let kind = terms.kind(term);
        let new =
            |part: &Term| *rebuilt.get(part).or_else(|| shorter.get(&(*part, kind == Kind::Concat))).unwrap_or(part);
        let parts: List = cuts[&term].iter().map(new).collect();
        let own = if parts == cuts[&term] { term } else { terms.build_factored(kind, &parts) };
        rebuilt.insert(term, own);
    }
    Ok(rebuilt.get(&root).copied().filter(|&new| terms.length(new) < terms.length(root)).unwrap_or(root))
}

/// The parts of `term`, with its short neighbours gathered into pieces. Where the first piece ends is random.
fn cut(terms: &mut Terms, term: Term, longest: u64, random: &mut fastrand::Rng) -> List {
    let (kind, mut parts) = (terms.kind(term), List::from_slice(terms.parts(term)));
    if kind == Kind::Star {
        return parts;
    }
    if kind == Kind::Union {
        // Members that open alike are the likeliest to merge.
        parts.sort_by_key(|&member| (terms.length(member) > longest, terms.factors(member).first().copied()));
    }
    let (mut pieces, mut start, mut room) = (List::new(), 0, random.u64(longest / 2..=longest));
    let mut length = 0;
    for at in 0..=parts.len() {
        let own = parts.get(at).map_or(longest, |&part| terms.factor_length(part)) + u64::from(kind == Kind::Union);
        if at > start && (length + own > room || at == parts.len()) {
            pieces.push(terms.verbatim(kind, &parts[start..at]));
            (start, length, room) = (at, 0, longest);
        }
        length += own;
    }
    pieces
}

/// Searches the heaviest pieces first, for as long as the steps last.
fn search_all(
    terms: &mut Terms,
    weights: FxHashMap<Piece, u64>,
    random: &mut fastrand::Rng,
    budget: &mut Budget,
) -> Result<FxHashMap<Piece, Term>, Stop> {
    let is_word = |term: Term| terms.factors(term).iter().all(|&factor| terms.parts(factor).is_empty());
    let mut pieces: Vec<(Piece, u64)> =
        weights.into_iter().filter(|&((term, _), _)| terms.length(term) >= SHORTEST && !is_word(term)).collect();
    pieces.sort_unstable_by_key(|&(piece, weight)| (std::cmp::Reverse(weight), piece));
    let (mut shorter, mut total) = (FxHashMap::default(), pieces.iter().map(|piece| piece.1).sum::<u64>());
    for (piece, weight) in pieces {
        let [least, most] = [STEPS_PER_CHARACTER.0, STEPS_PER_CHARACTER.1].map(|steps| steps * terms.length(piece.0));
        let steps = ((u128::from(budget.left()) * u128::from(weight) / u128::from(total)) as u64).clamp(least, most);
        total -= weight;
        if steps > budget.left() {
            break;
        }
        let seed = random.u64(..);
        shorter.extend(
            budget.attempt(steps, |budget| search_one(terms, piece, seed, budget))?.flatten().map(|term| (piece, term)),
        );
    }
    Ok(shorter)
}

fn search_one(
    terms: &mut Terms,
    (term, as_factor): Piece,
    seed: u64,
    budget: &mut Budget,
) -> Result<Option<Term>, Stop> {
    budget.spend(1000 + 20 * terms.length(term) as usize)?;
    let Some(target) = Target::new(&Nfa::of_term(terms, term, budget)?.minimized(budget)?, true) else {
        return Ok(None);
    };
    let mut search = Search::new(&target, terms, seed, as_factor);
    search.know(terms, term);
    search.try_dfas(budget)?;
    search.run(|_| budget.left(), budget)?;
    _ = budget.spend(budget.left() as usize);
    let length = |terms: &Terms, term| if as_factor { terms.factor_length(term) } else { terms.length(term) };
    Ok(search.result(terms).filter(|&new| length(terms, new) < length(terms, term)))
}
