/* Parcels between ranks: messages with the subtrees in them, and the problems that begin an epoch. */
#include "tests/fuzz/searches.h"

#include <string.h>

#include "common/transport/rank.h"
#include "lp/tree/annex.h"
#include "lp/tree/subtree.h"
#include "tests/support/example_message.h"

#define RANKS 8

/* Its nodes have the most in them. */
static const Checkpoint *receivers_search(void)
{
    return stopped_search(LOCAL_SEARCH);
}

static void unpack_paths(const Model *model, const Node *node)
{
    PathChanges changes = {0};
    for (const Ancestor *ancestor = node->parent; ancestor; ancestor = ancestor->parent) {
        Annex annex = {0};
        ancestor_unpack_annex(ancestor, model->columns, &annex);
        annex_free(&annex);
        assert_true(ancestor_unpack(ancestor, model->columns, &changes));
    }
    array_free(&changes);
}

/* Gives no bytes if these are no subtree. */
static Bytes repacked_subtree(const Model *model, Bytes bytes)
{
    BoundChanges bounds = {0};
    NodeList nodes = {0};
    Bytes again = subtree_unpack(model, bytes, &bounds, &nodes) ? subtree_pack(model, &bounds, &nodes).nodes
                                                                : (Bytes){0};
    for (int k = 0; k < nodes.count; k++) {
        unpack_paths(model, nodes.items[k]);
        node_free(nodes.items[k]);
    }
    array_free(&nodes);
    array_free(&bounds);
    return again;
}

static void run_subtree(const Model *model, Bytes bytes)
{
    Bytes first = repacked_subtree(model, bytes);
    if (first.size == 0)
        return;
    Bytes second = repacked_subtree(model, first);
    assert_same_bytes(first, second);
    free(first.data);
    free(second.data);
}

static void run_nested(const Model *model, const Message *message)
{
    if (message->kind == MESSAGE_LEASE)
        run_subtree(model, message->lease.subtree.nodes);
    if (message->kind != MESSAGE_TREE_PART)
        return;
    for (Wire wire = wire_reader(message->part.subtrees); wire.position < wire.bytes.size && !wire.failed;) {
        Subtree subtree = {0};
        wire_subtree_record(&wire, &subtree);
        run_subtree(model, subtree.nodes);
        free(subtree.nodes.data);
    }
}

/* These two read from one wire, and write to the other what they have accepted. */
static void pass_message(Wire *from, Wire *to)
{
    const Problem *problem = receivers_search()->contents.problem;
    Message message;
    wire_message(from, &message, problem);
    if (!from->failed) {
        run_nested(problem->model, &message);
        wire_message(to, &message, problem);
    }
    message_clear(&message);
}

static void pass_epoch(Wire *from, Wire *to)
{
    Layout layout = {.ranks = RANKS};
    Problem *problem = NULL;
    wire_epoch(from, &layout, &problem);
    if (!from->failed) {
        double *values = NEW(double, problem->model->columns),
               *original = NEW(double, problem->original->columns);
        problem_restore(problem, values, original);
        problem_project(problem, original, values);
        free(values);
        free(original);
        wire_epoch(to, &layout, &problem);
    }
    problem_free(problem);
}

/* Gives no bytes if the parcel is refused. */
static Bytes repacked_parcel(Bytes bytes)
{
    Parcel *parcel = parcel_create((Bytes){COPY(bytes.data, bytes.size), bytes.size});
    Wire from = parcel_contents(parcel), to = parcel_begin(parcel->envelope);
    (parcel->envelope.kind == PARCEL_EPOCH ? pass_epoch : pass_message)(&from, &to);
    parcel_free(parcel);
    if (!from.failed)
        return to.bytes;
    free(to.bytes.data);
    return (Bytes){0};
}

static bool run_parcel(Bytes input)
{
    Bytes first = repacked_parcel(input);
    if (first.size == 0)
        return false;
    Bytes second = repacked_parcel(first);
    assert_same_bytes(first, second);
    free(first.data);
    free(second.data);
    return true;
}

static void add_message(Seeds *seeds, Message *message)
{
    Wire wire = parcel_begin((Envelope){.kind = PARCEL_MESSAGE});
    wire_message(&wire, message, receivers_search()->contents.problem);
    array_push(seeds, wire.bytes);
}

static void make_seeds(Seeds *seeds)
{
    for (MessageKind kind = 0; kind < MESSAGE_KINDS; kind++) {
        Message message = example_message(kind, receivers_search()->contents.problem);
        add_message(seeds, &message);
        message_clear(&message);
    }
    for (int kind = 0; kind < SEARCH_KINDS; kind++) {
        const Checkpoint *search = stopped_search(kind);
        add_message(seeds, &(Message){MESSAGE_TREE_PART,
                                      .part.subtrees = find_section(&search->file, NODES_SECTION)->payload});
        Wire wire = parcel_begin((Envelope){.kind = PARCEL_EPOCH});
        Layout layout = {LAYOUT_COMPACT, RANKS, .counts = {1, 1, RANKS, RANKS, 1}};
        wire_epoch(&wire, &layout, (Problem **)&search->contents.problem);
        array_push(seeds, wire.bytes);
    }
}

const FuzzTarget message_target = {"message", run_parcel, make_seeds};
