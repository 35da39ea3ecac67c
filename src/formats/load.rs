//! Reading a model from files, in the format that its extension names.

use std::path::Path;

use super::{InputError, Settings, Source, ha, phaver, spaceex};
use crate::model::Model;

/// `config` is a SpaceEx cfg or a PHAVer script. For SpaceEx it defaults to the cfg of the same name.
pub fn load(model: &Path, config: Option<&Path>, settings: &Settings) -> Result<Model, InputError> {
    match extension(model).as_str() {
        "ha" => match config {
            None => ha::parse(&Source::read(model)?, settings),
            Some(config) => {
                let error = InputError::new(format!("a .ha model takes no second file, such as {}", config.display()));
                Err(error.help("its properties are in the model; `import` any other file"))
            }
        },
        "xml" => {
            let xml = Source::read(model)?;
            let beside = model.with_extension("cfg");
            if config.is_none() && !beside.exists() {
                let error =
                    InputError::new(format!("{} has no configuration: there is no {}", xml.name, beside.display()));
                return Err(error.help("name the cfg file after the model"));
            }
            spaceex::read(&xml, &Source::read(config.unwrap_or(&beside))?, settings)
        }
        "pha" => phaver::read(&Source::read(model)?, config.map(Source::read).transpose()?.as_ref(), settings),
        _ => {
            let error = InputError::new(format!("cannot tell the format of {}", model.display()));
            Err(error.help("the model comes first, and its name ends in .ha, .xml (SpaceEx) or .pha (PHAVer)"))
        }
    }
}

/// In lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
