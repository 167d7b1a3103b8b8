//! The words that head the parts of an automaton or a grammar, in eleven languages.
//!
//! A heading is a row of words from this table, such as "set of final states". One word that is not here, such as
//! "non", makes it no heading, so that nothing is marked on a guess.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::ast::Marks;
use crate::expr::spelling::is_unspaced;

/// What a heading introduces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// States, with the marks that they get. A plain list has none.
    States(Marks),
    Alphabet,
    /// Transitions, rules or equations.
    Definitions,
    /// A grammar's variables.
    Variables,
    /// An expression for the language.
    Answer,
}

/// What one word says. Of several in a heading, the earliest kind here counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sense {
    Answer,
    Start,
    Final,
    Definitions,
    Variables,
    Alphabet,
    State,
    Filler,
}

/// In lower case, without Latin accents. A word that ends in `-` is a stem. Each line is one language: English,
/// Spanish, Portuguese, French, German, Italian, Romanian, Russian, Chinese, Japanese and Korean.
const WORDS: [(Sense, &str); 8] = [
    (
        Sense::Start,
        "start starting initial initials init begin beginning axiom
         inicial- inicio axioma partida
         comeco
         initiau- initiale- depart axiome
         startzust- anfangszust- initialzust- startsymbol startvariable
         inizial- assioma
         initiala
         начальн- стартов- аксиома
         初始 初态 初態 开始 開始 起始 始态
         初期 スタート
         시작 초기",
    ),
    (
        Sense::Final,
        "final finals accept accepting acceptance accepted end ending
         finales aceptacion aceptador- aceptado-
         finais aceitacao aceitador-
         finaux finale acceptant- accepteur- acceptation
         endzust- finalzust- akzeptier-
         finali accettazione accettant-
         finala acceptare acceptoare
         конечн- заключительн- допускающ- финальн- принимающ-
         接受 终止 終止 终态 終態 结束 結束 最终 最終 接收
         受理 終了
         최종 종료 종결 수락 승인 허용",
    ),
    (
        Sense::Definitions,
        "transition transitions moves production productions rule rules equation equations delta
         transicion- produccion- reglas ecuaciones
         transicao transicoes producoes regras equacoes
         regles
         ubergang- uberfuhrung- zustandsuberg- produktion- regeln gleichungen
         transizion- produzioni regole equazioni
         tranziti- productii reguli ecuatii
         переход- правила продукции уравнения
         转移 轉移 转换 轉換 产生式 產生式 规则 規則 方程
         遷移
         전이 규칙",
    ),
    (
        Sense::Variables,
        "variable variables nonterminal- non-terminal-
         no-terminal-
         variaveis nao-termina-
         non-termina-
         variablen nichtterminal-
         variabili
         variabile netermina-
         нетермина-
         非终结符 非終結符 变元 变量
         非終端
         비단말 변수",
    ),
    (
        Sense::Alphabet,
        "alphabet alphabets input inputs symbols terminals sigma
         alfabeto entrada entradas simbolos terminales
         terminais
         entree symboles terminaux
         eingabe- terminalsymbole terminale
         ingresso simboli terminali
         alfabet alfabetul intrare simboluri
         алфавит входн- терминал-
         字母表 字母 输入 輸入 终结符 終結符 字符
         アルファベット 入力 終端
         알파벳 입력 단말",
    ),
    (
        Sense::State,
        "state states dead trap sink reject rejecting non-final non-accepting
         estado estados

         etat etats puits
         zustand zustande zustandsmenge
         stato stati
         stare starea stari starile starilor
         состояни-
         状态 狀態
         状態
         상태",
    ),
    (
        Sense::Answer,
        "answer ans result solution expression expr regex regexp re
         respuesta resultado solucion expresion er
         resposta solucao expressao
         reponse resultat
         antwort ergebnis losung ausdruck
         risposta risultato soluzione espressione
         raspuns rezultat solutie expresi-
         ответ результат решение выражение рв
         答案 答 结果 結果 表达式 表達式 正规式 正則式 正则式
         解答 答え 表現
         답 정답 결과 표현식 정규식",
    ),
    (
        Sense::Filler,
        "the a an of set sets is are as be and or only also both all its our here let with has have where since because so
         s symbol finite function relation table regular required given following follows defined by this dfa nfa hence therefore thus then
         corresponding equivalent resulting automaton language for
         el la los las de del es son y conjunto simbolo funcion tabla con un una unico luego
         o os do da dos das e sao funcao tabela um uma logo portanto
         le les l d des du est sont et ensemble symbole fonction reguliere rationnelle seul donc
         der die das ist sind und menge von regularer regulare ein also
         il lo gli i di degli sono insieme funzione regolare quindi
         multimea este sunt si functia simbol regulata
         множество функция таблица символ и регулярное это
         集合 集 函数 函數 表 符号 符號 为 為 是 的 和 正则 正則 正规 有限 有穷
         関数 記号 の は 正規
         집합 함수 기호 정규 표 는 은",
    ),
];

