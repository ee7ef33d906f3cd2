/* Frees what unpacking a message has allocated. */
#include "common/wire/messages.h"

void solution_clear(Solution *solution)
{
    free(solution->values);
    free(solution->source);
    free(solution->duals);
    free(solution->reduced_costs);
    assignments_free(&solution->variables);
    *solution = (Solution){0};
}

void report_clear(Report *report)
{
    free(report->kept.data);
    for (int k = 0; k < report->given.count; k++)
        free(report->given.items[k].nodes.data);
    free(report->given.items);
    *report = (Report){0};
}

void stint_clear(Stint *stint)
{
    for (int k = 0; k < stint->parts.count; k++)
        free(stint->parts.items[k].nodes.data);
    free(stint->parts.items);
    *stint = (Stint){0};
}

void errand_clear(Errand *errand)
{
    free(errand->node.data);
    free(errand->trials.items);
    *errand = (Errand){0};
}

void lp_point_clear(LpPoint *point)
{
    free(point->values);
    free(point->bounds.items);
    free(point->path.items);
    assignments_free(&point->variables);
    cut_list_free(&point->cuts);
    *point = (LpPoint){0};
}

void message_clear(Message *message)
{
    switch (message->kind) {
    case MESSAGE_SOLUTION:
    case MESSAGE_INCUMBENT:
    case MESSAGE_RUNNER_UP:
        solution_clear(&message->solution);
        break;
    case MESSAGE_LEASE:
        free(message->lease.subtree.nodes.data);
        message->lease = (Lease){0};
        break;
    case MESSAGE_SCRATCH:
    case MESSAGE_WARNING:
        free(message->text);
        message->text = NULL;
        break;
    case MESSAGE_KNOWLEDGE:
        free(message->knowledge.bytes.data);
        message->knowledge.bytes = (Bytes){0};
        break;
    case MESSAGE_TREE_PART:
        free(message->part.subtrees.data);
        message->part = (TreePart){0};
        break;
    case MESSAGE_REPORT:
        report_clear(&message->report);
        break;
    case MESSAGE_PSEUDOCOSTS:
        array_free(&message->pseudocosts);
        break;
    case MESSAGE_DONATE:
        array_free(&message->donate.helpers);
        break;
    case MESSAGE_BOUNDS:
        array_free(&message->bounds);
        break;
    case MESSAGE_ROOT_BASIS:
        free(message->root.data);
        message->root = (Bytes){0};
        break;
    case MESSAGE_ERRAND:
    case MESSAGE_ERRAND_DONE:
        errand_clear(&message->errand);
        break;
    case MESSAGE_PRICE:
        pricing_question_free(&message->question);
        break;
    case MESSAGE_PRICED:
        variable_list_free(&message->answer.variables);
        break;
    case MESSAGE_EXTREME_POINTS:
        cut_list_free(&message->extreme.points);
        free(message->extreme.lp_values);
        break;
    case MESSAGE_LP_POINT:
    case MESSAGE_PAUSED:
        lp_point_clear(&message->point);
        break;
    case MESSAGE_FOUND_CUTS:
    case MESSAGE_RESUME:
        cut_list_free(&message->found.cuts);
        break;
    case MESSAGE_SHARED_CUTS:
        cut_list_free(&message->shared.cuts);
        array_free(&message->shared.path);
        break;
    case MESSAGE_STINT:
    case MESSAGE_STINT_DONE:
        stint_clear(&message->stint);
        break;
    case MESSAGE_RESTART:
        array_free(&message->restart.bounds);
        cut_list_free(&message->restart.cuts);
        array_free(&message->restart.pseudocosts);
        break;
    default:
        break;
    }
}
