#include "lp/news.h"

#include "lp/cutting.h"
#include "lp/incumbent.h"
#include "lp/path.h"

/* Batches go often while the search is young. */
#define FIRST_INTERVAL 0.01
#define LAST_INTERVAL 1.0
#define INTERVAL_GROWTH 1.2

News news_create(const Search *search)
{
    return (News){.bounds = {.model = search->model}, .interval = FIRST_INTERVAL};
}

void news_free(News *news)
{
    bound_news_free(&news->bounds);
}

void share_pseudocosts(Search *search)
{
    Pseudocosts *pseudocosts = &search->pseudocosts;
    if (pseudocosts->unshared.count == 0 || search_is_alone(search))
        return;
    post_send_up(search->post, &(Message){.kind = MESSAGE_PSEUDOCOSTS, .pseudocosts = pseudocosts->unshared});
    pseudocosts_mark_shared(pseudocosts);
}

/* They may rest on the incumbent. A plugin's may rest on its choice among equally good solutions, so those
 * travel only with the nodes that they were found for. */
static void share_bounds(News *news, Search *search)
{
    if (search->hooks || search->domain->infeasible || !incumbent_is_confirmed(search))
        return;
    Message message = {.kind = MESSAGE_BOUNDS, .bounds = path_global_bounds(search)};
    BoundChanges *bounds = &message.bounds;
    int kept = 0;
    for (int k = 0; k < bounds->count; k++)
        if (search->model->integer[bounds->items[k].column] && bound_is_news(&news->bounds, bounds->items[k]))
            bounds->items[kept++] = bounds->items[k];
    bounds->count = kept;
    if (kept > 0)
        post_send_up(search->post, &message);
    message_clear(&message);
}

void news_tick(News *news, Search *search, double now)
{
    if (now < news->next_batch || search_is_alone(search))
        return;
    news->interval = smaller(INTERVAL_GROWTH * news->interval, LAST_INTERVAL);
    news->next_batch = now + news->interval;
    share_pseudocosts(search);
    share_bounds(news, search);
    cutting_share(search);
}

void news_take_bounds(News *news, Search *search, const BoundChanges *bounds)
{
    for (int k = 0; k < bounds->count; k++)
        search->statistics->counters[BOUNDS_FROM_OTHER_WORKERS] +=
            bound_is_news(&news->bounds, bounds->items[k]);
    path_adopt_global_bounds(search, bounds);
}
