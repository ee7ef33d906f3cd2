#include "common/plugin/role.h"

static void report_failure(void *post, const Error *error)
{
    post_send(post, THE_MASTER, &(Message){.kind = MESSAGE_FAILURE, .failure = *error});
}

static bool is_superseded(void *post)
{
    return post_holds_advice(post);
}

PluginInstance role_plugin_start(Post *post, const Problem *problem)
{
    Address address = post_address(post);
    uint64_t role = hash_mix((uint64_t)address.kind, (uint64_t)address.index);
    PluginInstance instance = {
        .plugin = post_plugin(post),
        .statistics = post_statistics(post),
        .poll = post_poll(post),
        .random = {hash_mix((uint64_t)problem->options.seed, role)},
        .workers = post_role_count(post, ROLE_WORKER),
        .host = {.context = post, .fail = report_failure, .is_superseded = is_superseded}};
    plugin_start(&instance, problem);
    return instance;
}
