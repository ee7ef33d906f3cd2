#include "tests/support/check.h"

#include "common/base/numerics.h"
#include "common/domain/learning.h"
#include "common/model/builder.h"
#include "lp/conflicts/conflicts.h"
#include "lp/engine/lp.h"
#include "tests/support/points.h"
#include "tests/support/random_model.h"

enum { MOST_COLUMNS = 12 };
#define CUTOFF_STEP 1e-3

static const ModelShape shapes[] = {{11, 0, 8, 1}, {6, 0, 5, 5}, {5, 2, 6, 3}};

typedef struct {
    Options options;
    Statistics statistics;
    Points points;
    Random random;
    CliqueTable *cliques;
    Domain *domain;
    ConflictAnalysis *analysis;
    Lp *lp; /* may be NULL, if the model has only integer columns */
    double best;
    int nodes;
} Trial;

static Trial *trial_create(const Model *model, bool learns, bool has_lp, uint64_t seed)
{
    Trial *trial = NEW(Trial, 1);
    *trial = (Trial){.options = default_options(), .random = {seed}, .best = INFINITY};
    trial->options.enabled[CONFLICTS] = trial->options.enabled[DUAL_PROOFS] = learns;
    trial->cliques = cliques_create(model->columns);
    cliques_extract(trial->cliques, model);
    trial->domain = domain_create(model, trial->cliques, DEFAULT_TOLERANCE);
    trial->analysis = conflicts_create(trial->domain, &trial->options, &trial->statistics);
    trial->lp = has_lp ? lp_create(model, &trial->options, &trial->statistics, (Poll){0}) : NULL;
    return trial;
}

static void trial_free(Trial *trial)
{
    if (trial->lp)
        lp_free(trial->lp);
    conflicts_free(trial->analysis);
    domain_free(trial->domain);
    cliques_free(trial->cliques);
    array_free(&trial->points.values);
    free(trial);
}

static Row global_row(const void *model, int index, Scope *scope)
{
    *scope = SCOPE_GLOBAL;
    return model_row(model, index);
}

/* Returns the objective, or infinity if the node is pruned. */
static double solve_relaxation(Trial *trial)
{
    const Domain *domain = trial->domain;
    ScopedRows rows = {domain->model->rows, global_row, domain->model};
    for (int column = 0; column < domain->model->columns; column++)
        lp_set_bounds(trial->lp, column, domain->lower[column], domain->upper[column]);
    LpStatus status = lp_solve(trial->lp, INFINITY, NO_ITERATION_LIMIT);
    if (status == LP_INFEASIBLE) {
        conflicts_analyse_infeasible_lp(trial->analysis, rows, lp_farkas_multipliers(trial->lp));
        return INFINITY;
    }
    assert_int_equal(status, LP_OPTIMAL);
    const LpSolution *solution = lp_solution(trial->lp);
    if (solution->objective <= trial->best - CUTOFF_STEP)
        return solution->objective;
    conflicts_analyse_cut_off_lp(trial->analysis, rows, solution->duals, trial->best - CUTOFF_STEP);
    return INFINITY;
}

static void search(Trial *trial)
{
    Domain *domain = trial->domain;
    trial->nodes++;
    /* Propagation would leave the LP of so small a model little to find. */
    bool feasible = trial->lp && trial->nodes % 3 > 0 ? !domain->infeasible : domain_propagate(domain);
    assert_false(domain_loses_a_point(domain, &trial->points, trial->best - CUTOFF_STEP));
    if (!feasible) {
        conflicts_analyse_propagation(trial->analysis);
        return;
    }
    double objective = trial->lp ? solve_relaxation(trial) : model_objective(domain->model, domain->lower);
    if (objective == INFINITY)
        return;
    BoundChange branching = random_branching(domain, &trial->random);
    if (branching.column < 0) {
        trial->best = objective;
        domain_set_cutoff(domain, objective - CUTOFF_STEP);
        return;
    }
    for (int child = 0, level = domain->level; child < 2; child++) {
        domain_push_level(domain);
        domain_tighten(domain, child ? opposite_branch(branching) : branching, BY_DECISION);
        search(trial);
        domain_backtrack(domain, level);
    }
}

