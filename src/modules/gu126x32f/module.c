#include "modules/module.h"

#include "modules/gu126x32f/driver.h"

const Module gu126x32f_module = {
    .model = &gu126x32f_model,
    .driver = &gu126x32f_driver,
    .has_macros = true,
    .serial = {.busy_pin = "MB"},
    .spi = {.mode = 0, .hertz = 100000}, /* it is unreliable above this */
};
