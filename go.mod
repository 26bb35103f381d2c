module github.com/trine-graph/trine

go 1.26.0

require golang.org/x/sys v0.50.0
