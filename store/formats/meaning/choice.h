/* From what a file holds to its designs: the one place where a reading is chosen. */
#ifndef FLOE_STORE_FORMATS_MEANING_CHOICE_H
#define FLOE_STORE_FORMATS_MEANING_CHOICE_H

#include "store/formats/meaning/convention.h"

/* Adds the designs to file->result, or fails, with candidates there if it is ambiguous. */
bool choose_designs(const file_arrays *file, floe_error *error);

/* The user's options, and under them what the file states. */
read_options options_in_force(const file_arrays *file);

/* Fails, naming the line, if later code does more to the array than is `harmless`. */
bool check_unchanged(const number_array *array, array_change harmless, floe_error *error);

/* The two ways in which choose_designs ends (report.c). */
bool accept_convention(const file_arrays *file, const convention *way, floe_error *error);
bool offer_conventions(const file_arrays *file, const convention *ways, int count,
                       floe_error *error);

#endif
