/* The editor's headline: the design, its FER, what the edits did to that, and what limits it. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "code/matching.h"
#include "sim/channel_list.h"
#include "ui/reports/diagnosis.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/views/edit/fer_text.h"
#include "ui/tui/widgets/figure_text.h"

enum {
    GAP = 3,
    LEAST_TRAIL = 3,
    WIDE = 120,
    LEAST_NAME_WIDTH = 10,
};

/* A wider interval is too lopsided to be given as one percentage. */
static const double MOST_AS_PERCENT = 0.5;

/* The trail spans at least this factor, so that noise does not look like progress. */
static const double LEAST_TRAIL_SPAN = 2;

static int draw_setting(area line, int x, const char *name, const char *value)
{
    return draw_text(line, draw_text(line, x + 2, 0, TONE_FAINT, name) + 1, 0, TONE_PLAIN, value);
}

static int draw_capitals(area line, int x, const char *name)
{
    for (; *name; name++)
        x = draw_format(line, x, 0, TONE_PLAIN, "%c", toupper((unsigned char)*name));
    return x;
}

/* Its name as its title spells it: the heading has no room for all of "Rayleigh fading". */
static int draw_channel(area line, int x, floe_channel_kind kind)
{
#define TITLE(name, title) title,
#define TITLE_BY_PROBABILITY(name, title, probability) title,
    static const char *const titles[] = {FLOE_CHANNELS(TITLE, TITLE_BY_PROBABILITY)};
    const char *name = floe_channel_names[kind], *spelt = strcasestr(titles[kind], name);
    return draw_format(line, x, 0, TONE_PLAIN, "%.*s", (int)strlen(name), spelt ? spelt : name);
}

/* What follows the design's name. Returns its width. */
static int draw_settings(const session *state, area line)
{
    const document *edited = state->document;
    const record *now = edited->now;
    int dimension = floe_design_dimension(now->design), excess = dimension - edited->target;
    int x =
        draw_text(line, 0, 0, TONE_WARNING | STYLE_BOLD, document_is_modified(edited) ? "*" : " ");
    x = draw_format(line, x + 1, 0, excess ? TONE_WARNING | STYLE_BOLD : TONE_PLAIN, "%s",
                    floe_design_size_label(now->design).text);
    if (now->design->matching.kind != FLOE_MATCH_NONE)
        x = draw_format(line, x + 1, 0, TONE_FAINT, "of %d", now->design->length);
    if (excess)
        x = draw_format(line, x + 1, 0, TONE_WARNING | STYLE_REVERSE, " K is %d; the target is %d ",
                        dimension, edited->target);
    char value[32];
    snprintf(value, sizeof value, "%.2f dB", now->settings.ebn0);
    x = draw_setting(line, x, "Eb/N0", value);
    snprintf(value, sizeof value, "%d", now->settings.list);
    x = draw_setting(line, x, "L", value);
    x = draw_setting(line, x, "precoder", floe_precoder_label(now->design->precoder).text);
    if (now->design->systematic)
        x = draw_setting(line, x, "encoder", "systematic");
    x = draw_capitals(line, x + 2, floe_decoder_names[link_choice_decoder(state->link, now).kind]);
    x = draw_text(line, x, 0, TONE_FAINT, " on ");
    x = draw_channel(line, x, state->link.channel);
    const int bits = state->link.quantiser.bits;
    return bits ? draw_format(line, x, 0, TONE_PLAIN, ", %d-bit LLRs", bits) : x;
}

static void draw_heading(const session *state, area line)
{
    area_take_left(&line, 1);
    int room = line.width - 1 - draw_settings(state, (area){.theme = line.theme});
    const char *label = record_label(state->document->now);
    int width = FLOE_MIN(text_width(line.theme, label), FLOE_MAX(room, LEAST_NAME_WIDTH));
    draw_text(area_take_left(&line, width), 0, 0, STYLE_BOLD, label);
    draw_settings(state, line);
}

static int draw_interval(floe_estimate fer, area line, int x)
{
    const double precision = floe_estimate_precision(fer);
    if (fer.value == 0)
        return draw_text(line, x, 0, TONE_FAINT, " (no error seen)");
    if (precision <= MOST_AS_PERCENT)
        x = draw_format(line, x + 1, 0, TONE_PLAIN, "%s%.0f %%", line.theme->unicode ? "±" : "+-",
                        100 * precision);
    if (precision > MOST_AS_PERCENT || line.width >= WIDE)
        x = draw_format(line, x + 1, 0, TONE_FAINT, "(%s to %s)", fer_text(fer.low).text,
                        fer_text(fer.high).text);
    return x;
}

