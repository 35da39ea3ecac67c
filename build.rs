//! Lists the files of `automata/` for `mindgap example`.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=automata");
    let mut names = Vec::new();
    for entry in fs::read_dir("automata")? {
        names.extend(
            entry?.file_name().into_string().ok().filter(|name| name.ends_with(".ha") || name.ends_with(".scenario")),
        );
    }
    names.sort();
    let entry =
        |name| format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/automata/\", {name:?}))),");
    let list = format!("&[{}]", names.into_iter().map(entry).collect::<String>());
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("bundled.rs"), list)?)
}
