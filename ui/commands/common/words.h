/*
 * Splitting a line of the prompt's language into words, with '...' and "..." quotes, \ escapes,
 * # comments and ~/ for home; and guessing what a mistyped word was meant to be.
 */
#ifndef FLOE_UI_WORDS_H
#define FLOE_UI_WORDS_H

#include "base/error.h"

/* Zeroed, it is empty. It owns its words. */
typedef struct {
    char **words;
    int count;
} word_list;

/* Adds the line's words. On an unclosed quote it fails, having added them all the same. */
bool words_split(const char *line, word_list *list, floe_error *error);

void words_add(word_list *list, const char *word);
void words_free(word_list *list);

/* Sorts them, and drops repeats. */
void words_sort(word_list *list);

/* The word as it must be typed to come back whole. The caller frees it. */
char *words_quote(const char *word);

/* The words as a line, each quoted where it needs to be. The caller frees it. */
char *words_join(const char *const *words, int count);

/* Start with only `typed` set. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL while no word is near enough */
    int distance;
} nearest_word;

void nearest_word_consider(nearest_word *guess, const char *word);

#endif
