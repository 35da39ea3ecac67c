mod errors;
mod meaning;
mod writing;

use std::path::Path;

use super::parse;
use crate::formats::{InputError, Settings, Source};
use crate::model::Model;

fn read_with(text: &str, settings: &Settings) -> Result<Model, InputError> {
    parse(&Source::new("test.ha", text), settings)
}

fn read(text: &str) -> Model {
    read_with(text, &Settings::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn setting(values: &[(&str, &str)]) -> Settings {
    let values = values.iter().map(|(name, value)| (name.to_string(), value.parse().unwrap()));
    Settings { values: values.collect(), ..Settings::default() }
}

fn read_file(path: &Path, settings: &Settings) -> Result<Model, InputError> {
    parse(&Source::read(path)?, settings)
}

fn bundled(name: &str, values: &[(&str, &str)]) -> Model {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("automata").join(name);
    read_file(&path, &setting(values)).unwrap_or_else(|error| panic!("{error}"))
}

/// The whole models of the reference page.
fn reference_examples() -> Vec<&'static str> {
    let blocks = include_str!("../../../../docs/language.md").split("```ha\n").skip(1);
    blocks.map(|block| block.split("```").next().unwrap()).collect()
}
