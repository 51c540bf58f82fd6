#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_both_ways("$date $end ", data, size, size);
    return 0;
}
