/* The files of the OR-Library, and of Glover and Kochenberger. The first line tells them apart:
 *
 *     one number      that many problems follow, each laid out as in the next case (mknap1, mknapcb)
 *     three numbers   items, resources, optimum; profits; weights by resource; capacities (gk)
 *     two numbers     resources, items; profits; capacities; weights by resource; optimum (SAC-94)
 *     prose           problems of that last kind, each after a line "problem NAME" (mknap2)
 *
 * The whole file is checked, whichever problem is wanted. */
#include "knapsack.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "apps/readers.h"

#define LARGEST_NUMBER 1e15

typedef struct {
    CoppiceText *text;
    int index, count; /* the problem that is wanted, and those that have been read */
    Knapsack *wanted;
} Reader;

static void skip_comments(CoppiceText *text)
{
    while (strncmp(coppice_peek_word(text), "//", 2) == 0) {
        coppice_read_word(text, "a comment");
        coppice_read_line(text);
    }
}

static double read_number(CoppiceText *text, const char *what)
{
    skip_comments(text);
    return coppice_read_number(text, what, 0, LARGEST_NUMBER);
}

static int read_count(CoppiceText *text, const char *what, int most)
{
    skip_comments(text);
    return (int)coppice_read_integer(text, what, 1, most);
}

/* Returns NULL for a bad text. */
static double *read_numbers(Reader *reader, const char *what, size_t count)
{
    double *numbers = NULL;
    size_t read = 0;
    for (size_t room = 0; read < count && coppice_text_is_good(reader->text); read++) {
        numbers = with_room(numbers, &room, (read + 1) * sizeof *numbers);
        numbers[read] = read_number(reader->text, what);
    }
    if (read == count)
        return numbers;
    free(numbers);
    return NULL;
}

static double *read_weights(Reader *reader, const Knapsack *knapsack)
{
    size_t items = (size_t)knapsack->items, resources = (size_t)knapsack->resources;
    double *by_resource = read_numbers(reader, "a weight", items * resources);
    double *by_item = by_resource ? NEW(double, items *resources) : NULL;
    for (size_t resource = 0; by_item && resource < resources; resource++)
        for (size_t item = 0; item < items; item++)
            by_item[item * resources + resource] = by_resource[resource * items + item];
    free(by_resource);
    return by_item;
}

static void keep_if_wanted(Reader *reader, Knapsack *knapsack)
{
    if (reader->count++ == reader->index)
        *reader->wanted = *knapsack;
    else
        knapsack_clear(knapsack);
}

static void read_problem(Reader *reader)
{
    Knapsack knapsack = {.items = read_count(reader->text, "the number of items", INT_MAX)};
    knapsack.resources = read_count(reader->text, "the number of constraints", INT_MAX / knapsack.items);
    knapsack.stated_optimum = read_number(reader->text, "the optimum, or 0");
    knapsack.profit = read_numbers(reader, "a profit", (size_t)knapsack.items);
    knapsack.weight = read_weights(reader, &knapsack);
    knapsack.capacity = read_numbers(reader, "a capacity", (size_t)knapsack.resources);
    keep_if_wanted(reader, &knapsack);
}

static void read_sac_problem(Reader *reader)
{
    Knapsack knapsack = {.resources = read_count(reader->text, "the number of constraints", INT_MAX)};
    knapsack.items = read_count(reader->text, "the number of items", INT_MAX / knapsack.resources);
    knapsack.profit = read_numbers(reader, "a profit", (size_t)knapsack.items);
    knapsack.capacity = read_numbers(reader, "a capacity", (size_t)knapsack.resources);
    knapsack.weight = read_weights(reader, &knapsack);
    knapsack.stated_optimum = read_number(reader->text, "the optimum");
    keep_if_wanted(reader, &knapsack);
}

static bool has_more(CoppiceText *text)
{
    return *coppice_peek_word(text) != '\0';
}

static bool is_number_next(CoppiceText *text)
{
    return isdigit((unsigned char)*coppice_peek_word(text));
}

static bool is_ending(const char *rest)
{
    rest += strspn(rest, " \t");
    return !*rest || strncmp(rest, "//", 2) == 0;
}

/* Passes a line and any rules of + below it, and says whether it is "problem NAME". Numbers under other lines
 * are prose, since the OR-Library has an example there. */
static bool pass_title(CoppiceText *text)
{
    const char *first = coppice_read_word(text, "a word");
    bool is_meant = is_keyword(first, "PROBLEM") || is_keyword(first, "PROBLEM:");
    const char *rest = coppice_read_line(text);
    bool is_title = is_meant && !is_ending(rest) && is_ending(rest + strcspn(rest, " \t"));
    while (*coppice_peek_word(text) == '+')
        coppice_read_line(text);
    if (is_meant && !is_title && is_number_next(text))
        coppice_text_fail(text,
                          "the title above these numbers must be \"problem NAME\", with a name of one word");
    return is_title;
}

static void read_titled_problems(Reader *reader)
{
    CoppiceText *text = reader->text;
    while (has_more(text)) {
        if (!pass_title(text))
            continue;
        read_sac_problem(reader);
        if (is_number_next(text))
            coppice_text_fail(text, "there are more numbers than problem %d needs", reader->count - 1);
    }
    if (reader->count == 0 && coppice_text_is_good(text))
        coppice_text_fail(text, "this is no knapsack file: it neither begins with a number nor has a line "
                                "\"problem NAME\"");
}

/* The words of the first line, up to any comment; or 0 if it is prose. */
static int header_length(CoppiceText *text)
{
    skip_comments(text);
    if (!is_number_next(text))
        return 0;
    int length = 0;
    while (strncmp(coppice_read_word(text, "a number"), "//", 2) != 0 && ++length <= 3)
        if (coppice_line_has_ended(text))
            break;
    return length;
}

CoppiceCode knapsack_read(CoppiceCall *call, const char *path, int index, Knapsack *knapsack)
{
    int length = header_length(coppice_open_text(call, path));
    CoppiceText *text = coppice_open_text(call, path);
    Reader reader = {.text = text, .index = index, .wanted = knapsack};
    if (length == 0)
        read_titled_problems(&reader);
    else if (length == 2)
        read_sac_problem(&reader);
    else if (length == 3)
        read_problem(&reader);
    else
        for (int count = read_count(text, "the number of problems", INT_MAX);
             reader.count < count && coppice_text_is_good(text);)
            read_problem(&reader);
    skip_comments(text);
    if (has_more(text))
        return coppice_text_fail(text, "there is more after the last problem");
    if (coppice_text_is_good(text) && index >= reader.count)
        return coppice_fail(call, COPPICE_BAD_INPUT, "%s has no problem %d: its last is problem %d", path,
                            index, reader.count - 1);
    return COPPICE_OK;
}
