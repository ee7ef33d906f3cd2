/* For any duals y of the right signs, and reduced costs d = c - yA, every solution has
 *
 *     c·x  >=  (least y·Ax within the sides) + (least d·x within the bounds of the model's columns and the
 * held variables) + (the plugin's bound on d·x over all other variables).
 *
 * That is the Lagrangian bound. It holds before pricing has ended, and for smoothed duals too. */
#include "lp/pricing/round.h"

#include "lp/path.h"

#define ATTRACTIVE (-1e-9)
#define CLEARLY_ATTRACTIVE (-1e-6) /* beyond what the LP leaves by its tolerance */

void round_free(PricingRound *round)
{
    array_free(&round->duals);
    array_free(&round->centre);
}

void round_forget_centre(PricingRound *round)
{
    round->centre.count = 0;
    round->centre_bound = -INFINITY;
    round->objective_at_purge = INFINITY;
}

static void choose_duals(PricingRound *round, bool may_smooth)
{
    const Search *search = round->restricted->search;
    const Lp *lp = search->relaxation.lp;
    const double *own = round->farkas ? lp_farkas_multipliers(lp) : lp_solution(lp)->duals;
    int rows = lp_row_count(lp);
    double largest = 0, weight = search->options->pricing_smoothing;
    round->smoothed = may_smooth && !round->farkas && weight > 0 && round->centre.count > 0;
    for (int row = 0; round->farkas && row < rows; row++)
        largest = larger(largest, fabs(own[row]));
    round->duals.count = 0;
    for (int row = 0; row < rows; row++)
        array_push(&round->duals, round->farkas ? own[row] / largest
                                  : round->smoothed
                                      ? weight * round->centre.items[row] + (1 - weight) * own[row]
                                      : own[row]);
}

/* Gives the reduced costs of the LP's columns, and returns the least value of y·Ax. */
static double weigh_rows(const PricingRound *round, double *reduced_costs)
{
    const Model *model = restricted_model(round->restricted);
    double sum = 0;
    for (int column = 0; !round->farkas && column < model->columns; column++)
        reduced_costs[column] = model->cost[column];
    for (int index = 0; index < round->duals.count; index++) {
        double dual = round->duals.items[index];
        if (dual == 0)
            continue;
        Row row = lp_row(round->restricted->search->relaxation.lp, index);
        sum += dual * (dual > 0 ? row.lower : row.upper);
        for (int k = 0; k < row.entries.length; k++)
            reduced_costs[row.entries.index[k]] -= dual * row.entries.value[k];
    }
    return sum;
}

static void find_held_variables(PricingRound *round, VariableList *held)
{
    const Restricted *restricted = round->restricted;
    const Search *search = restricted->search;
    double *reduced_costs = NEW(double, restricted_model(restricted)->columns);
    double sum = search->model->offset + weigh_rows(round, reduced_costs);
    for (int column = 0; column < search->model->columns; column++) {
        double cost = reduced_costs[column];
        if (cost != 0)
            sum += cost * (cost > 0 ? search->domain->lower[column] : search->domain->upper[column]);
    }
    for (int k = 0; k < restricted->columns.count; k++) {
        const PricedColumn *column = &restricted->columns.items[k];
        double cost = reduced_costs[search->model->columns + k];
        if (cost < 0 && isfinite(column->upper) && !column->forbidden) {
            array_push(held, variable_retain(column->variable));
            sum += cost * column->upper;
        } else if (cost > 0) {
            sum += cost * column->lower;
        }
    }
    round->lp_part = sum;
    free(reduced_costs);
}

PricingQuestion round_ask(PricingRound *round, bool farkas, bool may_smooth)
{
    const Search *search = round->restricted->search;
    int rows = search->model->rows;
    round->farkas = farkas;
    choose_duals(round, may_smooth);
    Bytes data = path_node_data(search);
    PricingQuestion question = {.farkas = farkas,
                                .depth = path_branchings(search),
                                .data = {COPY(data.data, data.size), data.size},
                                .cutoff = search->incumbent.cutoff,
                                .duals = NEW(double, search->problem->original->rows)};
    for (int row = 0; row < rows; row++)
        if (problem_original_row(search->problem, row) >= 0)
            question.duals[problem_original_row(search->problem, row)] = round->duals.items[row];
    for (int k = 0; k < search->relaxation.cuts.count; k++) {
        Cut *cut = search->relaxation.cuts.items[k].cut;
        if (cut->packed.size > 0 && round->duals.items[rows + k] != 0)
            array_push(&question.cuts, (CutDual){{COPY(cut->packed.data, cut->packed.size), cut->packed.size},
                                                 round->duals.items[rows + k]});
    }
    find_held_variables(round, &question.held);
    return question;
}

