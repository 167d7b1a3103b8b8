//! Terms as patterns for regex engines, with `?`, `+`, `{m,n}` and classes.
//!
//! Terms themselves have only union, concatenation and star. This file recognises the engines' operators in them. The
//! cached length and the layout of the pattern come from the same plan, so the search minimises what is really printed.

use smallvec::SmallVec;

use super::measure::Level;
use super::records::{Repeat, Slice, Unit};
use super::{Dialect, Kind, List, Symbol, Term, Terms};

const UNBOUNDED: u32 = u32::MAX;
/// The longest block of factors that is looked for in a row of copies.
const LONGEST_PERIOD: usize = 64;

type Plan = SmallVec<[Repeat; 8]>;

/// A stretch of a pattern's text.
#[derive(Clone, Copy)]
pub enum Stretch {
    Term(Term),
    Unit(Unit),
    Repeat(Repeat),
}

/// How a stretch is written.
pub enum Layout {
    Same(Stretch),
    Class(SmallVec<[Symbol; 4]>),
    Choice(SmallVec<[Stretch; 8]>),
    Row(SmallVec<[Stretch; 8]>),
    /// So many plain copies, and then perhaps one with an operator for the least and the most copies.
    Copies {
        body: Stretch,
        plain: u32,
        counted: Option<(u32, Option<u32>)>,
    },
}

impl Repeat {
    fn once(parts: Slice) -> Repeat {
        Repeat { unit: Unit { parts, is_choice: false }, least: 1, most: 1 }
    }

    fn is_once(self) -> bool {
        (self.least, self.most) == (1, 1)
    }

    /// The ways to write it, each as a number of plain copies and the operator on one more.
    fn spellings(self) -> [(u32, Operator); 2] {
        let Repeat { least, most, .. } = self;
        let counted = (0, Operator::Count(least, most));
        let spelled = match most {
            UNBOUNDED if least == 0 => (0, Operator::Count(0, UNBOUNDED)),
            UNBOUNDED => (least - 1, Operator::Count(1, UNBOUNDED)),
            _ if most == least => (least, Operator::None),
            _ if most == least + 1 => (least, Operator::Count(0, 1)),
            _ => counted,
        };
        [spelled, counted]
    }
}

/// One way to write a repetition: so many plain copies, and the operator on one more.
struct Spelling {
    length: u64,
    copies: u32,
    operator: Operator,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    None,
    Count(u32, u32),
}

impl Operator {
    fn width(self) -> u64 {
        let digits = |n: u32| u64::from(n.max(1).ilog10()) + 1;
        match self {
            Operator::None => 0,
            Operator::Count(0 | 1, UNBOUNDED) | Operator::Count(0, 1) => 1,
            Operator::Count(least, UNBOUNDED) => digits(least) + 3,
            Operator::Count(least, most) if least == most => digits(least) + 2,
            Operator::Count(least, most) => digits(least) + digits(most) + 3,
        }
    }
}

impl Terms {
    /// Records how the newest term repeats, and gives its length and level.
    pub(super) fn engine_size(&mut self, term: Term, dialect: Dialect) -> (u64, Level) {
        let itself = Repeat::once(self.alone(term));
        let (repeat, size) = match self.kind(term) {
            Kind::Empty => (itself, (dialect.nothing().len() as u64, Level::Concat)),
            Kind::Epsilon => (itself, (dialect.empty_word().len() as u64, Level::Concat)),
            Kind::Symbol => (itself, self.textbook_size(term)),
            Kind::Star => {
                let repeat = Repeat { unit: self.unit_of(self.parts(term)[0]), least: 0, most: UNBOUNDED };
                (repeat, self.repeat_size(repeat))
            }
            Kind::Union => {
                self.measure_class(term, dialect);
                let repeat = self.union_repeat(term);
                (repeat, self.repeat_size(repeat))
            }
            Kind::Concat => match self.plan(self.unit_of(term).parts)[..] {
                [only] => (only, self.repeat_size(only)),
                ref plan => (Repeat::once(self.unit_of(term).parts), self.plan_size(plan)),
            },
        };
        self.engine.repeats.push(repeat);
        size
    }

