# Linters, and the compiler's strict warnings as errors. FILES narrows lint-c and format. The files
# that own SystemVerilog add their `verilator --lint-only -Wall` runs with `lint: their-target`.

FILES = $(shell find dpi sim tests $(wildcard docs) -name '*.[ch]')
STRICT := -Werror -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wdouble-promotion \
	-Wformat=2 -Wundef -Wvla
ALL_HEADERS := $(shell find dpi sim tests -name '*.h')

.PHONY: lint lint-layout lint-c lint-format format
lint: lint-layout lint-c ## run clang-format, clang-tidy, Verilator's lint and the strict compiler warnings
lint-c: lint-format $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(FILES)))

lint-layout: $(LIB_OBJECTS) $(SIM_OBJECTS)
	@echo "  LINT  the layout"
	@bash tests/layout.sh $(BUILD)/obj

lint-format: | tools
	@clang-format --dry-run --Werror $(FILES)

$(BUILD)/lint/%.ok: %.c $(ALL_HEADERS) .clang-tidy | tools
	@mkdir -p $(@D)
	@echo "  LINT  $<"
	@$(CC) $(TEST_CPPFLAGS) $(VK_CFLAGS) $(if $(filter tests/%,$<),-Werror,$(STRICT)) -fsyntax-only $<
	@clang-tidy --quiet $< -- $(TEST_CPPFLAGS) -std=c11 > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format: ## lay the C files out with clang-format
	@clang-format -i $(FILES)
