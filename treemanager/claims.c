#include "treemanager/claims.h"

#include <string.h>

#include "common/base/numerics.h"

static void note_arrivals(Ledger *ledger, Account *account, int64_t grants_taken)
{
    BlockList *in_transit = &account->in_transit;
    while (in_transit->count > 0 && account->number.grants - in_transit->count < grants_taken) {
        Block *block = in_transit->items[0];
        memmove(in_transit->items, in_transit->items + 1, (size_t)--in_transit->count * sizeof(Block *));
        account->least_bound = smaller(account->least_bound, block->subtree.bound);
        if (ledger_has_workers(ledger))
            array_push(&account->leased, block);
        else
            store_release(&ledger->store, block);
    }
}

static void accept_status(Ledger *ledger, Account *account, const WorkerStatus *status)
{
    note_arrivals(ledger, account, status->number.grants);
    account->bound = larger(status->bound, account->least_bound);
    account->open_nodes = status->open_nodes;
    account->wanted = (int)larger(status->wanted - account->in_transit.count, 0);
    account->has_progressed |= status->effort.nodes > 0;
    for (int k = 0; k < account->in_transit.count; k++) {
        const Subtree *subtree = &account->in_transit.items[k]->subtree;
        account->bound = smaller(account->bound, subtree->bound);
        account->open_nodes += subtree->open_nodes;
    }
}

static void replace_copies(Ledger *ledger, Account *account, Report *report)
{
    Subtree kept = account->leased.count > 0 ? account->leased.items[0]->subtree : (Subtree){0};
    kept.nodes = report->kept;
    kept.bound = account->least_bound = larger(report->status.bound, account->least_bound);
    kept.open_nodes = report->status.open_nodes;
    ledger_release(ledger, &account->leased);
    if (kept.open_nodes == 0)
        return;
    array_push(&account->leased, store_put(&ledger->store, kept, INFINITY));
    report->kept = (Bytes){0};
}

static void accept_report(Ledger *ledger, int member, Report *report)
{
    Account *account = &ledger->accounts[member];
    accept_status(ledger, account, &report->status);
    int given = report->given.count;
    for (int k = 0; k < given; k++) {
        Subtree subtree = report->given.items[k];
        subtree.bound = larger(subtree.bound, account->least_bound);
        report->given.items[k].nodes = (Bytes){0};
        ledger_enqueue(ledger, subtree);
    }
    ledger_count(ledger, DONATIONS, given);
    bool has_finished = report->status.open_nodes == 0;
    if (has_finished && account->in_transit.count == 0) {
        ledger_close_lease(ledger, member);
        if (ledger_has_workers(ledger)) /* a manager says so itself, if it has a worker left */
            ledger_note_ready(ledger, member);
        return;
    }
    if (has_finished || !report->omits_kept)
        replace_copies(ledger, account, report);
    account->number.revision++;
    if (has_finished || report->answers_request) {
        account->parts_asked = 0;
        account->refused = given == 0;
    }
}

static bool holds_serial(const Account *account, LeaseNumber number)
{
    return account->state == MEMBER_BUSY && account->number.serial == number.serial;
}

static void refuse_report(Ledger *ledger, int worker, const WorkerStatus *status)
{
    ledger_count(ledger, STALE_REPORTS, 1);
    if (!ledger_has_workers(ledger)) { /* there is no copy to go back to */
        post_send(ledger->post, THE_MASTER,
                  &(Message){.kind = MESSAGE_FAILURE,
                             .failure = {ERROR_OTHER, "a message between two tree managers was lost"}});
        return;
    }
    if (holds_serial(&ledger->accounts[worker], status->number)) {
        /* A report before this one was lost, and with it the nodes that it gave away. */
        ledger_count(ledger, LEASES_RECLAIMED, 1);
        ledger_revoke(ledger, worker);
    } else {
        ledger_send_revoke(ledger, worker, status->number);
    }
    if (status->open_nodes == 0)
        ledger_note_ready(ledger, worker);
}

static void judge(Ledger *ledger, int member, Claim claim)
{
    Account *account = &ledger->accounts[member];
    const WorkerStatus *status = &claim.report.status;
    bool current =
        holds_serial(account, status->number) && account->number.revision == status->number.revision;
    if (claim.status_only && current)
        accept_status(ledger, account, status);
    else if (current)
        accept_report(ledger, member, &claim.report);
    else if (!claim.status_only)
        refuse_report(ledger, member, status);
    report_clear(&claim.report);
}

/* What was pruned by a solution counts only once the master has one as good: the finder may yet be lost. */
static void judge_waiting(Ledger *ledger, int member)
{
    Account *account = &ledger->accounts[member];
    while (account->waiting.count > 0 &&
           ledger->incumbent <= account->waiting.items[0].report.status.incumbent) {
        Claim *claims = account->waiting.items, first = claims[0];
        memmove(claims, claims + 1, (size_t)--account->waiting.count * sizeof *claims);
        judge(ledger, member, first);
    }
}

/* Effort proves nothing about the tree, so it counts at once, whatever becomes of the claim. */
static void count_effort(Ledger *ledger, Account *account, const Claim *claim)
{
    Effort told = claim->report.status.effort, before = account->unreported;
    ledger->effort.nodes += told.nodes > before.nodes ? told.nodes - before.nodes : 0;
    ledger->effort.lp_iterations +=
        told.lp_iterations > before.lp_iterations ? told.lp_iterations - before.lp_iterations : 0;
    account->unreported = claim->status_only ? told : (Effort){0};
}

void note_claim(Ledger *ledger, int member, Claim claim)
{
    Account *account = &ledger->accounts[member];
    count_effort(ledger, account, &claim);
    if (!holds_serial(account, claim.report.status.number)) {
        judge(ledger, member, claim);
        return;
    }
    /* Anything newer supersedes a status. */
    if (account->waiting.count > 0 && array_last(&account->waiting).status_only)
        account->waiting.count--;
    array_push(&account->waiting, claim);
    judge_waiting(ledger, member);
}

void note_incumbent(Ledger *ledger, double objective)
{
    ledger_note_incumbent(ledger, objective);
    for (int member = 0; member < ledger->crew.count; member++)
        judge_waiting(ledger, member);
}
