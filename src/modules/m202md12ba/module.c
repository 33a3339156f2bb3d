#include "modules/module.h"

#include "modules/m202md12ba/driver.h"

const Module m202md12ba_module = {
    .model = &m202md12ba_model,
    .driver = &m202md12ba_driver,
    .serial = {.busy_pin = "RTS"},
};
