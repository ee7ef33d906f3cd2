/* TSPLIB and CVRPLIB files: lines of KEYWORD : VALUE, and sections of numbers that may wrap anywhere. */
#include "instance.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "apps/readers.h"

#define FIND(table, word) find_name(table, sizeof(table) / sizeof *(table), sizeof *(table), word)

static const struct MetricName {
    const char *name;
    Metric metric;
    int axes;
} metrics[] = {{"EXPLICIT", EXPLICIT, 2},   {"EUC_2D", EUCLIDEAN, 2}, {"EUC_3D", EUCLIDEAN, 3},
               {"CEIL_2D", CEILING, 2},     {"MAN_2D", MANHATTAN, 2}, {"MAN_3D", MANHATTAN, 3},
               {"MAX_2D", MAXIMUM, 2},      {"MAX_3D", MAXIMUM, 3},   {"GEO", GEOGRAPHIC, 2},
               {"ATT", PSEUDO_EUCLIDEAN, 2}};

/* Which entries of each row are given. By symmetry, a triangle by columns is the other one by rows. */
static const struct MatrixLayout {
    const char *name;
    bool below, diagonal, above;
} layouts[] = {{"FULL_MATRIX", true, true, true},     {"UPPER_ROW", false, false, true},
               {"LOWER_ROW", true, false, false},     {"UPPER_DIAG_ROW", false, true, true},
               {"LOWER_DIAG_ROW", true, true, false}, {"UPPER_COL", true, false, false},
               {"LOWER_COL", false, false, true},     {"UPPER_DIAG_COL", true, true, false},
               {"LOWER_DIAG_COL", false, true, true}};

typedef struct {
    CoppiceText *text;
    Instance *instance;
    const struct MetricName *metric;
    const struct MatrixLayout *layout;
    bool has_type, has_depot;
    unsigned sections_read; /* a bit for each */
    int vehicles_in_comment;
} Reader;

/* In a table whose entries begin with their names. */
static const void *find_name(const void *table, size_t count, size_t size, const char *word)
{
    for (const char *entry = table; count > 0; count--, entry += size) {
        const char *name = "";
        memcpy((void *)&name, entry, sizeof name);
        if (is_keyword(word, name))
            return entry;
    }
    return NULL;
}

static int64_t whole_value(Reader *reader, const char *key, const char *value, int64_t most)
{
    char *end = NULL;
    long long number = strtoll(value, &end, 10);
    if (*end == '.')
        end += 1 + strspn(end + 1, "0");
    const char *remark = end + strspn(end, " \t");
    bool is_grouped = remark > end && isdigit((unsigned char)*remark);
    bool ends = !*end || (remark > end && !is_grouped && *remark != ',' && !strchr(remark, ':'));
    if (end > value && ends && number >= 1 && number <= most)
        return number;
    coppice_text_fail(reader->text, "%s must be a whole number from 1 to %lld, not '%s'%s", key,
                      (long long)most, value,
                      *remark == ',' ? "; it has a comma"
                      : is_grouped   ? "; it has a blank between digits"
                                     : "");
    return 0;
}

/* The count that follows the last such mark, as in "A-n32-k5" or "No of trucks: 5"; or 0. */
static int count_after(const char *text, const char *mark)
{
    long count = 0;
    for (const char *at = text; *at; at++) {
        if (!begins_with(at, mark))
            continue;
        const char *digits = at + strlen(mark) + strspn(at + strlen(mark), " \t");
        if (isdigit((unsigned char)*digits))
            count = strtol(digits, NULL, 10);
    }
    return count <= MOST_NODES ? (int)count : 0;
}

static bool refuse_second(Reader *reader, const char *key, bool is_second)
{
    if (is_second)
        coppice_text_fail(reader->text, "%s is given twice", key);
    return is_second;
}

