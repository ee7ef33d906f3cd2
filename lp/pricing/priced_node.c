#include "lp/pricing/priced_node.h"

#include "common/base/heap.h"
#include "lp/branch/object.h"
#include "lp/cutting.h"
#include "lp/incumbent.h"
#include "lp/pausing.h"
#include "lp/plugin/state.h"
#include "lp/pricing/restricted_search.h"
#include "lp/pricing/round.h"
#include "lp/rules/reduced_costs.h"
#include "lp/rules/rules.h"

enum { MOST_CANDIDATES = 8 };

struct Pricing {
    PricingRound round;
    Assignments point;               /* the variables that are not 0 in the node's LP solution */
    int fractional;                  /* of those */
    VariableList offered, inherited; /* by the incumbent, and from a checkpoint */
    RestrictedSearch heuristic;
    double rounded; /* the objective of the LP solution, if it has passed the door */

    int64_t asked, answered; /* numbers of questions */
    double asked_at;
    PricingAnswer answer;
};

void priced_search_create(Search *search)
{
    if (!HAS_HOOK(search, price))
        return;
    Pricing *pricing = search->pricing = NEW(Pricing, 1);
    pricing->round.restricted = search->relaxation.restricted =
        restricted_create(search, &search->hooks->instance);
    search->hooks->instance.point = &pricing->point;
    search->granularity =
        (Granularity){.base = search->problem->original->offset, .step = search->options->objective_step};
}

void priced_search_free(Pricing *pricing)
{
    if (!pricing)
        return;
    restricted_free(pricing->round.restricted);
    round_free(&pricing->round);
    assignments_free(&pricing->point);
    variable_list_free(&pricing->offered);
    variable_list_free(&pricing->inherited);
    variable_list_free(&pricing->answer.variables);
    free(pricing);
}

void pricing_note_incumbent(Search *search, const Assignments *variables)
{
    if (!search->pricing)
        return;
    variable_list_free(&search->pricing->offered);
    for (int k = 0; k < variables->count; k++)
        array_push(&search->pricing->offered, variable_retain(variables->items[k].variable));
}

void wire_priced_columns(Wire *wire, Search *search)
{
    const Restricted *restricted = search->relaxation.restricted;
    VariableList *inherited = &search->pricing->inherited;
    if (wire->reading) {
        variable_list_free(inherited);
        wire_variable_list(wire, inherited);
        return;
    }
    VariableList known = {0};
    for (int k = 0; k < restricted->columns.count; k++)
        array_push(&known, restricted->columns.items[k].variable);
    for (int k = 0; k < inherited->count; k++)
        array_push(&known, inherited->items[k]);
    wire_variable_list(wire, &known);
    array_free(&known);
}

static void take_variables(Search *search, VariableList *variables)
{
    if (variables->count > 0)
        restricted_add(search->relaxation.restricted, variables->items, variables->count, AGELESS);
    variable_list_free(variables);
}

void pricing_begin_node(Search *search)
{
    Pricing *pricing = search->pricing;
    take_variables(search, &pricing->inherited);
    take_variables(search, &pricing->offered);
    restricted_set_bounds(search->relaxation.restricted, NULL);
    round_forget_centre(&pricing->round);
}

static bool is_fractional(const Search *search, Assignment item)
{
    return item.variable->integer && distance_to_integer(item.value) > search->options->integrality_tolerance;
}

/* Returns how many are fractional. */
static int list_variables(const Search *search, Assignments *point)
{
    const Restricted *restricted = search->relaxation.restricted;
    const double *values = lp_solution(search->relaxation.lp)->values + search->model->columns;
    int fractional = 0;
    assignments_free(point);
    for (int k = 0; k < restricted->columns.count; k++) {
        if (values[k] > EPSILON) {
            array_push(point,
                       (Assignment){variable_retain(restricted->columns.items[k].variable), values[k]});
            fractional += is_fractional(search, array_last(point));
        }
    }
    return fractional;
}

int pricing_examine_trial(Search *search, int fractional_columns)
{
    Assignments point = {0};
    int fractional = list_variables(search, &point);
    if (fractional + fractional_columns == 0)
        submit_priced_solution(search, lp_solution(search->relaxation.lp)->values, &point,
                               "strong branching");
    assignments_free(&point);
    return fractional;
}

static void read_lp_solution(Search *search)
{
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    Restricted *restricted = search->relaxation.restricted;
    search->objective = solution->objective;
    memcpy(search->values, solution->values, (size_t)search->model->columns * sizeof *search->values);
    search_list_fractional(search, search->values, &search->fractional);
    search->pricing->fractional = list_variables(search, &search->pricing->point);
    for (int k = 0; k < restricted->columns.count; k++) {
        int *age = &restricted->columns.items[k].age;
        if (*age >= 0)
            *age = solution->values[search->model->columns + k] > EPSILON ? 0 : *age + (*age < AGELESS - 1);
    }
}

