#include "bench/order.h"

#include "base/text.h"
#include "base/version.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void vk_order_describe(vk_order *order, const char *key, const char *value)
{
    if (order->described_size + strlen(key) + strlen(value) + 2 > sizeof order->described)
        return;
    char *end = stpcpy(stpcpy(order->described + order->described_size, key) + 1, value) + 1;
    order->described_size = (size_t)(end - order->described);
}

static bool put(const void *bytes, size_t size, FILE *stream)
{
    return size == 0 || fwrite(bytes, size, 1, stream) == 1;
}

bool vk_order_write(vk_order *order, FILE *stream, vk_error *error)
{
    const vk_vector *vector = &order->vector;
    vk_print(order->version, sizeof order->version, "%s", VK_VERSION);
    order->own_size = sizeof *order;
    order->part_index = (size_t)(vector->config.part - vk_parts);
    return (put(order, sizeof *order, stream) &&
            put(vector->steps, vector->step_count * sizeof *vector->steps, stream) &&
            put(vector->data, vector->data_size, stream) && fflush(stream) == 0) ||
           vk_fail(error, "cannot hand the vector to its bench: %s", strerror(errno));
}

static void *get(size_t size, FILE *stream)
{
    void *bytes = malloc(size + 1);
    if (bytes && fread(bytes, 1, size, stream) == size)
        return bytes;
    free(bytes);
    return NULL;
}

bool vk_order_read(vk_order *order, FILE *stream, vk_error *error)
{
    if (fread(order, sizeof *order, 1, stream) != 1 ||
        strncmp(order->version, VK_VERSION, sizeof order->version) != 0 ||
        order->own_size != sizeof *order || order->part_index >= vk_part_count)
        return vk_fail(error, "a bench takes its orders from the `vksim run` that was built with "
                              "its libvksim-bench.a: run `make` again");
    vk_vector *vector = &order->vector;
    vector->config.part = &vk_parts[order->part_index];
    vector->steps = get(vector->step_count * sizeof *vector->steps, stream);
    vector->data = get(vector->data_size, stream);
    return (vector->steps && vector->data) || vk_fail(error, "the bench cannot read its vector");
}
