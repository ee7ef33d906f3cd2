/* Chooses the format of a model file. */
#include "common/formats/formats.h"

#include "common/formats/lp_tokens.h"
#include "common/formats/mps_lines.h"
#include "common/formats/spelling.h"
#include "common/formats/writers.h"

static const ModelFormat *format_by_extension(const char *path)
{
    Slice name = slice_of(path);
    if (slice_length(name) > 3 && slice_is((Slice){name.end - 3, name.end}, ".gz"))
        name.end -= 3;
    const char *dot = memrchr(name.start, '.', slice_length(name));
    Slice extension = {dot ? dot : name.end, name.end};
    return slice_is(extension, ".mps") ? &mps_format : slice_is(extension, ".lp") ? &lp_format : NULL;
}

/* By the first line that is a comment in neither format. Returns false if there is no such line. */
static bool sniff_format(Text *text, const ModelFormat **format)
{
    for (Slice line; text_next_line(text, &line);) {
        MpsLine words;
        mps_split_line(line, &words);
        if (words.count == 0 || *words.words[0].start == '\\')
            continue;
        Slice rest = {line.start, text->bytes + text->size};
        LpToken first = lp_first_token(rest), last;
        if (mps_section_opened(&words, MPS_START) != MPS_START)
            *format = &mps_format;
        else if (lp_keyword(&first, rest.end, &last) != LP_NO_SECTION)
            *format = &lp_format;
        return true;
    }
    return false;
}

/* Free MPS covers the fixed files too, except those with spaces in names or text in the margin. If neither
 * reading succeeds, the one that came further knows the real fault. */
static bool parse_either_mps(Draft *draft)
{
    Text *text = draft->text;
    Error *error = text->error, as_free = {0}, as_fixed = {0};
    text->error = &as_free;
    bool good = parse_free_mps(draft);
    long free_line = text->line;
    if (!good && !text->stopped) {
        draft_discard(draft);
        text->error = &as_fixed;
        good = parse_fixed_mps(draft);
    }
    text->error = error;
    if (good || text->stopped)
        return good;
    return fail(error, ERROR_BAD_INPUT, "%s", text->line > free_line ? as_fixed.message : as_free.message);
}

/* The content decides; the extension only chooses who explains what is wrong with a file that is neither. */
static bool parse_model(Draft *draft)
{
    const ModelFormat *format = format_by_extension(draft->text->path);
    if (!sniff_format(draft->text, &format))
        return text_fail(draft->text, "the file is empty, or holds only comments");
    if (!format)
        return text_fail(draft->text,
                         "this is neither MPS, which begins with NAME or ROWS, nor the LP format, "
                         "which begins with Minimize or Maximize");
    return format == &lp_format ? parse_lp(draft) : parse_either_mps(draft);
}

Model *read_model_from_text(Text *text, Warnings warnings)
{
    Draft draft = {.text = text};
    bool good = parse_model(&draft);
    text_close(text);
    if (good)
        return draft_finish(&draft, warnings);
    draft_discard(&draft);
    return NULL;
}

Model *read_model(const char *path, Warnings warnings, Poll poll, Error *error)
{
    Text text;
    if (text_open(&text, path, poll, error))
        return read_model_from_text(&text, warnings);
    text_close(&text);
    return NULL;
}

bool check_model_extension(const char *path, Error *error)
{
    return format_by_extension(path) ||
           fail(error, ERROR_BAD_INPUT, "%s: the name must end in .mps or .lp, and then perhaps .gz", path);
}

bool write_model(const Model *model, const char *path, Warnings warnings, Error *error)
{
    return write_model_with(model, path, false, warnings, error);
}

bool write_model_with(const Model *model, const char *path, bool marks_sets, Warnings warnings, Error *error)
{
    const ModelFormat *format = format_by_extension(path);
    if (!check_model_extension(path, error) || !format || !check_writable(path, error))
        return false;
    if (!check_spellable(model, format == &mps_format, path, warnings, error))
        return false;
    Model *spelled = model->entities.count > 0 ? spell_out(model) : NULL;
    NamedModel named = name_model(spelled ? spelled : model, format, path, warnings);
    named.marks_sets = marks_sets;
    bool written = (!format->check || format->check(&named, path, error)) &&
                   write_atomically(path, format->write, &named, error);
    named_model_free(&named);
    model_free(spelled);
    return written;
}
