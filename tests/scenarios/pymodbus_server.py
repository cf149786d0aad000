"""A Modbus server that shares no code with this project.

pymodbus_server.py KIND WHERE [ADDRESS=WORD,WORD...]...

KIND is tcp, udp or ascii-over-tcp with a port, or rtu or ascii with a device.

Unit 1 has all 65536 holding registers, which are 0 unless given. Addresses are
decimal and words hexadecimal. Ports are served on loopback.
"""
import asyncio
import sys

from pymodbus.datastore import (
    ModbusSequentialDataBlock,
    ModbusServerContext,
    ModbusSlaveContext,
)
from pymodbus.framer.ascii_framer import ModbusAsciiFramer
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import (
    ModbusSerialServer,
    ModbusTcpServer,
    ModbusUdpServer,
)


def make_context(assignments):
    registers = ModbusSequentialDataBlock(0, [0] * 65536)
    for assignment in assignments:
        address, words = assignment.split("=")
        registers.setValues(
            int(address), [int(word, 16) for word in words.split(",")]
        )
    unit = ModbusSlaveContext(hr=registers, zero_mode=True)
    return ModbusServerContext(slaves={1: unit}, single=False)


async def serve(kind, where, *assignments):
    context = make_context(assignments)
    framer = ModbusAsciiFramer if kind.startswith("ascii") else None
    if kind in ("tcp", "udp", "ascii-over-tcp"):
        server = (ModbusUdpServer if kind == "udp" else ModbusTcpServer)(
            context,
            framer,
            address=("127.0.0.1", int(where)),
            allow_reuse_address=True,
        )
        serving = asyncio.create_task(server.serve_forever())
        await server.serving
    else:
        server = ModbusSerialServer(
            context, framer or ModbusRtuFramer, port=where, baudrate=9600
        )
        await server.start()
        serving = asyncio.create_task(server.serve_forever())
    print("ready", flush=True)
    await serving
    await asyncio.Event().wait()


asyncio.run(serve(*sys.argv[1:]))
