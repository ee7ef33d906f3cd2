/* Saving. The master asks every role; the workers bring their leases up to date, each manager sends its
 * ledger in parts, and the master's own state is written last, so that it has every solution that pruned the
 * tree.
 */
#include "master/checkpoint/keeper.h"

#include <string.h>

#include "config.h"
#include "master/checkpoint/sections.h"
#include "master/standing.h"

#define ANSWER_PATIENCE 1.0 /* seconds that a whole tree waits for statistics and knowledge */

static void schedule_next_save(Master *master)
{
    master->keeper->next_save = post_now(master->post) + master->job->options.checkpoint_interval;
}

static void finish_commit(Master *master)
{
    Place *place = &master->keeper->place;
    if (!place->is_committing)
        return;
    int failure = place_finish_commit(place);
    schedule_next_save(master);
    bool is_news = failure != master->keeper->last_failure;
    master->keeper->last_failure = failure;
    if (failure) {
        if (is_news || master->phase != SEARCHING)
            give_warning(master->job->warnings, "%s: the checkpoint was not saved%s: %s",
                         place->paths.current, place->current_is_sound ? ", and the last one stands" : "",
                         strerror(failure));
        return;
    }
    master->outcome->by_role[ROLE_MASTER].counters[CHECKPOINTS]++;
    if (master->phase != SEARCHING)
        return;
    progress_show(&master->table, master_standing(master), "(checkpoint)");
    reporter_save(master);
}

/* All but the problem, the tree and the roles' statistics. */
static Contents describe_master(Master *master)
{
    const Keeper *keeper = master->keeper;
    const Outcome *outcome = master_standing(master);
    Contents contents = {
        .version = PACKAGE_VERSION,
        .status = (char *)status_names[master->limit],
        .standing = {.exhausted = master->exhausted,
                     .relaxation_unbounded = master->relaxation_unbounded,
                     .seeks_feasibility = master->seeks_feasibility,
                     .distrusts_presolve = master->distrusts_presolve,
                     .bound = outcome->bound,
                     .open_bound = master->open_bound,
                     .pruned_bound = master->pruned_bound,
                     .proved_bound = master->proved_bound,
                     .effort = outcome->effort,
                     .runs = keeper->earlier_runs + 1,
                     .seconds = keeper->earlier_seconds + outcome->seconds},
        .options = *keeper->given,
        .plugin = keeper->plugin,
        .original = (Model *)outcome->model,
        .incumbent = {.objective = outcome->objective,
                      .values = outcome->values,
                      .variables = outcome->variables,
                      .duals = outcome->duals,
                      .reduced_costs = outcome->reduced_costs},
    };
    memcpy(contents.by_role, outcome->by_role, sizeof contents.by_role);
    contents.by_role[ROLE_MASTER].counters[CHECKPOINTS]++;
    return contents;
}

static void commit(Master *master, Contents *contents)
{
    Keeper *keeper = master->keeper;
    for (int kind = 0; contents->problem && kind < ROLE_KINDS; kind++)
        contents->knowledge[kind] = keeper->answers[kind].knowledge;
    write_contents(&keeper->place.writer, contents);
    write_master_sections(&keeper->place.writer, master);
    place_begin_commit(&keeper->place);
}

/* During an epoch */

static void begin_save(Master *master, bool search_goes_on)
{
    Keeper *keeper = master->keeper;
    finish_commit(master);
    place_begin_file(&keeper->place);
    keeper->number++;
    keeper->is_gathering = true;
    keeper->is_requested = keeper->file_is_final = false;
    keeper->ledgers_due = post_role_count(master->post, ROLE_MANAGER);
    keeper->effort = (Effort){0};
    keeper->answers_due = 0;
    keeper->open_nodes = 0;
    for (RoleKind kind = ROLE_MANAGER; kind < ROLE_KINDS; kind++) {
        Answers *answers = &keeper->answers[kind];
        int count = post_role_count(master->post, kind);
        if (count == 0)
            continue;
        answers->spokesman = (answers->spokesman + answers->spokesman_is_silent) % count;
        answers->spokesman_is_silent = true;
        Message request = {.kind = MESSAGE_SAVE,
                           .save = {keeper->number, answers->spokesman, search_goes_on}};
        if (kind == ROLE_MANAGER)
            post_send(master->post, THE_MANAGER, &request);
        else
            post_send_to_all(master->post, kind, &request);
        keeper->answers_due += count;
    }
}

static void take_answer(Keeper *keeper, Address sender, Knowledge *knowledge)
{
    Answers *answers = &keeper->answers[sender.kind];
    answers->latest[sender.index] = knowledge->statistics;
    answers->spokesman_is_silent &= sender.index != answers->spokesman;
    keeper->answers_due -= knowledge->save == keeper->number;
    if (knowledge->bytes.size == 0)
        return;
    free(answers->knowledge.data);
    answers->knowledge = knowledge->bytes;
    knowledge->bytes = (Bytes){0};
}

