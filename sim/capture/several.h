/* One capture in several files, as oscilloscopes save a file for each channel. */
#ifndef VK_CAPTURE_SEVERAL_H
#define VK_CAPTURE_SEVERAL_H

#include "capture/reading/request.h"

/* Reads the file at request->path, and takes every channel of it that is in volts. */
typedef bool vk_file_reader(const vk_capture_request *request, const vk_capture_sink *sink,
                            vk_capture_info *info, vk_error *error);

/* As vk_capture_read. The sink begins with the first file's info; `info` has that of all. */
bool vk_read_several(vk_file_reader *read, const vk_capture_request *request,
                     const vk_capture_sink *sink, vk_capture_info *info, vk_error *error);

#endif
