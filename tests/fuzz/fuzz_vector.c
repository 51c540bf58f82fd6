#include "fuzz/fuzz.h"

#include "vector/vector.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static vk_vector vector;
    vk_error error;
    if (vk_vector_parse(&vector, &(vk_vector_source){"fuzz.vec", .text = {(char *)data, size}},
                        &error))
        vk_vector_free(&vector);
    else
        REQUIRE(strlen(error.text) > 0);
    return 0;
}
