//! The text of `:help`.

pub const OVERVIEW: &str = "\
Define a language:
  X0 = bX0 + aX1 + ε               an equation; typing it again replaces it
  q0 -a-> q1; q1 -a,b-> q0         transitions; the first state named is the start
  final q1                         also: start q0
  δ(q0, a) = q1; F = {q1}          the textbook's notation; notes and tables can be pasted too
Ask about it:
  solve X0                         a short expression; a bare expression is simplified too
  steps X0                         the derivation; also: steps by kleene, or by elimination,
                                   subsets, minimize, thompson, glushkov, product, laws
  check X0 = (b+ab*a)*             also: !=, <=, \"ab\" in X0
  run \"abba\"                       the states passed through
  words, table, equations, minimize, determinize
  With no language, each of these is about the last one mentioned.
Commands:
  :show  :undo  :clear             the definitions so far
  :load FILE  :save FILE           any format: .dfa, .jff, .dot, .csv, .tex, …
  :draw [FILE]                     write a picture
  :help expressions                how to write them
  :quit                            or Ctrl-D; Ctrl-C drops the line or stops the work
Tab completes names, and turns \\eps into ε, \\empty into ∅, \\cap into ∩ and \\Sigma into Σ.";

const EXPRESSIONS: &str = "  \
  a+b  a|b                         union (+ is never one or more)
  ab  a.b                          concatenation
  a*  a^+  a?  a^3                 any number, one or more, at most one, exactly three
  ε  eps                           the empty word
  ∅  {}                            the empty set
  A & B  ~A  A ∖ B                 intersection, complement, difference
  A^R  reverse(A)                  the words read backwards
  Σ  [a-z]  {a, bb}                any symbol, a class, a set
  '+'  'open'  \"abb\"               a sign as a symbol, a symbol with a name, a word
  /[a-z]+[0-9]{2}/                 a pattern, as in a regex engine
  {1..255}                         the numerals of a range
  L(q0)  R[1,2,0]                  the language of a state, a cell of Kleene's table
A capital with no equation stands for any language: check (L+M)* = (L*M*)*";

pub fn topic(name: &str) -> &'static str {
    if !name.is_empty() && "expressions".starts_with(name) { EXPRESSIONS } else { OVERVIEW }
}
