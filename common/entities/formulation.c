#include "common/entities/formulation.h"

#include "common/domain/domain.h"
#include "common/entities/entities.h"
#include "common/model/builder.h"

/* A binary that is integral only to within the tolerance leaves a row this many times as much room. */
#define LARGEST_BIG_M 1e6

typedef struct {
    const Model *model;
    EntityForm form;
    bool may_add_binaries, has_many_sos1;
    ModelBuilder builder;
    Postsolve *record;
    DoubleArray lower, upper; /* that the rows imply, for every column so far */
    BranchHint *hints;        /* by column of the model */
    int *switches;            /* by column of the model: 1 + the binary that lets it be nonzero, or 0 */
} Formulation;

static SparseVector single(const int *column)
{
    static const double one = 1;
    return (SparseVector){1, column, &one};
}

static int add_row(Formulation *f, Row row)
{
    int index = builder_add_row(&f->builder, NULL, row.lower, row.upper);
    for (int k = 0; k < row.entries.length; k++)
        builder_add_entry(&f->builder, index, row.entries.index[k], row.entries.value[k]);
    return index;
}

/* Adds the column that the step defines, within the step's bounds. */
static int add_column(Formulation *f, PostsolveStep step, SparseVector terms, double sign)
{
    step.column = builder_add_column(&f->builder, NULL, 0, step.lower, step.upper, step.integer);
    step.terms = terms.length;
    array_push(&f->lower, step.lower);
    array_push(&f->upper, step.upper);
    array_push(&f->record->steps, step);
    for (int k = 0; k < terms.length; k++)
        array_push(&f->record->terms, (PostsolveTerm){terms.index[k], sign * terms.value[k]});
    return step.column;
}

/* A column that is sign·terms + constant where that is within its bounds. */
static int add_sum(Formulation *f, SparseVector terms, double sign, double constant, double lower,
                   double upper)
{
    return add_column(
        f, (PostsolveStep){.kind = STEP_TAKE_OVER, .constant = constant, .lower = lower, .upper = upper},
        terms, sign);
}

/* A binary that is 1 where one of the terms is nonzero. */
static int add_switch(Formulation *f, SparseVector terms, BranchHint hint)
{
    hint.column = add_column(f, (PostsolveStep){.kind = STEP_SWITCH, .integer = true, .upper = 1}, terms, 1);
    if (hint.priority != 0 || hint.direction != 0)
        array_push(&f->builder.hints, hint);
    return hint.column;
}

/* The most by which the row's activity can pass a side: sign is 1 for the upper one, and -1 for the lower. */
static double greatest_excess(const Formulation *f, SparseVector entries, double sign, double side)
{
    double excess = -sign * side;
    for (int k = 0; k < entries.length; k++) {
        double value = sign * entries.value[k];
        excess += value * (value > 0 ? f->upper : f->lower).items[entries.index[k]];
    }
    return excess;
}

static void imply_side(Formulation *f, int binary, bool active, SparseVector entries, double sign,
                       double side)
{
    double big_m = isinf(side) ? 0 : greatest_excess(f, entries, sign, side);
    if (big_m <= 0)
        return;
    Row row = {entries, sign > 0 ? -INFINITY : side, sign > 0 ? side : INFINITY};
    if (big_m <= LARGEST_BIG_M && f->form != ENTITIES_DIRECT) {
        *(sign > 0 ? &row.upper : &row.lower) += active ? sign * big_m : 0;
        builder_add_entry(&f->builder, add_row(f, row), binary, active ? sign * big_m : -sign * big_m);
        return;
    }
    int bounded = entries.length == 1 && entries.value[0] == 1 ? entries.index[0] : binary;
    if (bounded == binary) {
        bounded = add_sum(f, entries, sign, -sign * side, 0, INFINITY);
        builder_add_entry(&f->builder, add_row(f, row), bounded, -sign);
        row = (Row){.lower = -INFINITY, .upper = 0};
    }
    entities_add(&f->builder.entities, (Entity){.kind = ENTITY_INDICATOR,
                                                .column = binary,
                                                .active = active,
                                                .lower = row.lower,
                                                .upper = row.upper,
                                                .length = 1,
                                                .index = &bounded,
                                                .value = &(double){1}});
}

