"""Writes the force on the tool from an output database as a table.

    abaqus python extract.py job.odb forces.csv [NODE]

NODE is the tool's reference node, as its label or as INSTANCE.label. It is needed if more than one
node has a history of RF. Abaqus has Python 2.7 up to its release 2023, so types are comments.
"""

import sys

MYPY = False
if MYPY:
    from typing import Any

    # Abaqus publishes no types for the objects of its database.
    Stored = Any
    Rows = list[list[float]]


def reaction(region, axis):
    # type: (Stored, int) -> Stored
    """The (time, value) pairs of RF1, RF2 or RF3. A filter adds its own name to the key."""
    wanted = "RF" + str(axis)
    for name in sorted(region.historyOutputs.keys()):
        if name.split("_")[0] == wanted:
            return region.historyOutputs[name].data
    return None


def tool_region(step, node):
    # type: (Stored, str) -> Stored
    regions = step.historyRegions
    names = [name for name in sorted(regions.keys()) if reaction(regions[name], 1)]
    endings = ("." + node.upper(), " " + node.upper())
    chosen = [name for name in names if not node or name.upper().endswith(endings)]
    if names and len(chosen) != 1:
        fail("give one of these nodes as `source` in [solver]: " + ", ".join(names))
    return regions[chosen[0]] if chosen else None


def step_rows(step, node):
    # type: (Stored, str) -> Rows
    region = tool_region(step, node)
    if region is None:
        return []
    first = reaction(region, 1)
    # A plane model has no RF3.
    axes = [first, reaction(region, 2), reaction(region, 3) or [(0.0, 0.0)] * len(first)]
    if not all(axis and len(axis) == len(first) for axis in axes):
        fail("ask for RF1 and RF2 at the same times")
    # The reaction drives the tool, so the work's force on it is the opposite.
    return [[step.totalTime + x[0], -x[1], -y[1], -z[1]] for x, y, z in zip(*axes)]


def deleted_elements(step):
    # type: (Stored) -> int
    """At the end of a step. orthocut warns of a chip that has gone."""
    fields = step.frames[-1].fieldOutputs if len(step.frames) else {}
    states = fields["STATUS"].values if "STATUS" in list(fields.keys()) else []
    return sum(1 for state in states if state.data == 0)


def fail(reason):
    # type: (str) -> None
    sys.stdout.write("extract.py failed: " + reason + "\n")
    sys.exit(1)


def main(database, table, node=""):
    # type: (str, str, str) -> None
    from odbAccess import openOdb  # type: ignore[import-not-found]

    odb = openOdb(database, readOnly=True)
    rows = [row for step in odb.steps.values() for row in step_rows(step, node)]
    deleted = max([0] + [deleted_elements(step) for step in odb.steps.values()])
    odb.close()
    sys.stdout.write("extract.py: deleted elements: " + str(deleted) + "\n")
    if not rows:
        fail("no node has a history of RF1; ask for it at the tool's reference node")
    with open(table, "w") as out:
        out.write("time,Fx,Fy,Fz\n")
        out.writelines(",".join(repr(float(value)) for value in row) + "\n" for row in rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
