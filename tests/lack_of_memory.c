/* Allocations that fail, in Coppice and in the libraries below it. Each scenario is run with the Nth failing,
 * and with all from the Nth on, for many N. Under mpirun they fail on one rank.
 *
 * Usage: lack_of_memory [TRIALS [PATTERN]], for so many values of N in the tests whose names match. */
#include "tests/support/handles.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/base/random.h"
#include "tests/support/files.h"

extern const CoppicePlugin binpack_plugin, knapsack_plugin, routing_plugin, spp_plugin;

static int trials = 30;

/* The allocator */

static struct {
    atomic_bool is_armed;
    atomic_llong calls, failures;
    int64_t first, last; /* of the calls that fail */
    bool spares_libraries;
} fault;

/* A sanitizer allocates before it is ready to check anything. */
#define UNCHECKED __attribute__((no_sanitize("address", "thread", "undefined")))
#define EXPORTED __attribute__((visibility("default")))

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__libc_realloc(void *block, size_t size);
void *__libc_calloc(size_t count, size_t size);
__attribute__((weak)) void *__interceptor_realloc(void *block, size_t size);
__attribute__((weak)) void *__interceptor_calloc(size_t count, size_t size);
extern const char __executable_start[], etext[];
#define NEXT(function) (__interceptor_##function ? __interceptor_##function : __libc_##function)

/* What an abandoned call has allocated is lost. */
EXPORTED int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    return true;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* nauty ends the process, so Coppice asks for as much as it can want before calling it. */
static bool is_in_nauty(const void *caller)
{
    Dl_info library;
    return dladdr(caller, &library) && strstr(library.dli_fname, "libnauty");
}

UNCHECKED static bool fails(const void *caller)
{
    static _Thread_local bool has_begun; /* before which it is a sanitizer that sets the thread up */
    if (!fault.is_armed)
        return false;
    bool is_ours = (uintptr_t)caller >= (uintptr_t)__executable_start && (uintptr_t)caller < (uintptr_t)etext;
    has_begun |= is_ours;
    if (!is_ours && (fault.spares_libraries || !has_begun))
        return false;
    int64_t call = fault.calls++;
    if (call < fault.first || call > fault.last || (!is_ours && is_in_nauty(caller)))
        return false;
    fault.failures++;
    errno = ENOMEM;
    return true;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
EXPORTED UNCHECKED void *malloc(size_t size)
{
    return fails(__builtin_return_address(0)) ? NULL : NEXT(realloc)(NULL, size);
}

EXPORTED UNCHECKED void *calloc(size_t count, size_t size)
{
    return fails(__builtin_return_address(0)) ? NULL : NEXT(calloc)(count, size);
}

EXPORTED UNCHECKED void *realloc(void *block, size_t size)
{
    return fails(__builtin_return_address(0)) ? NULL : NEXT(realloc)(block, size);
}

EXPORTED UNCHECKED void *reallocarray(void *block, size_t count, size_t size)
{
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) || fails(__builtin_return_address(0))
               ? NULL
               : NEXT(realloc)(block, bytes);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* The trials */

typedef struct {
    CoppiceCode (*run)(Coppice *coppice);
    const char *model;
    const CoppicePlugin *plugin;
    const char *options[5][2];
} Scenario;

typedef struct {
    CoppiceCode code;
    CoppiceStatus status;
    double objective;
    Error error;
} Result;

static Coppice *job; /* keeps MPI running from trial to trial, or is NULL */

#define TRY(call)                                                                                            \
    do {                                                                                                     \
        CoppiceCode tried = (call);                                                                          \
        if (tried != COPPICE_OK)                                                                             \
            return tried;                                                                                    \
    } while (0)

static CoppiceCode prepare(Coppice *coppice, const Scenario *scenario)
{
    TRY(coppice_set_plugin(coppice, scenario->plugin, NULL));
    TRY(coppice_set_option(coppice, "threads", "1"));
    for (int k = 0; scenario->options[k][0]; k++)
        TRY(coppice_set_option(coppice, scenario->options[k][0], scenario->options[k][1]));
    return scenario->model ? coppice_read_model(coppice, scenario->model) : COPPICE_OK;
}

static void ignore_line(void *context, CoppiceLogKind kind, const char *line)
{
    (void)context, (void)kind, (void)line;
}

static Result run_trial(const Scenario *scenario, int64_t first, int64_t last)
{
    Coppice *coppice = coppice_create();
    coppice_set_log(coppice, ignore_line, NULL);
    assert_succeeds(coppice, coppice_join(coppice));
    fault.first = first;
    fault.last = last;
    fault.calls = fault.failures = 0;
    fault.is_armed = true;
    CoppiceCode code = prepare(coppice, scenario);
    if (code == COPPICE_OK || job) /* the other ranks are waiting */
        code = scenario->run(coppice);
    Result result = {code, coppice_status(coppice), coppice_objective(coppice), coppice->error};
    coppice_free(coppice);
    fault.is_armed = false;
    return result;
}

static int count_entries(const char *path, const char *part_of_name)
{
    DIR *folder = opendir(path);
    assert_non_null(folder);
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));)
        count += strstr(entry->d_name, part_of_name) != NULL;
    closedir(folder);
    return count;
}