/* The row holds if the binary equals `active`. */
static void imply(Formulation *f, int binary, bool active, Row row)
{
    imply_side(f, binary, active, row.entries, 1, row.upper);
    imply_side(f, binary, active, row.entries, -1, row.lower);
}

static BranchHint hint_for_member(const Formulation *f, const Entity *entity, int column)
{
    BranchHint hint = f->hints[column];
    hint.priority =
        entity->priority != 0 && entity->priority > hint.priority ? entity->priority : hint.priority;
    return hint;
}

/* Entities that overlap share it, so that their cliques can be merged. */
static int switch_of(Formulation *f, const Entity *entity, int column)
{
    if (model_is_binary(f->model, column))
        return column;
    if (f->switches[column] == 0) {
        f->switches[column] = 1 + add_switch(f, single(&column), hint_for_member(f, entity, column));
        imply(f, f->switches[column] - 1, false, (Row){single(&column), 0, 0});
    }
    return f->switches[column] - 1;
}

static void formulate_semicontinuous(Formulation *f, const Entity *entity)
{
    bool positive = entity->lower > 0;
    imply(f, switch_of(f, entity, entity->column), true,
          (Row){single(&entity->column), positive ? entity->lower : -INFINITY,
                positive ? INFINITY : entity->upper});
}

/* The column is an integer up to the limit, plus a rest that needs the integer to have reached it. */
static void formulate_partial_integer(Formulation *f, const Entity *entity)
{
    int column = entity->column;
    double limit = entity->upper, least = smaller(floor(f->lower.items[column]), limit);
    int whole = add_sum(f, single(&column), 1, 0, least, limit);
    int rest = add_sum(f, single(&column), 1, -limit, 0, larger(f->upper.items[column] - limit, 0));
    f->builder.columns.items[whole].integer = true;
    add_row(f, (Row){{3, (int[]){column, whole, rest}, (double[]){-1, 1, 1}}, 0, 0});
    int beyond = add_switch(f, single(&rest), f->hints[column]);
    imply(f, beyond, false, (Row){single(&rest), 0, 0});
    imply(f, beyond, true, (Row){single(&whole), limit, INFINITY});
}

static void formulate_sos1(Formulation *f, const Entity *set)
{
    int row = builder_add_row(&f->builder, NULL, -INFINITY, 1);
    for (int k = 0; k < set->length; k++)
        builder_add_entry(&f->builder, row, switch_of(f, set, set->index[k]), 1);
}

static void add_at_most(Formulation *f, int smaller_column, int larger_column)
{
    add_row(f, (Row){{2, (int[]){smaller_column, larger_column}, (double[]){1, -1}}, -INFINITY, 0});
}

/* Step k is 1 if the window begins at member k or later, so branching on it splits the set there. With a
 * convexity row, it lies between the sums of the members from k + 1 on and from k on. That is the incremental
 * formulation, whose vertices are integral. */
static void formulate_sos2(Formulation *f, const Entity *set)
{
    static const double ones[] = {1, 1};
    bool convex = has_convexity_row(f->model, set);
    BranchHint hint = {0};
    for (int k = 0; k < set->length; k++)
        if (k == 0 || hint_for_member(f, set, set->index[k]).priority > hint.priority)
            hint = hint_for_member(f, set, set->index[k]);
    int tail = set->index[set->length - 1], later_step = -1;
    for (int k = set->length - 2; k >= 1; k--) {
        int step = add_switch(
            f, (SparseVector){1 + (later_step >= 0), (int[]){set->index[k + 1], later_step}, ones}, hint);
        if (convex) {
            int longer = add_sum(f, (SparseVector){2, (int[]){set->index[k], tail}, ones}, 1, 0, 0, 1);
            add_row(f, (Row){{3, (int[]){longer, set->index[k], tail}, (double[]){-1, 1, 1}}, 0, 0});
            add_at_most(f, tail, step);
            add_at_most(f, step, longer);
            tail = longer;
        } else {
            imply(f, step, false, (Row){single(&set->index[k + 1]), 0, 0});
            imply(f, step, true, (Row){single(&set->index[k - 1]), 0, 0});
            if (later_step >= 0)
                add_at_most(f, later_step, step);
        }
        later_step = step;
    }
}

