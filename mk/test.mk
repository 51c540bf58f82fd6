# Tests. Each folder tests/<area>/ with test_*.c files becomes one Criterion program under
# AddressSanitizer and UBSan, run from the project's root by `make test-<area>`. ARGS goes to that
# program: `make test-core ARGS='--filter vkl128/*'`. Another file adds to the suite with
# `test: its-target`.

SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
TEST_AREAS := $(sort $(patsubst tests/%/,%,$(dir $(wildcard tests/*/test_*.c))))
TEST_CPPFLAGS = $(VK_CPPFLAGS) -Itests
sanitized = $(patsubst %.c,$(BUILD)/asan/%.o,$(1))
TESTED_OBJECTS := $(call sanitized,$(LIB_SOURCES) $(filter-out sim/cli/main.c,$(SIM_SOURCES)) \
	$(wildcard tests/support/*.c))

$(BUILD)/asan/%.o: %.c | tools
	@mkdir -p $(@D)
	@echo "  CC    $< (sanitized)"
	@$(CC) $(TEST_CPPFLAGS) $(VK_CFLAGS) $(SANITIZE) -MMD -MP -c $< -o $@

$(BUILD)/asan/libtested.a: $(TESTED_OBJECTS) $(FST_OBJECTS)
	@rm -f $@ && $(AR) qcs $@ $^

define test_area
$(BUILD)/tests/$(1): $(call sanitized,$(wildcard tests/$(1)/*.c)) $(BUILD)/asan/libtested.a
	@mkdir -p $$(@D)
	@echo "  LINK  $$@"
	@$$(CC) $$(SANITIZE) $$^ -lcriterion $$(SIM_LIBS) -o $$@

.PHONY: test-$(1)
test-$(1): $(BUILD)/tests/$(1) $(if $(filter core,$(1)),,all)
	@echo "  TEST  $(1)"
	@env -u MAKEFLAGS -u MAKELEVEL -u MFLAGS $$< $$(ARGS)
endef
$(foreach area,$(TEST_AREAS),$(eval $(call test_area,$(area))))

.PHONY: test
test: $(addprefix test-,$(TEST_AREAS)) ## run all tests

-include $(shell find $(BUILD)/asan -name '*.d' 2>/dev/null)
