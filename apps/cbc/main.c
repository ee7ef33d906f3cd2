/* coppice-cbc: Coppice behind CBC's command line, for PuLP, Pyomo and whatever else calls `cbc`. Under
 * mpirun, rank 0 does all that is below and the other ranks only serve its solve. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "apps/paths.h"
#include "apps/process.h"
#include "keywords.h"
#include "launcher.h"
#include "messages.h"
#include "relaxation.h"
#include "results.h"

/* Pyomo takes the first dotted number for CBC's version, which decides the signs that it expects. */
#define CBC_VERSION "2.10.8"

static void print_log(void *context, CoppiceLogKind kind, const char *line)
{
    const Request *request = context;
    if (kind == COPPICE_LOG_PROGRESS && !request->quiet) {
        printf("| %s\n", line); /* the bar keeps programs from taking the line for one of CBC's */
        fflush(stdout);
    }
    if (kind == COPPICE_LOG_NOTICE)
        fprintf(stderr, "coppice-cbc: %s\n", line);
    /* PuLP's files always have a comment for the sense, and an objective of 0 in a start. */
    if (kind == COPPICE_LOG_WARNING && !strstr(line, "not set the sense") &&
        !strstr(line, "states an objective"))
        print_warning("%s", line);
}

static void print_help(void)
{
    puts("Usage: [" LAUNCHER_VARIABLE
         "='mpirun -np N'] coppice-cbc MODEL [keywords] -solve -solution FILE\n\n"
         "Keywords, in any letter case, with or without the dash:");
    print_keywords();
    puts("  -NAME VALUE    sets any option that `coppice options` lists");
}

static CoppiceCode check_output(const char *path, const char *model)
{
    if (!path || strcmp(path, "stdout") == 0)
        return COPPICE_OK;
    if (exist_as_one_file(path, model))
        return print_error(COPPICE_BAD_INPUT, "%s: writing it would overwrite the model", path);
    int cause = why_unwritable(path);
    return cause ? print_error(COPPICE_BAD_INPUT, "%s: cannot be written: %s", path, strerror(cause))
                 : COPPICE_OK;
}

static CoppiceCode load_model(Coppice *coppice, Request *request)
{
    CoppiceCode code = request->task == SOLVE_RELAXATION
                           ? read_relaxation(coppice, request->model, print_log, request)
                           : print_failure(coppice, coppice_read_model(coppice, request->model));
    if (code != COPPICE_OK)
        return code;
    const CoppiceModel *model = coppice_model(coppice);
    if (model && request->sets_sense && request->sense != model->sense)
        code = coppice_set_objective(coppice, request->sense, model->constant);
    if (code == COPPICE_OK && request->export)
        code = coppice_write_model(coppice, request->export);
    return print_failure(coppice, code == COPPICE_OK && !coppice_model(coppice) ? COPPICE_FAILED : code);
}

/* As in CBC, a start that cannot be read costs only a warning. Pyomo's is empty if all its values are 0. */
static CoppiceCode load_start(Coppice *coppice, const char *path)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    bool is_pipe = exists && S_ISFIFO(status.st_mode); /* which a check would use up */
    if (exists && S_ISREG(status.st_mode) && status.st_size == 0) {
        double *zeros = calloc((size_t)coppice_column_count(coppice) + 1, sizeof *zeros);
        CoppiceCode code = coppice_set_start(coppice, zeros);
        free(zeros);
        return code;
    }
    if (is_pipe || coppice_check_solution(coppice, path, &(CoppiceCheck){0}) == COPPICE_OK)
        return coppice_set_file(coppice, COPPICE_START_FILE, path);
    print_warning("the start is ignored: %s", coppice_error(coppice));
    return COPPICE_OK;
}

static double wall_seconds(void)
{
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static CoppiceCode prepare(Coppice *coppice, Request *request)
{
    double started = wall_seconds();
    CoppiceCode code = check_output(request->solution, request->model);
    if (code == COPPICE_OK)
        code = check_output(request->export, request->model);
    if (code == COPPICE_OK)
        code = load_model(coppice, request);
    if (code == COPPICE_OK && request->start && request->task == SOLVE_MODEL)
        code = print_failure(coppice, load_start(coppice, request->start));
    if (code == COPPICE_OK && isfinite(request->time_limit)) {
        char seconds_left[32];
        snprintf(seconds_left, sizeof seconds_left, "%g",
                 fmax(0, request->time_limit - (wall_seconds() - started)));
        code = print_failure(coppice, coppice_set_option(coppice, "time-limit", seconds_left));
    }
    return code;
}

static CoppiceCode lead(Coppice *coppice, char **words)
{
    Request request;
    printf("CBC %s interface of Coppice %s\n", CBC_VERSION, coppice_version());
    CoppiceCode code = parse_commands(words, coppice, &request);
    coppice_set_log(coppice, print_log, &request);
    if (code == COPPICE_OK && request.help)
        print_help();
    if (code == COPPICE_OK && request.model)
        code = prepare(coppice, &request);
    if (code != COPPICE_OK || request.task == SOLVE_NOTHING) {
        fflush(stdout);
        coppice_skip_solve(coppice, code);
        return code;
    }
    print_model_lines(coppice, &request);
    code = print_failure(coppice, coppice_solve(coppice));
    if (code != COPPICE_OK)
        return code;
    print_result_lines(coppice);
    return request.solution ? write_solution_file(coppice, &request) : COPPICE_OK;
}

int main(int count, char **words)
{
    CoppiceCode code = hand_over_to_launcher(count, words);
    if (code != COPPICE_OK)
        return (int)code;
    survive_closed_streams();
    Coppice *coppice = coppice_create();
    if (!coppice)
        return (int)print_error(COPPICE_FAILED, "out of memory");
    pass_signals_to(coppice);
    code = print_failure(coppice, coppice_join(coppice));
    if (code == COPPICE_OK)
        code = coppice_rank(coppice) == 0 ? lead(coppice, words + 1) : coppice_solve(coppice);
    fflush(stdout);
    pass_signals_to(NULL);
    coppice_free(coppice);
    return (int)code;
}
