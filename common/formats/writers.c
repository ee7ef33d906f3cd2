#include "common/formats/writers.h"

#include "common/formats/characters.h"
#include "common/formats/names.h"

typedef struct {
    const ModelFormat *format;
    int changes;
    const char *first_old, *first_new;
} Renaming;

static bool allows_character_at(const ModelFormat *format, const char *at)
{
    for (const char *const *other = format->rewritten; *other; other++)
        if (**other == *at && strncmp(at, *other, strlen(*other)) == 0)
            return false;
    return *at & 0x80 ? !ascii_for(character_at(at)) : format->allows_character(*at);
}

static bool is_allowed(const ModelFormat *format, const char *name)
{
    for (const char *at = name; *at; at += character_at(at).length)
        if (!allows_character_at(format, at))
            return false;
    return *name && format->allows_name(name);
}

static char *allowed_likeness(const ModelFormat *format, const char *name)
{
    char *likeness = NEW(char, strlen(name) + 2);
    char *end = stpcpy(likeness, "_");
    for (const char *at = name; *at; at += character_at(at).length)
        end = allows_character_at(format, at) ? mempcpy(end, at, (size_t)character_at(at).length)
                                              : stpcpy(end, "_");
    if (is_allowed(format, likeness + 1))
        memmove(likeness, likeness + 1, (size_t)(end - likeness));
    return likeness;
}

static char *replacement(Renaming *renaming, const NameTable *table, const char *name, int number)
{
    char *likeness = allowed_likeness(renaming->format, name), *chosen = unused_name(table, likeness, number);
    free(likeness);
    if (renaming->changes++ == 0) {
        renaming->first_old = name;
        renaming->first_new = chosen;
    }
    return chosen;
}

/* The names that can stay are entered first, so that no replacement takes one of them. */
static char **choose_names(Renaming *renaming, NameTable *table, char *const *names, int count, char letter)
{
    char **chosen = NEW(char *, count);
    for (int k = 0; names && k < count; k++) {
        if (is_allowed(renaming->format, names[k]) &&
            name_table_find(table, slice_of(names[k])) == NO_SUCH_NAME) {
            chosen[k] = duplicate_text(names[k]);
            name_table_add(table, chosen[k], k);
        }
    }
    for (int k = 0; k < count; k++) {
        if (chosen[k])
            continue;
        chosen[k] = names ? replacement(renaming, table, names[k], k + 1)
                          : unused_numbered_name(table, letter, k + 1);
        name_table_add(table, chosen[k], k);
    }
    return chosen;
}

/* Sets share the names of the rows, as they do in other solvers. */
static void name_entities(Renaming *renaming, NameTable *rows, NamedModel *named)
{
    const Model *model = named->model;
    named->entities = NEW(char *, model->entities.count);
    named->semicontinuous = NEW(bool, model->columns);
    named->first_indicator_row = model->rows;
    for (int k = 0; k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        named->first_indicator_row -= entity->kind == ENTITY_INDICATOR;
        if (entity->kind == ENTITY_SEMICONTINUOUS)
            named->semicontinuous[entity->column] = true;
        if (!entity_is_set(entity))
            continue;
        const char *name = entity->name;
        named->entities[k] = !name                                ? unused_numbered_name(rows, 's', k + 1)
                             : is_allowed(renaming->format, name) ? unused_name(rows, name, k + 1)
                                                                  : replacement(renaming, rows, name, k + 1);
        name_table_add(rows, named->entities[k], k);
    }
}

NamedModel name_model(const Model *model, const ModelFormat *format, const char *path, Warnings warnings)
{
    Renaming renaming = {.format = format};
    NameTable columns = {0}, rows = {0};
    NamedModel named = {.model = model};
    named.columns = choose_names(&renaming, &columns, model->column_names, model->columns, 'C');
    named.rows = choose_names(&renaming, &rows, model->row_names, model->rows, 'R');
    const char *objective = model->objective_name ? model->objective_name : "obj";
    bool stays = is_allowed(format, objective) && name_table_find(&rows, slice_of(objective)) == NO_SUCH_NAME;
    named.objective = stays || !model->objective_name ? unused_name(&rows, objective, 0)
                                                      : replacement(&renaming, &rows, objective, 0);
    name_entities(&renaming, &rows, &named);
    if (renaming.changes > 0)
        give_warning(warnings, "%s: names that %s cannot carry are changed ('%s' to '%s', %d in all)", path,
                     format->name, renaming.first_old, renaming.first_new, renaming.changes);
    name_table_free(&columns);
    name_table_free(&rows);
    return named;
}

void named_model_free(NamedModel *named)
{
    for (int column = 0; column < named->model->columns; column++)
        free(named->columns[column]);
    for (int row = 0; row < named->model->rows; row++)
        free(named->rows[row]);
    for (int k = 0; k < named->model->entities.count; k++)
        free(named->entities[k]);
    free(named->entities);
    free(named->semicontinuous);
    free(named->columns);
    free(named->rows);
    free(named->objective);
}
