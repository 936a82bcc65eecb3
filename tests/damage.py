"""Damaging files at random, for the seeded fuzz tests."""

import os

FUZZ_ROUNDS = int(os.environ.get("MOTIFLENS_FUZZ", "120"))


def mutated(content, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(content) + 1)
        end = start + chance.choice([0, 1, 1, 3, 12, 1000])
        other = chance.randrange(len(content) + 1)
        odd = [b"", b"\n", b'"', b" ", b"0", b"-1", b"9" * 25, b"[", b"]", b"\xff", "²".encode()]
        new = chance.choice([*odd, content[other : other + 15], chance.randbytes(1), b"null"])
        content = content[:start] + new + content[end:]
    return content
