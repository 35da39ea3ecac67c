use super::Effort;
use crate::formats::testing::spaceex_model;
use crate::formats::{Settings, Source, ha};
use crate::model::Model;

fn messages(model: &Model) -> Vec<String> {
    model.clone().with_warnings(Effort::Glance).warnings.into_iter().map(|warning| warning.message).collect()
}

fn of_ha(text: &str) -> Vec<String> {
    messages(&ha::parse(&Source::new("test.ha", text), &Settings::default()).unwrap())
}

#[test]
fn a_variable_without_a_rate_drifts_unless_it_is_an_input_or_an_output() {
    let params = ["x", "flag", "input", "output"].map(|name| format!(r#"<param name="{name}" type="real"/>"#)).concat();
    let mode = |name: &str, flow: &str| {
        let invariant = "<invariant>1 >= input >= 0 &amp; output == 2*x</invariant>";
        format!(r#"<location id="{name}" name="{name}">{invariant}<flow>{flow}</flow></location>"#)
    };
    let modes = [mode("a", "x' == input &amp; flag' == 0"), mode("b", "x' == 1"), mode("c", "false")].concat();
    let model = spaceex_model(&format!(r#"<component id="system">{params}{modes}</component>"#), "initially = true");
    let [message] = &messages(&model)[..] else { panic!("{:?}", messages(&model)) };
    assert!(message.starts_with("`flag` has no rate in mode `b` of `system`"), "{message}");
}

#[test]
fn a_blocked_label_leaves_modes_unreached() {
    let messages = of_ha(
        "automaton A(go: label) { initial mode idle { on go -> b; } mode b { when true -> c; } mode c {} mode d {} mode e {} }
         automaton B(go: label) { initial mode idle {} mode island { on go -> idle; } }
         system { label go; first = A(go); second = B(go); }",
    );
    assert!(
        messages[0].contains("`go` can never fire: `first` offers it in mode `idle`, but `second`"),
        "{messages:?}"
    );
    assert!(messages[1].ends_with("modes `b`, `c`, `d` and 1 more of `first`"), "{messages:?}");
    assert!(messages[2].ends_with("mode `island` of `second`"), "{messages:?}");
}

#[test]
fn a_guard_may_touch_its_invariant_but_not_lie_outside() {
    let with_guard = |guard: &str| {
        of_ha(&format!(
            "automaton A() {{ real x = 0, y = 0; initial mode m {{ while x + y <= 2 && y >= 0; when {guard} -> m; }} }} system {{ a = A(); }}"
        ))
    };
    assert!(with_guard("x >= 2").is_empty() && with_guard("x > 2 || y > 1").is_empty());
    assert!(with_guard("x > 2")[0].starts_with("on the edge `m -> m` of `a`, the guard contradicts"));
    assert_eq!(with_guard("x > 2 || y < 0").len(), 1);
}
