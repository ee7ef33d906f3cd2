/* What a worker has learned that is not in its nodes. A checkpoint keeps one worker's, and a resume gives it
 * to all. */
#pragma once

#include "lp/search.h"

Bytes knowledge_pack(Search *search);
/* After the incumbent, on which some of it rests. */
void knowledge_adopt(Search *search, Bytes bytes);
