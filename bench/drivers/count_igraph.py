"""Counts an edge list's triangles with igraph, and times the counting alone."""
import json
import os
import sys
import time

# igraph imports these where they are installed, which takes longer than counting a small graph.
sys.modules.update(matplotlib=None, plotly=None, cairo=None, cairocffi=None)

import igraph

graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False)

# igraph has no total. Transitivity is its quickest way to one: it stores no triangles.
start = time.perf_counter()
transitivity = graph.transitivity_undirected(mode="zero")
seconds = time.perf_counter() - start

wedges = sum(d * (d - 1) // 2 for d in graph.degree())
print(json.dumps({"triangles": round(transitivity * wedges / 3), "seconds": seconds}), flush=True)
os._exit(0)  # freeing the graph is no part of the answer
