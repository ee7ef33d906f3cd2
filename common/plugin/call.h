/* One call of one of a plugin's callbacks. The services collect what it asks for, in its own columns, and the
 * role acts on that once it has returned. */
#pragma once

#include "common/plugin/instance.h"

/* What a callback may do beyond the services that all have. */
typedef enum {
    MAY_SUBMIT = 1 << 0,
    MAY_TIGHTEN = 1 << 1,
    MAY_CUT = 1 << 2,
    MAY_CUT_LOCALLY = 1 << 3,
    MAY_SET_DATA = 1 << 4,
    MAY_READ_TABLEAU = 1 << 5,
    MAY_BRANCH = 1 << 6,
    ON_MASTER = 1 << 7,
    MAY_GIVE_MODEL = 1 << 8,
    MAY_SHAPE = 1 << 9,
    MAY_PACK = 1 << 10,
    MAY_PRICE = 1 << 11,
    MAY_GIVE_POINTS = 1 << 12,
    MAY_STEER = 1 << 13, /* local trees */
} Permits;

/* For the node in hand, or for one child of a candidate. */
typedef struct {
    BoundChanges bounds;
    CutList cuts; /* of scope 1 if they are local; one that is packed has no entries until it is expanded */
    PricedBounds variable_bounds;
    Bytes data;
    bool has_data, pruned;
} Wishes;

typedef ARRAY(Wishes) WishedCandidate;

struct CoppiceCall {
    PluginInstance *instance;
    const char *hook;
    unsigned permits;
    const CoppiceNode *node; /* or NULL */
    Wishes wishes;
    ARRAY(WishedCandidate) candidates;
    bool has_lower_side; /* some cut was turned round */

    ARRAY(CoppiceVariable) shown_variables;
    PricedVariable *expanded; /* in `expand_variable` */
    VariableList priced;
    double pricing_bound;
    CutList extreme_points;
};

CoppiceCall call_begin(PluginInstance *instance, const char *hook, unsigned permits, const CoppiceNode *node);
/* Takes the callback's code, and says whether all is well. */
bool call_end(CoppiceCall *call, CoppiceCode code);
void call_free(CoppiceCall *call);

/* Runs a callback unless the plugin has failed, and says whether all is well. */
#define CALL_FUNCTION(call, function, ...)                                                                   \
    call_end(call, (call)->instance->error.kind == ERROR_NONE ? (function)(call, __VA_ARGS__) : COPPICE_OK)
#define CALL(call, hook, ...) CALL_FUNCTION(call, (call)->instance->plugin->hook, __VA_ARGS__)

/* For services. These fail the call with a message that names the service, and return false. */
bool call_misuse(CoppiceCall *call, const char *service, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool call_permits(CoppiceCall *call, const char *service, unsigned permits);
bool call_has_bounds(CoppiceCall *call, const char *service, double lower, double upper);
bool call_has_column(CoppiceCall *call, const char *service, int column);
/* The indices are of `count` things of this kind, such as "row". */
bool call_has_index(CoppiceCall *call, const char *service, int index, const char *kind, int count);
bool call_has_entries(CoppiceCall *call, const char *service, SparseVector entries, const char *kind,
                      int count);

/* The entries times the sign, in order and added up, in arrays that the caller frees. */
SparseVector tidy_entries(SparseVector entries, double sign);
/* sign·entries·x <= sign·side, with the entries in order and added up. */
Cut *tidy_cut(SparseVector entries, double sign, double side, Scope scope);

/* The cut, on the plugin's columns, that these bytes stand for; or NULL if the plugin fails. */
Cut *plugin_expand_cut(PluginInstance *instance, Bytes packed);
/* Appends the wished cuts as cuts of the searched model, where the local ones get that scope. */
void plugin_take_cuts(PluginInstance *instance, const Wishes *wishes, Scope local, Component source,
                      CutList *cuts);
/* The plugin's half of the door for solutions. It accepts a NULL instance, and a NULL list for the cuts that
 * the callback adds. */
bool plugin_admits(PluginInstance *instance, const double *original_values, CutList *cuts);
