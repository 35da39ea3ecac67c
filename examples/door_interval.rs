//! Checks both door controllers of the platform-door study, and reads the counterexample.
//!
//! Run it with `cargo run --example door_interval`.

use mindgap::{Error, Model, Options};

fn main() -> Result<(), Error> {
    for name in ["platform_doors_original.ha", "platform_doors.ha"] {
        let model = Model::load(format!("{}/automata/{name}", env!("CARGO_MANIFEST_DIR")))?;
        let outcome = model.check("door_interval", &Options::new())?;
        println!("{name}\n  {outcome}");
        for state in outcome.run().iter().flat_map(|run| run.states()) {
            if let Some(label) = state.label() {
                println!("  at {:7.2} s: {label}", state.time().to_f64());
            }
        }
    }
    Ok(())
}
