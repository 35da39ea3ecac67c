use super::*;
use crate::budget;
use crate::model::random::{self, Features};
use crate::model::{Claim, Model};

pub fn question(model: &Model) -> Question<'_> {
    let Claim::Never(goal) = &model.properties[0].claim else { panic!("not a `never` property") };
    Question { network: &model.network, goal, certify: true, hints: &[] }
}

fn is_reached(finding: &Finding) -> Option<bool> {
    match finding {
        Finding::Reached { .. } => Some(true),
        Finding::Unreachable { .. } => Some(false),
        _ => None,
    }
}

#[test]
fn engines_agree_on_random_networks() {
    let mut reached = 0;
    for seed in 0..400 {
        let model = random::model(seed, Features::of_seed(seed));
        let finding = explore(question(&model), None);
        let exact = is_reached(&finding).unwrap_or_else(|| panic!("seed {seed}: {finding:?}"));
        reached += u32::from(exact);
        for join in [Join::ConvexHull, Join::ConstraintHull, Join::BoundingBox, Join::Widening] {
            let finding = budget::attempt(300_000, || explore(question(&model), Some(join)));
            assert_ne!(finding.as_ref().and_then(is_reached), Some(!exact), "seed {seed}, {join:?}");
        }
    }
    assert!((80..320).contains(&reached), "{reached} goals were reached");
}
