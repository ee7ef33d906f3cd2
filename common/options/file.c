#include <string.h>

#include "common/formats/formats.h"
#include "common/options/text.h"

#define BLANKS " \t"

typedef struct {
    SettingReceiver *receive;
    void *context;
    const char *path;
    Error *error;
} OptionFile;

static bool read_setting(void *context, char *line, long number)
{
    OptionFile *file = context;
    size_t length = strcspn(line, "#");
    while (length > 0 && strchr(BLANKS, line[length - 1]))
        length--;
    line[length] = '\0';
    char *name = line + strspn(line, BLANKS);
    if (!*name)
        return true;
    char *name_end = name + strcspn(name, BLANKS "=");
    char *value = name_end + strspn(name_end, BLANKS);
    value += *value == '=';
    value += strspn(value, BLANKS);
    *name_end = '\0';
    Error cause = {0};
    return file->receive(file->context, name, value, &cause) ||
           fail(file->error, cause.kind, "%s:%ld: %s", file->path, number, cause.message);
}

bool read_settings(const char *path, SettingReceiver *receive, void *context, Error *error)
{
    return read_lines(path, read_setting, &(OptionFile){receive, context, path, error}, error);
}
