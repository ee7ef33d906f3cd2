/* A plugin for the travelling salesman. A file has the number of towns, and then x and y for each.
 * A column is an edge, and each town has two edges. The subtour constraints are added as they are needed. */
#include <coppice.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_TOWNS = 1000 };

typedef struct {
    int count;
    double x[MOST_TOWNS], y[MOST_TOWNS];
} Towns;

static int edge(int a, int b)
{
    return a > b ? a * (a - 1) / 2 + b : b * (b - 1) / 2 + a;
}

static CoppiceCode read_towns(CoppiceCall *call, const char *path, int index, void **state)
{
    Towns *towns = *state = coppice_allocate(1, sizeof(Towns));
    CoppiceText *text = coppice_open_text(call, path);
    towns->count = (int)coppice_read_integer(text, "the number of towns", 3, MOST_TOWNS);
    for (int town = 0; town < towns->count; town++) {
        towns->x[town] = coppice_read_number(text, "a town's x", -1e9, 1e9);
        towns->y[town] = coppice_read_number(text, "a town's y", -1e9, 1e9);
    }
    if (*coppice_peek_word(text))
        return coppice_text_fail(text, "there are more than %d towns", towns->count);
    return index == 0 ? COPPICE_OK : coppice_fail(call, COPPICE_BAD_INPUT, "a file holds one problem");
}

static CoppiceCode formulate(CoppiceCall *call, void *state, Coppice *model)
{
    (void)call;
    const Towns *towns = state;
    for (int a = 0; a < towns->count; a++)
        for (int b = 0; b < a; b++)
            coppice_add_column(model, NULL, rint(hypot(towns->x[a] - towns->x[b], towns->y[a] - towns->y[b])),
                               0, 1, true);
    int edges[MOST_TOWNS];
    for (int a = 0; a < towns->count; a++) {
        for (int b = 1; b < towns->count; b++)
            edges[b - 1] = edge(a, (a + b) % towns->count);
        coppice_add_row(model, NULL, 2, 2, towns->count - 1, edges, NULL);
    }
    return COPPICE_OK;
}

/* Lists the towns that the edges in use connect to town 0, depth first, and returns how many there are. */
static int visit(const double *values, int towns, int town, bool *seen, int *order, int found)
{
    seen[order[found++] = town] = true;
    for (int next = 0; next < towns; next++)
        if (!seen[next] && values[edge(town, next)] > 1e-6)
            found = visit(values, towns, next, seen, order, found);
    return found;
}

/* A tour leaves every set of towns and comes back. */
static CoppiceCode check(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    (void)state;
    int towns = coppice_call_model(call)->rows, order[MOST_TOWNS], length = 0;
    bool seen[MOST_TOWNS] = {false};
    int found = visit(values, towns, 0, seen, order, 0);
    *feasible = found == towns;
    int *edges = coppice_allocate((size_t)found * (size_t)(towns - found), sizeof(int));
    for (int k = 0; k < found; k++)
        for (int other = 0; other < towns; other++)
            if (!seen[other])
                edges[length++] = edge(order[k], other);
    if (!*feasible)
        coppice_add_cut(call, COPPICE_GLOBAL, 2, INFINITY, length, edges, NULL);
    free(edges);
    return COPPICE_OK;
}

static CoppiceCode separate(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    return check(call, state, node->values, &(bool){true});
}

static CoppiceCode print_tour(CoppiceCall *call, void *state, const double *values)
{
    int order[MOST_TOWNS], towns = visit(values, ((Towns *)state)->count, 0, (bool[MOST_TOWNS]){0}, order, 0);
    for (int k = 0; k < towns; k++)
        coppice_print(call, "stop %d: town %d", k + 1, order[k] + 1);
    return COPPICE_OK;
}

static const CoppiceSeparator separators[] = {{.name = "subtours", .separate = separate}, {0}};

const CoppicePlugin coppice_plugin = {
    COPPICE_PLUGIN_HEADER, .name = "tour",           .read = read_towns, .formulate = formulate,
    .destroy = free,       .separators = separators, .check = check,     .print_solution = print_tour};
