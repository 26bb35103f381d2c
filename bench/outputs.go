package main

import (
	"cmp"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
)

// trial is one count that a tool made, and the time that it gave for it.
type trial struct {
	Method    string  `json:"algorithm"`
	Triangles uint64  `json:"triangles"`
	Seconds   float64 `json:"seconds"`
}

func parseJSON(output string) ([]trial, error) {
	var t trial
	err := json.Unmarshal([]byte(output), &t)
	return []trial{t}, err
}

func parseTrine(output string) ([]trial, error) {
	var result struct {
		Kernel    string
		Triangles uint64
		Seconds   struct{ Count float64 }
	}
	err := json.Unmarshal([]byte(output), &result)
	return []trial{{result.Kernel, result.Triangles, result.Seconds.Count}}, err
}

func parseGAPBS(output string) ([]trial, error) {
	return findTrials("", output, `(?m)^(\d+) triangles`, `Trial Time: +(\S+)`)
}

func parseGBBS(output string) ([]trial, error) {
	return findTrials("", output, `Num triangles = (\d+)`, `Running Time: (\S+)`)
}

// parseLAGraph counts the warm-up as a trial, since it is a method of its own.
func parseLAGraph(output string) (trials []trial, err error) {
	for _, section := range regexp.MustCompile(`(?m)^(?:warmup method|Method): `).Split(output, -1)[1:] {
		method, _, _ := strings.Cut(section, ":")
		found, err := findTrials(method, section, `# of triangles: (\d+)`, `(\S+)(?: sec rate| rate:.*one trial)`)
		if err != nil {
			return nil, err
		}
		trials = append(trials, found...)
	}
	return trials, nil
}

// parseBader reads rows of: TC or TC_P, file, n, m, method, seconds, triangles.
func parseBader(output string) (trials []trial, err error) {
	for line := range strings.Lines(output) {
		fields := strings.Split(line, "\t")
		if len(fields) < 7 || !strings.HasPrefix(fields[0], "TC") {
			continue
		}
		seconds, secondsErr := strconv.ParseFloat(strings.TrimSpace(fields[5]), 64)
		signed, countErr := strconv.ParseInt(strings.TrimSpace(fields[6]), 10, 64)
		if err := cmp.Or(secondsErr, countErr); err != nil {
			return nil, err
		}
		// MapJIK turns down a graph with few vertices for its degrees, and gives 0.
		if method := strings.TrimSpace(fields[4]); signed != 0 || method != "tc_MapJIK_P" {
			trials = append(trials, trial{method, uint64(uint32(signed)), seconds})
		}
	}
	return trials, nil
}

// findTrials returns a trial for each time in the output, all with its first count.
func findTrials(method, output, countPattern, secondsPattern string) (trials []trial, err error) {
	count := regexp.MustCompile(countPattern).FindStringSubmatch(output)
	if count == nil {
		return nil, nil
	}
	for _, match := range regexp.MustCompile(secondsPattern).FindAllStringSubmatch(output, -1) {
		triangles, countErr := strconv.ParseUint(count[1], 10, 64)
		seconds, secondsErr := strconv.ParseFloat(match[1], 64)
		if err := cmp.Or(countErr, secondsErr); err != nil {
			return nil, err
		}
		trials = append(trials, trial{method, triangles, seconds})
	}
	return trials, nil
}
