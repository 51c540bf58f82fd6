/* Vendors' cells, from Yosys's simulation models for iCE40, ECP5, Xilinx and Gowin. */
#ifndef VK_BUILD_CELLS_H
#define VK_BUILD_CELLS_H

#include "base/file.h"

/* Who reads a design. Synthesis for iCE40 knows that family's cells itself. */
typedef enum { VK_FOR_VERILATOR, VK_FOR_YOSYS, VK_FOR_ICE40 } vk_purpose;

/* Writes a model of each cell that the Verilog `text` uses and does not define. One that has no
 * model is left for the tool to miss. */
bool vk_cells_write(const char *text, vk_purpose purpose, FILE *out, vk_error *error);

/* Makes one of Yosys's files of models fit for Verilator. */
void vk_cells_mend(vk_content *models);

#endif
