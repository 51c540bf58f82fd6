# How good the tests are: mutation and line coverage. Both take minutes, and are not part of CI.

MUTATE := $(BUILD)/mutate
SEED ?= 1
RTL_MUTANTS ?= 150
C_MUTANTS ?= 300
CHECKERS ?= $(wildcard dpi/bus/*.c dpi/lcd/glass*.c dpi/log/*.c)
CHECKER_AREAS := log lcd chip bus
COMPILE_PLAIN = $(CC) -Itests/mutate $(TEST_CPPFLAGS) -std=c11 -ffp-contract=off -O1
plain = $(patsubst %.c,$(MUTATE)/%.o,$(1))

$(MUTATE)/%.o: %.c $(ALL_HEADERS) | tools
	@mkdir -p $(@D)
	@$(COMPILE_PLAIN) -c $< -o $@

$(MUTATE)/library.a: $(call plain,$(LIB_SOURCES)) $(FST_OBJECTS)
$(MUTATE)/tests.a: $(call plain,$(wildcard $(CHECKER_AREAS:%=tests/%/*.c)) \
	$(call helpers_of,$(CHECKER_AREAS)) tests/mutate/runner.c)
$(MUTATE)/library.a $(MUTATE)/tests.a:
	@rm -f $@ && $(AR) qcs $@ $^

.PHONY: mutate mutate-c mutate-i2c mutate-wire3 coverage
mutate: mutate-c mutate-i2c mutate-wire3 ## plant faults in the masters and checkers, and count those caught
	@awk -f tests/mutate/summary.awk $(addprefix $(MUTATE)/,i2c.txt wire3.txt c.txt)

mutate-i2c mutate-wire3: mutate-%: | tools
	@mkdir -p $(MUTATE)
	@echo "  MUTATE $(RTL_MUTANTS) times: $*, into $(MUTATE)/$*.txt"
	@bash tests/mutate/rtl.sh $(MUTATE) $* $(RTL_MUTANTS) $(SEED) > $(MUTATE)/$*.txt

mutate-c: $(MUTATE)/library.a $(MUTATE)/tests.a $(call plain,tests/mutate/fingerprint.c)
	@echo "  MUTATE $(C_MUTANTS) times: the C checkers, into $(MUTATE)/c.txt"
	@COMPILE='$(COMPILE_PLAIN)' bash tests/mutate/c.sh $(MUTATE) $(C_MUTANTS) $(SEED) $(CHECKERS) \
		> $(MUTATE)/c.txt

coverage: | tools ## measure the tests' line coverage of dpi/ and rtl/
	@bash tests/mutate/coverage.sh $(BUILD)/coverage
