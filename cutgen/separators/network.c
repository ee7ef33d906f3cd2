#include "cutgen/separators/network.h"

#define LARGEST_WEIGHT 1e5 /* of a row against the first of its component, and likewise the smallest */

typedef struct {
    Round *round;
    Network network;
    int *arc_of; /* by column, from 1 */
    bool *tried; /* by row */
} Builder;

static bool is_flow(const Variable *variable)
{
    return !is_binary(variable) && !is_fixed(variable) && isfinite(variable->bound[LOWER].value);
}

static NetworkArc *arc_of(const Builder *builder, int column)
{
    return builder->arc_of[column] > 0 ? &builder->network.arcs.items[builder->arc_of[column] - 1] : NULL;
}

static NetworkArc *add_arc(Builder *builder, int column, double scale)
{
    const LpView *view = builder->round->view;
    const Variable *variable = &view->variables[column];
    NetworkArc arc = {.column = column,
                      .scale = scale,
                      .flow = scale * (variable->value - variable->bound[LOWER].value),
                      .openness = INFINITY};
    Opener opener;
    if (find_opener(view, column, &opener))
        arc.openness = opener.value;
    array_push(&builder->network.arcs, arc);
    builder->arc_of[column] = builder->network.arcs.count;
    return arc_of(builder, column);
}

/* Does the row have two flows or more, each of which is new or takes the free end of its arc? */
static bool fits(const Builder *builder, SparseVector entries, double weight)
{
    int flows = 0;
    for (int k = 0; k < entries.length; k++) {
        const NetworkArc *arc = arc_of(builder, entries.index[k]);
        double inflow = weight * entries.value[k];
        if (arc && (arc->ends[inflow > 0 ? HEAD : TAIL] != OUTSIDE ||
                    fabs(fabs(inflow) - arc->scale) > CANCELLATION * arc->scale))
            return false;
        flows += is_flow(&builder->round->view->variables[entries.index[k]]);
    }
    return flows >= 2;
}

static void try_row(Builder *builder, int row, double weight, bool equations_only)
{
    const LpView *view = builder->round->view;
    if (builder->tried[row] || (equations_only && !is_fixed(row_activity(view, row))))
        return;
    builder->tried[row] = true;
    SparseVector entries = lp_view_row(view, row);
    builder->round->work += entries.length;
    if (fabs(weight) > LARGEST_WEIGHT || fabs(weight) < 1 / LARGEST_WEIGHT || !fits(builder, entries, weight))
        return;
    NetworkNode node = {row, weight, 0};
    for (int k = 0; k < entries.length; k++) {
        int column = entries.index[k];
        if (!is_flow(&view->variables[column]))
            continue;
        double inflow = weight * entries.value[k];
        NetworkArc *arc = arc_of(builder, column);
        if (!arc)
            arc = add_arc(builder, column, fabs(inflow));
        arc->ends[inflow > 0 ? HEAD : TAIL] = builder->network.nodes.count;
        node.demand += inflow > 0 ? arc->flow : -arc->flow;
    }
    array_push(&builder->network.nodes, node);
}

/* Looks for the other ends of the arcs from `first` on, and so of the arcs that those bring. */
static void follow_arcs(Builder *builder, int first, bool equations_only)
{
    const Model *model = builder->round->view->model;
    for (int index = first; index < builder->network.arcs.count; index++) {
        NetworkArc arc = builder->network.arcs.items[index];
        if (arc.ends[TAIL] != OUTSIDE && arc.ends[HEAD] != OUTSIDE)
            continue;
        double inflow = arc.ends[HEAD] == OUTSIDE ? arc.scale : -arc.scale;
        SparseVector rows = matrix_vector(&model->by_column, arc.column);
        for (int k = 0; k < rows.length; k++)
            try_row(builder, rows.index[k], inflow / rows.value[k], equations_only);
        builder->round->work += rows.length;
    }
}

static void grow(Builder *builder, bool equations_only)
{
    follow_arcs(builder, 0, equations_only);
    for (int row = 0; row < builder->round->view->model->rows; row++) {
        int known = builder->network.arcs.count;
        try_row(builder, row, 1, equations_only);
        follow_arcs(builder, known, equations_only);
    }
}

static void list_incident_arcs(Network *network)
{
    network->first = NEW(int, network->nodes.count + 2);
    network->incident = NEW(int, 2 * network->arcs.count);
    for (int k = 0; k < 2 * network->arcs.count; k++)
        network->first[network->arcs.items[k / 2].ends[k % 2] + 2]++;
    for (int node = 0; node < network->nodes.count; node++)
        network->first[node + 2] += network->first[node + 1];
    for (int k = 0; k < 2 * network->arcs.count; k++)
        network->incident[network->first[network->arcs.items[k / 2].ends[k % 2] + 1]++] = k / 2;
}

/* Equations go first, or a row that limits the sum of some flows might take the place of a node. */
Network network_create(Round *round)
{
    Builder builder = {.round = round,
                       .arc_of = NEW(int, round->view->columns),
                       .tried = NEW(bool, round->view->model->rows)};
    array_push(&builder.network.nodes, (NetworkNode){.row = -1});
    grow(&builder, true);
    grow(&builder, false);
    list_incident_arcs(&builder.network);
    free(builder.arc_of);
    free(builder.tried);
    return builder.network;
}

void network_free(Network *network)
{
    array_free(&network->nodes);
    array_free(&network->arcs);
    free(network->first);
    free(network->incident);
}
