"""The panel as Home Assistant's users meet it: through its entities, services and automations."""

import asyncio
import io
import unittest

from homeassistant.components.image import async_get_image
from homeassistant.helpers import device_registry, entity_registry
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from house import PROJECT, House, blocks_of_the_manual, running_house, until
from picture import Picture
from PIL import Image

LIGHT = "light.hall_backlight"
SELECT = "select.hall_screen"
PICTURE = "image.hall_picture"
ENTITIES = {
    LIGHT,
    SELECT,
    "switch.hall_power",
    "switch.hall_inverted",
    "notify.hall_notification",
    "event.hall_button",
    "binary_sensor.hall_problem",
}


def display_property(house: House, name: str) -> str:
    return house.rig.output_of(f"busctl --user get-property $DISPLAY1 {name}").split(maxsplit=1)[1].strip()


async def await_property(house: House, name: str, value: str) -> None:
    await until(f"{name} to be {value}", lambda: display_property(house, name) == value)


async def await_glass(house: House, expected: Picture) -> None:
    await until("the glass", lambda: house.rig.glass() == expected)


def picture_of_notification(house: House, text: str) -> Picture:
    house.rig.output_of(f"ks0108ctl notify '{text}' --seconds 0")
    picture = house.rig.glass()
    house.rig.output_of("ks0108ctl dismiss")
    assert house.rig.glass() != picture
    return picture


def is_available(house: House, entity: str) -> bool:
    return house.state(entity) not in (None, "unavailable")


def hears_a_press(house: House) -> bool:
    house.rig.output_of("ks0108ctl press up")
    return bool(house.attribute("event.hall_button", "event_type") == "up")


def entities_of_devices(house: House) -> list[set[str]]:
    entities = entity_registry.async_get(house.hass).entities.values()
    devices = {entity.device_id for entity in entities}
    return [{entity.entity_id for entity in entities if entity.device_id == device} for device in devices]


