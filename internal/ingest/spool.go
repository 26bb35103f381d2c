package ingest

import "io"

// Spool copies content to a temporary file, which lasts as long as the input.
func (in *Input) Spool(content io.Reader) (io.Reader, error) {
	copied := &Input{Config: in.Config, content: content}
	file, size, err := copied.ReaderAt()
	in.cleanups = append(in.cleanups, copied.cleanups...)
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(file, 0, size), nil
}

// Skippable reports whether a reader may count cause and go on, as
// [Input.BadLine] would. Any goroutine may call it.
func (in *Input) Skippable(cause error) bool { return in.skippable(cause) }
