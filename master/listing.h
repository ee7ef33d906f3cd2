/* The best solutions that differ in their discrete choices, for the options `best` and `all-optimal`. Of
 * those with the same choices it holds the best. */
#pragma once

#include "common/options/goals.h"

typedef struct {
    double objective;
    double *values;
    DoubleArray choices;
} Listed;

/* All zeros is the empty list. */
typedef struct {
    ARRAY(Listed *) solutions; /* best first */
    void *by_choices;          /* a tree of <search.h> */
} Listing;

typedef enum { LISTING_UNCHANGED, LISTING_IMPROVED_ONE, LISTING_GAINED_ONE } ListingChange;

/* Copies the values, which are feasible, if they deserve a place. */
ListingChange listing_add(Listing *listing, const Model *model, const Options *options, const double *values);
/* The largest objective that is still worth looking for. */
double listing_cutoff(const Listing *listing, const Options *options);
/* Is it a list of all optimal solutions that has no room for more? */
bool listing_is_capped(const Listing *listing, const Options *options);
void listing_free(Listing *listing);
/* Reading adds to the list. */
void wire_listing(Wire *wire, Listing *listing, const Model *model, const Options *options);
