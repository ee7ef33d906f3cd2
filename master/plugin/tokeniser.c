/* The tokeniser for a plugin's own file formats. */
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>

#include "common/base/plain.h"
#include "common/formats/decimal.h"
#include "common/formats/formats.h"
#include "common/formats/text.h"
#include "master/plugin/plugin.h"

#define EXACT_INTEGERS 0x1p53

struct CoppiceText {
    CoppiceCall *call;
    MasterPlugin *plugin;
    char *path;
    Text file;
    Error error;
    Slice rest;     /* of the line in hand */
    bool in_line;   /* otherwise there is none */
    long word_line; /* of the last word that was read */
    ARRAY(char) word;
};

/* Passes on what has befallen the file. */
static bool settle(CoppiceText *text)
{
    text->plugin->was_stopped |= text->file.stopped;
    if (text->error.kind != ERROR_NONE)
        coppice_fail(text->call, text->error.kind == ERROR_BAD_INPUT ? COPPICE_BAD_INPUT : COPPICE_FAILED,
                     "%s", text->error.message);
    return coppice_text_is_good(text);
}

/* A pipe can be read only once, so a file that the callback has opened before is copied. */
static void open_file(CoppiceText *text)
{
    for (int k = 0; text->plugin->texts.items[k] != text; k++) {
        const CoppiceText *earlier = text->plugin->texts.items[k];
        if (coppice_text_is_good(earlier) && earlier->file.bytes && strcmp(earlier->path, text->path) == 0) {
            Text copy = earlier->file;
            copy.bytes = COPY(copy.bytes, copy.size + 1);
            copy.error = &text->error;
            text_rewind(&copy);
            text->file = copy;
            return;
        }
    }
    text_open(&text->file, text->path, text->call->instance->poll, &text->error);
}

CoppiceText *coppice_open_text(CoppiceCall *call, const char *path)
{
    MasterPlugin *plugin = master_behind(call, __func__, 0);
    if (!plugin || (!path && !call_misuse(call, __func__, "there is no path")))
        return NULL;
    CoppiceText *text = NEW(CoppiceText, 1);
    array_push(&plugin->texts, text);
    *text = (CoppiceText){.call = call, .plugin = plugin, .path = duplicate_text(path)};
    open_file(text);
    settle(text);
    return text;
}

void close_text(CoppiceText *text)
{
    text_close(&text->file);
    array_free(&text->word);
    free(text->path);
    free(text);
}

bool coppice_text_is_good(const CoppiceText *text)
{
    return text && text->error.kind == ERROR_NONE && !text->file.stopped;
}

CoppiceCode coppice_text_fail(CoppiceText *text, const char *format, ...)
{
    if (!coppice_text_is_good(text))
        return COPPICE_BAD_INPUT;
    Error cause;
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    text_fail(&text->file, "%s", cause.message);
    settle(text);
    return COPPICE_BAD_INPUT;
}

static bool take_line(CoppiceText *text)
{
    text->in_line = text_next_line(&text->file, &text->rest);
    return settle(text) && text->in_line;
}

/* Goes to the start of the next word, and says whether there is one. */
static bool find_word(CoppiceText *text)
{
    if (!coppice_text_is_good(text))
        return false;
    do {
        if (text->in_line &&
            (text->rest.start = skip_run(text->rest.start, text->rest.end, true)) < text->rest.end)
            return true;
    } while (take_line(text));
    return false;
}

static bool take_next_word(CoppiceText *text, const char *what, Slice *word)
{
    if (!find_word(text)) {
        coppice_text_fail(text, "the file ends before %s", what);
        return false;
    }
    *word = take_word(&text->rest);
    text->word_line = text->file.line;
    return true;
}

static const char *as_string(CoppiceText *text, Slice slice)
{
    size_t length = slice_length(slice);
    array_reserve(&text->word, length + 1);
    memcpy(text->word.items, slice.start, length);
    text->word.items[length] = '\0';
    return text->word.items;
}

const char *coppice_read_word(CoppiceText *text, const char *what)
{
    Slice word;
    return take_next_word(text, what, &word) ? as_string(text, word) : "";
}

const char *coppice_peek_word(CoppiceText *text)
{
    if (!find_word(text))
        return "";
    Slice rest = text->rest;
    return as_string(text, take_word(&rest));
}

/* Beyond 2^53 only plain digits are exact. */
static bool parse_integer(Slice word, int64_t *value)
{
    const char *at = word.start + (*word.start == '-' || *word.start == '+'), *digits = at;
    int64_t sign = *word.start == '-' ? -1 : 1;
    for (*value = 0; at < word.end && is_digit(*at); at++)
        if (__builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, sign * (*at - '0'), value))
            return false;
    if (at == word.end)
        return at > digits;
    double number;
    if (!parse_number(word, &number) || number != floor(number) || fabs(number) > EXACT_INTEGERS)
        return false;
    *value = (int64_t)number;
    return true;
}

int64_t coppice_read_integer(CoppiceText *text, const char *what, int64_t least, int64_t most)
{
    Slice word;
    int64_t value;
    if (!take_next_word(text, what, &word))
        return least;
    if (parse_integer(word, &value) && value >= least && value <= most)
        return value;
    coppice_text_fail(text, "%s must be a whole number from %" PRId64 " to %" PRId64 ", not '%.*s'%s", what,
                      least, most, SHOWN(word), comma_advice(word));
    return least;
}

double coppice_read_number(CoppiceText *text, const char *what, double least, double most)
{
    Slice word;
    double value;
    if (!take_next_word(text, what, &word))
        return least;
    if (parse_number(word, &value) && value >= least && value <= most)
        return value;
    coppice_text_fail(text, "%s must be a number from %g to %g, not '%.*s'%s", what, least, most, SHOWN(word),
                      comma_advice(word));
    return least;
}

const char *coppice_read_line(CoppiceText *text)
{
    if (!coppice_text_is_good(text) || (!text->in_line && !take_line(text)))
        return "";
    text->in_line = false;
    return as_string(text, slice_trim(text->rest));
}

bool coppice_line_has_ended(CoppiceText *text)
{
    return !coppice_text_is_good(text) || !text->in_line || text->file.line != text->word_line ||
           slice_is_empty(slice_trim(text->rest));
}

int64_t coppice_text_line(const CoppiceText *text)
{
    return text && text->file.line > 0 ? text->file.line : 1;
}

CoppiceCode coppice_read_text_as_model(CoppiceText *text)
{
    if (!coppice_text_is_good(text))
        return COPPICE_BAD_INPUT;
    if (!call_permits(text->call, __func__, MAY_GIVE_MODEL))
        return COPPICE_FAILED;
    if (text->plugin->job->options.index > 0)
        return coppice_text_fail(text, ONE_PROBLEM);
    Outcome *outcome = text->plugin->outcome;
    text_rewind(&text->file);
    text->in_line = false;
    model_free(outcome->model_read);
    outcome->model_read = NULL; /* in case memory runs out */
    outcome->model_read = read_model_from_text(&text->file, text->plugin->job->warnings);
    text->file.size = 0; /* it is closed */
    return settle(text) ? COPPICE_OK : COPPICE_BAD_INPUT;
}
