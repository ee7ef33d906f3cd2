#include "lp/heuristics/neighbourhood.h"

#include "lp/heuristics/rounding.h"
#include "lp/incumbent.h"

/* Of the integer columns, a first neighbourhood leaves between these shares free, and none more than the
 * last. */
#define LEAST_FIRST_SHARE 0.002
#define MOST_FIRST_SHARE 0.4
#define MOST_FREE_SHARE 0.8
#define GROWTH 0.5              /* of the scale's logarithm, in a step */
#define LEAST_IMPROVEMENT 0.002 /* of the gap between the incumbent and the root's bound */
enum {
    FEWEST_FREE_COLUMNS = 8,
    MOST_REFUTED_FIXINGS = 50,
    WORK_PER_RANKED_COLUMN = 150,
    WORK_PER_PROPAGATED_ENTRY = 4,
    LONGEST_INHERITED_CUT = 50,
    CUT_ROUNDS = 2,
    RELIABILITY = 1,
};

double neighbourhood_scale(const Turn *turn)
{
    return exp(turn->record->growth);
}

static void grow(const Turn *turn, int direction)
{
    turn->record->growth = clamp(turn->record->growth + direction * GROWTH, -LARGEST_GROWTH, LARGEST_GROWTH);
}

/* The domain for neighbourhoods with only the global bounds, or NULL if nothing better is left within them.
 */
static Domain *open_neighbourhood(Search *search)
{
    Heuristics *heuristics = search->heuristics;
    if (!heuristics->global_domain)
        heuristics->global_domain =
            domain_create(search->model, search->problem->cliques, search->options->feasibility_tolerance);
    Domain *domain = heuristics->global_domain;
    domain_backtrack(domain, 0);
    for (int column = 0; column < search->model->columns; column++) {
        domain_tighten(domain, (BoundChange){column, false, search->domain->global_lower[column]},
                       BY_OUTSIDE_ARGUMENT);
        domain_tighten(domain, (BoundChange){column, true, search->domain->global_upper[column]},
                       BY_OUTSIDE_ARGUMENT);
    }
    if (isfinite(search->incumbent.cutoff))
        domain_set_cutoff(domain, search->incumbent.cutoff);
    return domain_propagate(domain) ? domain : NULL;
}

/* Among equal wishes, those go first that the root's reduced costs back most, so that what stays free is what
 * is cheap to move. The noise makes each neighbourhood a new one. */
static double backing(Search *search, int column, double value)
{
    const LpSnapshot *root = &search->heuristics->root;
    double noise = random_unit(&search->random),
           strength = fabs(root->reduced_costs[column]) + DEFAULT_TOLERANCE;
    return fabs(value - root->values[column]) < 0.5 ? strength * noise * noise : -strength * noise;
}

/* Returns how many integer columns it fixed, or -1 if propagation refutes it, and then it is undone. */
static int try_fixing(Domain *domain, int column, double value)
{
    int known = domain->trail.count, fixed = 0;
    domain_push_level(domain);
    if (!fix_column(domain, column, clamp(value, domain->lower[column], domain->upper[column])) ||
        !domain_propagate(domain)) {
        domain_backtrack(domain, domain->level - 1);
        return -1;
    }
    for (int k = known; k < domain->trail.count; k++) {
        int changed = domain->trail.items[k].change.column;
        int last_change = (int)larger(domain->lower_position[changed], domain->upper_position[changed]);
        fixed += domain->model->integer[changed] && domain_is_fixed(domain, changed) && k == last_change;
    }
    return fixed;
}

static double free_columns_wanted(const Turn *turn, int doubted, int unfixed)
{
    double first = smaller(larger(doubted, FEWEST_FREE_COLUMNS + LEAST_FIRST_SHARE * unfixed),
                           MOST_FIRST_SHARE * unfixed);
    return smaller(first * neighbourhood_scale(turn), MOST_FREE_SHARE * unfixed);
}

