//! Sets a language up for one of the methods: as equations, as an automaton, or as an expression.

use rustc_hash::FxHashSet;

use super::arden::by_arden;
use super::construct::construct;
use super::derivation::phrase;
use super::elimination::by_elimination;
use super::kleene::by_kleene;
use super::laws::by_laws;
use super::written::{self, Transcript};
use super::{Block, Derivation, Piece, Role, System};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Failure, Span, quote};
use crate::eval::drawing::Drawing;
use crate::expr::{Alphabet, Kind, List, Measure, Symbol, Term, Terms, name_key};
use crate::model::{Node, NodeId, Operand, Origin, Program, UnknownId};
use crate::solve::{Diagram, Direction};
use crate::syntax::ast::Method;

/// A derivation, with the alphabet and the terms that it is written in. The alphabet holds the unknowns' names too.
#[derive(Clone, Debug)]
pub struct Working {
    pub alphabet: Alphabet,
    pub terms: Terms,
    pub derivation: Derivation,
    pub declared: Option<Vec<Symbol>>,
}

/// A name in an `order`.
#[derive(Clone, Debug)]
pub struct Ordered {
    pub name: String,
    /// Where it stands, unless it came from outside the source.
    pub span: Option<Span>,
}

/// How to derive.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub method: Method,
    pub order: &'a [Ordered],
    /// Whether Kleene's last table is shown whole.
    pub all_cells: bool,
}

/// The positions that `order` names. Each position may have several names.
fn positions(order: &[Ordered], names: &[&[String]]) -> Result<Vec<usize>, Failure> {
    let mut found = Vec::new();
    for Ordered { name, span } in order {
        let key = name_key(name);
        let Some(at) = names.iter().find_map(|list| list.iter().position(|own| own == name || *own == key)) else {
            let mut error = Diagnostic::error(
                Code::UnknownName,
                format!("the order names {}, which is no state or unknown here", quote(name)),
            );
            let known = names[0].iter().take(12).cloned().collect::<Vec<_>>().join(", ");
            if let Some(span) = span {
                error = error.at(*span, "");
            }
            return Err(error.help(format!("choose among {known}")).into());
        };
        if !found.contains(&at) {
            found.push(at);
        }
    }
    Ok(found)
}

/// State `q3` gets the unknown `X3`. Other states take the free numbers from 1, as first named.
fn unknown_names(alphabet: &Alphabet, states: &[String]) -> Vec<String> {
    let stem = alphabet.free_capital(states);
    let mut taken = FxHashSet::default();
    let own = |name: &String| {
        name.trim_start_matches(char::is_alphabetic).parse::<u32>().ok().filter(|&number| taken.insert(number))
    };
    let numbers: Vec<Option<u32>> = states.iter().map(own).collect();
    let mut free = (1..).filter(|number| !taken.contains(number));
    numbers
        .into_iter()
        .filter_map(|number| number.or_else(|| free.next()))
        .map(|number| format!("{stem}{number}"))
        .collect()
}

impl Working {
    fn new(program: &Program, names: &[String]) -> (Working, Vec<Term>) {
        let mut alphabet = program.alphabet().clone();
        let names = names.iter().map(|name| Term::of(alphabet.add_unknown(name.clone()))).collect();
        let terms = Terms::new(Measure::textbook(&alphabet));
        (Working { alphabet, terms, derivation: Derivation::default(), declared: program.declared() }, names)
    }

    /// The right-linear equations of an automaton whose terms are in `from`.
    fn of_diagram(program: &Program, diagram: &mut Diagram, from: &Terms, texts: &[String]) -> (Working, System) {
        let (mut working, names) = Working::new(program, texts);
        let terms = &mut working.terms;
        let mut rows = vec![List::new(); names.len()];
        for (source, label, target) in &mut diagram.transitions {
            *label = terms.import(from, *label, Term::of);
            let factors: List = terms.factors(*label).iter().copied().chain([names[*target]]).collect();
            rows[*source].push(terms.verbatim(Kind::Concat, &factors));
        }
        for &last in &diagram.finals {
            rows[last].push(Term::EPSILON);
        }
        let given = rows.iter().map(|row| terms.verbatim(Kind::Union, row)).collect();
        (
            working,
            System {
                names,
                given,
                asked: diagram.starts.clone(),
                groups: Vec::new(),
                uniform: Some(Direction::Right),
                uses_a_or_b: false,
            },
        )
    }
}

