/* Packing and unpacking, independent of byte order. One function describes a type in both directions:
 * each call below writes its argument or fills it, as the wire says. Reading never passes the end of the
 * bytes: it sets `failed` and gives zeros from then on. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/base/memory.h"

typedef struct {
    uint8_t *data;
    size_t size;
} Bytes;

/* All zeros is an empty wire for writing, whose owner frees bytes.data. */
typedef struct {
    Bytes bytes;
    size_t capacity;
    size_t position;
    bool reading;
    bool failed;
} Wire;

/* Borrows the bytes. */
Wire wire_reader(Bytes bytes);
/* Fails a reading wire unless the condition holds, and returns whether the wire is still good. */
bool wire_require(Wire *wire, bool condition);

void wire_raw(Wire *wire, void *data, size_t size);
void wire_bool(Wire *wire, bool *value);
void wire_int64(Wire *wire, int64_t *value); /* small magnitudes take few bytes */
void wire_int(Wire *wire, int *value);
void wire_index(Wire *wire, int *value, int end); /* in [0, end) */
void wire_double(Wire *wire, double *value);
/* A count of items of a byte or more each, so that a false one cannot allocate much. */
void wire_count(Wire *wire, int *count);

/* These allocate when reading, even on failure, and the reader frees. */
void wire_bytes(Wire *wire, Bytes *bytes);
void wire_text(Wire *wire, char **text);
void wire_bools(Wire *wire, bool **values, int count);
void wire_indices(Wire *wire, int **values, int count, int end);
void wire_doubles(Wire *wire, double **values, int count);

#define wire_enum(wire, value, end)                                                                          \
    do {                                                                                                     \
        int wire_number = (wire)->reading ? 0 : (int)*(value);                                               \
        wire_index(wire, &wire_number, (int)(end));                                                          \
        if ((wire)->reading)                                                                                 \
            *(value) = wire_number;                                                                          \
    } while (0)

/* The count of an ARRAY; reading gives it that many zeroed items, for the caller to go through. */
#define wire_array(wire, array)                                                                              \
    do {                                                                                                     \
        int wire_items = (wire)->reading ? 0 : (array)->count;                                               \
        wire_count(wire, &wire_items);                                                                       \
        if ((wire)->reading) {                                                                               \
            (array)->items = allocate((size_t)wire_items, sizeof *(array)->items);                           \
            (array)->count = (array)->capacity = wire_items;                                                 \
        }                                                                                                    \
    } while (0)
