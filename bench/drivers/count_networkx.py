"""Counts an edge list's triangles with NetworkX, and times the counting alone."""
import json
import os
import sys
import time

import networkx

graph = networkx.read_edgelist(sys.argv[1], nodetype=int, data=False)

start = time.perf_counter()
triangles = sum(networkx.triangles(graph).values()) // 3
seconds = time.perf_counter() - start

print(json.dumps({"triangles": triangles, "seconds": seconds}), flush=True)
os._exit(0)  # freeing the graph is no part of the answer
