"""Naming the faults of an implementation, from easy inputs and from experiments.

`filing` is the way in. It holds a result against the function's `formula`, as found on easy inputs,
and tries `remedies` on what that leaves. docs/causes.md describes the method.
"""
