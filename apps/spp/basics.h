/* Allocation, bitsets and sorting, for every part of the set partitioning solver. */
#pragma once

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "coppice.h"

#define SPP_NEW(type, count) ((type *)coppice_allocate((size_t)(count), sizeof(type)))
#define SPP_TOLERANCE 1e-6

static inline int spp_min(int first, int second)
{
    return first < second ? first : second;
}

static inline int spp_max(int first, int second)
{
    return first > second ? first : second;
}

static inline int spp_words_for(int bits)
{
    return (bits + 63) / 64;
}

static inline bool spp_has_bit(const uint64_t *set, int bit)
{
    return set[(unsigned)bit / 64] >> (unsigned)bit % 64 & 1;
}

static inline void spp_set_bit(uint64_t *set, int bit)
{
    set[(unsigned)bit / 64] |= UINT64_C(1) << (unsigned)bit % 64;
}

static inline void spp_clear_bit(uint64_t *set, int bit)
{
    set[(unsigned)bit / 64] &= ~(UINT64_C(1) << (unsigned)bit % 64);
}

/* The least member that is at least `from`, or -1. */
static inline int spp_next_bit(const uint64_t *set, int words, int from)
{
    for (int word = from / 64; word < words; word++) {
        uint64_t rest = word == from / 64 ? set[word] >> from % 64 << from % 64 : set[word];
        if (rest)
            return 64 * word + __builtin_ctzll(rest);
    }
    return -1;
}

static inline int spp_count_bits(const uint64_t *set, int words)
{
    int count = 0;
    for (int word = 0; word < words; word++)
        count += __builtin_popcountll(set[word]);
    return count;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the macro declares its counter. */
#define FOR_BITS(bit, set, words)                                                                            \
    for (int bit = spp_next_bit(set, words, 0); bit >= 0; bit = spp_next_bit(set, words, bit + 1))
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    double key;
    int item;
} SppRanked;

/* By increasing key, and then item. */
void spp_sort(SppRanked *ranked, int count);
/* Puts the `wanted` least in front, in no order. */
void spp_select(SppRanked *ranked, int count, int wanted);
