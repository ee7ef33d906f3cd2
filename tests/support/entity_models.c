#include "tests/support/entity_models.h"

#include "common/base/numerics.h"
#include "common/entities/declare.h"
#include "lp/engine/lp.h"
#include "tests/support/enumerate.h"

enum { MOST_COLUMNS = 10, MOST_MEMBERS = 5 };
#define UNBOUNDED_OBJECTIVE (-1e4)

static void add_columns(Random *random, ModelBuilder *builder, bool open)
{
    for (int count = random_between(random, 4, MOST_COLUMNS - 2); count > 0; count--) {
        bool integer = random_between(random, 0, 5) == 0, negative = random_between(random, 0, 3) == 0;
        double lower = negative ? -random_between(random, 1, integer ? 2 : 6) : 0;
        double upper = integer ? random_between(random, 1, 3) : 0.5 * random_between(random, 4, 16);
        if (open && !integer && random_between(random, 0, 1) == 0)
            *(negative && random_between(random, 0, 1) ? &lower : &upper) *= INFINITY;
        builder_add_column(builder, NULL, 10 * random_unit(random) - 5, lower, upper, integer);
    }
}

/* Returns how many distinct columns it drew, from the first `columns`. */
static int draw_members(Random *random, int columns, int least, int *index, double *value)
{
    int order[MOST_COLUMNS] = {0},
        count = random_between(random, least, columns < MOST_MEMBERS ? columns : MOST_MEMBERS);
    for (int k = 0; k < columns; k++)
        order[k] = k;
    for (int k = 0; k < count && k < columns; k++) {
        int pick = random_between(random, k, columns - 1);
        index[k] = order[pick];
        order[pick] = order[k];
        value[k] = random_between(random, 1, 6) * (random_between(random, 0, 3) == 0 ? -1 : 1);
    }
    return count;
}

static Row draw_sides(Random *random, SparseVector entries)
{
    double side = random_between(random, 0, 14);
    int form = random_between(random, 0, 7);
    return (Row){entries,
                 form == 0   ? side
                 : form <= 3 ? side - 9
                             : -INFINITY,
                 form == 1 || form == 2 ? INFINITY : side};
}

static void add_row(ModelBuilder *builder, Row row)
{
    int index = builder_add_row(builder, NULL, row.lower, row.upper);
    for (int k = 0; k < row.entries.length; k++)
        builder_add_entry(builder, index, row.entries.index[k], row.entries.value[k]);
}

static void add_set(Random *random, ModelBuilder *builder, EntityKind kind, int columns)
{
    int index[MOST_MEMBERS];
    double value[MOST_MEMBERS];
    int count = draw_members(random, columns, kind == ENTITY_SOS1 ? 2 : 3, index, value);
    declare_set(builder, (Entity){.kind = kind, .length = count, .index = index, .value = value});
    if (random_between(random, 0, 3) > 0)
        return;
    for (int k = 0; k < count; k++) {
        BuilderColumn *member = &builder->columns.items[index[k]];
        member->lower = member->upper > 0 ? 0 : member->lower;
        value[k] = 1;
    }
    add_row(builder, (Row){{count, index, value}, 1, 1});
}

static void add_indicator(Random *random, ModelBuilder *builder, int columns)
{
    int index[MOST_MEMBERS], binary = builder->columns.count - 1;
    double value[MOST_MEMBERS];
    int count = draw_members(random, columns, 1, index, value);
    if (count == 1 && random_between(random, 0, 1))
        value[0] = 1;
    if (binary < columns || (binary == columns && random_between(random, 0, 1)))
        binary = builder_add_column(builder, NULL, 8 * random_unit(random) - 4, 0, 1, true);
    declare_indicator(builder, NULL, binary, random_between(random, 0, 1),
                      draw_sides(random, (SparseVector){count, index, value}));
}

static void add_entity(Random *random, ModelBuilder *builder, EntityKind kind, int columns)
{
    int column = random_between(random, 0, columns - 1);
    BuilderColumn *bounds = &builder->columns.items[column];
    if (kind == ENTITY_SEMICONTINUOUS) {
        double threshold = 0.5 * random_between(random, 1, 7);
        if (bounds->lower < 0 && isfinite(bounds->upper))
            bounds->upper = -threshold;
        else
            bounds->lower = threshold;
        declare_semicontinuous(builder, column);
    } else if (kind == ENTITY_PARTIAL_INTEGER) {
        bounds->lower = isinf(bounds->lower) ? -2.5 : bounds->lower;
        entities_add(&builder->entities,
                     (Entity){.kind = kind, .column = column, .upper = random_between(random, 0, 4)});
    } else if (kind == ENTITY_INDICATOR) {
        add_indicator(random, builder, columns);
    } else {
        add_set(random, builder, kind, columns);
    }
}

Model *random_entity_model(Random *random, unsigned kinds, bool open)
{
    ModelBuilder builder = {.maximize = random_between(random, 0, 1)};
    add_columns(random, &builder, open);
    int columns = builder.columns.count, index[MOST_MEMBERS];
    double value[MOST_MEMBERS];
    for (int rows = random_between(random, 1, 4); rows > 0; rows--)
        add_row(&builder, draw_sides(random, (SparseVector){draw_members(random, columns, 2, index, value),
                                                            index, value}));
    for (int count = random_between(random, 2, 4); count > 0;) {
        EntityKind kind = (EntityKind)random_between(random, 0, MODEL_ENTITY_KINDS - 1);
        if (kinds & KIND(kind)) {
            add_entity(random, &builder, kind, columns);
            count--;
        }
    }
    return builder_finish(&builder);
}

