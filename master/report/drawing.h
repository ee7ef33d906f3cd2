/* A graph for the page to draw: a plugin's picture of a solution, or its graph of an LP solution. */
#pragma once

#include <jansson.h>

#include "common/model/model.h"
#include "coppice.h"

/* Borrows both. The values are of the model's columns. */
CoppiceDrawing *drawing_create(const Model *model, const double *values);
/* Frees the drawing, and returns what was drawn; NULL if that is nothing. */
json_t *drawing_finish(CoppiceDrawing *drawing);
/* For a model with no plugin: its fractional integer columns, joined where they share a short row. */
void draw_fractional_columns(CoppiceDrawing *drawing, double tolerance);
