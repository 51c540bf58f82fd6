#include "bench/pads.h"

#include "cosim/simulation.h"

void vk_bench_driven_high(long long now, unsigned char sda)
{
    vk_instance *chip = vk_simulation_enter(0);
    vk_model_find(chip->model, now, VK_FOUND_CONTENTION, VK_FAILURE,
                  "The master drives %s high, which is a short circuit whenever another device "
                  "pulls it low. Make the pin open-drain: it may drive 0, or z.",
                  sda ? "SDA" : "SCL");
    vk_ending_leave();
}
