package graph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// NameKind says what type a graph's vertex names have.
type NameKind uint8

// The kinds of vertex name.
const (
	Int64Kind NameKind = iota
	Uint64Kind
	TextKind
)

// Names gives each vertex its name. The zero value names each by its number.
// The constructors keep the slice they are given, so it must not change later.
type Names struct {
	kind     NameKind
	listed   bool
	first    int64
	signed   []int64
	unsigned []uint64
	text     []string
}

// ConsecutiveNames names vertex v first+v, and takes no memory.
func ConsecutiveNames(first int64) Names { return Names{first: first} }

// Int64Names names vertex v names[v]. The names must be strictly ascending.
func Int64Names(names []int64) Names { return Names{listed: true, signed: names} }

// Uint64Names names vertex v names[v]. The names must be strictly ascending.
func Uint64Names(names []uint64) Names {
	return Names{kind: Uint64Kind, listed: true, unsigned: names}
}

// TextNames names vertex v names[v]. The caller sees to it that they differ.
func TextNames(names []string) Names { return Names{kind: TextKind, listed: true, text: names} }

// check reports whether the names suit a graph of n vertices.
func (names Names) check(n int) error {
	if !names.listed {
		if n > 0 && names.first > math.MaxInt64-int64(n-1) {
			return fmt.Errorf("%d consecutive names from %d pass 64 bits", n, names.first)
		}
		return nil
	}
	if count := len(names.signed) + len(names.unsigned) + len(names.text); count != n {
		return fmt.Errorf("%d names for %d vertices", count, n)
	}
	if !strictlyAscending(names.signed) || !strictlyAscending(names.unsigned) {
		return errors.New("integer names are not strictly ascending")
	}
	return nil
}

func strictlyAscending[T cmp.Ordered](s []T) bool {
	for i := 1; i < len(s); i++ {
		if s[i-1] >= s[i] {
			return false
		}
	}
	return true
}

// Names returns the graph's names, to give to another graph on the same vertices.
func (g *Graph) Names() Names { return g.names }

// NameKind returns the type of the graph's names.
func (g *Graph) NameKind() NameKind { return g.names.kind }

// Name returns v's name as text.
func (g *Graph) Name(v uint32) string {
	if g.names.kind == TextKind {
		return g.names.text[v]
	}
	var digits [20]byte
	return string(g.AppendName(digits[:0], v))
}

// AppendName appends v's name, as text, to dst.
func (g *Graph) AppendName(dst []byte, v uint32) []byte {
	switch g.names.kind {
	case TextKind:
		return append(dst, g.names.text[v]...)
	case Uint64Kind:
		return strconv.AppendUint(dst, g.Uint64Name(v), 10)
	default:
		return strconv.AppendInt(dst, g.Int64Name(v), 10)
	}
}

// Int64Name returns v's name. It panics unless the names are of [Int64Kind].
func (g *Graph) Int64Name(v uint32) int64 {
	if !g.names.listed {
		return g.names.first + int64(v)
	}
	return g.names.signed[v]
}

// Uint64Name returns v's name. It panics unless the names are of [Uint64Kind].
func (g *Graph) Uint64Name(v uint32) uint64 { return g.names.unsigned[v] }

// Lookup returns the vertex whose [Graph.Name] is name. For text names it takes
// time in proportion to the number of vertices.
func (g *Graph) Lookup(name string) (v uint32, ok bool) {
	place := g.names.search(name)
	if place >= uint64(g.NumVertices()) || g.Name(uint32(place)) != name {
		return 0, false
	}
	return uint32(place), true
}

// search returns the only place where name can be. The caller compares the name
// there, which also rejects text that does not parse.
func (names Names) search(name string) uint64 {
	switch names.kind {
	case TextKind:
		return uint64(slices.Index(names.text, name))
	case Uint64Kind:
		number, _ := strconv.ParseUint(name, 10, 64)
		place, _ := slices.BinarySearch(names.unsigned, number)
		return uint64(place)
	default:
		number, _ := strconv.ParseInt(name, 10, 64)
		if !names.listed {
			return uint64(number - names.first)
		}
		place, _ := slices.BinarySearch(names.signed, number)
		return uint64(place)
	}
}