/* A library may well do without the memory, but then the answer must be right. */
static bool is_sound(Result result, Result expected)
{
    if (result.code != COPPICE_OK)
        return result.code == COPPICE_FAILED && strstr(result.error.message, "memory");
    return result.status == expected.status && !(fabs(result.objective - expected.objective) > 1e-6);
}

static void fail_allocations(Scenario scenario)
{
    Result expected = run_trial(&scenario, INT64_MAX, INT64_MAX);
    if (expected.code != COPPICE_OK)
        fail_msg("%s", expected.error.message);
    int64_t calls = fault.calls;
    int descriptors = count_entries("/proc/self/fd", ""), errors = 0, count = trials;
    if (!job && calls < count)
        count = (int)calls;
    Random random = {0};
    for (int trial = 0; trial < 2 * count; trial++) {
        int stratum = trial / 2;
        int64_t first = (int64_t)((stratum + random_unit(&random)) / count * (double)calls);
        bool is_victim = !job || stratum % world_size(job->world) == coppice_rank(job);
        Result result = run_trial(&scenario, is_victim ? first : INT64_MAX, trial % 2 ? INT64_MAX : first);
        errors += result.code != COPPICE_OK;
        if (!is_sound(result, expected))
            fail_msg("allocation %ld%s: code %d, objective %g: %s", (long)first, trial % 2 ? " and on" : "",
                     result.code, result.objective, result.error.message);
        if ((!job && count_entries("/proc/self/fd", "") != descriptors) || count_entries(".", ".tmp") > 0 ||
            count_entries(".", ".lock") > 0)
            fail_msg("allocation %ld: a file is left open, or left behind", (long)first);
    }
    print_message("# %d of %d trials failed, over %ld allocations\n", errors, 2 * count, (long)calls);
    assert_true(errors > count / 4);
    assert_true(is_sound(run_trial(&scenario, INT64_MAX, INT64_MAX), expected) && fault.failures == 0);
}

/* The scenarios */

#define EXAMPLE(name) SOURCE_DIR "/examples/" name
#define P0033 SAMPLE_DIR "/p0033.mps"

static CoppiceCode convert(Coppice *coppice)
{
    TRY(coppice_read_options(coppice, EXAMPLE("quick.options")));
    TRY(coppice_write_model(coppice, "model.mps.gz"));
    TRY(coppice_read_model(coppice, "model.mps.gz"));
    TRY(coppice_write_model(coppice, "model.lp"));
    return coppice_read_model(coppice, "model.lp");
}

TEST(in_reading_and_writing)
{
    fail_allocations((Scenario){convert, .model = EXAMPLE("lot_sizing.lp")});
}

static CoppiceCode build_and_solve(Coppice *coppice)
{
    const int columns[] = {0, 1, 2, 3};
    const double weights[] = {1, 2, 4, 7}, costs[] = {0, -3, -4, -2};
    for (int k = 0; k < 4; k++)
        TRY(coppice_add_column(coppice, NULL, -1 - k, 0, k < 3 ? 5 : 1, k % 2));
    TRY(coppice_add_row(coppice, "weight", 1, 16.5, 4, columns, weights));
    TRY(coppice_model(coppice) ? COPPICE_OK : COPPICE_FAILED);
    TRY(coppice_add_sos(coppice, NULL, 2, 3, columns, weights));
    TRY(coppice_add_indicator(coppice, NULL, 3, true, 0, 4, 2, columns, weights));
    TRY(coppice_set_semicontinuous(coppice, 2, 1.5, 1));
    TRY(coppice_add_piecewise(coppice, NULL, COPPICE_OBJECTIVE, 0, 4, weights, costs));
    TRY(coppice_set_priority(coppice, 1, 3, COPPICE_UP_FIRST));
    return coppice_solve(coppice);
}

TEST(in_building)
{
    fail_allocations((Scenario){.run = build_and_solve});
}

TEST(in_an_lp)
{
    fail_allocations((Scenario){coppice_solve, .model = SAMPLE_DIR "/afiro.mps"});
    fail_allocations((Scenario){coppice_solve, SAMPLE_DIR "/afiro.mps", .options = {{"root-lp", "barrier"}}});
}

static CoppiceCode explain(Coppice *coppice)
{
    return coppice_explain(coppice, &(CoppiceConflict){0});
}

TEST(in_explaining)
{
    fail_allocations((Scenario){explain, .model = EXAMPLE("overbooked.lp")});
}

TEST(in_a_search)
{
    fail_allocations((Scenario){coppice_solve, .model = P0033});
}

TEST(in_finding_symmetry)
{
    const char *text =
        "max\n a + b + c + d + e\nst\n 2 a + 2 b + 2 c + 2 d + 2 e <= 5\nbin\n a b c d e\nend\n";
    fail_allocations((Scenario){coppice_solve, write_text("symmetric.lp", text),
                                .options = {{"presolve", "off"}, {"cuts", "off"}, {"granularity", "off"}}});
}