/* By the LP's own multipliers. */
static double *reduced_costs_of(const PricingRound *round, const VariableList *variables)
{
    Restricted *restricted = round->restricted;
    const Relaxation *relaxation = &restricted->search->relaxation;
    const double *duals = round->smoothed ? lp_solution(relaxation->lp)->duals : round->duals.items;
    double *costs = NEW(double, variables->count), *coefficients = NEW(double, variables->count);
    CoppiceVariable *views = NEW(CoppiceVariable, variables->count);
    for (int k = 0; k < variables->count; k++) {
        PricedVariable *variable = variables->items[k];
        views[k] = variable_view(variable, 0);
        plugin_expand_variable(restricted->instance, variable);
        costs[k] = round->farkas ? 0 : variable->cost;
        for (int entry = 0; entry < variable->entries.length; entry++) {
            int row = restricted->row_place[variable->entries.index[entry]];
            costs[k] -= row >= 0 ? duals[row] * variable->entries.value[entry] : 0;
        }
    }
    for (int cut = 0; cut < relaxation->cuts.count; cut++) {
        double dual = duals[relaxation->model->rows + cut];
        if (dual == 0)
            continue;
        plugin_cut_coefficients(restricted->instance, relaxation->cuts.items[cut].cut, variables->count,
                                views, coefficients);
        for (int k = 0; k < variables->count; k++)
            costs[k] -= dual * coefficients[k];
    }
    free(coefficients);
    free(views);
    return costs;
}

static void take_bound(PricingRound *round, double plugin_bound)
{
    Search *search = round->restricted->search;
    double bound = round->lp_part + smaller(plugin_bound, 0);
    if (round->farkas || isnan(bound))
        return;
    search->node->bound = larger(search->node->bound, granular_bound(search->granularity, bound));
    if (bound < round->centre_bound)
        return;
    round->centre_bound = bound;
    round->centre.count = 0;
    for (int row = 0; row < round->duals.count; row++)
        array_push(&round->centre, round->duals.items[row]);
}

/* Variables age out only while the objective falls, or the same ones could come and go for ever. */
static int purging_age(PricingRound *round)
{
    const Search *search = round->restricted->search;
    if (round->farkas || !(search->objective < round->objective_at_purge - DEFAULT_TOLERANCE))
        return AGELESS;
    round->objective_at_purge = search->objective;
    return search->options->variable_age;
}

static void blame_plugin(const Restricted *restricted)
{
    CoppiceCall call = call_begin(restricted->instance, "price", 0, NULL);
    coppice_fail(
        &call, COPPICE_FAILED,
        "it offers only held or forbidden variables, which does not show that no other is attractive");
}

PricingVerdict round_take_answer(PricingRound *round, const PricingAnswer *answer)
{
    Restricted *restricted = round->restricted;
    take_bound(round, answer->bound);
    double *costs = reduced_costs_of(round, &answer->variables);
    bool improves = false, is_stuck = false;
    for (int k = 0; k < answer->variables.count; k++) {
        int position = restricted_find(restricted, answer->variables.items[k]);
        improves |= position < 0 && costs[k] < ATTRACTIVE;
        is_stuck |= position >= 0 && costs[k] < CLEARLY_ATTRACTIVE &&
                    isfinite(restricted->columns.items[position].upper);
    }
    free(costs);
    if (improves) {
        restricted->search->statistics->components[PRICING].used +=
            restricted_add(restricted, answer->variables.items, answer->variables.count, purging_age(round));
        restricted_set_bounds(restricted, NULL);
        return PRICED_SOME;
    }
    if (is_stuck && !round->smoothed && !answer->cut_short)
        blame_plugin(restricted);
    if (answer->cut_short || restricted->instance->error.kind != ERROR_NONE)
        return PRICED_IN_PART;
    return round->smoothed ? PRICED_ASKEW : PRICED_OUT;
}
