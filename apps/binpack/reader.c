/* OR-Library files hold a count of problems, each with a name, a capacity, a count of items, the best known
 * result and the sizes. BPPLIB files hold a count, a capacity, and a line for each size, which for cutting
 * stock also has its demand. */
#include "binpack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "apps/readers.h"

enum { MOST_ITEMS = 1000000, FINEST_SCALE = 1000000 };
#define LARGEST_SIZE 1e9

static int64_t read_size(CoppiceText *text, const char *what)
{
    double size = FINEST_SCALE * coppice_read_number(text, what, 0, LARGEST_SIZE);
    if (fabs(size - rint(size)) > 1e-3 + 1e-15 * size)
        coppice_text_fail(text, "%s has more than six decimals", what);
    return llround(size);
}

static Items *read_sizes(CoppiceText *text, int64_t capacity, int64_t lines, bool may_have_demands)
{
    size_t room = 0;
    Items *items = with_room(NULL, &room, sizeof *items);
    *items = (Items){.capacity = capacity, .scale = FINEST_SCALE};
    bool has_demands = false;
    for (int64_t line = 0; line < lines && coppice_text_is_good(text); line++) {
        int64_t size = read_size(text, "a size"), demand = 1;
        bool has_demand = may_have_demands && !coppice_line_has_ended(text);
        if (line > 0 && has_demand != has_demands)
            coppice_text_fail(text, "the first size has %s demand, and this one has %s",
                              has_demand ? "no" : "a", has_demand ? "one" : "none");
        has_demands = has_demand;
        if (has_demand)
            demand = coppice_read_integer(text, "a demand", 0, MOST_ITEMS);
        if (demand > MOST_ITEMS - items->count)
            coppice_text_fail(text, "there are more than %d items", MOST_ITEMS);
        for (; demand > 0 && coppice_text_is_good(text); demand--) {
            items = with_room(items, &room, sizeof *items + (items->count + 1) * sizeof size);
            items->size[items->count++] = size;
        }
    }
    return items;
}

static Items *read_or_library(CoppiceText *text, int64_t problems, int index)
{
    Items *wanted = NULL;
    for (int problem = 0; problem < problems && coppice_text_is_good(text); problem++) {
        coppice_read_word(text, "the name of a problem");
        int64_t capacity = read_size(text, "the capacity");
        int64_t count = coppice_read_integer(text, "the number of items", 0, MOST_ITEMS);
        coppice_read_integer(text, "the best known number of bins", 0, MOST_ITEMS);
        Items *items = read_sizes(text, capacity, count, false);
        if (problem == index)
            wanted = items;
        else
            free(items);
    }
    return wanted;
}

/* The coarsest unit makes the smallest table in pricing. */
static void coarsen(Items *items)
{
    for (; items->scale > 1 && items->capacity % 10 == 0; items->scale /= 10, items->capacity /= 10) {
        for (int item = 0; item < items->count; item++)
            if (items->size[item] % 10 != 0)
                return;
        for (int item = 0; item < items->count; item++)
            items->size[item] /= 10;
    }
}

CoppiceCode read_items(CoppiceCall *call, const char *path, int index, void **state)
{
    CoppiceText *text = coppice_open_text(call, path);
    int64_t count = coppice_read_integer(text, "a count of problems or sizes", 0, MOST_ITEMS);
    const char *next = coppice_peek_word(text);
    bool is_named = next[strspn(next, "0123456789.,+-eE")] != '\0';
    Items *items = NULL;
    if (index >= (is_named ? count : 1)) {
        coppice_text_fail(text, "there is no problem %d; they count from 0", index);
    } else if (is_named) {
        items = read_or_library(text, count, index);
    } else {
        items = read_sizes(text, read_size(text, "the capacity"), count, true);
    }
    if (*coppice_peek_word(text))
        coppice_text_fail(text, "there are more sizes than the file has announced");
    *state = items;
    if (items)
        coarsen(items);
    return COPPICE_OK; /* the text reports its own faults */
}
