# The benchmarks of `vksim check`, which `make bench` runs after its others. BUSY_CAPTURE names a
# real .sr to measure beside the generated one.

BUSY_CAPTURE ?= $(wildcard ../shared/captures/analyser/ssd1306-i2c.sr)

$(BUILD)/bench/capture_make: tests/benchmarks/capture_make.c | tools
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $< -lzip -o $@

.PHONY: bench-capture
bench-capture: all $(BUILD)/bench/capture_make
	@bash tests/benchmarks/capture.sh $(BUILD) $(BUSY_CAPTURE)