/* A cut holds at every point below the cutoff, and another domain learns from it. Returns their number. */
static int check_shared_cuts(Trial *trial, double cutoff)
{
    const Model *model = trial->domain->model;
    CutList cuts = {0};
    conflicts_take_cuts(trial->analysis, &cuts);
    for (int k = 0; k < cuts.count; k++) {
        SparseVector entries = cuts.items[k]->entries;
        for (int point = 0; point < trial->points.count; point++)
            assert_true(model_objective(model, point_at(&trial->points, point)) > cutoff ||
                        sparse_dot(entries, point_at(&trial->points, point)) <= cuts.items[k]->rhs);
        Trial *other = trial_create(model, true, false, 0);
        conflicts_add_cut(other->analysis, cuts.items[k]);
        domain_push_level(other->domain);
        for (int j = 0; j < entries.length; j++) {
            assert_true(j == 0 || entries.index[j - 1] < entries.index[j]);
            domain_tighten(other->domain, literal_bound(literal_of(entries.index[j], entries.value[j] > 0)),
                           BY_DECISION);
        }
        assert_false(domain_propagate(other->domain));
        trial_free(other);
    }
    int count = cuts.count;
    cut_list_free(&cuts);
    return count;
}

/* Dense rows that say little one by one, so that it takes the LP to prune. The last column is continuous. */
static Model *dense_model(Random *random)
{
    enum { COLUMNS = 9, ROWS = 5 };
    ModelBuilder builder = {.offset = 3};
    for (int column = 0; column < COLUMNS; column++)
        builder_add_column(&builder, NULL, random_between(random, -20, 5), column == 0 ? -1 : 0, 1,
                           column + 1 < COLUMNS);
    for (int row = 0; row < ROWS; row++) {
        double middle = 0;
        for (int column = 0; column < COLUMNS; column++) {
            double value = 0.1 * random_between(random, -30, 60);
            builder_add_entry(&builder, row, column, value);
            middle += value / 2;
        }
        builder_add_row(&builder, NULL, row % 2 ? middle : -INFINITY, row % 2 ? INFINITY : middle);
    }
    return builder_finish(&builder);
}

TEST(a_search_that_learns_from_its_lps_loses_no_point)
{
    Random random = {1};
    Statistics total = {0};
    for (int seed = 0; seed < 1600; seed++) {
        Model *model =
            seed % 2 ? dense_model(&random) : random_model(&random, shapes[seed % COUNT_OF(shapes)]);
        Trial *trial = trial_create(model, true, true, (uint64_t)seed);
        trial->points = feasible_points(model);
        search(trial);
        assert_near(trial->best, enumerate_optimum(model), CUTOFF_STEP);
        statistics_add(&total, &trial->statistics);
        trial_free(trial);
        model_free(model);
    }
    assert_true(total.components[CONFLICTS].found > 1000 && total.components[CONFLICTS].used > 100);
    assert_true(total.components[DUAL_PROOFS].found > 1000 && total.components[DUAL_PROOFS].used > 100);
}

static Row row_of_scope_one_if_first(const void *model, int index, Scope *scope)
{
    Row row = model_row(model, index);
    *scope = index == 0;
    return index == 0 ? (Row){row.entries, 1e3, -1e3} : row;
}

/* Dives with several decisions and outside bounds to a level, and LP verdicts with arbitrary multipliers and
 * a false local row. Nothing is ever pruned, so all that is learned must hold at the fixed cutoff. */