static void take_part(Master *master, Address manager, const TreePart *part)
{
    Keeper *keeper = master->keeper;
    if (!keeper->is_gathering || part->save != keeper->number)
        return;
    write_section(&keeper->place.writer, NODES_SECTION, true, part->subtrees);
    keeper->open_nodes += part->open_nodes;
    keeper->patience_ends = post_now(master->post) + ANSWER_PATIENCE;
    if (!part->last) {
        post_send(master->post, manager,
                  &(Message){.kind = MESSAGE_NEXT_PART, .save.number = keeper->number});
        return;
    }
    keeper->ledgers_due--;
    keeper->effort.nodes += part->effort.nodes;
    keeper->effort.lp_iterations += part->effort.lp_iterations;
}

static void commit_if_gathered(Master *master)
{
    Keeper *keeper = master->keeper;
    if (!keeper->is_gathering || keeper->ledgers_due > 0 || master->error->kind != ERROR_NONE ||
        (keeper->answers_due > 0 && post_now(master->post) < keeper->patience_ends))
        return;
    keeper->is_gathering = false;
    Contents contents = describe_master(master);
    contents.problem = master->problem;
    contents.standing.has_tree = true;
    contents.standing.open_nodes = keeper->open_nodes;
    contents.standing.effort = (Effort){master->earlier_effort.nodes + keeper->effort.nodes,
                                        master->earlier_effort.lp_iterations + keeper->effort.lp_iterations};
    statistics_add(&contents.by_role[ROLE_MASTER], post_statistics(master->post));
    for (RoleKind kind = ROLE_MANAGER; kind < ROLE_KINDS; kind++) {
        contents.by_role[kind] = keeper->answers[kind].before;
        for (int index = 0; index < post_role_count(master->post, kind); index++)
            statistics_add(&contents.by_role[kind], &keeper->answers[kind].latest[index]);
    }
    commit(master, &contents);
}

static void forget_answers(Keeper *keeper)
{
    for (int kind = 0; kind < ROLE_KINDS; kind++) {
        free(keeper->answers[kind].latest);
        free(keeper->answers[kind].knowledge.data);
        keeper->answers[kind] = (Answers){0};
    }
}

void checkpoint_begin_epoch(Master *master)
{
    Keeper *keeper = master->keeper;
    if (!keeper)
        return;
    forget_answers(keeper);
    for (RoleKind kind = 0; kind < ROLE_KINDS; kind++)
        keeper->answers[kind] = (Answers){.before = master->outcome->by_role[kind],
                                          .latest = NEW(Statistics, post_role_count(master->post, kind))};
    if (keeper->next_save == 0)
        schedule_next_save(master);
    if (keeper->is_resuming)
        begin_resuming(master);
}

void checkpoint_handle(Master *master, Message *message)
{
    Keeper *keeper = master->keeper;
    if (!keeper)
        return;
    if (message->kind == MESSAGE_KNOWLEDGE)
        take_answer(keeper, message->from, &message->knowledge);
    else if (message->kind == MESSAGE_TREE_PART)
        take_part(master, message->from, &message->part);
    else if (message->kind == MESSAGE_NEXT_PART && keeper->is_resuming && master->phase == SEARCHING)
        send_next_part(master);
    commit_if_gathered(master);
}

void checkpoint_tick(Master *master)
{
    Keeper *keeper = master->keeper;
    if (!keeper)
        return;
    commit_if_gathered(master);
    if (atomic_load(&keeper->place.has_committed))
        finish_commit(master);
    bool is_busy = keeper->is_resuming || keeper->is_gathering || keeper->place.is_committing;
    if (master->phase == SEARCHING && !is_busy &&
        (keeper->is_requested || post_now(master->post) >= keeper->next_save))
        begin_save(master, true);
}

void checkpoint_request(Master *master)
{
    if (master->keeper)
        master->keeper->is_requested = true;
}

/* The end */

void checkpoint_end_epoch(Master *master, bool cut_short)
{
    Keeper *keeper = master->keeper;
    if (!keeper || keeper->is_resuming)
        return;
    if (keeper->is_gathering)
        place_discard_file(&keeper->place);
    keeper->is_gathering = false;
    keeper->file_stands = cut_short;
    if (cut_short)
        begin_save(master, false);
}

bool checkpoint_needs_manager(const Master *master)
{
    return master->keeper && master->keeper->is_gathering && master->error->kind == ERROR_NONE;
}

void checkpoint_conclude(Master *master, Status proved)
{
    Keeper *keeper = master->keeper;
    if (!keeper || !master->outcome->model)
        return;
    finish_commit(master);
    bool finished = proved != STATUS_UNKNOWN;
    if (master->error->kind != ERROR_NONE || (finished ? keeper->file_is_final : keeper->file_stands))
        return;
    place_begin_file(&keeper->place);
    Contents contents = describe_master(master);
    statistics_add(&contents.by_role[ROLE_MASTER], post_statistics(master->post));
    contents.status = (char *)status_names[finished ? proved : master->limit];
    contents.standing.finished = finished;
    contents.standing.open_nodes = finished ? master->outcome->open_nodes : 1;
    /* A restart that was cut short leaves the problem from which it set out. */
    if (!finished && !master->relaxation_unbounded)
        contents.problem = master->problem;
    commit(master, &contents);
    finish_commit(master);
}

void checkpoint_release(Master *master)
{
    Keeper *keeper = master->keeper;
    if (!keeper)
        return;
    place_leave(&keeper->place);
    checkpoint_close(&keeper->source);
    plugin_identity_free(&keeper->plugin);
    forget_answers(keeper);
    free(keeper);
    master->keeper = NULL;
}
