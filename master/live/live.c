#include "master/live/live.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/options/text.h"
#include "master/json_values.h"
#include "master/live/pauses.h"
#include "master/live/server.h"
#include "master/report/describe.h"
#include "master/report/page.h"
#include "master/report/reporter.h"
#include "master/state.h"

#define SERVING_SECONDS 0.01   /* between looks at the sockets */
#define SERVING_SHARE 0.1      /* of the time, at most, however many requests come */
#define DESCRIBING_SHARE 0.005 /* of the time, at most, goes to bringing the page's data up to date */
#define WATCHING_SECONDS 2.0   /* since a page last asked, within which it counts as watching */
#define LINGERING_SECONDS 1.0

struct Live {
    Master *master;
    Server *server;
    Pauses pauses;
    char *data; /* of the report, as last sent */
    double next_serving, next_describing, last_asked;
    bool is_serving, has_ended, has_sent_result;
};

static Response plain(unsigned status, const char *text)
{
    return (Response){status, "text/plain; charset=utf-8", duplicate_text(text)};
}

static Response json_text(char *text)
{
    return (Response){200, "application/json", text};
}

static Response get_page(Live *live, const char *body)
{
    (void)live, (void)body;
    return (Response){200, "text/html; charset=utf-8", make_page(NULL)};
}

static Response get_report(Live *live, const char *body)
{
    (void)body;
    double now = wall_seconds();
    if (now >= live->next_describing || live->pauses.waiting.count > 0 || live->has_ended) {
        free(live->data);
        live->data = NULL;
        live->data = reporter_data(live->master);
        live->next_describing = now + (wall_seconds() - now) / DESCRIBING_SHARE;
    }
    live->has_sent_result = live->has_ended;
    return json_text(duplicate_text(live->data));
}

static const Option *pause_option(void)
{
    const Option *option = option_table;
    while (option->offset != offsetof(Options, pause))
        option++;
    return option;
}

static Response get_state(Live *live, const char *body)
{
    (void)body;
    const Pauses *pauses = &live->pauses;
    const Master *master = live->master;
    live->last_asked = wall_seconds();
    json_t *state = json_object();
    put(state, "rule", json_string(option_value_text(pause_option(), pauses->rule).text));
    put(state, "waiting", json_integer(pauses->waiting.count));
    put(state, "pause",
        pauses->waiting.count > 0 ? json_integer(pauses->waiting.items[0].serial) : json_null());
    put(state, "ended", json_boolean(live->has_ended));
    put(state, "error", text_or_null(master->error->kind != ERROR_NONE ? master->error->message : NULL));
    return json_text(json_for_page(state));
}

static Response get_pause(Live *live, const char *body)
{
    (void)body;
    if (live->pauses.waiting.count == 0)
        return plain(409, "The search is not paused.");
    return json_text(json_for_page(json_incref(pause_view(&live->pauses, live->master))));
}

static Response post_checkpoint(Live *live, const char *body)
{
    (void)body;
    const Job *job = live->master->job;
    if (job->requests)
        atomic_store(&job->requests->save, true);
    if (job->checkpoint_path)
        return plain(200, "A checkpoint is being saved.");
    if (job->solution_path || job->report_path)
        return plain(200,
                     "This solve has no --checkpoint file, so only its other files are brought up to date.");
    return plain(409, "This solve has no file to save to. Start it with --checkpoint FILE.");
}

static Response post_stop(Live *live, const char *body)
{
    (void)body;
    if (live->master->limit == STATUS_UNKNOWN)
        live->master->limit = STATUS_INTERRUPTED;
    return plain(200, "The solve is stopping.");
}

static Response post_rule(Live *live, const char *body)
{
    Options options = {0};
    Error error = {0};
    if (!options_set(&options, pause_option()->name, body, &error))
        return plain(400, error.message);
    pauses_set_rule(&live->pauses, live->master, options.pause);
    return plain(200, "");
}

