// Package memory parses amounts of memory, and finds how much is free.
package memory

import (
	"errors"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
)

// Size is a number of bytes. A pointer to one is a command-line flag's value,
// whose zero means that the flag was not given.
type Size int64

// The binary units.
const (
	KiB Size = 1 << (10 * (iota + 1))
	MiB
	GiB
	TiB
)

// Set parses a positive size such as 256MiB, 4GB or 1.5G. As in SI, a unit
// without an i is a power of 1000.
func (s *Size) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes == 0 || bytes > math.MaxInt64 {
		return errors.New("want a size such as 256MiB or 4GB")
	}
	*s = Size(bytes)
	return nil
}

// Type names the flag's value in help.
func (*Size) Type() string { return "size" }

// String writes the size in a form that Set reads, rounded up to a tenth of its unit.
func (s Size) String() string {
	unit, suffix := Size(1), "B"
	for _, larger := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if s >= unit<<10 {
			unit, suffix = unit<<10, larger
		}
	}
	if s == 0 {
		return "0" // which help leaves out as a default
	}
	return fmt.Sprint(math.Ceil(float64(s)/float64(unit)*10)/10, suffix)
}
