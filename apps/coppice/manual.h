/* Texts that the build installs, made from the tables of commands, flags and options. */
#pragma once

void print_man_page(void);
void print_bash_completion(void);
