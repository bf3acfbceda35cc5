//! Interfaces as data, to check calls against and to make the XML from.

use std::fmt;

use zbus::Signature;

/// All members of one interface.
pub struct Interface {
    /// Such as `org.ks0108d.Canvas1`.
    pub name: &'static str,
    /// In the order of the XML.
    pub methods: &'static [Member],
    /// The read-only ones first.
    pub properties: &'static [Property],
    /// A signal has its fields as inputs.
    pub signals: &'static [Member],
}

/// A method or a signal.
pub struct Member {
    /// Unique among the interfaces of an object, so that a caller may leave the interface out.
    pub name: &'static str,
    /// What the message carries.
    pub inputs: &'static [Argument],
    /// What the reply carries.
    pub outputs: &'static [Argument],
}

/// A name and a type.
pub struct Argument(pub &'static str, pub &'static Signature);

/// A property of an interface.
pub struct Property {
    /// As on D-Bus.
    pub name: &'static str,
    /// Its type.
    pub signature: &'static str,
    /// Whether callers may set it.
    pub is_writable: bool,
}

impl Member {
    /// What the body of a call must have.
    pub fn signature(&self) -> String {
        self.inputs
            .iter()
            .map(|Argument(_, signature)| signature.to_string())
            .collect()
    }
}

/// As in `DrawText(i x, i y, s text)`.
impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<String> = self
            .inputs
            .iter()
            .map(|Argument(name, signature)| format!("{signature} {name}"))
            .collect();
        write!(f, "{}({})", self.name, inputs.join(", "))
    }
}

/// The XML of an object. `children` are path elements, which need no escaping.
pub fn introspect<'a>(
    interfaces: impl Iterator<Item = &'a Interface>,
    children: &[String],
) -> String {
    let interfaces: String = interfaces
        .map(|interface| Xml(interface).to_string())
        .collect();
    let children: String = children
        .iter()
        .map(|child| format!(" <node name=\"{child}\"/>\n"))
        .collect();
    format!("<node>\n{interfaces}{children}</node>\n")
}

struct Xml<'a>(&'a Interface);

impl fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, r#" <interface name="{}">"#, self.0.name)?;
        for method in self.0.methods {
            writeln!(f, r#"  <method name="{}">"#, method.name)?;
            write_arguments(f, method.inputs, r#" direction="in""#)?;
            write_arguments(f, method.outputs, r#" direction="out""#)?;
            writeln!(f, "  </method>")?;
        }
        for Property {
            name,
            signature,
            is_writable,
        } in self.0.properties
        {
            let access = if *is_writable { "readwrite" } else { "read" };
            writeln!(
                f,
                r#"  <property name="{name}" type="{signature}" access="{access}"/>"#
            )?;
        }
        for signal in self.0.signals {
            writeln!(f, r#"  <signal name="{}">"#, signal.name)?;
            write_arguments(f, signal.inputs, "")?;
            writeln!(f, "  </signal>")?;
        }
        writeln!(f, " </interface>")
    }
}

fn write_arguments(
    f: &mut fmt::Formatter<'_>,
    arguments: &[Argument],
    direction: &str,
) -> fmt::Result {
    for Argument(name, signature) in arguments {
        writeln!(
            f,
            r#"   <arg name="{name}" type="{signature}"{direction}/>"#
        )?;
    }
    Ok(())
}
