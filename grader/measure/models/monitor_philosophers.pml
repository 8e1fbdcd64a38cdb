/* The monitor for five philosophers, who eat for ever. Each section of it is one step. */
mtype = { thinking, hungry, eating };
mtype state[5] = thinking;
bool asleep[5], eats[5];

inline test(who) {
    if
    :: state[who] == hungry && state[(who + 1) % 5] != eating && state[(who + 4) % 5] != eating ->
        state[who] = eating;
        asleep[who] = false
    :: else
    fi
}

active [5] proctype philosopher() {
    do
    :: atomic { state[_pid] = hungry; test(_pid); asleep[_pid] = state[_pid] != eating };
       !asleep[_pid];
       atomic { assert(!eats[(_pid + 1) % 5] && !eats[(_pid + 4) % 5]); eats[_pid] = true };
       eats[_pid] = false;
       atomic { state[_pid] = thinking; test((_pid + 4) % 5); test((_pid + 1) % 5) }
    od
}
