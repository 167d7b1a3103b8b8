//! What each LaTeX command means to us. The readers of tables and pictures add only those that are their own.

use crate::expr::{Constant, constants};

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    /// Stands for this text.
    Sign(&'static str),
    /// Only sets its argument in a font.
    Font,
    /// The same, unless its argument is a remark in words.
    Text,
    /// Shows nothing, and at most changes how the rest looks.
    Switch,
    /// Has an argument that is no part of the mathematics.
    Aside,
    /// Has such an argument, and then one that it only dresses, as `\textcolor{red}{a}` does.
    Wrapper,
    /// Titles a part of a document, as `#` does in Markdown.
    Heading,
    /// Puts a brace and a caption on its argument.
    Under,
    /// Puts a bar over its argument: the complement.
    Bar,
    /// Sizes the bracket that follows.
    Size,
    /// `\xrightarrow{a}`.
    LabelledArrow,
    Begin,
    End,
}

const SIGNS: [(&str, &str); 18] = [
    ("α", "alpha"),
    ("β", "beta"),
    ("γ", "gamma"),
    ("δ", "delta"),
    (Constant::Epsilon.sign(), constants::EPSILON_COMMANDS),
    (Constant::Empty.sign(), constants::EMPTY_COMMANDS),
    ("Σ", "Sigma"),
    ("∪", "cup mid vert lor vee"),
    ("∩", "cap land wedge"),
    ("∖", "setminus smallsetminus backslash"),
    ("·", "cdot circ bullet"),
    ("¬", "neg lnot"),
    ("∈", "in"),
    ("∉", "notin"),
    ("⊆", "subseteq"),
    ("≠", "neq ne"),
    ("→", "to rightarrow longrightarrow Rightarrow Longrightarrow implies mapsto rarr"),
    ("*", "ast star"),
];

const OTHERS: [(Command, &str); 26] = [
    (Command::Sign("="), "equiv coloneqq"),
    (Command::Sign("{"), "lbrace"),
    (Command::Sign("}"), "rbrace"),
    (Command::Sign("..."), "dots ldots cdots dotfill"),
    (Command::Sign("\t"), "quad qquad hfill"),
    (Command::Sign("\n"), "newline cr par item"),
    (Command::Sign(" "), "enspace thinspace space therefore"),
    (
        Command::Switch,
        "nonumber notag displaystyle textstyle scriptstyle noindent centering maketitle medskip bigskip smallskip strut \
         xspace relax rm bf it tt sf itshape bfseries ttfamily sffamily rmfamily tiny scriptsize footnotesize small \
         normalsize large Large LARGE huge Huge",
    ),
    (
        Command::Font,
        "mathrm mathit mathbf mathtt mathsf mathcal mathscr mathbb boldsymbol bm operatorname mathord boxed ensuremath",
    ),
    (
        Command::Text,
        "text textrm textit textbf texttt textsf textsc textnormal mbox hbox fbox framebox hl emph underline paragraph",
    ),
    (Command::Aside, "tag label hspace vspace color phantom hphantom vphantom intertext"),
    (Command::Wrapper, "textcolor mathcolor colorbox scalebox raisebox"),
    (Command::Heading, "section subsection subsubsection title author date documentclass usepackage usetikzlibrary"),
    (Command::Under, "underbrace overbrace"),
    (Command::Sign("<"), "langle"),
    (Command::Sign(">"), "rangle"),
    (Command::Sign("×"), "times"),
    (Command::Sign("Δ"), "Delta"),
    (Command::Sign(":"), "colon"),
    (Command::Bar, "overline bar"),
    (Command::Size, "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr middle"),
    (Command::LabelledArrow, "xrightarrow"),
    (Command::Begin, "begin"),
    (Command::End, "end"),
    (Command::Sign("′"), "prime"),
    (Command::Sign("eq"), "eqno"),
];

fn all() -> impl Iterator<Item = (&'static str, Command)> {
    let groups = SIGNS.into_iter().map(|(sign, names)| (Command::Sign(sign), names)).chain(OTHERS);
    groups.flat_map(|(command, names)| names.split(' ').map(move |name| (name, command)))
}

pub fn command(name: &str) -> Option<Command> {
    all().find(|&(own, _)| own == name).map(|(_, command)| command)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|(name, _)| name)
}

/// The signs whose commands start with `prefix`, each with such a command. A whole name wins over longer ones.
pub fn completions(prefix: &str) -> Vec<(&'static str, &'static str)> {
    let having = |fits: &dyn Fn(&&str) -> bool| -> Vec<_> {
        SIGNS.into_iter().filter_map(|(sign, names)| Some((sign, names.split(' ').find(fits)?))).collect()
    };
    let exact = having(&|name| *name == prefix);
    if exact.is_empty() { having(&|name| name.starts_with(prefix)) } else { exact }
}
