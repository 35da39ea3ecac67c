//! What the files of one script share: constants, automata, parameters and the names of sets.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::formula::Constants;
use super::lexer::{Kind, Lexer};
use super::system::Variable;
use super::{Command, Options, Partition, System};
use crate::formats::limits::MAX_EXPANSION;
use crate::formats::{InputError, Settings, Source, Span};
use crate::model::Warning;
use crate::number::Rational;

/// Each warning costs a count of lines, and the first ones make the point.
const MAX_WARNINGS_OF_A_KIND: usize = 20;

#[derive(Default)]
pub struct Environment {
    pub options: Options,
    pub partition: Partition,
    pub notes: Notes,
    pub(super) constants: Constants,
    /// In the order of definition.
    pub(super) constant_names: Vec<String>,
    pub(super) overrides: Vec<(String, Rational)>,
    /// The constants that stay symbolic. They are the first variables of every automaton.
    pub(super) symbolic: Vec<Variable>,
    /// The names that some automaton declares as `parameter`.
    pub(super) parameters: BTreeSet<String>,
    pub(super) systems: BTreeMap<String, Arc<System>>,
    /// The automaton that was defined or composed last.
    pub(super) latest: Option<String>,
    pub(super) sets: BTreeSet<String>,
    /// How much products and other copies hold.
    expansion: usize,
    bytes_read: usize,
}

/// Warnings that have not been handed on.
#[derive(Default)]
pub struct Notes {
    pub warnings: Vec<Warning>,
    counts: BTreeMap<&'static str, usize>,
}

/// A file that is being read, one statement at a time.
pub struct Script<'a>(Lexer<'a>);

impl Notes {
    pub(super) fn warn(&mut self, kind: &'static str, lexer: &Lexer, message: &str) {
        self.warn_at(kind, lexer.source(), lexer.span(), message);
    }

    pub fn warn_at(&mut self, kind: &'static str, source: &Source, span: Span, message: &str) {
        let count = self.counts.entry(kind).or_default();
        *count += 1;
        if *count <= MAX_WARNINGS_OF_A_KIND {
            self.warnings.push(Warning { kind, message: source.error(span, message).to_string() });
        }
    }
}

impl Environment {
    pub fn new(settings: &Settings) -> Environment {
        let symbolic = settings.symbolic.iter().map(|name| Variable { name: name.clone(), parameter: true });
        Environment { overrides: settings.values.clone(), symbolic: symbolic.collect(), ..Environment::default() }
    }

    pub fn open<'a>(&mut self, source: &'a Source) -> Script<'a> {
        self.bytes_read += source.text.len();
        Script(Lexer::new(source))
    }

    /// Reads on to the next command, which comes with its place.
    pub fn next_command(&mut self, Script(lexer): &mut Script) -> Result<Option<(Command, Span)>, InputError> {
        while lexer.kind() != Kind::End {
            let start = lexer.position();
            if let Some(command) = self.statement(lexer)? {
                return Ok(Some((command, lexer.since(start))));
            }
        }
        Ok(None)
    }

    pub fn systems(&self) -> &BTreeMap<String, Arc<System>> {
        &self.systems
    }

    /// The constants that have a number as their value.
    pub fn constants(&self) -> Vec<(String, Rational)> {
        let values = self.constant_names.iter().map(|name| (name, &self.constants[name]));
        values.filter(|(_, value)| value.is_constant()).map(|(name, v)| (name.clone(), v.constant().clone())).collect()
    }

    pub fn modify(&mut self, automaton: &str, change: impl FnOnce(&mut System)) {
        self.systems.get_mut(automaton).map(Arc::make_mut).map(change);
    }

    pub(super) fn define(&mut self, system: System) {
        self.latest = Some(system.name.clone());
        self.systems.insert(system.name.clone(), Arc::new(system));
    }

    /// Accounts for a copy. One copy of all that the text spells out is free: a transition takes over 20 bytes.
    pub(super) fn expand(&mut self, size: usize, lexer: &Lexer) -> Result<(), InputError> {
        self.expansion += size;
        if self.expansion > MAX_EXPANSION + self.bytes_read / 20 {
            let message = format!("copies of automata exceed the limit of {MAX_EXPANSION} locations and transitions");
            return Err(lexer.error(message));
        }
        Ok(())
    }
}