static bool is_all_binary(const Model *model, const Entity *set)
{
    for (int k = 0; k < set->length; k++)
        if (!model_is_binary(model, set->index[k]))
            return false;
    return true;
}

static bool has_many_sos1(const Model *model)
{
    int count = 0;
    for (int k = 0; k < model->entities.count; k++)
        count += model->entities.items[k].kind == ENTITY_SOS1;
    return count > model->columns;
}

/* Binaries bring cuts and heuristics, but an SOS2 or a dense graph of SOS1 sets would need so many rows that
 * the small LP is the better bargain. */
static bool wants_binaries(const Formulation *f, const Entity *entity)
{
    if (f->form != ENTITIES_AUTO || !f->may_add_binaries)
        return f->may_add_binaries && f->form == ENTITIES_BINARIES;
    for (int k = 0; k < entity_column_count(entity); k++) {
        int column = entity_column(entity, k);
        if (larger(-f->lower.items[column], f->upper.items[column]) > LARGEST_BIG_M)
            return false;
    }
    return entity->kind != ENTITY_SOS2 &&
           (entity->kind != ENTITY_SOS1 || !f->has_many_sos1 || is_all_binary(f->model, entity));
}

static void formulate(Formulation *f, const Entity *entity)
{
    if (entity_is_set(entity) && entity->length <= (entity->kind == ENTITY_SOS1 ? 1 : 2))
        return;
    if (entity->kind == ENTITY_INDICATOR)
        imply(f, entity->column, entity->active, indicator_row(entity));
    else if (!wants_binaries(f, entity))
        entities_add(&f->builder.entities, *entity);
    else if (entity->kind == ENTITY_SEMICONTINUOUS)
        formulate_semicontinuous(f, entity);
    else if (entity->kind == ENTITY_PARTIAL_INTEGER)
        formulate_partial_integer(f, entity);
    else if (entity->kind == ENTITY_SOS1)
        formulate_sos1(f, entity);
    else
        formulate_sos2(f, entity);
}

static void copy_relaxation(Formulation *f, double tolerance)
{
    const Model *model = f->model;
    Domain *domain = domain_create(model, NULL, tolerance);
    bool feasible = domain_propagate(domain);
    f->builder =
        (ModelBuilder){.maximize = model->maximize, .offset = model_switch_sense(model, model->offset)};
    for (int column = 0; column < model->columns; column++) {
        builder_add_column(&f->builder, NULL, model_switch_sense(model, model->cost[column]),
                           model->lower[column], model->upper[column], model->integer[column]);
        array_push(&f->lower, (feasible ? domain->lower : model->lower)[column]);
        array_push(&f->upper, (feasible ? domain->upper : model->upper)[column]);
    }
    domain_free(domain);
    for (int row = 0; row < model->rows; row++)
        add_row(f, model_row(model, row));
    hints_add_placed(&f->builder.hints, &model->hints, NULL);
    for (int k = 0; k < model->hints.count; k++)
        f->hints[model->hints.items[k].column] = model->hints.items[k];
}

Model *formulate_entities(const Model *model, const Options *options, bool may_add_binaries,
                          Postsolve *record)
{
    Formulation f = {.model = model,
                     .form = options->entity_form,
                     .may_add_binaries = may_add_binaries,
                     .has_many_sos1 = has_many_sos1(model),
                     .record = record,
                     .hints = NEW(BranchHint, model->columns),
                     .switches = NEW(int, model->columns)};
    *record = (Postsolve){0};
    copy_relaxation(&f, options->feasibility_tolerance);
    for (int k = 0; k < model->entities.count; k++)
        formulate(&f, &model->entities.items[k]);
    array_free(&f.lower);
    array_free(&f.upper);
    free(f.hints);
    free(f.switches);
    return builder_finish(&f.builder);
}
