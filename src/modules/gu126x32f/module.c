#include "modules/module.h"

#include "modules/gu126x32f/compiler.h"
#include "modules/gu126x32f/driver.h"

const Module gu126x32f_module = {
    .model = &gu126x32f_model,
    .driver = &gu126x32f_driver,
    .back_end = &gu126x32f_back_end,
    .has_macros = true,
    .serial = {.busy_pin = "MB"},
    .spi = {.mode = 0,
            .hertz = 100000, /* it is unreliable above this */
            .port_read = CMD_PORT_READ},
    .reset_pulse = 2 * MILLISECOND, /* unconfirmed: the sheet's text gives no width */
};
