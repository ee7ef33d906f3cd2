/* Every role's part in a checkpoint. */
#pragma once

#include "common/transport/role.h"

static inline bool is_spokesman(const Post *post, SaveRequest request)
{
    return request.spokesman == post_address(post).index;
}

/* Answers MESSAGE_SAVE with the role's statistics and what it has learned, which is taken over. */
static inline void answer_save(Post *post, SaveRequest request, Bytes learned)
{
    Message answer = {.kind = MESSAGE_KNOWLEDGE,
                      .knowledge = {request.number, *post_statistics(post), learned}};
    post_send(post, THE_MASTER, &answer);
    free(learned.data);
}
