/* Eső's Reduce(): six reductions, each of which keeps an optimal solution, and two strategies for them. */
#pragma once

#include "matrix.h"

typedef enum { SPP_DUPC, SPP_SUMC, SPP_CLEXT, SPP_DOMR, SPP_SINGL, SPP_DTWO, SPP_REDUCTIONS } SppReduction;
typedef enum { REDUCE_OFF, REDUCE_FAST, REDUCE_MAXIMAL } SppStrategy;

typedef struct {
    SppStrategy strategy;
    bool enabled[SPP_REDUCTIONS];
    bool exhaustive_sums;
    CoppiceCall *call;               /* to poll; may be NULL */
    int64_t removed[SPP_REDUCTIONS]; /* columns, added up over all calls */
} SppReducer;

/* One scan of the matrix. Returns whether it found anything. */
bool spp_reduce_once(SppMatrix *matrix, SppReducer *reducer, SppReduction reduction);
/* Leaves the matrix compressed. */
void spp_reduce(SppMatrix *matrix, SppReducer *reducer);

/* The scan of SUMC. */
void spp_remove_sums(SppMatrix *matrix, const SppReducer *reducer);

static inline bool spp_reducer_stops(const SppReducer *reducer)
{
    return reducer->call && coppice_should_stop(reducer->call);
}
