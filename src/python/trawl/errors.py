"""The exceptions that Python lacks. Misuse raises `TypeError` or `ValueError`."""


class Unsupported(ValueError):
    """The input is well-formed, but has something that Trawl does not decide."""


class Inconclusive(RuntimeError):
    """A limit has ended a call that cannot answer `unknown`, or Trawl cannot state its result."""


class Expired(RuntimeError):
    """Something that a part was given is used after the part has returned, or in another thread."""


class Fault(RuntimeError):
    """A part has broken its contract, or Trawl has found an error in itself."""