/* The LP has a further column for each entity, which for an indicator is the activity of its row. */
typedef struct {
    const Model *model;
    Model *relaxed;
    Lp *lp;
    void (*visit)(void *context, const double *values);
    void *context;
} Choices;

typedef struct {
    double lower[2 * MOST_COLUMNS], upper[2 * MOST_COLUMNS];
    bool is_empty;
} Case;

static Case within(Case box, int column, double lower, double upper)
{
    box.lower[column] = larger(box.lower[column], lower);
    box.upper[column] = smaller(box.upper[column], upper);
    box.is_empty |= box.lower[column] > box.upper[column];
    return box;
}

static Case keeping(Case box, const Entity *set, int first, int last)
{
    for (int k = 0; k < set->length; k++)
        if (k < first || k > last)
            box = within(box, set->index[k], 0, 0);
    return box;
}

static void choose(Choices *choices, int step, const Case *box);

static void go_on(Choices *choices, int step, Case box)
{
    if (!box.is_empty)
        choose(choices, step + 1, &box);
}

static void choose_case(Choices *choices, int step, Case box)
{
    const Entity *entity = &choices->model->entities.items[step];
    int column = entity->column;
    if (entity->kind == ENTITY_SEMICONTINUOUS) {
        go_on(choices, step, within(box, column, 0, 0));
        go_on(choices, step, within(box, column, entity->lower, entity->upper));
    } else if (entity->kind == ENTITY_PARTIAL_INTEGER) {
        for (int value = (int)floor(box.lower[column]); value < entity->upper; value++)
            go_on(choices, step, within(box, column, value, value));
        go_on(choices, step, within(box, column, entity->upper, INFINITY));
    } else if (entity->kind == ENTITY_INDICATOR) {
        go_on(choices, step, within(box, column, !entity->active, !entity->active));
        go_on(choices, step,
              within(within(box, column, entity->active, entity->active), choices->model->columns + step,
                     entity->lower, entity->upper));
    } else {
        go_on(choices, step, keeping(box, entity, 0, -1));
        for (int k = 0; k < entity->length; k++)
            for (int last = k; last < entity->length && last <= k + (entity->kind == ENTITY_SOS2); last++)
                go_on(choices, step, keeping(box, entity, k, last));
    }
}

static void choose(Choices *choices, int step, const Case *box)
{
    const Model *model = choices->model;
    if (step < model->entities.count) {
        choose_case(choices, step, *box);
        return;
    }
    int column = step - model->entities.count;
    for (; column < model->columns && !model->integer[column]; column++)
        step++;
    if (column < model->columns) {
        for (int value = (int)ceil(box->lower[column]); value <= box->upper[column]; value++)
            go_on(choices, step, within(*box, column, value, value));
        return;
    }
    for (int k = 0; k < choices->relaxed->columns; k++)
        lp_set_bounds(choices->lp, k, box->lower[k], box->upper[k]);
    LpStatus status = lp_solve(choices->lp, INFINITY, NO_ITERATION_LIMIT);
    if (status == LP_OPTIMAL)
        choices->visit(choices->context, lp_solution(choices->lp)->values);
    else if (status != LP_INFEASIBLE)
        abort();
}

static Model *relax(const Model *model)
{
    ModelBuilder builder = {0};
    for (int k = 0; k < model->columns; k++)
        builder_add_column(&builder, NULL, model->cost[k], larger(model->lower[k], -ENUMERATION_BOX),
                           smaller(model->upper[k], ENUMERATION_BOX), false);
    for (int row = 0; row < model->rows; row++)
        add_row(&builder, model_row(model, row));
    for (int k = 0; k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        int activity = builder_add_column(&builder, NULL, 0, -INFINITY, INFINITY, false);
        add_row(&builder,
                (Row){{entity->kind == ENTITY_INDICATOR ? entity->length : 0, entity->index, entity->value},
                      0,
                      0});
        builder_add_entry(&builder, builder.rows.count - 1, activity, -1);
    }
    return builder_finish(&builder);
}

void enumerate_choices(const Model *model, void (*visit)(void *context, const double *values), void *context)
{
    Options options = default_options();
    Statistics statistics = {0};
    Choices choices = {model, relax(model), NULL, visit, context};
    choices.lp = lp_create(choices.relaxed, &options, &statistics, (Poll){0});
    lp_solve_cold(choices.lp);
    Case box = {0};
    for (int k = 0; k < choices.relaxed->columns; k++) {
        box.lower[k] = choices.relaxed->lower[k];
        box.upper[k] = choices.relaxed->upper[k];
    }
    choose(&choices, 0, &box);
    lp_free(choices.lp);
    model_free(choices.relaxed);
}

double optimum_by_choices(const Model *model)
{
    Least least = {model, INFINITY};
    enumerate_choices(model, keep_least, &least);
    return least.objective < UNBOUNDED_OBJECTIVE ? -INFINITY : least.objective;
}
