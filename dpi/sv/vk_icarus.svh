// Under Icarus the modules call the system functions of dpi/icarus/vpi.c.

`define VK(name) $vk_sv_``name
`define VK_TEXT
`define VK_TIMED 1
`define VK_STEPS $simtime
`define VK_STEPS_PER_SECOND $vk_sv_steps_per_second
`define VK_PINS(pins) $vk_sv_levels(pins)
