//! Certificates as people make them at home.

use super::{block_of_the_manual, placed};
use crate::reading;
use crate::support::mqtt::{Mosquitto, OPEN};
use crate::support::process::Ran;
use crate::support::rig::Rig;

const NEW_KEY: &str = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";

fn start_with_certificate(broker: &mut Mosquitto, commands: &str) {
    broker.sandbox.sh(commands).ok();
    broker.start(&format!("{OPEN}\ncertfile broker.crt\nkeyfile broker.key"));
}

/// Connects once.
fn forget(broker: &Mosquitto, scheme: &str, arguments: &str) -> Ran {
    let address = format!("{scheme}://localhost:{}", broker.port);
    let command = format!("ks0108ctl mqtt --broker {address} --forget {arguments}");
    broker.sandbox.sh(&command)
}

#[test]
fn the_certificate_of_the_manual_works_and_is_verified() {
    let recipe = block_of_the_manual("host=").replace("homeassistant.local", "localhost");
    let mut broker = Mosquitto::stopped();
    start_with_certificate(&mut broker, &recipe);
    forget(&broker, "mqtts", "").fails(69, &["not signed by a CA that is trusted", "--ca-file"]);
    let namesake = "openssl req -x509 -newkey rsa:2048 -nodes -keyout other.key -subj \"$(openssl x509 -in broker.crt -noout -subject -nameopt compat | cut -d= -f2-)\" -out other.crt";
    broker.sandbox.sh(namesake).ok();
    forget(&broker, "mqtts", "--ca-file other.crt").fails(69, &["not signed by a CA"]);
    forget(&broker, "mqtts", "--ca-file broker.key").fails(78, &["holds no certificate"]);
    forget(&broker, "mqtt", "").fails(69, &["mqtts://"]);

    let rig = Rig::new();
    let (port, certificate) = (broker.port, broker.sandbox.path("broker.crt"));
    let _bridge = rig.sandbox.background(&format!(
        "exec ks0108ctl mqtt --broker mqtts://localhost:{port} --id hall --ca-file {} 2>bridge.log",
        certificate.display()
    ));
    let options = format!("--cafile broker.crt --insecure -r -m '{}'", placed("TLS"));
    broker.publish_with("ks0108d/hall/screen/a", &options, b"");
    rig.await_exactly(&reading("TLS"));
}

#[test]
fn each_kind_of_refused_certificate_has_its_own_cure() {
    let mut broker = Mosquitto::open();
    forget(&broker, "mqtts", "").fails(69, &["speaks TLS on this port"]);
    let authority = format!("openssl req -x509 {NEW_KEY} -keyout ca.key -out ca.crt -subj /CN=ca");
    broker.sandbox.sh(&authority).ok();
    let request = format!("openssl req {NEW_KEY} -keyout broker.key -subj /CN=localhost");
    let signed = |extension: &str, options: &str| {
        format!(
            "echo '{extension}' >extensions
             {request} | openssl x509 -req -CA ca.crt -CAkey ca.key -out broker.crt {options}"
        )
    };
    let with = |extension| signed(extension, "-extfile extensions");
    let good = "subjectAltName=DNS:localhost";
    start_with_certificate(&mut broker, &with(good));
    forget(&broker, "mqtts", "--ca-file ca.crt").ok();

    let self_signed =
        format!("{request} -x509 -addext {good} -out broker.crt; cp broker.crt ca.crt");
    for (commands, phrases) in [
        (signed("", ""), ["version 1", good]),
        (
            with("basicConstraints=CA:FALSE"),
            ["no subjectAltName", good],
        ),
        (with("subjectAltName=DNS:other"), ["but for other", good]),
        (
            signed(good, "-extfile extensions -days -1"),
            ["has expired", "Renew"],
        ),
        (self_signed, ["marked as a CA", "CA:FALSE"]),
    ] {
        start_with_certificate(&mut broker, &commands);
        forget(&broker, "mqtts", "--ca-file ca.crt").fails(69, &phrases);
    }
}
