# Tests. Each folder tests/<area>/ with test_*.c files becomes one Criterion program under
# AddressSanitizer and UBSan, run from the project's root by `make test-<area>`. ARGS goes to that
# program: `make test-chip ARGS='--filter vkl128/*'`. Another file adds to the suite with
# `test: its-target`.

SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
TEST_AREAS := $(sort $(patsubst tests/%/,%,$(dir $(wildcard tests/*/test_*.c))))
TEST_CPPFLAGS = $(VK_CPPFLAGS) -Itests
sanitized = $(patsubst %.c,$(BUILD)/asan/%.o,$(1))
TESTED_OBJECTS := $(call sanitized,$(LIB_SOURCES) $(filter-out sim/cli/main.c,$(SIM_SOURCES)))
helpers_of = $(sort tests/support/support.c \
	$(shell sed -n 's|^.include "\(support/.*\)\.h"|tests/\1.c|p' $(foreach area,$(1),tests/$(area)/*.[ch])))
# These run in their own process, and need no command or library.
CORE_AREAS := base parts config log lcd chip bus

$(BUILD)/asan/%.o: %.c $(FST_MARK) | tools
	@mkdir -p $(@D)
	@echo "  CC    $< (sanitized)"
	@$(CC) $(TEST_CPPFLAGS) $(VK_CFLAGS) $(SANITIZE) -MMD -MP -c $< -o $@

$(BUILD)/asan/libtested.a: $(TESTED_OBJECTS) $(FST_OBJECTS)
	@rm -f $@ && $(AR) qcs $@ $^

define test_area
$(BUILD)/tests/$(1): $(call sanitized,$(wildcard tests/$(1)/*.c) $(call helpers_of,$(1))) \
		$(BUILD)/asan/libtested.a
	@mkdir -p $$(@D)
	@echo "  LINK  $$@"
	@$$(CC) $$(SANITIZE) $$^ -lcriterion $$(SIM_LIBS) -o $$@

.PHONY: test-$(1)
test-$(1): $(BUILD)/tests/$(1) $(if $(filter $(CORE_AREAS),$(1)),,all)
	@echo "  TEST  $(1)"
	@env -u MAKEFLAGS -u MAKELEVEL -u MFLAGS $$< $$(ARGS)
endef
$(foreach area,$(TEST_AREAS),$(eval $(call test_area,$(area))))

.PHONY: test test-core
test-core: $(addprefix test-,$(filter $(CORE_AREAS),$(TEST_AREAS)))
test: $(addprefix test-,$(TEST_AREAS)) ## run all tests

-include $(shell find $(BUILD)/asan -name '*.d' 2>/dev/null)
