#include "ui/session/session.h"

#include <stdio.h>

#include "base/memory.h"

session *session_create(session_mode mode, const floe_registry *methods)
{
    session *self = FLOE_NEW(session, 1);
    self->mode = mode;
    self->methods = methods;
    return self;
}

void session_destroy(session *self)
{
    if (!self)
        return;
    session_use_catalogue(self, NULL);
    comparison_clear(&self->comparison);
    document_destroy(self->document);
    free(self);
}

void session_use_catalogue(session *self, const char *path)
{
    char *copy = path ? floe_strdup(path) : NULL;
    if (self->catalogue)
        catalogue_close(self->catalogue);
    free(self->catalogue_path);
    self->catalogue = NULL;
    self->catalogue_path = copy;
}

static catalogue *open_catalogue(session *self, catalogue_mode mode, floe_error *error)
{
    if (!self->catalogue)
        self->catalogue = catalogue_open(self->catalogue_path, mode, error);
    return self->catalogue;
}

catalogue *session_catalogue(session *self, floe_error *error)
{
    return open_catalogue(self, CATALOGUE_CREATE, error);
}

catalogue *session_existing_catalogue(session *self, floe_error *error)
{
    return open_catalogue(self, CATALOGUE_EXISTING, error);
}

document *session_document(const session *self, floe_error *error)
{
    if (!self->document)
        floe_error_set(error, FLOE_ERROR_USAGE, "%s",
                       self->mode == SESSION_SHELL
                           ? "a DESIGN is missing; give one such as ga:128,64"
                           : "no design is open; start with: open ga:128,64");
    return self->document;
}

bool session_default_settings(const session *self, int length, int dimension,
                              floe_settings *settings, floe_error *error)
{
    *settings = floe_settings_default(length, dimension);
    return overrides_apply(&self->defaults, length, dimension, settings, error);
}

floe_fer_request session_fer_request(const session *self, const record *design)
{
    return floe_fer_request_default(design->design, link_choice_decoder(self->link, design),
                                    link_choice_channel(self->link, design));
}

void session_keep_settings(const session *self, record *opened)
{
    if (!self->document)
        return;
    const record *now = self->document->now;
    floe_settings kept = now->settings;
    if (opened->design->length != now->design->length ||
        floe_design_frame_length(opened->design) != floe_design_frame_length(now->design) ||
        floe_design_dimension(opened->design) != self->document->target) {
        kept.lambda = opened->settings.lambda;
        kept.entropy_ebn0 = opened->settings.entropy_ebn0;
    }
    record_adopt_settings(opened, &kept);
}

settings_news session_settings_news(const session *self, const record *opened)
{
    settings_news news = {""};
    const floe_settings *own = &opened->settings;
    const floe_settings *now = self->document ? &self->document->now->settings : own;
    if (own->ebn0 != now->ebn0 || own->list != now->list)
        snprintf(news.text, sizeof news.text,
                 "brings its own Eb/N0 %.2f dB and L %d, in place of %.2f dB and %d", own->ebn0,
                 own->list, now->ebn0, now->list);
    return news;
}

void session_open(session *self, record *opened)
{
    record_set_text(&opened->aliases, "");
    document_destroy(self->document);
    self->document = document_create(opened);
}

session *session_fork(const session *self)
{
    session *fork = session_create(self->mode, self->methods);
    session_use_catalogue(fork, self->catalogue_path);
    fork->comparison = comparison_copy(&self->comparison);
    fork->defaults = self->defaults;
    fork->link = fork->forked_link = self->link;
    fork->script_depth = self->script_depth;
    fork->script_form = self->script_form;
    if (self->document) {
        fork->document = document_copy(self->document);
        fork->forked_serial = self->document->serial;
        fork->forked_version = self->document->version;
    }
    return fork;
}

static bool is_as_forked(const document *edited, const session *fork)
{
    if (!edited)
        return fork->forked_serial == 0;
    return edited->serial == fork->forked_serial && edited->version == fork->forked_version;
}

bool session_join(session *self, session *fork, floe_error *error)
{
    if (!link_choice_equal(fork->link, fork->forked_link))
        self->link = fork->link;
    if (is_as_forked(fork->document, fork))
        return true;
    if (!is_as_forked(self->document, fork))
        return FLOE_FAIL(error, FLOE_ERROR_CANCELLED,
                         "the design was edited meanwhile, so the result was not applied; run it "
                         "again");
    if (fork->document->serial == fork->forked_serial) {
        document_follow(self->document, fork->document);
        return true;
    }
    document_destroy(self->document);
    self->document = fork->document;
    fork->document = NULL;
    return true;
}
