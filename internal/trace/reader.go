package trace

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// Fault is a failure that the trace itself reports: a rule that the bench saw broken, or an X in a record.
type Fault struct {
	Cycle  uint64
	Reason string
}

func (f *Fault) Error() string { return fmt.Sprintf("cycle %d: %s", f.Cycle, f.Reason) }

// Reader parses a trace as it arrives, in constant memory.
type Reader struct {
	in   *bufio.Reader
	line int
}

// NewReader reads records from r.
func NewReader(r io.Reader) *Reader { return &Reader{in: bufio.NewReaderSize(r, 1<<16)} }

// Next returns the next record, a *Fault, or io.EOF after the last whole line.
func (r *Reader) Next() (Record, error) {
	text, err := r.in.ReadSlice('\n')
	r.line++
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return Record{}, fmt.Errorf("line %d of the trace is too long", r.line)
	case errors.Is(err, io.EOF) && len(text) > 0:
		return Record{}, io.ErrUnexpectedEOF
	case err != nil:
		return Record{}, err
	}
	text = text[:len(text)-1]
	record, err := parse(text)
	if errors.Is(err, errSyntax) {
		err = fmt.Errorf("line %d of the trace, %.60q, is %w", r.line, text, err)
	}
	return record, err
}

var errSyntax = errors.New("not a record")

func parse(text []byte) (Record, error) {
	head, text, _ := bytes.Cut(text, []byte{' '})
	field, text, _ := bytes.Cut(text, []byte{' '})
	cycle, err := strconv.ParseUint(string(field), 16, 64)
	if err != nil {
		return Record{}, errSyntax
	}
	if string(head) == "!" {
		return Record{}, &Fault{cycle, string(bytes.TrimSpace(text))}
	}
	kind, err := strconv.ParseUint(string(head), 16, 32)
	if err != nil || bytes.Count(text, []byte{' '}) != 3 {
		return Record{}, errSyntax
	}
	record := Record{Kind: Kind(kind), Cycle: cycle}
	for i := range record.Values {
		field, text, _ = bytes.Cut(text, []byte{' '})
		value, err := strconv.ParseUint(string(field), 16, 32)
		if err != nil && bytes.ContainsAny(field, "xXzZ") {
			return Record{}, &Fault{cycle, fmt.Sprintf("%s: %s is X or Z", record.Kind, record.Kind.Value(i))}
		}
		if err != nil {
			return Record{}, errSyntax
		}
		record.Values[i] = uint32(value)
	}
	return record, nil
}
