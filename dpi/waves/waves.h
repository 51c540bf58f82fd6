/* waves.fst and waves.gtkw. */
#ifndef VK_WAVES_WAVES_H
#define VK_WAVES_WAVES_H

#include "base/file.h"
#include "log/observer.h"

/* One chip's traces. The observer's streams lag behind each other, so each goes to a spool of its
 * own, and they are merged by time at the end. */
typedef struct vk_waves vk_waves;

/* `folder` must outlive it. The waves take the observer's place, and pass violations and events on
 * to it. */
vk_waves *vk_waves_open(const vk_config *config, const char *folder, vk_observer *observer,
                        vk_error *error);
void vk_waves_close(vk_waves *waves);

/* Ends the chip's streams. The result must outlive vk_waves_write. */
void vk_waves_end(vk_waves *waves, const vk_result *result);

/* Leaves both files open under their temporary names. */
bool vk_waves_write(vk_waves *const *chips, size_t count, const char *folder, vk_file *fst,
                    vk_file *gtkw, vk_error *error);

#endif
