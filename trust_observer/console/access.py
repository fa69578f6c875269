"""Who may use the console."""

import hmac
import ipaddress
import socket
from collections.abc import Iterable
from urllib.parse import urlsplit

from trust_observer.core.errors import InputError

MIN_TOKEN = 16


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host == "localhost"


class Access:
    """`names` are further host names by which browsers may reach `host`."""

    def __init__(self, host: str, token: str = "", names: Iterable[str] = ()) -> None:
        if not (token or is_loopback(host)):
            raise InputError(
                f"listening on '{host}' needs a token; set console.token_file or console.token"
            )
        if token and len(token) < MIN_TOKEN:
            raise InputError(f"the console's token needs at least {MIN_TOKEN} characters")
        self.host, self.token = host, token
        self._names = {name.lower() for name in (host, *names)}
        if not is_loopback(host):
            machine = socket.gethostname().lower()
            self._names |= {machine, f"{machine}.local"}

    def refusal(self, host: str, origin: str | None, token: str, local_address: str) -> str | None:
        """Why a request is refused, if it is. The Host check stops DNS rebinding."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            name = ""
        reached = _address(name) is not None and _address(name) == _address(local_address)
        if "@" in host or not (name and (reached or is_loopback(name) or name in self._names)):
            return "This host name is not the console's. Add it to console.names."
        if origin is not None and origin.lower() not in (
            f"{s}://{host.lower()}" for s in ("http", "https")
        ):
            return "Requests from other sites are refused."
        if self.token and not hmac.compare_digest(
            token.encode(errors="replace"), self.token.encode()
        ):
            return "Add ?token=... to the address, with the console's token."
        return None
