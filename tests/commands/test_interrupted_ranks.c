/* Jobs on two ranks that are ended by Ctrl-C at mpirun, or by a scheduler's SIGTERM. */
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/ranks.h"

#define UNTIL(condition) "n=0; until " condition " || [ $((n+=1)) -gt 2400 ]; do sleep 0.05; done; "

/* Each rank notes its process, and writes to files, since a dying mpirun passes nothing on. */
#define AS_RANK "sh -c 'R=$OMPI_COMM_WORLD_RANK; echo $$ >pid.$R; exec \"$@\" >out.$R 2>err.$R' -"
#define TWO_RANKS MPIRUN " --mca odls_base_sigkill_timeout %d -n 2 " AS_RANK

static const char ctrl_c[] = "kill -INT $!";
/* The other rank hears first, and then both hear again, as when mpirun passes the signal on. */
static const char scheduler[] = "kill $(cat pid.1); sleep 0.3; kill $(cat pid.0 pid.1); "
                                "sleep 0.01; kill $(cat pid.0 pid.1)";

/* Runs `line` on a new catalogue, and ends it by `signalling` once the shell test `ready` holds. */
static void interrupt(const char *line, const char *ready, const char *signalling)
{
    if (!ranks_available())
        skip();
    /* The usual second between mpirun's SIGTERM and its SIGKILL is short on a busy machine. */
    const int grace = signalling == ctrl_c ? 2 : 0;
    program_output("rm -f catalogue.db* pid.? out.? err.?; " TWO_RANKS
                   " %s --threads 1 & " UNTIL("%s") "%s; ! wait $!",
                   grace, line, ready, signalling);
}

static double first_point(const char *line, const char *key)
{
    return json_number_at(json_array_get(json_object_get(program_json("%s", line), "points"), 0),
                          key);
}

#define CURVES "floe curves ga:256,128 --json"

/* Only a rank 0 that was left to finish prints, and what it prints must be what it has stored. */
TEST(simulate_stores_its_last_counts)
{
    const char *const ways[] = {ctrl_c, scheduler};
    for (int w = 0; w < 2; w++) {
        interrupt("floe simulate ga:256,128 --decoder bp --ebn0 0 --seconds 600 --json",
                  CURVES " | grep -q frames", ways[w]);
        assert_true(first_point("cat out.0", "frames") == first_point(CURVES, "frames"));
    }
}

TEST(fer_stores_its_last_estimate)
{
    interrupt("floe fer ga:256,128 --decoder bp --ebn0 6 --precision 0.005 --seconds 600 --json",
              CURVES " --estimates | grep -q fer_low", scheduler);
    assert_true(first_point("cat out.0", "fer") == first_point(CURVES " --estimates", "fer"));
}

#define TUNE "floe tune 32 16 --list 2 --precoder pi --errors 100000000 --frames 1e15"
#define HAS_CHECKPOINT "cat catalogue.db* | grep -qa 'tune [0-9.]* 32,16'"

TEST(tune_stores_its_steps)
{
    interrupt(TUNE, HAS_CHECKPOINT, scheduler);
    assert_contains(program_output("cat err.0"), "the steps so far are kept");
    assert_contains(program_output(TUNE " 2>again & " UNTIL(
                        "grep -q resuming again") "kill -KILL $!; cat again"),
                    "resuming after");
}

#define EVOLVE "floe evolve 32 16 --decoder bp --iterations 8 --ebn0 2 --errors 30 --parents 3"
#define GENERATION "sed -n 's/.*generation \\([0-9][0-9]*\\).*/\\1/p'"

TEST(evolve_stores_its_last_generation)
{
    interrupt(EVOLVE " --generations 100000",
              "test -s pid.0 && " EVOLVE " --generations 0 2>&1 | grep -q 'has reached'",
              scheduler);
    const double kept = json_number_value(
        json_array_get(program_json("echo [$(grep kept err.0 | " GENERATION ")]"), 0));
    assert_true(kept > 0);
    program_output(EVOLVE " --generations 0 2>&1 | grep 'has reached generation %.0f;'", kept);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simulate_stores_its_last_counts),
        cmocka_unit_test(fer_stores_its_last_estimate),
        cmocka_unit_test(tune_stores_its_steps),
        cmocka_unit_test(evolve_stores_its_last_generation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
