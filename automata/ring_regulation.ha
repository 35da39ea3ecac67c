// Trains have bunched up on a one-way ring. How soon do their dwell times spread them out again?
// After Bordais, Mari and Parreaux, "Evaluating regulation policies for subways with model checking".
// See docs/studies/ring-regulation.md.

const trains = 3;
const stations = 15;
const k = 5;             // locations from one station to the next; a step lasts 52.8 / k seconds
const regime = 1;        // 0: no regulation, 1: the paper's policy, 2: the best scheduler
const steps = 500;
const spread = false;    // start evenly spaced instead of in single file

let length = stations * k;
assume stations >= 2 && k >= 1 && 2 <= trains <= length && regime in [0, 1, 2];

// Dwell times in steps: 2 to 4 for k = 5, and 4 to 8 for k = 10.
let slack = max(1, floor(k / 5));
let usual = 3 * slack;
let shortest = usual - slack;
let longest = usual + slack;

// The rotation quotient. Locations count from the station that train 0 last stood at. When it arrives at the next,
// at location k, the following step turns the ring back by k. The start is such an arrival.
int x[trains] in 0..<length = [for i in 0..<trains: (k + (if spread then floor(i * length / trains) else i)) % length];
let turn = if x[0] == k then k else 0;

fn ahead(i) = (x[(i + 1) % trains] - x[i]) % length;
fn behind(i) = ahead((i - 1) % trains);
fn alpha(i) = ahead(i) / (ahead(i) + behind(i));

// The policy: one step more for each threshold that alpha falls below, one less for each that it exceeds.
fn threshold(j) = (2 * j + 1) / (4 * slack);
fn policy(i) = usual + count(j in 0..<slack: alpha(i) < threshold(j)) - count(j in 0..<slack: alpha(i) > 1 - threshold(j));

automaton Train(i: const, step: label) {
    int waited in 0..longest = 0;

    let at_station = x[i] % k == 0;
    let least = if regime == 0 then usual else if regime == 1 then policy(i) else shortest;
    let most = if regime == 2 then longest else least;
    let p = if ahead(i) == 1 then 0 else if ahead(i) == 2 then 0.6 else 0.8;
    let same_place = (x[i] - turn) % length;

    mode running {
        on step when at_station && waited < most do x[i] := same_place, waited := waited + 1;
        on step when !at_station || waited >= least branch {
            p:     do x[i] := (same_place + 1) % length, waited := 0;
            1 - p: do x[i] := same_place, waited := if at_station then longest else 0;    // it still means to leave
        }
    }
}

system {
    for i in 0..<trains { train[i] = Train(i, step); }
}

let balanced = forall i in 0..<trains: 0.4 <= alpha(i) <= 0.6;

property no_collision: never exists i in 0..<trains, j in 0..<i: x[i] == x[j];
// The inductive form of no_collision, which `check` proves first where there are too many states to visit.
property in_order: always (forall i in 0..<trains: ahead(i) >= 1) && sum(i in 0..<trains: ahead(i)) == length;

property recovers: probability max (eventually balanced within steps);
property unbalances: probability max (eventually !balanced within steps);
