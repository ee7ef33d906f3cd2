/* The kernel's life, its memory, and what it expects its work to cost. */
#include "lp/engine/dense/state.h"

#include <sys/mman.h>

#define MAX_STACK_BYTES ((size_t)128 << 20)
#define LEAST_MAPPED_BYTES ((size_t)4 << 20)
#define EXTRA_DEPTH 64 /* tableaus that the stack has room for, beside one for each column */
#define REACH 1e3      /* see Subproblem.reach: times the column's value at the task's node */

/* Nanoseconds for an entry of a tableau to be read and written. In the first cache that depends on the width
 * of the vectors; beyond it, on the cache that the tableau fits. */
#define VECTOR_WORK 0.65
#define ENTRY_WORK 0.05
#define FIRST_CACHE_BYTES 32e3
#define SECOND_CACHE_BYTES 600e3
#define SECOND_CACHE_WORK 0.16
#define MEMORY_WORK 0.25

/* Of the task's tableau, that a pivot sweeps: it skips zeros, and the tableau shrinks as the search descends.
 */
#define TYPICAL_SHARE 0.35

double sweep_work(const Kernel *kernel, int rows, int columns)
{
    double entries = (double)padded(rows) * columns, bytes = entries * sizeof(double);
    double traffic = bytes < FIRST_CACHE_BYTES    ? 0
                     : bytes < SECOND_CACHE_BYTES ? SECOND_CACHE_WORK
                                                  : MEMORY_WORK;
    return entries * larger(kernel->entry_work, traffic);
}

double kernel_pivot_work(const Kernel *kernel, KernelSize size)
{
    if (!size_fits(size.rows, size.columns))
        return INFINITY;
    return 150 + size.columns / 2.0 + TYPICAL_SHARE * sweep_work(kernel, size.rows, size.columns);
}

double kernel_load_work(const Kernel *kernel, KernelSize size)
{
    if (!size_fits(size.rows, size.columns))
        return INFINITY;
    double pivots = smaller(size.rows, size.columns) / 2;
    return 500 + 10.0 * (double)size.nonzeros + 30.0 * (size.rows + size.columns) +
           4 * sweep_work(kernel, size.rows, size.columns) + pivots * kernel_pivot_work(kernel, size);
}

int64_t kernel_work(const Kernel *kernel)
{
    return kernel->work;
}

bool kernel_supports(VectorSet vectors)
{
    return loops_for(vectors) != NULL;
}

static char *align(char *block)
{
    return block + (-(uintptr_t)block & (VECTOR_BYTES - 1));
}

Kernel *kernel_create(const Options *options, Statistics *statistics)
{
    char *block = NEW(char, sizeof(Kernel) + VECTOR_BYTES);
    Kernel *kernel = (Kernel *)align(block);
    kernel->block = block;
    kernel->options = options;
    kernel->statistics = statistics;
    kernel->loops =
        loops_for(kernel_supports(options->kernel_vectors) ? options->kernel_vectors : VECTORS_AUTO);
    kernel->entry_work = ENTRY_WORK + VECTOR_WORK / kernel->loops->lanes;
    kernel->random.state = (uint64_t)options->seed;
    array_reserve(&kernel->trail, 1);
    array_reserve(&kernel->changes, 1);
    array_reserve(&kernel->is_decision, 1);
    return kernel;
}

/* A large stack is mapped, since calloc() would clear every page of a block that it has used before. */
static void replace_stack(Kernel *kernel, size_t size)
{
    if (kernel->memory_size >= LEAST_MAPPED_BYTES)
        munmap(kernel->memory, kernel->memory_size);
    else
        free(kernel->memory);
    kernel->memory = NULL;
    kernel->memory_size = 0;
    if (size == 0)
        return;
    void *memory = size < LEAST_MAPPED_BYTES
                       ? allocate(size, 1)
                       : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        out_of_memory();
    kernel->memory = memory;
    kernel->memory_size = size;
}

void kernel_free(Kernel *kernel)
{
    if (!kernel)
        return;
    subproblem_free(&kernel->problem);
    array_free(&kernel->propagation.entry_row);
    array_free(&kernel->propagation.entry_value);
    array_free(&kernel->trail);
    array_free(&kernel->siblings);
    array_free(&kernel->doubted);
    array_free(&kernel->changes);
    array_free(&kernel->is_decision);
    array_free(&kernel->learnt);
    replace_stack(kernel, 0);
    free(kernel->block);
}

/* Returns the bottom of the stack. Pages that the search never reaches cost nothing. */
static char *reserve_memory(Kernel *kernel)
{
    const Subproblem *problem = &kernel->problem;
    int depth = problem->columns + EXTRA_DEPTH;
    size_t stack = (size_t)depth * tableau_bytes(problem->rows, problem->columns);
    size_t dense = dense_rows_bytes(problem),
           used = dense + (stack < MAX_STACK_BYTES ? stack : MAX_STACK_BYTES);
    /* Room to align, and for the columns that a gather reads past the last tableau. */
    size_t size = used + VECTOR_BYTES * (1 + (size_t)padded(problem->rows));
    if (size > kernel->memory_size)
        replace_stack(kernel, size);
    array_reserve(&kernel->siblings, depth);
    array_reserve(&kernel->trail, 2 * (depth + problem->rows));
    char *memory = align(kernel->memory);
    kernel->dense_rows = dense ? (double *)memory : NULL;
    kernel->memory_end = memory + used;
    return memory + dense;
}

static bool start(Kernel *kernel, const KernelTask *task, bool whole_basis)
{
    Subproblem *problem = &kernel->problem;
    kernel->work += 300 + 3 * task->model->columns + 5 * task->row_count + model_nonzeros(task->model);
    if (!subproblem_load(problem, task, kernel->options->feasibility_tolerance, whole_basis))
        return false;
    kernel->work += 20 * (problem->columns + problem->rows) + 6 * problem->row_start[problem->rows];
    return tableau_start(kernel, &kernel->tableau, reserve_memory(kernel));
}

static void set_reach(Subproblem *problem, const Tableau *tableau)
{
    for (int k = 0; k < tableau->rows + tableau->columns; k++) {
        int column = k - tableau->rows, variable = column < 0 ? tableau->basic[k] : tableau->nonbasic[column];
        if (variable < problem->columns)
            problem->reach[variable] =
                REACH * (1 + fabs(column < 0 ? tableau->value[k] : tableau->position[column]));
    }
}

static bool has_crossed_bounds(const Subproblem *problem)
{
    for (int variable = 0; variable < problem->first_row + problem->rows; variable++)
        if (problem->lower[variable] > problem->upper[variable])
            return true;
    return false;
}

bool kernel_load(Kernel *kernel, const KernelTask *task)
{
    collect_observations(kernel);
    kernel->state = NODE_NONE;
    kernel->trail.count = kernel->siblings.count = 0;
    kernel->doubted.count = kernel->changes.count = kernel->is_decision.count = 0;
    /* The smallest subproblem may lose part of the basis, and dual feasibility with it. */
    if (!(start(kernel, task, false) || start(kernel, task, true)) || has_crossed_bounds(&kernel->problem))
        return false;
    if (kernel->dense_rows)
        fill_dense_rows(kernel);
    set_reach(&kernel->problem, &kernel->tableau);
    load_estimates(kernel, task);
    start_propagation(kernel);
    kernel->branch = (Branch){.depth = task->depth};
    kernel->bound = task->bound;
    kernel->is_wary = task->is_wary;

    kernel->state = NODE_UNSOLVED;
    kernel->statistics->counters[KERNEL_SUBTREES]++;
    return true;
}
