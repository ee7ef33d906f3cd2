#include "arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "plugins.h"
#include "tables.h"

#define COUNT_OF(items) ((int)(sizeof(items) / sizeof *(items)))
#define MOST_NAMES 512
#define LONGEST_NAME 128

const CommandDescription commands[] = {
    {"solve", SOLVE, 1, "MODEL", "solve an MPS or LP file, plain or gzipped"},
    {"check", CHECK, 2, "MODEL SOLUTION",
     "exit 0 if the solution is feasible; else 1, naming the worst violation"},
    {"explain", EXPLAIN, 1, "MODEL", "say why it is infeasible, by an irreducible set of rows and bounds"},
    {"convert", CONVERT, 2, "MODEL OUTPUT", "write the model as .mps or .lp, and then perhaps .gz"},
    {"inspect", INSPECT, 1, "CHECKPOINT", "show what a checkpoint holds; --solution writes out its solution"},
    {"options", OPTIONS, 0, "", "list every option, with its default, range and meaning"},
};

/* Every other option is a flag as well; these are the ones that the help shows. */
const Flag flags[] = {
    {"time-limit", "SECONDS", NULL, SOLVE | EXPLAIN, SET_OPTION, 0},
    {"node-limit", "N", NULL, SOLVE, SET_OPTION, 0},
    {"solution-limit", "N", NULL, SOLVE, SET_OPTION, 0},
    {"memory-limit", "SIZE", NULL, SOLVE, SET_OPTION, 0},
    {"scratch", "FOLDER", "keep the node file here, not in $TMPDIR or /var/tmp", SOLVE, SET_FILE,
     COPPICE_SCRATCH_FOLDER},
    {"cutoff", "VALUE", NULL, SOLVE, SET_OPTION, 0},
    {"best", "K", NULL, SOLVE, SET_OPTION, 0},
    {"all-optimal", NULL, NULL, SOLVE, TURN_ON, 0},
    {"gap", "RELATIVE", NULL, SOLVE, SET_OPTION, 0},
    {"absolute-gap", "VALUE", NULL, SOLVE, SET_OPTION, 0},
    {"seed", "N", NULL, SOLVE | EXPLAIN, SET_OPTION, 0},
    {"threads", "N", NULL, SOLVE | EXPLAIN, SET_OPTION, 0},
    {"layout", "auto|compact|split", NULL, SOLVE, SET_OPTION, 0},
    {"cut-pools", "N", NULL, SOLVE, SET_OPTION, 0},
    {"plugin", "NAME|PATH.so", "solve with a built-in plugin, or with one from a shared library",
     SOLVE | CHECK | CONVERT | OPTIONS, CHOOSE_PLUGIN, 0},
    {"index", "K", NULL, SOLVE | CHECK | CONVERT, SET_OPTION, 0},
    {"start", "FILE", "start from this solution", SOLVE, SET_FILE, COPPICE_START_FILE},
    {"priorities", "FILE.ord", "branching priorities and directions", SOLVE, SET_FILE, COPPICE_PRIORITY_FILE},
    {"debug-solution", "FILE", "stop at the first step that removes this optimum", SOLVE, SET_FILE,
     COPPICE_DEBUG_SOLUTION_FILE},
    {"solution", "FILE", "keep the best solution in this file", SOLVE | INSPECT, SET_FILE,
     COPPICE_SOLUTION_FILE},
    {"duals", "FILE", "write an LP's duals and reduced costs", SOLVE, SET_FILE, COPPICE_DUALS_FILE},
    {"json", "FILE", "write the result and the statistics", SOLVE | INSPECT, SET_FILE, COPPICE_JSON_FILE},
    {"report", "FILE", "write a page of HTML that shows the search", SOLVE, SET_FILE, COPPICE_REPORT_FILE},
    {"serve", "PORT", NULL, SOLVE, SET_OPTION, 0},
    {"pause", "never|always|before-branching", NULL, SOLVE, SET_OPTION, 0},
    {"conflict", "FILE", "for `explain`: write the set as .lp or .mps", EXPLAIN, SET_FILE,
     COPPICE_CONFLICT_FILE},
    {"checkpoint", "FILE", "save the search here: at intervals, on a signal and at the end", SOLVE, SET_FILE,
     COPPICE_CHECKPOINT_FILE},
    {"checkpoint-every", "SECONDS", NULL, SOLVE, SET_OPTION, 0},
    {"resume", NULL, NULL, SOLVE, TURN_ON, 0},
    {"set", "NAME=VALUE", "set any option, such as kernel=off; --NAME VALUE does the same",
     SOLVE | EXPLAIN | CHECK, ASSIGN, 0},
    {"options", "FILE", "read NAME = VALUE lines", SOLVE | EXPLAIN | CHECK, READ_OPTIONS, 0},
    {"quiet", NULL, "print only warnings and errors", SOLVE | INSPECT | EXPLAIN | CHECK | CONVERT, BE_QUIET,
     0},
    {"markdown", NULL, "for `options`: print the list as the manual's page", OPTIONS, CHOOSE_STYLE, 0},
    {"man", NULL, "for `options`: print the man page", OPTIONS, CHOOSE_STYLE, 0},
    {"completion", NULL, "for `options`: print the completion script for bash", OPTIONS, CHOOSE_STYLE, 0},
};