Domain *fix_neighbourhood(const Turn *turn, WishRule rule, const void *context)
{
    Search *search = turn->search;
    Domain *domain = open_neighbourhood(search);
    if (!domain)
        return NULL;
    double *wanted = NEW(double, search->model->columns);
    Heap order = {0};
    int doubted = 0;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        if (domain_is_fixed(domain, column))
            continue;
        Wish wish = rule(context, column);
        wanted[column] = rint(wish.value);
        doubted += wish.doubt > 0;
        array_push(&order, (HeapEntry){wish.doubt, -backing(search, column, wish.value), &wanted[column]});
    }
    heap_sort(&order);
    int64_t work = domain->work;
    double free_wanted = free_columns_wanted(turn, doubted, order.count);
    int unfixed = order.count, refuted = 0;
    for (int k = 0; k < order.count && unfixed > free_wanted && refuted < MOST_REFUTED_FIXINGS; k++) {
        int column = (int)((const double *)order.items[k].item - wanted);
        int fixed = domain_is_fixed(domain, column) ? 0 : try_fixing(domain, column, wanted[column]);
        refuted += fixed < 0;
        unfixed -= fixed < 0 ? 0 : fixed;
    }
    search->other_work +=
        WORK_PER_RANKED_COLUMN * (int64_t)order.count + WORK_PER_PROPAGATED_ENTRY * (domain->work - work);
    bool is_small = unfixed <= larger(2 * free_wanted, 1) && unfixed < order.count;
    array_free(&order);
    free(wanted);
    return is_small ? domain : NULL;
}

static double cutoff_for_improvement(const Search *search)
{
    const Incumbent *incumbent = &search->incumbent;
    if (!has_incumbent(search))
        return incumbent->cutoff;
    double gap = larger(incumbent->objective - search->heuristics->root.objective, 0);
    return smaller(incumbent->cutoff, incumbent->objective - LEAST_IMPROVEMENT * gap);
}

static RestrictionResult solve(const Turn *turn, Restriction *restriction, double cutoff, bool first_only)
{
    Search *search = turn->search;
    Options options = turn->sub_mip_options ? *turn->sub_mip_options : *search->options;
    options.seed = (int64_t)(random_bits(&search->random) >> 32);
    options.emphasis = turn->sub_mip_options ? options.emphasis : EMPHASIS_BALANCED;
    options.root_cut_rounds = (int)smaller(options.root_cut_rounds, CUT_ROUNDS);
    options.node_cut_rounds = 0;
    options.reliability = (int)smaller(options.reliability, RELIABILITY);
    options.root_restarts = 0;
    if (first_only)
        options.absolute_gap = HUGE_VALUE;
    RestrictionResult result = restriction_solve(restriction, search->solve_sub_mip,
                                                 (SubMip){.options = &options,
                                                          .cutoff = cutoff,
                                                          .node_limit = INT64_MAX,
                                                          .work_limit = work_left(turn),
                                                          .poll = search->poll});
    search->other_work += result.work;
    return result;
}

void search_restriction(const Turn *turn, Restriction *restriction)
{
    RestrictionResult result = solve(turn, restriction, cutoff_for_improvement(turn->search), false);
    bool improved =
        result.found && submit_heuristic_solution(turn->search, restriction->values, turn->component);
    if (result.exhausted || !improved)
        grow(turn, result.exhausted ? 1 : -1);
    restriction_free(restriction);
}

void search_for_any_solution(const Turn *turn, Restriction *restriction)
{
    if (solve(turn, restriction, INFINITY, true).found)
        submit_with_best_continuous(turn, restriction->values);
    restriction_free(restriction);
}

/* They spare the sub-MIP most of its own separation. */
static void add_tight_cuts(Restriction *restriction, const Relaxation *relaxation, const double *lower,
                           const double *upper)
{
    for (const CutRow *row = relaxation->cuts.items; row < relaxation->cuts.items + relaxation->cuts.count;
         row++)
        if (row->cut->scope == SCOPE_GLOBAL && row->age == 0 &&
            row->cut->entries.length <= LONGEST_INHERITED_CUT)
            restriction_add_row(restriction, cut_as_row(row->cut), lower, upper);
}

void search_within(const Turn *turn, const Domain *domain)
{
    if (!domain) {
        grow(turn, 1);
        return;
    }
    /* What propagation has found for a continuous column would only burden the sub-MIP's presolve. */
    const Model *model = turn->search->model;
    double *lower = COPY(domain->lower, model->columns), *upper = COPY(domain->upper, model->columns);
    for (int column = 0; column < model->columns; column++) {
        if (!model->integer[column] && lower[column] < upper[column]) {
            lower[column] = model->lower[column];
            upper[column] = model->upper[column];
        }
    }
    Restriction restriction = restriction_create(model, lower, upper);
    add_tight_cuts(&restriction, &turn->search->relaxation, lower, upper);
    free(lower);
    free(upper);
    search_restriction(turn, &restriction);
}

double *draw_from_elite(Search *search, int first)
{
    const Elite *elite = &search->heuristics->elite;
    double *values = COPY(search->incumbent.values, search->model->columns),
           luck = random_unit(&search->random);
    if (elite->count > first)
        problem_project(search->problem,
                        elite->members[first + (int)(luck * luck * (elite->count - first))].values, values);
    return values;
}
