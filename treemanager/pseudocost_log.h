/* Passes the pseudocost observations of each member of a crew on to the others. The manager above, if there
 * is one, counts as one more member, the last. Observations are kept once, in a log of bounded length in
 * which every member has a place, so memory does not grow with members times columns. */
#pragma once

#include "common/transport/role.h"

typedef struct PseudocostLog PseudocostLog;

PseudocostLog *pseudocost_log_create(Post *post, int columns);
void pseudocost_log_free(PseudocostLog *log);
void pseudocost_log_add(PseudocostLog *log, int member, const PseudocostEntries *entries);
/* Sends a member the sums of what the others have observed since it last heard, if there is anything. */
void pseudocost_log_tell(PseudocostLog *log, int member);
/* The same, if it has missed half of all that is known. */
void pseudocost_log_tell_if_behind(PseudocostLog *log, int member);
