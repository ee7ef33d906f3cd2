#include "tables.h"

#include <string.h>

#define COUNT_OF(items) ((int)(sizeof(items) / sizeof *(items)))
#define TAKES_OPTIONS (SOLVE | EXPLAIN | CHECK | CONVERT)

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
    {"memory-limit", "SIZE", NULL, SOLVE | EXPLAIN, SET_OPTION, 0},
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
    {"priorities", "FILE.ord", "branching priorities and directions", SOLVE, SET_FILE,
     COPPICE_PRIORITIES_FILE},
    {"debug-solution", "FILE", "stop at the first step that removes this optimum", SOLVE, SET_FILE,
     COPPICE_DEBUG_SOLUTION_FILE},
    {"solution", "FILE", "keep the best solution in this file", SOLVE | INSPECT, SET_FILE,
     COPPICE_SOLUTION_FILE},
    {"duals", "FILE", "write an LP's duals and reduced costs", SOLVE, SET_FILE, COPPICE_DUALS_FILE},
    {"json", "FILE", "write the result and the statistics", SOLVE | INSPECT, SET_FILE, COPPICE_JSON_FILE},
    {"report", "FILE.html", "write a page of HTML that shows the search", SOLVE, SET_FILE,
     COPPICE_REPORT_FILE},
    {"serve", "PORT", NULL, SOLVE, SET_OPTION, 0},
    {"pause", "never|always|before-branching", NULL, SOLVE, SET_OPTION, 0},
    {"conflict", "FILE", "for `explain`: write the set as .lp or .mps", EXPLAIN, SET_FILE,
     COPPICE_CONFLICT_FILE},
    {"checkpoint", "FILE", "save the search here: at intervals, on a signal and at the end", SOLVE, SET_FILE,
     COPPICE_CHECKPOINT_FILE},
    {"checkpoint-every", "SECONDS", NULL, SOLVE, SET_OPTION, 0},
    {"resume", NULL, NULL, SOLVE, TURN_ON, 0},
    {"set", "NAME=VALUE", "set any option, such as kernel=off; --NAME VALUE does the same", TAKES_OPTIONS,
     ASSIGN, 0},
    {"options", "FILE", "read NAME = VALUE lines", TAKES_OPTIONS, READ_OPTIONS, 0},
    {"quiet", NULL, "print only warnings and errors", SOLVE | INSPECT | EXPLAIN | CHECK | CONVERT, BE_QUIET,
     0},
    {"markdown", NULL, "for `options`: print the list as the manual's page", OPTIONS, CHOOSE_STYLE, 0},
    {"man", NULL, "for `options`: print the man page", OPTIONS, CHOOSE_STYLE, 0},
    {"completion", NULL, "for `options`: print the completion script for bash", OPTIONS, CHOOSE_STYLE, 0},
};

const int command_count = COUNT_OF(commands), flag_count = COUNT_OF(flags);
const Flag any_option = {.value = "VALUE", .commands = TAKES_OPTIONS, .action = SET_OPTION};

const Flag *listed_flag(const char *name)
{
    for (int k = 0; k < flag_count; k++)
        if (strcmp(flags[k].name, name) == 0)
            return &flags[k];
    return NULL;
}

bool find_option(const Coppice *coppice, const char *name, CoppiceOption *option)
{
    for (int k = 0; coppice_describe_option(coppice, k, option); k++)
        if (strcmp(option->name, name) == 0)
            return true;
    return false;
}

const char *flag_meaning(const Flag *flag)
{
    CoppiceOption option;
    return find_option(NULL, flag->name, &option) ? option.meaning : flag->meaning;
}
