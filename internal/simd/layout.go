package simd

// spanLengthBits is enough for any row that is oriented by degree, since such a
// row holds about √(2m) arcs at most.
const spanLengthBits = 24

// Span locates a row within an array.
type Span uint64

// NewSpan returns the span of length elements from start.
func NewSpan(start, length int) Span { return Span(start)<<spanLengthBits | Span(length) }

// Start returns the index of the row's first element.
func (s Span) Start() int { return int(s >> spanLengthBits) }

// Len returns the row's length.
func (s Span) Len() int { return int(s & (1<<spanLengthBits - 1)) }

// Row returns the part of values that s spans.
func Row[T any](values []T, s Span) []T { return values[s.Start():][:s.Len()] }

// The size of a [Line].
const (
	LineWords = 8
	LineBits  = 64 * LineWords
)

// Line is one cache line of a bitmap.
type Line [LineWords]uint64

// MaxHubs is the number of ranks that a [Pair] can name.
const MaxHubs = 1 << 16

// Pair asks for the bits that a hub's row shares with a vertex's bitmap.
type Pair uint32

// NewPair joins a hub's rank to the index of a bitmap's first word.
func NewPair(hub uint32, bitmap int) Pair { return Pair(hub)<<16 | Pair(bitmap) }

// Hub returns the hub's rank.
func (p Pair) Hub() uint32 { return uint32(p >> 16) }

// Bitmap returns the index of the bitmap's first word, a multiple of [LineWords].
func (p Pair) Bitmap() int { return int(uint16(p)) }
