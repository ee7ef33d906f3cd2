/* checkpoint MODEL FILE [OPEN_NODES [THREADS]]: the time to save and to load a large tree. A best-first
 * search with no kernel is interrupted once it has that many open nodes, a million by default. It is then
 * resumed, and interrupted at its first new node. Saving is timed from the interrupt until the file is on the
 * disk, and so bounds what a periodic checkpoint takes from the search. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "common/base/clock.h"
#include "common/options/text.h"
#include "master/solve.h"

#define SECONDS_OF_A_MINUTE 60.0

typedef struct {
    Outcome outcome;
    int64_t open_nodes, nodes; /* at which to stop */
    double stopped, processor_seconds;
    double saving, saving_cost; /* on the wall clock, and of the processor */
} Run;

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static bool has_grown_enough(void *context)
{
    Run *run = context;
    if (run->stopped == 0 &&
        (run->outcome.open_nodes >= run->open_nodes || run->outcome.effort.nodes >= run->nodes)) {
        run->stopped = wall_seconds();
        run->processor_seconds = processor_seconds();
    }
    return run->stopped > 0;
}

/* The summary follows the save, and comes before the tree is freed. */
static void note_summary(void *context, const char *line)
{
    Run *run = context;
    if (strncmp(line, "Status", strlen("Status")) != 0)
        return;
    run->saving = wall_seconds() - run->stopped;
    run->saving_cost = processor_seconds() - run->processor_seconds;
}

static bool run_until_grown(Job *job, Run *run)
{
    Error error = {0};
    job->poll = (Poll){has_grown_enough, run};
    job->log = (Warnings){note_summary, run};
    if (solve(job, &run->outcome, &error) && run->outcome.status != STATUS_INTERRUPTED)
        fail(&error, ERROR_OTHER, "the search ended before its tree was that large");
    if (error.kind != ERROR_NONE)
        fprintf(stderr, "%s\n", error.message);
    return error.kind == ERROR_NONE;
}

int main(int argc, char **argv)
{
    struct stat status;
    if (argc < 3 || stat(argv[2], &status) == 0) {
        fprintf(stderr, "usage: %s MODEL NEW_FILE [OPEN_NODES [THREADS]]\n", argv[0]);
        return 2;
    }
    Job job = {.options = default_options(),
               .model_path = argv[1],
               .checkpoint_path = argv[2],
               .ranks = argc > 4 ? (int)strtol(argv[4], NULL, 10) : 1};
    job.options.kernel = KERNEL_OFF;
    job.options.checkpoint_interval = INFINITY;
    job.options.heuristics = job.options.enabled[RESTARTS] = false;
    job.options.resume = true;
    options_set(&job.options, "node-selection", "best-bound", &(Error){0});

    Run first = {.open_nodes = argc > 3 ? strtoll(argv[3], NULL, 10) : 1000000, .nodes = INT64_MAX};
    if (!run_until_grown(&job, &first) || stat(argv[2], &status) != 0)
        return 1;
    double saving = first.saving, cost = first.saving_cost;
    printf("%" PRId64 " open nodes in %.1f MB\n", first.outcome.open_nodes, 1e-6 * (double)status.st_size);
    printf("save: %.2f s, and %.2f s of processor time, which is %.2f%% of a minute of %d ranks\n", saving,
           cost, 100 * cost / (SECONDS_OF_A_MINUTE * job.ranks), job.ranks);

    Run second = {.open_nodes = INT64_MAX, .nodes = first.outcome.effort.nodes + 1};
    double started = wall_seconds(), processor_start = processor_seconds();
    if (!run_until_grown(&job, &second))
        return 1;
    printf("load: %.2f s, and %.2f s of processor time\n", second.stopped - started,
           second.processor_seconds - processor_start);
    outcome_clear(&first.outcome);
    outcome_clear(&second.outcome);
    return 0;
}
