package format

import "errors"

// folderParts lists the parts of a graph that is stored as a folder.
func folderParts(string) ([]string, error) {
	return nil, errors.New("is a directory; name the files in it")
}
