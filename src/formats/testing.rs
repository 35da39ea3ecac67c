//! Models from text, for tests.

use std::path::Path;

use super::{InputError, Settings, Source, ha, load, parse_predicate, spaceex};
use crate::model::{Formula, Model};

/// `xml` is a whole file, or just its components.
pub fn try_spaceex(xml: &str, config: &str, settings: &Settings) -> Result<Model, InputError> {
    let whole = if xml.contains("<sspaceex") { xml.to_string() } else { format!("<sspaceex>{xml}</sspaceex>") };
    spaceex::read(&Source::new("model.xml", whole), &Source::new("model.cfg", config), settings)
}

pub fn spaceex_model(xml: &str, config: &str) -> Model {
    try_spaceex(xml, config, &Settings::default()).unwrap_or_else(|error| panic!("{error}"))
}

pub fn predicate(text: &str, model: &Model) -> Formula {
    parse_predicate(&Source::new("predicate", text), model).unwrap_or_else(|error| panic!("{error}"))
}

pub fn ha_model(text: &str) -> Model {
    ha::parse(&Source::new("test.ha", text), &Settings::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// What `--set` would give.
pub fn setting(values: &[(&str, &str)]) -> Settings {
    let values = values.iter().map(|(name, value)| (name.to_string(), value.parse().unwrap()));
    Settings { values: values.collect(), ..Settings::default() }
}

/// A model of `automata/`.
pub fn bundled(name: &str, values: &[(&str, &str)]) -> Model {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("automata").join(name);
    load(&path, None, &setting(values)).unwrap_or_else(|error| panic!("{error}"))
}

/// The whole models of the language's reference page.
pub fn reference_examples() -> Vec<&'static str> {
    let blocks = include_str!("../../docs/language.md").split("```ha\n").skip(1);
    blocks.map(|block| block.split("```").next().unwrap()).collect()
}