class Device(unittest.IsolatedAsyncioTestCase):
    async def asyncSetUp(self) -> None:
        # In debug mode, asyncio reports each of this test's own blocking calls.
        asyncio.get_running_loop().set_debug(False)
        self.house = await self.enterAsyncContext(running_house())
        self.bridge = self.house.start_bridge("--picture")
        await until("the entities", lambda: all(is_available(self.house, entity) for entity in ENTITIES | {PICTURE}))
        await self.house.await_state(LIGHT, "on")
        # A press is not retained, and Home Assistant subscribes some time after it has made the entity.
        await until("a press to be heard", lambda: hears_a_press(self.house))

    async def test_services_reach_the_panel_and_its_changes_come_back(self) -> None:
        house = self.house
        self.assertEqual(entities_of_devices(house), [ENTITIES | {PICTURE}])

        await house.call("turn_on", LIGHT, brightness_pct=40)
        await await_property(house, "Backlight", "40")
        await house.call("turn_off", LIGHT)
        await house.await_state(LIGHT, "off")
        self.assertEqual(display_property(house, "Backlight"), "0")
        await house.call("turn_on", LIGHT)
        await await_property(house, "Backlight", "40")
        house.rig.output_of("ks0108ctl backlight 20")
        await until("the brightness", lambda: house.attribute(LIGHT, "brightness") == 51)

        for name, steps in (("Power", ("off", "on")), ("Inverted", ("on", "off"))):
            for step in steps:
                await house.call(f"turn_{step}", f"switch.hall_{name.lower()}")
                await house.await_state(f"switch.hall_{name.lower()}", step)
                self.assertEqual(display_property(house, name), "true" if step == "on" else "false")

        expected = picture_of_notification(house, "Tea is ready")
        await house.call("send_message", "notify.hall_notification", message="Tea is ready")
        await await_glass(house, expected)

        house.rig.output_of("ks0108ctl press enter")
        await until("the press", lambda: house.attribute("event.hall_button", "event_type") == "enter")

        await house.await_state("binary_sensor.hall_problem", "off")
        house.rig.output_of("ks0108ctl fault gpio-error || true; ks0108ctl text 0 0 Hello || true")
        await house.await_state("binary_sensor.hall_problem", "on")

    async def test_the_select_follows_the_screens_and_the_image_the_glass(self) -> None:
        house = self.house
        house.rig.output_of("ks0108ctl screen pause; ks0108ctl layer create a 0 0 128 64 --screen '{{ 1 / 0 }}'")
        await house.await_state(SELECT, "{{ 1 / 0 }}")
        house.publish("ks0108d/hall/screen/küche", "21.5")
        await until("the option", lambda: house.attribute(SELECT, "options") == ["küche", "{{ 1 / 0 }}"])
        await house.call("select_option", SELECT, option="küche")
        await house.await_state(SELECT, "küche")

        glass = house.rig.glass()
        self.assertTrue(any(glass.rows))
        # Home Assistant makes the entity before it has subscribed to its topic.
        await until("the first picture", lambda: house.state(PICTURE) not in ("unknown", "unavailable"))
        async with asyncio.timeout(30):
            while True:
                with Image.open(io.BytesIO((await async_get_image(house.hass, PICTURE)).content)) as image:
                    if image.convert("1").tobytes("raw", "1;I") == glass.rows:
                        break
                await asyncio.sleep(0.1)

        house.rig.output_of("ks0108ctl layer remove a")
        house.publish("ks0108d/hall/screen/küche", "{}")
        await until("no option", lambda: house.attribute(SELECT, "options") == [])
        await house.await_state(SELECT, "unknown")

    async def test_the_device_goes_unavailable_comes_back_and_is_forgotten(self) -> None:
        house = self.house
        self.bridge.kill()
        for entity in ENTITIES:
            await house.await_state(entity, "unavailable")

        bridge = house.start_bridge()
        await house.await_state(LIGHT, "on")
        await house.await_state(PICTURE, None)
        self.assertEqual(entities_of_devices(house), [ENTITIES])

        # Deleting the retained announcement removes the device, and a restart of the integration brings it back.
        await house.hass.services.async_call(
            "mqtt", "publish", {"topic": "homeassistant/device/ks0108d_hall/config", "payload": "", "retain": True}
        )
        await house.await_state(LIGHT, None)
        await house.hass.config_entries.async_reload(house.hass.config_entries.async_entries("mqtt")[0].entry_id)
        await house.await_state(LIGHT, "on")

        bridge.terminate()
        await house.await_state(LIGHT, "unavailable")
        house.rig.output_of("ks0108ctl mqtt --config mqtt.toml --forget")
        devices = device_registry.async_get(house.hass)
        await until("the device to go", lambda: not devices.devices)
        self.assertEqual(entities_of_devices(house), [])

    async def test_the_automations_of_the_manual_work_as_printed(self) -> None:
        house, states = self.house, self.house.hass.states
        automations = [parse_yaml(block) for block in blocks_of_the_manual("yaml")]
        self.assertEqual(len(automations), 3)
        states.async_set("binary_sensor.doorbell", "off")
        self.assertTrue(await async_setup_component(house.hass, "automation", {"automation": automations}))
        await house.hass.async_block_till_done()

        expected = picture_of_notification(house, "Someone is at the door")
        states.async_set("binary_sensor.doorbell", "on")
        await await_glass(house, expected)
        house.rig.output_of("ks0108ctl dismiss")

        # The humidity has no value yet.
        states.async_set("sensor.living_room_temperature", "21.46")
        await house.await_state(SELECT, "climate")
        states.async_set("sensor.living_room_humidity", "48.2")
        await until("the screen", lambda: is_as_in_the_manual(house))

        toggled = asyncio.Event()

        async def toggle(_call: object) -> None:
            toggled.set()

        house.hass.services.async_register("light", "toggle", toggle)
        house.rig.output_of("ks0108ctl press enter")
        await until("the porch light", toggled.is_set)


def is_as_in_the_manual(house: House) -> bool:
    house.rig.output_of("ks0108ctl snapshot --glass --lcd glass.png")
    with Image.open(house.rig.folder / "glass.png") as glass, Image.open(PROJECT / "docs/images/home-assistant.png") as page:
        return glass.convert("RGB").tobytes() == page.convert("RGB").tobytes()
