#include "explain.h"

#include <stdio.h>

typedef enum { ROWS, ENTITIES, BOUNDS, INTEGERS, GROUPS } Group;

static const struct {
    const char *heading, *one, *many;
} groups[GROUPS] = {
    {"Rows", "row side", "row sides"},
    {"Entities", "entity", "entities"},
    {"Bounds", "bound", "bounds"},
    {"Integrality", "integer column", "integer columns"},
};

static Group group_of(CoppiceConditionKind kind)
{
    if (kind == COPPICE_ROW_LOWER || kind == COPPICE_ROW_UPPER)
        return ROWS;
    return kind == COPPICE_INTEGRALITY ? INTEGERS : kind == COPPICE_ENTITY ? ENTITIES : BOUNDS;
}

/* Returns the number of its members. */
static int print_group(const CoppiceConflict *conflict, Group group)
{
    int count = 0;
    for (int k = 0; k < conflict->count; k++) {
        const CoppiceCondition *condition = &conflict->conditions[k];
        if (group_of(condition->kind) != group)
            continue;
        if (count++ == 0)
            puts(groups[group].heading);
        printf("%c %s%s%s\n", condition->needed ? ' ' : '?', group <= ENTITIES ? condition->name : "",
               group <= ENTITIES ? ": " : "", condition->statement);
    }
    return count;
}

static const char *why_it_stopped(const CoppiceConflict *conflict)
{
    if (conflict->limit == COPPICE_UNKNOWN)
        return "Some tests could not be settled";
    return conflict->limit == COPPICE_TIME_LIMIT ? "The time limit was reached"
                                                 : "The search was interrupted";
}

static void print_conflict(const CoppiceConflict *conflict)
{
    int counts[GROUPS];
    for (Group group = 0; group < GROUPS; group++)
        counts[group] = print_group(conflict, group);
    const char *separator = "\nThe model is infeasible. The conflict above has ";
    for (Group group = 0; group < GROUPS; group++) {
        if (counts[group] == 0)
            continue;
        printf("%s%d %s", separator, counts[group],
               counts[group] == 1 ? groups[group].one : groups[group].many);
        separator = ", ";
    }
    if (conflict->finding == COPPICE_IRREDUCIBLE_CONFLICT)
        puts(".\nIt is irreducible: without any one of its members, the others have a solution.");
    else
        printf(".\n%s, so it is only the smallest so far: members marked ? may not be needed.\n",
               why_it_stopped(conflict));
}

CoppiceCode explain_model(Coppice *coppice, const Arguments *arguments)
{
    CoppiceConflict conflict = {0};
    CoppiceCode code = coppice_set_file(coppice, COPPICE_MODEL_FILE, arguments->operands[0]);
    if (code == COPPICE_OK)
        code = coppice_explain(coppice, &conflict);
    if (conflict.count > 0) /* even if its file could not be written */
        print_conflict(&conflict);
    else if (code == COPPICE_OK && conflict.finding == COPPICE_NO_CONFLICT)
        puts("The model has a solution, so there is no conflict.");
    else if (code == COPPICE_OK)
        printf("%s before it was known whether the model has a solution.\n", why_it_stopped(&conflict));
    if (report(coppice, code) != COPPICE_OK)
        return code;
    return fflush(stdout) == 0 && !ferror(stdout) ? COPPICE_OK : COPPICE_FAILED;
}
