// The subway line as published: trains enter and reverse on their timers alone. A door may reopen for ever, so the
// train before may still stand at the platform, and both `entry` and `reversal` are violated.
// Two trains at one platform then ask for the same screen doors, and time may stop: the model ends at the collision.

const interlocks = false;

import "subway.ha";
