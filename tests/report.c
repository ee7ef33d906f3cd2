/* The record of a search, the size of its page, and the ranks' timesheets. tests/page.py tests the page
 * itself. With an argument, the page of the synthetic search is kept under that name. */
#include "tests/support/check.h"

#include <string.h>

#include "common/model/builder.h"
#include "master/report/describe.h"
#include "master/report/drawing.h"
#include "master/report/page.h"
#include "master/timesheets.h"
#include "tests/support/checked_solve.h"
#include "tests/support/files.h"

#define DAY 86400.0
#define PAGE_LIMIT 2000000

static const char *kept_page;

/* Each '<' takes six bytes on the page. */
static Model *model_with_costly_names(int columns)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < columns; column++) {
        char name[400];
        int length = snprintf(name, sizeof name, "</script>%d", column);
        memset(name + length, '<', sizeof name - 1 - (size_t)length);
        name[sizeof name - 1] = 0;
        builder_add_column(&builder, name, 1, 0, 1, true);
    }
    return builder_finish(&builder);
}

static void send_sheets(Record *record, Outcome *outcome, Random *random, double progress)
{
    static Statement statement;
    for (int rank = 0; rank < outcome->ranks; rank++) {
        Timesheet *sheet = &statement.timesheet;
        *sheet = outcome->timesheets ? outcome->timesheets[rank] : (Timesheet){0};
        sheet->rank = rank;
        double seconds = outcome->seconds - sheet->age, side = (double)rank / outcome->ranks;
        bool idles = progress < 0.05 * side || progress > 1 - 0.1 * side;
        for (int k = 0; k < 4; k++) {
            Activity busy =
                random_between(random, 0, 1) ? ACTIVITY_LP : random_between(random, 0, ACTIVITY_TREE);
            timesheet_book(sheet, idles ? ACTIVITY_IDLE : busy, seconds / 4);
        }
        sheet->first_search = 0.05 * side * sheet->age, sheet->last_search = (1 - 0.1 * side) * sheet->age;
        sheet->messages = sheet->bytes = (int64_t)(1e6 * sheet->age);
        record_statement(record, outcome, &statement, false);
        take_timesheet(outcome, sheet);
    }
}

/* Continues the record by a run of this length, which is that part of the whole search. */
static void simulate_run(Record *record, Outcome *outcome, double seconds, double from, double to)
{
    enum { STEPS = 20000, STEPS_PER_SHEET = 500 };
    Random random = {1};
    for (int step = 1; step <= STEPS; step++) {
        double part = pow((double)step / STEPS, 4), progress = from + (to - from) * part;
        outcome->seconds = seconds * part;
        outcome->objective = 1234.56789012345 + 90 * pow(1 - progress, 9) + 10 * (1 - progress);
        outcome->bound = 1234.56789012345 - 100 * pow(1 - progress, 3);
        outcome->effort.nodes = (int64_t)(1e9 * progress);
        outcome->open_nodes = (int64_t)(1e8 * progress * (1 - progress));
        const char *source =
            step % 3 ? "heuristics.rins" : "<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<";
        array_push(&outcome->incumbents,
                   (IncumbentRecord){outcome->seconds, outcome->objective, duplicate_text(source)});
        record_standing(record, outcome);
        if (step % STEPS_PER_SHEET == 0)
            send_sheets(record, outcome, &random, progress);
    }
}

static Bytes saved(Record *record, const Outcome *outcome)
{
    Wire wire = {0};
    wire_record(&wire, record, outcome);
    return wire.bytes;
}

static double booked_seconds(const Timeline *timeline)
{
    double total = 0;
    for (int cell = 0; cell < timeline->rows * timeline->slots; cell++)
        for (int k = 0; k < ACTIVITY_COUNT; k++)
            total += timeline->cells[cell].seconds[k];
    return total;
}

