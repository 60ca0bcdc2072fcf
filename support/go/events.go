package lembas

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"strings"
)

// callStream makes its call each time that it is ranged over. An error is the last thing that it yields.
func callStream[T any](ctx context.Context, e endpoint, r route, input any, options []CallOption) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := streamItems(ctx, e, r, input, options, yield); err != nil {
			var none T
			yield(none, err)
		}
	}
}

func streamItems[T any](ctx context.Context, e endpoint, r route, input any, options []CallOption, yield func(T, error) bool) error {
	reply, err := e.open(ctx, &r, input, acceptEvents, options)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	if !strings.HasPrefix(reply.Header.Get("Content-Type"), acceptEvents) {
		return unusable(r.name, errors.New("it is not a stream of events"))
	}
	ctx = reply.Body.(*replyBody).ctx
	events := eventReader{source: bufio.NewReader(reply.Body)}
	for {
		name, data, err := events.next()
		// Events may have arrived ahead of a caller that has since given up.
		if err == io.EOF || ctx.Err() != nil {
			return interrupted(ctx, r.name, io.ErrUnexpectedEOF)
		}
		if err != nil {
			return err
		}
		switch name {
		case "end":
			return nil
		case "error":
			var failure struct{ Status int }
			if json.Unmarshal(data, &failure) != nil || failure.Status < 400 || failure.Status > 599 {
				failure.Status = 500
			}
			return errorFromReply(failure.Status, data)
		case "", "message":
			if item, err := readResult[T](r, data); err != nil || !yield(item, nil) {
				return err
			}
		}
	}
}

// eventReader reads the event stream format of the HTML standard, whatever the line endings.
type eventReader struct {
	source  *bufio.Reader
	afterCR bool
}

func (r *eventReader) next() (name string, data []byte, err error) {
	for {
		line, err := r.line()
		if err != nil {
			return "", nil, err
		}
		field, value, _ := bytes.Cut(bytes.TrimPrefix(line, []byte("\ufeff")), []byte(":"))
		value = bytes.TrimPrefix(value, []byte(" "))
		switch {
		case len(line) == 0 && data != nil:
			return name, data[:len(data)-1], nil
		case len(line) == 0:
			name = ""
		case string(field) == "event":
			name = string(value)
		case string(field) == "data":
			data = append(append(data, value...), '\n')
		}
	}
}

func (r *eventReader) line() (line []byte, err error) {
	for {
		next, err := r.source.ReadByte()
		if err != nil {
			return nil, err
		}
		skipped := r.afterCR && next == '\n'
		r.afterCR = next == '\r'
		if next != '\r' && next != '\n' {
			line = append(line, next)
		} else if !skipped {
			return line, nil
		}
	}
}
