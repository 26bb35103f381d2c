package cli

import (
	"strings"
	"testing"
)

func TestReport(t *testing.T) {
	page := writtenBy(t, "report.html", "", "report", "--top", "13", borders)
	for _, want := range []string{
		"<title>Triangles of borders.csv</title>", "13 vertices and 25 edges", "<dt>Triangles</dt><dd>14</dd>",
		"degree 10: 1 vertex", "3-truss: 25 edges", "4-truss: 6 edges", "<bdi>French Guiana</bdi>", "<polyline",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestReportKeepsNamesAsText(t *testing.T) {
	const script, attribute, codes = "<script>alert(1)</script>", `""><img src=x onerror=alert(1)>`, "a\x1b[2J\u202eb"
	graph := "source,target\n" + script + `,"` + attribute + "\"\n" + script + "," + codes + "\n" + codes + `,"` + attribute + "\"\n"
	page := runTrine(t, graph, "report", "--title", "</title><iframe>", "-").succeeds(t)
	for _, markup := range []string{"<script", "<img", "<iframe", "\x1b", "://", "ZgotmplZ"} {
		if strings.Contains(page, markup) {
			t.Errorf("the page holds %q", markup)
		}
	}
	for _, text := range []string{"&lt;script&gt;alert(1)&lt;/script&gt;", `title="&#34;&gt;&lt;img`, `a\x1b[2J\u202eb`} {
		if !strings.Contains(page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}