/// Works a method on the language `of`: on `drawing` if there is one, else on the way that it was written.
pub fn derive(
    program: &Program,
    of: Operand,
    drawing: Option<Drawing>,
    Plan { method, order, all_cells }: Plan,
    budget: &mut Budget,
) -> Result<Working, Failure> {
    if !order.is_empty() && !matches!(method, Method::Arden | Method::Kleene | Method::Elimination) {
        let error = Diagnostic::error(Code::Usage, "this method takes no order");
        let error = if let Some(span) = order[0].span { error.at(span, "") } else { error };
        return Err(error.help("only `arden`, `kleene` and `elimination` do").into());
    }
    if let (Method::Arden, None, Some(asked)) = (method, &drawing, asked_unknowns(program, of.node)) {
        return from_system(program, &asked, order, budget);
    }
    let drawn = |drawing: Option<Drawing>, budget: &mut Budget| match drawing {
        Some(drawing) => Ok(drawing),
        None => Drawing::given(program, of.node, budget),
    };
    let (mut working, _) = Working::new(program, &[]);
    working.derivation = match method {
        Method::Arden => {
            let Drawing { terms, diagram, .. } = drawn(drawing, budget)?;
            return from_state_equations(program, diagram, &terms, order, budget);
        }
        Method::Kleene => {
            let Drawing { terms, diagram, numbered, .. } = drawn(drawing, budget)?;
            let mut first = positions(order, &[&diagram.names])?;
            let rest: Vec<usize> = numbered.into_iter().filter(|state| !first.contains(state)).collect();
            first.extend(rest);
            working.terms = terms;
            by_kleene(&mut working.terms, &diagram.renumbered(&first), all_cells, budget)?
        }
        Method::Elimination => {
            let Drawing { terms, diagram, .. } = drawn(drawing, budget)?;
            working.terms = terms;
            by_elimination(&mut working.terms, &diagram, &positions(order, &[&diagram.names])?, budget)?
        }
        Method::Laws => return from_expression(program, of.node, budget),
        _ => construct(program, of, drawing, method, &mut working.terms, budget)?,
    };
    Ok(working)
}

fn from_expression(program: &Program, root: NodeId, budget: &mut Budget) -> Result<Working, Failure> {
    let is_taken = program.alphabet().entries().iter().any(|entry| entry.text().contains('E'));
    let name = if is_taken { program.alphabet().free_capital(&[]) } else { "E".to_owned() };
    let (mut working, names) = Working::new(program, &[name]);
    let expression = written::expression(program, root, &mut working.terms, budget)?;
    working.derivation = by_laws(&mut working.terms, names[0], expression, budget)?;
    Ok(working)
}

fn from_system(
    program: &Program,
    asked: &[UnknownId],
    order: &[Ordered],
    budget: &mut Budget,
) -> Result<Working, Failure> {
    let (mut working, system, names) = system(program, asked, budget)?;
    let first = positions(order, &[&names])?;
    working.derivation.blocks.push(Block::Asked(system.clone()));
    working.derivation.note(phrase!["The equations."]);
    working.derivation = by_arden(&mut working.terms, &system, &first, working.derivation, budget)?;
    Ok(working)
}

fn from_state_equations(
    program: &Program,
    mut diagram: Diagram,
    terms: &Terms,
    order: &[Ordered],
    budget: &mut Budget,
) -> Result<Working, Failure> {
    let names = unknown_names(program.alphabet(), &diagram.names);
    let (mut working, system) = Working::of_diagram(program, &mut diagram, terms, &names);
    let first = positions(order, &[&diagram.names, &names])?;
    let pairs = system.names.iter().zip(&diagram.names);
    let naming = Block::Values(pairs.map(|(&name, state)| [name.into(), Piece::Language(state.clone())]).collect());
    let mut out = Derivation::default();
    out.blocks.push(Block::Automaton(diagram, Role::Subject));
    out.note(phrase!["Each state gets an unknown, for the words accepted from it."]);
    out.blocks.push(naming);
    out.note(phrase!["Its equation has a term for each transition, and ", Term::EPSILON, " if the state is final."]);
    working.derivation = by_arden(&mut working.terms, &system, &first, out, budget)?;
    Ok(working)
}

/// The equations of `drawing` if there is one, else the language's own system, or those of its automaton.
pub fn equations(
    program: &Program,
    root: NodeId,
    drawing: Option<Drawing>,
    budget: &mut Budget,
) -> Result<(Working, System), Stop> {
    let of_drawing = |mut drawing: Drawing| {
        let names = unknown_names(program.alphabet(), &drawing.diagram.names);
        Working::of_diagram(program, &mut drawing.diagram, &drawing.terms, &names)
    };
    let (working, system) = match (drawing, asked_unknowns(program, root)) {
        (Some(drawing), _) => of_drawing(drawing),
        (None, Some(asked)) => system(program, &asked, budget).map(|(working, system, _)| (working, system))?,
        (None, None) => of_drawing(Drawing::given(program, root, budget)?),
    };
    budget.allow_length(system.given.iter().map(|&right| working.terms.length(right)).max().unwrap_or(0))?;
    Ok((working, system))
}

