//! Transitions as textbooks write them: `δ(p, a) = q`, `(p, a) -> q`, `p -> q : a`, and triples.

use super::items::{Item, Kind};
use super::lists::{Member, list};
use super::parts::is_function_name;
use crate::expr::spelling;
use crate::syntax::ast::Marks;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::{
    is_cased_like_word, is_common, is_conjunction, is_denial, is_from, is_indexed, is_reading, is_staying, is_toward,
    is_word_like,
};

#[derive(Clone)]
pub struct Move<'a> {
    pub from: Item<'a>,
    /// The choices, each of one or more items.
    pub labels: Vec<Vec<Item<'a>>>,
    pub targets: Vec<Member<'a>>,
    /// The targets as they were written, if that is in brackets. They may then be one state.
    pub target_set: Option<Item<'a>>,
}

/// What a row of items opens with.
pub enum Moves<'a> {
    Plain {
        function: Option<Item<'a>>,
        moves: Vec<Move<'a>>,
    },
    /// Three names, whose order is still to be settled.
    Triples(Vec<[Item<'a>; 3]>),
    /// A move of a pushdown automaton or a Turing machine.
    OtherMachine,
}

/// The moves that `items` open with, and how many items they take.
pub fn moves<'a>(items: &[Item<'a>]) -> Option<(Moves<'a>, usize)> {
    // `δ: (p, a) -> q`.
    if let [name, colon, rest @ ..] = items
        && is_function_name(name.text())
        && colon.is(Token::Colon)
        && rest.first().is_some_and(Item::is_group)
    {
        return moves(rest).map(|(found, length)| (found, length + 2));
    }
    let found = of_function(items).or_else(|| of_triples(items)).or_else(|| of_row(items));
    let (moves, length) = found.or_else(|| with_symbol_last(items))?;
    let points_to_words = items.get(length + 1).is_some_and(Item::is_prose) && !items[length].is_glued();
    let is_bullet =
        matches!(&items[length..], [dash, next, ..] if dash.is(Token::Dash) && !dash.is_glued() && !next.is_glued());
    let ends = items.get(length).is_none_or(|next| {
        points_to_words
            || is_bullet
            || next.is_punctuation()
            || next.is_prose()
            || (!next.is_glued() && (next.is_name() || next.is_group()))
    });
    ends.then_some((moves, length))
}

fn is_state(item: &Item) -> bool {
    item.is_name() || item.is_set() || matches!(item.kind, Kind::Group(Token::OpenSquare) | Kind::Token(Token::Bracket))
}

fn is_symbol(item: &Item) -> bool {
    item.is_name() || matches!(item.token(), Some(Token::Symbol | Token::Epsilon | Token::Element))
}

/// Whether `item` is named as states are, and as the variables of a grammar are not.
fn is_small_state(item: &Item) -> bool {
    item.is(Token::Run) && is_indexed(item.text()) && item.text().starts_with(char::is_lowercase)
}

/// `δ(p, a)` or `(p, a)` and the sign after it: the function's name, the brackets, and how many items that is.
fn argument<'a>(items: &[Item<'a>]) -> Option<(Option<Item<'a>>, Item<'a>, usize)> {
    let (function, pair, sign, length) = match *items {
        [pair, sign, ..] if pair.is_group() => (None, pair, sign, 2),
        [name, pair, sign, ..] if name.is(Token::Run) || name.is(Token::Empty) || name.text() == "∂" => {
            (Some(name), pair, sign, 3)
        }
        _ => return None,
    };
    let is_pair = matches!(pair.kind, Kind::Group(Token::Open | Token::OpenSquare))
        && (sign.is_sign() || sign.is(Token::Colon))
        && pair.parts().len() > 1;
    is_pair.then_some((function, pair, length))
}

