/* A hash table from names to indices. All zeros is the empty table. */
#pragma once

#include <stdint.h>

#include "common/formats/slice.h"

typedef struct {
    uint64_t key; /* 0 in a vacant slot */
    int index;
    int long_name; /* its place in `long_names`, if the key is only a hash */
} NameSlot;

typedef struct {
    NameSlot *slots;
    size_t capacity, count;
    ARRAY(const char *) long_names;
} NameTable;

#define NO_SUCH_NAME (-1)

int name_table_find(const NameTable *table, Slice name);
/* The name must be new, and outlive the table. */
void name_table_add(NameTable *table, const char *name, int index);
/* Of names that may be NULL for none. Of equal ones, the first counts. */
NameTable name_table_of(char *const *names, int count);
void name_table_free(NameTable *table);

/* The stem if it is not in the table, and else the stem with as many suffixes _NUMBER as it takes. A number
 * of its own for each name keeps many clashes from taking quadratic time. Release with free(). */
char *unused_name(const NameTable *table, const char *stem, int number);
/* The same for a letter and a number, such as R12. */
char *unused_numbered_name(const NameTable *table, char letter, int number);
