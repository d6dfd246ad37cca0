"""This computer's addresses, read from its own adapters: no other host is asked."""

import re
import socket
from ipaddress import IPv4Address, IPv4Network
from typing import NamedTuple

import psutil

_VIRTUAL_NAME = re.compile(
    r"^(br-|bridge\d{3}|cni|feth|lx[cd]|ppp|tap|u?tun|veth|virbr|vnic|wg|zt)"
    r"|anyconnect|bluetooth|docker|hamachi|loopback|nordlynx|podman|tailscale|vbox|virtual|vmnet"
    r"|vmware|vpn|warp|wireguard|zerotier",
    re.IGNORECASE,
)
# Windows may call one just "Ethernet 2". These are VirtualBox's, VMware's, Hyper-V's, Parallels'
# and Docker's hardware addresses.
_VIRTUAL_HARDWARE = ("0a:00:27", "00:50:56:c0", "00:15:5d", "00:1c:42", "02:42")
_CARRIERS = IPv4Network("100.64.0.0/10")  # Tailscale's too, and some campuses'


class Address(NamedTuple):
    host: str
    adapter: str


def addresses() -> list[Address]:
    """The one that a room is likeliest to reach is first."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    ranked = []
    for name, entries in psutil.net_if_addrs().items():
        hardware = [
            e.address.lower().replace("-", ":") for e in entries if e.family == psutil.AF_LINK
        ]
        virtual = any(each.startswith(_VIRTUAL_HARDWARE) for each in hardware)
        virtual |= bool(_VIRTUAL_NAME.search(name))
        for entry in entries:
            if name in up and entry.family == socket.AF_INET:
                ip = IPv4Address(entry.address)
                doubts = (
                    ip.is_link_local,  # no network gave it an address
                    virtual,
                    entry.netmask == "255.255.255.255",  # a tunnel, with no neighbours
                    ip.packed[-1] == 1,  # a network of this computer's own making
                    ip in _CARRIERS,
                )
                ranked += [] if ip.is_loopback else [(doubts, Address(entry.address, name))]
    return [address for _, address in sorted(ranked)]