/// `δ(p, a) = δ(p, b) = {q, r}`.
fn of_function<'a>(items: &[Item<'a>]) -> Option<(Moves<'a>, usize)> {
    let (function, ..) = argument(items)?;
    let (mut pairs, mut at) = (Vec::new(), 0);
    while let Some((_, pair, length)) = argument(&items[at..]) {
        pairs.push(pair);
        at += length;
    }
    let first = *items.get(at)?;
    let is_tuple = |item: &Item| item.kind == Kind::Group(Token::Open) && item.parts().len() > 1;
    if is_tuple(&first) || (first.is_set() && first.inside().iter().any(is_tuple)) {
        return Some((Moves::OtherMachine, at + 1));
    }
    let (targets, length) = targets(&items[at..])?;
    let mut moves = Vec::new();
    for pair in pairs {
        let mut parts = pair.parts();
        let labels = parts.split_off(1);
        let [from] = parts[0][..] else { return None };
        if !(is_state(&from) || from.is(Token::Empty)) || labels.iter().any(Vec::is_empty) {
            return None;
        }
        // `δ(q, σ) = q′` is the form of a move, and none itself.
        if first.text().strip_suffix('′') == Some(from.text()) && labels[0][0].text() == "σ" {
            return None;
        }
        let target_set = (first.is_group() || first.is(Token::Bracket)).then_some(first);
        moves.push(Move { from, labels, targets: targets.clone(), target_set });
    }
    Some((Moves::Plain { function, moves }, at + length))
}

/// A set of states, or states with commas between them.
fn targets<'a>(items: &[Item<'a>]) -> Option<(Vec<Member<'a>>, usize)> {
    if items.first()?.is(Token::Dash) {
        return Some((Vec::new(), 1));
    }
    // The next move may follow after no more than a comma or a space.
    let mut end = 1;
    while end < items.len() {
        let is_listed = items[end].is(Token::Comma)
            && items.get(end + 1).is_some_and(|next| next.is(Token::Run))
            && !items.iter().skip(end + 2).take(3).take_while(|later| !later.is_group()).any(Item::is_sign)
            && items.get(end + 2).is_none_or(|later| later.is_punctuation() || later.is_prose());
        end += match items[end].kind {
            Kind::Remark => 1,
            _ if is_listed => 2,
            _ => break,
        };
    }
    let found = list(&items[..end])?;
    let is_empty = |member: &Member| member.name.is(Token::Empty);
    let members: Vec<Member> = found.members.into_iter().filter(|member| !is_empty(member)).collect();
    members.iter().all(|member| is_state(&member.name)).then_some((members, found.length))
}

/// `(p, a, q)`, `((p, a), q)`, or a set of those.
fn of_triples<'a>(items: &[Item<'a>]) -> Option<(Moves<'a>, usize)> {
    // `t = (p, a, q), (q, b, p)`.
    let skipped =
        if matches!(items, [_, equal, pair, ..] if equal.is(Token::Equal) && triple(pair).is_some()) { 2 } else { 0 };
    let first = items.get(skipped)?;
    let mut triples = Vec::new();
    if first.is_set() {
        for part in first.inside().iter().filter(|item| !item.is(Token::Comma) && !item.is(Token::Semicolon)) {
            triples.push(triple(part)?);
        }
    } else {
        triples.push(triple(first)?);
    }
    (!triples.is_empty()).then_some((Moves::Triples(triples), skipped + 1))
}

fn triple<'a>(group: &Item<'a>) -> Option<[Item<'a>; 3]> {
    if group.kind != Kind::Group(Token::Open) {
        return None;
    }
    let mut inside = group.inside();
    if let Some(pair) = inside.first().filter(|first| first.kind == Kind::Group(Token::Open)) {
        inside.splice(..1, pair.inside());
    }
    match inside[..] {
        [from, comma, middle, other, last] if comma.is(Token::Comma) && other.is(Token::Comma) && from.is_name() => {
            (middle.token().is_some() && last.token().is_some()).then_some([from, middle, last])
        }
        _ => None,
    }
}

