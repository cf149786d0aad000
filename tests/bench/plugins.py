"""The same plant, configured for this product and for the stock plugin."""
import dataclasses

import wire


@dataclasses.dataclass
class Link:
    model: str
    units: list  # names; the addresses count from 1
    baudrate: int = 0  # 0 for Modbus TCP
    endpoint: str = ""


def link_options(link, host_key):
    if link.baudrate:
        return f'Device "{link.endpoint}"\nBaudrate {link.baudrate}\n'
    host, port = link.endpoint.split(":")
    return f'{host_key} "{host}"\nPort {port}\n'


class Ours:
    """What a user gets by default: all live points, quality and health."""
    name = "instrument"

    @staticmethod
    def configure(links, interval_s, build):
        text = (f'PluginDir "{build}/plugins/.libs"\n'
                "LoadPlugin instrument\n<Plugin instrument>\n")
        for number, link in enumerate(links):
            text += f'<Bus "link{number}">\n' + link_options(link, "Host")
            for address, unit in enumerate(link.units, 1):
                text += (f'<Instrument "{unit}">\nModel "{link.model}"\n'
                         f"Address {address}\nInterval {interval_s}\n"
                         "</Instrument>\n")
            text += "</Bus>\n"
        return text + "</Plugin>\n"

    @staticmethod
    def series(model, unit):
        point = ("temperature-measured" if model == "htceramic"
                 else "gauge-universal1")
        return f"bench/instrument-{unit}/{point}"


class Stock:
    """One request a value. It has no float64, so its totals are float32."""
    name = "modbus"

    @staticmethod
    def registers(model):
        if model == "htceramic":
            return [(address, "Int16") for address in wire.HTCERAMIC]
        words = wire.channels(wire.ECOGRAPH_LIVE + wire.ECOGRAPH_TOTALS_32, 3)
        return ([(word + 1, "Float") for word in words]
                + [(word, "Uint16") for word in words + wire.ECOGRAPH_STATES])

    @classmethod
    def configure(cls, links, interval_s, _build):
        registers = cls.registers(links[0].model)
        text = f"LoadPlugin {cls.name}\n<Plugin {cls.name}>\n"
        for address, kind in registers:
            text += (f'<Data "r{address}">\nRegisterBase {address}\n'
                     f"RegisterType {kind}\nRegisterCmd ReadHolding\n"
                     f'Type gauge\nInstance "r{address}"\n</Data>\n')
        collect = "".join(f'Collect "r{each}"\n' for each, _ in registers)
        for link in links:
            text += (f'<Host "{link.units[0]}">\nInterval {interval_s}\n'
                     + link_options(link, "Address"))
            for address, unit in enumerate(link.units, 1):
                text += (f'<Slave {address}>\nInstance "{unit}"\n{collect}'
                         "</Slave>\n")
            text += "</Host>\n"
        return text + "</Plugin>\n"

    @staticmethod
    def series(model, unit):
        address = 20 if model == "htceramic" else 201
        return f"*/modbus-{unit}/gauge-r{address}"


class Moved(Stock):
    """The stock plugin's configuration with two words changed."""
    name = "instrument"

    @classmethod
    def configure(cls, links, interval_s, build):
        return (f'PluginDir "{build}/plugins/.libs"\n'
                + super().configure(links, interval_s, build))
