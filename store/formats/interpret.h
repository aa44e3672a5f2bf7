/* From what a file holds to its designs: the one place where a reading is chosen. */
#ifndef FLOE_STORE_FORMATS_INTERPRET_H
#define FLOE_STORE_FORMATS_INTERPRET_H

#include "store/formats/reading.h"

/* Adds the designs to file->result, or fails, with candidates there if it is ambiguous. */
bool interpret(const contents *file, floe_error *error);

/* The user's options, and under them what the file states. */
read_options options_in_force(const contents *file);

/* The two ways in which interpret ends (outcome.c). */
bool accept_reading(const contents *file, const reading *way, floe_error *error);
bool offer_readings(const contents *file, const reading *ways, int count, floe_error *error);

#endif