/// `p,a,q`, `[p, a, q]` or `p a q`, as all of a line. Only the rest of the file can tell whether that is a move.
pub fn bare_triple<'a>(items: &[Item<'a>]) -> Option<[Item<'a>; 3]> {
    let inside = match items {
        [only] if only.kind == Kind::Group(Token::OpenSquare) => Some(only.inside()),
        _ => None,
    };
    let items = match items {
        [triple @ .., remark]
            if triple.len() >= 3 && remark.is_group() && !remark.is_glued() && remark.runs().any(is_word_like) =>
        {
            triple
        }
        _ => items,
    };
    let triple = match *inside.as_deref().unwrap_or(items) {
        [from, comma, middle, other, last] if comma.is(Token::Comma) && other.is(Token::Comma) => [from, middle, last],
        [from, middle, last] if !middle.is_glued() && !last.is_glued() => [from, middle, last],
        _ => return None,
    };
    let is_plain = |item: &Item| is_symbol(item) && !is_common(item.text()) && !spelling::is_keyword(item.text());
    (triple[0].is_name() && triple.iter().all(is_plain)).then_some(triple)
}

/// `p, a -> q`, `p a -> q`, and `p: a -> q, b -> r`.
fn of_row<'a>(items: &[Item<'a>]) -> Option<(Moves<'a>, usize)> {
    let (&from, second) = (items.first().filter(|first| first.is(Token::Run))?, items.get(1)?);
    let has_several = second.is(Token::Colon);
    if !second.is(Token::Comma) && !is_indexed(from.text()) && from.text().len() > 1 {
        return None;
    }
    let mut at = 1 + usize::from(has_several || second.is(Token::Comma));
    let (mut moves, mut length) = (Vec::new(), 0);
    while let Some((labels, taken)) = symbols(&items[at.min(items.len())..]) {
        // A capital before an arrow heads a rule, and what is before it is a label.
        let heads_rule =
            !second.is(Token::Comma) && labels.iter().any(|label| label[0].text().starts_with(char::is_uppercase));
        let is_equal = |sign: &Item| {
            let is_heading = Heading::of(labels[0][0].text()).is_some()
                || labels[0][0].text().parse().is_ok_and(|c: char| c.is_uppercase());
            (sign.is(Token::Equal) || sign.is(Token::Colon))
                && !is_heading
                && second.is(Token::Comma)
                && is_small_state(&from)
        };
        if heads_rule || !items.get(at + taken).is_some_and(|sign| sign.is(Token::Arrow) || is_equal(sign)) {
            break;
        }
        at += taken + 1;
        let (targets, taken) = targets(&items[at..])?;
        moves.push(Move { from, labels, targets, target_set: None });
        length = at + taken;
        at = length + usize::from(items.get(length).is_some_and(|next| next.is(Token::Comma)));
        if !has_several {
            break;
        }
    }
    (length > 0).then_some((Moves::Plain { function: None, moves }, length))
}

/// Symbols with commas or "and" between them, and how many items that is.
fn symbols<'a>(items: &[Item<'a>]) -> Option<(Vec<Vec<Item<'a>>>, usize)> {
    const MOST: usize = 256;
    let is_quotable = |sign: &Item| sign.token().is_some() && items.get(1).is_some_and(|next| next.is(Token::Colon));
    let mut labels = vec![vec![*items.first().filter(|first| is_symbol(first) || is_quotable(first))?]];
    let mut at = 1;
    while let [joint, next, rest @ ..] = &items[at..]
        && (joint.is(Token::Comma) || joint.is(Token::Bar) || joint.text() == "or" || is_conjunction(joint.text()))
        && is_symbol(next)
        && !is_small_state(next)
        && (!is_word_like(next.text()) || is_word_like(items[0].text()))
        && !(is_common(next.text()) || (next.is_word() && rest.first().is_some_and(Item::is_word)))
        && labels.len() < MOST
    {
        labels.push(vec![*next]);
        at += 2;
    }
    Some((labels, at))
}

