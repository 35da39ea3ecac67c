// A train that runs up and down a line, with its urgent controller. Units are metres and seconds.
//
// Each direction has its own track. `x` is the distance along it, so both tracks start at 0, and `station` counts
// the stations in the order in which that track meets them.

automaton LineTrain(
    enter: label, near_stop: label, stop_leave: label, reverse: label, brake: label, release: label,
    position: const[][],                 // of each platform, by direction and station
    due: const,                          // when it is to enter the line
    clear: bool,                         // no train is within the urgent distance ahead
    may_enter: bool, may_reverse: bool,  // the signals at the first platform of a track
    reaction: const, jitter: const,      // the urgent controller looks every `reaction` s, or up to `jitter` sooner
    loose_braking: const,
) {
    const top_speed = 20;
    const acceleration = 0.5;
    const service_braking = 0.4;
    const urgent_braking = 1.5;
    const turnaround = 30;
    const approach = top_speed^2 / (2 * service_braking);    // 500 m
    const short_run = top_speed^2 / acceleration;            // 800 m
    const window = 0.5;                  // how far before a mark the train may act on it
    const last = len(position[0]) - 1;

    real x = 0, v = 0;
    real mark = 0;                       // where it started from rest; while it cruises, where it must brake
    clock t;                             // the timer of the present wait, or the time since the controller looked
    int direction in 0..1 = 0;
    int station in 0..last = 0;          // where it stands, or stops next
    bool returned = false;               // back at the first platform after a round trip

    let platform = position[direction][station];
    let on_line = loc(self) != depot;
    let berthed = loc(self) in [stop, reversing];
    let moving = !(loc(self) in [depot, stop, halted]);

    // At a red signal the train asks again each second.
    initial mode depot {
        while t <= due;
        on enter when t == due && may_enter -> stop;
        when t == due && !may_enter do t := due - 1;
    }
    mode stop {
        on stop_leave when station < last && clear do station := station + 1, mark := x, t := 0 -> accelerating;
        on stop_leave when station == last do t := 0 -> reversing;
    }
    // It keeps its place on the arrival track, and blocks it, until it stands at the other platform.
    mode reversing {
        while t <= turnaround;
        on reverse when t == turnaround && may_reverse
            do direction := 1 - direction, station := 0, x := 0, returned := direction == 1 -> stop;
        when t == turnaround && !may_reverse do t := turnaround - 1;
    }
    in stop, reversing { while platform - window <= x <= platform; }

    // The usual run. From rest v^2 = 2 * acceleration * (x - mark), so the distance that it needs to stop is linear
    // in x. A train that is still under top speed 500 m out holds its speed until it needs the brake.
    mode accelerating {
        flow v' == acceleration;
        while x <= platform - approach;
        when v == top_speed do mark := platform - approach -> cruising;
        when x >= platform - approach - window
            do mark := platform - (x - mark) * acceleration / service_braking -> cruising;
    }
    mode cruising {
        while x <= mark;
        when x == mark -> slowing;
    }
    mode slowing {
        if loose_braking { flow -service_braking <= v' <= 0; } else { flow v' == -service_braking; }
    }

    // The run after a restart near the station: up to the halfway point, and down again.
    mode closing_in {
        flow v' == acceleration;
        while 2 * x <= mark + platform;
        when 2 * x >= mark + platform - window / 2 -> easing;
    }
    mode easing {
        flow v' == -acceleration;
    }
    in slowing, easing {
        while x <= platform;
        on near_stop when x >= platform - window do v := 0 -> stop;
    }

    // The urgent controller. It cannot let a look pass without acting on it.
    let looks = t >= reaction - jitter;
    in accelerating, cruising, slowing, closing_in, easing {
        while t <= reaction;
        when looks && clear do t := 0;
        on brake when looks && !clear -> braking;
    }
    mode braking {
        flow v' == -urgent_braking;
        when v == 0 do t := 0 -> halted;
    }
    mode halted {
        while t <= reaction;
        when looks && !clear do t := 0;
        on release when looks && clear && platform - x > short_run do mark := x, t := 0 -> accelerating;
        on release when looks && clear && platform - x <= short_run do mark := x, t := 0 -> closing_in;
    }

    in accelerating, cruising, slowing, closing_in, easing, braking {
        flow x' == v;
        while 0 <= v <= top_speed;
    }
    in depot, stop, reversing, halted { while v == 0; }
}
