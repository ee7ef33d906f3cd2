#include "manual.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "tables.h"

static void print_entry(const char *prefix, const char *name, const char *operands, const char *meaning)
{
    char usage[128];
    snprintf(usage, sizeof usage, "%s%s %s", prefix, name, operands ? operands : "");
    printf("  %-28s %s\n", usage, meaning);
}

void print_help(void)
{
    puts(
        "Usage: [mpirun -np N] coppice COMMAND [options]\n\n"
        "Coppice solves mixed-integer linear programs by branch and cut, on threads or across an MPI job.\n\n"
        "Commands:");
    for (int k = 0; k < command_count; k++)
        print_entry("", commands[k].name, commands[k].operands, commands[k].meaning);
    puts("\nOptions, as --NAME VALUE or --NAME=VALUE; of a repeated one the last wins:");
    for (const Flag *flag = flags; flag < flags + flag_count; flag++)
        print_entry("--", flag->name, flag->value, flag_meaning(flag));
    print_entry("--", "help, --version", NULL, "print this text, or the version");
    puts("\nSIGINT, SIGTERM and SIGUSR1 save a solve's solution and checkpoint, and stop; SIGUSR2 saves and "
         "goes on.\n"
         "The exit status of solve is 0 for any result, 2 for a bad call or bad input, and 1 for anything "
         "else.");
}

static void print_options_table(const Coppice *coppice)
{
    const char *format = "%-30s %-8s %-33s %s\n";
    printf(format, "Name", "Default", "Range", "Meaning");
    CoppiceOption option;
    for (int k = 0; coppice_describe_option(coppice, k, &option); k++)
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
    for (int k = 0; coppice_describe_option(coppice, k, &option); k++) {
        printf("| `%s` | %s | ", option.name, option.default_value);
        for (const char *letter = option.range; *letter; letter++)
            printf(*letter == '|' ? ", " : "%c", *letter);
        printf(" | %s |\n", option.meaning);
    }
}

static void put_roff(const char *text)
{
    fputs("\\&", stdout); /* so that a leading dot or quote is text */
    for (; *text; text++) {
        if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '\\')
            fputs("\\e", stdout);
        else if (*text == '|')
            fputs("|\\:", stdout); /* a long list of choices may break here */
        else
            putchar(*text);
    }
}

static void put_entry(const char *dashes, const char *name, const char *value, const char *meaning)
{
    printf(".TP\n\\fB%s", dashes);
    put_roff(name);
    fputs("\\fR \\fI", stdout);
    put_roff(value ? value : "");
    fputs("\\fR\n", stdout);
    put_roff(meaning);
    putchar('\n');
}

static void put_flags(void)
{
    puts(".SH FLAGS\n"
         "Write \\fB\\-\\-\\fINAME VALUE\\fR or \\fB\\-\\-\\fINAME\\fB=\\fIVALUE\\fR. Of a repeated one the "
         "last wins.");
    for (const Flag *flag = flags; flag < flags + flag_count; flag++) {
        put_entry("\\-\\-", flag->name, flag->value, flag_meaning(flag));
        const char *separator = "(for ";
        for (int k = 0; k < command_count; k++) {
            if (flag->commands & commands[k].command) {
                printf("%s%s", separator, commands[k].name);
                separator = ", ";
            }
        }
        puts(")");
    }
}

static void put_options(void)
{
    puts(".SH OPTIONS\nEach is a flag too. Sizes may end in K, M, G or T, which are powers of 1024.");
    CoppiceOption option;
    for (int k = 0; coppice_describe_option(NULL, k, &option); k++) {
        put_entry("\\-\\-", option.name, option.range, option.meaning);
        fputs("(default: ", stdout);
        put_roff(option.default_value);
        puts(")");
    }
}

