//! Builds a braking controller, and finds how close the train comes to an obstacle for several reaction times.
//!
//! Run it with `cargo run --example braking_distance`.

use mindgap::{Automaton, Bounds, Builder, Edge, Error, Mode, Model, Options};

/// A train at up to 20 m/s that sees an obstacle 300 m ahead, and brakes within `reaction` seconds.
fn train(reaction: &str) -> Result<Model, Error> {
    let train = Automaton::new("train")
        .mode(Mode::new("reacting").flow("gap' == -v").invariant("t <= reaction"))
        .mode(Mode::new("braking").flow("gap' == -v, v' == -1.5").invariant("v >= 0"))
        .mode(Mode::new("standing"))
        .edge(Edge::new("reacting", "braking"))
        .edge(Edge::new("braking", "standing").guard("v == 0"));
    Builder::new()
        .constant("reaction", reaction)
        .real("gap", 300)
        .real("v", "any in 0..20")
        .clock("t")
        .automaton(train)
        .property("separation", "never gap < 150")
        .build()
}

fn main() -> Result<(), Error> {
    for reaction in ["0", "0.5", "1"] {
        let model = train(reaction)?;
        println!("reaction {reaction} s\n  {}", model.check("separation", &Options::new())?);
        if let Bounds::Range { lower, .. } = model.bounds("gap", None, &Options::new())?
            && let Some(proved) = lower.value()
        {
            let reached = lower.reached().unwrap_or(proved);
            println!("  the gap is at least {:.2} m, and a run comes to {:.2} m", proved.to_f64(), reached.to_f64());
        }
    }
    Ok(())
}
