// The subway line with interlocks on entry and reversal.
//
// Why `separation` holds. Take any two trains on one track, with the gap g from the follower to the leader, and the
// follower's speed v and clock t. The leader never moves backwards, and nothing more is assumed of it: it may stop
// dead. With the default constants, in each mode of the follower:
//
//   running (the five modes that the urgent controller watches)    g > 300 - 20 t, with t <= 1
//   braking                                                        g > 440/3 + v^2/3
//   standing (stop, halted)                                        g > 440/3
//
// - A train starts to run, from a platform or after an urgent stop, only when g > 300, and resets t. A look that
//   lets it run on does the same. In between it covers at most 20 m/s, whatever its profile.
// - So g > 280 when it brakes or stops at a platform. Braking at 1.5 takes v^2/3 <= 400/3 m, and g - v^2/3 does not
//   fall meanwhile.
// - A pair comes to share a track only when one of them enters or reverses. That one stands at x = 0, so it is the
//   follower, and the interlock gives g > 300. A free platform alone would not do: the train before may have left
//   it a moment ago.
// - A pair parts when the leader reverses. Until then the leader blocks the end of the track.
//
// Hence g > 440/3 = 146.67 m. Each controller watches every other train, so a third train can only stop the follower
// sooner. The bound needs a follower at top speed behind a train that stands between stations, and so three trains.
// With two, the follower is already slowing for the platform where the other stands; with `urgent_distance` = 200 it
// can still come within 138 m.

const interlocks = true;
const safety_distance = 140;

import "subway.ha";

property separation: never exists i in 0..<trains, j in 0..<trains where i != j:
    train[i].on_line && on_track(j, train[i].direction) && 0 <= gap(i, j) < safety_distance;

property one_train_per_platform: never exists i in 0..<trains, j in 0..<i:
    train[i].berthed && at_platform(j, train[i].direction, train[i].station);

property door_interval: never exists d in 0..1, s in 0..<stations: loc(monitor[d][s]) == error;

property closed_while_moving: never exists i in 0..<trains: train[i].moving && loc(traindoor[i]) != closed;

property screens_closed: never exists d in 0..1, s in 0..<stations:
    loc(screendoor[d][s]) != closed && forall i in 0..<trains: !(loc(train[i]) == stop && at_platform(i, d, s));

property round_trip: reachable exists i in 0..<trains: train[i].returned;
property urgent_stop: reachable exists i in 0..<trains: loc(train[i]) == halted;
property restart: reachable exists i in 0..<trains: loc(train[i]) == closing_in && train[i].v >= 1;