static json_t *picture_of(const Model *model, const double *values, int vertices)
{
    CoppiceDrawing *drawing = drawing_create(model, values);
    for (int k = 0; k < vertices; k++) {
        coppice_draw_vertex(drawing, k < 200 ? NULL : "", -1 + (k < 200) * (k + 1), k % 5, k * cos(k),
                            k * sin(k));
        coppice_draw_edge(drawing, k - 44, k, -1, k % 5);
    }
    return drawing_finish(drawing);
}

static char *page_of(const Outcome *outcome, const Record *record, int vertices)
{
    Job job = {.options = default_options(), .model_path = "synthetic.mps"};
    char *data = json_for_page(
        describe_search(&job, outcome, record, picture_of(outcome->model, outcome->values, vertices)));
    assert_null(strchr(data, '<'));
    char *page = make_page(data);
    if (kept_page && vertices == 800)
        assert_true(write_page(kept_page, data, &(Error){0}));
    free(data);
    return page;
}

TEST(a_billion_nodes_on_a_thousand_ranks_fit_in_two_megabytes_across_a_resume)
{
    Model *model = model_with_costly_names(3000);
    Record first = {0}, record = {0};
    Outcome before = {.model = model, .ranks = 100}, outcome = {.model = model, .ranks = 1000};
    simulate_run(&first, &before, 20 * DAY, 0, 0.2);
    Bytes bytes = saved(&first, &before);
    Wire wire = wire_reader(bytes);
    wire_record(&wire, &record, &outcome);
    assert_true(!wire.failed && wire.position == bytes.size);
    simulate_run(&record, &outcome, 80 * DAY, 0.2, 1);

    assert_near(booked_seconds(&record.timeline) / DAY, 100 * 20 + 1000 * 80, 10);
    assert_int_equal(record.timeline.rows, 1000);
    assert_true(record.resumes.count == 1 && record.resumes.items[0] == 20 * DAY);
    assert_near(record.improvements.items[0].objective, before.incumbents.items[0].objective, 0);
    assert_near(array_last(&record.improvements).objective, outcome.objective, 0);
    assert_true(record.improvements.count <= 500 && record.readings.count < 2500);

    outcome.values = NEW(double, model->columns);
    for (int column = 0; column < model->columns; column++)
        outcome.values[column] = 1 / 3.0;
    for (int bin = 0; bin < DEPTH_BINS; bin++)
        for (int in_kernel = 0; in_kernel <= 1; in_kernel++)
            outcome.by_role[ROLE_WORKER].nodes_by_depth[in_kernel][bin] =
                (int64_t)(1e7 * exp(-pow(bin - 45, 2) / 300));
    for (int k = 0; k < COMPONENT_COUNT; k++)
        outcome.by_role[ROLE_WORKER].components[k] =
            (ComponentStatistics){1000000000, 1000000000, k, DAY * k};
    for (int vertices = 800; vertices <= 3200;
         vertices *= 4) { /* a picture that just fits, and one that does not */
        char *page = page_of(&outcome, &record, vertices);
        print_message("# the page has %zu bytes\n", strlen(page));
        assert_true(strlen(page) < PAGE_LIMIT);
        assert_int_equal(strstr(page, "\"truncated\":true") != NULL, vertices > 800);
        free(page);
    }
    free(bytes.data);
    record_free(&first), record_free(&record);
    outcome_clear(&before), outcome_clear(&outcome);
    model_free(model);
}

TEST(ranks_beyond_the_rows_of_the_timeline_share_them)
{
    Timeline timeline = {0};
    for (int rank = 0; rank < 10000; rank++) {
        Timesheet sheet = {.rank = rank};
        timesheet_book(&sheet, ACTIVITY_LP, 3);
        timeline_add(&timeline, 10000, 0, &(Timesheet){0}, &sheet);
    }
    assert_int_equal(timeline.rows, TIMELINE_ROWS);
    assert_near(booked_seconds(&timeline), 30000, 0.1);
    timeline_free(&timeline);
}

