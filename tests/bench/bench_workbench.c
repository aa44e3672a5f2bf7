/* The workbench: from a key to the screen and to the FER, starting up, memory, a large catalogue.
 */
#include <math.h>
#include <pty.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "store/designs.h"
#include "tests/support/scratch.h"
#include "tests/support/screen.h"
#include "tests/support/timing.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/loop.h"
#include "ui/tui/views/edit/editor.h"

enum {
    WIDTH = 160,
    HEIGHT = 48,
    STARTS = 9,
    EDITS_FOR_MEMORY = 20,
    DESIGNS = 100000,
    DECODED_EDITS = 5,
    MOST_KEYS = 4096,
    MS_BETWEEN_KEYS = 30,
};

/* In milliseconds, until curses has written the frame. */
static double time_keys(const char *keys)
{
    double started = floe_now();
    screen_send("%s", keys);
    return 1e3 * (floe_now() - started);
}

static void move_to_random_channel(floe_random *random, bool in_set)
{
    const floe_design *design = screen_bench()->session->document->now->design;
    int channel = 0;
    do
        channel = floe_random_below(random, design->length);
    while (design->set[channel] != in_set);
    editor_go_to(editor_show(screen_bench()), channel);
}

/* No key waits for the slow figures of the one before, which are still being worked out. */
static void time_editing(int length, int rounds, double target_ms)
{
    char text[96];
    snprintf(text, sizeof text, "ga:%d,%d", length, length / 2);
    screen_start(text, WIDTH, HEIGHT);
    screen_send(":set decoding on<Enter>");
    floe_random random = floe_random_start(1, 0);
    double *times = FLOE_NEW(double, 5 * rounds);
    int count = 0, current = 0;
    for (int round = 0; round < rounds; round++) {
        move_to_random_channel(&random, round % 2);
        times[count++] = time_keys(" ");
        current += floe_value_has_number(
            screen_bench()->session->document->now->figures.value[FLOE_D_APX]);
        times[count++] = time_keys(round % 2 ? "l" : "k");
        move_to_random_channel(&random, true);
        times[count++] = time_keys("x");
        move_to_random_channel(&random, false);
        times[count++] = time_keys("x");
        times[count++] = time_keys("u");
    }
    snprintf(text, sizeof text, "N = %d: key to painted screen, 99th percentile", length);
    bench_at_most(text, bench_quantile(times, count, 0.99), target_ms, "ms");
    printf("    median %.1f ms of %d keys; %d %% of toggles had their D values in that frame\n",
           bench_quantile(times, count, 0.5), count, 100 * current / rounds);
    free(times);
    screen_teardown(NULL);
}

static const fer_entry *rate_now(void)
{
    return live_fer_of(screen_bench()->live_fer, ROLE_NOW);
}

static bool is_decoded_to(double precision)
{
    return rate_now()->stage == FER_FINAL ||
           (rate_now()->stage == FER_NARROWING &&
            floe_estimate_precision(rate_now()->result.fer) <= precision);
}

/* The channel of this state that comes so many after the first, going away from the border. */
static int channel_near_border(bool in_set, int skipped)
{
    const editor *edit = editor_show(screen_bench());
    const floe_design *design = editor_document(edit)->now->design;
    for (int place = design->length - design->size;; place += in_set ? 1 : -1)
        if (design->set[edit->channels[place]] == in_set && skipped-- == 0)
            return edit->channels[place];
}

/* The cursor keeps moving while each edit is decoded. */
static void time_decoding(const char *design)
{
    screen_start_decoding(design, WIDTH, HEIGHT);
    printf("  %s, at a FER of %.1e\n", design, rate_now()->result.fer.value);
    double to_forecast[DECODED_EDITS], to_estimate[DECODED_EDITS], rates[DECODED_EDITS],
        keys[MOST_KEYS];
    int key_count = 0;
    for (int edit = 0; edit < DECODED_EDITS; edit++) {
        screen_send(":swap %d %d", channel_near_border(false, edit),
                    channel_near_border(true, edit));
        const double started = floe_now();
        keys[key_count++] = time_keys("<Enter>");
        while (isnan(rate_now()->forecast) && !is_decoded_to(0.6))
            workbench_step(screen_bench(), MS_BETWEEN_KEYS);
        to_forecast[edit] = 1e3 * (floe_now() - started);
        while (!is_decoded_to(0.3)) {
            workbench_step(screen_bench(), MS_BETWEEN_KEYS);
            if (key_count < MOST_KEYS - DECODED_EDITS) {
                keys[key_count] = time_keys(key_count % 2 ? "j" : "k");
                key_count++;
            }
        }
        to_estimate[edit] = floe_now() - started;
        screen_settle();
        rates[edit] = rate_now()->result.fer.value;
        screen_keys("u");
    }
    printf("    the median FER after an edit is %.1e\n", bench_quantile(rates, DECODED_EDITS, 0.5));
    bench_at_most("key to forecast, slowest", bench_quantile(to_forecast, DECODED_EDITS, 1), 50,
                  "ms");
    bench_at_most("key to a FER within 30 %, median",
                  bench_quantile(to_estimate, DECODED_EDITS, 0.5), 2, "s");
    bench_at_most("key to painted screen while decoding, 99th percentile",
                  bench_quantile(keys, key_count, 0.99), 16, "ms");
    screen_teardown(NULL);
}

