/* The dense kernel: branch and bound on a small subtree, compacted into a dense tableau. It prunes only on a
 * bound or an infeasibility proof that it has checked against the unpivoted rows. */
#pragma once

#include "common/base/statistics.h"
#include "common/domain/pseudocosts.h"
#include "common/model/basis.h"
#include "common/model/bound.h"
#include "common/model/model.h"
#include "common/options/options.h"

/* A node, with its LP. All is copied by kernel_load(). */
typedef struct {
    const Model *model; /* for the costs, the offset and integrality */
    const double *lower, *upper;
    int row_count;
    const Row *rows;          /* the model's, then cuts, which the kernel may drop */
    const bool *must_keep;    /* NULL, or for each cut whether it is a branching row, which it may not drop */
    const BasisStatus *basis; /* optimal, or at least dual feasible */
    double bound;
    int depth;
    /* What a unit of branching down and up is expected to gain, and on how many observations that rests. */
    const double *unit_gain[2];
    const double *observations[2];
    bool is_wary; /* of those, so that its first dive checks them by trials */
} KernelTask;

/* The size of a task once its fixed columns and redundant rows are gone. */
typedef struct {
    int columns, rows;
    int64_t nonzeros;
} KernelSize;

typedef enum {
    KERNEL_PAUSED,    /* the slice of work is used up */
    KERNEL_CANDIDATE, /* kernel_candidate() has an integral point, and awaits kernel_judge_candidate() */
    KERNEL_FINISHED,  /* only nodes that it doubts, if any, are left open */
} KernelEvent;

/* An open node: the decisions and inferences that lead to it from the task's node. */
typedef struct {
    const BoundChange *changes;
    const bool *is_decision;
    int change_count;
    double bound;
    bool doubted; /* the kernel could not settle it, so it must go to the other engine */
} KernelNode;

typedef struct Kernel Kernel;

/* Can this processor run that version? */
bool kernel_supports(VectorSet vectors);
/* Borrows both. It counts its own subtrees, nodes, iterations, refreshes and doubts, but not NODES or
 * LP_ITERATIONS. */
Kernel *kernel_create(const Options *options, Statistics *statistics);
void kernel_free(Kernel *kernel);

/* Linear in the task's nonzeros. Reads the bounds and the rows only. */
KernelSize kernel_measure(const KernelTask *task);
/* The expected work of one pivot, and of kernel_load(), in the units of kernel_work(); infinite if too large.
 */
double kernel_pivot_work(const Kernel *kernel, KernelSize size);
double kernel_load_work(const Kernel *kernel, KernelSize size);

/* Starts on a subtree, forgetting any other. Returns false if it is too large or its basis is unusable. */
bool kernel_load(Kernel *kernel, const KernelTask *task);
/* Searches depth first for points with an objective of at most `cutoff`, for about `work` more. */
KernelEvent kernel_search(Kernel *kernel, double cutoff, int64_t work);

/* A value for each of the model's columns. */
const double *kernel_candidate(const Kernel *kernel);
/* If the candidate did not settle its node, the node is left open as a doubted one. */
void kernel_judge_candidate(Kernel *kernel, bool settles_node);

/* At any pause these describe all that is left of the subtree, doubted nodes included, and change nothing. */
double kernel_bound(const Kernel *kernel);
int kernel_open_count(const Kernel *kernel);
void kernel_visit_open_nodes(Kernel *kernel, void (*visit)(void *context, const KernelNode *node),
                             void *context);

/* Appends the counts and gains that it has observed since the last call, by the model's columns. */
void kernel_take_pseudocosts(Kernel *kernel, PseudocostEntries *entries);
/* Effort so far, in units of roughly a nanosecond; never from the clock. */
int64_t kernel_work(const Kernel *kernel);