TEST(a_damaged_record_is_read_safely)
{
    Outcome outcome = {.ranks = 1};
    Record record = {0};
    simulate_run(&record, &outcome, 0.02, 0, 1);
    Bytes bytes = saved(&record, &outcome);
    Random random = {2};
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
        Bytes damaged = {COPY(bytes.data, bytes.size), bytes.size};
        for (int k = 0; k < 10; k++)
            damaged.data[random_between(&random, 0, (int)bytes.size - 1)] = (uint8_t)random_bits(&random);
        Record read = {0};
        Wire wire = wire_reader(damaged);
        wire_record(&wire, &read, &outcome);
        refused += wire.failed;
        if (!wire.failed)
            timeline_add(&read.timeline, 1, read.run_began, &(Timesheet){0}, &outcome.timesheets[0]);
        record_free(&read);
        free(damaged.data);
    }
    assert_in_range(refused, 1, 299);
    free(bytes.data);
    record_free(&record);
    outcome_clear(&outcome);
}

TEST(every_depth_falls_into_its_bin)
{
    for (int depth = 0; depth < 3000; depth++) {
        int bin = bin_of_depth(depth);
        assert_true(least_depth_of_bin(bin) <= depth);
        assert_true(depth < least_depth_of_bin(bin + 1) || bin == DEPTH_BINS - 1);
    }
}

static void assert_accounts_balance(const Outcome *outcome, Timesheet *total)
{
    int64_t messages = 0, received = 0, nodes = 0;
    for (int rank = 0; rank < outcome->ranks; rank++) {
        const Timesheet *sheet = &outcome->timesheets[rank];
        double seconds = 0;
        for (int k = 0; k < ACTIVITY_COUNT; k++) {
            seconds += sheet->seconds[k];
            total->seconds[k] += sheet->seconds[k];
        }
        assert_near(seconds, sheet->age, 1e-6);
        assert_true(sheet->age >= outcome->seconds - 1e-6);
        assert_true(sheet->first_search <= sheet->last_search && sheet->last_search <= sheet->age);
        messages += sheet->messages;
        received += sheet->received;
    }
    assert_true((messages > 0) == (outcome->ranks > 1) && (received > 0) == (outcome->ranks > 1));
    for (int bin = 0; bin < DEPTH_BINS; bin++)
        nodes +=
            outcome->statistics.nodes_by_depth[false][bin] + outcome->statistics.nodes_by_depth[true][bin];
    assert_in_range(nodes, outcome->statistics.counters[NODES],
                    outcome->statistics.counters[NODES] + outcome->ranks);
}

TEST(each_second_and_each_node_of_a_solve_is_booked_once)
{
    Timesheet total = {0};
    for (int seed = 0; seed < 6; seed++) {
        Random random = {seed};
        Model *model = random_hard_model(&random, 1e7, 1);
        Job job = {.options = default_options(),
                   .model = model,
                   .ranks = seed % 2 ? 5 : 2,
                   .report_path = "report.html"};
        job.options.layout = seed % 2 ? LAYOUT_SPLIT : LAYOUT_COMPACT;
        job.options.kernel = seed < 3 ? KERNEL_ALWAYS : KERNEL_OFF;
        job.options.root_restarts = job.options.tree_restarts = 0;
        Outcome outcome;
        assert_true(solve(&job, &outcome, &(Error){0}));
        assert_accounts_balance(&outcome, &total);
        if (seed % 2) /* the manager's rank never searches */
            assert_true(outcome.timesheets[1].seconds[ACTIVITY_LP] == 0 &&
                        outcome.timesheets[1].first_search == 0);
        outcome_clear(&outcome);
        model_free(model);
    }
    for (int k = 0; k < ACTIVITY_COUNT; k++)
        assert_true(total.seconds[k] > 0);
}

int main(int count, char **words)
{
    kept_page = count > 1 ? words[1] : NULL;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_billion_nodes_on_a_thousand_ranks_fit_in_two_megabytes_across_a_resume),
        cmocka_unit_test(ranks_beyond_the_rows_of_the_timeline_share_them),
        cmocka_unit_test(a_damaged_record_is_read_safely),
        cmocka_unit_test(every_depth_falls_into_its_bin),
        cmocka_unit_test(each_second_and_each_node_of_a_solve_is_booked_once),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
