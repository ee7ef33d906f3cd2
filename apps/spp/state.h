/* The plugin's state, and the callbacks of the master. */
#pragma once

#include "lifting.h"
#include "settings.h"

/* An OR-Library file, from when it is read until it is formulated. */
typedef struct {
    int rows, columns;
    int *start, *row_of;
    double *cost;
} SppFile;

typedef struct {
    SppSettings settings;
    bool dominance; /* may DUPC and SUMC discard solutions? */
    bool wide;      /* after the first Reduce() */
    /* The columns that the master has not fixed to zero; on the master, those that the model has at one. */
    int kept_count, *kept;

    /* The master's. */
    SppFile file;
    SppMatrix matrix;

    /* The other roles'. */
    SppLifter *lifter;
    int64_t heuristic_work;
} SppState;

CoppiceCode spp_read(CoppiceCall *call, const char *path, int index, void **state);
CoppiceCode spp_formulate(CoppiceCall *call, void *state, Coppice *model);
void spp_file_free(SppFile *file);
/* Fails the call unless the model is one of set partitioning. */
bool spp_check_form(CoppiceCall *call);

CoppiceCode spp_preprocess(CoppiceCall *call, void *given);
CoppiceCode spp_upper_bound(CoppiceCall *call, void *given);
CoppiceCode spp_pack(CoppiceCall *call, void *given);
CoppiceCode spp_unpack(CoppiceCall *call, const void *data, size_t size, void **made);
CoppiceCode spp_print_solution(CoppiceCall *call, void *state, const double *values);

CoppiceNodeCallback spp_fix, spp_heuristic;

/* The columns and extra rows that the source lists, as a matrix, beside the model's columns that are at one.
 */
SppMatrix spp_matrix_beside(const CoppiceModel *model, SppSource source, int one_count, const int *ones);
/* Tightens the bounds that the matrix has decided, or prunes. Returns their number. */
int spp_pass_fixings(CoppiceCall *call, const SppMatrix *matrix);
