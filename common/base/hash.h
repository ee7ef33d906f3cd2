#pragma once

#include "common/base/random.h"

static inline uint64_t hash_block(uint64_t hash, const uint8_t *bytes, size_t size)
{
    for (size_t done = 0; done < size; done += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes + done, size - done < sizeof word ? size - done : sizeof word);
        hash = hash_mix(hash, word);
    }
    return hash_mix(hash, size);
}
