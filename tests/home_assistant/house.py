"""The real Home Assistant in this process, with a broker, a bridge and a simulated panel on the loopback address."""

import asyncio
import logging
import os
import re
import socket
import subprocess
import time
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from homeassistant import auth, bootstrap, config_entries, core, loader
from homeassistant.setup import async_setup_component
from rig import PATIENCE, Rig, serving

PROJECT = Path(__file__).resolve().parents[2]
USER, PASSWORD = "lcd", "open sesame"


def blocks_of_the_manual(language: str) -> list[str]:
    page = (PROJECT / "docs/home-assistant.md").read_text()
    return re.findall(rf"```{language}\n(.*?) *```", page, re.DOTALL)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


async def until(what: str, is_so: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not is_so():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        await asyncio.sleep(0.02)


class Complaints(logging.Handler):
    """The warnings and errors of Home Assistant's integrations and of their helpers."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        # It also warns when a busy machine has held it up for 0.4 s.
        is_about_speed = record.getMessage().startswith("Updating state for ")
        if record.name.startswith(("homeassistant.components", "homeassistant.helpers")) and not is_about_speed:
            self.messages.append(f"{record.name}: {record.getMessage()}")


@dataclass
class House:
    hass: Any
    rig: Rig
    port: int
    stack: ExitStack

    def start_bridge(self, *arguments: str) -> "subprocess.Popen[str]":
        """With the settings that the manual prints, and this test's broker."""
        command = ["sh", "-c", 'exec ks0108ctl mqtt --config mqtt.toml "$@" 2>>bridge.log', "sh", *arguments]
        return self.stack.enter_context(self.rig.spawn(command, subprocess.DEVNULL))

    def state(self, entity: str) -> str | None:
        state = self.hass.states.get(entity)
        return None if state is None else str(state.state)

    def attribute(self, entity: str, name: str) -> Any:
        return self.hass.states.get(entity).attributes.get(name)

    async def await_state(self, entity: str, state: str | None) -> None:
        await until(f"{entity} to be {state}", lambda: self.state(entity) == state)

    async def call(self, service: str, entity: str, **data: object) -> None:
        domain = entity.split(".")[0]
        await self.hass.services.async_call(domain, service, {"entity_id": entity, **data}, blocking=True)

    def publish(self, topic: str, payload: str) -> None:
        self.rig.output_of(
            f"mosquitto_pub -h 127.0.0.1 -p {self.port} -u {USER} -P '{PASSWORD}' -q 1 -t '{topic}' -m '{payload}'"
        )


async def start_home_assistant(folder: Path, port: int) -> Any:
    folder.mkdir()
    (folder / "configuration.yaml").touch()
    hass = core.HomeAssistant(str(folder))
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, {})
    await bootstrap.async_load_base_functionality(hass)
    hass.auth = await auth.auth_manager_from_config(hass, [], [])
    config = {"http": {"server_host": "127.0.0.1", "server_port": free_port()}}
    for component in ("homeassistant", "http"):
        assert await async_setup_component(hass, component, config)
    await hass.async_start()

    flow = await hass.config_entries.flow.async_init("mqtt", context={"source": "user"})
    other_settings = {"set_ca_cert": "off", "set_client_cert": False, "transport": "tcp"}
    form = {"broker": "127.0.0.1", "port": port, "username": USER, "password": PASSWORD}
    result = await hass.config_entries.flow.async_configure(flow["flow_id"], {**form, "other_settings": other_settings})
    assert result["type"] == "create_entry", result
    return hass


def write_settings(rig: Rig, port: int) -> None:
    settings, replaced = re.subn("homeassistant.local", f"127.0.0.1:{port}", blocks_of_the_manual("toml")[0])
    assert replaced == 1
    (rig.folder / "mqtt.toml").write_text(settings)
    (rig.folder / "mosquitto.conf").write_text(f"user root\nlistener {port} 127.0.0.1\npassword_file users\n")
    rig.output_of(f"umask 77; echo '{PASSWORD}' >mqtt.password; mosquitto_passwd -c -b users {USER} '{PASSWORD}'")


@asynccontextmanager
async def running_house() -> AsyncIterator[House]:
    """It fails if Home Assistant or the bridge has complained of anything by the end."""
    complaints = Complaints()
    with ExitStack() as stack:
        rig = stack.enter_context(serving(Path(os.environ["KS0108_PROGRAMS"]), PROJECT / "tests/released/cases", {}))
        port = free_port()
        write_settings(rig, port)
        stack.enter_context(rig.spawn(["/usr/sbin/mosquitto", "-c", "mosquitto.conf"], subprocess.DEVNULL))
        await until("the broker", lambda: rig.shell(f": <>/dev/tcp/127.0.0.1/{port}").returncode == 0)
        hass = await start_home_assistant(rig.folder / "home", port)
        logging.getLogger().addHandler(complaints)
        stack.callback(logging.getLogger().removeHandler, complaints)
        try:
            yield House(hass, rig, port, stack)
            await hass.async_block_till_done()
        finally:
            messages = list(complaints.messages)
            for entry in hass.config_entries.async_entries("mqtt"):
                await hass.config_entries.async_unload(entry.entry_id)
            await hass.async_stop()
            messages += re.findall("warning: .*", (rig.folder / "bridge.log").read_text())
            assert not messages, "\n".join(messages)
