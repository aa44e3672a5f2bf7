/* The list of the best swaps, which follows the edits for as long as it is open. */
#ifndef FLOE_UI_TUI_SUGGESTIONS_H
#define FLOE_UI_TUI_SUGGESTIONS_H

#include "ui/reports/swap_advice.h"
#include "ui/tui/widgets/list.h"
#include "ui/tui/workbench.h"

enum {
    SUGGESTIONS_LISTED = 12
};

struct editor;

/* Zeroed, it is closed. */
typedef struct {
    bool open;
    swap_question question; /* its goal follows the chosen one */
    uint64_t version;       /* of the document that `work` is about */
    link_choice link;       /* likewise */
    struct suggestions_task *work;
    bool ready; /* `work` has ended, and the list shows it */
    list list;
} suggestions;

/* With the limit of `request`. It takes the focus. */
void suggestions_open(struct editor *owner, floe_advice_request request);
void suggestions_close(suggestions *self);

/* True on news. */
bool suggestions_poll(suggestions *self, workbench *bench);

/* The two channels of the row under the cursor, if there is one. */
bool suggestions_chosen(const suggestions *self, int *i, int *j);

void suggestions_draw(struct editor *owner, area box);

#endif
