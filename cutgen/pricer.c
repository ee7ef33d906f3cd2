/* The variable generator, on a rank of its own: it answers its worker's newest question. */
#include "cutgen/pricer.h"

#include "common/plugin/pricing.h"
#include "common/plugin/role.h"
#include "common/transport/saving.h"

typedef struct {
    Post *post;
    PluginInstance instance;
    PricingQuestion question;
    bool busy;
} Pricer;

static void *create(Post *post, const Problem *problem)
{
    Pricer *pricer = NEW(Pricer, 1);
    *pricer = (Pricer){.post = post, .instance = role_plugin_start(post, problem)};
    return pricer;
}

static void handle(void *role, Message *message)
{
    Pricer *pricer = role;
    if (message->kind == MESSAGE_SAVE)
        answer_save(pricer->post, message->save, (Bytes){0});
    if (message->kind == MESSAGE_STOP)
        pricer->busy = false;
    if (message->kind != MESSAGE_PRICE)
        return;
    pricing_question_free(&pricer->question);
    pricer->question = message->question;
    message->question = (PricingQuestion){0};
    pricer->busy = true;
}

static bool step(void *role)
{
    Pricer *pricer = role;
    if (!pricer->busy)
        return false;
    pricer->busy = false;
    Message answer = {.kind = MESSAGE_PRICED, .answer = plugin_price(&pricer->instance, &pricer->question)};
    post_send(pricer->post, (Address){ROLE_WORKER, post_address(pricer->post).index}, &answer);
    message_clear(&answer);
    return true;
}

static void destroy(void *role)
{
    Pricer *pricer = role;
    plugin_stop(&pricer->instance);
    pricing_question_free(&pricer->question);
    free(pricer);
}

const RoleType pricer_role = {.create = create, .handle = handle, .step = step, .destroy = destroy};
