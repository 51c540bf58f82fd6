# vksim. `make help` lists the targets; each file in mk/ holds one group of them.

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
endif
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

BUILD := build
FIRST_MK := mk/setup.mk mk/build.mk mk/test.mk mk/lint.mk
include $(FIRST_MK)
include $(filter-out $(FIRST_MK),$(sort $(wildcard mk/*.mk)))

.PHONY: all clean help
all: $(VKSIM) $(LIB_STATIC) $(LIB_SHARED) $(LIB_ICARUS) $(LIB_GHDL) ## build build/vksim and the libraries

clean: ## remove build/
	rm -rf $(BUILD)

help: ## list the targets
	@grep -hE '^[a-z-]+:.*## ' Makefile mk/*.mk | sed 's/:.*## /\t/' | sort | expand -t 14
