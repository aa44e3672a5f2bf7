#include "tests/support/program.h"

#include <stdio.h>
#include <sys/wait.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"

static program_result run_line(const char *format, va_list arguments) FLOE_PRINTF(1, 0);

static program_result run_line(const char *format, va_list arguments)
{
    static char *out;
    static char *err;
    char *line = floe_vsprintf(format, arguments);
    assert_non_null(getenv("FLOE_BUILD"));
    char *script = floe_sprintf("cd '%s' && export PATH=\"$FLOE_BUILD:$PATH\" "
                                "FLOE_DB=\"$PWD/catalogue.db\" && (%s\n) </dev/null >.out 2>.err",
                                scratch("").text, line);
    const int status = system(script);
    free(script);
    free(line);
    free(out);
    free(err);
    out = scratch_read(scratch(".out").text, NULL);
    err = scratch_read(scratch(".err").text, NULL);
    assert_lacks(err, "Sanitizer");
    assert_lacks(err, "runtime error:");
    return (program_result){WIFEXITED(status) ? WEXITSTATUS(status) : -1, out, err};
}

static const char *output_of(program_result result)
{
    if (result.status != 0)
        fail_msg("exit status %d: %s", result.status, result.err);
    return result.out;
}

program_result program_run(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const program_result result = run_line(format, arguments);
    va_end(arguments);
    return result;
}

const char *program_output(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const program_result result = run_line(format, arguments);
    va_end(arguments);
    return output_of(result);
}

json_t *program_json(const char *format, ...)
{
    static json_t *value;
    va_list arguments;
    va_start(arguments, format);
    const program_result result = run_line(format, arguments);
    va_end(arguments);
    json_error_t error;
    json_decref(value);
    value = json_loads(output_of(result), 0, &error);
    if (!value)
        fail_msg("not JSON (%s): %s", error.text, result.out);
    return value;
}

double json_number_at(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    if (!json_is_number(value))
        fail_msg("no number under \"%s\"", key);
    return json_number_value(value);
}
