#include "arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "plugins.h"
#include "tables.h"

#define MOST_NAMES 512
#define LONGEST_NAME 128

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

static const Flag *find_flag(const Coppice *coppice, const char *name)
{
    const Flag *flag = listed_flag(name);
    CoppiceOption option;
    return !flag && find_option(coppice, name, &option) ? &any_option : flag;
}

static CoppiceCode refuse_flag(const Coppice *coppice, const char *word)
{
    const char *names[MOST_NAMES] = {"help", "version"};
    int count = 2;
    for (int k = 0; k < flag_count; k++)
        names[count++] = flags[k].name;
    CoppiceOption option;
    for (int k = 0; count < MOST_NAMES && coppice_describe_option(coppice, k, &option); k++)
        names[count++] = option.name;
    const char *meant = coppice_closest_name(word + strspn(word, "-"), count, names);
    if (meant)
        return bad_call("unknown option '%s'; did you mean '--%s'?", word, meant);
    return bad_call("unknown option '%s'; see 'coppice --help'", word);
}

static CoppiceCode refuse_command(const char *word)
{
    const char *names[MOST_NAMES];
    for (int k = 0; k < command_count; k++)
        names[k] = commands[k].name;
    const char *meant = coppice_closest_name(word, command_count, names);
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
    for (int k = 0; k < command_count; k++)
        if (strcmp(commands[k].name, words[1]) == 0)
            return parse_command(words + 2, &commands[k], coppice, arguments);
    return refuse_command(words[1]);
}
