# GTKWave on a vector, and the README's pictures of it and of the HTML report.

VECTOR ?= vectors/vkl128/init.vec
PICTURES := $(BUILD)/pictures

.PHONY: waves pictures
# A vector that fails (exit 1) or reaches no chip (exit 3) is the one most worth a look.
waves: export VKSIM_VECTOR = $(VECTOR)
waves: all ## run VECTOR=file.vec and open its waves in GTKWave
	@$(VKSIM) run --waves --out $(BUILD)/waves -- "$$VKSIM_VECTOR" || [ $$? != 2 ]
	@$(VKSIM) view $(BUILD)/waves

pictures: all ## make the pictures in docs/images anew
	@sh docs/images/make.sh $(VKSIM) $(PICTURES) docs/images
