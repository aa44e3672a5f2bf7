/* Memory limits: control groups as files that the test lays out, and ulimit on the program. */
#include <math.h>

#include "base/memory_limit.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

/* `files` is a shell line that writes cgroup, mountinfo and the groups, in a folder of its own. */
static double limit_with(const char *files)
{
    program_output("rm -rf p && mkdir p && cd p && %s", files);
    return floe_cgroup_memory_limit(scratch("p").text);
}

#define VERSION_2                                                                                  \
    "mkdir -p g/job/step && echo 0::/job/step >cgroup && echo max >g/job/step/memory.max && "      \
    "echo \"30 23 0:26 / $PWD/g rw shared:4 - cgroup2 cgroup2 rw\" >mountinfo"

TEST(the_least_limit_of_a_group_and_those_above_it_counts)
{
    assert_true(isinf(limit_with("true")));
    assert_true(isinf(limit_with(VERSION_2)));
    assert_true(
        limit_with(VERSION_2 " && echo 5000 >g/job/memory.max && echo 7000 >g/memory.max") == 5000);
    assert_true(limit_with(VERSION_2 " && echo 300 >g/job/step/memory.max") == 300);
}

#define VERSION_1(root)                                                                            \
    "mkdir -p m/job c/job && printf '5:cpu:/other\\n4:blkio,memory:/box/job\\n0::/\\n' >cgroup "   \
    "&& "                                                                                          \
    "echo 1 >c/job/memory.limit_in_bytes && echo 4096 >m/job/memory.limit_in_bytes && "            \
    "echo 9223372036854771712 >m/memory.limit_in_bytes && "                                        \
    "echo \"33 32 0:30 " root " $PWD/c rw - cgroup cgroup rw,cpu\" >mountinfo && "                 \
    "echo \"36 32 0:33 " root " $PWD/m rw - cgroup cgroup rw,blkio,memory\" >>mountinfo"

TEST(version_1_is_read_through_a_containers_mount)
{
    assert_true(limit_with(VERSION_1("/box")) == 4096);
    assert_true(isinf(limit_with(VERSION_1("/bo"))));
}

/* A sanitizer reserves terabytes of addresses, so it cannot start under these limits. */
static void skip_under_a_sanitizer(void)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    skip();
#endif
}

static void assert_refused(const char *limit, const char *line, const char *mend)
{
    const program_result result = program_run("ulimit %s && floe %s", limit, line);
    assert_int_equal(result.status, 1);
    assert_contains(result.err, limit[1] == 'v' ? "(ulimit -v) leaves" : "(ulimit -d) leaves");
    assert_contains(result.err, mend);
}

TEST(a_list_that_passes_a_limit_is_refused)
{
    skip_under_a_sanitizer();
    static const char *const lines[] = {"simulate ga:65536,32768 --list 16384 --threads 1",
                                        "fer ga:65536,32768 --list 16384 --threads 1",
                                        "tune 65536 32768 --list 16384 --threads 1"};
    for (int i = 0; i < 3; i++) {
        assert_refused("-v 1000000", lines[i], "a smaller list or more memory");
        assert_refused("-d 1000000", lines[i], "a smaller list or more memory");
    }
}

TEST(threads_count_with_their_stacks_and_arenas)
{
    skip_under_a_sanitizer();
    assert_refused("-v 1000000", "simulate nr:64,32 --threads 64", "fewer threads");
    assert_refused("-d 200000 && ulimit -s 8192", "simulate nr:64,32 --threads 64",
                   "fewer threads");
    program_output("ulimit -v 1000000 && floe simulate nr:64,32 --ebn0 1:0.1:2 --frames 5000 "
                   "--threads 8");
}

TEST(an_estimate_counts_the_population_of_each_thread)
{
    skip_under_a_sanitizer();
#define LONG_CODE "ga:65536,32768 --decoder sc --ebn0 1 --threads 4"
    program_output("ulimit -d 400000 && floe simulate " LONG_CODE " --frames 32");
    assert_refused("-d 400000", "fer " LONG_CODE, "fewer threads");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_limit_of_a_group_and_those_above_it_counts),
        cmocka_unit_test(version_1_is_read_through_a_containers_mount),
        cmocka_unit_test(a_list_that_passes_a_limit_is_refused),
        cmocka_unit_test(threads_count_with_their_stacks_and_arenas),
        cmocka_unit_test(an_estimate_counts_the_population_of_each_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
