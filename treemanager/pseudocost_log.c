#include "treemanager/pseudocost_log.h"

#include <string.h>

#define LONGEST_LOG 65536

typedef struct {
    PseudocostEntry entry;
    int member;
} Observation;

struct PseudocostLog {
    Post *post;
    int members;
    ARRAY(Observation) observations;
    int *heard;        /* for each member, how many of the observations */
    int64_t forgotten; /* older ones, which all have heard */
    /* For adding up one message. */
    PseudocostEntries sums;
    int *place; /* for each column, one more than its position in the sums, or 0 */
};

PseudocostLog *pseudocost_log_create(Post *post, int columns)
{
    PseudocostLog *log = NEW(PseudocostLog, 1);
    log->post = post;
    log->members = post_crew(post).count + (post_superior(post).kind == ROLE_MANAGER);
    log->heard = NEW(int, log->members);
    log->place = NEW(int, columns);
    return log;
}

void pseudocost_log_free(PseudocostLog *log)
{
    array_free(&log->observations);
    array_free(&log->sums);
    free(log->heard);
    free(log->place);
    free(log);
}

static void add_to_sums(PseudocostLog *log, const PseudocostEntry *entry)
{
    int *place = &log->place[entry->column];
    if (*place == 0) {
        array_push(&log->sums, (PseudocostEntry){.column = entry->column});
        *place = log->sums.count;
    }
    for (int way = 0; way < 2; way++)
        history_add(&log->sums.items[*place - 1].way[way], entry->way[way], 1);
}

void pseudocost_log_tell(PseudocostLog *log, int member)
{
    for (int k = log->heard[member]; k < log->observations.count; k++)
        if (log->observations.items[k].member != member)
            add_to_sums(log, &log->observations.items[k].entry);
    log->heard[member] = log->observations.count;
    Crew crew = post_crew(log->post);
    if (log->sums.count > 0)
        post_send(log->post, member < crew.count ? crew_member(crew, member) : post_superior(log->post),
                  &(Message){.kind = MESSAGE_PSEUDOCOSTS, .pseudocosts = log->sums});
    while (log->sums.count > 0)
        log->place[log->sums.items[--log->sums.count].column] = 0;
}

void pseudocost_log_tell_if_behind(PseudocostLog *log, int member)
{
    if (log->forgotten + log->observations.count >= 2 * (log->forgotten + log->heard[member]))
        pseudocost_log_tell(log, member);
}

/* Members that have not heard the older half are told now, unasked. */
static void forget_older_half(PseudocostLog *log)
{
    int half = log->observations.count / 2;
    for (int member = 0; member < log->members; member++) {
        if (log->heard[member] < half)
            pseudocost_log_tell(log, member);
        log->heard[member] -= half;
    }
    log->forgotten += half;
    log->observations.count -= half;
    memmove(log->observations.items, log->observations.items + half,
            (size_t)log->observations.count * sizeof(Observation));
}

void pseudocost_log_add(PseudocostLog *log, int member, const PseudocostEntries *entries)
{
    if (log->members == 1)
        return;
    for (int k = 0; k < entries->count; k++)
        array_push(&log->observations, (Observation){entries->items[k], member});
    while (log->observations.count > LONGEST_LOG)
        forget_older_half(log);
}
