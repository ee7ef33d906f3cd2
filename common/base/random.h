/* Seeded pseudo-random numbers and hashing, both by the SplitMix64 finaliser. */
#pragma once

#include <stdint.h>
#include <string.h>

typedef struct {
    uint64_t state; /* any value is a seed */
} Random;

static inline uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    uint64_t z = (hash ^ word) + 0x9e3779b97f4a7c15U + (hash << 6);
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

static inline uint64_t hash_double(uint64_t hash, double value)
{
    uint64_t bits;
    value += 0.0; /* -0 becomes +0 */
    memcpy(&bits, &value, sizeof bits);
    return hash_mix(hash, bits);
}

static inline uint64_t hash_bytes(uint64_t hash, const uint8_t *bytes, size_t size)
{
    for (size_t k = 0; k < size; k++)
        hash = (hash ^ bytes[k]) * 0x100000001b3U; /* Fowler, Noll and Vo */
    return hash_mix(hash, size);
}

static inline uint64_t random_bits(Random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return hash_mix(0, random->state);
}

/* Uniform in [0, 1). */
static inline double random_unit(Random *random)
{
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

/* Uniform in low..high, both included. */
static inline int random_between(Random *random, int low, int high)
{
    return (int)(low + (int64_t)(random_bits(random) % (uint64_t)((int64_t)high - low + 1)));
}
