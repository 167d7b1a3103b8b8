//! What tells a word of a human language from a row of symbols: its shape, and a few short lists.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::expr::spelling::is_unspaced;
use crate::syntax::headings::folded;

type Words = LazyLock<FxHashSet<&'static str>>;

fn words(list: &'static str) -> FxHashSet<&'static str> {
    list.split_whitespace().collect()
}

/// Small words that no sentence does without. Each line is one language, in the order of the headings.
static COMMON: Words = LazyLock::new(|| {
    words(
        "
    the an of to in on at is are be we it if so as or and not non no for that this then all any get has have can let now
    eq dfa nfa fa re ie
    el la los las de del en es se que un una al lo su
    os do da dos das em na um uma ao ou
    le les du des est et une il ce au
    der die den dem ist und ein eine zu im wir
    di che ed
    cu este si
    на из то не для это",
    )
});

/// Words that open a remark on what stands before them.
static LEADS: Words = LazyLock::new(|| {
    words(
        "
    by using use from since because where here with when which as after via according
    por usando segun donde aqui con
    pelo pela onde com pois
    par selon dapres avec car ou
    nach mit wegen durch wobei laut weil hier
    per dove poiche
    din prin unde conform
    по где так согласно",
    )
});

/// Words after which equations only name the parts of a lemma.
static NAMING: Words = LazyLock::new(|| {
    words(
        "where here with taking take setting donde con onde com avec ou mit wobei hier dove unde где здесь
    其中 这里 ここで 여기서",
    )
});

/// How the words that people annotate their working with begin.
const ANNOTATIONS: &str = "arden lemm theorem rule substitut distribut simplif factor start initial final accept state
    equation answer given";

/// What is said of a sample word.
static VERDICTS: Words = LazyLock::new(|| {
    words(
        "accepted rejected accept reject valid invalid aceptada rechazada aceita rejeitada accepte rejete refuse akzeptiert
    abgelehnt accettata rifiutata acceptat respins принято отвергнуто 接受 拒绝 受理 拒否",
    )
});
static YES_OR_NO: Words = LazyLock::new(|| words("yes no si sim nao oui non ja nein"));

/// Words that deny.
static DENIALS: Words =
    LazyLock::new(|| words("not non never neither nor except without no pas nao nicht kein keine nu не нет"));

/// Words for "and".
static CONJUNCTIONS: Words = LazyLock::new(|| words("and y e et und si и 和 与 と"));

/// Words between a move and its symbol, as in `p -> q on input a`.
static READING: Words = LazyLock::new(|| {
    words(
        "on upon with via for reading read reads input symbol con com sur par avec mit bei su cu по
    entrada simbolo leer lendo ler lit lisant eingabe",
    )
});

/// Words before the state that a move leaves, before the one that it reaches, and for a move that stays.
static FROM: Words =
    LazyLock::new(|| words("from in at state de desde del do em en depuis da dallo von aus vom din из"));
static TOWARD: Words = LazyLock::new(|| words("a à in en em state"));
static STAYING: Words =
    LazyLock::new(|| words("stay stays remain remains loop loops permanece queda reste rimane resta bleibt ramane"));

fn is_in(list: &Words, word: &str) -> bool {
    const LONGEST: usize = 24;
    word.len() <= LONGEST && list.contains(folded(word).replace('ʼ', "").as_str())
}

pub fn is_lead(word: &str) -> bool {
    is_in(&LEADS, word)
}

/// Whether `word` alone shows that a sentence is being written.
pub fn is_common(word: &str) -> bool {
    word.starts_with(is_unspaced) || is_in(&COMMON, word) || is_lead(word)
}

pub fn is_naming(word: &str) -> bool {
    is_in(&NAMING, word)
}

pub fn is_conjunction(word: &str) -> bool {
    is_in(&CONJUNCTIONS, word)
}

pub fn is_denial(word: &str) -> bool {
    is_in(&DENIALS, word)
}

pub fn is_from(word: &str) -> bool {
    is_in(&FROM, word)
}

pub fn is_toward(word: &str) -> bool {
    is_in(&TOWARD, word)
}

pub fn is_staying(word: &str) -> bool {
    is_in(&STAYING, word)
}

pub fn is_reading(word: &str) -> bool {
    is_in(&READING, word)
}

pub fn is_verdict(word: &str) -> bool {
    VERDICTS.contains(folded(word).as_str())
}

pub fn is_yes_or_no(word: &str) -> bool {
    YES_OR_NO.contains(folded(word).as_str())
}

pub fn is_annotation(word: &str) -> bool {
    let opens_with = |stem: &str| word.get(..stem.len()).is_some_and(|opening| opening.eq_ignore_ascii_case(stem));
    ANNOTATIONS.split_whitespace().any(opens_with)
}

/// Whether `run` is cased as words are. `aX` and `q1` are not.
pub fn is_cased_like_word(run: &str) -> bool {
    let after_first = || run.chars().skip(1);
    run.chars().all(char::is_alphabetic)
        && (run.contains('ʼ') || !after_first().any(char::is_uppercase) || !run.chars().any(char::is_lowercase))
}

/// Whether `run` could be a word by itself. `abba` and `xyz` could not.
pub fn is_word_like(run: &str) -> bool {
    if run.len() < 2 || !is_cased_like_word(run) {
        return false;
    }
    let mut letters: smallvec::SmallVec<[char; 3]> = smallvec::SmallVec::new();
    for letter in run.chars().flat_map(char::to_lowercase) {
        if letters.len() < 3 && !letters.contains(&letter) {
            letters.push(letter);
        }
    }
    let has_vowel = run.contains(|c: char| !c.is_ascii() || "aeiouAEIOU".contains(c));
    // Two capitals are more likely two variables, as in `S -> AN`.
    let is_two_capitals = run.len() == 2 && run.bytes().all(|byte| byte.is_ascii_uppercase()) && run != "RE";
    (letters.len() == 3 && has_vowel) || (is_common(run) && !is_two_capitals)
}

/// Whether `run` is letters and then a number, as states' names mostly are.
pub fn is_indexed(run: &str) -> bool {
    let stem = run.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < run.len() && stem.trim_end_matches('_').chars().count() == 1 && stem.starts_with(char::is_alphabetic)
}
