/* The entry points for libFuzzer, which leaves the flags with two dashes to us:
 *
 *     fuzzer --list                      names the targets
 *     fuzzer --target=NAME [--seeds=DIR] FLAGS AND ABSOLUTE PATHS FOR LIBFUZZER
 *
 * The target's generated seeds are written to DIR. */
#include "tests/fuzz/targets.h"

#include <limits.h>
#include <string.h>

int LLVMFuzzerInitialize(const int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const FuzzTarget *target;
static void *scratch_folder;

static const char *flag_value(char **words, const char *flag)
{
    for (; *words; words++)
        if (strncmp(*words, flag, strlen(flag)) == 0)
            return *words + strlen(flag);
    return NULL;
}

static void write_seeds(const char *folder)
{
    Seeds seeds = {0};
    target->make_seeds(&seeds);
    for (int k = 0; k < seeds.count; k++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/seed-%d", folder, k);
        write_input(path, seeds.items[k]);
        free(seeds.items[k].data);
    }
    array_free(&seeds);
}

static void clean_up(void)
{
    leave_scratch_folder(&scratch_folder);
}

int LLVMFuzzerInitialize(const int *count, char ***words)
{
    (void)count;
    const char *name = flag_value(*words, "--target="), *seed_folder = flag_value(*words, "--seeds=");
    for (const FuzzTarget *const *each = fuzz_targets; *each; each++)
        if (name && strcmp(name, (*each)->name) == 0)
            target = *each;
    if (!target) {
        for (const FuzzTarget *const *each = fuzz_targets; *each; each++)
            puts((*each)->name);
        exit(flag_value(*words, "--list") ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    setenv("CMOCKA_TEST_ABORT", "1", true); /* so that a failed assertion is a crash */
    assert_int_equal(enter_scratch_folder(&scratch_folder), 0);
    atexit(clean_up);
    if (seed_folder && target->make_seeds)
        write_seeds(seed_folder);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    target->run((Bytes){(uint8_t *)data, size});
    return 0;
}
