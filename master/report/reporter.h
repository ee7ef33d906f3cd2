/* The master's part in the report and the live view: it keeps the record, writes the page and runs the
 * server.
 */
#pragma once

#include "master/live/live.h"
#include "master/report/record.h"

/* All zeros records nothing. */
typedef struct {
    bool is_recording, has_warned, has_concluded;
    bool is_describing; /* a plugin that is drawing may poll */
    Record record;
    Live *live;
} Reporter;

/* Before the model is read. A failure is left in the master's error. */
bool reporter_open(Master *master);
void reporter_begin_epoch(Master *master);
/* Takes timesheets and pauses, and reads farewells. */
void reporter_handle(Master *master, Message *message);
/* Cheap enough for every tick and poll. */
void reporter_tick(Master *master);
/* Rewrites the report during the search, where a failure is only a warning. */
void reporter_save(Master *master);
/* Completes the timesheets, once the outcome's time is final. */
void reporter_close_timesheets(Master *master);
/* Writes the report of the final outcome. */
void reporter_conclude(Master *master);
void reporter_free(Reporter *reporter);

/* The page's data, as things stand. Release with free(). */
char *reporter_data(Master *master);
/* Sections of the checkpoint. */
void wire_history(Wire *wire, Master *master);
void wire_unchecked_cuts(Wire *wire, Master *master);
