/* Usage: uart_log MCU FIRMWARE. Runs an AVR's firmware at 16 MHz in simavr until it sleeps for
 * good, and prints the time in seconds and the value of each byte that its UART is given. */
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>

enum { HERTZ = 16000000 };

static void on_byte(struct avr_irq_t *irq, uint32_t byte, void *avr) {
  (void)irq;
  printf("uart %.7f %u\n", (double)((avr_t *)avr)->cycle / HERTZ, (unsigned)byte);
}

int main(int argc, char **argv) {
  static elf_firmware_t firmware;
  avr_t *avr = argc == 3 ? avr_make_mcu_by_name(argv[1]) : NULL;
  if (!avr || elf_read_firmware(argv[2], &firmware) != 0) return 2;
  avr_init(avr);
  firmware.frequency = HERTZ;
  avr_load_firmware(avr, &firmware);
  uint32_t no_echo_and_no_naps = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_echo_and_no_naps);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte,
                          avr);
  int state = cpu_Running;
  while (state != cpu_Done && state != cpu_Crashed) state = avr_run(avr);
  return state == cpu_Crashed;
}