/* A body names its pause first, so that what was meant for one never reaches the next. Returns the rest. */
static const char *after_serial(const Live *live, const char *body)
{
    char *rest;
    long long serial = strtoll(body, &rest, 10);
    return live->pauses.waiting.count > 0 && serial == live->pauses.waiting.items[0].serial ? rest : NULL;
}

static Response post_continue(Live *live, const char *body)
{
    if (!after_serial(live, body))
        return plain(409, "That pause is over.");
    pause_release(&live->pauses, live->master);
    return plain(200, "");
}

static Response post_cut(Live *live, const char *body)
{
    const char *text = after_serial(live, body);
    Error error = {0};
    if (!text)
        return plain(409, "That pause is over.");
    return pause_enter_cut(&live->pauses, live->master, text, &error) ? get_pause(live, "")
                                                                      : plain(400, error.message);
}

static const struct {
    const char *path;
    bool is_post;
    Response (*respond)(Live *live, const char *body);
} routes[] = {
    {"/", false, get_page},       {"/report", false, get_report},         {"/state", false, get_state},
    {"/pause", false, get_pause}, {"/checkpoint", true, post_checkpoint}, {"/stop", true, post_stop},
    {"/rule", true, post_rule},   {"/continue", true, post_continue},     {"/cut", true, post_cut},
};

static Response route(void *context, const Request *request)
{
    Live *live = context;
    for (int k = 0; k < COUNT_OF(routes); k++) {
        if (strcmp(routes[k].path, request->path) != 0)
            continue;
        if (routes[k].is_post != request->is_post)
            return plain(405, routes[k].is_post ? "This needs a POST." : "This needs a GET.");
        return request->is_post && live->has_ended ? plain(409, "The solve has ended.")
                                                   : routes[k].respond(live, request->body);
    }
    return plain(404, "There is no such page.");
}

Live *live_open(Master *master)
{
    const Options *options = &master->job->options;
    Live *live = NEW(Live, 1);
    *live = (Live){.master = master, .pauses = {.rule = options->pause}, .last_asked = -INFINITY};
    live->server = server_open(options->serve, route, live, master->error);
    if (!live->server) {
        free(live);
        return NULL;
    }
    give_warning(master->job->notices, "the live view is at %s", server_address(live->server));
    return live;
}

void live_begin_epoch(Live *live)
{
    pauses_clear(&live->pauses);
    if (live->pauses.rule != PAUSE_NEVER)
        pauses_set_rule(&live->pauses, live->master, live->pauses.rule);
}

void live_take_pause(Live *live, Message *message)
{
    if (live->master->phase == SEARCHING)
        pauses_add(&live->pauses, live->master, message->from, &message->point);
}

void live_serve(Live *live)
{
    double now = wall_seconds();
    if (now < live->next_serving || live->is_serving) /* a plugin that is drawing may poll */
        return;
    if (live->master->phase != SEARCHING)
        pauses_clear(&live->pauses);
    live->is_serving = true;
    server_run(live->server);
    live->is_serving = false;
    bool is_searching = live->pauses.waiting.count == 0 && !live->has_ended;
    live->next_serving =
        now + larger(SERVING_SECONDS, is_searching ? (wall_seconds() - now) / SERVING_SHARE : 0);
}

void live_linger(Live *live)
{
    live->has_ended = true;
    double ended = wall_seconds(), until = ended + LINGERING_SECONDS;
    if (ended > live->last_asked + WATCHING_SECONDS)
        return;
    while (wall_seconds() < until) {
        live_serve(live);
        if (live->has_sent_result) /* and a few more turns, for its last bytes to leave */
            until = smaller(until, wall_seconds() + 10 * SERVING_SECONDS);
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * SERVING_SECONDS)}, NULL);
    }
}

void live_free(Live *live)
{
    if (!live)
        return;
    server_close(live->server);
    pauses_clear(&live->pauses);
    free(live->data);
    free(live);
}
