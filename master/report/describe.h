/* All that the page shows, as JSON. Each part has a limit, so that the page stays under 2 MB. */
#pragma once

#include <jansson.h>

#include "master/report/record.h"
#include "master/solve.h"

/* Takes over the picture, which may be NULL. */
json_t *describe_search(const Job *job, const Outcome *outcome, const Record *record, json_t *picture);
/* Frees the value, and returns it as JSON that is safe inside a script element: it has no '<'. */
char *json_for_page(json_t *value);

typedef struct {
    char text[256];
} ShownName;

/* The column's name, cut short if it is long; or one made from its index. */
ShownName column_shown(const Model *model, int column);
