/* What a worker tells the others unasked, in batches: pseudocosts, global bounds and cuts. */
#pragma once

#include "common/model/bound_news.h"
#include "lp/search.h"

typedef struct {
    BoundNews bounds;
    double interval, next_batch;
} News;

News news_create(const Search *search);
void news_free(News *news);

void news_tick(News *news, Search *search, double now);
void share_pseudocosts(Search *search);
void news_take_bounds(News *news, Search *search, const BoundChanges *bounds);
