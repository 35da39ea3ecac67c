//! How the names of a network are spelt, so that reading them back gives the same names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::lexer::is_plain;
use crate::model::{AutomatonId, Choice, Model};

pub fn quote(name: &str) -> String {
    if is_plain(name) { name.to_owned() } else { format!("`{}`", name.replace('`', "``")) }
}

/// The spellings of one variable.
pub struct Spelling {
    /// The automaton that declares it, if it is not global.
    pub owner: Option<AutomatonId>,
    /// Where it is declared.
    pub own: String,
    /// Everywhere else.
    pub qualified: String,
}

pub struct Names {
    /// The reals, then the discrete variables.
    pub variables: Vec<Spelling>,
    /// By automaton. Instances are written out one by one, so each needs a template of its own.
    pub templates: Vec<String>,
    /// Every name that a value has in some scope.
    taken: FxHashSet<String>,
}

/// The name, or else the name with the first number that makes it new.
fn fresh(name: &str, first: usize, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (first..).map(|number| format!("{name}_{number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Names {
    pub fn of(model: &Model) -> Names {
        let network = &model.network;
        let automata: FxHashMap<&str, AutomatonId> =
            network.automata.iter().map(|automaton| &*automaton.name).zip(network.automaton_ids()).collect();
        let variables =
            network.reals.iter().map(|real| &real.name).chain(network.discretes.iter().map(|own| &own.name));
        let globals = variables.clone().chain(model.constants.iter().map(|(name, _)| name));
        let mut taken: FxHashSet<String> = globals.cloned().collect();
        // `door.y` becomes the local `y` of `door`, unless that would hide a global `y`.
        let spell = |name: &String| match name.rsplit_once('.') {
            Some((owner, own)) if automata.contains_key(owner) && is_plain(own) && !taken.contains(own) => {
                Spelling { owner: Some(automata[owner]), own: own.into(), qualified: format!("{}.{own}", quote(owner)) }
            }
            _ => Spelling { owner: None, own: quote(name), qualified: quote(name) },
        };
        let variables: Vec<Spelling> = variables.map(spell).collect();
        taken.extend(variables.iter().map(|spelling| spelling.own.clone()));
        let mut used = FxHashSet::default();
        let templates = network.automata.iter().enumerate().map(|(index, automaton)| {
            let template = fresh(&automaton.template, index, |name| used.contains(name));
            used.insert(template.clone());
            quote(&template)
        });
        Names { variables, templates: templates.collect(), taken }
    }

    /// Names for the choices of an edge that hide no variable.
    pub fn choices(&self, choices: &[Choice]) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for Choice { name, .. } in choices {
            names.push(fresh(name, 1, |name| self.taken.contains(name) || names.iter().any(|other| other == name)));
        }
        names.iter().map(|name| quote(name)).collect()
    }
}
