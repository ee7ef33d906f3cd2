/* Checksums find damage, but not a file that was written wrongly. Unpacking keeps each index within its
 * array; these check what else the search takes for granted. */
#pragma once

#include "common/wire/messages.h"

bool problem_is_sound(const Problem *problem);
bool solution_is_sound(const Solution *solution, const Model *original);
