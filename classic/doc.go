// Package classic has the twenty sequential triangle counters that David A. Bader
// compares in "Fast Triangle Counting" (IEEE HPEC 2023), and [BaderParallel], the
// parallel form that the paper leaves as future work. They are for study and
// comparison: trine.Count is faster.
//
// As in the paper, each takes the graph as it is and pays for its own ordering,
// search and memory. [Lookup] finds one by the paper's key. All stop soon after
// their context is done.
//
// In the comments N(v) is the set of v's neighbors, n and m are the numbers of
// vertices and edges, d is the highest degree, and a is the arboricity, which is
// O(√m). Bounds leave out the O(n) that any of them takes.
package classic