static void dive_at_random(Trial *trial, double cutoff)
{
    Domain *domain = trial->domain;
    Random *random = &trial->random;
    ScopedRows rows = {domain->model->rows, row_of_scope_one_if_first, domain->model};
    for (int step = 0; step < 60; step++) {
        BoundChange branching = random_branching(domain, random);
        if (domain->infeasible || branching.column < 0) {
            domain_backtrack(domain, random_between(random, 0, domain->level));
            continue;
        }
        if (domain->level == 0 || random_between(random, 0, 2) > 0)
            domain_push_level(domain);
        domain_tighten(domain, branching, step % 3 ? BY_DECISION : BY_OUTSIDE_ARGUMENT);
        double multipliers[MOST_COLUMNS];
        for (int row = 0; row < rows.count; row++)
            multipliers[row] = random_between(random, -1, 1) * random_unit(random);
        if (step % 8 == 0)
            conflicts_analyse_cut_off_lp(trial->analysis, rows, multipliers, step % 16 ? cutoff : INFINITY);
        else if (step % 2 && !domain_propagate(domain))
            conflicts_analyse_propagation(trial->analysis);
        assert_false(domain_loses_a_point(domain, &trial->points, cutoff));
    }
}

TEST(what_is_learned_in_dives_holds_everywhere_and_can_be_shared)
{
    Random random = {2};
    int shared = 0;
    int64_t proofs = 0;
    for (int seed = 0; seed < 4500; seed++) {
        Model *model = random_model(&random, shapes[seed % COUNT_OF(shapes)]);
        Trial *trial = trial_create(model, true, false, (uint64_t)seed);
        trial->points = feasible_points(model);
        double cutoff = INFINITY;
        if (trial->points.count > 0 && seed % 2)
            cutoff = model_objective(model, point_at(&trial->points, trial->points.count / 2));
        domain_set_cutoff(trial->domain, cutoff);
        dive_at_random(trial, cutoff);
        shared += check_shared_cuts(trial, cutoff);
        proofs += trial->statistics.components[DUAL_PROOFS].found;
        trial_free(trial);
        model_free(model);
    }
    assert_true(shared > 1000 && proofs > 100);
}

/* Clauses of three literals each, about as many as can just be satisfied. */
static Model *clause_model(Random *random, int columns)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < columns; column++)
        builder_add_column(&builder, NULL, random_between(random, 0, 3), 0, 1, true);
    for (int row = 0; row < 4 * columns; row++) {
        builder_add_row(&builder, NULL, 1, INFINITY);
        for (int k = 0; k < 3; k++) {
            bool negated = random_between(random, 0, 1);
            builder_add_entry(&builder, row, random_between(random, 0, columns - 1), negated ? -1 : 1);
            builder.rows.items[row].lower -= negated;
        }
    }
    return builder_finish(&builder);
}

TEST(conflicts_find_the_same_optimum_in_fewer_nodes)
{
    Random random = {3};
    int nodes[2] = {0};
    for (int seed = 0; seed < 400; seed++) {
        bool is_small = seed % 4 > 0;
        Model *model = clause_model(&random, is_small ? MOST_COLUMNS : 50);
        Trial *plain = trial_create(model, false, false, 1), *learning = trial_create(model, true, false, 1);
        search(plain);
        search(learning);
        assert_near(learning->best, is_small ? enumerate_optimum(model) : plain->best, 0);
        assert_int_equal(plain->statistics.components[CONFLICTS].calls, 0);
        double scores = 0;
        for (int k = 0; k < 2 * model->columns; k++)
            scores += conflict_score(learning->analysis, k / 2, k % 2);
        assert_true(is_small || fabs(scores - 2 * model->columns) < 1e-6);
        nodes[0] += plain->nodes;
        nodes[1] += learning->nodes;
        trial_free(plain);
        trial_free(learning);
        model_free(model);
    }
    assert_true(nodes[1] < 0.7 * nodes[0]);
}

static Model *model_without_rows(int columns, double upper)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < columns; column++)
        builder_add_column(&builder, NULL, 1, 0, upper, true);
    return builder_finish(&builder);
}

enum { LESSON_LENGTH = 3 };

/* Three lower bounds that cannot all hold, and for an inequality that their columns' sum stays below theirs.
 */
typedef struct {
    BoundChange bounds[LESSON_LENGTH];
    bool is_inequality;
} Lesson;

