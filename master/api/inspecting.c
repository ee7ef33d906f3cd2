/* The public API: looking into a checkpoint. */
#include "master/api/handle.h"
#include "master/checkpoint/inspect.h"

static void inspect(Coppice *coppice, const void *path)
{
    Job job = {.checkpoint_path = path,
               .solution_path = coppice->files[COPPICE_SOLUTION_FILE],
               .json_path = coppice->files[COPPICE_JSON_FILE],
               .log = handle_progress(coppice),
               .warnings = handle_warnings(coppice)};
    if (require_path(coppice, path))
        inspect_checkpoint(&job, &coppice->error);
}

CoppiceCode coppice_inspect(Coppice *coppice, const char *path)
{
    return run_call(coppice, inspect, path);
}