/// `p -> q : a`, `p -> q on a`, `p -> q [a]`, and `p -> a -> q`.
fn with_symbol_last<'a>(items: &[Item<'a>]) -> Option<(Moves<'a>, usize)> {
    let [from, arrow, to, ref rest @ ..] = *items else { return None };
    if let [second, last, ref after @ ..] = *rest
        && [arrow, second].iter().all(|sign| sign.is(Token::Arrow))
        && [from, last].iter().all(|state| is_indexed(state.text()))
        && is_symbol(&to)
        && !is_indexed(to.text())
        && !after.first().is_some_and(Item::is_sign)
    {
        return Some((one_move(from, vec![vec![to]], last), 5));
    }
    if !from.is_name() || !arrow.is(Token::Arrow) || !to.is_name() {
        return None;
    }
    let are_small = is_small_state(&from) && is_small_state(&to);
    let are_capitals = [from, to].iter().all(|state| state.text().starts_with(char::is_uppercase));
    let words = rest.iter().take_while(|item| is_reading(item.text())).count();
    let (labels, length) = match rest.first()? {
        colon if colon.is(Token::Colon) => symbols(&rest[1..]).map(|(labels, taken)| (labels, 1 + taken))?,
        _ if words > 0 && (are_small || are_capitals) => {
            symbols(&rest[words..]).map(|(labels, taken)| (labels, words + taken))?
        }
        class if are_small && class.is(Token::Bracket) => (vec![vec![*class]], 1),
        group if are_small && (group.is_group() || group.kind == Kind::Remark) => {
            let inside = group.inside();
            let words = inside.iter().take_while(|item| is_reading(item.text())).count();
            (symbols(&inside[words..]).filter(|(_, taken)| words + taken == inside.len())?.0, 1)
        }
        _ => return None,
    };
    Some((one_move(from, labels, to), 3 + length))
}

/// "From q0, on a, go to q1", "q0 goes to q1 on a or b", and "In q1, on b, stay".
pub fn told<'a>(items: &[Item<'a>]) -> Option<Moves<'a>> {
    const LONGEST: usize = 32;
    if items.len() > LONGEST {
        return None;
    }
    let (mut states, mut labels, mut at) = (Vec::new(), None, 0);
    while let Some(item) = items.get(at) {
        at += 1;
        let is_before_symbol = items.get(at).is_some_and(|next| {
            !is_indexed(next.text())
                && (next.text().chars().count() == 1
                    || next.is(Token::Symbol)
                    || next.is(Token::Word)
                    || next.is(Token::Epsilon))
        });
        if is_indexed(item.text()) {
            states.push(*item);
        } else if is_reading(item.text()) && is_before_symbol && labels.is_none() {
            let (found, taken) = symbols(&items[at..])?;
            (labels, at) = (Some(found), at + taken);
        } else if is_denial(item.text()) || (is_from(item.text()) && !states.is_empty() && !is_toward(item.text())) {
            return None;
        } else if item.text().len() > 1 && is_cased_like_word(item.text()) {
            continue;
        } else if !item.is_prose() && !item.is_punctuation() && !item.is(Token::Arrow) && !is_toward(item.text()) {
            return None;
        }
    }
    let opens_rightly = is_indexed(items[0].text()) || is_from(items[0].text()) || is_reading(items[0].text());
    let stays = items.iter().any(|item| is_staying(item.text()));
    match states[..] {
        [from, to] if opens_rightly => Some(one_move(from, labels?, to)),
        [only] if opens_rightly && stays => Some(one_move(only, labels?, only)),
        _ => None,
    }
}

fn one_move<'a>(from: Item<'a>, labels: Vec<Vec<Item<'a>>>, to: Item<'a>) -> Moves<'a> {
    let targets = vec![Member { name: to, marks: Marks::default() }];
    Moves::Plain { function: None, moves: vec![Move { from, labels, targets, target_set: None }] }
}
