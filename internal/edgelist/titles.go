package edgelist

// NamesEnds reports whether two of a table's titles mark an edge's ends.
func NamesEnds(titles []string) bool {
	header := make([]field, len(titles))
	for i, title := range titles {
		header[i].text = []byte(title)
	}
	_, _, ok := endColumns(header)
	return ok
}

// IsIndexName reports whether a title marks the index of a table's rows.
func IsIndexName(title string) bool { return isIndexName([]byte(title), true) }

// DictionaryValue finds a number in a Python dictionary, or returns nil.
func DictionaryValue(line []byte, key string) []byte { return dictionaryValue(line, key) }
