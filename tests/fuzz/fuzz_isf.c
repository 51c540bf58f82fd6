#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_both_ways(":WFM", data, size, WITH_A_PROBE);
    return 0;
}
