/* From a module's parameters to its model, in the DPI's types. */
#ifndef VK_COSIM_PARAMETERS_H
#define VK_COSIM_PARAMETERS_H

/* Setting up, in this order. A wrong parameter ends the process with exit code 2.
 * `ports` is "i2c", "i2c_split", "i2c_clocked", "3wire" or "4wire", as in the generic modules'
 * names. */
int vk_sv_open(const char *part, const char *path, const char *ports, double steps_per_second);
void vk_sv_text_setting(int handle, const char *name, const char *value);
void vk_sv_real_setting(int handle, const char *name, double value);

/* `timed`: the simulation has delays, and its time is real. */
void vk_sv_start(int handle, unsigned char timed);

#endif
