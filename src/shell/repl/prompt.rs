//! What the REPL remembers, and what each entry does to it.
//!
//! The definitions are kept as text, and read afresh with every entry. That is how an unknown defined later comes to be
//! read as one in the lines typed earlier.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{self, defined_name, edited, is_automaton_part, merged, named, unmoved};
use super::news;
use crate::api::link::{Linker, Parsed};
use crate::model::{Model, Role, ScopeId};
use crate::shell::results::{Results, failures};
use crate::shell::sentences::{self, Tally};
use crate::shell::status::Status;
use crate::syntax::Setting;
use crate::syntax::ast::{Document, Expr, Statement, StatementKind};
use crate::{Analysis, Code, DefinitionKind, Files, Format, InputFormat, ReadOptions, Severity, Source};

const DEFINITIONS: &str = "<definitions>";
/// How many unknowns are asked whether they depend on a new one.
const MOST_TRACED: usize = 200;

pub struct Prompt {
    reading: ReadOptions,
    definitions: String,
    /// The definitions before each change.
    earlier: Vec<String>,
    /// The warnings about the definitions that have been given already.
    voiced: FxHashSet<String>,
    /// The names defined, for completion.
    names: Vec<String>,
    /// That of the last equation typed, which a line that opens with `=` goes on from.
    last_left_side: Option<String>,
    /// The last language that was asked about or defined, unless that is the main one.
    topic: Option<String>,
}

/// Where an entry came from.
#[derive(Clone, Copy, PartialEq)]
enum Arrival {
    Typed,
    Loaded,
}

fn has_transitions(document: &Document) -> bool {
    document.statements.iter().any(|statement| matches!(statement.kind, StatementKind::Transition { .. }))
}

/// Parses text that has been read before, without saying again what was said of it then.
fn parse_again(linker: &mut Linker, text: &str, context: &str) -> Parsed {
    let pending = std::mem::take(&mut linker.diagnostics);
    let parsed =
        linker.parse_typed(DEFINITIONS, text, Some(InputFormat::Dfa), Setting { context, ..Setting::default() });
    linker.diagnostics = pending;
    parsed
}

impl Prompt {
    pub fn new(reading: &ReadOptions) -> Prompt {
        let (earlier, names) = (Vec::new(), Vec::new());
        Prompt {
            reading: reading.clone(),
            definitions: String::new(),
            earlier,
            voiced: FxHashSet::default(),
            names,
            last_left_side: None,
            topic: None,
        }
    }

