/* The routes in the log, in the libraries' formats, as SVG, and in the report. */
#include "routing.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "apps/paths.h"

enum { PICTURE_SIZE = 800, PICTURE_MARGIN = 12, LOG_WIDTH = 100, HUE_STEP = 137 };
#define FULL_TURN 6.283185307179586

typedef void Writer(FILE *file, const Instance *instance, Walk walk);

/* The end of the route that begins at this place of the walk. */
static int route_end(const Instance *instance, Walk walk, int first)
{
    int end = first + 1;
    while (end < walk.length && walk.vertex[end] != instance->depot)
        end++;
    return end;
}

static void write_tour(FILE *file, const Instance *instance, Walk walk)
{
    fprintf(file, "NAME : %s.tour\nCOMMENT : Length %" PRId64 "\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n",
            instance->name, walk_length(instance, walk), instance->vertices);
    for (int k = 0; k < walk.length; k++)
        fprintf(file, "%d\n", walk.vertex[k] + 1);
    fprintf(file, "-1\nEOF\n");
}

/* CVRPLIB counts the customers from 1, without the depot. */
static void write_routes(FILE *file, const Instance *instance, Walk walk)
{
    for (int first = 0, route = 1; first + 1 < walk.length;
         first = route_end(instance, walk, first), route++) {
        fprintf(file, "Route #%d:", route);
        for (int k = first + 1, end = route_end(instance, walk, first); k < end; k++)
            fprintf(file, " %d", walk.vertex[k] + (walk.vertex[k] < instance->depot));
        fprintf(file, "\n");
    }
    fprintf(file, "Cost %" PRId64 "\n", walk_length(instance, walk));
}

/* With x to the east and y to the north. */
static Place map_place(const Instance *instance, int vertex)
{
    if (!instance->places)
        return (Place){NAN, NAN, 0};
    Place place = instance->places[vertex];
    return instance->metric == GEOGRAPHIC ? (Place){place.y, place.x, 0} : place;
}

/* Vertices without coordinates go round a circle, in the order of the walk, with a fleet's depot within. */
static Place *lay_out(const Instance *instance, Walk walk)
{
    Place *places = coppice_allocate((size_t)instance->vertices, sizeof *places);
    Place low = {INFINITY, INFINITY, 0}, high = {-INFINITY, -INFINITY, 0};
    for (int k = 0; k < walk.length; k++) {
        int vertex = walk.vertex[k];
        double angle = FULL_TURN * k / walk.length, radius = instance->is_tsp || vertex != instance->depot;
        Place place = places[vertex] = instance->places
                                           ? map_place(instance, vertex)
                                           : (Place){radius * cos(angle), radius * sin(angle), 0};
        low = (Place){fmin(low.x, place.x), fmin(low.y, place.y), 0};
        high = (Place){fmax(high.x, place.x), fmax(high.y, place.y), 0};
    }
    double scale =
        (PICTURE_SIZE - 2 * PICTURE_MARGIN) / fmax(fmax(high.x - low.x, high.y - low.y), NEGLIGIBLE);
    for (Place *place = places; place < places + instance->vertices; place++)
        *place = (Place){PICTURE_SIZE / 2.0 + scale * (place->x - (low.x + high.x) / 2),
                         PICTURE_SIZE / 2.0 - scale * (place->y - (low.y + high.y) / 2), 0};
    return places;
}

/* Its numbers are whole, so that no locale changes them. */
static void write_picture(FILE *file, const Instance *instance, Walk walk)
{
    Place *places = lay_out(instance, walk);
    fprintf(file, "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\">\n", PICTURE_SIZE,
            PICTURE_SIZE);
    fprintf(file,
            "<title>Length %" PRId64 "</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
            walk_length(instance, walk));
    for (int first = 0, route = 0; first < walk.length; first = route_end(instance, walk, first), route++) {
        fprintf(file, "<polygon fill=\"none\" stroke-width=\"1.5\" stroke=\"hsl(%d, 70%%, 40%%)\" points=\"",
                (210 + route * HUE_STEP) % 360);
        for (int k = first, end = route_end(instance, walk, first); k < end; k++)
            fprintf(file, "%s%.0f,%.0f", k > first ? " " : "", places[walk.vertex[k]].x,
                    places[walk.vertex[k]].y);
        fprintf(file, "\"/>\n");
    }
    for (int vertex = 0; vertex < instance->vertices; vertex++)
        fprintf(file, "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"%d\"><title>%d</title></circle>\n",
                places[vertex].x, places[vertex].y, !instance->is_tsp && vertex == instance->depot ? 6 : 2,
                vertex + 1);
    fprintf(file, "</svg>\n");
    free(places);
}

