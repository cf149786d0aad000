#include "plant/stock_buses.h"

#include "modbus/link_compare.h"
#include "plant/plant_setup.h"
#include "plant/stock_names.h"

#include <stdlib.h>

static bool is_bus_name_taken(const void *context, const char *name) {
  char instance[sizeof(((struct bus_name *)NULL)->instance)];
  text_format(instance, sizeof(instance), "bus_%s", name);
  return plant_has_name(context, instance);
}

/* The option in which the bytes on the wire would differ, or NULL. The stock
 * plugin has no options for the rest, so those are the bus's. */
static const char *wire_difference(const struct link_settings *bus,
                                   const struct link_settings *host) {
  struct link_settings wanted = *bus;
  wanted.framing = host->framing;
  if (host->device[0]) {
    wanted.baudrate = host->baudrate;
    wanted.parity = host->parity;
    wanted.stop_bits = host->stop_bits;
  }
  return link_difference(bus, &wanted);
}

/* A Bus block may leave its baud rate and parity to its models, and a stock
 * slave must not change what they give. */
static bool pin_serial_settings(const struct plant *plant, struct bus *bus,
                                struct error *error) {
  struct line line;
  if (!instrument_list_init_line(&plant->instruments, bus, &line, error))
    return false;
  bus->settings.baudrate = line.settings.baudrate;
  bus->settings.parity = line.settings.parity;
  return true;
}

static bool join_bus_block(struct plant *plant, struct stock_host *host,
                           struct bus *bus, struct error *error) {
  if (bus->settings.device[0] && !pin_serial_settings(plant, bus, error))
    return false;
  const char *option = wire_difference(&bus->settings, &host->link);
  if (option)
    return error_set(
        error, ERROR_INPUT,
        "<Bus \"%s\"> uses the same port with another %s; one port "
        "has one set of settings, and a Host block means %s",
        bus->names->name, option,
        host->link.device[0] ? "RTU at 8N1" : "Modbus TCP");
  if (host->link.uart_type == UART_RS485 &&
      bus->settings.uart_type != UART_RS485)
    stock_blocks_warn(
        &plant->stock,
        "<Host \"%s\">: UARTType has no effect, since <Bus \"%s\"> "
        "sets the port; give it there",
        host->name, bus->names->name);
  host->bus = bus;
  return true;
}

static void join_host_block(struct plant *plant, struct stock_host *host,
                            struct bus *bus) {
  const char *option = wire_difference(&bus->settings, &host->link);
  if (option) {
    stock_blocks_warn(
        &plant->stock,
        "<Host \"%s\"> is left out: <Host \"%s\"> uses the same port "
        "with another %s",
        host->name, bus->names->name, option);
    return;
  }
  if (host->link.uart_type == UART_RS485)
    bus->settings.uart_type = UART_RS485;
  host->bus = bus;
}

/* The first `block_count` buses are those of Bus blocks. */
static bool assign(struct plant *plant, struct stock_host *host,
                   size_t block_count, struct error *error) {
  size_t index = 0;
  struct bus *bus = plant->buses;
  for (; bus && !link_same_port(&bus->settings, &host->link); bus = bus->next)
    index++;
  if (index < block_count && bus)
    return join_bus_block(plant, host, bus, error);
  if (bus) {
    join_host_block(plant, host, bus);
    return true;
  }
  char name[NAME_SIZE];
  stock_name_choose(name, host->name, is_bus_name_taken, plant);
  host->bus = plant_add_bus(plant, name, &host->link, error);
  return host->bus != NULL;
}

bool stock_buses_assign(struct plant *plant, struct error *error) {
  size_t block_count = plant->bus_count;
  for (struct stock_host *host = plant->stock.hosts; host; host = host->next)
    if (!assign(plant, host, block_count, error))
      return error_prefix(error, "<Host \"%s\">", host->name);
  return true;
}