    pub fn definitions(&self) -> &str {
        &self.definitions
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    fn replace_definitions(&mut self, text: String) {
        if text != self.definitions {
            self.topic = None;
            self.earlier.push(std::mem::replace(&mut self.definitions, text));
        }
    }

    /// Tells whether there was a change to take back.
    pub fn undo(&mut self) -> bool {
        self.voiced.clear();
        let Some(earlier) = self.earlier.pop() else { return false };
        (self.definitions, self.topic) = (earlier, None);
        let was_defined = self.last_left_side.as_ref().is_some_and(|left| self.names.contains(left));
        self.names = self.analyse(&self.definitions, None).names();
        if self.last_left_side.as_ref().is_none_or(|left| was_defined && !self.names.contains(left)) {
            self.last_left_side = definitions::last_left_side(&definitions::parse(&self.definitions));
        }
        true
    }

    pub fn clear(&mut self) {
        self.voiced.clear();
        self.names.clear();
        (self.last_left_side, self.topic) = (None, None);
        self.replace_definitions(String::new());
    }

    /// The definitions as the text of the file `path`, from where its imports must still be found.
    pub fn saved_as(&self, path: &Path) -> String {
        let is_here = path.parent().is_none_or(|folder| folder.as_os_str().is_empty());
        let relocate = |import: &Path| {
            if is_here { unmoved(import) } else { std::path::absolute(import).unwrap_or_else(|_| unmoved(import)) }
        };
        edited(&definitions::parse(&self.definitions), |_| None, relocate)
    }

    /// A `topic` takes the place of the main language.
    fn analyse(&self, definitions: &str, topic: Option<&str>) -> Analysis {
        let mut linker = Linker::new(&Files, &self.reading);
        let parsed = parse_again(&mut linker, definitions, "");
        let topic = topic.map(|topic| parse_again(&mut linker, topic, definitions));
        let mut parts = vec![(&parsed, Role::Earlier)];
        parts.extend(topic.iter().map(|topic| (topic, Role::Topic)));
        let scope = linker.link(&parts);
        let own = &mut linker.model.scopes[scope.index()];
        own.asked = own.topic;
        linker.finish(scope, parsed.document.file)
    }

    pub fn convert(&self, results: &mut Results, format: Format) -> Option<String> {
        self.convert_topic(None, results, format)
    }

    /// A picture of the last language that was asked about.
    pub fn draw(&self, results: &mut Results, format: Format) -> Option<String> {
        self.convert_topic(self.topic.as_deref(), results, format)
    }

    fn convert_topic(&self, topic: Option<&str>, results: &mut Results, format: Format) -> Option<String> {
        let main = results.main(&self.analyse(&self.definitions, topic))?;
        let conversion = results.console.settle(main.convert(format, results.options))?;
        Some(results.text_of(conversion))
    }

    pub fn enter(&mut self, results: &mut Results, text: &str) {
        let reading = self.reading.clone();
        let mut linker = Linker::new(&Files, &reading);
        // In brackets, a name is the left side of a claim, and is not defined again.
        let goes_on = self.last_left_side.as_ref().filter(|_| text.trim_start().starts_with('='));
        let step = goes_on.map(|left| format!("({left}) {}", text.trim_start()));
        let setting = Setting { context: &self.definitions, is_prompt: true, ..Setting::default() };
        let entry = linker.parse_typed("<prompt>", step.as_deref().unwrap_or(text), None, setting);
        if !entry.document.is_our_language {
            return self.add_converted(results, linker, entry);
        }
        self.add(results, linker, &entry, Arrival::Typed);
        if step.is_none() && results.console.status == Status::Done {
            self.last_left_side = definitions::last_left_side(&entry.document).or(self.last_left_side.take());
        }
    }

    /// Adds a file's definitions. Its automaton replaces the one at the prompt, as its equations do theirs.
    pub fn load(&mut self, results: &mut Results, path: &Path) {
        let Some(source) = results.console.settle(Source::open(path)) else { return };
        let reading = self.reading.clone();
        let mut linker = Linker::new(&Files, &reading);
        let parsed = linker.parse(source, None);
        if parsed.document.is_our_language {
            return self.add(results, linker, &parsed, Arrival::Loaded);
        }
        self.add_converted(results, linker, parsed);
    }

    /// The definitions are text in our own language, so another tool's format is converted to that.
    fn add_converted(&mut self, results: &mut Results, linker: Linker, parsed: Parsed) {
        let reading = self.reading.clone();
        let has_rules =
            parsed.document.statements.iter().any(|statement| matches!(statement.kind, StatementKind::Rule(..)));
        let analysis = linker.analyse(parsed);
        results.console.report_all(analysis.diagnostics());
        if analysis.has_errors() {
            return;
        }
        let format = if has_rules { Format::Equations } else { Format::Dfa };
        let conversion = analysis.main().and_then(|main| main.convert(format, results.options));
        let Some(conversion) = results.console.settle(conversion) else { return };
        self.voiced.extend(analysis.diagnostics().iter().map(|warning| warning.message.clone()));
        let mut linker = Linker::new(&Files, &reading);
        let entry = parse_again(&mut linker, &results.text_of(conversion), "");
        self.add(results, linker, &entry, Arrival::Loaded);
    }

    fn add(&mut self, results: &mut Results, mut linker: Linker, entry: &Parsed, arrival: Arrival) {
        let (before, new) = (definitions::parse(&self.definitions), &entry.document);
        let defined: FxHashSet<String> =
            new.statements.iter().filter_map(|statement| defined_name(new, statement)).collect();
        let replaces_automaton = arrival == Arrival::Loaded && has_transitions(new) && has_transitions(&before);
        let is_replaced = |statement: &Statement| {
            named(&before, statement).is_some_and(|name| defined.contains(&name))
                || (replaces_automaton && is_automaton_part(statement))
        };
        let kept = edited(&before, |statement| is_replaced(statement).then(String::new), unmoved);
        let kept = parse_again(&mut linker, &kept, &new.text);
        let role = if arrival == Arrival::Loaded { Role::File } else { Role::Prompt };
        let topic = self.topic.as_ref().filter(|_| arrival == Arrival::Typed && definitions::leans_on_topic(new));
        let topic = topic.map(|topic| parse_again(&mut linker, topic, &self.definitions));
        let mut parts = vec![(&kept, Role::Earlier)];
        parts.extend(topic.iter().map(|topic| (topic, Role::Topic)));
        parts.push((entry, role));
        let scope = linker.link(&parts);
        keep_order_of_unknowns(&mut linker.model, scope, &before);
        let analysis = linker.finish(scope, new.file);
        if !self.admit(results, &analysis, arrival) {
            return;
        }

        let definitions = analysis.definitions();
        let unknowns: FxHashSet<&str> =
            definitions.iter().filter(|own| own.kind == DefinitionKind::Unknown).map(|own| own.name.as_str()).collect();
        // An equation for a state's language or a cell only asks whether it is right.
        let is_question = |statement: &Statement| match statement.kind {
            _ if arrival == Arrival::Loaded => false,
            StatementKind::Equation(ref sides) => {
                let is_of_state = matches!(new.items(sides[0]), [_, (Expr::Argument(_), _)]);
                defined_name(new, statement).is_none_or(|name| is_of_state && !unknowns.contains(&*name))
            }
            ref kind => matches!(kind, StatementKind::Query(_)),
        };
        let (changes, old) = (self.earlier.len(), self.definitions.clone());
        self.replace_definitions(merged(&before, entry, is_replaced, is_question));
        self.names = analysis.names();

        if replaces_automaton {
            results.say("the automaton is replaced (:undo brings the old one back)");
        }
        if analysis.queries().is_empty() {
            news::solve_what_is_new(results, &analysis, &definitions, new);
        }
        let again = definitions::defined_again(&before, &defined);
        if analysis.linked.scope().missing.is_empty() && !again.is_empty() && !results.console.is_over() {
            news::report_changes(results, &self.analyse(&old, None), &self.analyse(&self.definitions, None), &again);
        }
        results.answer_all(&analysis);
        if arrival == Arrival::Typed && results.console.status != Status::BadInput {
            let last_defined =
                new.statements.iter().rev().filter(|own| !is_question(own)).find_map(|own| named(new, own));
            let defined = last_defined.and_then(|name| head_of_system(&analysis, &name));
            self.topic = definitions::last_subject(new).or(defined).or(self.topic.take());
        }
        if results.console.status == Status::BadInput && arrival == Arrival::Typed && self.earlier.len() > changes {
            self.undo();
            results.say("the definitions are as they were");
        }
    }

    /// Reports on an entry, and tells whether it may join the definitions. Each warning is given once, and those that
    /// further lines will probably mend wait for a query.
    fn admit(&mut self, results: &mut Results, analysis: &Analysis, arrival: Arrival) -> bool {
        let is_building = arrival == Arrival::Typed && analysis.queries().is_empty();
        for diagnostic in analysis.diagnostics() {
            let may_wait = matches!(diagnostic.code, Code::NoEquation | Code::NoFinalState | Code::Unreachable);
            let is_about_entry = diagnostic.location().is_some_and(|location| location.source() != DEFINITIONS);
            if analysis.has_errors() {
                if diagnostic.is_error() || (is_about_entry && !may_wait) {
                    results.console.report(diagnostic);
                }
            } else if !(is_building && may_wait) {
                let is_new = self.voiced.insert(diagnostic.message.clone());
                if is_new || is_about_entry {
                    results.console.report(diagnostic);
                }
            }
        }
        if analysis.has_errors() {
            return false;
        }
        let equations = analysis.check_equations(results.options).unwrap_or_default();
        for warning in failures(&equations, Severity::Warning) {
            let is_about_entry = warning.location().is_some_and(|location| location.source() != DEFINITIONS);
            if is_about_entry && analysis.linked.scope().missing.is_empty() {
                results.console.report(&warning);
            }
        }
        let steps = results.check_steps(analysis, Severity::Error);
        if steps.count > 0 && steps.failed == 0 && arrival == Arrival::Typed {
            results.say(&sentences::summary(Tally::default(), Tally::default(), steps));
        }
        steps.failed == 0 || arrival == Arrival::Loaded
    }
}

/// The first unknown that depends on `name`, as a topic. An equation is about its system, and the main one needs no naming.
fn head_of_system(analysis: &Analysis, name: &str) -> Option<String> {
    let (program, scope) = (&analysis.linked.program, analysis.linked.scope());
    let is_it = |node| program.model.as_unknown(node).is_some_and(|own| program.model.unknown(own).name == name);
    let depends = |root| program.nodes_under(&[root]).into_iter().any(is_it);
    if scope.main.is_some_and(|main| depends(main.node)) {
        return None;
    }
    let mut all = scope.unknowns.iter().take(MOST_TRACED).chain(&scope.imports).map(|&own| program.model.unknown(own));
    Some(format!("({})", all.find(|own| depends(own.itself.node)).map_or(name, |own| &own.name)))
}

/// An unknown that is typed again keeps its place among those of `before`, since the first is the main one.
fn keep_order_of_unknowns(model: &mut Model, scope: ScopeId, before: &Document) {
    let mut places: FxHashMap<String, usize> = FxHashMap::default();
    for (place, name) in before.statements.iter().filter_map(|statement| named(before, statement)).enumerate() {
        places.entry(name).or_insert(place);
    }
    let (unknowns, scope) = (&model.unknowns, &mut model.scopes[scope.index()]);
    scope.unknowns.sort_by_key(|unknown| places.get(&unknowns[unknown.index()].name).copied().unwrap_or(usize::MAX));
    if scope.main_by_default {
        scope.main = scope.unknowns.first().map(|first| unknowns[first.index()].itself);
    }
}