static CoppiceCode cannot_write(CoppiceCall *call, const char *path, int cause)
{
    return coppice_fail(call, COPPICE_BAD_INPUT, "%s: cannot write: %s", path, strerror(cause));
}

static CoppiceCode check_file(CoppiceCall *call, const char *path, const char *input)
{
    if (exist_as_one_file(path, input))
        return coppice_fail(call, COPPICE_BAD_INPUT, "%s: writing it would overwrite the input %s", path,
                            input);
    int cause = *path ? why_unwritable(path) : 0;
    return cause == 0 ? COPPICE_OK : cannot_write(call, path, cause);
}

CoppiceCode check_route_files(CoppiceCall *call, const char *input)
{
    CoppiceCode code = check_file(call, coppice_option_text(call, "routes"), input);
    return code == COPPICE_OK ? check_file(call, coppice_option_text(call, "svg"), input) : code;
}

static CoppiceCode write_file(CoppiceCall *call, const char *option, Writer *write, const Instance *instance,
                              Walk walk)
{
    const char *path = coppice_option_text(call, option);
    if (!*path)
        return COPPICE_OK;
    FILE *file = fopen(path, "w");
    if (!file)
        return cannot_write(call, path, errno);
    write(file, instance, walk);
    bool failed = ferror(file);
    return fclose(file) != 0 || failed ? cannot_write(call, path, errno) : COPPICE_OK;
}

static void print_route(CoppiceCall *call, const Instance *instance, Walk route, int number)
{
    int64_t load = 0;
    for (int k = 0; k < route.length; k++)
        load += instance->demand[route.vertex[k]];
    char line[2 * LOG_WIDTH];
    int used = instance->is_tsp
                   ? snprintf(line, sizeof line, "Tour of length %" PRId64 ":", walk_length(instance, route))
                   : snprintf(line, sizeof line, "Route %d, length %" PRId64 ", load %" PRId64 ":", number,
                              walk_length(instance, route), load);
    for (int k = 0; k <= route.length; k++) {
        if (used > LOG_WIDTH) {
            coppice_print(call, "%s", line);
            used = snprintf(line, sizeof line, "   ");
        }
        used += snprintf(line + used, sizeof line - (size_t)used, " %d",
                         route.vertex[k < route.length ? k : 0] + 1);
    }
    coppice_print(call, "%s", line);
}

CoppiceCode print_routes(CoppiceCall *call, void *state, const double *values)
{
    const Instance *instance = ((Routing *)state)->instance;
    Walk walk = walk_of_solution(call, state, values);
    int routes = 0;
    for (int first = 0; first + 1 < walk.length; first = route_end(instance, walk, first))
        print_route(call, instance, (Walk){route_end(instance, walk, first) - first, walk.vertex + first},
                    ++routes);
    coppice_set_json_number(call, "routes", routes);
    CoppiceCode code =
        write_file(call, "routes", instance->is_tsp ? write_tour : write_routes, instance, walk);
    if (code == COPPICE_OK)
        code = write_file(call, "svg", write_picture, instance, walk);
    free(walk.vertex);
    return code;
}

/* Returns how many the drawing has taken. */
static int draw_vertices(const Instance *instance, CoppiceDrawing *drawing)
{
    for (int vertex = 0; vertex < instance->vertices; vertex++) {
        char label[16];
        snprintf(label, sizeof label, "%d", vertex + 1);
        Place place = map_place(instance, vertex);
        if (coppice_draw_vertex(drawing, label, -1, !instance->is_tsp && vertex == instance->depot, place.x,
                                place.y) < 0)
            return vertex;
    }
    return instance->vertices;
}

CoppiceCode draw_routes(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing)
{
    const Routing *routing = state;
    Walk walk = walk_of_solution(call, state, values);
    int drawn = draw_vertices(routing->instance, drawing);
    for (int k = 0, route = 0; k < walk.length && walk.length > 1; k++) {
        int from = walk.vertex[k], to = walk.vertex[(k + 1) % walk.length];
        route += from == routing->instance->depot;
        if (from < drawn && to < drawn)
            coppice_draw_edge(drawing, from, to, edge_between(&routing->core, from, to), route);
    }
    free(walk.vertex);
    return COPPICE_OK;
}

CoppiceCode draw_support(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing)
{
    const Routing *routing = state;
    Graph point = support_graph(call, state, values, NEGLIGIBLE);
    int drawn = draw_vertices(routing->instance, drawing);
    for (const Edge *edge = point.edges; edge < point.edges + point.edge_count; edge++)
        if (edge->from < drawn && edge->to < drawn)
            coppice_draw_edge(drawing, edge->from, edge->to,
                              edge_between(&routing->core, edge->from, edge->to), 0);
    graph_release(&point);
    return COPPICE_OK;
}
