#include "fuzz/fuzz.h"

#include "base/text.h"
#include "capture/reading/request.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    bool ok, begun;
    uint64_t digest;
    vk_time last, last_point[VK_MAX_CHANNELS];
    vk_capture_info info;
    vk_error error;
} reading;

static const vk_capture_request requests[] = {
    {.bus = VK_BUS_I2C},
    {.bus = VK_BUS_3WIRE},
    {.bus = VK_BUS_I2C, .sample_hz = 24e6},
    {.bus = VK_BUS_I2C, .names = {"tb.v[3]", "1"}},
    {.bus = VK_BUS_3WIRE, .has_rd = true, .analog = true},
    {.bus = VK_BUS_I2C, .com_count = 1, .probe_count = 1, .probes = {"CH1"}},
};

static bool begin(void *context, const vk_capture_info *info, vk_error *error)
{
    (void)error;
    ((reading *)context)->begun = true;
    REQUIRE(info->sample_hz >= 0 && info->sample_hz <= 1e12);
    return true;
}

static void take(void *context, const vk_edge *edges, size_t count)
{
    reading *r = context;
    for (size_t i = 0; i < count; i++) {
        REQUIRE(r->begun && edges[i].at > r->last && edges[i].at <= VK_TIME_MAX);
        r->last = edges[i].at;
        r->digest = (r->digest * 31 + (uint64_t)edges[i].at) * 31 + edges[i].pins;
    }
}

static void take_volts(void *context, size_t number, const vk_point *points, size_t count)
{
    reading *r = context;
    REQUIRE(r->begun && number < r->info.channel_count);
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, &points[i].volts, sizeof bits);
        REQUIRE(points[i].at >= r->last_point[number] && points[i].at <= VK_TIME_MAX);
        r->last_point[number] = points[i].at;
        r->digest += ((uint64_t)points[i].at * 31 + bits) * (2 * number + 1);
    }
}

static void read_one_way(reading *r, const vk_capture_request *request)
{
    *r = (reading){.last = -1};
    r->ok = vk_capture_read(request, &(vk_capture_sink){r, begin, take, NULL, take_volts}, &r->info,
                            &r->error);
    if (r->ok)
        REQUIRE(r->begun && r->info.end >= r->last && r->info.end <= VK_TIME_MAX);
    else
        REQUIRE(strncmp(r->error.text, request->path, strlen(request->path)) == 0);
}

void read_both_ways(const char *prefix, const void *data, size_t size, size_t choice)
{
    int fd = memfd_create("capture", 0);
    REQUIRE(fd >= 0 && write(fd, prefix, strlen(prefix)) >= 0 && write(fd, data, size) >= 0);
    char path[32];
    vk_print(path, sizeof path, "/dev/fd/%d", fd);
    vk_capture_request request = requests[choice % VK_COUNT(requests)];
    request.path = path;

    static reading quick, slow;
    read_one_way(&quick, &request);
    request.no_skip = true;
    if (quick.begun) {
        read_one_way(&slow, &request);
        REQUIRE(quick.ok == slow.ok);
        REQUIRE(quick.ok ? quick.digest == slow.digest && quick.info.end == slow.info.end
                         : strcmp(quick.error.text, slow.error.text) == 0);
    }
    close(fd);
}
