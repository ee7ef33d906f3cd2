#include "lp/tree/annex.h"

#include "common/wire/lasting.h"

void annex_free(Annex *annex)
{
    cut_list_free(&annex->rows);
    priced_bounds_free(&annex->variable_bounds);
    free(annex->data.data);
    free(annex->local_trees.data);
    array_free(&annex->nonzero_members);
    *annex = (Annex){0};
}

void wire_annex(Wire *wire, Annex *annex, int columns)
{
    wire_revision(wire, 1);
    wire_cut_list(wire, &annex->rows, columns);
    wire_priced_bounds(wire, &annex->variable_bounds);
    wire_bool(wire, &annex->has_data);
    if (annex->has_data)
        wire_bytes(wire, &annex->data);
    wire_bool(wire, &annex->is_prelude);
    wire_index(wire, &annex->history.column, columns > 0 ? columns : 1);
    wire_bool(wire, &annex->history.upper);
    bool steers = annex->local_trees.size > 0;
    wire_bool(wire, &steers);
    if (steers)
        wire_bytes(wire, &annex->local_trees);
    wire_array(wire, &annex->nonzero_members);
    for (int k = 0; k < annex->nonzero_members.count; k++)
        wire_index(wire, &annex->nonzero_members.items[k], columns);
}
