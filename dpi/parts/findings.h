/* The names of the findings: what can be wrong, or worth knowing, that has no figure. */
#ifndef VK_PARTS_FINDINGS_H
#define VK_PARTS_FINDINGS_H

typedef enum {
    /* bus */
    VK_FOUND_UNKNOWN_LEVEL,
    VK_FOUND_MISSED_START,
    VK_FOUND_BROKEN_BYTE,
    VK_FOUND_NO_ACK,
    VK_FOUND_READ_MISMATCH,
    VK_FOUND_READ_NOT_ENDED,
    VK_FOUND_SHORT_FRAME,
    VK_FOUND_UNKNOWN_ID,
    VK_FOUND_MID_TRANSFER,
    VK_FOUND_NO_TRAFFIC,
    VK_FOUND_OTHER_ADDRESS,
    VK_FOUND_NOT_READY,
    /* chip */
    VK_FOUND_UNKNOWN_COMMAND,
    VK_FOUND_IGNORED_COMMAND,
    VK_FOUND_TEST_MODE,
    VK_FOUND_UNDEFINED_SETTING,
    VK_FOUND_BIAS_NOT_SET,
    VK_FOUND_BEYOND_RAM,
    VK_FOUND_RAM_GAP,
    VK_FOUND_RAM_NOT_WRITTEN,
    VK_FOUND_DISPLAY_OFF,
    VK_FOUND_NO_CLOCK,
    /* what the verdict rests on */
    VK_FOUND_LOW_SUPPLY,
    VK_FOUND_NEVER_SEEN,
    VK_FOUND_ASSUMPTION,
    VK_FOUND_PULLUP_RANGE,
    /* raised through vk_model_finding */
    VK_FOUND_EXPECTATION,
    VK_FOUND_WATCHDOG,
    VK_FOUND_CUT_OFF,
    VK_FOUND_SWAPPED_LINES,
    VK_FINDING_COUNT
} vk_finding_id;

extern const char *const vk_finding_names[VK_FINDING_COUNT];

#endif
