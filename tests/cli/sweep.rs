use std::fs;

use tempfile::TempDir;

use crate::support::{Finished, mindgap_in};

const MODEL: &str = r#"
import "parts.ha";
const rate = 1;
const period = 2;
assume period > 0;
automaton Tank { real level = 0; clock t; mode filling { flow level' == rate;  while t <= period; } }
property `=low`: never Tank.level > top;
"#;
const GRID: [&str; 4] = ["sweep", "model.ha", "--vary=rate=1..3", "--vary=period=1,2.5"];
const ROWS: &str =
    "rate,period,'=low,note\n1,1,holds,\n1,2.5,holds,\n2,1,holds,\n2,2.5,violated,\n3,1,holds,\n3,2.5,violated,\n";

struct Bench(TempDir);

impl Bench {
    fn new() -> Bench {
        let bench = Bench(tempfile::tempdir().unwrap());
        bench.write("model.ha", MODEL);
        bench.write("parts.ha", "const top = 4;");
        bench
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, arguments: &[&str]) -> Finished {
        mindgap_in(self.0.path(), arguments)
    }

    fn sweep(&self, flags: &[&str]) -> Finished {
        self.run(&[&GRID, flags].concat())
    }
}

#[test]
fn a_grid_gives_a_row_a_point_and_a_heat_map() {
    let bench = Bench::new();
    assert_eq!(bench.sweep(&["--heatmap=map.svg", "--axes=period,rate"]).exits(0).stdout, ROWS);
    let map = bench.read("map.svg");
    roxmltree::Document::parse(&map).unwrap();
    assert_eq!((map.matches('✓').count(), map.matches('✗').count()), (4, 2));
    bench.sweep(&["--json"]).exits(0).prints(r#""period":"5/2""#).prints(r#""format":1"#);
}

#[test]
fn a_torn_journal_loses_only_its_last_row() {
    let bench = Bench::new();
    bench.sweep(&["-o", "out.csv"]).exits(0);
    let whole = bench.read("out.csv.journal");
    bench.write("out.csv.journal", &whole[..whole.len() - 9]);
    bench.write("out.csv", "");
    bench.sweep(&["-o", "out.csv"]).exits(0).complains("5 of 6 points are saved").complains("1 damaged line");
    bench.sweep(&["-o", "out.csv"]).exits(0).complains("6 of 6 points are saved");
    assert_eq!(bench.read("out.csv"), ROWS);
}

#[test]
fn a_journal_of_another_sweep_is_refused_and_kept() {
    let bench = Bench::new();
    bench.sweep(&["-o", "out.csv"]).exits(0);
    let saved = bench.read("out.csv.journal");
    bench.sweep(&["-o", "out.csv", "--vary=top=1,2"]).exits(2).complains("another grid");
    bench.sweep(&["-o", "out.csv", "--set=top=1"]).exits(2).complains("other settings");
    bench.write("parts.ha", "const top = 5;");
    bench.sweep(&["-o", "out.csv"]).exits(2).complains("another model");
    assert_eq!((bench.read("out.csv.journal"), &*bench.read("out.csv")), (saved.clone(), ROWS));
    bench.write("out.csv.journal", &saved.replace(r#""format":1"#, r#""format":2"#));
    bench.sweep(&["-o", "out.csv"]).exits(2).complains("has format 2");
    bench.write("out.csv.journal", "my notes");
    bench.sweep(&["-o", "out.csv"]).exits(2).complains("not the journal of a sweep");
}

#[test]
fn shards_merge_into_the_whole() {
    let bench = Bench::new();
    for part in 1..=4 {
        bench.sweep(&[&format!("--shard={part}/4"), "-o", &format!("{part}.csv")]).exits(0);
    }
    bench.run(&["sweep", "--merge", "1.csv", "2.csv.journal"]).exits(3).complains("2 missing");
    bench.run(&["sweep", "--merge", "4.csv", "3.csv", "2.csv", "1.csv", "-o", "all.csv"]).exits(0);
    assert_eq!(bench.read("all.csv"), ROWS);
    bench.sweep(&["-o", "all.csv"]).exits(0).complains("6 of 6 points are saved");
    bench.sweep(&["--set=top=1", "-o", "other.csv"]).exits(0);
    bench.run(&["sweep", "--merge", "1.csv", "other.csv"]).exits(2).complains("other settings");
}

#[test]
fn a_point_that_fails_or_times_out_leaves_the_others() {
    let bench = Bench::new();
    let finished = bench.run(&["sweep", "model.ha", "--vary=period=0,1"]).exits(3);
    finished.prints("0,error,").prints("1,holds,").complains("1 in error");
    bench.write(
        "slow.ha",
        "const laps = 1; clock t; int n in 0..laps = 0;
        automaton A { mode a { while t <= 1;  when t == 1 do t := 0, n := (n + 1) % laps; } }
        property p: no timelock;",
    );
    let slow = ["sweep", "slow.ha", "--vary=laps=1e15,2", "--timeout=1", "-o", "slow.csv"];
    bench.run(&slow).exits(3);
    let rows = bench.read("slow.csv");
    assert!(rows.contains(",unknown,the time limit") && rows.contains("\n2,holds,"), "{rows}");
    bench.run(&[&slow[..], &["--retry"]].concat()).exits(3).complains("1 of 2 points are saved");
}

#[test]
fn bad_usage_is_named() {
    let bench = Bench::new();
    for (flag, message) in [
        ("--vary=tpo=1", "tpo"),
        ("--vary=rate=4", "varied twice"),
        ("--vary=top=3..1", "is empty"),
        ("--vary=top=1..1e30", "more than"),
        ("--vary=top=1..2:0", "more than zero"),
        ("--set=rate=1", "both set and varied"),
        ("--shard=0/2", "K from 1 to N"),
        ("--axes=rate,top", "is not varied"),
        ("--property=high", "no property `high`"),
    ] {
        bench.sweep(&[flag, "-o", "out.csv", "--heatmap=map.svg"]).exits(2).complains(message);
    }
    bench.sweep(&["-o", "model.ha"]).exits(2).complains("an input");
    bench.run(&["sweep", "--vary=rate=1"]).exits(2);
    assert_eq!(fs::read_dir(bench.0.path()).unwrap().count(), 2);
}
