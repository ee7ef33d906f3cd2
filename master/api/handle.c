/* The public API: handles and errors. */
#include "master/api/handle.h"

#include "common/options/suggest.h"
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
    if (coppice->out_of_memory || !memory_guard(make_call, &(Call){coppice, task, arguments}))
        coppice->error = (Error){ERROR_NO_MEMORY, "out of memory"};
    coppice->out_of_memory = coppice->error.kind == ERROR_NO_MEMORY;
    if (coppice->error.kind != ERROR_NONE && coppice->first_error.kind == ERROR_NONE)
        coppice->first_error = coppice->error;
    return error_code(&coppice->error);
}

CoppiceCode error_code(const Error *error)
{
    if (error->kind == ERROR_NONE)
        return COPPICE_OK;
    return error->kind == ERROR_BAD_INPUT ? COPPICE_BAD_INPUT : COPPICE_FAILED;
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

void coppice_free(Coppice *coppice)
{
    if (!coppice)
        return;
    if (coppice->world)
        world_leave(coppice->world);
    replace_model(coppice, NULL);
    drop_plugin(coppice);
    forget_settings(coppice, 0);
    array_free(&coppice->settings);
    forget_conflict(coppice);
    array_free(&coppice->shown_variables);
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

void coppice_set_watcher(Coppice *coppice, CoppiceWatcher *watcher, void *context)
{
    coppice->watcher = watcher;
    coppice->watcher_context = context;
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

static void pass_progress(void *context, const char *line)
{
    Coppice *coppice = context;
    coppice->log(coppice->log_context, COPPICE_LOG_PROGRESS, line);
}

Warnings handle_progress(Coppice *coppice)
{
    return (Warnings){coppice->log ? pass_progress : NULL, coppice};
}

static void pass_notice(void *context, const char *line)
{
    Coppice *coppice = context;
    coppice->log(coppice->log_context, COPPICE_LOG_NOTICE, line);
}

Warnings handle_notices(Coppice *coppice)
{
    return (Warnings){coppice->log ? pass_notice : NULL, coppice};
}

bool require_path(Coppice *coppice, const char *path)
{
    return (path && *path) || fail(&coppice->error, ERROR_BAD_INPUT, "a file's name is empty");
}

const char *coppice_closest_name(const char *word, int count, const char *const *names)
{
    return closest_name(word, names, count);
}
