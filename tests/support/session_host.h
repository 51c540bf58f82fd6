/* A bit-banged host that drives a session's chips, and the runs that several suites share. */
#ifndef TESTS_SUPPORT_SESSION_HOST_H
#define TESTS_SUPPORT_SESSION_HOST_H

#include "report/document.h"
#include "session/session.h"
#include "suite/suite.h"
#include "support/support.h"

/* Every character that HTML, XML, Markdown, JSON or a shell could take for its own. */
#define HOSTILE "<b>&amp;\"q\"'|*é_[ü](x)`"

typedef struct {
    vk_session *session;
    vk_model *chips[4];
    size_t chip_count;
    vk_time now, low, high; /* the clock's halves */
    const char *folder;
    FILE *terminal;
    const char *printed; /* after finish */
    vk_error error;
} host;

/* `options.folder` is a name under scratch(). The host starts after the power-on reset. */
host start(vk_session_options options);
vk_config *config_of(const char *part, const char *name);
void add_chip(host *bus, const vk_config *config);
vk_exit finish(host *bus);

void i2c_write_bytes(host *bus, int address, const uint8_t *bytes, size_t size);
#define I2C_WRITE(bus, address, ...)                                                               \
    i2c_write_bytes(bus, address, (const uint8_t[]){__VA_ARGS__},                                  \
                    sizeof((const uint8_t[]){__VA_ARGS__}))

/* One /CS window; blanks in `bits` are passed over. */
void send_frame(host *bus, const char *bits);

/* Each fills the RAM, lights a few pixels, switches the display on, and waits 50 ms. */
void light_vkl128(host *bus);
void light_vk1024b(host *bus);

/* A whole run of light_vkl128 with this SCL low time. The limit is 1300 ns. */
host vkl128_run(vk_session_options options, vk_time low, vk_exit expected);

/* Writes one vector's folder under `suite`, as `vksim run` does. Its name says what it is: "fault"
 * expects t_LOW to fail, "short" breaks t_LOW, "idle" sends nothing, "tight" has 10 ns of margin,
 * and "3v" and "5v" are a VK1024B at that supply. */
vk_exit play_vector(const char *suite, const char *name);

/* Runs shard `shard` of `shards` of the NULL-ended names, and sets what it printed. */
vk_exit run_suite(vk_suite suite, const char *const *names, const char **printed);
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

const char *file_of(const char *folder, const char *name);
json_t *report_of(const char *folder);
json_t *chip_of(const json_t *report, size_t index);
json_t *check_of(const json_t *chip, const char *id);
size_t occurrences(const char *text, const char *part);

/* What xmllint makes of an XPath expression in a file that must be well formed. */
const char *xpath(const char *path, const char *expression);

#endif
