/* The tightest bounds that have been told or heard, so that each is passed on once. */
#pragma once

#include <string.h>

#include "common/model/bound.h"
#include "common/model/model.h"

/* Only the model needs setting. */
typedef struct {
    const Model *model;
    double *lower, *upper;
} BoundNews;

/* Is it tighter than any so far? From now on it is known. */
static inline bool bound_is_news(BoundNews *news, BoundChange bound)
{
    if (!news->lower) {
        news->lower = COPY(news->model->lower, news->model->columns);
        news->upper = COPY(news->model->upper, news->model->columns);
    }
    double *known = &(bound.upper ? news->upper : news->lower)[bound.column];
    bool is_tighter = bound.upper ? bound.value < *known : bound.value > *known;
    if (is_tighter)
        *known = bound.value;
    return is_tighter;
}

static inline void bound_news_free(BoundNews *news)
{
    free(news->lower);
    free(news->upper);
}