/// The rules of a right-linear grammar, as equations. States that are all named by one capital keep their names.
pub fn rules(program: &Program, drawing: &Drawing, budget: &mut Budget) -> Result<(Working, System), Stop> {
    let mut diagram = drawing.diagram.spelled_out(&drawing.terms, budget)?;
    let is_variable =
        |name: &String| matches!(name.as_bytes(), [b'A'..=b'Z']) && program.alphabet().find(name).is_none();
    let keeps_names = diagram.names.iter().all(is_variable);
    let names = if keeps_names { diagram.names.clone() } else { unknown_names(program.alphabet(), &diagram.names) };
    Ok(Working::of_diagram(program, &mut diagram, &drawing.terms, &names))
}

fn is_written(program: &Program, unknown: UnknownId) -> bool {
    matches!(program.model.unknown(unknown).origin, Origin::Equation | Origin::Rule)
}

/// The unknowns whose union `root` is, if that is what it is.
fn asked_unknowns(program: &Program, root: NodeId) -> Option<Vec<UnknownId>> {
    let members = if program.model.node(root) == Node::Union {
        program.model.children(root)
    } else {
        std::slice::from_ref(&root)
    };
    let unknowns =
        members.iter().map(|&member| program.model.as_unknown(member).filter(|&unknown| is_written(program, unknown)));
    unknowns.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
}

/// The equations that `asked` depend on, as they were written, and their names.
fn system(program: &Program, asked: &[UnknownId], budget: &mut Budget) -> Result<(Working, System, Vec<String>), Stop> {
    let (model, structure) = (&program.model, &program.structure);
    let is_constant = |node| match model.node(node) {
        Node::Unknown(unknown, _) => !is_written(program, unknown),
        kind => !kind.is_operator(),
    };
    let roots: Vec<NodeId> = asked.iter().map(|&unknown| model.unknown(unknown).itself.node).collect();
    let mut nodes = model.post_order(&roots, &structure.definitions, is_constant);
    let mut unknowns: Vec<UnknownId> = nodes.iter().filter_map(|&node| model.as_unknown(node)).collect();
    unknowns.sort_unstable();
    unknowns.dedup();
    let number = |unknown: &UnknownId| unknowns.partition_point(|other| other < unknown);
    let texts: Vec<String> = unknowns.iter().map(|&unknown| model.unknown(unknown).name.clone()).collect();
    let (mut working, names) = Working::new(program, &texts);

    let mut transcript = Transcript::new(program, &mut working.terms);
    nodes.sort_unstable();
    for node in nodes {
        match model.as_unknown(node) {
            Some(unknown) => transcript.name(node, names[number(&unknown)]),
            None => transcript.write(node, budget)?,
        }
    }
    let definition = |&unknown: &UnknownId| transcript.term(structure.definition(unknown), budget);
    let given = unknowns.iter().map(definition).collect::<Result<_, _>>()?;
    let mut asked: Vec<usize> = asked.iter().map(number).collect();
    asked.sort_unstable();
    asked.dedup();
    let (groups, uniform) = groups(program, &unknowns);
    let uses_a_or_b = texts.iter().any(|name| name == "A" || name == "B");
    Ok((working, System { names, given, asked, groups, uniform, uses_a_or_b }, texts))
}

/// The components of `unknowns`, as positions among them, and the side that they are all linear on, if any.
fn groups(program: &Program, unknowns: &[UnknownId]) -> (Vec<(Direction, Vec<usize>)>, Option<Direction>) {
    let shape = |at: usize| program.structure.shape(unknowns[at]);
    let mut order: Vec<usize> = (0..unknowns.len()).collect();
    order.sort_by_key(|&at| shape(at).component);
    let groups = order.chunk_by(|&a, &b| shape(a).component == shape(b).component);
    let groups =
        groups.map(|members| (shape(members[0]).direction.unwrap_or(Direction::Right), members.to_vec())).collect();
    let uniform = match (order.iter().any(|&at| shape(at).breaks_right), order.iter().any(|&at| shape(at).breaks_left))
    {
        (false, _) => Some(Direction::Right),
        (true, false) => Some(Direction::Left),
        (true, true) => None,
    };
    (groups, uniform)
}
