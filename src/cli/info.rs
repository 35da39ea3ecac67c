//! `mindgap info`.

use super::arguments::ModelArgs;
use super::{Failure, Status, output};
use crate::model::Effort;
use crate::report::{self, Document};

const EXAMPLES: &str = "\
Examples:
  mindgap info platform_doors.ha
  mindgap info model.xml model.cfg --json";

/// Of each kind. Here the warnings are part of the result.
const WARNINGS_SHOWN: usize = 20;

/// Describe a model: components, sizes, class of dynamics, warnings
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let model = args.model.load_with(Effort::Thorough)?;
    if args.json {
        let mut body = report::info::json(model);
        body["warnings"] = report::warnings_json(&model.warnings);
        output::print_json(&Document::new(body))?;
    } else {
        output::print(report::info::text(model))?;
        output::warn_up_to(WARNINGS_SHOWN, &model.warnings);
    }
    Ok(Status::SUCCESS)
}
