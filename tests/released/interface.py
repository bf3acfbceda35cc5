"""The D-Bus interface as it is served, and the promises that its XML makes."""

from xml.etree import ElementTree

from rig import NAME, ROOT, SIMULATOR, Rig


def introspect(rig: Rig) -> dict[str, str]:
    """The XML of each kind of object."""
    reply = rig.output_of("busctl --user call $DISPLAY1 CreateLayer siiiii example 0 0 8 8 0")
    paths = {"display": ROOT, "layer": reply.split('"')[1], "simulator": SIMULATOR}
    command = f"busctl --user introspect --xml-interface {NAME}"
    return {kind: rig.output_of(f"{command} {path}") for kind, path in paths.items()}


def promises(xml: str) -> set[str]:
    """One for each thing that a caller can do, so that an addition leaves the others as they are."""
    found = set()
    for interface in ElementTree.fromstring(xml).findall("interface"):
        for member in interface:
            name = f"{member.tag} {interface.get('name')}.{member.get('name')}"
            if member.tag == "property":
                ways = [way for way in ("read", "write") if way in member.attrib["access"]]
                found |= {f"{name} {member.get('type')} {way}" for way in ways}
            elif member.tag == "method":
                found.add(f"{name}({signature(member, 'in')}) -> ({signature(member, 'out')})")
            elif member.tag == "signal":
                found.add(f"{name}({signature(member, 'out')})")
    return found


def signature(member: ElementTree.Element, direction: str) -> str:
    default = "in" if member.tag == "method" else "out"
    return "".join(arg.attrib["type"] for arg in member.findall("arg") if arg.get("direction", default) == direction)
