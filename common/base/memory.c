#include "common/base/memory.h"

#include <limits.h>
#include <setjmp.h>
#include <string.h>

static _Thread_local jmp_buf *innermost_guard;

bool memory_guard(void (*task)(void *context), void *context)
{
    jmp_buf guard;
    jmp_buf *outer = innermost_guard;
    if (setjmp(guard)) {
        innermost_guard = outer;
        return false;
    }
    innermost_guard = &guard;
    task(context);
    innermost_guard = outer;
    return true;
}

void out_of_memory(void)
{
    if (innermost_guard)
        longjmp(*innermost_guard, 1);
    abort();
}

static void *checked(void *block)
{
    if (!block)
        out_of_memory();
    return block;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void *reallocate(void *block, size_t count, size_t size)
{
    return checked(reallocarray(block, count ? count : 1, size));
}

void *duplicate(const void *block, size_t count, size_t size)
{
    void *copy = reallocate(NULL, count, size);
    return count ? memcpy(copy, block, count * size) : copy;
}

char *duplicate_text(const char *text)
{
    return duplicate(text, strlen(text) + 1, 1);
}

void *array_grow(void *items, int *capacity, size_t needed, size_t size)
{
    if (needed > INT_MAX)
        out_of_memory();
    size_t grown = (size_t)*capacity + (size_t)*capacity / 2 + 8;
    grown = grown < needed || grown > INT_MAX ? needed : grown;
    items = reallocate(items, grown, size);
    *capacity = (int)grown;
    return items;
}