static int draw_rate(const fer_entry *now, area line, int x)
{
    const bool decoded = fer_is_decoded(now);
    x = draw_text(line, x, 0, decoded ? STYLE_BOLD : TONE_WARNING, fer_text_of_entry(now).text);
    if (decoded)
        return draw_interval(now->result.fer, line, x);
    return isnan(now->forecast) ? x : draw_text(line, x + 1, 0, TONE_WARNING, "forecast");
}

typedef enum {
    IN_FULL,
    IN_BRIEF,
    IN_A_WORD,
} wording;

static int draw_verdict(const live_fer *rates, fer_role base, wording length, area line, int x)
{
    floe_fer_comparison change;
    if (!live_fer_change(rates, ROLE_NOW, base, &change))
        return draw_text(line, x, 0, TONE_FAINT, "…");
    if (change.verdict != FLOE_BETTER && change.verdict != FLOE_WORSE) {
        const char *words = isnan(change.ratio.value) ? "cannot tell"
                            : length == IN_A_WORD     ? "too close"
                                                      : "too close to tell";
        return draw_text(line, x, 0, TONE_PLAIN, words);
    }
    const bool better = change.verdict == FLOE_BETTER;
    const style look = verdict_style(change.verdict);
    x = draw_format(line, x, 0, look | STYLE_BOLD, "%s %s", verdict_mark(change.verdict),
                    better ? "better" : "worse");
    if (length == IN_A_WORD || !isfinite(change.ratio.value) || change.ratio.value == 0)
        return x;
    x = draw_format(line, x, 0, look, ", %s", fer_text_of_factor(change.ratio.value).text);
    return length == IN_FULL
               ? draw_text(line, x + 1, 0, look, better ? "fewer errors" : "as many errors")
               : x;
}

static bool is_judged_against(const live_fer *rates, fer_role base)
{
    const fer_entry *other = live_fer_of(rates, base);
    return other && other != live_fer_of(rates, ROLE_NOW) && other->stage != FER_REFUSED;
}

static int draw_verdicts(const editor *self, wording length, area line, int x)
{
    const live_fer *rates = self->view.bench->live_fer;
    const bool is_first = live_fer_of(rates, ROLE_BEFORE) == live_fer_of(rates, ROLE_SAVED);
    if (is_judged_against(rates, ROLE_BEFORE) && !is_first) {
        x = draw_text(line, x + GAP, 0, TONE_FAINT, length == IN_FULL ? "this edit: " : "edit: ");
        x = draw_verdict(rates, ROLE_BEFORE, length, line, x);
    }
    if (is_judged_against(rates, ROLE_SAVED)) {
        x = draw_format(line, x + GAP, 0, TONE_FAINT, "%s%s: ", length == IN_A_WORD ? "" : "since ",
                        *editor_document(self)->saved->name ? "saved" : "opened");
        x = draw_verdict(rates, ROLE_SAVED, length, line, x);
    }
    return x;
}

/* At the right of `room`, on a log scale. */
static void draw_trail(live_fer *rates, area room)
{
    static const char label[] = " by edit";
    double trail[FER_TRAIL];
    const int known = live_fer_trail(rates, trail), count = FLOE_MIN(known, room.width);
    if (count < LEAST_TRAIL)
        return;
    if (room.width >= count + (int)sizeof label)
        draw_text(area_take_right(&room, sizeof label - 1), 0, 0, TONE_FAINT, label);
    const double *shown = trail + known - count;
    double least = shown[0], most = shown[0];
    for (int t = 1; t < count; t++) {
        least = fmin(least, shown[t]);
        most = fmax(most, shown[t]);
    }
    const double span = log(fmax(most / least, LEAST_TRAIL_SPAN));
    const wchar_t *bars = room.theme->unicode ? L"▁▂▃▄▅▆▇" : L"__..--^";
    for (int t = 0; t < count; t++)
        draw_glyph(room, room.width - count + t, 0, TONE_ACCENT,
                   bars[lround(6 * log(shown[t] / least) / span)]);
}

