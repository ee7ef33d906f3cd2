/* The public API: handles, errors and options. */
#include "master/api/handle.h"

#include <stdio.h>

#include "common/options/suggest.h"
#include "common/options/text.h"
#include "config.h"

typedef struct {
    Coppice *coppice;
    void (*task)(Coppice *coppice, const void *arguments);
    const void *arguments;
} Call;

static void make_call(void *context)
{
    Call *call = context;
    call->task(call->coppice, call->arguments);
}

CoppiceCode run_call(Coppice *coppice, void (*task)(Coppice *coppice, const void *arguments),
                     const void *arguments)
{
    coppice->error.kind = ERROR_NONE;
    if (coppice->out_of_memory || !memory_guard(make_call, &(Call){coppice, task, arguments})) {
        coppice->out_of_memory = true;
        coppice->error = (Error){ERROR_OTHER, "out of memory"};
    }
    if (coppice->error.kind == ERROR_NONE)
        return COPPICE_OK;
    return coppice->error.kind == ERROR_BAD_INPUT ? COPPICE_BAD_INPUT : COPPICE_FAILED;
}

void replace_text(char **text, const char *replacement)
{
    char *copy = replacement ? duplicate_text(replacement) : NULL;
    free(*text);
    *text = copy;
}

const char *coppice_version(void)
{
    return PACKAGE_VERSION;
}

Coppice *coppice_create(void)
{
    Coppice *coppice = calloc(1, sizeof *coppice);
    if (coppice)
        coppice->options = default_options();
    return coppice;
}

static void free_model(Coppice *coppice, const void *unused)
{
    (void)unused;
    replace_model(coppice, NULL);
}

void coppice_free(Coppice *coppice)
{
    if (!coppice)
        return;
    if (coppice->world)
        world_leave(coppice->world);
    run_call(coppice, free_model, NULL);
    forget_conflict(coppice);
    free(coppice->source_path);
    for (int file = 0; file < FILE_KINDS; file++)
        free(coppice->files[file]);
    free(coppice);
}

const char *coppice_error(const Coppice *coppice)
{
    return coppice->error.kind == ERROR_NONE ? "" : coppice->error.message;
}

void coppice_set_log(Coppice *coppice, CoppiceLog *log, void *context)
{
    coppice->log = log;
    coppice->log_context = context;
}

static void pass_warning(void *context, const char *line)
{
    Coppice *coppice = context;
    coppice->log(coppice->log_context, COPPICE_LOG_WARNING, line);
}

Warnings handle_warnings(Coppice *coppice)
{
    return (Warnings){coppice->log ? pass_warning : NULL, coppice};
}

static void set_option(Coppice *coppice, const void *arguments)
{
    const char *const *name_and_value = arguments;
    if (!name_and_value[0] || !name_and_value[1])
        fail(&coppice->error, ERROR_BAD_INPUT, "an option needs a name and a value");
    else
        options_set(&coppice->options, name_and_value[0], name_and_value[1], &coppice->error);
}

CoppiceCode coppice_set_option(Coppice *coppice, const char *name, const char *value)
{
    return run_call(coppice, set_option, (const char *[]){name, value});
}

bool require_path(Coppice *coppice, const char *path)
{
    return (path && *path) || fail(&coppice->error, ERROR_BAD_INPUT, "a file's name is empty");
}

static void read_options(Coppice *coppice, const void *path)
{
    if (require_path(coppice, path))
        options_read(&coppice->options, path, &coppice->error);
}

CoppiceCode coppice_read_options(Coppice *coppice, const char *path)
{
    return run_call(coppice, read_options, path);
}

bool coppice_describe_option(int index, CoppiceOption *option)
{
    if (index < 0 || index >= option_count)
        return false;
    const Option *row = &option_table[index];
    *option = (CoppiceOption){.name = row->name, .meaning = row->meaning};
    snprintf(option->default_value, sizeof option->default_value, "%s",
             option_value_text(row, row->initial).text);
    snprintf(option->range, sizeof option->range, "%s", option_range_text(row).text);
    return true;
}

const char *coppice_closest_name(const char *word, const char *const *names, int count)
{
    return closest_name(word, names, count);
}