static void take_setting(Reader *reader, const char *key, const char *value)
{
    Instance *instance = reader->instance;
    char word[64]; /* some files have a remark after it */
    snprintf(word, sizeof word, "%.*s", (int)strcspn(value, " \t"), value);
    if (is_keyword(key, "NAME")) {
        snprintf(instance->name, sizeof instance->name, "%s", value);
    } else if (is_keyword(key, "COMMENT")) {
        if (count_after(value, "TRUCKS:") > 0)
            reader->vehicles_in_comment = count_after(value, "TRUCKS:");
    } else if (is_keyword(key, "TYPE")) {
        reader->has_type = true;
        instance->is_tsp = is_keyword(word, "TSP");
        if (!instance->is_tsp && !is_keyword(word, "CVRP"))
            coppice_text_fail(reader->text, "the problem type '%s' is not supported; TSP and CVRP are", word);
    } else if (is_keyword(key, "DIMENSION")) {
        if (!refuse_second(reader, key, instance->vertices > 0))
            instance->vertices = (int)whole_value(reader, key, value, MOST_NODES);
    } else if (is_keyword(key, "CAPACITY")) {
        refuse_second(reader, key, instance->capacity > 0);
        instance->capacity = whole_value(reader, key, value, LARGEST_LOAD);
    } else if (is_keyword(key, "VEHICLES")) {
        refuse_second(reader, key, instance->stated_vehicles > 0);
        instance->stated_vehicles = (int)whole_value(reader, key, value, MOST_NODES);
    } else if (is_keyword(key, "EDGE_WEIGHT_TYPE")) {
        reader->metric = FIND(metrics, word);
        if (!reader->metric)
            coppice_text_fail(reader->text, "the distance type '%s' is not supported", word);
    } else if (is_keyword(key, "EDGE_WEIGHT_FORMAT")) {
        reader->layout = FIND(layouts, word);
        if (!reader->layout && !is_keyword(word, "FUNCTION"))
            coppice_text_fail(reader->text, "the matrix layout '%s' is not supported", word);
    } else if (!is_keyword(key, "NODE_COORD_TYPE") && !is_keyword(key, "DISPLAY_DATA_TYPE")) {
        coppice_text_fail(reader->text, "the keyword '%s' is not supported", key);
    }
}

static int read_vertex(Reader *reader, bool *is_given)
{
    int vertex =
        (int)coppice_read_integer(reader->text, "a node's number", 1, reader->instance->vertices) - 1;
    if (is_given && is_given[vertex])
        coppice_text_fail(reader->text, "node %d is given twice", vertex + 1);
    if (is_given)
        is_given[vertex] = true;
    return vertex;
}

static double read_coordinate(Reader *reader)
{
    return coppice_read_number(reader->text, "a coordinate", -LARGEST_COORDINATE, LARGEST_COORDINATE);
}

static Place *read_places(Reader *reader, bool may_have_height)
{
    int count = reader->instance->vertices;
    Place *places = coppice_allocate((size_t)count, sizeof *places);
    bool *is_given = coppice_allocate((size_t)count, sizeof *is_given);
    for (int k = 0; k < count && coppice_text_is_good(reader->text); k++) {
        Place *place = &places[read_vertex(reader, is_given)];
        place->x = read_coordinate(reader);
        place->y = read_coordinate(reader);
        bool is_told = reader->metric && reader->metric->metric != EXPLICIT;
        if (may_have_height && (is_told ? reader->metric->axes == 3 : !coppice_line_has_ended(reader->text)))
            place->z = read_coordinate(reader);
    }
    free(is_given);
    return places;
}

static void read_coordinates(Reader *reader)
{
    free(reader->instance->places);
    reader->instance->places = read_places(reader, true);
}

static void read_display(Reader *reader)
{
    Place *places = read_places(reader, false);
    if (reader->instance->places || !reader->metric || reader->metric->metric != EXPLICIT)
        free(places);
    else
        reader->instance->places = places;
}

