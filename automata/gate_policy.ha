// Does a rule for closing gates keep trains apart on every track layout?
// After Daniel Jackson, "Case Study 1: Railway Safety" (2002). See docs/studies/gate-policy.md.

const trains = 3;
const segments = 5;
const faulty = false;                     // rule 1 overlooks overlaps

// The layout is unknown.
param bool next[segments][segments];      // a train that leaves the first segment may enter the second
param bool overlaps[segments][segments];  // trains on the two would be in danger
assume forall a in 0..<segments: overlaps[a][a];
assume forall a in 0..<segments, b in 0..<a: overlaps[a][b] == overlaps[b][a];

int at[trains] in 0..<segments;           // two trains may share a segment: that is a collision to be found
bool moved = false;

let apart = forall s in 0..<trains, t in 0..<s: !overlaps[at[s]][at[t]];
initially apart;

fn endangered(b) = exists t in 0..<trains: if faulty then at[t] == b else overlaps[b][at[t]];
fn leads_to_danger(a) = exists b in 0..<segments: next[a][b] && endangered(b);
fn leads_near(a, d) = exists c in 0..<segments: next[a][c] && overlaps[c][d];
fn converge(a, b) = exists d in 0..<segments: next[b][d] && leads_near(a, d);

// The rules only force gates shut; any other gate may be in either position.
fn rule_1(closed) = forall a in 0..<segments: leads_to_danger(a) => closed[a];
fn rule_2(closed) = forall a in 0..<segments, b in 0..<a: converge(a, b) => closed[a] || closed[b];

fn obeys(t, to, closed) = to == at[t] || next[at[t]][to] && !closed[at[t]];

automaton railway {
    // The gates are set, and any trains move at once.
    mode running {
        choose bool closed[segments], to[trains] in 0..<segments
            when rule_1(closed) && rule_2(closed) && forall t in 0..<trains: obeys(t, to[t], closed)
            do at := to, moved := exists t in 0..<trains: to[t] != at[t];
    }
}

property safe: always apart;
property can_move: reachable moved;       // a policy that shuts every gate would be safe too
