#include "keywords.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const Keyword keywords[] = {
    {"import", 6, IMPORT, NULL, 0},
    {"export", 6, EXPORT, NULL, 0},
    {"solve", 4, BRANCH, NULL, 0},
    {"branchAndCut", 6, BRANCH, NULL, 0},
    {"initialSolve", 8, RELAX, NULL, 0},
    {"dualSimplex", 5, RELAX, NULL, 0},
    {"primalSimplex", 7, RELAX, NULL, 0},
    {"barrier", 4, RELAX, NULL, 0},
    {"solution", 4, SOLUTION, NULL, 0},
    {"printingOptions", 6, PRINTING, NULL, 0},
    {"mipStart", 4, START, NULL, 0},
    {"maximize", 3, MAXIMIZE, NULL, 0},
    {"minimize", 3, MINIMIZE, NULL, 0},
    {"direction", 9, DIRECTION, NULL, 0},
    {"seconds", 3, SECONDS, "time-limit", 0},
    {"timeMode", 5, TIME_MODE, NULL, 0},
    {"maxNodes", 4, NODES, "node-limit", 0},
    {"maxSolutions", 5, NUMBER, "solution-limit", 0},
    {"ratioGap", 5, NUMBER, "gap", 0},
    {"allowableGap", 5, NUMBER, "absolute-gap", 0},
    {"threads", 6, THREADS, "threads", 0},
    {"randomCbcSeed", 7, NUMBER, "seed", 0},
    {"randomSeed", 7, NUMBER, "seed", 0},
    {"primalTolerance", 7, NUMBER, "feasibility-tolerance", 0},
    {"integerTolerance", 8, NUMBER, "integrality-tolerance", 0},
    {"strongBranching", 6, STRONG, "branching.reliability", 0},
    {"presolve", 8, SWITCH, "presolve", 0},
    {"preprocess", 10, SWITCH, "presolve", 0},
    {"cutsOnOff", 4, SWITCH, "cuts", 0},
    {"gomoryCuts", 6, SWITCH, "cuts.gomory", 0},
    {"knapsackCuts", 8, SWITCH, "cuts.cover", 0},
    {"cliqueCuts", 6, SWITCH, "cuts.clique", 0},
    {"flowCoverCuts", 4, SWITCH, "cuts.flow-cover", 0},
    {"mixedIntegerRoundingCuts", 5, SWITCH, "cuts.mir", 0},
    {"zeroHalfCuts", 4, SWITCH, "cuts.zero-half", 0},
    {"probingCuts", 7, SWITCH, "presolve.probing", 0},
    {"heuristicsOnOff", 4, SWITCH, "heuristics", 0},
    {"feasibilityPump", 4, SWITCH, "heuristics.feasibility-pump", 0},
    {"Rins", 4, SWITCH, "heuristics.rins", 0},
    {"Rens", 4, SWITCH, "heuristics.rens", 0},
    {"logLevel", 3, LOG_LEVEL, NULL, 0},
    {"json", 4, FILE_OF_COPPICE, NULL, COPPICE_JSON_FILE},
    {"report", 6, FILE_OF_COPPICE, NULL, COPPICE_REPORT_FILE},
    {"checkpoint", 10, FILE_OF_COPPICE, NULL, COPPICE_CHECKPOINT_FILE},
    {"statistics", 4, NO_ACTION, NULL, 0},
    {"version", 7, NO_ACTION, NULL, 0},
    {"help", 1, HELP, NULL, 0},
    {"stop", 4, STOP, NULL, 0},
    {"quit", 4, STOP, NULL, 0},
    {"exit", 4, STOP, NULL, 0},
    {"end", 3, STOP, NULL, 0},
    {"AMPL", 4, AMPL, NULL, 0},
    {"launched", 8, LAUNCHED, NULL, 0},
};
static const Keyword *const keywords_end = keywords + sizeof keywords / sizeof *keywords;

/* After CBC's keywords come the options of Coppice, by their full names. */
static Keyword find_keyword(const char *word)
{
    const char *name = word + strspn(word, "-");
    size_t length = strcspn(name, "=");
    for (const Keyword *keyword = keywords; keyword < keywords_end; keyword++)
        if (length >= (size_t)keyword->shortest && strncasecmp(name, keyword->name, length) == 0)
            return *keyword;
    CoppiceOption option;
    for (int k = 0; coppice_describe_option(NULL, k, &option); k++)
        if (strlen(option.name) == length && strncasecmp(name, option.name, length) == 0)
            return (Keyword){.name = option.name, .meaning = NUMBER, .option = option.name};
    return (Keyword){.meaning = UNKNOWN};
}

static bool looks_like_value(const char *word)
{
    return word[0] == '-' ? isdigit((unsigned char)word[1]) || word[1] == '.'
                          : find_keyword(word).meaning == UNKNOWN;
}

bool next_command(char ***words, bool is_first, Command *command)
{
    const char *word = **words;
    if (!word)
        return false;
    const char *next = *++*words, *equals = strchr(word, '=');
    *command = (Command){find_keyword(word), word, equals ? equals + 1 : NULL};
    Meaning meaning = command->keyword.meaning;
    if (meaning == UNKNOWN && word[0] != '-' && ((is_first && !equals) || access(word, F_OK) == 0))
        *command = (Command){{.meaning = IMPORT}, word, word};
    else if (!equals && next && meaning >= IMPORT && (meaning != UNKNOWN || looks_like_value(next)))
        command->value = *(*words)++;
    return meaning != STOP;
}

void print_keywords(void)
{
    for (const Keyword *keyword = keywords; keyword < keywords_end; keyword++) {
        if (keyword->meaning == AMPL || keyword->meaning == LAUNCHED)
            continue;
        const char *rest = keyword->name + keyword->shortest;
        printf("  -%.*s%s%s%s%s", keyword->shortest, keyword->name, *rest ? "[" : "", rest, *rest ? "]" : "",
               keyword->meaning >= IMPORT ? " VALUE" : "");
        printf(keyword->option ? "    sets %s\n" : "\n", keyword->option);
    }
}
