//! The words that only tables use. Those for start and final states are [`Heading`]'s.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::expr::spelling::is_unspaced;
use crate::syntax::ast::Marks;
use crate::syntax::{Heading, folded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    State,
    Source,
    Target,
    Input,
    /// Joins the other words of a head.
    Link,
    Description,
    /// Heads the steps of a run.
    Step,
    /// Heads the numbers of the rows.
    Index,
    Output,
    Stack,
    Tape,
    StartFlag,
    FinalFlag,
    Yes,
    No,
    /// Says that a state is not final.
    Ordinary,
    /// Stands in a cell for no state.
    Gap,
    /// Stands for all the symbols that are not listed.
    Others,
}

/// In lower case, without Latin accents. A word can have several senses.
const WORDS: [(Sense, &str); 18] = [
    (
        Sense::State,
        "state states estado estados etat etats zustand zustande stato stati stare starea stari stan stav durum
         состояние состояния 状态 狀態 状態 상태 δ ∂ delta",
    ),
    (
        Sense::Source,
        "from source src origin current present old init desde origen actual origem atual depart courant actuel von
         aktueller corrente attuale curenta из текущее исходное 当前 當前 现态 現在 현재",
    ),
    (
        Sense::Target,
        "to target next new destination dest dst goto successor resulting hacia destino siguiente nuevo proximo seguinte
         novo vers arrivee suivant cible nach ziel folgezustand neuer nachster successivo prossimo urmatoare
         следующее новое 下一 下一个 下一個 次态 目标 次 遷移先 다음",
    ),
    (
        Sense::Input,
        "input inputs symbol symbols char character letter label read reads reading event trigger on σ entrada simbolo
         caracter lee leer evento entree symbole lettre eingabe zeichen ingresso intrare simbol вход символ 输入 輸入
         符号 字符 入力 記号 입력 기호",
    ),
    (
        Sense::Link,
        "for of on with if when is the upon after transition transitions move con para si de com se avec sur pour bei
         fur mit su per transicion transicao при по на の 时 為 为",
    ),
    (
        Sense::Description,
        "description descriptions meaning means comment comments note notes remark remarks explanation interpretation
         purpose reason why invariant remembers represents name subset subsets set nfa type status role descripcion
         significado comentario tipo subconjunto descricao signification commentaire beschreibung bedeutung kommentar
         descrizione significato descriere описание смысл комментарий 说明 說明 描述 含义 含義 备注 意味 説明 설명 의미",
    ),
    (Sense::Step, "step steps remaining paso passo etape schritt шаг 步骤 步驟 ステップ 단계"),
    (Sense::Index, "no nr n id index row"),
    (Sense::Output, "output outputs salida saida sortie ausgabe uscita iesire выход 输出 輸出 出力 출력"),
    (Sense::Stack, "stack pop push pila pilha pile keller stiva стек 栈 堆疊 スタック 스택"),
    (Sense::Tape, "tape write writes direction cinta escribe fita ruban band nastro лента テープ 테이프"),
    (Sense::StartFlag, "ei i s"),
    (Sense::FinalFlag, "ef f acc fin terminal acepta aceita"),
    (Sense::Yes, "yes y true t 1 x * + ✓ ✔ ✅ ☑ √ si sim oui ja da vrai verdadero wahr да 是 はい ○ 예"),
    (Sense::No, "no n false f 0 - – — ✗ ✘ ❌ × nao non nein nu faux falso falsch нет 否 いいえ 아니오"),
    (
        Sense::Ordinary,
        "normal regular ordinary intermediate dead trap sink error reject rejecting rejected not non no nonfinal nao
         nicht kein intermedio intermediario muerto trampa morto puits не 非 不",
    ),
    (Sense::Gap, "none null nil empty undefined n/a vacio vazio vide leer --- _ . × ✗ ❌ ⊥ \\ ⌀ ɸ"),
    (Sense::Others, "other others otherwise else any default otro otros outro outros autre sonst σ 其他 其它"),
];

/// No head or mark is longer, in bytes.
const LONGEST: usize = 160;

static SENSES: LazyLock<FxHashMap<&str, Vec<Sense>>> = LazyLock::new(|| {
    let mut senses: FxHashMap<&str, Vec<Sense>> = FxHashMap::default();
    for (sense, words) in WORDS {
        for word in words.split_whitespace() {
            senses.entry(word).or_default().push(sense);
        }
    }
    senses
});

/// Whether all of `word` is one with this sense.
pub fn means(word: &str, sense: Sense) -> bool {
    word.len() <= LONGEST
        && SENSES.get(folded(word).trim_end_matches('\u{FE0F}')).is_some_and(|senses| senses.contains(&sense))
}

/// Whether one of the words of `text` has this sense.
pub fn mentions(text: &str, sense: Sense) -> bool {
    text.len() <= LONGEST && spaced(text).split(|c: char| !c.is_alphanumeric()).any(|word| means(word, sense))
}

/// `text` with spaces around the known words of the scripts that write none.
pub fn spaced(text: &str) -> String {
    const LONGEST_WORD: usize = 12;
    let (mut out, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let is_word = |end: &usize| rest.get(..*end).is_some_and(|word| SENSES.contains_key(word));
        let word = if is_unspaced(c) { (1..=LONGEST_WORD).rev().find(is_word) } else { None };
        match word {
            Some(end) => out.extend([" ", &rest[..end], " "]),
            None => out.push(c),
        }
        rest = &rest[word.unwrap_or(c.len_utf8())..];
    }
    out
}

/// The marks that `text` gives, if it is nothing but words for a kind of state.
pub fn marks_of(text: &str) -> Option<Marks> {
    const MOST_WORDS: usize = 3;
    let first = text.split([' ', '-']).next().unwrap_or(text);
    let is_ordinary = mentions(text, Sense::Ordinary);
    match Heading::of(text) {
        Some(Heading::States(_)) if text.to_lowercase().replace('-', " ").starts_with("dead end") => {
            Some(Marks::default())
        }
        // An "accepting sink" is final, and a "final rejecting state" is not.
        Some(Heading::States(marks)) if marks.accepting && is_ordinary => None,
        Some(Heading::States(marks)) => Some(marks),
        _ if !is_ordinary || text.split_whitespace().count() > MOST_WORDS => None,
        _ => {
            let (hints, is_denial) = (hints_at(text), means(first, Sense::Ordinary) && Heading::of(first).is_none());
            (hints == Marks::default() || is_denial).then_some(Marks::default())
        }
    }
}

/// The marks that single words of `text` speak of, whatever the rest says.
pub fn hints_at(text: &str) -> Marks {
    const MOST_WORDS: usize = 12;
    let mut marks = Marks::default();
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2).take(MOST_WORDS) {
        if let Some(Heading::States(own)) = Heading::of(word) {
            marks.add(own);
        }
    }
    marks
}
