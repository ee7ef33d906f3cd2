/* Included ahead of every C file by scripts/simulate.py: a rank's clock, and the charge for its computing.
 *
 * SimGrid's own clock_gettime() gives the processor to another rank, so each of a node's many readings would
 * cost microseconds and leave the caches cold. This one adds the real time since the rank was last resumed to
 * the simulated time of that moment.
 *
 * SimGrid 3.32 keeps each message that MPI_Test() has completed in a list, and walks it whenever it charges a
 * rank for computing. So here a rank pays for itself, by sleeping for the processor time that it has used
 * before each call that may let another rank run. A call that is missing below costs its rank the others'
 * time too, so it cannot flatter a run. */
#pragma once

#define SMPI_NO_OVERRIDE_MALLOC
#include <smpi/smpi.h>
#include <smpi/smpi_helpers.h>
#undef clock_gettime
#undef nanosleep
#undef usleep

double simgrid_get_clock(void);
void sg_actor_sleep_for(double seconds);

__attribute__((weak)) struct {
    double real_time, processor_time; /* when the rank was last resumed; 0 before its first reading */
    double debt, latest_reading;
} simulated_rank;

static inline double read_real_clock(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static inline int note_resumption(int status)
{
    simulated_rank.processor_time = read_real_clock(CLOCK_THREAD_CPUTIME_ID);
    simulated_rank.real_time = read_real_clock(CLOCK_MONOTONIC);
    return status;
}

/* A debt is paid once it reaches the least. Between payments other ranks seldom run, so a manager's many
 * short calls do not each find the caches cold. */
static inline void pay_for_computing(double seconds_in_call, double least)
{
    if (simulated_rank.real_time > 0)
        simulated_rank.debt +=
            read_real_clock(CLOCK_THREAD_CPUTIME_ID) - simulated_rank.processor_time + seconds_in_call;
    if (simulated_rank.debt > least) {
        sg_actor_sleep_for(simulated_rank.debt);
        simulated_rank.debt = 0;
    }
}

static inline int read_simulated_clock(struct timespec *time)
{
    if (simulated_rank.real_time == 0)
        note_resumption(0);
    double now = simgrid_get_clock() + simulated_rank.debt + read_real_clock(CLOCK_MONOTONIC) -
                 simulated_rank.real_time;
    if (now > simulated_rank.latest_reading)
        simulated_rank.latest_reading = now;
    time->tv_sec = (time_t)simulated_rank.latest_reading;
    time->tv_nsec = (long)(1e9 * (simulated_rank.latest_reading - (double)time->tv_sec));
    return 0;
}

/* Assumed, for what MPI and the kernel would take. */
#define TRANSFER_SECONDS 5e-6 /* at each end */
#define PROBE_CALL_SECONDS 5e-7
#define TIMER_SLACK_SECONDS 5e-5

#define MOST_DEBT 1e-4

#define YIELDING(seconds, call) (pay_for_computing(seconds, 0), note_resumption((int)(call)))
#define ON_CREDIT(seconds, call) (pay_for_computing(seconds, MOST_DEBT), note_resumption((int)(call)))

#define clock_gettime(clock, time) read_simulated_clock(time)
#define nanosleep(...) YIELDING(TIMER_SLACK_SECONDS, smpi_nanosleep(__VA_ARGS__))
#define usleep(...) YIELDING(TIMER_SLACK_SECONDS, smpi_usleep(__VA_ARGS__))
#define MPI_Init(...) YIELDING(0, MPI_Init(__VA_ARGS__))
#define MPI_Init_thread(...) YIELDING(0, MPI_Init_thread(__VA_ARGS__))
#define MPI_Comm_dup(...) YIELDING(0, MPI_Comm_dup(__VA_ARGS__))
#define MPI_Comm_split(...) YIELDING(0, MPI_Comm_split(__VA_ARGS__))
#define MPI_Comm_split_type(...) YIELDING(0, MPI_Comm_split_type(__VA_ARGS__))
#define MPI_Iprobe(...) ON_CREDIT(PROBE_CALL_SECONDS, MPI_Iprobe(__VA_ARGS__))
#define MPI_Irecv(...) ON_CREDIT(TRANSFER_SECONDS, MPI_Irecv(__VA_ARGS__))
#define MPI_Issend(...) ON_CREDIT(TRANSFER_SECONDS, MPI_Issend(__VA_ARGS__))
#define MPI_Finalize() YIELDING(0, MPI_Finalize())
/* SMPI's nonblocking form sends a message from every rank to every other. */
#define MPI_Iallreduce(mine, all, count, type, operation, communicator, request)                             \
    (*(request) = MPI_REQUEST_NULL,                                                                          \
     YIELDING(0, MPI_Allreduce(mine, all, count, type, operation, communicator)))
/* SMPI leaves the flag alone for a null request. */
#define MPI_Test(request, done, status)                                                                      \
    (*(done) = 1, ON_CREDIT(PROBE_CALL_SECONDS, MPI_Test(request, done, status)))
