# The command and the libraries. Every .c file under dpi/ and sim/ is picked up by itself.

VERSION := $(shell sed -n 's/^.define VK_VERSION "\(.*\)"/\1/p' dpi/base/version.h)
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy

# Looked up on first use, because `make setup` may only just have installed Verilator.
VERILATOR_INCLUDE = $(eval VERILATOR_INCLUDE := \
	$$(shell verilator --getenv VERILATOR_ROOT)/include)$(VERILATOR_INCLUDE)
VK_CPPFLAGS = -D_GNU_SOURCE -Idpi -Idpi/include -Isim -I$(BUILD)/generated \
	-isystem $(VERILATOR_INCLUDE)/gtkwave -isystem dpi/fst -isystem $(VERILATOR_INCLUDE)/vltstd
VK_CFLAGS := -std=c11 -fPIC -fno-semantic-interposition -ffp-contract=off -Wall -Wextra
LIB_LIBS := -ljansson -lz -lm -lpthread
SIM_LIBS := -lzip -lpopt -lnettle $(LIB_LIBS)

# Each of these folders is linked only where it is needed.
APART_SOURCES := $(wildcard dpi/fst/*.c dpi/icarus/*.c dpi/ghdl/*.c)
APART_OBJECTS := $(APART_SOURCES:%.c=$(BUILD)/obj/%.o)
LIB_SOURCES := $(filter-out $(APART_SOURCES),$(sort $(shell find dpi -name '*.c')))
SIM_SOURCES := $(sort $(shell find sim -name '*.c'))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
SIM_OBJECTS := $(SIM_SOURCES:%.c=$(BUILD)/obj/%.o)
FST_OBJECTS := $(BUILD)/obj/fst.o
FST_MARK := $(BUILD)/generated/fst-sources

VKSIM := $(BUILD)/vksim
LIB_STATIC := $(BUILD)/libvksim.a
LIB_SHARED := $(BUILD)/libvksim.so
LIB_ICARUS := $(BUILD)/vksim.vpi
LIB_GHDL := $(BUILD)/libvksim-ghdl.so

$(BUILD)/obj/%.o: %.c $(FST_MARK) | tools
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(CC) $(VK_CPPFLAGS) $(CPPFLAGS) $(VK_CFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# The shipped panels as C, for dpi/config/panel.c. Every rule that compiles waits for `tools`.
tools: $(BUILD)/generated/shipped_panels.inc
$(BUILD)/generated/shipped_panels.inc: panels $(wildcard panels/*.panel)
	@mkdir -p $(@D)
	@for panel in panels/*.panel; do \
		echo "{\"$$(basename "$$panel" .panel)\", (const unsigned char[]){"; \
		od -An -v -tu1 "$$panel" | sed 's/[0-9][0-9]*/&,/g'; echo '0}},'; done >$@.$$$$ && mv $@.$$$$ $@

# GTKWave's FST library comes as source with Verilator, up to some release. Without it, dpi/fst
# stands in. The mark changes with that choice, and so has everything compiled again.
FST_SOURCES = $(or $(wildcard $(VERILATOR_INCLUDE)/gtkwave/*.c),$(wildcard dpi/fst/*.c))
$(FST_MARK): FORCE | tools
	@mkdir -p $(@D)
	@echo '$(FST_SOURCES)' | cmp -s - $@ || echo '$(FST_SOURCES)' >$@

.PHONY: FORCE
$(FST_OBJECTS): $(FST_MARK) $(wildcard dpi/fst/*)
	@mkdir -p $(@D)
	@echo "  CC    $(dir $(firstword $(FST_SOURCES)))*.c"
	@$(CC) -r -nostdlib -O2 -fPIC -w -D_GNU_SOURCE -Idpi -DFST_CONFIG_INCLUDE='"fst_config.h"' \
		$(FST_SOURCES) -o $@

$(VKSIM): $(filter-out %/sim/bench/glue.o,$(SIM_OBJECTS)) $(LIB_OBJECTS) $(FST_OBJECTS)
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SIM_LIBS) -o $@

# One object in which only vksim's own names are global, so that the FST library inside cannot
# clash with the copy in a simulation built with --trace-fst.
$(BUILD)/obj/libvksim.o: $(LIB_OBJECTS) $(FST_OBJECTS)
	@$(CC) -r -nostdlib $^ -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='vk*' $@

$(LIB_STATIC): $(BUILD)/obj/libvksim.o
	@echo "  AR    $@"
	@rm -f $@ && $(AR) rcs $@ $<

$(LIB_SHARED): $(BUILD)/obj/libvksim.o
	@echo "  LINK  $@"
	@$(OBJCOPY) --wildcard --keep-global-symbol='vksim_*' $< $(BUILD)/obj/libvksim-public.o
	@$(CC) -shared -Wl,-soname,libvksim.so.1 $(LDFLAGS) $(BUILD)/obj/libvksim-public.o \
		$(LIB_LIBS) -o $@
	@ln -sf libvksim.so $@.1

# A simulator loads these. They must stay until it exits, since the report is written then.
$(LIB_ICARUS): $(BUILD)/obj/dpi/icarus/vpi.o
$(LIB_GHDL): $(BUILD)/obj/dpi/ghdl/vhpidirect.o
$(LIB_ICARUS) $(LIB_GHDL): $(LIB_STATIC)
	@echo "  LINK  $@"
	@$(CC) -shared -Wl,-z,nodelete,--exclude-libs,ALL $(LDFLAGS) $(filter %.o,$^) $< $(LIB_LIBS) -o $@

lint-layout: $(APART_OBJECTS)

-include $(patsubst %.o,%.d,$(LIB_OBJECTS) $(SIM_OBJECTS) $(APART_OBJECTS))