static Lesson teach(Domain *domain, Random *random)
{
    Lesson lesson = {.is_inequality = random_between(random, 0, 1)};
    int index[LESSON_LENGTH], third = domain->model->columns / LESSON_LENGTH;
    double rhs = -1;
    for (int k = 0; k < LESSON_LENGTH; k++) {
        index[k] = k * third + random_between(random, 0, third - 1);
        lesson.bounds[k] = (BoundChange){index[k], false, random_between(random, 1, 3)};
        rhs += lesson.bounds[k].value;
    }
    if (lesson.is_inequality)
        domain_learn_inequality(domain, (SparseVector){LESSON_LENGTH, index, (double[]){1, 1, 1}}, rhs);
    else
        domain_learn_conflict(domain, lesson.bounds, LESSON_LENGTH);
    return lesson;
}

static void assert_lesson_is_applied(const Domain *domain, const Lesson *lesson)
{
    for (int k = 0; k < LESSON_LENGTH; k++) {
        bool others_hold = true;
        double most = lesson->bounds[k].value - 1;
        for (int other = 0; other < LESSON_LENGTH; other++) {
            BoundChange bound = lesson->bounds[other];
            others_hold &= other == k || domain_implies(domain, bound);
            most += other != k && lesson->is_inequality ? bound.value - domain->lower[bound.column] : 0;
        }
        assert_true(!(others_hold || lesson->is_inequality) ||
                    domain->upper[lesson->bounds[k].column] <= most);
    }
}

TEST(constraints_learned_deep_down_act_after_backtracking_and_the_store_stays_small)
{
    enum { RECENT = 20, LESSONS = 12000 };
    Random random = {4};
    Model *model = model_without_rows(300, 3);
    for (int round = 0; round < 60; round++) {
        Model *small = model_without_rows(12, 3);
        Domain *domain = domain_create(round > 0 ? small : model, NULL, DEFAULT_TOLERANCE);
        Lesson recent[RECENT];
        for (int taught = 0; taught < (round > 0 ? RECENT : LESSONS);) {
            if (random_between(&random, 0, round > 0 ? 20 : 0) == 0)
                recent[taught++ % RECENT] = teach(domain, &random);
            if (random_between(&random, 0, 2) > 0 && domain_propagate(domain))
                for (int k = 0; k < taught && k < RECENT; k++)
                    assert_lesson_is_applied(domain, &recent[k]);
            BoundChange branching = random_branching(domain, &random);
            if (domain->infeasible || branching.column < 0 || domain->level > 30) {
                domain_backtrack(domain, random_between(&random, 0, domain->level));
            } else {
                domain_push_level(domain);
                domain_tighten(domain, branching, BY_DECISION);
            }
        }
        assert_true(domain_learned(domain, LEARNED_CONFLICTS).stored <= LESSONS / 3);
        assert_true(domain_learned(domain, LEARNED_INEQUALITIES).stored <= LESSONS / 30);
        assert_true(domain_learned(domain, LEARNED_INEQUALITIES).uses > 0);
        domain_free(domain);
        model_free(small);
    }
    model_free(model);
}

TEST(analysis_backs_off_where_nothing_that_it_learns_is_used)
{
    enum { FAILURES = 2000 };
    Model *model = model_without_rows(2 * FAILURES, 1);
    Trial *trial = trial_create(model, true, false, 0);
    domain_set_cutoff(trial->domain, 1);
    for (int failure = 0; failure < FAILURES; failure++) {
        domain_push_level(trial->domain);
        for (int k = 0; k < 2; k++)
            domain_tighten(trial->domain, literal_bound(literal_of(2 * failure + k, true)), BY_DECISION);
        assert_false(domain_propagate(trial->domain));
        conflicts_analyse_propagation(trial->analysis);
        domain_backtrack(trial->domain, 0);
    }
    assert_in_range(trial->statistics.components[CONFLICTS].found, 50, FAILURES / 5);
    trial_free(trial);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_that_learns_from_its_lps_loses_no_point),
        cmocka_unit_test(what_is_learned_in_dives_holds_everywhere_and_can_be_shared),
        cmocka_unit_test(conflicts_find_the_same_optimum_in_fewer_nodes),
        cmocka_unit_test(constraints_learned_deep_down_act_after_backtracking_and_the_store_stays_small),
        cmocka_unit_test(analysis_backs_off_where_nothing_that_it_learns_is_used),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
