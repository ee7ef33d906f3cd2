/* Reduce() against enumeration, and Eső's theorem of exhaustive reduction. */
#include "apps/spp/state.h"
#include "tests/support/check.h"
#include "tests/support/partitions.h"

static SppMatrix matrix_of(const Partitions *made)
{
    return spp_matrix_beside(&made->model, (SppSource){.count = made->model.columns}, 0, NULL);
}

static SppReducer reducer_with(SppStrategy strategy, unsigned reductions)
{
    SppReducer reducer = {.strategy = strategy, .exhaustive_sums = true};
    for (int reduction = 0; reduction < SPP_REDUCTIONS; reduction++)
        reducer.enabled[reduction] = reductions >> reduction & 1;
    return reducer;
}

static PartitionCensus census_of(const SppMatrix *matrix)
{
    if (matrix->infeasible)
        return (PartitionCensus){.least = INFINITY};
    PartitionCensus census =
        enumerate_partitions(&(CoppiceModel){.columns = matrix->columns,
                                             .rows = matrix->rows,
                                             .cost = matrix->cost,
                                             .by_column = {matrix->column_start, matrix->row_of, NULL}});
    census.least += matrix->offset;
    return census;
}

static Partitions *small_partitions(Random *random, int planted)
{
    int rows = 4 + random_below(random, 12);
    return random_partitions(random, rows, planted, rows + random_below(random, 3 * rows),
                             1 + random_below(random, 5));
}

static void assert_chains_add_up(const SppMatrix *matrix, const Partitions *made)
{
    double offset = 0;
    for (int part = 0; part < matrix->part_count; part++)
        offset += matrix->parts[part].fate == PART_AT_ONE ? made->cost[part] : 0;
    assert_near(matrix->offset, offset, 0);
    for (int column = 0; column < matrix->columns; column++) {
        double cost = 0;
        for (int part = matrix->first_part[column]; part >= 0; part = matrix->parts[part].next) {
            assert_int_equal(matrix->parts[part].fate, PART_OPEN);
            cost += made->cost[part];
        }
        assert_near(matrix->cost[column], cost, 0);
    }
}

TEST(any_reductions_keep_the_optimum_and_those_without_dominance_keep_every_solution)
{
    Random random = {1};
    int64_t removed[SPP_REDUCTIONS] = {0};
    int infeasible = 0;
    for (unsigned round = 0; round < 4000; round++) {
        Partitions *made = small_partitions(&random, random_below(&random, 3));
        SppMatrix matrix = matrix_of(made);
        SppReducer reducer = reducer_with(round / 64 % 2 ? REDUCE_FAST : REDUCE_MAXIMAL, round);
        reducer.exhaustive_sums = round / 128 % 2;
        spp_reduce(&matrix, &reducer);
        PartitionCensus before = enumerate_partitions(&made->model), after = census_of(&matrix);
        assert_near(after.least, before.least, 0);
        if (!reducer.enabled[SPP_DUPC] && !reducer.enabled[SPP_SUMC])
            assert_int_equal(after.count, before.count);
        assert_chains_add_up(&matrix, made);
        for (int reduction = 0; reduction < SPP_REDUCTIONS; reduction++) {
            assert_true(reducer.enabled[reduction] || reducer.removed[reduction] == 0);
            removed[reduction] += reducer.removed[reduction];
        }
        infeasible += matrix.infeasible;
        spp_matrix_free(&matrix);
        free(made);
    }
    for (int reduction = 0; reduction < SPP_REDUCTIONS; reduction++)
        assert_true(removed[reduction] > 100);
    assert_true(infeasible > 50);
}

/* The row asks for one of every other column of row 0. */
TEST(dominance_respects_a_branching_row)
{
    Random random = {4};
    int mattered = 0;
    for (int round = 0; round < 500; round++) {
        Partitions *made = small_partitions(&random, 2), *with_row = partitions_create(made->model.rows + 1);
        int clique[MOST_PARTS], length = 0;
        for (int column = 0; column < made->model.columns; column++) {
            bool covers[MOST_PART_ROWS] = {0};
            FOR_MODEL_ROWS_OF (row, &made->model, column)
                covers[row] = true;
            covers[made->model.rows] = covers[0] && column % 2 == 0;
            if (covers[made->model.rows])
                clique[length++] = column;
            partitions_add(with_row, made->cost[column], covers);
        }
        SppSource source = {.count = made->model.columns,
                            .extra_count = 1,
                            .extra = &(CoppiceCut){.length = length, .columns = clique}};
        SppMatrix matrix = spp_matrix_beside(&made->model, source, 0, NULL), blind = matrix_of(made);
        SppReducer reducer = reducer_with(REDUCE_MAXIMAL, 1U << SPP_DUPC | 1U << SPP_SUMC);
        spp_reduce(&matrix, &reducer);
        spp_reduce(&blind, &reducer);
        assert_near(census_of(&matrix).least, enumerate_partitions(&with_row->model).least, 0);
        mattered += matrix.columns > blind.columns;
        spp_matrix_free(&matrix);
        spp_matrix_free(&blind);
        free(made);
        free(with_row);
    }
    assert_true(mattered > 50);
}

