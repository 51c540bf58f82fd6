/* An I2C bus on an oscilloscope, and what the tests of it ask of the report. */
#ifndef TESTS_CAPTURE_VOLTS_BOARD_H
#define TESTS_CAPTURE_VOLTS_BOARD_H

#include "support/checked.h"
#include "support/oscilloscope.h"

#include <math.h>

#define SHOW "S 7C EA BC C8 P S 7C 00 F0 A4 P" /* each byte ends in 0, so no ACK comes late */
#define STEP 0.02                              /* 8 bits over 5 V */
#define TO_70 0.8473
#define FAST "--part", "i2c-fast", "--vdd", "3.3"

static const rc_board usual = {100e6, 3.3, 0, 150, 30};

static inline traffic *i2c(vk_time step)
{
    traffic *bus = traffic_begin(2, step);
    traffic_i2c(bus, SHOW);
    return bus;
}

static inline const char *csv_of(recorded *scope, double noise)
{
    return write_scope_csv(scope_spoil(scope, noise, STEP), "a.csv",
                           scope->channels == 2 ? "TIME,SCL,SDA" : "TIME,CS,WR,DATA");
}

static inline recorded *good(void)
{
    return scope_record(i2c(VK_NS(803)), usual);
}

static inline double worst_of(const char *id)
{
    return number_at(entry_of(chip_in(NULL), "checks", id), "worst");
}

#define assert_near(id, value, within)                                                             \
    cr_expect(fabs(worst_of(id) - (value)) <= (within), "%s is %g, not %g", id, worst_of(id),      \
              (double)(value))
#define assert_check(id, status)                                                                   \
    cr_expect_str_eq(status_of(id), status, "%s is %s", id, status_of(id))

static inline const char *messages_of(const char *id)
{
    const char *all = "";
    const json_t *findings = json_object_get(chip_in(NULL), "findings");
    for (size_t i = 0; i < json_array_size(findings); i++)
        if (strcmp(text_at(json_array_get(findings, i), "id"), id) == 0)
            all = text_of("%s%s\n", all, text_at(json_array_get(findings, i), "message"));
    return all;
}

static inline void assert_clean(outcome result)
{
    assert_status(result, 0);
    cr_assert(strstr(result.out, "\nPASS: ") && strstr(result.out, " 0 warnings"), "%s",
              result.out);
}

#endif
