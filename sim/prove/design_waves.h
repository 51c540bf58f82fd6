/* The design's ports and flip-flops during some runs, as an FST file with the scope `master`. */
#ifndef VK_PROVE_DESIGN_WAVES_H
#define VK_PROVE_DESIGN_WAVES_H

#include "prove/stimulus.h"

/* The runs follow each other, as vk_witness_replay times them. */
bool vk_write_design_waves(const char *path, const vk_harness *harness, vk_witness *const *runs,
                           size_t count, vk_error *error);

#endif