static void shuffle(Random *random, int *items, int count)
{
    for (int k = 0; k < count; k++) {
        int other = random_below(random, k + 1);
        items[k] = k == other ? k : items[other];
        items[other] = k;
    }
}

/* The rows and columns in another order, and each row `copies` times. */
static Partitions *shuffled(Random *random, const Partitions *made, int copies)
{
    int rows[MOST_PART_ROWS] = {0}, columns[MOST_PARTS] = {0};
    Partitions *other = partitions_create(made->model.rows * copies);
    shuffle(random, rows, other->model.rows);
    shuffle(random, columns, made->model.columns);
    for (const int *column = columns; column < columns + made->model.columns; column++) {
        bool covers[MOST_PART_ROWS] = {0};
        FOR_MODEL_ROWS_OF (row, &made->model, *column)
            for (int copy = 0; copy < copies; copy++)
                covers[rows[row * copies + copy]] = true;
        partitions_add(other, made->cost[*column], covers);
    }
    return other;
}

static void reduce_in_random_order(Random *random, SppMatrix *matrix, SppReducer *reducer)
{
    for (bool found = true; found;) {
        int order[SPP_REDUCTIONS] = {0};
        shuffle(random, order, SPP_REDUCTIONS);
        found = false;
        for (int k = 0; k < SPP_REDUCTIONS && !found; k++)
            found = spp_reduce_once(matrix, reducer, (SppReduction)order[k]);
    }
    spp_compress(matrix);
}

TEST(the_order_of_exhaustive_reductions_does_not_change_the_size)
{
    Random random = {2};
    int partly_reduced = 0, went_another_way = 0;
    for (int round = 0; round < 1000; round++) {
        Partitions *made = small_partitions(&random, 2);
        unsigned reductions = round % 2 ? ~0U : ~(1U << SPP_SUMC);
        SppMatrix maximal = matrix_of(made);
        SppReducer usual = reducer_with(REDUCE_MAXIMAL, reductions);
        spp_reduce(&maximal, &usual);
        partly_reduced += maximal.columns > 0 && maximal.columns < made->model.columns;
        for (int order = 0; order < 4; order++) {
            Partitions *other = shuffled(&random, made, 1);
            SppMatrix matrix = matrix_of(other);
            SppReducer reducer = reducer_with(REDUCE_MAXIMAL, reductions);
            reduce_in_random_order(&random, &matrix, &reducer);
            assert_int_equal(matrix.columns, maximal.columns);
            assert_int_equal(matrix.rows, maximal.rows);
            went_another_way += memcmp(reducer.removed, usual.removed, sizeof usual.removed) != 0;
            spp_matrix_free(&matrix);
            free(other);
        }
        spp_matrix_free(&maximal);
        free(made);
    }
    assert_true(partly_reduced > 300);
    assert_true(went_another_way > 1000);
}

TEST(bitsets_that_wrap_round_give_the_same_reductions)
{
    Random random = {3};
    for (int round = 0; round < 10; round++) {
        Partitions *made = random_partitions(&random, 15, 2, 35, 4), *tall = shuffled(&random, made, 80);
        SppMatrix small = matrix_of(made), large = matrix_of(tall);
        SppReducer reducer = reducer_with(REDUCE_MAXIMAL, ~0U);
        assert_false(spp_bits_are_exact(&large));
        spp_reduce_once(&large, &reducer, SPP_CLEXT);
        spp_reduce(&small, &reducer);
        spp_reduce(&large, &reducer);
        assert_int_equal(large.columns, small.columns);
        assert_int_equal(large.rows, small.rows);
        spp_matrix_free(&small);
        spp_matrix_free(&large);
        free(made);
        free(tall);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_reductions_keep_the_optimum_and_those_without_dominance_keep_every_solution),
        cmocka_unit_test(dominance_respects_a_branching_row),
        cmocka_unit_test(the_order_of_exhaustive_reductions_does_not_change_the_size),
        cmocka_unit_test(bitsets_that_wrap_round_give_the_same_reductions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
