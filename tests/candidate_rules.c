/* Eső's eight rules for comparing branching candidates, as a plugin sees them applied. */
#include "tests/support/handles.h"

#include <string.h>

#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"

static struct Tally {
    const char *rule;
    int verdicts[2]; /* worse, better */
} tally;

static CoppiceCode offer_every_column(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state;
    for (const int *column = node->fractional; column < node->fractional + node->fractional_count; column++) {
        coppice_add_candidate(call);
        coppice_add_child(call);
        coppice_tighten(call, *column, -INFINITY, floor(node->values[*column]));
        coppice_add_child(call);
        coppice_tighten(call, *column, ceil(node->values[*column]), INFINITY);
    }
    return COPPICE_OK;
}

/* Reads the rule off its name. */
static double merit(const char *rule, const CoppiceCandidate *candidate)
{
    double measure[2];
    for (int k = 0; k < 2; k++)
        measure[k] = strstr(rule, "fractionals") ? candidate->children[k].fractional_count
                                                 : candidate->children[k].objective;
    double chosen = strstr(rule, "-low") ? fmin(measure[0], measure[1]) : fmax(measure[0], measure[1]);
    return strstr(rule, "lowest") ? -chosen : chosen;
}

static bool has_pruned_child(const CoppiceCandidate *candidate)
{
    return candidate->children[0].pruned || candidate->children[1].pruned;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the callback's type */
static CoppiceCode check_verdict(CoppiceCall *call, void *state, const CoppiceCandidate *candidate,
                                 const CoppiceCandidate *best, bool *better)
{
    (void)call, (void)state;
    if (has_pruned_child(candidate) || has_pruned_child(best))
        return COPPICE_OK;
    assert_int_equal(*better, merit(tally.rule, candidate) > merit(tally.rule, best));
    tally.verdicts[*better]++;
    return COPPICE_OK;
}

TEST(each_rule_prefers_the_candidate_that_its_name_says)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, "judge", .branch = offer_every_column,
                                  .compare = check_verdict};
    const char *const rules[] = {"lowest-low",
                                 "highest-low",
                                 "lowest-high",
                                 "highest-high",
                                 "lowest-low-fractionals",
                                 "highest-low-fractionals",
                                 "lowest-high-fractionals",
                                 "highest-high-fractionals"};
    for (int k = 0; k < COUNT_OF(rules); k++) {
        tally = (struct Tally){.rule = rules[k]};
        Random random = {1};
        for (int trial = 0; trial < 6; trial++) {
            Model *model = random_hard_model(&random, 20000, 0);
            model->maximize = false; /* so that the plugin sees the objective as the solver does */
            Coppice *coppice = handle_with(model, &plugin, NULL);
            assert_succeeds(coppice, coppice_set_option(coppice, "branching.candidate-rule", rules[k]));
            set_number(coppice, "heuristics", false);
            set_number(coppice, "cuts", false);
            assert_proves(coppice, model, enumerate_optimum(model), trial);
            coppice_free(coppice);
            model_free(model);
        }
        assert_true(tally.verdicts[false] > 0 && tally.verdicts[true] > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_rule_prefers_the_candidate_that_its_name_says)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
