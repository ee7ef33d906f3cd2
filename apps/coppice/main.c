/* The coppice program. Under mpirun, rank 0 does all that is below and the other ranks only serve its solve,
 * so that everything is printed once and only rank 0 needs the files. */
#include <stdio.h>

#include "apps/process.h"
#include "arguments.h"
#include "explain.h"
#include "manual.h"
#include "plugins.h"

static void print_log(void *context, CoppiceLogKind kind, const char *line)
{
    const Arguments *arguments = context;
    if (kind == COPPICE_LOG_WARNING) {
        fprintf(stderr, "coppice: warning: %s\n", line);
    } else if (kind == COPPICE_LOG_NOTICE) {
        fprintf(stderr, "coppice: %s\n", line);
    } else if (!arguments->quiet) {
        puts(line);
        fflush(stdout);
    }
}

static CoppiceCode check(Coppice *coppice, const Arguments *arguments)
{
    CoppiceCheck result;
    CoppiceCode code = coppice_read_model(coppice, arguments->operands[0]);
    if (code == COPPICE_OK)
        code = coppice_check_solution(coppice, arguments->operands[1], &result);
    if (code != COPPICE_OK)
        return report(coppice, code);
    if (!arguments->quiet && result.feasible)
        printf("feasible, with objective %.12g\n", result.objective);
    else if (!arguments->quiet)
        printf("infeasible: %s\n", result.worst_violation);
    return result.feasible ? COPPICE_OK : COPPICE_FAILED;
}

static CoppiceCode convert(Coppice *coppice, const Arguments *arguments)
{
    CoppiceCode code = coppice_read_model(coppice, arguments->operands[0]);
    return report(coppice, code == COPPICE_OK ? coppice_write_model(coppice, arguments->operands[1]) : code);
}

static CoppiceCode run_without_solving(Coppice *coppice, const Arguments *arguments)
{
    if (arguments->command == EXPLAIN)
        return explain_model(coppice, arguments);
    restore_signals();
    if (arguments->command == CHECK)
        return check(coppice, arguments);
    if (arguments->command == CONVERT)
        return convert(coppice, arguments);
    if (arguments->command == INSPECT)
        return report(coppice, coppice_inspect(coppice, arguments->operands[0]));
    if (arguments->command == HELP)
        print_help();
    else if (arguments->command == VERSION)
        printf("coppice %s\n", coppice_version());
    else
        print_options(coppice, arguments->style);
    return fflush(stdout) == 0 && !ferror(stdout) ? COPPICE_OK : COPPICE_FAILED;
}

static CoppiceCode lead(Coppice *coppice, int count, char **words)
{
    Arguments arguments;
    CoppiceCode code = parse_arguments(count, words, coppice, &arguments);
    coppice_set_log(coppice, print_log, &arguments);
    if (code == COPPICE_OK && arguments.command == SOLVE) {
        code = report(coppice, coppice_set_file(coppice, COPPICE_MODEL_FILE, arguments.operands[0]));
        if (code == COPPICE_OK)
            return report(coppice, coppice_solve(coppice));
    } else if (code == COPPICE_OK) {
        code = run_without_solving(coppice, &arguments);
    }
    fflush(stdout);
    coppice_skip_solve(coppice, code);
    return code;
}

/* If the plugin cannot be had here, the solve says so on rank 0. */
static CoppiceCode serve(Coppice *coppice, char **words)
{
    char buffer[1024];
    const char *plugin = plugin_named_in(words);
    if (plugin)
        choose_plugin(coppice, plugin, buffer, sizeof buffer);
    return coppice_solve(coppice);
}

int main(int count, char **words)
{
    survive_closed_streams();
    Coppice *coppice = coppice_create();
    if (!coppice) {
        fputs("coppice: error: out of memory\n", stderr);
        return COPPICE_FAILED;
    }
    pass_signals_to(coppice);
    CoppiceCode code = report(coppice, coppice_join(coppice));
    if (code == COPPICE_OK)
        code = coppice_rank(coppice) == 0 ? lead(coppice, count, words) : serve(coppice, words);
    pass_signals_to(NULL);
    coppice_free(coppice);
    return (int)code;
}
