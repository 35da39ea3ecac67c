//! Models from text, for tests.

use super::{InputError, Settings, Source, parse_predicate, spaceex};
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
