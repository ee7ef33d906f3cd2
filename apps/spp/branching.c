/* A set within one row is at one exactly if the rest of the row is at zero, so follow-on and threshold
 * children are plain bounds. Only the one-child of a slack clique needs a row. */
#include "branching.h"

#include "graph.h"

enum { FILLED_UP_CANDIDATES = 5 };
#define BAND_WIDTH 0.1   /* values within one band count as equally close to a half, or to one */
#define NEAR_ONE 0.9     /* for the mixed rule */
#define LEAST_SPLIT 1e-3 /* how far a sum must be from 0 and 1 */

typedef struct {
    CoppiceCall *call;
    const SppSettings *settings;
    const CoppiceNode *node;
    SppGraph graph;
} Branching;

static bool splits(double sum)
{
    return sum > LEAST_SPLIT && sum < 1 - LEAST_SPLIT;
}

static int rows_covered(const CoppiceModel *model, int column, int first, int second)
{
    int count = 0;
    FOR_MODEL_ROWS_OF (row, model, column)
        count += row == first || row == second;
    return count;
}

static void add_follow_on(const Branching *branching, int first, int second)
{
    const CoppiceNode *node = branching->node;
    coppice_add_candidate(branching->call);
    for (int forbidden = 2; forbidden >= 1; forbidden--) {
        coppice_add_child(branching->call);
        for (int k = 0; k < node->open_count; k++)
            if (rows_covered(branching->graph.model, node->open[k], first, second) == forbidden)
                coppice_tighten(branching->call, node->open[k], 0, 0);
    }
}

static bool is_among(const SppNodeSet *sets, int count)
{
    for (int k = 0; k < count; k++)
        if (memcmp(&sets[k], &sets[count], sizeof *sets) == 0)
            return true;
    return false;
}

/* Pairs of rows, from the largest absolute duals down. No two split the LP solution alike. */
static int add_follow_ons(const Branching *branching, int wanted)
{
    const SppGraph *graph = &branching->graph;
    SppRanked *rows = SPP_NEW(SppRanked, graph->row_count);
    SppNodeSet *common = SPP_NEW(SppNodeSet, wanted);
    for (int k = 0; k < graph->row_count; k++)
        rows[k] = (SppRanked){-fabs(branching->node->duals[graph->rows[k]]), graph->rows[k]};
    spp_sort(rows, graph->row_count);
    int count = 0;
    for (int first = 0; first < graph->row_count && count < wanted; first++)
        for (int second = first + 1; second < graph->row_count && count < wanted; second++) {
            for (int word = 0; word < graph->words; word++)
                common[count].bits[word] = spp_row_nodes(graph, rows[first].item)[word] &
                                           spp_row_nodes(graph, rows[second].item)[word];
            double together = spp_set_value(graph, common[count].bits);
            if (!splits(together) || together < branching->settings->pair_low ||
                together > branching->settings->pair_high || is_among(common, count))
                continue;
            add_follow_on(branching, rows[first].item, rows[second].item);
            count++;
        }
    free(common);
    free(rows);
    return count;
}

/* A row's largest nodes, up to the threshold, but never all of them. */
static SppNodeSet threshold_set(const Branching *branching, int row)
{
    const SppGraph *graph = &branching->graph;
    SppNodeSet set = {0};
    double sum = 0;
    FOR_BITS (node, spp_row_nodes(graph, row), graph->words) {
        if (sum > branching->settings->threshold || sum + graph->value[node] >= 1 - LEAST_SPLIT)
            break;
        sum += graph->value[node];
        spp_set_bit(set.bits, node);
    }
    return set;
}

static void add_threshold(const Branching *branching, int row, const SppNodeSet *set)
{
    const SppGraph *graph = &branching->graph;
    const CoppiceNode *node = branching->node;
    bool *in_set = SPP_NEW(bool, graph->model->columns);
    coppice_add_candidate(branching->call);
    coppice_add_child(branching->call);
    FOR_BITS (member, set->bits, graph->words) {
        in_set[graph->column[member]] = true;
        coppice_tighten(branching->call, graph->column[member], 0, 0);
    }
    coppice_add_child(branching->call);
    for (int k = 0; k < node->open_count; k++)
        if (!in_set[node->open[k]] && rows_covered(graph->model, node->open[k], row, row) > 0)
            coppice_tighten(branching->call, node->open[k], 0, 0);
    free(in_set);
}

/* From the rows with the most fractional columns. */
static int add_thresholds(const Branching *branching, int wanted)
{
    const SppGraph *graph = &branching->graph;
    SppRanked *rows = SPP_NEW(SppRanked, graph->row_count);
    SppNodeSet *sets = SPP_NEW(SppNodeSet, wanted);
    for (int k = 0; k < graph->row_count; k++)
        rows[k] =
            (SppRanked){-spp_count_bits(spp_row_nodes(graph, graph->rows[k]), graph->words), graph->rows[k]};
    spp_sort(rows, graph->row_count);
    int count = 0;
    for (int k = 0; k < graph->row_count && count < wanted; k++) {
        sets[count] = threshold_set(branching, rows[k].item);
        if (splits(spp_set_value(graph, sets[count].bits)) && !is_among(sets, count))
            add_threshold(branching, rows[k].item, &sets[count++]);
    }
    free(sets);
    free(rows);
    return count;
}