static void read_weight(Reader *reader, int row, int column)
{
    CoppiceText *text = reader->text;
    int count = reader->instance->vertices, *matrix = reader->instance->matrix;
    const char *next = coppice_peek_word(text);
    if (!*next || isalpha((unsigned char)*next))
        coppice_text_fail(text, "the matrix is short: it ends before row %d, column %d of %d", row + 1,
                          column + 1, count);
    if (row == column) {
        coppice_read_number(text, "a distance", -INFINITY, INFINITY);
        return;
    }
    int weight = (int)coppice_read_integer(text, "a distance", -LARGEST_WEIGHT, LARGEST_WEIGHT);
    if (column < row && reader->layout->above && weight != matrix[column * count + row])
        coppice_text_fail(text, "the matrix is not symmetric: row %d, column %d", row + 1, column + 1);
    matrix[row * count + column] = weight;
}

static void mirror_matrix(int *matrix, int count, bool has_upper_half)
{
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < row; column++) {
            int *below = &matrix[row * count + column], *above = &matrix[column * count + row];
            *below = *above = has_upper_half ? *above : *below;
        }
    }
}

static void read_matrix(Reader *reader)
{
    const struct MatrixLayout *layout = reader->layout;
    int count = reader->instance->vertices;
    if (!layout || count > MOST_MATRIX_NODES) {
        coppice_text_fail(reader->text,
                          "a matrix needs an EDGE_WEIGHT_FORMAT before it, and at most %d nodes",
                          MOST_MATRIX_NODES);
        return;
    }
    int **matrix = &reader->instance->matrix;
    size_t room = 0;
    for (int row = 0; row < count && coppice_text_is_good(reader->text); row++) {
        *matrix = with_room(*matrix, &room, (size_t)(row + 1) * count * sizeof(int));
        for (int column = 0; column < count; column++)
            if (column < row ? layout->below : column == row ? layout->diagonal : layout->above)
                read_weight(reader, row, column);
    }
    if (coppice_text_is_good(reader->text))
        mirror_matrix(*matrix, count, layout->above);
}

static void read_demands(Reader *reader)
{
    Instance *instance = reader->instance;
    bool *is_given = coppice_allocate((size_t)instance->vertices, sizeof *is_given);
    instance->demand = coppice_allocate((size_t)instance->vertices, sizeof *instance->demand);
    for (int k = 0; k < instance->vertices && coppice_text_is_good(reader->text); k++) {
        int vertex = read_vertex(reader, is_given);
        instance->demand[vertex] = coppice_read_integer(reader->text, "a demand", 0, LARGEST_LOAD);
    }
    free(is_given);
}

/* A list ends with -1, or with its section. */
static bool list_goes_on(Reader *reader)
{
    const char *next = coppice_peek_word(reader->text);
    if (strcmp(next, "-1") != 0)
        return *next && !isalpha((unsigned char)*next);
    coppice_read_word(reader->text, "-1");
    return false;
}

static void read_depot(Reader *reader)
{
    reader->has_depot = true;
    reader->instance->depot = read_vertex(reader, NULL);
    if (list_goes_on(reader))
        coppice_text_fail(reader->text, "only one depot is supported");
}

static void read_fixed_edges(Reader *reader)
{
    Instance *instance = reader->instance;
    int most = 2 * instance->vertices;
    instance->fixed = coppice_allocate((size_t)most, sizeof *instance->fixed);
    while (list_goes_on(reader)) {
        int from = read_vertex(reader, NULL), to = read_vertex(reader, NULL);
        if (from == to)
            coppice_text_fail(reader->text, "a fixed edge joins node %d to itself", from + 1);
        else if (instance->fixed_count == most)
            coppice_text_fail(reader->text, "there are more fixed edges than a solution has");
        else
            instance->fixed[instance->fixed_count++] = (Edge){from, to, 1};
    }
}

static const struct Section {
    const char *name;
    void (*read)(Reader *reader);
} sections[] = {{"NODE_COORD_SECTION", read_coordinates},
                {"DISPLAY_DATA_SECTION", read_display},
                {"EDGE_WEIGHT_SECTION", read_matrix},
                {"DEMAND_SECTION", read_demands},
                {"DEPOT_SECTION", read_depot},
                {"FIXED_EDGES_SECTION", read_fixed_edges}};

