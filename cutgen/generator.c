/* The cut generator: separates its worker's newest LP solution, one separator in each step, the plugin's
 * first. A worker may have several, which deal out the separators among them. */
#include "cutgen/generator.h"

#include "common/transport/saving.h"
#include "cutgen/plugin_separation.h"
#include "cutgen/separation.h"

typedef struct {
    Post *post;
    Separation *separation;
    PluginSeparation *plugin;
    int share, shares;
    LpPoint point;
    Address worker;
    bool busy;
} Generator;

static void *create(Post *post, const Problem *problem)
{
    Generator *generator = NEW(Generator, 1);
    generator->post = post;
    generator->separation = separation_create(problem, post_statistics(post), post_poll(post));
    generator->shares = post_generators_per_worker(post);
    generator->share = post_address(post).index % generator->shares;
    generator->plugin = plugin_separation_create(post, problem, generator->share, generator->shares);
    return generator;
}

static void handle(void *role, Message *message)
{
    Generator *generator = role;
    if (message->kind == MESSAGE_SAVE)
        answer_save(generator->post, message->save, (Bytes){0});
    if (message->kind == MESSAGE_STOP)
        generator->busy = false;
    if (message->kind != MESSAGE_LP_POINT)
        return;
    post_statistics(generator->post)->counters[POINTS_SUPERSEDED] += generator->busy;
    lp_point_clear(&generator->point);
    generator->point = message->point;
    message->point = (LpPoint){0};
    generator->worker = message->from;
    generator->busy = true;
    plugin_separation_begin(generator->plugin, &generator->point);
    for (int k = 0; k < COMPONENT_COUNT; k++)
        generator->point.separators[k] &= k % generator->shares == generator->share;
    separation_begin(generator->separation, &generator->point);
}

static bool step(void *role)
{
    Generator *generator = role;
    if (!generator->busy)
        return false;
    Message answer = {.kind = MESSAGE_FOUND_CUTS, .found.request = generator->point.request};
    if (plugin_separation_is_due(generator->plugin))
        plugin_separate_next(generator->plugin, &answer.found.cuts);
    else
        generator->busy = separate_next(generator->separation, &answer.found.cuts);
    answer.found.last = !generator->busy;
    post_statistics(generator->post)->counters[POINTS_SEPARATED] += answer.found.last;
    if (answer.found.last || answer.found.cuts.count > 0)
        post_send(generator->post, generator->worker, &answer);
    cut_list_free(&answer.found.cuts);
    return true;
}

static void destroy(void *role)
{
    Generator *generator = role;
    separation_free(generator->separation);
    plugin_separation_free(generator->plugin);
    lp_point_clear(&generator->point);
    free(generator);
}

const RoleType generator_role = {.create = create, .handle = handle, .step = step, .destroy = destroy};