static bool is_integral(const Search *search)
{
    return search->fractional.count + search->pricing->fractional == 0;
}

/* A new incumbent may have fixed columns of the root. */
static bool has_stale_solution(const Search *search)
{
    const Domain *domain = search->domain;
    for (int k = 0; k < search->fractional.count; k++) {
        int column = search->fractional.items[k];
        if (search->values[column] < domain->lower[column] || search->values[column] > domain->upper[column])
            return true;
    }
    return false;
}

static Stage settle_integral_solution(Search *search, double objective)
{
    if (objective <= search->objective + DEFAULT_TOLERANCE + EPSILON * fabs(search->objective))
        return STAGE_CLOSED;
    if (!hooks_refused(search)) {
        search_give_up(search, "rounding spoils an integral LP solution; rescale the model or its variables");
        return STAGE_SOLVE;
    }
    round_forget_centre(&search->pricing->round);
    return hooks_enforce(search);
}

/* The rows may change from here on, by a round of cuts or by the user. */
static Stage start_cutting(Search *search)
{
    round_forget_centre(&search->pricing->round);
    post_turn_to(search->post, ACTIVITY_CUTS);
    return cutting_start_round(search) ? STAGE_AWAIT_CUTS : pause_before(search, STAGE_BRANCH);
}

static Stage tighten_and_cut(Search *search)
{
    post_turn_to(search->post, ACTIVITY_TREE);
    if (search->domain->level == 0)
        remember_root_reduced_costs(search);
    apply_node_rules(search, AFTER_EACH_LP);
    Stage fixed = hooks_fix(search);
    return fixed == STAGE_BRANCH ? start_cutting(search) : fixed;
}

static double lp_bound(const Search *search)
{
    return granular_bound(search->granularity, lp_solution(search->relaxation.lp)->bound);
}

static Stage ask(Search *search, bool farkas, bool may_smooth);

static Stage take_answer(Search *search, PricingAnswer *answer)
{
    Pricing *pricing = search->pricing;
    Node *node = search->node;
    PricingVerdict verdict = round_take_answer(&pricing->round, answer);
    variable_list_free(&answer->variables);
    if (pricing->round.farkas)
        return verdict == PRICED_OUT ? STAGE_CLOSED : STAGE_SOLVE;
    if (verdict == PRICED_OUT)
        node->bound = larger(node->bound, lp_bound(search));
    if (node->bound > search->incumbent.cutoff)
        return STAGE_CLOSED;
    if (verdict != PRICED_OUT)
        return verdict == PRICED_ASKEW ? ask(search, false, false) : STAGE_SOLVE;
    if (search->domain->infeasible || has_stale_solution(search))
        return STAGE_SOLVE;
    return is_integral(search) ? settle_integral_solution(search, pricing->rounded) : tighten_and_cut(search);
}

static Stage ask(Search *search, bool farkas, bool may_smooth)
{
    Pricing *pricing = search->pricing;
    Message message = {.kind = MESSAGE_PRICE, .question = round_ask(&pricing->round, farkas, may_smooth)};
    search->statistics->counters[FARKAS_PRICINGS] += farkas;
    if (post_role_count(search->post, ROLE_PRICER) > 0 && pricing->answered == pricing->asked) {
        message.question.number = ++pricing->asked;
        pricing->asked_at = post_now(search->post);
        post_send(search->post, (Address){ROLE_PRICER, post_address(search->post).index}, &message);
        message_clear(&message);
        return STAGE_AWAIT_VARIABLES;
    }
    PricingAnswer answer = plugin_price(&search->hooks->instance, &message.question);
    message_clear(&message);
    return take_answer(search, &answer);
}

bool pricing_must_wait(const Search *search)
{
    const Pricing *pricing = search->pricing;
    return pricing->answered != pricing->asked &&
           post_now(search->post) < pricing->asked_at + search->options->silence_limit;
}

void pricing_receive(Search *search, PricingAnswer *answer)
{
    Pricing *pricing = search->pricing;
    if (!pricing)
        return;
    variable_list_free(&pricing->answer.variables);
    pricing->answer = *answer;
    pricing->answered = answer->number;
    *answer = (PricingAnswer){0};
}

static Stage price_optimal_lp(Search *search)
{
    Pricing *pricing = search->pricing;
    read_lp_solution(search);
    if (is_integral(search))
        pricing->rounded = submit_priced_solution(search, search->values, &pricing->point, "relaxation");
    /* Pricing can only lower the LP's objective, so it is no use once the node has that bound. */
    else if (search->options->branch_early && lp_bound(search) <= search->node->bound)
        return start_cutting(search);
    return ask(search, false, true);
}