static void draw_first_line(const editor *self, const fer_entry *now, area line)
{
    int x = draw_rate(now, line, draw_text(line, 0, 0, TONE_ACCENT | STYLE_BOLD, "FER "));
    if (now->stage == FER_WAITING || now->stage == FER_NARROWING) {
        x = draw_text(line, x + GAP, 0, TONE_FAINT, "decoding…");
    } else if (now->stage == FER_FINAL) {
        const area measure = area_part(line, 0, 0, line.width, 0);
        wording length = IN_FULL;
        while (length < IN_A_WORD && draw_verdicts(self, length, measure, x) >= line.width)
            length++;
        x = draw_verdicts(self, length, line, x);
    }
    area_take_left(&line, x + 2);
    draw_trail(self->view.bench->live_fer, line);
}

/* With the keys that do it. */
static const char *remedy_for(floe_fer_limit limit, const fer_entry *now, bool has_list)
{
    const bool plain = now->design->precoder.kind == FLOE_PRECODER_NONE;
    if (!floe_fer_can_steer(now->request.decoder, now->request.channel))
        return limit == FLOE_LIMIT_CODE || has_list ? "try :evolve" : "try scl (d) or :evolve";
    if (!has_list)
        return limit == FLOE_LIMIT_CODE                           ? "try swaps (s)"
               : floe_decoder_has_list(now->request.decoder.kind) ? "try swaps (s) or a list (})"
                                                                  : "try swaps (s) or scl (d)";
    if (limit == FLOE_LIMIT_DECODER)
        return "try swaps (s) or a larger list (})";
    if (plain)
        return "press C to add a precoder";
    return limit == FLOE_LIMIT_CODE ? "try swaps (s), not a larger L" : "try swaps (s)";
}

static void draw_diagnosis(const fer_entry *now, area line)
{
    const floe_decoder_spec decoder = now->request.decoder;
    const diagnosis found = diagnosis_of(now->design, decoder, &now->result);
    const bool has_list = floe_decoder_has_list(decoder.kind) && decoder.list > 1;
    const char *part = has_list ? "list" : "decoder";
    if (found.limit == FLOE_LIMIT_UNKNOWN)
        return;
    int x = draw_text(line, 0, 0, TONE_FAINT, "limited by ");
    if (found.limit == FLOE_LIMIT_BOTH)
        x = draw_format(line, x, 0, TONE_PLAIN, "%s and distance", part);
    else
        x = draw_format(line, x, 0, TONE_PLAIN, "the %s",
                        found.limit == FLOE_LIMIT_CODE ? "distance" : part);
    if (found.limit == FLOE_LIMIT_DECODER)
        x = draw_format(line, x, 0, TONE_FAINT,
                        " (%.0f %% of errors): ", 100 * (1 - found.ml_share));
    else
        x = draw_format(line, x, 0, TONE_FAINT, " (%.0f %% ML errors): ", 100 * found.ml_share);
    x = draw_text(line, x, 0, TONE_PLAIN, remedy_for(found.limit, now, has_list));
    static const char lost[] = "the sent path is lost most at ";
    if (found.limit != FLOE_LIMIT_CODE && *found.losses.text &&
        x + GAP + (int)sizeof lost + text_width(line.theme, found.losses.text) <= line.width)
        draw_format(line, x + GAP, 0, TONE_FAINT, "%s%s", lost, found.losses.text);
}

static void draw_second_line(const fer_entry *now, area line)
{
    if (now->stage == FER_REFUSED)
        draw_text(line, 0, 0, TONE_BAD, now->error.message);
    else if (now->stage == FER_FINAL && now->result.floor_unknown)
        draw_text(line, 0, 0, TONE_WARNING,
                  "the minimum-weight codewords were not found, so the true FER may be higher");
    else if (now->stage == FER_FINAL && !now->result.converged)
        draw_format(line, 0, 0, TONE_WARNING,
                    "the estimate is still imprecise after %.0f s; the command :fer runs longer",
                    now->request.seconds);
    else if (fer_is_decoded(now))
        draw_diagnosis(now, line);
}

void headline_draw(const editor *self, area lines)
{
    const fer_entry *now = live_fer_of(self->view.bench->live_fer, ROLE_NOW);
    draw_heading(self->view.bench->session, area_take_top(&lines, 1));
    lines = area_part(lines, 1, 0, lines.width - 2, lines.height);
    if (!now) {
        draw_text(lines, 0, 0, TONE_FAINT, "To estimate the FER, type :set decoding on");
        return;
    }
    draw_first_line(self, now, area_take_top(&lines, 1));
    draw_second_line(now, lines);
}