    fn unit_of(&self, term: Term) -> Unit {
        match self.kind(term) {
            Kind::Union if self.parts(term)[0] != Term::EPSILON => {
                Unit { parts: self.view(term, Kind::Union, Kind::Empty), is_choice: true }
            }
            _ => Unit { parts: self.view(term, Kind::Concat, Kind::Concat), is_choice: false },
        }
    }

    fn same_unit(&self, a: Unit, b: Unit) -> bool {
        a.is_choice == b.is_choice && self.slice(a.parts) == self.slice(b.parts)
    }

    /// The symbols among the members of a union, which make one class, and the other members.
    fn split_choice<'a>(&self, members: &'a [Term]) -> (&'a [Term], &'a [Term]) {
        members.split_at(members.iter().take_while(|&&member| self.kind(member) == Kind::Symbol).count())
    }

    fn measure_class(&mut self, union: Term, dialect: Dialect) {
        let members = self.parts(union);
        let symbols = self.split_choice(members.strip_prefix(&[Term::EPSILON]).unwrap_or(members)).0;
        if symbols.len() > 1 && !self.engine.classes.contains_key(symbols) {
            let chars = self.measure.chars(symbols.iter().filter_map(|&term| self.symbol(term)));
            let (key, size) = (List::from_slice(symbols), self.measure.size_of_class(chars, dialect));
            self.engine.classes.insert(key, size);
        }
    }

    /// A union as a repetition: `ε+R` is `R?`, and `ε+R+RR` or `ε+R(ε+R)` is `R{0,2}`.
    fn union_repeat(&self, term: Term) -> Repeat {
        let mut parts = self.view(term, Kind::Union, Kind::Empty);
        let optional = self.parts(term)[0] == Term::EPSILON;
        if optional {
            parts = Slice { start: parts.start + 1, count: parts.count - 1 };
        }
        let members = self.slice(parts);
        let unit = if let [only] = members { self.unit_of(*only) } else { Unit { parts, is_choice: true } };
        let plain = Repeat { unit, least: u32::from(!optional), most: 1 };

        let (symbols, others) = self.split_choice(members);
        let class = Unit { parts: Slice { count: symbols.len() as u32, ..parts }, is_choice: symbols.len() > 1 };
        let class = (!symbols.is_empty()).then_some(Repeat { unit: class, least: 1, most: 1 });
        let mut repeats = class.into_iter().chain(others.iter().map(|member| self.engine.repeats[member.index()]));
        let joined = repeats.next().and_then(|first| {
            repeats.try_fold(first, |all, next| {
                let adjoins = next.least <= all.most.saturating_add(1) && all.least <= next.most.saturating_add(1);
                (adjoins && self.same_unit(all.unit, next.unit)).then(|| Repeat {
                    least: all.least.min(next.least),
                    most: all.most.max(next.most),
                    ..all
                })
            })
        });
        match joined {
            Some(joined) if !optional || joined.least <= 1 => {
                let joined = Repeat { least: if optional { 0 } else { joined.least }, ..joined };
                let fits = joined.most == UNBOUNDED || joined.most <= self.largest_count();
                let cost = |repeat| self.bracketed(self.repeat_size(repeat), Level::Concat);
                if fits && cost(joined) <= cost(plain) { joined } else { plain }
            }
            _ => plain,
        }
    }

    fn bracketed(&self, (length, own): (u64, Level), level: Level) -> u64 {
        length.saturating_add(if own < level { self.measure.widths.brackets } else { 0 })
    }

    fn largest_count(&self) -> u32 {
        self.measure.dialect.map_or(0, Dialect::largest_count)
    }

    fn plan_size(&self, plan: &[Repeat]) -> (u64, Level) {
        if let [only] = plan {
            return self.repeat_size(*only);
        }
        (
            plan.iter()
                .map(|&repeat| self.bracketed(self.repeat_size(repeat), Level::Concat))
                .fold(0, u64::saturating_add),
            Level::Concat,
        )
    }

    /// A row of factors as a row of repetitions.
    fn plan(&self, whole: Slice) -> Plan {
        let factors = self.slice(whole);
        let mut plan = Plan::new();
        let mut at = 0;
        while at < factors.len() {
            let (repeat, taken) = self.block_at(whole, at, &plan);
            at += taken;
            match plan.last_mut() {
                Some(last) if self.same_unit(last.unit, repeat.unit) => {
                    let sum = Repeat {
                        least: last.least + repeat.least,
                        most: last.most.saturating_add(repeat.most),
                        ..repeat
                    };
                    let count = if sum.most == UNBOUNDED { sum.least } else { sum.most };
                    if count <= self.largest_count() { *last = sum } else { plan.push(repeat) }
                }
                _ => plan.push(repeat),
            }
        }
        plan
    }

    /// The repetition that starts at factor `at`, and how many factors it takes.
    fn block_at(&self, whole: Slice, at: usize, plan: &[Repeat]) -> (Repeat, usize) {
        let rest = &self.slice(whole)[at..];
        let block = |count: usize| Repeat::once(Slice { start: whole.start + at as u32, count: count as u32 });
        let opens = |unit: Unit| !unit.is_choice && unit.parts.count > 1 && rest.starts_with(self.slice(unit.parts));
        // A row of factors is one more copy of the repetition just before it or just after it.
        if let Some(last) = plan.last().filter(|last| opens(last.unit)) {
            return (Repeat::once(last.unit.parts), last.unit.parts.count as usize);
        }
        for (count, after) in rest.iter().enumerate().take(LONGEST_PERIOD).skip(2) {
            let unit = self.engine.repeats[after.index()].unit;
            if unit.parts.count as usize == count && opens(unit) {
                return (block(count), count);
            }
        }
        // A block never starts inside a run of one factor, which is better written as a count of its own.
        if at == 0 || self.slice(whole)[at - 1] != rest[0] {
            let periods = 2..=LONGEST_PERIOD.min(rest.len() / 2);
            for period in periods.filter(|&period| rest[period] == rest[0] && rest[period - 1] != rest[0]) {
                let copies = rest.chunks(period).take(self.largest_count() as usize);
                let copies = copies.take_while(|&chunk| chunk == &rest[..period]).count() as u32;
                let repeat = Repeat { least: copies, most: copies, ..block(period) };
                if copies > 1 && self.spelling(repeat).operator != Operator::None {
                    return (repeat, period * copies as usize);
                }
            }
        }
        (self.engine.repeats[rest[0].index()], 1)
    }

    fn unit_size(&self, unit: Unit) -> (u64, Level) {
        let parts = self.slice(unit.parts);
        if let [only] = parts {
            return (self.length(*only), self.level(*only));
        }
        if !unit.is_choice {
            return match self.whole_concat(unit) {
                Some(term) => (self.length(term), self.level(term)),
                None => self.plan_size(&self.plan(unit.parts)),
            };
        }
        let (symbols, others) = self.split_choice(parts);
        let class = match symbols {
            [] => None,
            [only] => self.symbol(*only).map(|symbol| &self.measure.symbols[symbol.index()]),
            _ => self.engine.classes.get(symbols),
        };
        if let (Some(class), []) = (class, others) {
            return (class.width, class.level);
        }
        let widths = class
            .map(|size| size.width_among_choices)
            .into_iter()
            .chain(others.iter().map(|&member| self.length(member)));
        (widths.fold(0, |sum: u64, width| sum.saturating_add(width + 1)) - 1, Level::Union)
    }

    /// The finished concatenation whose factors the unit is, if there is one, which knows its length already.
    fn whole_concat(&self, unit: Unit) -> Option<Term> {
        let owner = self.slice(Slice { start: unit.parts.start - 1, count: 1 })[0];
        let own = self.view(owner, Kind::Concat, Kind::Concat);
        let finished = owner.index() < self.engine.repeats.len();
        (finished && (own.start, own.count) == (unit.parts.start, unit.parts.count)).then_some(owner)
    }

    /// The shortest way to write a repetition.
    fn spelling(&self, repeat: Repeat) -> Spelling {
        let size = self.unit_size(repeat.unit);
        let [spelled, counted] = repeat.spellings().map(|(copies, operator)| {
            let last =
                if operator == Operator::None { 0 } else { self.bracketed(size, Level::Atom) + operator.width() };
            let length = self.bracketed(size, Level::Concat).saturating_mul(copies.into()).saturating_add(last);
            Spelling { length, copies, operator }
        });
        if counted.length < spelled.length { counted } else { spelled }
    }

    fn repeat_size(&self, repeat: Repeat) -> (u64, Level) {
        if repeat.is_once() {
            return self.unit_size(repeat.unit);
        }
        let Spelling { length, copies, .. } = self.spelling(repeat);
        (length, if copies == 0 { Level::Repeat } else { Level::Concat })
    }

    /// The stretches in it are the term's own parts, or are made of those.
    pub fn layout_of_term(&self, term: Term) -> Layout {
        match self.kind(term) {
            Kind::Empty => Layout::Choice(SmallVec::new()),
            Kind::Epsilon => Layout::Row(SmallVec::new()),
            Kind::Symbol => Layout::Class(self.symbol(term).into_iter().collect()),
            Kind::Concat => self.row_layout(self.unit_of(term).parts),
            Kind::Union | Kind::Star => self.layout(Stretch::Repeat(self.engine.repeats[term.index()])),
        }
    }

    pub fn layout(&self, stretch: Stretch) -> Layout {
        match stretch {
            Stretch::Term(term) => self.layout_of_term(term),
            Stretch::Unit(unit) => self.unit_layout(unit),
            Stretch::Repeat(repeat) if repeat.is_once() => self.unit_layout(repeat.unit),
            Stretch::Repeat(repeat) => {
                let Spelling { copies: plain, operator, .. } = self.spelling(repeat);
                let counted = match operator {
                    Operator::None => None,
                    Operator::Count(least, most) => Some((least, (most != UNBOUNDED).then_some(most))),
                };
                Layout::Copies { body: Stretch::Unit(repeat.unit), plain, counted }
            }
        }
    }

    fn row_layout(&self, factors: Slice) -> Layout {
        match self.plan(factors)[..] {
            [only] => Layout::Same(Stretch::Repeat(only)),
            ref plan => Layout::Row(plan.iter().copied().map(Stretch::Repeat).collect()),
        }
    }

    fn unit_layout(&self, unit: Unit) -> Layout {
        let parts = self.slice(unit.parts);
        if let [only] = parts {
            return Layout::Same(Stretch::Term(*only));
        }
        if !unit.is_choice {
            let whole = self.whole_concat(unit).map(|term| Layout::Same(Stretch::Term(term)));
            return whole.unwrap_or_else(|| self.row_layout(unit.parts));
        }
        let (symbols, others) = self.split_choice(parts);
        if others.is_empty() {
            return Layout::Class(symbols.iter().filter_map(|&term| self.symbol(term)).collect());
        }
        let class = Unit { parts: Slice { count: symbols.len() as u32, ..unit.parts }, is_choice: true };
        let class = (!symbols.is_empty()).then_some(Stretch::Unit(class));
        Layout::Choice(class.into_iter().chain(others.iter().copied().map(Stretch::Term)).collect())
    }
}
