/* How large an input may be. The limits lie well above real models; they keep a damaged or runaway file from
 * taking all of a machine's memory or time before it is refused. */
#pragma once

#include <stdint.h>

#include "common/base/error.h"

typedef enum {
    LIMIT_ROWS,
    LIMIT_COLUMNS,
    LIMIT_NONZEROS,
    LIMIT_LINE_BYTES,
    LIMIT_FILE_BYTES,
    LIMIT_KINDS
} Limit;

typedef struct {
    int64_t most[LIMIT_KINDS];
    /* Past so many bytes, a file may not be so many times the size of its gzip data. */
    int64_t unsuspected_bytes, gzip_ratio;
} InputLimits;

extern const InputLimits input_limits;

/* What an error names. Line 0 stands for the whole file. */
typedef struct {
    const char *path;
    long line;
} FilePlace;

/* Each fails as bad input past a limit. */
bool check_limit(const InputLimits *limits, Limit limit, int64_t amount, FilePlace place, Error *error);
bool check_model_size(const InputLimits *limits, int rows, int columns, int nonzeros, FilePlace place,
                      Error *error);
/* For a file of which `bytes` have been unpacked from `stored_bytes`. */
bool check_file_size(const InputLimits *limits, int64_t bytes, int64_t stored_bytes, const char *path,
                     Error *error);
