#include "modules/module.h"

#include "modules/gp1212a02a/compiler.h"
#include "modules/gp1212a02a/driver.h"

const Module gp1212a02a_module = {
    .model = &gp1212a02a_model,
    .driver = &gp1212a02a_driver,
    .back_end = &gp1212a02a_back_end,
    .has_macros = true,
    .flash = {.sectors = SECTORS, .sector_size = SECTOR_BYTES},
    .serial = {.busy_pin = "RTS"},
    /* The sheet gives the first product ID in its text, and the second in its descriptor table. */
    .hid = {.vendor = 0x1008, .products = {0x1015, 0x1013}, .payload = 63, .more = 0x40},
    .i2c = {.address = 0x70},
};
