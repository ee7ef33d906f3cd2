#include "treemanager/deputy.h"

#include "treemanager/balance.h"

#define STATUS_SECONDS 0.05
#define URGENT_STATUS_SECONDS 0.001 /* when the crew's wants have changed */

void deputy_accept(Deputy *deputy, Ledger *ledger, Lease *lease)
{
    if (lease->number.serial != deputy->number.serial) {
        deputy->number = lease->number;
        deputy->parts_owed = 0;
    }
    deputy->number.grants = lease->number.grants;
    deputy->has_lease = true;
    deputy->has_said_ready = false;
    ledger_enqueue(ledger, lease->subtree);
    lease->subtree.nodes = (Bytes){0};
}

void deputy_note_request(Deputy *deputy, const DonationRequest *request)
{
    if (deputy->has_lease && request->number.serial == deputy->number.serial)
        deputy->parts_owed = request->parts;
}

/* The ledger holds only claims that the master's incumbent bears out, so this one need not wait. */
static WorkerStatus current_status(const Deputy *deputy, const Ledger *ledger)
{
    Progress progress = ledger_progress(ledger);
    return (WorkerStatus){.number = deputy->number,
                          .bound = progress.bound,
                          .open_nodes =
                              progress.finished || progress.open_nodes > 0 ? progress.open_nodes : 1,
                          .incumbent = INFINITY,
                          .effort = effort_minus(progress.effort, deputy->reported),
                          .wanted = shortfall(ledger)};
}

void deputy_send_status(Deputy *deputy, const Ledger *ledger)
{
    deputy->told = current_status(deputy, ledger);
    deputy->told_at = post_now(ledger->post);
    post_send_up(ledger->post, &(Message){.kind = MESSAGE_STATUS, .status = deputy->told});
}

static void send_report(Deputy *deputy, Ledger *ledger)
{
    Message message = {.kind = MESSAGE_REPORT, .report = {.omits_kept = true, .answers_request = true}};
    Report *report = &message.report;
    bool readable = true;
    for (Subtree subtree; readable && report->given.count < deputy->parts_owed && ledger->queue.count > 0;) {
        readable = ledger_take_best(ledger, &subtree);
        array_push(&report->given, subtree);
    }
    deputy->told = report->status = current_status(deputy, ledger);
    if (readable)
        post_send_up(ledger->post, &message);
    deputy->has_lease = !ledger_is_finished(ledger);
    deputy->number.revision++;
    deputy->parts_owed = 0;
    deputy->reported = ledger->effort;
    report_clear(report);
}

static bool is_time_for_status(const Deputy *deputy, const Ledger *ledger, double now)
{
    double silence = now - deputy->told_at;
    return silence >= STATUS_SECONDS ||
           (silence >= URGENT_STATUS_SECONDS && (deputy->told.number.grants != deputy->number.grants ||
                                                 deputy->told.number.serial != deputy->number.serial ||
                                                 deputy->told.wanted != shortfall(ledger)));
}

/* A manager whose workers are all lost never says that it is ready, so it is given nothing more. */
void deputy_report(Deputy *deputy, Ledger *ledger, double now)
{
    if (deputy->has_lease &&
        (ledger_is_finished(ledger) || (deputy->parts_owed > 0 && ledger->queue.count > 0)))
        send_report(deputy, ledger);
    if (deputy->has_lease && is_time_for_status(deputy, ledger, now))
        deputy_send_status(deputy, ledger);
    if (!deputy->has_lease && !deputy->has_said_ready && ledger->idle.count > 0) {
        post_send_up(ledger->post, &(Message){.kind = MESSAGE_READY});
        deputy->has_said_ready = true;
    }
}
