//! The address by which the machine is reached.

use std::fs::read_to_string;
use std::net::{IpAddr, Ipv4Addr};
use std::path::Path;

use nix::ifaddrs::{InterfaceAddress, getifaddrs};
use nix::net::if_::InterfaceFlags;

use crate::program::{Exit, ProgramError};
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// How the links that container and VM managers make are named.
const GUEST_LINKS: [&str; 11] = [
    "docker", "br-", "veth", "virbr", "vnet", "lxc", "lxd", "cni", "flannel", "podman", "cali",
];

/// One address of a link that is up.
struct LinkAddress {
    link: String,
    address: IpAddr,
}

/// Refuses a name that no link has, and lists those there are.
pub fn check_link(name: &str) -> Result<(), ProgramError> {
    let mut names: Vec<String> = all_addresses().map(|entry| entry.interface_name).collect();
    if names.iter().any(|known| known == name) {
        return Ok(());
    }
    names.sort();
    names.dedup();
    let nearest = did_you_mean(name, &names);
    let all = listed(names.iter().map(|name| escaped(name)), "and");
    Err(Exit::BadData.because(format!(
        "There is no interface {}.\n{nearest}The interfaces are {all}.",
        quoted(name)
    )))
}

/// The addresses of the links that are up, the best first.
pub struct Addresses {
    candidates: Vec<LinkAddress>,
    routed: Option<String>,
}

impl Addresses {
    pub fn now() -> Self {
        let routed = default_route_link();
        let mut candidates: Vec<LinkAddress> = all_addresses().filter_map(candidate).collect();
        candidates.sort_by_cached_key(|LinkAddress { link, address }| {
            let is_routed = Some(link) == routed.as_ref();
            // A machine's own network may be a bridge, as on a host of VMs, so one serves if
            // nothing else does.
            let is_aside = !is_routed && !address.is_loopback() && is_bridge(link);
            (
                is_link_local(*address),
                is_aside,
                address.is_ipv6(),
                !is_routed,
            )
        });
        Self { candidates, routed }
    }

    /// The link by which the machine is reached, and its address.
    pub fn best(&self) -> Option<(String, IpAddr)> {
        let is_eligible = |LinkAddress { link, address }: &&LinkAddress| {
            !address.is_loopback() && (Some(link) == self.routed.as_ref() || !is_for_guests(link))
        };
        let best = self.candidates.iter().find(is_eligible)?;
        Some((best.link.clone(), best.address))
    }

    pub fn of(&self, link: &str) -> Option<IpAddr> {
        let best = self
            .candidates
            .iter()
            .find(|candidate| candidate.link == link)?;
        Some(best.address)
    }
}

fn all_addresses() -> impl Iterator<Item = InterfaceAddress> {
    getifaddrs().into_iter().flatten()
}

fn candidate(entry: InterfaceAddress) -> Option<LinkAddress> {
    // A link without a cable is up, but not running.
    if !entry
        .flags
        .contains(InterfaceFlags::IFF_UP | InterfaceFlags::IFF_RUNNING)
    {
        return None;
    }
    let socket = entry.address?;
    let address = match socket.as_sockaddr_in() {
        Some(socket) => Ipv4Addr::from(socket.ip()).into(),
        None => socket.as_sockaddr_in6()?.ip().into(),
    };
    Some(LinkAddress {
        link: entry.interface_name,
        address,
    })
}

pub fn is_for_guests(link: &str) -> bool {
    GUEST_LINKS.iter().any(|prefix| link.starts_with(prefix))
}

fn is_bridge(link: &str) -> bool {
    link.starts_with("br")
        || Path::new("/sys/class/net")
            .join(link)
            .join("bridge")
            .exists()
}

fn is_link_local(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => address.is_link_local(),
        IpAddr::V6(address) => address.is_unicast_link_local(),
    }
}

/// The link of the IPv4 default route with the lowest metric.
fn default_route_link() -> Option<String> {
    let routes = read_to_string("/proc/net/route").ok()?;
    let default_route = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [link, "00000000", _, _, _, _, metric, "00000000", ..] => {
            Some((metric.parse::<u32>().ok()?, link.to_owned()))
        }
        _ => None,
    };
    routes
        .lines()
        .filter_map(default_route)
        .min()
        .map(|(_, link)| link)
}
