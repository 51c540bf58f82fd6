# How good the tests are: mutation and line coverage. Both take minutes, and are not part of CI.

MUTATE := $(BUILD)/mutate
SEED ?= 1
RTL_MUTANTS ?= 150
C_MUTANTS ?= 300
VOLTS_MUTANTS ?= 300
CHECKERS ?= $(wildcard dpi/bus/*.c dpi/lcd/glass*.c dpi/lcd/table_levels.c dpi/log/*.c)
VOLTS ?= $(wildcard sim/capture/volts/*.c)
CHECKER_AREAS := log lcd chip bus volts
COMPILE_PLAIN = $(CC) -Itests/mutate $(TEST_CPPFLAGS) -std=c11 -ffp-contract=off -O1
plain = $(patsubst %.c,$(MUTATE)/%.o,$(1))

$(MUTATE)/%.o: %.c $(ALL_HEADERS) | tools
	@mkdir -p $(@D)
	@$(COMPILE_PLAIN) -c $< -o $@

$(MUTATE)/library.a: $(call plain,$(LIB_SOURCES) $(filter sim/capture/%,$(SIM_SOURCES)) \
	$(call helpers_of,$(CHECKER_AREAS))) $(FST_OBJECTS)
$(MUTATE)/tests.a: $(call plain,$(wildcard $(CHECKER_AREAS:%=tests/%/*.c)) tests/mutate/runner.c)
$(MUTATE)/library.a $(MUTATE)/tests.a:
	@rm -f $@ && $(AR) qcs $@ $^

.PHONY: mutate mutate-c mutate-volts mutate-i2c mutate-wire3 coverage
mutate: mutate-c mutate-volts mutate-i2c mutate-wire3 ## plant faults in the masters and checkers, and count those caught
	@awk -f tests/mutate/summary.awk $(addprefix $(MUTATE)/,i2c.txt wire3.txt c.txt volts.txt)

mutate-i2c mutate-wire3: mutate-%: all
	@mkdir -p $(MUTATE)
	@echo "  MUTATE $(RTL_MUTANTS) times: $*, into $(MUTATE)/$*.txt"
	@bash tests/mutate/rtl.sh $(MUTATE) $* $(RTL_MUTANTS) $(SEED) $(VKSIM) $(MASTER) > $(MUTATE)/$*.txt

mutate-c: MUTATED = $(C_MUTANTS) $(SEED) $(CHECKERS)
mutate-volts: MUTATED = $(VOLTS_MUTANTS) $(SEED) $(VOLTS)
mutate-c mutate-volts: mutate-%: $(MUTATE)/library.a $(MUTATE)/tests.a \
		$(call plain,tests/mutate/fingerprint.c tests/mutate/trace_prints.c)
	@echo "  MUTATE $(firstword $(MUTATED)) times: $*, into $(MUTATE)/$*.txt"
	@COMPILE='$(COMPILE_PLAIN)' bash tests/mutate/c.sh $(MUTATE) $* $(MUTATED) > $(MUTATE)/$*.txt

coverage: | tools ## measure the tests' line coverage of dpi/, sim/capture and rtl/
	@bash tests/mutate/coverage.sh $(BUILD)/coverage
