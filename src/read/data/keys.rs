//! What the keys of a map mean, in any letter case and spelling.

use rustc_hash::FxHashMap;

use crate::syntax::Heading;
use crate::syntax::ast::Marks;

/// A part of an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    States,
    Alphabet,
    Moves,
    Start,
    Final,
    /// The ε moves apart from the others, or the symbol that stands for ε.
    Epsilon,
}

/// A field of one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    From,
    Symbol,
    To,
}

/// The textbook's letters, and keys that are no headings. All tables here hold keys as [`squeezed`] gives them.
const PARTS: [(Part, &str); 6] = [
    (Part::States, "q k nodes vertices allstates statelist statenames"),
    (Part::Alphabet, "σ letters alpha chars characters vocabulary inputalphabet inputsymbols"),
    (
        Part::Moves,
        "δ d t edges links arcs trans table map deltamap tfunc transfunc transitionfunction transitiontable \
         transitionmatrix transitionmap transitionfn transitionlist transitiondict transitionsdict transfunction",
    ),
    (Part::Start, "q0 s0 s i qi qo startstate initialstate startnode initialnode entry entrystate startid initialid"),
    (
        Part::Final,
        "f qf acceptstates finalstates acceptingstates terminal terminating terminatingstate terminatingstates \
         acceptable acceptablestates goal goalstates endnodes finalnodes acceptnodes aceptacao acepta",
    ),
    (
        Part::Epsilon,
        "ε eps epsilon lambda epsilonsymbol epsilontransitions epstransitions lambdatransitions epsilonmoves",
    ),
];

/// Where a move has several keys for one field, the earliest here counts.
const FIELDS: [(Field, &str); 3] = [
    (
        Field::From,
        "from source src nodea statea state1 fromstate statefrom sourcestate fromid sourceid fromstateid srcstate fromnode \
         current currentstate curstate origin origen origem desde de von depart estadoorigen estadoorigem \
         estadoactual estadoatual start startstate begin prev state estado",
    ),
    (
        Field::Symbol,
        "symbol symbols input inputs read inputsymbol on char character chars characters letter letters sym with by \
         via when consume event trigger token simbolo simbolos entrada symbole zeichen eingabe lee leitura label \
         labels value values condition text action name",
    ),
    (
        Field::To,
        "to target targets dest dst destination destinations nodeb stateb state2 tostate tostates stateto targetstate \
         targetstates toid targetid tostateid deststate tonode next nextstate nextstates newstate destino destinos \
         hacia hasta para nach arrivee estadodestino estadosiguiente siguiente end endstate result goto state",
    ),
];

/// The letters and digits of `key`, in lower case.
pub fn squeezed(key: &str) -> String {
    key.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_among(key: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == key)
}

/// `key` with spaces between the words of `camelCase`.
fn spaced(key: &str) -> String {
    let (mut out, mut after_small) = (String::new(), false);
    for c in key.chars() {
        if after_small && c.is_uppercase() {
            out.push(' ');
        }
        out.push(c);
        after_small = c.is_lowercase();
    }
    out
}

fn part_of(key: &str) -> Option<Part> {
    let plain = squeezed(key);
    if let Some(&(part, _)) = PARTS.iter().find(|(_, words)| is_among(&plain, words)) {
        return Some(part);
    }
    // These head a list of states too, but not the list of all.
    let is_some_states = ["dead", "trap", "sink", "reject", "non", "puits"].iter().any(|word| plain.contains(word));
    if is_some_states || plain.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    match Heading::of(&spaced(key))? {
        Heading::States(Marks::START) => Some(Part::Start),
        Heading::States(Marks::FINAL) => Some(Part::Final),
        Heading::States(Marks { start: false, .. }) => Some(Part::States),
        Heading::Alphabet => Some(Part::Alphabet),
        Heading::Definitions => Some(Part::Moves),
        _ => None,
    }
}

/// All that one key can mean.
#[derive(Clone, Copy, Default)]
pub struct Sense {
    pub part: Option<Part>,
    /// For each [`Field`], the key's place in its table.
    ranks: [Option<usize>; 3],
}

impl Sense {
    fn of(key: &str) -> Sense {
        let plain = squeezed(key);
        Sense {
            part: part_of(key).or_else(|| part_of(plain.strip_prefix("is").filter(|rest| rest.len() > 2)?)),
            ranks: FIELDS.map(|(_, words)| words.split(' ').position(|word| word == plain)),
        }
    }

    pub fn rank(&self, field: Field) -> Option<usize> {
        self.ranks[field as usize]
    }
}

/// Remembers what keys mean, since a large file repeats a few of them very often.
#[derive(Default)]
pub struct Keys(FxHashMap<String, Sense>);

impl Keys {
    pub fn sense(&mut self, key: &str) -> Sense {
        // A numbered state is the commonest key of all, and means nothing.
        let names_an_end = ["state1", "state2"].iter().any(|own| own.eq_ignore_ascii_case(key));
        if key.ends_with(|c: char| c.is_ascii_digit()) && key.len() > 3 && !names_an_end {
            return Sense::default();
        }
        if let Some(&sense) = self.0.get(key) {
            return sense;
        }
        let sense = Sense::of(key);
        self.0.insert(key.to_owned(), sense);
        sense
    }

    pub fn part(&mut self, key: &str) -> Option<Part> {
        self.sense(key).part
    }
}
