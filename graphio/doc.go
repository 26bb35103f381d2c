// Package graphio reads graphs from the files that people have, and writes them.
//
//	g, err := graphio.ReadFile(ctx, "facebook.txt.gz")
//
// The format, compression, encoding, delimiter and header are recognized from
// the content, and options override each guess. Where a guess could change the
// answer it is reported to [OnWarning].
//
// A file is read as a simple undirected graph: self-loops and repeated edges are
// dropped and counted. If all names are whole numbers the vertices are in their
// ascending order, and otherwise in the order in which they first appear.
package graphio
