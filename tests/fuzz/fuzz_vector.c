#include "fuzz/fuzz.h"

#include "vector/vector.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static vk_vector vector;
    vk_error error;
    if (vk_vector_parse(&vector, data, size, "fuzz.vec", NULL, &error))
        vk_vector_free(&vector);
    else
        REQUIRE(strlen(error.text) > 0);
    return 0;
}
