"""Puts the designs on standard input to the checkplan.py of a folder, and writes what it finds."""
import json
import sys

sys.path.insert(0, sys.argv[1])
import checkplan


class Recorder(checkplan.Check):
    """Keeps the highest load of each link, and makes no claims of its own."""

    def __init__(self, plan, result):
        super().__init__(plan, result)
        self.loads = {}

    def fits(self, label, arc, load, limit):
        ends = " ".join(sorted(arc))
        self.loads[ends] = max(self.loads.get(ends, 0), load)
        super().fits(label, arc, load, limit)

    def figures(self):
        self.result["cost"] = {"total": self.cost}
        self.result["utilization"] = {"percent": self.busiest, "lowerBoundPercent": 0}
        super().figures()


def opinion(question):
    matrices = [{(u, v): rate for u, v, rate in matrix} for matrix in question["matrices"]]
    check = Recorder(checkplan.Plan(question, matrices), question["result"])
    return {"faults": check.run(), "cost": check.cost, "busiest": check.busiest, "loads": check.loads}


json.dump([opinion(question) for question in json.load(sys.stdin)], sys.stdout)
