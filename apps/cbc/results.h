/* The result in CBC's words: its solution file, and the lines of its log that programs read. */
#pragma once

#include "commands.h"

CoppiceCode write_solution_file(Coppice *coppice, const Request *request);
void print_model_lines(Coppice *coppice, const Request *request);
void print_result_lines(Coppice *coppice);
