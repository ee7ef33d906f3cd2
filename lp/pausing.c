#include "lp/pausing.h"

#include "lp/cutting.h"
#include "lp/path.h"

Stage pause_before(Search *search, Stage next)
{
    Pausing *pausing = &search->pausing;
    if (pausing->rule == PAUSE_NEVER || (pausing->rule == PAUSE_BEFORE_BRANCHING && next != STAGE_BRANCH))
        return next;
    LpPoint point = {
        .request = ++pausing->request, .depth = path_decisions(search), .values = search->values};
    const Relaxation *relaxation = &search->relaxation;
    for (int k = 0; k < relaxation->cuts.count; k++)
        array_push(&point.cuts, cut_retain(relaxation->cuts.items[k].cut));
    post_send(search->post, THE_MASTER, &(Message){.kind = MESSAGE_PAUSED, .point = point});
    cut_list_free(&point.cuts);
    pausing->next = next;
    return STAGE_PAUSED;
}

static bool is_in_lp(const Relaxation *relaxation, const Cut *cut)
{
    for (int k = 0; k < relaxation->cuts.count; k++) {
        const Cut *row = relaxation->cuts.items[k].cut;
        if (cuts_have_same_entries(row, cut) && row->rhs <= cut->rhs)
            return true;
    }
    return false;
}

void pause_take_answer(Search *search, const FoundCuts *answer)
{
    Pausing *pausing = &search->pausing;
    if (search->stage != STAGE_PAUSED || answer->request != pausing->request)
        return;
    for (int k = 0; k < answer->cuts.count; k++) {
        if (is_in_lp(&search->relaxation, answer->cuts.items[k]))
            continue;
        search->statistics->components[ENTERED_CUTS].found++;
        cutting_add(search, &answer->cuts.items[k], 1);
        pausing->next = STAGE_SOLVE;
    }
    if (answer->last)
        search->stage = pausing->next;
}
