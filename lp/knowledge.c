#include "lp/knowledge.h"

#include "common/domain/learning.h"
#include "common/wire/lasting.h"
#include "lp/heuristics/heuristics.h"
#include "lp/incumbent.h"
#include "lp/pricing/priced_node.h"
#include "lp/rules/reduced_costs.h"

static void wire_pseudocosts(Wire *wire, Search *search)
{
    PseudocostEntries entries = {0};
    for (int column = 0; !wire->reading && column < search->model->columns; column++) {
        PseudocostEntry entry = search->pseudocosts.known[column];
        entry.column = column;
        if (entry.way[DOWN].count + entry.way[DOWN].cutoffs + entry.way[UP].count + entry.way[UP].cutoffs > 0)
            array_push(&entries, entry);
    }
    wire_pseudocost_entries(wire, &entries, search->model->columns);
    if (wire->reading && !wire->failed)
        pseudocosts_learn_from_others(&search->pseudocosts, &entries);
    array_free(&entries);
}

static void wire_heuristics(Wire *wire, Search *search)
{
    Experience experience = wire->reading ? (Experience){0} : heuristics_experience(search);
    wire_experience(wire, &experience);
    if (wire->reading && !wire->failed)
        heuristics_inherit(search, &experience);
}

static void wire_knowledge(Wire *wire, Search *search)
{
    wire_revision(wire, 1);
    wire_pseudocosts(wire, search);
    wire_heuristics(wire, search);
    if (search->pricing)
        wire_priced_columns(wire, search);
    /* What follows rests on the cutoff. */
    bool is_confirmed = incumbent_is_confirmed(search);
    wire_bool(wire, &is_confirmed);
    if (!is_confirmed)
        return;
    wire_root_reduced_costs(wire, search);
    wire_learned(wire, search->domain);
}

Bytes knowledge_pack(Search *search)
{
    Wire wire = {0};
    wire_knowledge(&wire, search);
    return wire.bytes;
}

void knowledge_adopt(Search *search, Bytes bytes)
{
    Wire wire = wire_reader(bytes);
    wire_knowledge(&wire, search);
    if (wire.failed)
        search_give_up(search, "a worker cannot read what the checkpoint holds for it");
}