const int command_count = COUNT_OF(commands), flag_count = COUNT_OF(flags);
const Flag any_option = {.value = "VALUE", .commands = SOLVE | EXPLAIN | CHECK, .action = SET_OPTION};

CoppiceCode report(const Coppice *coppice, CoppiceCode code)
{
    if (code != COPPICE_OK)
        fprintf(stderr, "coppice: error: %s\n", coppice_error(coppice));
    return code;
}

__attribute__((format(printf, 1, 2))) static CoppiceCode bad_call(const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "coppice: error: %s\n", message);
    return COPPICE_BAD_INPUT;
}

bool find_option(const char *name, CoppiceOption *option)
{
    for (int k = 0; coppice_describe_option(k, option); k++)
        if (strcmp(option->name, name) == 0)
            return true;
    return false;
}

static const Flag *find_flag(const Coppice *coppice, const char *name)
{
    for (int k = 0; k < COUNT_OF(flags); k++)
        if (strcmp(flags[k].name, name) == 0)
            return &flags[k];
    CoppiceOption option;
    for (int k = 0; coppice_describe_plugin_option(coppice, k, &option); k++)
        if (strcmp(option.name, name) == 0)
            return &any_option;
    return NULL;
}

static CoppiceCode refuse_flag(const Coppice *coppice, const char *word)
{
    const char *names[MOST_NAMES] = {"help", "version"};
    int count = 2;
    for (int k = 0; k < COUNT_OF(flags); k++)
        names[count++] = flags[k].name;
    CoppiceOption option;
    for (int k = 0; count < MOST_NAMES && coppice_describe_plugin_option(coppice, k, &option); k++)
        names[count++] = option.name;
    const char *meant = coppice_closest_name(word + strspn(word, "-"), names, count);
    if (meant)
        return bad_call("unknown option '%s'; did you mean '--%s'?", word, meant);
    return bad_call("unknown option '%s'; see 'coppice --help'", word);
}

static CoppiceCode refuse_command(const char *word)
{
    const char *names[COUNT_OF(commands)];
    for (int k = 0; k < COUNT_OF(commands); k++)
        names[k] = commands[k].name;
    const char *meant = coppice_closest_name(word, names, COUNT_OF(commands));
    if (meant)
        return bad_call("unknown command '%s'; did you mean '%s'?", word, meant);
    if (word[0] != '-' && strpbrk(word, "./"))
        return bad_call("unknown command '%s'; did you mean 'solve %s'?", word, word);
    return bad_call("unknown command '%s'; see 'coppice --help'", word);
}

/* Splits NAME=VALUE, and returns the value, or NULL if there is no equals sign. */
static const char *split_assignment(const char *word, char name[LONGEST_NAME])
{
    size_t length = strcspn(word, "=");
    snprintf(name, LONGEST_NAME, "%.*s", (int)length, word);
    return word[length] ? word + length + 1 : NULL;
}

static CoppiceCode assign(Coppice *coppice, const char *assignment)
{
    char name[LONGEST_NAME];
    const char *value = split_assignment(assignment, name);
    if (!value)
        return bad_call("--set needs NAME=VALUE, not '%s'", assignment);
    return report(coppice, coppice_set_option(coppice, name, value));
}

static CoppiceCode apply_value(Coppice *coppice, const Flag *flag, const char *name, const char *value)
{
    switch (flag->action) {
    case SET_FILE:
        return report(coppice, coppice_set_file(coppice, flag->file, value));
    case ASSIGN:
        return assign(coppice, value);
    case CHOOSE_PLUGIN:
        return COPPICE_OK;
    case READ_OPTIONS:
        return report(coppice, coppice_read_options(coppice, value));
    default:
        return report(coppice, coppice_set_option(coppice, name, value));
    }
}

