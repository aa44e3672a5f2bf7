/* What commands work on, whether in the shell, a script or the workbench. One thread uses it. */
#ifndef FLOE_UI_SESSION_H
#define FLOE_UI_SESSION_H

#include "fer/fer.h"
#include "plugins/registry.h"
#include "sim/cluster.h"
#include "store/catalogue.h"
#include "ui/session/comparison.h"
#include "ui/session/document.h"
#include "ui/session/link_choice.h"
#include "ui/session/overrides.h"

typedef enum {
    SESSION_SHELL,
    SESSION_SCRIPT,
    SESSION_WORKBENCH,
} session_mode;

typedef enum {
    FORM_TEXT,
    FORM_CSV,
    FORM_JSON,
} result_form;

typedef struct {
    session_mode mode;
    const floe_registry *methods; /* borrowed, and shared with forks */
    floe_cluster *cluster;        /* borrowed; NULL for a single process */
    document *document;           /* the design being edited, or NULL */
    comparison comparison;        /* the designs of the Compare view */
    overrides defaults;           /* `set` with no design open: for designs with no settings */
    link_choice link;             /* `set decoder` and `set channel`, for every design */
    bool quit;                    /* a command has asked to leave */
    int script_depth;
    result_form script_form; /* from `run --json` or `run --csv` */
    char *catalogue_path;    /* NULL for the default */
    catalogue *catalogue;    /* NULL until session_catalogue() has opened it */
    uint64_t forked_serial, forked_version;
    link_choice forked_link;
} session;

session *session_create(session_mode mode, const floe_registry *methods);
void session_destroy(session *self);

/* Closes the catalogue, so that the one at `path` is opened next. */
void session_use_catalogue(session *self, const char *path);

/* The catalogue, opened and if need be created, or NULL. The session keeps it. */
catalogue *session_catalogue(session *self, floe_error *error);

/* Likewise, but it creates none: that is FLOE_ERROR_NOT_FOUND. */
catalogue *session_existing_catalogue(session *self, floe_error *error);

/* The design being edited, or NULL with an error that says to open one. */
document *session_document(const session *self, floe_error *error);

/* The defaults for a code of this size, under what `set` has asked for. */
bool session_default_settings(const session *self, int length, int dimension,
                              floe_settings *settings, floe_error *error);

/*
 * The request for the FER of `design`, which it borrows: the session's decoder and channel at the
 * design's list size and Eb/N0, and otherwise the defaults. It is not checked.
 */
floe_fer_request session_fer_request(const session *self, const record *design);

/*
 * Gives `opened` the settings of the design being edited, if there is one. Lambda and the entropy
 * Eb/N0 belong to a size, so at another size they stay as they are.
 */
void session_keep_settings(const session *self, record *opened);

/* A phrase on the Eb/N0 and L that `opened` would bring in, or "" if they are those in force. */
typedef struct {
    char text[96];
} settings_news;
settings_news session_settings_news(const session *self, const record *opened);

/* Takes over `opened`, which has its settings, as the design being edited. */
void session_open(session *self, record *opened);

/* A session for another thread, with a copy of the document and its own catalogue connection. */
session *session_fork(const session *self);

/*
 * Takes back what a finished fork did to its document: an edit becomes one undo step, and a design
 * that it opened is opened here. If this one's design was edited meanwhile, it fails and nothing
 * changes. The caller still destroys the fork.
 */
bool session_join(session *self, session *fork, floe_error *error);

#endif
