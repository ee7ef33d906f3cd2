/* The coppice program. Under mpirun, rank 0 does all that is below and the other ranks only serve its solve,
 * so that everything is printed once and only rank 0 needs the files. */
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "arguments.h"
#include "explain.h"
#include "manual.h"
#include "plugins.h"

static _Atomic(Coppice *) signalled_handle;

static void pass_signal(int number)
{
    Coppice *coppice = atomic_load(&signalled_handle);
    if (coppice && number == SIGUSR2)
        coppice_request_save(coppice);
    else if (coppice)
        coppice_interrupt(coppice);
}

static void route_signals(void (*handler)(int number))
{
    const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        sigaction(numbers[k], &action, NULL);
}

/* A log that nobody reads must neither kill the solve nor flow into a file that takes over its descriptor. */
static void survive_closed_streams(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a file beyond its size limit fails as on a full disk */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
}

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

static void print_options(const Coppice *coppice)
{
    const char *format = "%-30s %-8s %-33s %s\n";
    printf(format, "Name", "Default", "Range", "Meaning");
    CoppiceOption option;
    for (int k = 0; coppice_describe_plugin_option(coppice, k, &option); k++)
        printf(format, option.name, option.default_value, option.range, option.meaning);
}

static void print_options_page(const Coppice *coppice)
{
    puts("# Options\n\n"
         "Set an option with `--NAME VALUE`, `--set NAME=VALUE`, a `NAME = VALUE` line in the file of "
         "`--options`,\n"
         "or `coppice_set_option()`. Sizes may end in K, M, G or T, which are powers of 1024.\n"
         "`coppice options --markdown` prints this page.\n\n"
         "| Name | Default | Range | Meaning |\n"
         "|---|---|---|---|");
    CoppiceOption option;
    for (int k = 0; coppice_describe_plugin_option(coppice, k, &option); k++) {
        printf("| `%s` | %s | ", option.name, option.default_value);
        for (const char *letter = option.range; *letter; letter++)
            printf(*letter == '|' ? ", " : "%c", *letter);
        printf(" | %s |\n", option.meaning);
    }
}

static CoppiceCode run_without_solving(Coppice *coppice, const Arguments *arguments)
{
    if (arguments->command == EXPLAIN)
        return explain_model(coppice, arguments);
    route_signals(SIG_DFL);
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
    else if (!arguments->style)
        print_options(coppice);
    else if (strcmp(arguments->style, "man") == 0)
        print_man_page();
    else if (strcmp(arguments->style, "completion") == 0)
        print_bash_completion();
    else
        print_options_page(coppice);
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
    atomic_store(&signalled_handle, coppice);
    route_signals(pass_signal);
    CoppiceCode code = report(coppice, coppice_join(coppice));
    if (code == COPPICE_OK)
        code = coppice_rank(coppice) == 0 ? lead(coppice, count, words) : serve(coppice, words);
    atomic_store(&signalled_handle, NULL);
    coppice_free(coppice);
    return (int)code;
}