static void time_idling(void)
{
    screen_start_decoding("nr:512,256 --precoder pi --list 8 --ebn0 2", WIDTH, HEIGHT);
    const clock_t used = clock();
    const double started = floe_now();
    while (floe_now() - started < 2)
        workbench_step(screen_bench(), 500);
    bench_at_most("processor in use once the FER is precise",
                  100 * (double)(clock() - used) / CLOCKS_PER_SEC / (floe_now() - started), 1, "%");
    screen_teardown(NULL);
}

/* Reads the terminal until `text` has come. */
static void read_until(int pty, const char *text)
{
    static char seen[1 << 20];
    for (size_t used = 0; !memmem(seen, used, text, strlen(text));) {
        ssize_t size = read(pty, seen + used, sizeof seen - used);
        assert_true(size > 0);
        used += (size_t)size;
    }
}

static pid_t start_program(int *pty)
{
    char *program = floe_sprintf("%s/floe", getenv("FLOE_BUILD"));
    pid_t child = forkpty(pty, NULL, NULL, &(struct winsize){.ws_row = HEIGHT, .ws_col = WIDTH});
    assert_true(child >= 0);
    if (child == 0) {
        setenv("TERM", "xterm-256color", 1);
        setenv("LC_ALL", "C.UTF-8", 1);
        setenv("XDG_CONFIG_HOME", scratch("").text, 1);
        execl(program, "floe", "--db", scratch("start.db").text, "edit", "nr:1024,512", NULL);
        _exit(1);
    }
    free(program);
    read_until(*pty, "quit");
    return child;
}

/* Returns its peak resident memory in MB. */
static double end_program(pid_t child, int pty)
{
    struct rusage usage;
    close(pty);
    assert_int_equal(wait4(child, NULL, 0, &usage), child);
    return (double)usage.ru_maxrss / 1024;
}

static void time_start(void)
{
    double times[STARTS];
    int pty = 0;
    scratch("");
    for (int i = 0; i < STARTS; i++) {
        double started = floe_now();
        pid_t child = start_program(&pty);
        times[i] = 1e3 * (floe_now() - started);
        end_program(child, pty);
    }
    bench_at_most("start to first screen at N = 1024, median", bench_quantile(times, STARTS, 0.5),
                  100, "ms");

    pid_t child = start_program(&pty);
    for (int i = 0; i < EDITS_FOR_MEMORY; i++) {
        assert_int_equal(write(pty, " jxl", 4), 4);
        usleep(50000);
        assert_int_equal(write(pty, "\033\003", 2), 2);
        read_until(pty, "no job");
    }
    assert_int_equal(write(pty, "s", 1), 1);
    read_until(pty, "swapped");
    bench_at_most("peak memory at N = 1024, editing with advice", end_program(child, pty), 50,
                  "MB");
}

static void time_catalogue(void)
{
    screen_start("ga:128,64", WIDTH, HEIGHT);
    floe_error error;
    catalogue *store = session_catalogue(screen_bench()->session, &error);
    assert_ok(store && catalogue_begin(store, &error), error);
    for (unsigned number = 0; number < DESIGNS; number++) {
        char name[32];
        snprintf(name, sizeof name, "code-%08x", number * 2654435761U);
        assert_ok(designs_save(store, name, screen_bench()->session->document->now, NULL, &error),
                  error);
    }
    assert_ok(catalogue_end(store, true, &error), error);

    double started = floe_now();
    screen_start(NULL, WIDTH, HEIGHT);
    printf("    starting on the last of them, until every figure is in: %.0f ms\n",
           1e3 * (floe_now() - started));
    screen_send(":view catalogue");
    bench_at_most("100,000 designs: opening the view", time_keys("<Enter>"), 100, "ms");
    assert_shown("100000 designs");
    screen_send("/");
    double slowest = 0;
    for (const char *key = "code-ab N>=128"; *key; key++) {
        double taken = time_keys((char[]){*key, 0});
        slowest = FLOE_MAX(slowest, taken);
    }
    bench_at_most("100,000 designs: the slowest key of a filter", slowest, 100, "ms");
    screen_send("<Esc>j");
    bench_at_most("100,000 designs: sorting by another column", time_keys("l"), 100, "ms");
    screen_teardown(NULL);
}

int main(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    bench_heading("The workbench at 160x48");
    time_start();
    time_editing(1024, 100, 16);
    time_editing(32768, 40, 100);
    time_decoding("nr:512,256 --precoder pi --list 8 --ebn0 2");
    time_decoding("nr:512,256 --precoder crc:crc11 --list 8 --ebn0 3");
    time_decoding("nr:512,256 --precoder crc:crc11 --list 8 --ebn0 3.75");
    time_idling();
    time_catalogue();
    return 0;
}
