#include "treemanager/bound_board.h"

#include "common/model/bound_news.h"

#define BATCH_SECONDS 0.02

struct BoundBoard {
    Post *post;
    BoundNews known;
    BoundChanges batch;
    double next_batch;
};

BoundBoard *bound_board_create(Post *post, const Model *model)
{
    BoundBoard *board = NEW(BoundBoard, 1);
    *board = (BoundBoard){.post = post, .known = {.model = model}};
    return board;
}

void bound_board_free(BoundBoard *board)
{
    bound_news_free(&board->known);
    array_free(&board->batch);
    free(board);
}

void bound_board_add(BoundBoard *board, const BoundChanges *bounds)
{
    for (int k = 0; k < bounds->count; k++)
        if (bound_is_news(&board->known, bounds->items[k]))
            array_push(&board->batch, bounds->items[k]);
}

void bound_board_tick(BoundBoard *board, double now)
{
    if (board->batch.count == 0 || now < board->next_batch)
        return;
    Message message = {.kind = MESSAGE_BOUNDS, .bounds = board->batch};
    Crew crew = post_crew(board->post);
    for (int member = 0; member < crew.count; member++)
        post_send(board->post, crew_member(crew, member), &message);
    if (post_superior(board->post).kind == ROLE_MANAGER)
        post_send_up(board->post, &message);
    board->batch.count = 0;
    board->next_batch = now + BATCH_SECONDS;
}
