/* A variable that a plugin generates beyond the model's columns. It is known by its index or its packed form,
 * which is all that travels, and is shared within one role by counting references. Its lower bound is 0. */
#pragma once

#include <stdint.h>

#include "common/model/model.h"

#define ALGORITHMIC (-1)

typedef struct {
    int64_t index; /* or ALGORITHMIC */
    Bytes packed;
    uint64_t hash;
    int references;
    /* From the plugin, once this role has asked it. The entries are in the rows of the original model. */
    bool is_expanded, integer;
    double cost, upper;
    SparseVector entries;
} PricedVariable;

typedef struct {
    PricedVariable *variable;
    double value;
} Assignment;

typedef struct {
    PricedVariable *variable;
    bool upper;
    double value;
} PricedBound;

/* Each holds one reference to each of its variables. */
typedef ARRAY(PricedVariable *) VariableList;
typedef ARRAY(Assignment) Assignments;
typedef ARRAY(PricedBound) PricedBounds;

/* Copies the bytes. The caller holds the one reference. */
PricedVariable *variable_create(int64_t index, Bytes packed);
PricedVariable *variable_retain(PricedVariable *variable);
void variable_release(PricedVariable *variable);
bool variables_are_same(const PricedVariable *a, const PricedVariable *b);

/* As in a solution file: "@17" for an index, or "@x" and the packed form in hexadecimal. The caller frees. */
char *variable_name(const PricedVariable *variable);
/* NULL if that is no such name. */
PricedVariable *variable_from_name(const char *name, size_t length);

void variable_list_free(VariableList *list);
Assignments assignments_copy(const Assignments *assignments);
void assignments_free(Assignments *assignments);
/* Their variables must have been expanded. */
double assignments_cost(const Assignments *assignments);
void priced_bounds_free(PricedBounds *bounds);

void wire_variable(Wire *wire, PricedVariable **variable);
void wire_variable_list(Wire *wire, VariableList *list);
void wire_assignments(Wire *wire, Assignments *assignments);
void wire_priced_bounds(Wire *wire, PricedBounds *bounds);
