# Prints a public header as it is installed: "code/design.h" becomes <floe/code/design.h>, and what
# follows the includes gets C linkage in C++. Name the header twice; the first pass finds the places.
NR == FNR {
    if (/^#include / || (/^#define / && !opening))
        opening = FNR
    if (/^#endif/)
        closing = FNR
    next
}
/^#include "/ {
    sub(/"/, "<floe/")
    sub(/"/, ">")
}
FNR == closing { print "#ifdef __cplusplus\n}\n#endif\n" }
{ print }
FNR == opening { print "\n#ifdef __cplusplus\nextern \"C\" {\n#endif" }
