#include "common/formats/input_limits.h"

#include <inttypes.h>
#include <stdio.h>

/* docs/formats.md states these. */
const InputLimits input_limits = {.most = {[LIMIT_ROWS] = 100000000,
                                           [LIMIT_COLUMNS] = 100000000,
                                           [LIMIT_NONZEROS] = 1000000000,
                                           [LIMIT_LINE_BYTES] = INT64_C(256) << 20,
                                           [LIMIT_FILE_BYTES] = INT64_C(8) << 30},
                                  .unsuspected_bytes = INT64_C(128) << 20,
                                  .gzip_ratio = 200};

static bool refuse(const InputLimits *limits, Limit limit, FilePlace place, Error *error)
{
    static const struct {
        const char *subject, *unit;
    } words[] = {[LIMIT_ROWS] = {"model", "rows"},
                 [LIMIT_COLUMNS] = {"model", "columns"},
                 [LIMIT_NONZEROS] = {"model", "nonzeros"},
                 [LIMIT_LINE_BYTES] = {"line", "bytes"},
                 [LIMIT_FILE_BYTES] = {"file", "bytes, unpacked"}};
    char line[sizeof ":-9223372036854775808"] = "";
    if (place.line > 0)
        snprintf(line, sizeof line, ":%ld", place.line);
    return fail(error, ERROR_BAD_INPUT, "%s%s: the %s is too large; the limit is %" PRId64 " %s", place.path,
                line, words[limit].subject, limits->most[limit], words[limit].unit);
}

bool check_limit(const InputLimits *limits, Limit limit, int64_t amount, FilePlace place, Error *error)
{
    return amount <= limits->most[limit] || refuse(limits, limit, place, error);
}

bool check_model_size(const InputLimits *limits, int rows, int columns, int nonzeros, FilePlace place,
                      Error *error)
{
    return check_limit(limits, LIMIT_ROWS, rows, place, error) &&
           check_limit(limits, LIMIT_COLUMNS, columns, place, error) &&
           check_limit(limits, LIMIT_NONZEROS, nonzeros, place, error);
}

bool check_file_size(const InputLimits *limits, int64_t bytes, int64_t stored_bytes, const char *path,
                     Error *error)
{
    if (bytes > limits->unsuspected_bytes && bytes / limits->gzip_ratio > stored_bytes)
        return fail(error, ERROR_BAD_INPUT,
                    "%s: the gzip data unpacks too far; the limit is %" PRId64
                    " times its size. If the file is sound, unpack it first",
                    path, limits->gzip_ratio);
    return check_limit(limits, LIMIT_FILE_BYTES, bytes, (FilePlace){path, 0}, error);
}
