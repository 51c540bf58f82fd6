/* The release's number. */
#ifndef VK_BASE_VERSION_H
#define VK_BASE_VERSION_H

#define VK_VERSION "1.0.0"

#endif
