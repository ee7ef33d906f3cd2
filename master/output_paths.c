#include "master/output_paths.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/formats/formats.h"
#include "common/formats/slice.h"

static bool exist_as_one(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool is_stream(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || exist_as_one(path, "/dev/stdout") ||
                                        exist_as_one(path, "/dev/stderr"));
}

/* Through links and other spellings, and whether or not the file exists yet. Either may be NULL. */
static bool is_same_file(const char *a, const char *b)
{
    if (!a || !b || is_stream(a))
        return false;
    char *first = duplicate_text(a), *second = duplicate_text(b);
    bool same = exist_as_one(a, b) || (strcmp(basename(first), basename(second)) == 0 &&
                                       exist_as_one(dirname(first), dirname(second)));
    free(first);
    free(second);
    return same;
}

bool check_spares_input(const char *output, const char *input, Error *error)
{
    return !is_same_file(output, input) ||
           fail(error, ERROR_BAD_INPUT, "%s: writing it would overwrite the input %s", output, input);
}

bool check_spares_job(const char *path, const Job *job, Error *error)
{
    const char *others[] = {job->model_path, job->start_path, job->debug_solution_path, job->solution_path,
                            job->duals_path, job->json_path,  job->report_path,         job->priority_path};
    for (int k = 0; k < COUNT_OF(others); k++)
        if (is_same_file(path, others[k]))
            return fail(error, ERROR_BAD_INPUT, "%s: the checkpoint cannot share a file with %s", path,
                        others[k]);
    return true;
}

static bool check_scratch_folder(const char *path, Error *error)
{
    struct stat status;
    errno = ENOTDIR;
    return !path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode) && access(path, W_OK | X_OK) == 0) ||
           fail(error, ERROR_BAD_INPUT, "%s: cannot be the scratch folder: %s", path, strerror(errno));
}

char *numbered_path(const char *path, int number)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    size_t length = strlen(name);
    if (length > 3 && slice_is(slice_of(name + length - 3), ".gz"))
        length -= 3;
    const char *dot = length > 1 ? memrchr(name + 1, '.', length - 1) : NULL,
               *tail = dot ? dot : name + length;
    char *numbered = NULL;
    if (asprintf(&numbered, "%.*s.%d%s", (int)(tail - path), path, number, tail) < 0)
        out_of_memory();
    return numbered;
}

/* Another file of the job could be among the numbered ones only by a number that is in its own name. */
static bool spares_numbered(const Job *job, const char *other, Error *error)
{
    bool spared = true;
    for (const char *dot = other ? strchr(other, '.') : NULL; dot && spared; dot = strchr(dot + 1, '.')) {
        long number = strtol(dot + 1, NULL, 10);
        if (number < 2 || number > INT_MAX)
            continue;
        char *path = numbered_path(job->solution_path, (int)number);
        spared =
            !is_same_file(path, other) ||
            fail(error, ERROR_BAD_INPUT, "%s: solution %ld of the list would overwrite it", other, number);
        free(path);
    }
    return spared;
}

static bool check_numbered_paths(const Job *job, Error *error)
{
    const char *others[] = {job->model_path,  job->debug_solution_path, job->priority_path,
                            job->report_path, job->checkpoint_path,     job->json_path};
    for (int k = 0; job->solution_path && lists_solutions(&job->options) && k < COUNT_OF(others); k++)
        if (!spares_numbered(job, others[k], error))
            return false;
    return true;
}

bool check_outputs(const Job *job, Error *error)
{
    const char *outputs[] = {job->solution_path, job->duals_path, job->json_path, job->report_path};
    for (int k = 0; k < COUNT_OF(outputs); k++) {
        const char *path = outputs[k];
        if (!path)
            continue;
        bool is_solution = k == 0; /* which may replace the start that it improves on */
        if (!check_spares_input(path, job->model_path, error) ||
            !check_spares_input(path, job->priority_path, error) ||
            !check_spares_input(path, is_solution ? NULL : job->start_path, error) ||
            !check_spares_input(path, job->debug_solution_path, error) || !check_writable(path, error))
            return false;
        for (int earlier = 0; earlier < k; earlier++)
            if (is_same_file(path, outputs[earlier]))
                return fail(error, ERROR_BAD_INPUT, "%s: two outputs cannot share one file", path);
    }
    return check_numbered_paths(job, error) && check_scratch_folder(job->scratch_path, error);
}
