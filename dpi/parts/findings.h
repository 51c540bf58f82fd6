/* The names of the findings: what can be wrong, or worth knowing, that has no figure. */
#ifndef VK_PARTS_FINDINGS_H
#define VK_PARTS_FINDINGS_H

#define VK_FINDINGS(ROW)                                                                           \
    /* bus */                                                                                      \
    ROW(VK_FOUND_UNKNOWN_LEVEL, "unknown-level")                                                   \
    ROW(VK_FOUND_MISSED_START, "missed-start")                                                     \
    ROW(VK_FOUND_BROKEN_BYTE, "broken-byte")                                                       \
    ROW(VK_FOUND_NO_ACK, "no-ack")                                                                 \
    ROW(VK_FOUND_READ_MISMATCH, "read-mismatch")                                                   \
    ROW(VK_FOUND_READ_NOT_ENDED, "read-not-ended")                                                 \
    ROW(VK_FOUND_SHORT_FRAME, "short-frame")                                                       \
    ROW(VK_FOUND_UNKNOWN_ID, "unknown-id")                                                         \
    ROW(VK_FOUND_MID_TRANSFER, "mid-transfer")                                                     \
    ROW(VK_FOUND_NO_TRAFFIC, "no-traffic")                                                         \
    ROW(VK_FOUND_OTHER_ADDRESS, "other-address")                                                   \
    ROW(VK_FOUND_NOT_READY, "not-ready")                                                           \
    ROW(VK_FOUND_STUCK_LINE, "stuck-line")                                                         \
    ROW(VK_FOUND_EMPTY_TRANSFER, "empty-transfer")                                                 \
    ROW(VK_FOUND_NOISE, "noise")                                                                   \
    ROW(VK_FOUND_CONTENTION, "contention")                                                         \
    ROW(VK_FOUND_REFUSED, "refused")                                                               \
    ROW(VK_FOUND_HOST_RESET, "host-reset")                                                         \
    /* chip */                                                                                     \
    ROW(VK_FOUND_UNKNOWN_COMMAND, "unknown-command")                                               \
    ROW(VK_FOUND_IGNORED_COMMAND, "ignored-command")                                               \
    ROW(VK_FOUND_TEST_MODE, "test-mode")                                                           \
    ROW(VK_FOUND_UNDEFINED_SETTING, "undefined-setting")                                           \
    ROW(VK_FOUND_BIAS_NOT_SET, "bias-not-set")                                                     \
    ROW(VK_FOUND_BEYOND_RAM, "beyond-ram")                                                         \
    ROW(VK_FOUND_RAM_GAP, "ram-gap")                                                               \
    ROW(VK_FOUND_RAM_NOT_WRITTEN, "ram-not-written")                                               \
    ROW(VK_FOUND_DISPLAY_OFF, "display-off")                                                       \
    ROW(VK_FOUND_NO_CLOCK, "no-clock")                                                             \
    ROW(VK_FOUND_LOST_SETUP, "lost-setup")                                                         \
    ROW(VK_FOUND_WIRING, "wiring")                                                                 \
    /* what the verdict rests on */                                                                \
    ROW(VK_FOUND_LOW_SUPPLY, "low-supply")                                                         \
    ROW(VK_FOUND_NEVER_SEEN, "never-seen")                                                         \
    ROW(VK_FOUND_ASSUMPTION, "assumption")                                                         \
    ROW(VK_FOUND_BORROWED, "borrowed")                                                             \
    ROW(VK_FOUND_PULLUP_RANGE, "pullup-range")                                                     \
    /* of a proof */                                                                               \
    ROW(VK_FOUND_PIN_NOT_REGISTERED, "pin-not-registered")                                         \
    ROW(VK_FOUND_INPUT_NOT_SYNCHRONISED, "input-not-synchronised")                                 \
    ROW(VK_FOUND_STRETCH, "stretch")                                                               \
    /* raised through vk_model_finding */                                                          \
    ROW(VK_FOUND_EXPECTATION, "expectation")                                                       \
    ROW(VK_FOUND_WATCHDOG, "watchdog")                                                             \
    ROW(VK_FOUND_SCOREBOARD, "scoreboard")                                                         \
    ROW(VK_FOUND_CUT_OFF, "cut-off")                                                               \
    ROW(VK_FOUND_SWAPPED_LINES, "swapped-lines")                                                   \
    ROW(VK_FOUND_NO_TIMESCALE, "no-timescale")                                                     \
    ROW(VK_FOUND_DUMP_GAP, "dump-gap")                                                             \
    ROW(VK_FOUND_SAMPLE_RATE, "sample-rate")                                                       \
    ROW(VK_FOUND_OTHER_SIGNALS, "other-signals")                                                   \
    ROW(VK_FOUND_OVERSHOOT, "overshoot")                                                           \
    ROW(VK_FOUND_RUNT, "runt")                                                                     \
    ROW(VK_FOUND_TRACE, "trace")                                                                   \
    ROW(VK_FOUND_PIN_WRITE_COST, "pin-write-cost")                                                 \
    ROW(VK_FOUND_ANSWERS_AT_ONCE, "answers-at-once")                                               \
    ROW(VK_FOUND_TIME_STANDS_STILL, "time-stands-still")

#define VK_FINDING_ID(id, name) id,
typedef enum { VK_FINDINGS(VK_FINDING_ID) VK_FINDING_COUNT } vk_finding_id;

extern const char *const vk_finding_names[VK_FINDING_COUNT];

#endif
