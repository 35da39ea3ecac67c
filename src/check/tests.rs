use super::*;
use crate::budget::Counter;
use crate::formats::{Settings, Source, ha, parse_expression};
use crate::model::{Formula, Model};
use crate::number::Rational;

fn read(text: &str, values: &[(&str, &str)]) -> Model {
    let values = values.iter().map(|(name, value)| (name.to_string(), value.parse().unwrap())).collect();
    ha::parse(&Source::new("model.ha", text), &Settings { values, ..Settings::default() }).unwrap()
}

/// The verdict on one thread, with the states stored and expanded and the refinements that it took.
fn work(text: &str, values: &[(&str, &str)]) -> (Verdict, [u64; 3]) {
    let (model, options) = (read(text, values), Options::default());
    let verdict = check(&model, &model.properties[0], &options).unwrap().verdict;
    (
        verdict,
        [Counter::Stored, Counter::Expanded, Counter::Refinements].map(|counter| options.budget.counts.get(counter)),
    )
}

#[test]
fn the_work_on_one_thread_is_pinned() {
    let fischer = include_str!("../../benches/models/fischer.ha");
    let found = [
        work(fischer, &[("n", "5")]),
        work(fischer, &[("n", "5"), ("wait", "1.1")]),
        work(include_str!("../../benches/models/convoy.ha"), &[("n", "10")]),
        work(include_str!("../../benches/models/ring.ha"), &[("n", "10")]),
    ];
    assert_eq!(
        found,
        [
            (Verdict::Holds, [0, 0, 0]),
            (Verdict::Violated, [0, 0, 0]),
            (Verdict::Holds, [0, 0, 0]),
            (Verdict::Holds, [0, 0, 0])
        ]
    );
}

#[test]
fn a_proof_about_a_mode_that_is_never_entered_comes_with_a_warning() {
    let text = "const limit = 1;
        automaton A { clock t;  initial mode a { while t <= limit;  when t >= 2 do t := 0 -> b; }  mode b { while t <= 1; } }
        property late: never loc(A) == b && A.t > 1;";
    let warnings = |limit| {
        let model = read(text, &[("limit", limit)]);
        let outcome = check(&model, &model.properties[0], &Options::default()).unwrap();
        assert_eq!(outcome.verdict, Verdict::Holds);
        outcome.warnings.into_iter().map(|warning| warning.message).collect::<Vec<_>>()
    };
    assert_eq!(warnings("1"), ["`late` holds whatever the variables are in mode `b` of `A`, which is never entered"]);
    assert!(warnings("2").is_empty());
}

#[test]
fn a_bound_is_exact_even_with_no_finite_fixpoint() {
    let text = "automaton A { real x = 0;  clock t;  mode m { while t <= 1;  when t == 1 do x := x + 1, t := 0; } }";
    let model = read(text, &[]);
    let of = parse_expression(&Source::new("--of", "x"), &model).unwrap();
    let Bounds::Range { lower, upper } = bounds(&model, &of, &Formula::TRUE, &Options::default()).unwrap() else {
        panic!("no range")
    };
    assert_eq!((lower.value, lower.exact, lower.attained), (Some(Rational::ZERO), true, true));
    assert_eq!(upper.value, None);
}

#[test]
fn an_empty_initial_set_is_an_error_and_never_holds() {
    let model = read("automaton A { real x = 2;  mode m { while x <= 1; } }  property p: never A.x > 5;", &[]);
    let result = check(&model, &model.properties[0], &Options::default());
    assert!(matches!(result, Err(AnalysisError::NoInitialState)));
}
