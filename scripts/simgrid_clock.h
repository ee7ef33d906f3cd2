/* Included ahead of every C file by scripts/simulate.py. SimGrid's own clock_gettime() gives the processor to
 * another rank, so each of a node's many readings would cost microseconds and leave the caches cold. This one
 * adds the real time since the rank was last resumed to the simulated time of that moment. */
#pragma once

#define SMPI_NO_OVERRIDE_MALLOC
#include <smpi/smpi_helpers.h>
#undef clock_gettime

double simgrid_get_clock(void);

__attribute__((weak)) struct {
    double resumed_at, real_time_then, latest;
} simulated_clock_state = {-1, 0, 0};

static inline int read_simulated_clock(clockid_t clock, struct timespec *time)
{
    int status = clock_gettime(clock, time);
    double real_time = (double)time->tv_sec + 1e-9 * (double)time->tv_nsec, resumed_at = simgrid_get_clock();
    if (resumed_at != simulated_clock_state.resumed_at) {
        simulated_clock_state.resumed_at = resumed_at;
        simulated_clock_state.real_time_then = real_time;
    }
    double now = resumed_at + real_time - simulated_clock_state.real_time_then;
    if (now > simulated_clock_state.latest)
        simulated_clock_state.latest = now;
    time->tv_sec = (time_t)simulated_clock_state.latest;
    time->tv_nsec = (long)(1e9 * (simulated_clock_state.latest - (double)time->tv_sec));
    return status;
}

#define clock_gettime(clock, time) read_simulated_clock(clock, time)