/* Leaves `word` at the last word that it has used. The words end with NULL. */
static CoppiceCode parse_flag(char ***word, const CommandDescription *command, Coppice *coppice,
                              Arguments *arguments)
{
    char spelling[LONGEST_NAME];
    const char *value = split_assignment(**word, spelling), *name = spelling + 2;
    const Flag *flag = spelling[1] == '-' ? find_flag(coppice, name) : NULL;
    if (!flag)
        return refuse_flag(coppice, spelling);
    if (!(flag->commands & command->command))
        return bad_call("'%s' does not take %s", command->name, spelling);
    if (flag->action == TURN_ON)
        return report(coppice, coppice_set_option(coppice, name, value ? value : "on"));
    if (!flag->value) {
        arguments->quiet |= flag->action == BE_QUIET;
        if (flag->action == CHOOSE_STYLE)
            arguments->style = flag->name;
        return value ? bad_call("%s takes no value", spelling) : COPPICE_OK;
    }
    const char *next = (*word)[1];
    if (!value && next && strncmp(next, "--", 2) != 0)
        value = *++*word;
    if (!value || !*value)
        return bad_call("%s needs a value: %s %s", spelling, spelling, flag->value);
    return apply_value(coppice, flag, name, value);
}

static CoppiceCode parse_command(char **words, const CommandDescription *command, Coppice *coppice,
                                 Arguments *arguments)
{
    int operands = 0;
    bool flags_have_ended = false;
    arguments->command = command->command;
    char buffer[1024];
    const char *plugin = plugin_named_in(words); /* first, since its options may come before it */
    const char *fault = plugin ? choose_plugin(coppice, plugin, buffer, sizeof buffer) : NULL;
    if (fault)
        return bad_call("%s", fault);
    for (char **word = words; *word; word++) {
        if (flags_have_ended || (*word)[0] != '-' || !(*word)[1]) {
            if (operands == command->operand_count)
                return bad_call("unexpected '%s'; usage: coppice %s %s", *word, command->name,
                                command->operands);
            arguments->operands[operands++] = *word;
        } else if (strcmp(*word, "--") == 0) {
            flags_have_ended = true;
        } else {
            CoppiceCode code = parse_flag(&word, command, coppice, arguments);
            if (code != COPPICE_OK)
                return code;
        }
    }
    if (operands < command->operand_count)
        return bad_call("a file is missing; usage: coppice %s %s", command->name, command->operands);
    return COPPICE_OK;
}

CoppiceCode parse_arguments(int count, char **words, Coppice *coppice, Arguments *arguments)
{
    *arguments = (Arguments){0};
    if (count < 2)
        return bad_call("a command is missing, as in 'coppice solve MODEL'; see 'coppice --help'");
    for (int k = 1; k < count && strcmp(words[k], "--") != 0; k++) {
        if (strcmp(words[k], "--help") == 0 || strcmp(words[k], "-h") == 0 || strcmp(words[1], "help") == 0)
            arguments->command = HELP;
        else if (strcmp(words[k], "--version") == 0)
            arguments->command = VERSION;
        if (arguments->command)
            return COPPICE_OK;
    }
    for (int k = 0; k < COUNT_OF(commands); k++)
        if (strcmp(commands[k].name, words[1]) == 0)
            return parse_command(words + 2, &commands[k], coppice, arguments);
    return refuse_command(words[1]);
}

static void print_entry(const char *prefix, const char *name, const char *operands, const char *meaning)
{
    char usage[LONGEST_NAME];
    snprintf(usage, sizeof usage, "%s%s %s", prefix, name, operands ? operands : "");
    printf("  %-28s %s\n", usage, meaning);
}

void print_help(void)
{
    puts(
        "Usage: [mpirun -np N] coppice COMMAND [options]\n\n"
        "Coppice solves mixed-integer linear programs by branch and cut, on threads or across an MPI job.\n\n"
        "Commands:");
    for (int k = 0; k < COUNT_OF(commands); k++)
        print_entry("", commands[k].name, commands[k].operands, commands[k].meaning);
    puts("\nOptions, as --NAME VALUE or --NAME=VALUE; of a repeated one the last wins:");
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        CoppiceOption option = {0};
        print_entry("--", flag->name, flag->value,
                    find_option(flag->name, &option) ? option.meaning : flag->meaning);
    }
    print_entry("--", "help, --version", NULL, "print this text, or the version");
    puts("\nSIGINT, SIGTERM and SIGUSR1 save a solve's solution and checkpoint, and stop; SIGUSR2 saves and "
         "goes on.\n"
         "The exit status of solve is 0 for any result, 2 for a bad call or bad input, and 1 for anything "
         "else.");
}
