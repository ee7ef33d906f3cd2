/* Allocation that callers need not check: a failure unwinds to the nearest memory_guard(). */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* Runs task(context), and returns false if it was abandoned for lack of memory. What the task had
 * allocated is then lost, and its state must not be used again, though an ARRAY stays as it was. Guards nest,
 * and are per thread. */
bool memory_guard(void (*task)(void *context), void *context);
void out_of_memory(void) __attribute__((noreturn));

/* None of these returns NULL, even for a count of zero. Release with free(). */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull)); /* zeroed */
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *duplicate(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *duplicate_text(const char *text) __attribute__((returns_nonnull));

#define NEW(type, count) ((type *)allocate((size_t)(count), sizeof(type)))
#define COPY(items, count) duplicate(items, (size_t)(count), sizeof *(items))
#define COUNT_OF(items) ((int)(sizeof(items) / sizeof *(items)))

/* A growable array; all zeros is the empty one. */
#define ARRAY(type)                                                                                          \
    struct {                                                                                                 \
        type *items;                                                                                         \
        int count, capacity;                                                                                 \
    } /* NOLINT(bugprone-macro-parentheses) */

typedef ARRAY(int) IntArray;
typedef ARRAY(double) DoubleArray;

void *array_grow(void *items, int *capacity, size_t needed, size_t size) __attribute__((returns_nonnull));

#define array_reserve(array, needed)                                                                         \
    ((array)->items && (size_t)(needed) <= (size_t)(array)->capacity                                         \
         ? (void)0                                                                                           \
         : (void)((array)->items = array_grow((array)->items, &(array)->capacity, (size_t)(needed),          \
                                              sizeof *(array)->items)))
#define array_push(array, ...)                                                                               \
    do {                                                                                                     \
        array_reserve(array, (size_t)(array)->count + 1);                                                    \
        (array)->items[(array)->count] = (__VA_ARGS__);                                                      \
        (array)->count++;                                                                                    \
    } while (0)
#define array_last(array) ((array)->items[(array)->count - 1])
#define array_free(array)                                                                                    \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)
