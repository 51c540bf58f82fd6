#include "fuzz/fuzz.h"

/* With no prefix, this also covers the choice of format and encoding. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > 0 && data[0] != 0) /* FST begins with 0, and is read by another process */
        read_both_ways("", data, size, size);
    return 0;
}
