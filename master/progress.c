#include "master/progress.h"

#include <inttypes.h>
#include <string.h>

#include "common/base/numerics.h"
#include "common/options/text.h"
#include "config.h"
#include "master/log.h"
#include "master/plugin/description.h"

#define LINES_UNDER_A_HEADER 25
#define PAUSE_SHARE 0.15 /* the pause between lines, as a share of the time so far */
#define SHORTEST_PAUSE 1.0
#define LONGEST_PAUSE 600.0
#define DIGITS 10

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static void show_size(Warnings log, const char *title, const Model *model, double seconds)
{
    int binaries = 0, nonzeros = model_nonzeros(model);
    for (int column = 0; column < model->columns; column++)
        binaries += model_is_binary(model, column);
    log_line(log, "%-10s %d row%s, %d column%s (%d binary, %d general integer), %d nonzero%s, at %.2f s",
             title, model->rows, plural(model->rows), model->columns, plural(model->columns), binaries,
             model_integer_count(model) - binaries, nonzeros, plural(nonzeros), seconds);
    int counts[MODEL_ENTITY_KINDS] = {0};
    for (int k = 0; k < model->entities.count; k++)
        counts[model->entities.items[k].kind]++;
    if (model->entities.count > 0)
        log_line(log,
                 "%-10s and entities: %d semi-continuous, %d partial integer, %d SOS1, %d SOS2, %d indicator",
                 "", counts[ENTITY_SEMICONTINUOUS], counts[ENTITY_PARTIAL_INTEGER], counts[ENTITY_SOS1],
                 counts[ENTITY_SOS2], counts[ENTITY_INDICATOR]);
}

static void introduce_plugin(Warnings log, const CoppicePlugin *plugin, const PluginBrief *brief)
{
    log_line(log, "%-10s %s", "Plugin", plugin->name);
    PluginBrief defaults = default_brief(plugin);
    for (int k = 0; brief && k < brief->settings.count; k++)
        if (strcmp(brief->settings.items[k], defaults.settings.items[k]) != 0)
            log_line(log, "%-10s %s.%s = %s", "Option", plugin->name, plugin->options[k].name,
                     brief->settings.items[k]);
    plugin_brief_free(&defaults);
}

static bool is_plugin_default(const CoppicePlugin *plugin, const char *name, const char *value)
{
    size_t length = strlen(name);
    for (const char *const *line = plugin ? plugin->defaults : NULL; line && *line; line++)
        if (strncmp(*line, name, length) == 0 && (*line)[length] == '=' &&
            strcmp(*line + length + 1, value) == 0)
            return true;
    return false;
}

void progress_introduce_solve(ProgressTable *table, const Job *job, const Outcome *outcome)
{
    const Model *model = outcome->model;
    static const char *const rank_names[] = {
        [TRANSPORT_THREADS] = "thread", [TRANSPORT_MPI] = "MPI rank", [TRANSPORT_SEEDED] = "simulated rank"};
    int workers = outcome->role_counts[ROLE_WORKER], pools = outcome->role_counts[ROLE_POOL];
    log_line(table->log, "Coppice %s", PACKAGE_VERSION);
    log_line(table->log, "%-10s %s on %d %s%s: %d worker%s, %d cut pool%s", "Layout",
             layout_name(outcome->layout), outcome->ranks, rank_names[job->transport], plural(outcome->ranks),
             workers, plural(workers), pools, plural(pools));
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        double value = option_load(option, &job->options);
        if (value != option->initial &&
            !is_plugin_default(job->plugin, option->name, option_value_text(option, value).text))
            log_line(table->log, "%-10s %s = %s", "Option", option->name,
                     option_value_text(option, value).text);
    }
    if (job->plugin)
        introduce_plugin(table->log, job->plugin, job->plugin_brief);
    log_line(table->log, "%-10s %s", model->maximize ? "Maximise" : "Minimise",
             job->model_path ? job->model_path : "a model built in memory");
    show_size(table->log, "Model", model, outcome->seconds);
}

void progress_introduce_problem(ProgressTable *table, const Problem *problem, bool seeks_feasibility,
                                const Outcome *outcome)
{
    if (seeks_feasibility)
        log_line(table->log, "The relaxation is unbounded, so the model is too if it has any solution.");
    if (problem->infeasible)
        log_line(table->log, "%-10s to %s, at %.2f s", "Presolved",
                 outcome->values ? "no better solution" : "infeasibility", outcome->seconds);
    else if (problem->options.presolve && !model_is_lp(problem->original))
        show_size(table->log, "Presolved", problem->model, outcome->seconds);
    table->lines = 0;
}

void progress_show(ProgressTable *table, const Outcome *outcome, const char *remark)
{
    if (table->lines++ % LINES_UNDER_A_HEADER == 0) {
        log_blank_line(table->log);
        log_line(table->log, "%9s %12s %10s %16s %16s %9s  %s", "Time", "Nodes", "Open", "Incumbent", "Bound",
                 "Gap", "Found by");
    }
    log_line(table->log, "%8.2fs %12" PRId64 " %10" PRId64 " %16s %16s %9s%s%s", outcome->seconds,
             outcome->effort.nodes, outcome->open_nodes,
             number_cell(outcome_shown(outcome, outcome->objective), DIGITS).text,
             number_cell(outcome_shown(outcome, outcome->bound), DIGITS).text,
             percent_cell(relative_gap(outcome->objective, outcome->bound)).text, *remark ? "  " : "",
             remark);
    table->last_shown = outcome->seconds;
    table->has_shown_bound |= isfinite(outcome->bound);
}

void progress_show_if_due(ProgressTable *table, const Outcome *outcome)
{
    double pause = clamp(PAUSE_SHARE * table->last_shown, SHORTEST_PAUSE, LONGEST_PAUSE);
    if (outcome->seconds >= table->last_shown + pause ||
        (isfinite(outcome->bound) && !table->has_shown_bound))
        progress_show(table, outcome, "");
}

void progress_close(ProgressTable *table, const Outcome *outcome)
{
    if (table->lines > 0)
        progress_show(table, outcome, "");
}
