package lembas

import (
	"context"
	"fmt"
	"io"
	"mime"
	"net/http"
	"regexp"
	"strconv"
	"strings"
)

// Content is a raw body, which is streamed. Close one that a call returns; an upload's Body stays yours to close.
type Content struct {
	Body io.Reader
	// Type is the media type. An upload without one is application/octet-stream.
	Type     string
	FileName string
	// Length is in bytes. It is -1 in a download of unknown length; leave it out of such an upload.
	Length int64
	// Range is set when Body is a part of something larger.
	Range *ContentRange
}

// ContentRange places a part in the whole. End is inclusive, and Size is -1 if it is not known.
type ContentRange struct{ Start, End, Size int64 }

// Close closes Body, if that can be closed.
func (c *Content) Close() error {
	if closer, ok := c.Body.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// File is a part of a multipart request. Its Body is streamed, and stays yours to close.
type File struct {
	Body io.Reader
	Name string
	Type string
}

type formFile struct {
	field string
	file  File
}

// sourceError is a failure of the caller's own reader.
type sourceError struct{ error }

func (e *sourceError) Unwrap() error { return e.error }

// source reads a body of the caller's, and holds it to its length if it has one.
type source struct {
	body         io.Reader
	length, read int64
}

func (s *source) Read(buffer []byte) (n int, err error) {
	if err = io.EOF; s.body != nil {
		n, err = s.body.Read(buffer)
	}
	s.read += int64(n)
	if s.length > 0 && s.read == s.length && err == nil {
		// The last bytes wait for the end, or the server would take a cut body for a whole one.
		var more int
		more, err = io.ReadFull(s.body, make([]byte, 1))
		s.read += int64(more)
	}
	if s.length > 0 && (s.read > s.length || err == io.EOF && s.read < s.length) {
		err = fmt.Errorf("its body does not have the stated length of %d", s.length)
	}
	if err != nil && err != io.EOF {
		return 0, &sourceError{err}
	}
	return n, err
}

var (
	sendableType = regexp.MustCompile(`^[!-~][ -~]*$`)
	unquotable   = regexp.MustCompile(`[^ -~]|["\\%]`)
	rangeHeader  = regexp.MustCompile(`^bytes (\d{1,15})-(\d{1,15})/(\d{1,15}|\*)$`)
)

func mediaType(given string) string {
	if sendableType.MatchString(given) {
		return given
	}
	return "application/octet-stream"
}

// headerParameter gives a plain ASCII parameter and, before it if that loses anything, the exact one.
func headerParameter(name, value string) string {
	plain := unquotable.ReplaceAllString(value, "_")
	if plain == value {
		return fmt.Sprintf(`; %s="%s"`, name, plain)
	}
	return fmt.Sprintf(`; %s*=UTF-8''%s; %s="%s"`, name, percentEncoded(value), name, plain)
}

func (c *Content) attach(request *http.Request) {
	request.ContentLength = max(c.Length, 0)
	if sized, ok := c.Body.(interface{ Len() int }); ok && c.Length <= 0 {
		request.ContentLength = int64(sized.Len())
	}
	request.Body = io.NopCloser(&source{body: c.Body, length: request.ContentLength})
	request.Header.Set("Content-Type", mediaType(c.Type))
	request.Header.Set("Content-Disposition", "inline")
	if c.FileName != "" {
		request.Header.Set("Content-Disposition", "attachment"+headerParameter("filename", c.FileName))
	}
	if part := c.Range; part != nil {
		size := "*"
		if part.Size > 0 {
			size = strconv.FormatInt(part.Size, 10)
		}
		request.Header.Set("Content-Range", fmt.Sprintf("bytes %d-%d/%s", part.Start, part.End, size))
	}
}

func attachForm(request *http.Request, pairs []pair, files []formFile) {
	boundary := "lembas-" + randomID()
	var pieces []io.Reader
	add := func(name, more string, body io.Reader) {
		head := "--" + boundary + "\r\nContent-Disposition: form-data" + headerParameter("name", name) + more + "\r\n\r\n"
		pieces = append(pieces, strings.NewReader(head), body, strings.NewReader("\r\n"))
	}
	for _, p := range pairs {
		add(p.key, "", strings.NewReader(p.text))
	}
	for _, f := range files {
		if f.file.Name == "" {
			f.file.Name = "blob"
		}
		add(f.field, headerParameter("filename", f.file.Name)+"\r\nContent-Type: "+mediaType(f.file.Type), &source{body: f.file.Body})
	}
	request.Body = io.NopCloser(io.MultiReader(append(pieces, strings.NewReader("--"+boundary+"--\r\n"))...))
	request.Header.Set("Content-Type", "multipart/form-data; boundary="+boundary)
}

func receivedContent(reply *http.Response) *Content {
	content := &Content{Body: reply.Body, Type: reply.Header.Get("Content-Type"), Length: reply.ContentLength}
	if _, parameters, err := mime.ParseMediaType(reply.Header.Get("Content-Disposition")); err == nil {
		content.FileName = parameters["filename"]
	}
	if match := rangeHeader.FindStringSubmatch(reply.Header.Get("Content-Range")); match != nil {
		part := &ContentRange{Size: -1}
		part.Start, _ = strconv.ParseInt(match[1], 10, 64)
		part.End, _ = strconv.ParseInt(match[2], 10, 64)
		if size, err := strconv.ParseInt(match[3], 10, 64); err == nil {
			part.Size = size
		}
		// Abide's end is exclusive, which shows in the length.
		if content.Length > 0 && content.Length == part.End-part.Start {
			part.End--
		}
		content.Range = part
	}
	return content
}

// replyBody fails with an [RPCError], and ends its call when it is closed.
type replyBody struct {
	body   io.ReadCloser
	ctx    context.Context
	cancel context.CancelFunc
	name   string
}

func (b *replyBody) Read(buffer []byte) (int, error) {
	n, err := b.body.Read(buffer)
	if err != nil && err != io.EOF {
		err = interrupted(b.ctx, b.name, err)
	}
	return n, err
}

func (b *replyBody) Close() error {
	defer b.cancel()
	return b.body.Close()
}
