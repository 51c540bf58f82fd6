#include "parts/situations.h"

const vk_situation_info vk_situations[VK_SITUATION_COUNT] = {
    [VK_BACK_TO_BACK] = {"back-to-back", "a command offered as soon as the one before is taken"},
    [VK_LATE_COMMAND] = {"late-command", "a command that comes late, within a transfer"},
    [VK_LONG_TRANSFER] = {"long-transfer", "over 256 bytes or words in one transfer"},
    [VK_EVERY_VALUE] = {"every-value", "each byte written and read, or each word length"},
    [VK_RESET] = {"reset", "a reset within a transfer"},
    [VK_SLOW_EDGES] = {"slow-edges", "a transfer with the slowest edges that are allowed"},
    [VK_READ] = {"read", "a read"},
    [VK_REPEATED_START] = {"repeated-start", "a repeated START"},
    [VK_ADDRESS_NACK] = {"address-nack", "an address that gets no ACK"},
    [VK_DATA_NACK] = {"data-nack", "a written byte that gets no ACK"},
    [VK_BACK_PRESSURE] = {"back-pressure", "a response that is not taken at once"},
    [VK_EARLY_ANSWER] = {"early-answer", "the chip answers as SCL falls"},
    [VK_LATE_ANSWER] = {"late-answer", "the chip answers as late as it may"},
    [VK_STRETCH] = {"stretch", "SCL held low after the master has let go"},
};
