#include "master/log.h"

#include <math.h>

#include "common/base/plain.h"

void log_line(Warnings log, const char *format, ...)
{
    if (!log.receive)
        return;
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(line, sizeof line, format, arguments);
    va_end(arguments);
    log.receive(log.context, line);
}

void log_blank_line(Warnings log)
{
    log_line(log, "%s", "");
}

Cell number_cell(double value, int digits)
{
    Cell result = {"-"};
    if (!isnan(value))
        format_plainly(result.text, sizeof result.text, "%.*g", digits, value);
    return result;
}

Cell percent_cell(double share)
{
    Cell result = {"-"};
    double percent = 100 * share;
    bool fits_two_decimals = percent == 0 || (percent >= 0.01 && percent < 1e4);
    if (!isnan(share))
        format_plainly(result.text, sizeof result.text, fits_two_decimals ? "%.2f%%" : "%.1e%%", percent);
    return result;
}
