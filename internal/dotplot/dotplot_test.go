package dotplot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
	"testing"
)

func TestPlotsAreWellFormed(t *testing.T) {
	const name = `<script>"a" & b</script>`
	for _, values := range [][]float64{{0.002, 30}, {1, 1}, {math.NaN(), 5e-7}, {0, math.NaN()}} {
		p := Plot{Categories: []string{"F", "FH"}, Series: []Series{{name, values}}}
		var out bytes.Buffer
		if err := p.Write(&out, ".svg"); err != nil {
			t.Fatal(err)
		}
		var svg struct {
			Texts []string `xml:"g>text"`
		}
		if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || !slices.Contains(svg.Texts, name) || !slices.Contains(svg.Texts, "FH") {
			t.Errorf("%v: the SVG has the texts %q, error %v", values, svg.Texts, err)
		}
		out.Reset()
		if err := p.Write(&out, ".png"); err != nil {
			t.Fatal(err)
		}
		if _, err := png.Decode(&out); err != nil {
			t.Errorf("%v: %v", values, err)
		}
	}
}