/// `word` in lower case, without Latin accents.
pub fn folded(word: &str) -> String {
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    let base = |c: char| if c < '\u{250}' { c.nfd().next().unwrap_or(c) } else { c };
    word.chars().flat_map(char::to_lowercase).map(base).collect()
}

/// The entries by their first letter, in order.
static ENTRIES: LazyLock<FxHashMap<char, Vec<(&str, Sense)>>> = LazyLock::new(|| {
    let mut entries: FxHashMap<char, Vec<_>> = FxHashMap::default();
    for (sense, words) in WORDS {
        for word in words.split_whitespace() {
            entries.entry(word.chars().next().unwrap_or(' ')).or_default().push((word, sense));
        }
    }
    entries
});

/// The entries that open as `word` does.
fn entries(word: &str) -> impl Iterator<Item = (&'static str, Sense)> {
    word.chars().next().and_then(|first| ENTRIES.get(&first)).into_iter().flatten().copied()
}

/// Adds what `word` says, or gives `None` if some of it is not in the table.
fn add_senses(word: &str, senses: &mut Vec<Sense>) -> Option<()> {
    let word = folded(word);
    if !word.starts_with(is_unspaced) {
        let fits = |entry: &str| entry.strip_suffix('-').map_or(entry == word, |stem| word.starts_with(stem));
        senses.push(entries(&word).find(|(entry, _)| fits(entry))?.1);
        return Some(());
    }
    let mut rest = word.as_str();
    while !rest.is_empty() {
        let (entry, sense) =
            entries(rest).filter(|(entry, _)| rest.starts_with(entry)).max_by_key(|(entry, _)| entry.len())?;
        senses.push(sense);
        rest = &rest[entry.len()..];
    }
    Some(())
}

impl Heading {
    /// Whether it heads start or final states.
    pub fn gives_marks(self) -> bool {
        matches!(self, Heading::States(marks) if marks != Marks::default())
    }

    /// Whether `word` is in the table, if only as one that joins others.
    pub fn knows(word: &str) -> bool {
        word.split('ʼ').all(|part| add_senses(part, &mut Vec::new()).is_some())
    }

    /// What `text` heads, if it is nothing but words of the table, with any punctuation between them.
    pub fn of(text: &str) -> Option<Heading> {
        const LONGEST: usize = 160;
        if text.len() > LONGEST {
            return None;
        }
        let mut senses = Vec::new();
        for word in text.split(|c: char| (!c.is_alphanumeric() && c != '-') || c == 'ʼ') {
            let word = word.trim_matches('-');
            if !word.is_empty() && add_senses(word, &mut senses).is_none() {
                word.split('-').try_for_each(|part| add_senses(part, &mut senses))?;
            }
        }
        let has = |sense| senses.contains(&sense);
        Some(match senses.iter().min()? {
            Sense::Answer => Heading::Answer,
            Sense::Start | Sense::Final => {
                Heading::States(Marks { start: has(Sense::Start), accepting: has(Sense::Final) })
            }
            Sense::Definitions => Heading::Definitions,
            Sense::Variables => Heading::Variables,
            // "États terminaux" are final, and "états d'entrée" initial.
            Sense::Alphabet if has(Sense::State) => {
                return folded(text).contains("termin").then_some(Heading::States(Marks::FINAL));
            }
            Sense::Alphabet => Heading::Alphabet,
            Sense::State => Heading::States(Marks::default()),
            Sense::Filler => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_names_its_start_and_final_states() {
        for (start, last) in [
            ("Start state", "Set of accepting state(s)"),
            ("Estado inicial", "Estados de aceptación"),
            ("Estado inicial", "Conjunto de estados finais"),
            ("L'état initial", "États terminaux"),
            ("Startzustand", "Menge der Endzustände"),
            ("Stato iniziale", "Stati finali"),
            ("Starea inițială", "Stări finale"),
            ("Начальное состояние", "Множество заключительных состояний"),
            ("初始状态", "接受状态集合"),
            ("開始状態", "受理状態の集合"),
            ("시작 상태", "최종 상태 집합"),
        ] {
            assert_eq!(Heading::of(start), Some(Heading::States(Marks::START)), "{start}");
            assert_eq!(Heading::of(last), Some(Heading::States(Marks::FINAL)), "{last}");
        }
    }

    #[test]
    fn a_denial_marks_nothing() {
        assert_eq!(Heading::of("Non-accepting states"), Some(Heading::States(Marks::default())));
        for text in ["is not final", "non final states", "Estados no finales", "非终止状态", "the"] {
            assert_eq!(Heading::of(text), None, "{text}");
        }
    }
}
