#include "modules/module.h"

#include "modules/gu140x16g/compiler.h"
#include "modules/gu140x16g/driver.h"
#include "modules/gu140x16g/guesses.h"

const Module gu140x16g_module = {
    .model = &gu140x16g_model,
    .driver = &gu140x16g_driver,
    .back_end = &gu140x16g_back_end,
    .flash = {.sectors = BANK_COUNT, .sector_size = BANK_BYTES},
    .serial = {.busy_pin = "SBUSY"},
    /* The sheet asks for 1.5 microseconds to settle; the clock counts whole ones. */
    .parallel = {.settle = 3,
                 .busy_rises = GUESS_BUSY_RISES,
                 .stuck = "PBUSY stays high (is jumper JRB at C-B?)",
                 .stuck_flag =
                     "PBUSY stays high on D7 (check the power, and the wires of /RD and D7)"},
    .reset_pulse = 2 * MILLISECOND, /* the sheet asks for more than 1 */
};
