#include "tests/support/check.h"

#include "tests/support/stage.h"
#include "tests/support/toy_search.h"

Stage stage;

static void send_at_once(void *link, int to, Parcel *parcel)
{
    (void)link;
    parcels_push(&stage.mail[to], parcel);
}

static void receive_mail(void *link, ParcelQueue *inbox)
{
    parcels_append(inbox, link);
}

static size_t backlog_of_mail(void *link, int to)
{
    (void)link;
    return stage.mail[to].backlog;
}

static double stage_clock(void *link)
{
    (void)link;
    return stage.now;
}

Puppet *puppet_at(RoleKind kind, int index)
{
    return &stage.puppets[kind][index];
}

static void *create_puppet(Post *post, const Problem *problem)
{
    (void)problem;
    Puppet *puppet = puppet_at(post_address(post).kind, post_address(post).index);
    assert_null(puppet->post);
    puppet->post = post;
    puppet->creations++;
    return puppet;
}

static void connect_puppet(void *master, Post *post)
{
    ((Puppet *)master)->post = post;
}

static void hear(void *role, Message *message)
{
    Puppet *puppet = role;
    array_push(&puppet->heard, *message);
    memset(message, 0, sizeof *message);
    if (puppet->on_message)
        puppet->on_message(puppet);
}

static bool step_puppet(void *role)
{
    Puppet *puppet = role;
    void (*step)(Puppet *) = puppet->next_step;
    puppet->next_step = NULL;
    if (step)
        step(puppet);
    return step != NULL;
}

static void tick_puppet(void *role, double now)
{
    (void)now;
    ((Puppet *)role)->ticks++;
}

static void destroy_puppet(void *role)
{
    ((Puppet *)role)->post = NULL;
}

void stage_open(int ranks, LayoutKind layout, const RoleType *manager)
{
    static const Transport transport = {send_at_once, receive_mail, backlog_of_mail, stage_clock, NULL, NULL};
    static const RoleType puppet = {create_puppet, hear, step_puppet, tick_puppet, destroy_puppet};
    stage = (Stage){.launch = {.ranks = ranks,
                               .layout = layout,
                               .cut_pools = 1,
                               .roles = {&puppet, manager ? manager : &puppet, &puppet, &puppet, &puppet},
                               .master = puppet_at(ROLE_MASTER, 0),
                               .connect = connect_puppet},
                    .problem = toy_problem(1)};
    for (int k = 0; k < ranks; k++)
        stage.ranks[k] = rank_create(&stage.launch, &transport, &stage.mail[k], k, ranks);
}

void stage_begin_epoch(void)
{
    post_begin_epoch(puppet_at(ROLE_MASTER, 0)->post, stage.problem);
    stage_run(0);
}

void stage_run(double seconds)
{
    stage.now += seconds;
    for (int quiet_rounds = 0; quiet_rounds < 2; quiet_rounds++)
        for (int k = 0; k < stage.launch.ranks; k++)
            if (!stage.frozen[k] && !stage.ranks[k]->ended && rank_take_turn(stage.ranks[k]))
                quiet_rounds = -1;
}

static void forget(Puppet *puppet)
{
    for (int k = 0; k < puppet->heard.count; k++)
        message_clear(&puppet->heard.items[k]);
    array_free(&puppet->heard);
}

Error stage_close(void)
{
    post_end_launch(puppet_at(ROLE_MASTER, 0)->post, ERROR_NONE);
    memset(stage.frozen, 0, sizeof stage.frozen);
    stage_run(0);
    Error outcome = {0};
    for (int k = 0; k < stage.launch.ranks; k++) {
        assert_true(stage.ranks[k]->ended);
        assert_int_equal(stage.ranks[k]->outcome, stage.ranks[k > 0 ? k - 1 : 0]->outcome);
    }
    for (int k = 0; k < stage.launch.ranks; k++) {
        rank_free(stage.ranks[k], k == 0 ? &outcome : NULL);
        parcels_clear(&stage.mail[k]);
        for (RoleKind kind = 0; kind < ROLE_KINDS; kind++)
            forget(puppet_at(kind, k));
    }
    problem_free(stage.problem);
    return outcome;
}

void puppet_says(Puppet *puppet, Address to, Message message)
{
    post_send(puppet->post, to, &message);
    stage_run(0);
}

int puppet_count(const Puppet *puppet, MessageKind kind)
{
    int count = 0;
    for (int k = 0; k < puppet->heard.count; k++)
        count += puppet->heard.items[k].kind == kind;
    return count;
}

const Message *puppet_last(const Puppet *puppet, MessageKind kind)
{
    for (int k = puppet->heard.count - 1; k >= 0; k--)
        if (puppet->heard.items[k].kind == kind)
            return &puppet->heard.items[k];
    fail_msg("no message of kind %d has come", kind);
}
