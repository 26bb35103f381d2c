// Package dotplot draws timings that differ by orders of magnitude: a row for each
// category, and on it a dot for each series, along a logarithmic axis. A faint line
// joins a series.
package dotplot

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Plot is what to draw.
type Plot struct {
	Title, Axis string
	Categories  []string
	Series      []Series
}

// Series has a value for each category. One that is not positive, or is NaN, has no dot.
type Series struct {
	Name   string
	Values []float64
}

// Extensions returns the kinds of file that Write can make.
func Extensions() []string { return []string{".svg", ".png"} }

const (
	rowHeight vg.Length = 15
	dataWidth vg.Length = 520
	margin    vg.Length = 10
	pngDPI              = 144
)

// Write draws the plot in the format of the given extension.
func (p Plot) Write(w io.Writer, extension string) error {
	chart, legend, err := p.compose()
	if err != nil {
		return err
	}
	// A viewer of the SVG may put a wider font in place of ours.
	legendWidth := 1.25*legend.Rectangle(draw.Canvas{}).Size().X + margin
	width := dataWidth + legendWidth
	height := rowHeight*vg.Length(max(len(p.Categories), len(p.Series))) + 100

	var canvas vg.CanvasWriterTo
	switch extension {
	case ".svg":
		canvas = vgsvg.New(width, height)
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
	default:
		return fmt.Errorf("cannot draw a plot as %q", extension)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)
	chart.Draw(draw.Crop(page, 0, -legendWidth, 0, 0))
	legend.Draw(draw.Crop(page, page.Size().X-legendWidth+margin, 0, 0, -2*margin))
	_, err = canvas.WriteTo(w)
	return err
}

func (p Plot) compose() (*plot.Plot, plot.Legend, error) {
	chart, legend := plot.New(), plot.NewLegend()
	chart.Title.Text, chart.Title.Padding, chart.X.Label.Text = p.Title, margin, p.Axis
	legend.Top, legend.Left, legend.Padding = true, true, 2
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 215}, color.Gray{Y: 235}
	chart.Add(grid)

	for i, series := range p.Series {
		var points plotter.XYs
		for row, value := range series.Values {
			if value > 0 {
				points = append(points, plotter.XY{X: value, Y: float64(len(p.Categories) - 1 - row)})
			}
		}
		line, dots, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, legend, err
		}
		dots.GlyphStyle = glyph(i)
		faint := color.NRGBAModel.Convert(dots.Color).(color.NRGBA)
		faint.A = 70
		line.Color, line.Width = faint, 0.7
		chart.Add(line, dots)
		legend.Add(series.Name, dots)
	}

	upward := slices.Clone(p.Categories)
	slices.Reverse(upward)
	chart.NominalY(upward...)
	chart.Y.Min, chart.Y.Max = -0.5, float64(len(upward))-0.5
	setDecades(&chart.X)
	for _, style := range []*draw.TextStyle{&chart.Title.TextStyle, &chart.X.Label.TextStyle, &chart.X.Tick.Label, &chart.Y.Tick.Label, &legend.TextStyle} {
		style.Font.Variant, style.Font.Size = "Sans", 10
	}
	return chart, legend, nil
}

// setDecades makes the axis logarithmic, and widens it to whole powers of ten.
func setDecades(axis *plot.Axis) {
	first, last := -1, 0
	if axis.Min <= axis.Max {
		first, last = int(math.Floor(math.Log10(axis.Min))), int(math.Floor(math.Log10(axis.Max)))+1
	}
	var ticks plot.ConstantTicks
	leads := []float64{1}
	if last-first <= 3 {
		leads = append(leads, 2, 5)
	}
	for power := first; power <= last; power++ {
		for _, lead := range leads {
			if value := lead * math.Pow10(power); value <= math.Pow10(last) {
				ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', max(-power, 0), 64)})
			}
		}
	}
	axis.Min, axis.Max = math.Pow10(first), math.Pow10(last)
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, ticks
}

// glyph pairs Okabe and Ito's colors, which color-blind readers can tell apart,
// with shapes. Seven by six gives 42 series before a pair repeats.
func glyph(series int) draw.GlyphStyle {
	colors := [...]color.RGBA{
		{213, 94, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
		{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
	}
	shapes := [...]draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
	}
	return draw.GlyphStyle{Color: colors[series%len(colors)], Shape: shapes[series%len(shapes)], Radius: 3.2}
}