static bool is_slack_clique(const CoppiceCut *cut)
{
    bool fits = !cut->branching && cut->upper == 1 && splits(cut->activity);
    for (int k = 0; k < cut->length && fits; k++)
        fits = cut->values[k] == 1;
    return fits;
}

/* Those whose activity is nearest a half. */
static int add_slack_cliques(const Branching *branching, int wanted)
{
    CoppiceCall *call = branching->call;
    int cuts = 0, count = 0;
    while (wanted > 0 && coppice_cut(call, cuts))
        cuts++;
    SppRanked *slack = SPP_NEW(SppRanked, cuts);
    for (int k = 0; k < cuts; k++) {
        const CoppiceCut *cut = coppice_cut(call, k);
        if (is_slack_clique(cut))
            slack[count++] = (SppRanked){fabs(cut->activity - 0.5), k};
    }
    spp_sort(slack, count);
    count = spp_min(count, wanted);
    for (int k = 0; k < count; k++) {
        const CoppiceCut *cut = coppice_cut(call, slack[k].item);
        coppice_add_candidate(call);
        coppice_add_child(call);
        for (int entry = 0; entry < cut->length; entry++)
            coppice_tighten(call, cut->columns[entry], 0, 0);
        coppice_add_child(call);
        coppice_add_cut(call, COPPICE_LOCAL, 1, INFINITY, cut->length, cut->columns, cut->values);
    }
    free(slack);
    return count;
}

/* The thesis's rules go by the band of the value, and within one by cost: dear ones near a half, cheap ones
 * near one. */
static void rank_by_bands(const Branching *branching, SppRanked *order)
{
    const SppGraph *graph = &branching->graph;
    const CoppiceModel *model = graph->model;
    int rule = branching->settings->variable_rule;
    bool near_one = rule == RULE_ONE || (rule == RULE_MIXED && graph->value[0] >= NEAR_ONE);
    double dearest = 1, sign = (model->sense == COPPICE_MINIMIZE) == near_one ? 1 : -1;
    for (int node = 0; node < graph->nodes; node++)
        dearest = fmax(dearest, fabs(model->cost[graph->column[node]]));
    for (int node = 0; node < graph->nodes; node++) {
        double band = floor(fabs(graph->value[node] - (near_one ? 1 : 0.5)) / BAND_WIDTH);
        order[node] =
            (SppRanked){3 * band + sign * model->cost[graph->column[node]] / dearest, graph->column[node]};
    }
}

/* The zero-child displaces the column's own value, and the one-child that of all its neighbours. The first
 * is the weaker, so it counts twice. */
static void rank_by_displacement(const SppGraph *graph, SppRanked *order)
{
    for (int node = 0; node < graph->nodes; node++) {
        double value = graph->value[node], around = spp_set_value(graph, spp_neighbours(graph, node));
        order[node] = (SppRanked){-value * value * (1 - value) * around, graph->column[node]};
    }
}

static int add_variables(const Branching *branching, int wanted)
{
    const SppGraph *graph = &branching->graph;
    SppRanked *order = SPP_NEW(SppRanked, graph->nodes);
    if (branching->settings->variable_rule == RULE_DISPLACEMENT)
        rank_by_displacement(graph, order);
    else
        rank_by_bands(branching, order);
    spp_sort(order, graph->nodes);
    int count = spp_max(0, spp_min(wanted, graph->nodes));
    for (int k = 0; k < count; k++)
        coppice_branch_on_column(branching->call, order[k].item);
    free(order);
    return count;
}

void spp_add_candidates(CoppiceCall *call, const SppSettings *settings, const CoppiceNode *node)
{
    Branching branching = {
        call, settings, node,
        spp_graph(coppice_call_model(call), node->values, node->fractional_count, node->fractional)};
    int pairs = add_follow_ons(&branching, settings->follow_on_candidates);
    int sets = add_thresholds(&branching, settings->threshold_candidates);
    int cliques = add_slack_cliques(&branching, settings->slack_candidates);
    int wanted = settings->variable_candidates > 0 ? settings->variable_candidates
                                                   : FILLED_UP_CANDIDATES - pairs - sets - cliques;
    coppice_count(call, SPP_FOLLOW_ON_CANDIDATES, pairs);
    coppice_count(call, SPP_THRESHOLD_CANDIDATES, sets);
    coppice_count(call, SPP_SLACK_CANDIDATES, cliques);
    coppice_count(call, SPP_VARIABLE_CANDIDATES, add_variables(&branching, wanted));
    spp_graph_free(&branching.graph);
}
