/* Reads a capture in this process, under the sanitizers, and puts what came out into words. */
#ifndef TESTS_SUPPORT_READING_H
#define TESTS_SUPPORT_READING_H

#include "capture/reading/request.h"
#include "support/support.h"

typedef struct {
    bool ok;
    /* "0:11 1250:1x": the time in ns, then the lines in the order SCL SDA, or /CS /WR DATA. */
    const char *edges;
    const char *volts; /* "CH1 0:3.3 20:0.1; CH2 0:5", with the times in ns */
    const char *error;
    vk_capture_info info;
} reading;

/* Also asserts that the result is the same without the shortcuts. */
reading read_capture(vk_capture_request request);

/* An I2C bus, unless the further members of a request say otherwise. */
#define READ_FILE(...) read_capture((vk_capture_request){.bus = VK_BUS_I2C, .path = __VA_ARGS__})
#define READ(text, ...) READ_FILE(write_scratch("capture", text), __VA_ARGS__)

void assert_edges_at(reading result, const char *edges, int line);
void assert_volts_at(reading result, const char *volts, int line);
void assert_refused_at(reading result, const char *message, int line);

#define assert_edges(result, edges) assert_edges_at(result, edges, __LINE__)
#define assert_volts(result, volts) assert_volts_at(result, volts, __LINE__)
#define assert_refused(result, message) assert_refused_at(result, message, __LINE__)

const char *repeated(const char *text, size_t times);

/* The bytes of a file, which may hold zeros; valid until the next one is read. */
typedef struct {
    char *bytes;
    size_t size;
} blob;

blob read_blob(const char *path);

/* Packs a file into scratch(name). */
const char *gzip_file(const char *path, const char *name);

#endif
