/* The best solutions of models with entities, against an enumeration of their choices. */
#include "tests/support/check.h"

#include <string.h>

#include "common/base/random.h"
#include "common/model/builder.h"
#include "tests/support/enumerate.h"
#include "tests/support/ranking.h"

enum { BINARIES = 2, CONTINUOUS = 4, COLUMNS = BINARIES + CONTINUOUS, ROWS = 2 };
#define BIG_M 1000.0

typedef struct {
    Model *model;
    Model *plain; /* with no entities, and the indicator as a row */
    bool in_set[COLUMNS];
    DoubleArray ranking;
} Example;

static double between(Random *random, double least, double most)
{
    return least + (most - least) * random_unit(random);
}

static void add_entities(Example *example, Random *random, Entities *entities)
{
    static const int members[COLUMNS] = {0, 1, 2, 3, 4, 5};
    static const double weights[COLUMNS] = {1, 2, 3, 4, 5, 6};
    Model *plain = example->plain;
    for (int column = BINARIES; column < COLUMNS; column++) {
        Entity entity = {.kind = random_between(random, ENTITY_SEMICONTINUOUS, ENTITY_SOS2),
                         .column = column};
        int length = 2 + (entity.kind == ENTITY_SOS2) + random_between(random, 0, 1);
        if (entity_is_set(&entity) && column + length <= COLUMNS) {
            entities_add(entities, (Entity){entity.kind, .column = -1, .length = length,
                                            .index = (int *)members + column, .value = (double *)weights});
            memset(example->in_set + column, true, (size_t)length);
            column += random_between(random, 0, length - 1); /* so that the next set may overlap */
        } else if (!entity_is_set(&entity) && !example->in_set[column]) {
            plain->lower[column] = 0;
            entity.lower = entity.kind == ENTITY_SEMICONTINUOUS ? between(random, 0.5, 2) : 0;
            entity.upper = entity.kind == ENTITY_SEMICONTINUOUS ? plain->upper[column] : 2;
            entities_add(entities, entity);
        }
    }
}

/* The last row says: if column 0 is 1, the last two columns add up to at most `side`. */
static Model *random_rows(Random random, double side, bool has_big_m_row)
{
    bool has_ties = random_between(&random, 0, 1);
    ModelBuilder builder = {.maximize = random_between(&random, 0, 1)};
    for (int column = 0; column < COLUMNS; column++) {
        bool is_binary = column < BINARIES;
        double lower = !is_binary && random_between(&random, 0, 3) == 0 ? between(&random, -2, -1) : 0;
        builder_add_column(&builder, NULL,
                           has_ties ? random_between(&random, -1, 1) : between(&random, -5, 5), lower,
                           is_binary ? 1 : between(&random, 2.5, 4), is_binary);
    }
    for (int row = 0; row < ROWS; row++) {
        builder_add_row(&builder, NULL, row == 0 ? between(&random, -1, 3) : -INFINITY,
                        between(&random, 4, 12));
        for (int column = 0; column < COLUMNS; column++)
            builder_add_entry(&builder, row, column,
                              has_ties ? random_between(&random, 0, 1) : between(&random, -1, 3));
    }
    if (has_big_m_row) {
        builder_add_row(&builder, NULL, -INFINITY, side + BIG_M);
        builder_add_entry(&builder, ROWS, 0, BIG_M);
        builder_add_entry(&builder, ROWS, COLUMNS - 2, 1);
        builder_add_entry(&builder, ROWS, COLUMNS - 1, 1);
    }
    return builder_finish(&builder);
}

static Example random_example(Random *random)
{
    double side = between(random, 1, 4);
    bool has_indicator = random_between(random, 0, 1);
    Random data = {random_bits(random)};
    Example example = {.model = random_rows(data, side, false),
                       .plain = random_rows(data, side, has_indicator)};
    add_entities(&example, random, &example.model->entities);
    memcpy(example.model->lower, example.plain->lower, COLUMNS * sizeof(double));
    if (has_indicator)
        entities_add(&example.model->entities,
                     (Entity){ENTITY_INDICATOR, .column = 0, .active = true, .lower = -INFINITY,
                              .upper = side, .length = 2, .index = (int[]){COLUMNS - 2, COLUMNS - 1},
                              .value = (double[]){1, 1}});
    return example;
}

/* An optimum that can leave an allowed member of a set at zero belongs to a narrower choice. */
static void rank_choice(Example *example)
{
    Model *plain = example->plain;
    double best = enumerate_optimum(example->plain);
    for (int column = 0; column < COLUMNS && isfinite(best); column++) {
        double lower = plain->lower[column], upper = plain->upper[column];
        if (!example->in_set[column] || upper == 0)
            continue;
        plain->lower[column] = plain->upper[column] = 0;
        best = enumerate_optimum(example->plain) <= best + EPSILON ? INFINITY : best;
        plain->lower[column] = lower;
        plain->upper[column] = upper;
    }
    if (isfinite(best))
        array_push(&example->ranking, best);
}

static bool fits_window(const Entity *set, unsigned support)
{
    unsigned own = (support >> set->index[0]) & ((1U << set->length) - 1);
    while (own > 0 && own % 2 == 0)
        own /= 2;
    return own <= (set->kind == ENTITY_SOS1 ? 1 : 3);
}

