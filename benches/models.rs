//! Whole-process time and memory of `mindgap check`, beside a peer if one is named. Prints a Markdown table.
//!
//! `cargo bench --bench models -- [--table CASES.tsv] [--peer PHAVERLITE]`

use std::collections::BTreeMap;
use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use wait4::Wait4;

const MINDGAP: &str = env!("CARGO_BIN_EXE_mindgap");

/// The files in `benches/models`, each with its values of `n`.
const FAMILIES: [(&str, &[u32]); 4] = [
    ("fischer", &[3, 5, 10, 20, 30]),
    ("convoy", &[3, 5, 10, 40]),
    ("ring", &[5, 10, 40, 160]),
    ("crossing", &[2, 3, 4, 5]),
];

/// A faster run of the peer mostly times its start-up, and is left out of the mean.
const MEASURABLE: f64 = 0.1;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Parser)]
struct Arguments {
    /// Cases in place of the families: tab-separated, with the columns name, model, config and peer_flags
    #[arg(long)]
    table: Option<PathBuf>,
    /// A PHAVerLite executable
    #[arg(long)]
    peer: Option<PathBuf>,
    /// Time `mindgap run` on the table's scripts instead
    #[arg(long, requires = "table")]
    scripts: bool,
    /// Seconds for one run
    #[arg(long, default_value_t = 60)]
    timeout: u64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

struct Case {
    name: String,
    ours: Vec<OsString>,
    peers: Vec<OsString>,
}

#[derive(Clone, Copy)]
struct Measure {
    seconds: f64,
    megabytes: f64,
    status: i32,
}

/// `None` if the program was stopped or gave no answer.
fn run_once(program: &Path, words: &[OsString], timeout: u64) -> Result<Option<Measure>> {
    let start = Instant::now();
    let mut child = Command::new(program).args(words).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let used = loop {
        if let Some(used) = child.try_wait4()? {
            break used;
        } else if start.elapsed().as_secs() >= timeout {
            child.kill()?;
        }
        std::thread::sleep((start.elapsed() / 200).max(Duration::from_micros(20)));
    };
    let (seconds, megabytes) = (start.elapsed().as_secs_f64(), used.rusage.maxrss as f64 / f64::from(1 << 20));
    Ok(used.status.code().filter(|status| *status <= 1).map(|status| Measure { seconds, megabytes, status }))
}

/// The median of five runs, or one run if that takes over a second.
fn measure(program: &Path, words: &[OsString], timeout: u64) -> Result<Option<Measure>> {
    let mut runs: Vec<Measure> = Vec::new();
    while runs.len() < 5 && runs.first().is_none_or(|first| first.seconds < 1.0) {
        let Some(run) = run_once(program, words, timeout)? else { return Ok(None) };
        runs.push(run);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Some(runs[runs.len() / 2]))
}

fn families(scratch: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for (family, n) in FAMILIES.iter().flat_map(|(family, sizes)| sizes.iter().map(move |n| (family, n))) {
        let model = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/models/{family}.ha"));
        let (ours, script) =
            (vec![model.into(), format!("--set=n={n}").into()], scratch.join(format!("{family}{n}.pha")));
        let converted = Command::new(MINDGAP).arg("convert").args(&ours).arg("-o").arg(&script).output()?;
        let peers = if converted.status.success() { vec![script.into()] } else { Vec::new() };
        cases.push(Case { name: format!("{family}, n = {n}"), ours, peers });
    }
    Ok(cases)
}

fn table(path: &Path) -> Result<Vec<Case>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').quoting(false).from_path(path)?;
    let case = |row: BTreeMap<String, String>| {
        let field = |name: &str| row.get(name).map_or("", String::as_str);
        let files = [field("model"), field("config")].into_iter().filter(|file| !file.is_empty());
        let ours: Vec<OsString> = files.map(|file| path.with_file_name("").join(file).into()).collect();
        let peers = field("peer_flags").split_whitespace().map(OsString::from).chain(ours.clone()).collect();
        Case { name: field("name").into(), ours, peers }
    };
    Ok(reader.deserialize().map(|row| row.map(case)).collect::<csv::Result<_>>()?)
}

fn main() -> Result<()> {
    let (arguments, scratch) = (Arguments::parse(), tempfile::tempdir()?);
    let cases = arguments.table.as_deref().map_or_else(|| families(scratch.path()), table)?;
    let cell = |measure: Option<Measure>, part: fn(Measure) -> String| measure.map_or("-".into(), part);
    let time = |measure| cell(measure, |measure| format!("{:.1}", 1000.0 * measure.seconds));
    let memory = |measure| cell(measure, |measure| format!("{:.0}", measure.megabytes));
    println!(
        "| Case | Exit | 1 thread, ms | 2 threads, ms | MB | Peer, ms | Peer, MB | Ratio |\n|{}",
        "---|".repeat(8)
    );
    let mut logarithms = Vec::new();
    for Case { name, ours, peers } in cases {
        let with = |first: &[&str], rest: &[OsString]| {
            first.iter().map(OsString::from).chain(rest.to_vec()).collect::<Vec<_>>()
        };
        let own = |first: &[&str]| measure(Path::new(MINDGAP), &with(first, &ours), arguments.timeout);
        let (one, two) = match arguments.scripts {
            true => own(&["run"]).map(|measure| (measure, measure))?,
            false => (own(&["check", "--threads=1"])?, own(&["check", "--threads=2"])?),
        };
        let peer = arguments.peer.as_deref().filter(|_| !peers.is_empty());
        let peer = peer.map(|peer| measure(peer, &with(&["-v0"], &peers), arguments.timeout)).transpose()?.flatten();
        let ratio = peer.zip(two).map(|(peer, two)| peer.seconds / two.seconds);
        logarithms.extend(ratio.filter(|_| peer.is_some_and(|peer| peer.seconds >= MEASURABLE)).map(f64::ln));
        let (status, ratio) =
            (cell(two, |two| two.status.to_string()), ratio.map_or("-".into(), |ratio| format!("{ratio:.1}")));
        let cells = [name, status, time(one), time(two), memory(two), time(peer), memory(peer), ratio];
        println!("| {} |", cells.join(" | "));
    }
    if !logarithms.is_empty() {
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        println!(
            "\nGeometric mean: {mean:.1} times the peer's speed, over the {} cases that take it {MEASURABLE} s or more.",
            logarithms.len()
        );
    }
    Ok(())
}