TEST(on_two_threads)
{
    fail_allocations((Scenario){coppice_solve, P0033, .options = {{"threads", "2"}, {"cuts", "off"}}});
}

TEST(on_simulated_ranks)
{
    fail_allocations(
        (Scenario){coppice_solve, P0033,
                   .options = {{"simulated-ranks", "11"}, {"cuts", "off"}, {"heuristics", "off"}}});
}

static CoppiceCode save_and_resume(Coppice *coppice)
{
    unlink("checkpoint");
    unlink("checkpoint.previous");
    unlink("best.sol");
    TRY(coppice_set_file(coppice, COPPICE_CHECKPOINT_FILE, "checkpoint"));
    TRY(coppice_set_file(coppice, COPPICE_SOLUTION_FILE, "best.sol"));
    TRY(coppice_solve(coppice));
    TRY(coppice_set_option(coppice, "node-limit", "inf"));
    TRY(coppice_set_option(coppice, "resume", "on"));
    return coppice_solve(coppice);
}

TEST(with_a_checkpoint)
{
    fail_allocations((Scenario){save_and_resume, P0033, .options = {{"node-limit", "3"}, {"cuts", "off"}}});
}

static CoppiceCode solve_and_describe(Coppice *coppice)
{
    TRY(coppice_set_file(coppice, COPPICE_JSON_FILE, "result.json"));
    TRY(coppice_set_file(coppice, COPPICE_REPORT_FILE, "report.html"));
    return coppice_solve(coppice);
}

TEST(with_json_and_a_report)
{
    const char *model = write_text("small.lp", "max\n x + 2 y\nst\n 2 x + 3 y <= 4\nbin\n x y\nend\n");
    fail_allocations((Scenario){solve_and_describe, model, .options = {{"best", "2"}}});
}

TEST(with_pricing_and_a_checkpoint)
{
    const char *items = write_text("items.txt", "9\n100\n49\n41\n34\n33\n29\n26\n26\n22\n40\n");
    fail_allocations((Scenario){save_and_resume, items, &binpack_plugin, {{"node-limit", "1"}}});
}

TEST(with_set_partitioning)
{
    const char *text = "3 6\n2 2 1 2\n2 2 2 3\n2 2 1 3\n3 1 1\n4 1 2\n5 1 3\n";
    fail_allocations((Scenario){coppice_solve, write_text("sets.txt", text), .plugin = &spp_plugin});
}

TEST(with_knapsacks)
{
    const char *text = "1\n6 2 0\n9 8 7 6 5 4\n7 6 5 3 4 2\n2 5 4 6 3 3\n13 11\n";
    fail_allocations((Scenario){coppice_solve, write_text("sacks.txt", text), .plugin = &knapsack_plugin});
}

TEST(with_routes_on_two_threads)
{
    const char *text = "TYPE: CVRP\nVEHICLES: 2\nDIMENSION: 6\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\n"
                       "NODE_COORD_SECTION\n1 0 0\n2 50 10\n3 60 40\n4 20 70\n5 70 5\n6 35 45\n"
                       "DEMAND_SECTION\n1 0\n2 4\n3 3\n4 2\n5 5\n6 3\nDEPOT_SECTION\n1\n-1\n";
    fail_allocations(
        (Scenario){coppice_solve, write_text("routes.vrp", text), &routing_plugin, {{"threads", "2"}}});
}

TEST(on_one_of_several_processes)
{
    fault.spares_libraries = true; /* MPI does not survive it */
    fail_allocations((Scenario){coppice_solve, P0033, .options = {{"cuts", "off"}}});
}

int main(int count, char **words)
{
    const struct CMUnitTest under_mpirun[] = {cmocka_unit_test(on_one_of_several_processes)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_reading_and_writing),
        cmocka_unit_test(in_building),
        cmocka_unit_test(in_an_lp),
        cmocka_unit_test(in_explaining),
        cmocka_unit_test(in_a_search),
        cmocka_unit_test(in_finding_symmetry),
        cmocka_unit_test(on_two_threads),
        cmocka_unit_test(on_simulated_ranks),
        cmocka_unit_test(with_a_checkpoint),
        cmocka_unit_test(with_json_and_a_report),
        cmocka_unit_test(with_pricing_and_a_checkpoint),
        cmocka_unit_test(with_set_partitioning),
        cmocka_unit_test(with_knapsacks),
        cmocka_unit_test(with_routes_on_two_threads),
    };
    if (count > 1)
        trials = (int)strtol(words[1], NULL, 10);
    if (count > 2)
        cmocka_set_test_filter(words[2]);
    if (!world_was_launched())
        return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
    job = coppice_create();
    int failures = coppice_join(job) != COPPICE_OK ||
                   cmocka_run_group_tests(under_mpirun, enter_scratch_folder, leave_scratch_folder);
    coppice_free(job);
    return failures;
}
