#include "commands.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "keywords.h"
#include "messages.h"

static int count_solves(char **words)
{
    int count = 0;
    Command command;
    for (bool is_first = true; next_command(&words, is_first, &command); is_first = false)
        count += command.keyword.meaning == BRANCH || command.keyword.meaning == RELAX;
    return count;
}

bool asks_for_solve(char **words)
{
    return count_solves(words) > 0;
}

static CoppiceCode ignore(const Command *command, const char *reason)
{
    bool is_separate = command->value && !strchr(command->word, '=');
    print_warning("'%s%s%s' is ignored: %s", command->word, is_separate ? " " : "",
                  is_separate ? command->value : "", reason);
    return COPPICE_OK;
}

static CoppiceCode refuse_value(const Command *command, const char *expected)
{
    return print_error(COPPICE_BAD_INPUT, "%s must be %s, not '%s'", command->keyword.name, expected,
                       command->value);
}

static CoppiceCode set_option(Coppice *coppice, const Command *command, const char *value)
{
    CoppiceCode code = coppice_set_option(coppice, command->keyword.option, value);
    return code == COPPICE_OK ? code : print_error(code, "%s: %s", command->word, coppice_error(coppice));
}

/* The place in the list of the word that the value begins, or -1. The list ends with NULL. */
static int choice(const char *value, const char *const *list)
{
    for (int k = 0; *value && list[k]; k++)
        if (strncasecmp(value, list[k], strlen(value)) == 0)
            return k;
    return -1;
}

static CoppiceCode apply_number(Coppice *coppice, const Command *command, Request *request)
{
    char *end;
    double number = strtod(command->value, &end);
    bool is_number = end != command->value && !*end && !isnan(number);
    if (command->keyword.meaning == STRONG) /* PuLP may pass True */
        return is_number && number == 0 ? set_option(coppice, command, "0")
                                        : ignore(command, "Coppice chooses how many candidates to try");
    if (!is_number)
        return refuse_value(command, "a number");
    switch (command->keyword.meaning) {
    case LOG_LEVEL:
        request->quiet = number == 0;
        return COPPICE_OK;
    case SECONDS:
        request->time_limit = number < 0 ? INFINITY : number;
        return COPPICE_OK;
    case NODES: /* CBC does not count the root */
        return set_option(coppice, command, number == 0 ? "1" : command->value);
    default:
        return request->launched && number > 1 ? ignore(command, "the launcher sets the number of ranks")
                                               : set_option(coppice, command, command->value);
    }
}

static CoppiceCode apply_choice(const Command *command, Request *request)
{
    if (command->keyword.meaning == TIME_MODE)
        return choice(command->value, (const char *[]){"elapsed", NULL}) == 0
                   ? COPPICE_OK
                   : ignore(command, "limits go by the wall clock");
    if (command->keyword.meaning == PRINTING) {
        int printing = choice(command->value, (const char *[]){"normal", "integer", "rows", "all", NULL});
        if (printing < 0)
            return ignore(command, "the choices are normal, integer, rows and all");
        request->printing = (Printing)printing;
        return COPPICE_OK;
    }
    int sense = choice(command->value, (const char *[]){"minimize", "maximize", NULL});
    if (sense < 0)
        return refuse_value(command, "min or max");
    request->sets_sense = true;
    request->sense = sense == 0 ? COPPICE_MINIMIZE : COPPICE_MAXIMIZE;
    return COPPICE_OK;
}

static CoppiceCode set_path(const char **path, const Command *command)
{
    if (*path && strcmp(*path, command->value) != 0)
        return print_error(COPPICE_BAD_INPUT, "one call takes one such file, not both '%s' and '%s'", *path,
                           command->value);
    *path = command->value;
    return COPPICE_OK;
}

static CoppiceCode apply_value(Coppice *coppice, const Command *command, Request *request)
{
    if (!command->value || !*command->value)
        return print_error(COPPICE_BAD_INPUT, "%s needs a value", command->word);
    switch (command->keyword.meaning) {
    case IMPORT:
        return set_path(&request->model, command);
    case EXPORT:
        return set_path(&request->export, command);
    case SOLUTION:
        return set_path(&request->solution, command);
    case START:
        request->start = command->value;
        return COPPICE_OK;
    case FILE_OF_COPPICE:
        return print_failure(coppice, coppice_set_file(coppice, command->keyword.file, command->value));
    case NUMBER:
        return set_option(coppice, command, command->value);
    case SWITCH:
        return set_option(coppice, command, strcasecmp(command->value, "off") == 0 ? "off" : "on");
    case DIRECTION:
    case PRINTING:
    case TIME_MODE:
        return apply_choice(command, request);
    default:
        return apply_number(coppice, command, request);
    }
}

static CoppiceCode apply(Coppice *coppice, const Command *command, Request *request)
{
    Meaning meaning = command->keyword.meaning;
    if (meaning == UNKNOWN)
        return ignore(command, "Coppice has no such setting");
    if (meaning >= IMPORT)
        return apply_value(coppice, command, request);
    if (meaning == BRANCH || (meaning == RELAX && request->task == SOLVE_NOTHING))
        request->task = meaning == BRANCH ? SOLVE_MODEL : SOLVE_RELAXATION;
    if (meaning == MAXIMIZE || meaning == MINIMIZE) {
        request->sets_sense = true;
        request->sense = meaning == MAXIMIZE ? COPPICE_MAXIMIZE : COPPICE_MINIMIZE;
    }
    request->help |= meaning == HELP;
    request->launched |= meaning == LAUNCHED;
    /* Pyomo looks for these words, to learn that it should not send a .nl file. */
    return meaning == AMPL ? print_error(COPPICE_BAD_INPUT, "No match for AMPL: use an LP or MPS file")
                           : COPPICE_OK;
}

static bool matters_after_solve(Meaning meaning)
{
    return meaning == SOLUTION || meaning == EXPORT || meaning == PRINTING || meaning == FILE_OF_COPPICE ||
           meaning == NO_ACTION || meaning == HELP || meaning == IMPORT;
}

CoppiceCode parse_commands(char **words, Coppice *coppice, Request *request)
{
    *request = (Request){.help = !*words, .time_limit = INFINITY};
    int solves_left = count_solves(words);
    CoppiceCode code = COPPICE_OK;
    Command command;
    for (bool is_first = true; code == COPPICE_OK && next_command(&words, is_first, &command);) {
        Meaning meaning = command.keyword.meaning;
        bool is_late = request->task != SOLVE_NOTHING && solves_left == 0 && !matters_after_solve(meaning);
        code = is_late ? ignore(&command, "it comes after the solve") : apply(coppice, &command, request);
        solves_left -= meaning == BRANCH || meaning == RELAX;
        is_first &= meaning == LAUNCHED;
    }
    if (code == COPPICE_OK && !request->model && (request->task != SOLVE_NOTHING || request->export))
        return print_error(COPPICE_BAD_INPUT, "no model is named; see 'coppice-cbc -help'");
    if (code == COPPICE_OK && request->solution && request->task == SOLVE_NOTHING)
        return print_error(COPPICE_BAD_INPUT, "there is no solution to write: put -solve before -solution");
    return code;
}
