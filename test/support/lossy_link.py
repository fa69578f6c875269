"""A lossy cable between the network namespace that this runs in and another.

usage: lossy_link.py OTHER_NAMESPACE LOSS

It needs only TUN devices, which more kernels have than netem. While a file called `cut` is in the
working folder, nothing crosses.
"""

import fcntl
import os
import random
import select
import struct
import subprocess
import sys

TUNSETIFF, TUN_WITHOUT_HEADER = 0x400454CA, 0x1001
ADDRESSES = "192.0.2.1", "192.0.2.2"  # Reserved for documentation, so never a real host's.


def main(other, loss):
    ends = []
    for name in (b"near", b"far"):
        ends.append(os.open("/dev/net/tun", os.O_RDWR))
        fcntl.ioctl(ends[-1], TUNSETIFF, struct.pack("16sH", name, TUN_WITHOUT_HEADER))
    subprocess.run(["ip", "link", "set", "far", "netns", other], check=True)
    for ip, name, address in zip(
        (["ip"], ["ip", "-n", other]), ("near", "far"), ADDRESSES, strict=True
    ):
        for words in (f"addr add {address}/24 dev {name}", f"link set {name} up", "link set lo up"):
            subprocess.run([*ip, *words.split()], check=True)
    print("ready", flush=True)
    draw = random.Random(0)
    while True:
        for end in select.select(ends, [], [])[0]:
            packet = os.read(end, 65536)
            if draw.random() >= loss and not os.path.exists("cut"):
                os.write(ends[end == ends[0]], packet)


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
