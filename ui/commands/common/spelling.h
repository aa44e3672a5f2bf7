/* Guessing what a mistyped word was meant to be. */
#ifndef FLOE_UI_SPELLING_H
#define FLOE_UI_SPELLING_H

/* Start with only `typed` set. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL while no word is near enough */
    int distance;
} spelling;

void spelling_consider(spelling *guess, const char *word);

#endif
