#include "master/report/drawing.h"

#include "common/base/numerics.h"
#include "master/json_values.h"
#include "master/report/describe.h"

enum {
    MOST_VERTICES = 2000,
    MOST_EDGES = 20000,
    LARGEST_CLIQUE = 12, /* a row with more fractional columns says little about any two of them */
};

struct CoppiceDrawing {
    const Model *model;
    const double *values;
    json_t *graph, *vertices, *edges;
};

CoppiceDrawing *drawing_create(const Model *model, const double *values)
{
    json_t *graph = json_object();
    CoppiceDrawing drawing = {model, values, graph, put(graph, "vertices", json_array()), NULL};
    drawing.edges = put(graph, "edges", json_array());
    return COPY(&drawing, 1);
}

json_t *drawing_finish(CoppiceDrawing *drawing)
{
    json_t *graph = drawing->graph;
    if (json_array_size(drawing->vertices) == 0) {
        json_decref(graph);
        graph = NULL;
    }
    free(drawing);
    return graph;
}

static bool has_column(const CoppiceDrawing *drawing, int column)
{
    return column >= 0 && column < drawing->model->columns;
}

/* A new vertex or edge, or NULL if the list is full. */
static json_t *add_item(CoppiceDrawing *drawing, json_t *list, size_t most, int column, int group)
{
    if (json_array_size(list) >= most) {
        put(drawing->graph, "truncated", json_true());
        return NULL;
    }
    json_t *item = append(list, json_object());
    if (group != 0)
        put(item, "group", json_integer(group));
    if (has_column(drawing, column)) {
        put(item, "column", json_integer(column));
        put(item, "value", number_or_null(drawing->values[column]));
    }
    return item;
}

int coppice_draw_vertex(CoppiceDrawing *drawing, const char *label, int column, int group, double x, double y)
{
    json_t *vertex = add_item(drawing, drawing->vertices, MOST_VERTICES, column, group);
    if (!vertex)
        return -1;
    if (!label && has_column(drawing, column))
        put(vertex, "label", text_or_null(column_shown(drawing->model, column).text));
    else
        put(vertex, "label", text_or_null(label ? label : ""));
    if (isfinite(x) && isfinite(y)) {
        put(vertex, "x", json_real(x));
        put(vertex, "y", json_real(y));
    }
    return (int)json_array_size(drawing->vertices) - 1;
}

void coppice_draw_edge(CoppiceDrawing *drawing, int from, int to, int column, int group)
{
    int count = (int)json_array_size(drawing->vertices);
    if (from < 0 || to < 0 || from >= count || to >= count)
        return;
    json_t *edge = add_item(drawing, drawing->edges, MOST_EDGES, column, group);
    if (edge) {
        put(edge, "from", json_integer(from));
        put(edge, "to", json_integer(to));
    }
}

/* Joins a vertex to the earlier ones of a row. `joined` holds the last vertex that each was joined to. */
static void join_within_row(CoppiceDrawing *drawing, SparseVector row, int vertex, const int *vertex_of,
                            int *joined)
{
    for (int k = 0; k < row.length; k++) {
        int other = vertex_of[row.index[k]];
        if (other >= 0 && other < vertex && joined[other] != vertex) {
            joined[other] = vertex;
            coppice_draw_edge(drawing, other, vertex, -1, 0);
        }
    }
}

void draw_fractional_columns(CoppiceDrawing *drawing, double tolerance)
{
    const Model *model = drawing->model;
    int *vertex_of = NEW(int, model->columns), *vertices_in_row = NEW(int, model->rows);
    int *joined = NEW(int, MOST_VERTICES);
    for (int column = 0; column < model->columns; column++) {
        bool fractional = model->integer[column] && distance_to_integer(drawing->values[column]) > tolerance;
        vertex_of[column] = fractional ? coppice_draw_vertex(drawing, NULL, column, 0, NAN, NAN) : -1;
        SparseVector rows = model_column(model, column);
        for (int k = 0; fractional && k < rows.length; k++)
            vertices_in_row[rows.index[k]]++;
    }
    for (int column = 0; column < model->columns; column++) {
        SparseVector rows = model_column(model, column);
        for (int k = 0; vertex_of[column] > 0 && k < rows.length; k++)
            if (vertices_in_row[rows.index[k]] <= LARGEST_CLIQUE)
                join_within_row(drawing, model_row(model, rows.index[k]).entries, vertex_of[column],
                                vertex_of, joined);
    }
    free(vertex_of);
    free(vertices_in_row);
    free(joined);
}