static void print_man_page(void)
{
    printf(".TH COPPICE 1 \"\" \"Coppice %s\" \"User Commands\"\n", coppice_version());
    puts(".nh\n.ad l\n"
         ".SH NAME\ncoppice, coppice\\-cbc \\- solve mixed\\-integer linear programs\n"
         ".SH SYNOPSIS\n[\\fBmpirun \\-np\\fR \\fIN\\fR] \\fBcoppice\\fR \\fICOMMAND\\fR "
         "[\\fIflags\\fR]\n.br\n"
         "\\fBcoppice\\-cbc\\fR \\fIMODEL\\fR [\\fIkeywords\\fR] \\fB\\-solve \\-solution\\fR \\fIFILE\\fR\n"
         ".SH DESCRIPTION\n"
         "\\fBcoppice\\fR solves mixed\\-integer linear programs by branch and cut, on threads or across an "
         "MPI job.\n"
         "\\fBcoppice\\-cbc\\fR is the same solver with the command line and the solution file of CBC, for "
         "PuLP\n"
         "and Pyomo; \\fBcoppice\\-cbc \\-help\\fR lists its keywords.\n"
         ".SH COMMANDS");
    for (int k = 0; k < command_count; k++)
        put_entry("", commands[k].name, commands[k].operands, commands[k].meaning);
    put_flags();
    put_options();
    puts(".SH SIGNALS\nSIGINT, SIGTERM and SIGUSR1 save and stop. SIGUSR2 saves and goes on.\n"
         "To stop an MPI job, send SIGUSR1 to \\fBmpirun\\fR.\n"
         ".SH ENVIRONMENT\n.TP\n.B COPPICE_LAUNCHER\n"
         "a command, such as \\fBmpirun \\-np 64\\fR, under which \\fBcoppice\\-cbc\\fR solves\n"
         ".SH EXIT STATUS\n0 for any result, 2 for a bad call or bad input, and 1 for anything else.\n"
         "\\fBcheck\\fR gives 1 for an infeasible solution.\n"
         ".SH SEE ALSO\n.BR mpirun (1),\nand the manual in \\fIshare/doc/coppice\\fR under the same prefix.");
}

/* A line of the function that gives the values of a flag, if they are choices and not placeholders. */
static void put_choices(const char *name, const char *value)
{
    if (!value || !strchr(value, '|') || isupper((unsigned char)*value))
        return;
    printf("    --%s) echo '", name);
    for (; *value; value++)
        putchar(*value == '|' ? ' ' : *value);
    puts("' ;;");
}

static void put_flags_of(const CommandDescription *command)
{
    printf("    %s) echo '--help", command->name);
    for (const Flag *flag = flags; flag < flags + flag_count; flag++)
        if (flag->commands & command->command)
            printf(" --%s", flag->name);
    CoppiceOption option;
    for (int k = 0; (any_option.commands & command->command) && coppice_describe_option(NULL, k, &option);
         k++)
        if (!listed_flag(option.name))
            printf(" --%s", option.name);
    puts("' ;;");
}

static void print_bash_completion(void)
{
    puts("# shellcheck shell=bash\n# Made by `coppice options --completion`.\n\n"
         "_coppice_flags() {\n    case $1 in");
    for (int k = 0; k < command_count; k++)
        put_flags_of(&commands[k]);
    fputs("    *) echo '--help --version", stdout);
    for (int k = 0; k < command_count; k++)
        printf(" %s", commands[k].name);
    puts("' ;;\n    esac\n}\n\n_coppice_choices() {\n    case $1 in");
    CoppiceOption option;
    for (int k = 0; coppice_describe_option(NULL, k, &option); k++)
        put_choices(option.name, option.range);
    for (const Flag *flag = flags; flag < flags + flag_count; flag++)
        if (!find_option(NULL, flag->name, &option))
            put_choices(flag->name, flag->value);
    puts("    esac\n}\n\n"
         "# Where this offers nothing, the shell offers files.\n"
         "_coppice() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} offers\n"
         "    [[ $word != = ]] || word=\n"
         "    [[ $flag != = ]] || flag=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    if ((COMP_CWORD == 1)); then\n"
         "        offers=$(_coppice_flags '')\n"
         "    elif [[ $word == -* ]]; then\n"
         "        offers=$(_coppice_flags \"${COMP_WORDS[1]}\")\n"
         "    else\n"
         "        offers=$(_coppice_choices \"$flag\")\n"
         "    fi\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$offers\" -- \"$word\" | sort -u)\n"
         "}\n\n"
         "complete -o bashdefault -o default -F _coppice coppice");
}

void print_options(const Coppice *coppice, const char *style)
{
    if (!style)
        print_options_table(coppice);
    else if (strcmp(style, "man") == 0)
        print_man_page();
    else if (strcmp(style, "completion") == 0)
        print_bash_completion();
    else
        print_options_page(coppice);
}
