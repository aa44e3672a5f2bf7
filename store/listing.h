/* The catalogue's designs, filtered and sorted, to be read a page at a time. */
#ifndef FLOE_STORE_LISTING_H
#define FLOE_STORE_LISTING_H

#include "store/designs.h"

typedef enum {
    LISTING_BY_NAME,
    LISTING_BY_DATE,
    LISTING_BY_LENGTH,
    LISTING_BY_DIMENSION,
    LISTING_BY_EBN0,
    LISTING_BY_LIST,
    LISTING_BY_PRECODER,
    LISTING_BY_FER, /* the `rate` of a design_entry */
    LISTING_BY_FIGURE,
} listing_key;

/* Rising unless `descending`. Designs that lack the value come last either way. */
typedef struct {
    listing_key key;
    floe_figure_id figure; /* with LISTING_BY_FIGURE */
    bool descending;
} listing_order;

/* name, date, N, K, ebn0, L, precoder, fer or a figure's key, with "-" before it for descending. */
bool listing_order_parse(const char *text, listing_order *order, floe_error *error);

typedef struct listing listing;

/*
 * Finds the designs whose latest revision meets every term of `filter` (NULL or "" for all):
 *
 *   word, "two words"    in the name, note, tags, origin or precoder; ASCII case is ignored
 *   tag=paper            has this very tag
 *   N=512 K>=256         with =, <, <=, > or >=
 *   d_min>=16 tsb<1e-3   likewise for any figure
 *   ebn0=2 L=8 fer<1e-3  and for the settings and the stored FER
 *
 * Any text is a filter: a term with nothing after its sign, as while it is typed, is passed over,
 * and one that is not of these forms is a word. The order is fixed now, so open a new listing when
 * catalogue_generation moves. It holds no lock, and must be closed before its catalogue.
 */
listing *listing_open(catalogue *from, const char *filter, listing_order order, floe_error *error);
void listing_close(listing *self);

int listing_count(const listing *self);

/* Up to `count` rows from row `first` on. Designs deleted since it was opened are left out. */
bool listing_page(listing *self, int first, int count, design_entries *page, floe_error *error);

/* The row of a name, or -1: for keeping the cursor on it in a new listing. */
int listing_find(listing *self, const char *name);

#endif
