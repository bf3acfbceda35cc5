//! Every interface and member. Calls are checked against these tables, and introspection is made
//! from them. A released signature never changes; `docs/org.ks0108d.Display1.xml` documents each.

use std::fmt::Write;

pub const CANVAS_NAME: &str = "org.ks0108d.Canvas1";
pub const DISPLAY_NAME: &str = "org.ks0108d.Display1";
pub const LAYER_NAME: &str = "org.ks0108d.Layer1";
pub const SIMULATOR_NAME: &str = "org.ks0108d.Simulator1";
pub const PROPERTIES_NAME: &str = "org.freedesktop.DBus.Properties";
pub const ERROR_PREFIX: &str = "org.ks0108d.Error.";

/// Arguments are written `"type name, type name"`.
pub struct Interface {
    pub name: &'static str,
    /// Name, arguments and results.
    pub methods: &'static [(&'static str, &'static str, &'static str)],
    /// Name, type and access.
    pub properties: &'static [(&'static str, &'static str, &'static str)],
    pub signals: &'static [(&'static str, &'static str)],
}

const EMPTY: Interface = Interface { name: "", methods: &[], properties: &[], signals: &[] };
pub const READ: &str = "read";
const READ_WRITE: &str = "readwrite";

pub const CANVAS: Interface = Interface {
    name: CANVAS_NAME,
    methods: &[
        ("Clear", "", ""),
        ("SetPixel", "i x, i y, b on", ""),
        ("DrawLine", "i x0, i y0, i x1, i y1, b on", ""),
        ("DrawRect", "i x, i y, i width, i height, b on", ""),
        ("FillRect", "i x, i y, i width, i height, b on", ""),
        ("DrawCircle", "i x, i y, i radius, b on", ""),
        ("FillCircle", "i x, i y, i radius, b on", ""),
        ("DrawText", "i x, i y, s text", ""),
        ("DrawBitmap", "i x, i y, i width, i height, ay rows", ""),
        ("Scroll", "i dx, i dy", ""),
        ("Print", "s text", ""),
        ("Draw", "aa{sv} commands", ""),
    ],
    ..EMPTY
};

pub const DISPLAY: Interface = Interface {
    name: DISPLAY_NAME,
    methods: &[
        ("Sync", "", ""),
        ("Snapshot", "", "i width, i height, ay rows"),
        ("Refresh", "", ""),
        ("Statistics", "", "a{st} counters"),
        ("MeasureText", "s text, s font", "i width, i height"),
        ("CreateLayer", "s name, i x, i y, i width, i height, i z", "o layer"),
        ("Notify", "s text, i seconds", ""),
        ("Dismiss", "", ""),
        ("DismissAll", "", ""),
        ("NextScreen", "", ""),
        ("PreviousScreen", "", ""),
    ],
    properties: &[
        ("Width", "i", READ),
        ("Height", "i", READ),
        ("Model", "s", READ),
        ("Healthy", "b", READ),
        ("Fonts", "as", READ),
        ("Screens", "as", READ),
        ("Notifications", "i", READ),
        ("Power", "b", READ_WRITE),
        ("Inverted", "b", READ_WRITE),
        ("Backlight", "i", READ_WRITE),
        ("CurrentScreen", "s", READ_WRITE),
        ("ScreensPaused", "b", READ_WRITE),
    ],
    signals: &[("FrameChanged", "")],
};

pub const LAYER: Interface = Interface {
    name: LAYER_NAME,
    methods: &[("Remove", "", ""), ("Bind", "", "")],
    properties: &[
        ("Name", "s", READ),
        ("Owner", "i", READ),
        ("Width", "i", READ),
        ("Height", "i", READ),
        ("X", "i", READ_WRITE),
        ("Y", "i", READ_WRITE),
        ("Z", "i", READ_WRITE),
        ("Visible", "b", READ_WRITE),
        ("Transparent", "b", READ_WRITE),
        ("Screen", "s", READ_WRITE),
        ("Timeout", "i", READ_WRITE),
    ],
    ..EMPTY
};

pub const SIMULATOR: Interface = Interface {
    name: SIMULATOR_NAME,
    methods: &[
        ("Glass", "", "i width, i height, ay rows"),
        ("BrokenRules", "", "a{st} counts"),
        ("IsHigh", "s pin", "b high"),
        ("Inject", "s fault", ""),
    ],
    ..EMPTY
};

pub const PROPERTIES: Interface = Interface {
    name: PROPERTIES_NAME,
    methods: &[
        ("Get", "s interface_name, s property_name", "v value"),
        ("GetAll", "s interface_name", "a{sv} properties"),
        ("Set", "s interface_name, s property_name, v value", ""),
    ],
    signals: &[("PropertiesChanged", "s interface_name, a{sv} changed_properties, as invalidated_properties")],
    ..EMPTY
};

pub const OBJECT_MANAGER: Interface = Interface {
    name: "org.freedesktop.DBus.ObjectManager",
    methods: &[("GetManagedObjects", "", "a{oa{sa{sv}}} objects")],
    signals: &[("InterfacesAdded", "o object, a{sa{sv}} interfaces"), ("InterfacesRemoved", "o object, as interfaces")],
    ..EMPTY
};

pub const INTROSPECTABLE: Interface =
    Interface { name: "org.freedesktop.DBus.Introspectable", methods: &[("Introspect", "", "s xml")], ..EMPTY };

pub const PEER: Interface = Interface {
    name: "org.freedesktop.DBus.Peer",
    methods: &[("Ping", "", ""), ("GetMachineId", "", "s machine_uuid")],
    ..EMPTY
};

/// Each argument's type and name.
fn split(arguments: &str) -> impl Iterator<Item = (&str, &str)> {
    arguments.split(", ").filter_map(|argument| argument.split_once(' '))
}

pub fn signature(arguments: &str) -> String {
    split(arguments).map(|(signature, _)| signature).collect()
}

/// `children` are path elements, which need no escaping.
pub fn introspection(interfaces: &[&Interface], children: &[String]) -> Result<String, std::fmt::Error> {
    let arguments = |xml: &mut String, arguments: &str, direction: &str| {
        split(arguments)
            .try_for_each(|(signature, name)| writeln!(xml, r#"   <arg name="{name}" type="{signature}"{direction}/>"#))
    };
    let mut xml = String::from("<node>\n");
    for interface in interfaces {
        writeln!(xml, r#" <interface name="{}">"#, interface.name)?;
        for (name, inputs, outputs) in interface.methods {
            writeln!(xml, r#"  <method name="{name}">"#)?;
            arguments(&mut xml, inputs, r#" direction="in""#)?;
            arguments(&mut xml, outputs, r#" direction="out""#)?;
            writeln!(xml, "  </method>")?;
        }
        for (name, signature, access) in interface.properties {
            writeln!(xml, r#"  <property name="{name}" type="{signature}" access="{access}"/>"#)?;
        }
        for (name, fields) in interface.signals {
            writeln!(xml, r#"  <signal name="{name}">"#)?;
            arguments(&mut xml, fields, "")?;
            writeln!(xml, "  </signal>")?;
        }
        writeln!(xml, " </interface>")?;
    }
    children.iter().try_for_each(|child| writeln!(xml, r#" <node name="{child}"/>"#))?;
    Ok(xml + "</node>\n")
}