/* Returns false at the end. */
static bool read_entry(Reader *reader)
{
    CoppiceText *text = reader->text;
    const char *word = coppice_peek_word(text);
    if (!*word || is_keyword(word, "EOF"))
        return false;
    char key[64];
    size_t length = strcspn(word, ":");
    snprintf(key, sizeof key, "%.*s", (int)length, word);
    const struct Section *section = FIND(sections, key);
    if (!isalpha((unsigned char)*key)) {
        coppice_text_fail(text, "expected a keyword, not '%s'; is DIMENSION right?", key);
    } else if (!section) {
        const char *value = coppice_read_line(text);
        value += *value ? length : 0;
        take_setting(reader, key, value + strspn(value, ": \t"));
    } else if (reader->instance->vertices == 0) {
        coppice_text_fail(text, "DIMENSION must come before %s", key);
    } else if (!refuse_second(reader, key, reader->sections_read >> (section - sections) & 1)) {
        reader->sections_read |= 1U << (section - sections);
        coppice_read_word(text, key);
        if (strcmp(coppice_peek_word(text), ":") == 0)
            coppice_read_word(text, "a colon");
        section->read(reader);
    }
    return true;
}

static const char *missing_part(const Reader *reader)
{
    const Instance *instance = reader->instance;
    if (instance->vertices == 0)
        return "DIMENSION";
    if (!reader->metric)
        return "EDGE_WEIGHT_TYPE";
    if (reader->metric->metric == EXPLICIT ? !instance->matrix : !instance->places)
        return reader->metric->metric == EXPLICIT ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION";
    if (instance->is_tsp)
        return NULL;
    if (instance->capacity == 0)
        return "CAPACITY";
    if (!instance->demand)
        return "DEMAND_SECTION";
    return reader->has_depot || instance->demand[0] == 0 ? NULL : "DEPOT_SECTION, and node 1 has a demand";
}

static void complete(const Reader *reader, const char *path)
{
    Instance *instance = reader->instance;
    instance->metric = reader->metric->metric;
    if (instance->metric != EXPLICIT) {
        free(instance->matrix);
        instance->matrix = NULL;
    }
    /* The type may have come after the coordinates. */
    for (int vertex = 0; instance->places && reader->metric->axes == 2 && vertex < instance->vertices;
         vertex++)
        instance->places[vertex].z = 0;
    if (instance->is_tsp) {
        free(instance->demand);
        instance->demand = coppice_allocate((size_t)instance->vertices, sizeof *instance->demand);
        instance->capacity = 1;
    }
    instance->demand[instance->depot] = 0;
    for (int vertex = 0; vertex < instance->vertices; vertex++)
        instance->total_demand += instance->demand[vertex];
    const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    int counts[] = {count_after(instance->name, "-K"), reader->vehicles_in_comment, count_after(file, "-K")};
    for (size_t k = 0; k < sizeof counts / sizeof *counts && instance->stated_vehicles == 0; k++)
        instance->stated_vehicles = counts[k];
}

Instance *read_tsplib(CoppiceCall *call, const char *path)
{
    Reader reader = {.text = coppice_open_text(call, path),
                     .instance = coppice_allocate(1, sizeof(Instance))};
    while (read_entry(&reader))
        continue;
    coppice_read_line(reader.text);
    if (FIND(sections, coppice_peek_word(reader.text)))
        coppice_text_fail(reader.text, "a section must come before EOF");
    if (!reader.has_type)
        reader.instance->is_tsp = !reader.instance->demand && reader.instance->capacity == 0;
    const char *missing = missing_part(&reader);
    if (missing)
        coppice_text_fail(reader.text, "the file has no %s", missing);
    if (missing || !coppice_text_is_good(reader.text)) {
        instance_free(reader.instance);
        return NULL;
    }
    complete(&reader, path);
    return reader.instance;
}
