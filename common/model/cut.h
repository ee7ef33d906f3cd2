/* A cutting plane entries·x <= rhs, identified by its content and shared within one role by counting
 * references. */
#pragma once

#include <stdint.h>

#include "common/base/components.h"
#include "common/model/model.h"

/* Where a cut or a bound holds: in the subtree of the node at this depth on the path to the node where it
 * was derived. It is the largest scope of the bounds and rows that the derivation used. */
typedef int Scope;
#define SCOPE_GLOBAL 0

typedef struct {
    SparseVector entries;
    double rhs;
    double norm;   /* Euclidean, of the entries */
    uint64_t hash; /* without the side, so that a cut finds its weaker twin */
    Scope scope;
    Component source;
    int finder; /* the worker that first used it, or -1 */
    int references;
    Bytes packed; /* a plugin's own form of it, or none */
} Cut;

/* Holds one reference to each of its cuts. */
typedef ARRAY(Cut *) CutList;

/* Copies the entries, whose indices increase. The caller holds the one reference. */
Cut *cut_create(SparseVector entries, double rhs, Scope scope, Component source);
Cut *cut_create_packed(SparseVector entries, double rhs, Scope scope, Component source, Bytes packed);
/* The same from a value for every column, without the zeros. */
Cut *cut_create_dense(const double *values, int columns, double rhs, Scope scope, Component source);
Cut *cut_retain(Cut *cut);
void cut_release(Cut *cut);
bool cuts_have_same_entries(const Cut *a, const Cut *b);
Row cut_as_row(const Cut *cut);
/* The Euclidean distance by which the cut separates the point; negative if the point satisfies it. */
double cut_efficacy(const Cut *cut, const double *values);

void cut_list_clear(CutList *list);
void cut_list_free(CutList *list);

void wire_cut(Wire *wire, Cut **cut, int columns);
void wire_cut_list(Wire *wire, CutList *list, int columns);