/* Tries every support of the members, since sets may overlap. */
static void rank_supports(Example *example)
{
    const Model *model = example->model;
    for (unsigned support = 0; support < 1U << COLUMNS; support++) {
        bool is_allowed = true;
        for (int k = 0; k < model->entities.count; k++)
            is_allowed &=
                !entity_is_set(&model->entities.items[k]) || fits_window(&model->entities.items[k], support);
        for (int column = 0; column < COLUMNS; column++) {
            bool is_in = (support >> column) & 1;
            is_allowed &= !is_in || example->in_set[column];
            if (example->in_set[column]) {
                example->plain->lower[column] = is_in ? model->lower[column] : 0;
                example->plain->upper[column] = is_in ? model->upper[column] : 0;
            }
        }
        if (is_allowed)
            rank_choice(example);
    }
}

/* Puts the bounds of one alternative of an entity into the plain model. Returns false past the last. */
static bool choose(Example *example, const Entity *entity, int choice)
{
    const Model *model = example->model;
    double *lower = example->plain->lower, *upper = example->plain->upper;
    int column = entity->column;
    if (entity->kind == ENTITY_SEMICONTINUOUS) {
        lower[column] = choice * entity->lower;
        upper[column] = choice * entity->upper;
        return choice < 2;
    }
    if (entity->kind == ENTITY_PARTIAL_INTEGER) {
        lower[column] = choice;
        upper[column] = choice < entity->upper ? choice : model->upper[column];
        return choice <= entity->upper;
    }
    return choice == 0;
}

static void rank_choices(Example *example, int first)
{
    const Entities *entities = &example->model->entities;
    for (int choice = 0; first < entities->count && choose(example, &entities->items[first], choice);
         choice++)
        rank_choices(example, first + 1);
    for (int bits = 0; first == entities->count && bits < 1 << BINARIES; bits++) {
        for (int column = 0; column < BINARIES; column++)
            example->plain->lower[column] = example->plain->upper[column] = (bits >> column) & 1;
        rank_supports(example);
    }
}

TEST(lists_are_distinct_and_complete_in_the_choices_of_entities)
{
    ListTally tally = {0};
    int seen[MODEL_ENTITY_KINDS] = {0};
    for (int trial = 0; trial < 300; trial++) {
        Random random = {hash_mix(1, (uint64_t)trial)};
        Example example = random_example(&random);
        rank_choices(&example, 0);
        sort_ranking(&example.ranking);
        Job job = {.options = default_options(),
                   .model = example.model,
                   .transport = TRANSPORT_SEEDED,
                   .ranks = trial % 4 ? 1 : 3,
                   .seed = (uint64_t)trial};
        job.options.best_count = trial % 3 ? random_between(&random, 2, 12) : 1000;
        job.options.presolve = random_between(&random, 0, 2) > 0;
        job.options.kernel = random_between(&random, KERNEL_AUTO, KERNEL_ALWAYS);
        job.options.enabled[PROPAGATION] = trial % 5 > 0;
        job.options.entity_form = trial % 2 ? ENTITIES_DIRECT : ENTITIES_AUTO;
        job.options.node_selection = trial % NODE_SELECTIONS;
        assert_lists(&job, &example.ranking, trial, &tally);
        for (int k = 0; k < example.model->entities.count; k++)
            seen[example.model->entities.items[k].kind]++;
        array_free(&example.ranking);
        model_free(example.model);
        model_free(example.plain);
    }
    for (int kind = 0; kind < MODEL_ENTITY_KINDS; kind++)
        assert_true(seen[kind] > 30);
    assert_true(tally.solutions > 2000);
    assert_true(tally.ties > 500);
}

TEST(the_zeros_of_many_sets_are_not_reached_in_every_order)
{
    enum { SETS = 8, CHOICES = 1 << SETS };
    ModelBuilder builder = {0};
    for (int set = 0; set < SETS; set++) {
        int members[] = {builder_add_column(&builder, NULL, -(1 << set), 0, 1, false),
                         builder_add_column(&builder, NULL, 1, 0, 1, false)};
        entities_add(&builder.entities, (Entity){ENTITY_SOS1, .column = -1, .length = 2, .index = members,
                                                 .value = (double[]){1, 2}});
    }
    Model *model = builder_finish(&builder);
    DoubleArray ranking = {0};
    for (int k = CHOICES - 1; k >= 0; k--)
        array_push(&ranking, -k);
    for (int ranks = 1; ranks <= 4; ranks += 3) {
        Job job = {
            .options = default_options(), .model = model, .transport = TRANSPORT_SEEDED, .ranks = ranks};
        job.options.best_count = 2 * CHOICES;
        ListTally tally = {0};
        assert_lists(&job, &ranking, ranks, &tally);
        assert_in_range(tally.statistics.counters[NODES], CHOICES, 2 * CHOICES);
    }
    array_free(&ranking);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_are_distinct_and_complete_in_the_choices_of_entities),
        cmocka_unit_test(the_zeros_of_many_sets_are_not_reached_in_every_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
