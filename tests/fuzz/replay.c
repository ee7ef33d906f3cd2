/* Runs each fuzz target on the project's corpus and on its generated seeds. A file whose name begins with
 * "bad" must be refused, and any other accepted. */
#include "tests/fuzz/targets.h"

#include <glob.h>
#include <limits.h>
#include <string.h>

#define MOST_TARGETS 32

static void replay(const FuzzTarget *target, Bytes input, bool is_sound, const char *name)
{
    if (target->run(input) != is_sound)
        fail_msg("%s is %s", name, is_sound ? "refused" : "accepted");
    target->run((Bytes){input.data, input.size / 2});
    free(input.data);
}

static void replay_target(void **state)
{
    const FuzzTarget *target = *state;
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, CORPUS_DIR "/%s/*", target->name);
    glob_t files = {0};
    glob(pattern, 0, NULL, &files);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        const char *path = files.gl_pathv[k];
        replay(target, read_bytes(path), strncmp(strrchr(path, '/'), "/bad", strlen("/bad")) != 0, path);
    }
    Seeds seeds = {0};
    if (target->make_seeds)
        target->make_seeds(&seeds);
    for (int k = 0; k < seeds.count; k++)
        replay(target, seeds.items[k], true, "a seed");
    assert_true(files.gl_pathc > 0 || seeds.count > 0);
    array_free(&seeds);
    globfree(&files);
}

int main(void)
{
    struct CMUnitTest tests[MOST_TARGETS];
    size_t count = 0;
    for (const FuzzTarget *const *target = fuzz_targets; *target && count < MOST_TARGETS; target++)
        tests[count++] =
            (struct CMUnitTest){(*target)->name, replay_target, .initial_state = (void *)*target};
    void *folder = NULL; /* as the group's state, it would hide each test's */
    if (enter_scratch_folder(&folder) != 0)
        return EXIT_FAILURE;
    int failures = _cmocka_run_group_tests("tests", tests, count, NULL, NULL);
    return leave_scratch_folder(&folder) || failures;
}
