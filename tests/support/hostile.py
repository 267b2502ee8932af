"""Files past the limits, each with the words that its message must hold."""


def _alias_bomb():
    levels = [f"  k{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 10)]
    return "\n".join(["states:", "  k0: &a0 [lol]", *levels])


PAST_LIMITS = {
    "alias bomb": (_alias_bomb, "aliases"),
    "alias of itself": (lambda: "states: &a [*a]", "50 levels"),
    "90,000 nested brackets": (lambda: "states: " + "[" * 90_000, "50 levels"),
    "90,000 nested brackets in JSON": (lambda: '{"states": ' + "[" * 90_000, "50 levels"),
    "9 MB file": (lambda: "# padding\n" * 900_000, "2 MB"),
    "800 KB item": (lambda: "states:\n  I0:\n  - S -> " + "a." * 400_000, "limit for one entry"),
    "800 KB item in a text block": (lambda: "states: |\n  I0:\n  S -> " + "a, " * 270_000, "limit for one entry"),
    "2,001 states": (lambda: "states:\n" + "".join(f"  I{n}: [A -> b .]\n" for n in range(2001)), "2,000 states"),
}
