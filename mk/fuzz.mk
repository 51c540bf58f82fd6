# libFuzzer on each parser, under AddressSanitizer and UBSan. `make fuzz-vcd` runs one target. What
# it learns stays in build/fuzz/<target>.corpus, and an input that fails in build/fuzz/.

FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_TARGETS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_OBJECTS := $(patsubst %.c,$(BUILD)/fuzz/%.o,tests/fuzz/capture.c $(wildcard \
	$(addsuffix /*.c,dpi/base dpi/parts dpi/config dpi/log dpi/lcd dpi/chip dpi/bus dpi/model \
	sim/capture sim/capture/* sim/digest sim/vector)))
fuzz_seeds = $(or $(wildcard tests/fuzz/seeds/$(1)),$(wildcard $(1)s))

$(BUILD)/fuzz/%.o: %.c | tools
	@mkdir -p $(@D)
	@echo "  CC    $< (for fuzzing)"
	@$(FUZZ_CC) $(TEST_CPPFLAGS) -std=c11 $(SANITIZE) -fsanitize=fuzzer-no-link \
		-DVK_CAPTURE_MAX_LINE=1024 -DVK_BLOCK_POINTS=64 -MMD -MP -c $< -o $@

$(BUILD)/fuzz/libfuzzed.a: $(FUZZ_OBJECTS) $(FST_OBJECTS)
	@rm -f $@ && $(AR) qcs $@ $^

$(addprefix $(BUILD)/fuzz/,$(FUZZ_TARGETS)): $(BUILD)/fuzz/%: $(BUILD)/fuzz/tests/fuzz/fuzz_%.o \
		$(BUILD)/fuzz/libfuzzed.a
	@echo "  LINK  $@"
	@$(FUZZ_CC) $(SANITIZE) -fsanitize=fuzzer $^ $(SIM_LIBS) -o $@

.PHONY: fuzz $(addprefix fuzz-,$(FUZZ_TARGETS))
fuzz: $(addprefix fuzz-,$(FUZZ_TARGETS)) ## fuzz each parser for FUZZ_SECONDS (600)

$(addprefix fuzz-,$(FUZZ_TARGETS)): fuzz-%: $(BUILD)/fuzz/%
	@echo "  FUZZ  $* for $(FUZZ_SECONDS) s"
	@mkdir -p $<.corpus
	@$< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=25 -artifact_prefix=$<- \
		$<.corpus $(call fuzz_seeds,$*) > $<.log 2>&1 || { tail -n 60 $<.log; exit 1; }
	@echo "        $*: $$(tail -n 1 $<.log)"

-include $(shell find $(BUILD)/fuzz -name '*.d' 2>/dev/null)