static Stage solve_restricted_lp(Search *search)
{
    if (search->node->bound > search->incumbent.cutoff || search->domain->infeasible)
        return STAGE_CLOSED;
    int64_t work = search_work(search);
    LpStatus status = relaxation_solve(&search->relaxation, INFINITY, NO_ITERATION_LIMIT);
    if (status == LP_FAILED)
        status = lp_solve_cold(search->relaxation.lp);
    search->node_work += search_work(search) - work;
    search->node_solves++;
    if (status == LP_OPTIMAL)
        return price_optimal_lp(search);
    if (status == LP_INFEASIBLE) /* with no ray two bounds cross, which no variable can mend */
        return lp_farkas_multipliers(search->relaxation.lp) ? ask(search, true, false) : STAGE_CLOSED;
    if (status != LP_INTERRUPTED)
        search_give_up(search, status == LP_UNBOUNDED
                                   ? "the restricted LP is unbounded; bound its columns"
                                   : "a restricted LP could not be solved; rescale the model");
    return STAGE_SOLVE;
}

static BranchObject split_column(int column, double value)
{
    BranchObject object = {0};
    for (int way = DOWN; way <= UP; way++) {
        array_push(&object, (BranchChild){0});
        array_push(&object.items[way].bounds, (BoundChange){column, way == DOWN, floor(value) + (way == UP)});
    }
    return object;
}

static BranchObject split_variable(Assignment item)
{
    BranchObject object = {0};
    for (int way = DOWN; way <= UP; way++) {
        array_push(&object, (BranchChild){0});
        array_push(
            &object.items[way].annex.variable_bounds,
            (PricedBound){variable_retain(item.variable), way == DOWN, floor(item.value) + (way == UP)});
    }
    return object;
}

/* On the most fractional of the columns, and of the variables only if there is none: bounding a variable
 * does little, since pricing soon finds another like it. */
static void branch_on_fractionals(Search *search)
{
    Assignments *point = &search->pricing->point;
    bool on_columns = search->fractional.count > 0;
    Heap ranking = {0};
    for (int *column = search->fractional.items; column < search->fractional.items + search->fractional.count;
         column++)
        heap_push(&ranking, (HeapEntry){-distance_to_integer(search->values[*column]), *column, column});
    for (int k = 0; !on_columns && k < point->count; k++)
        if (is_fractional(search, point->items[k]))
            heap_push(&ranking,
                      (HeapEntry){-distance_to_integer(point->items[k].value), k, &point->items[k]});
    BranchObjects objects = {0};
    while (ranking.count > 0 && objects.count < MOST_CANDIDATES) {
        const void *item = heap_remove(&ranking, 0).item;
        array_push(&objects, on_columns ? split_column(*(const int *)item, search->values[*(const int *)item])
                                        : split_variable(*(const Assignment *)item));
    }
    branch_on_objects(search, &objects, (BranchJudge){0});
    branch_objects_free(&objects);
    array_free(&ranking);
}

static Stage finish_node(Search *search)
{
    if (!search->ran_heuristics) {
        search->ran_heuristics = true;
        post_turn_to(search->post, ACTIVITY_HEURISTICS);
        hooks_run_heuristic(search);
        search_restricted_master(search, &search->pricing->heuristic);
        post_turn_to(search->post, ACTIVITY_TREE);
    }
    if (search->domain->infeasible || search->node->bound > search->incumbent.cutoff ||
        has_stale_solution(search))
        return STAGE_SOLVE;
    cutting_end_node(search);
    if (!hooks_branch(search, false) && !search->halted)
        branch_on_fractionals(search);
    return STAGE_CLOSED;
}

static Stage advance(Search *search)
{
    Pricing *pricing = search->pricing;
    if (search->stage == STAGE_BRANCH)
        return finish_node(search);
    if (search->stage == STAGE_AWAIT_CUTS) {
        post_turn_to(search->post, ACTIVITY_CUTS);
        return pause_before(search, cutting_finish_round(search) ? STAGE_SOLVE : STAGE_BRANCH);
    }
    post_turn_to(search->post, ACTIVITY_LP); /* pricing is part of solving the whole LP */
    if (search->stage == STAGE_SOLVE)
        return solve_restricted_lp(search);
    return pricing->answered == pricing->asked ? take_answer(search, &pricing->answer)
                                               : ask(search, pricing->round.farkas, false);
}

Stage pricing_advance(Search *search)
{
    Stage next = advance(search);
    post_turn_to(search->post, ACTIVITY_TREE);
    return next;
}
