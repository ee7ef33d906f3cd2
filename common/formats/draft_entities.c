#include "common/formats/draft.h"

#include "common/base/numerics.h"
#include "common/entities/declare.h"
#include "common/formats/decimal.h"

/* An SOS3 is an SOS1 whose row is among the others. */
DraftSet *draft_open_set(Draft *draft, Slice type, Slice name)
{
    DraftEntities *entities = &draft->entities;
    array_push(&entities->sets, (DraftSet){.kind = slice_is(type, "s2") ? ENTITY_SOS2 : ENTITY_SOS1,
                                           .name = slice_copy(name),
                                           .line = draft->text->line});
    DraftSet *set = &array_last(&entities->sets);
    if (name_table_find(&entities->set_table, name) == NO_SUCH_NAME)
        name_table_add(&entities->set_table, set->name, entities->sets.count - 1);
    return set;
}

DraftSet *draft_set_named(Draft *draft, Slice name)
{
    DraftEntities *entities = &draft->entities;
    int first = name_table_find(&entities->set_table, name);
    if (first == NO_SUCH_NAME)
        return NULL;
    DraftSet *last = &array_last(&entities->sets);
    return slices_equal(slice_of(last->name), name) ? last : &entities->sets.items[first];
}

void draft_add_semicontinuous(Draft *draft, int column)
{
    array_push(&draft->entities.semicontinuous, (DraftSemicontinuous){column, draft->text->line});
}

bool draft_add_indicator(Draft *draft, int row, int column, double value)
{
    array_push(&draft->entities.indicators, (DraftIndicator){row, column, value == 1, draft->text->line});
    return value == 0 || value == 1 ||
           text_fail(draft->text, "the indicator '%s' must be compared with 0 or 1, not %s",
                     draft_column(draft, column)->name, format_number(value).text);
}

bool draft_add_member(Draft *draft, DraftSet *set, int column, double weight)
{
    array_push(&set->members, column);
    array_push(&set->weights, weight);
    return fabs(weight) < INFINITE_INPUT ||
           text_fail(draft->text, "the weight of '%s' is too large; it must be below 1e20 in size",
                     draft_column(draft, column)->name);
}

static bool settle_set(Draft *draft, const DraftSet *set, int number)
{
    char *name =
        *set->name ? duplicate_text(set->name) : unused_numbered_name(&draft->row_table, 's', number);
    SetFaults faults = declare_set(&draft->builder, (Entity){.kind = set->kind,
                                                             .name = name,
                                                             .length = set->members.count,
                                                             .index = set->members.items,
                                                             .value = set->weights.items,
                                                             .priority = set->priority});
    if (faults.tied >= 0)
        draft_warn(draft, DOUBT_EQUAL_WEIGHTS, set->line,
                   "in the set '%s', '%s' has the weight of another member; they keep the order of the file",
                   name, draft_column(draft, faults.tied)->name);
    if (faults.repeated >= 0) {
        draft->text->line = set->line;
        text_fail(draft->text, "the set '%s' lists '%s' twice", name,
                  draft_column(draft, faults.repeated)->name);
    }
    free(name);
    return faults.repeated < 0;
}

static void settle_semicontinuous(Draft *draft, DraftSemicontinuous item)
{
    BuilderColumn given = *draft_column(draft, item.column);
    if (!declare_semicontinuous(&draft->builder, item.column))
        draft_warn(
            draft, DOUBT_THRESHOLD, item.line,
            "the threshold %s of the semi-continuous '%s' is above its upper bound %s, so it can only be 0",
            format_number(given.lower).text, given.name, format_number(given.upper).text);
}

static bool check_indicator(Draft *draft, DraftIndicator item)
{
    const BuilderColumn *column = draft_column(draft, item.column);
    if (column->integer && column->lower >= 0 && column->upper <= 1)
        return true;
    draft->text->line = item.line;
    return text_fail(draft->text, "the indicator '%s' is not a binary variable", column->name);
}

/* Moves the entries of the rows that have no place to a builder of their own, where they keep their rows. */
static Model *take_entries(ModelBuilder *builder, const int *place)
{
    ModelBuilder taken = {0};
    for (int column = 0; column < builder->columns.count; column++)
        builder_add_column(&taken, NULL, 0, 0, 0, false);
    for (int row = 0; row < builder->rows.count; row++)
        builder_add_row(&taken, NULL, builder->rows.items[row].lower, builder->rows.items[row].upper);
    int kept = 0;
    for (int k = 0; k < builder->entries.count; k++) {
        BuilderEntry entry = builder->entries.items[k];
        if (place[entry.row] < 0)
            array_push(&taken.entries, entry);
        else
            builder->entries.items[kept++] = (BuilderEntry){place[entry.row], entry.column, entry.value};
    }
    builder->entries.count = kept;
    return builder_finish(&taken);
}

/* An indicator takes over the name of its row, at which the table of rows still points. */
static void move_indicator_rows(Draft *draft)
{
    ModelBuilder *builder = &draft->builder;
    int *place = NEW(int, builder->rows.count), kept = 0;
    for (int k = 0; k < draft->entities.indicators.count; k++)
        place[draft->entities.indicators.items[k].row] = -1;
    for (int row = 0; row < builder->rows.count; row++)
        place[row] = place[row] < 0 ? -1 : kept++;
    Model *taken = take_entries(builder, place);
    for (int k = 0; k < draft->entities.indicators.count; k++) {
        DraftIndicator item = draft->entities.indicators.items[k];
        declare_indicator(builder, NULL, item.column, item.active, model_row(taken, item.row));
        array_last(&builder->entities).name = draft_row(draft, item.row)->name;
        draft_row(draft, item.row)->name = NULL;
    }
    for (int row = 0; row < builder->rows.count; row++)
        if (place[row] >= 0)
            builder->rows.items[place[row]] = builder->rows.items[row];
    builder->rows.count = kept;
    model_free(taken);
    free(place);
}

bool draft_settle_entities(Draft *draft)
{
    const DraftEntities *entities = &draft->entities;
    for (int k = 0; k < entities->semicontinuous.count; k++)
        settle_semicontinuous(draft, entities->semicontinuous.items[k]);
    for (int k = 0; k < entities->sets.count; k++)
        if (!settle_set(draft, &entities->sets.items[k], k + 1))
            return false;
    for (int k = 0; k < entities->indicators.count; k++)
        if (!check_indicator(draft, entities->indicators.items[k]))
            return false;
    if (entities->indicators.count > 0)
        move_indicator_rows(draft);
    return true;
}

void draft_entities_free(DraftEntities *entities)
{
    for (int k = 0; k < entities->sets.count; k++) {
        free(entities->sets.items[k].name);
        array_free(&entities->sets.items[k].members);
        array_free(&entities->sets.items[k].weights);
    }
    array_free(&entities->sets);
    name_table_free(&entities->set_table);
    array_free(&entities->semicontinuous);
    array_free(&entities->indicators);
}
