package lembas

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// RPCError is every failure of a call. Find it with [errors.As].
type RPCError struct {
	// Status is the server's, or else: 400 for a request that cannot be sent, 499 for a cancelled context, 502 for a
	// reply that is not what the method declares, 503 for no answer or a cut reply, and 504 for a timeout.
	Status  int
	Message string
	Details []ErrorDetail
	cause   error
}

// ErrorDetail says what is wrong with one part of a request.
type ErrorDetail struct {
	Path    string `json:"path"`
	Message string `json:"message"`
	// Extra holds any other members that the server sent.
	Extra map[string]any `json:"-"`
}

func (e *RPCError) Error() string { return fmt.Sprintf("%s (status %d)", e.Message, e.Status) }

// Unwrap gives the cause of a failure on this side, such as [context.Canceled].
func (e *RPCError) Unwrap() error { return e.cause }

// HTTPStatus gives Status, so that one interface matches the errors of all generated packages.
func (e *RPCError) HTTPStatus() int { return e.Status }

func unsendable(name string, cause error) error {
	failure := &RPCError{Status: 400, Message: fmt.Sprintf("The request to %s cannot be sent: %v.", name, cause), cause: cause}
	if wrong, ok := cause.(*misfit); ok {
		failure.Details = []ErrorDetail{{Path: wrong.path(), Message: wrong.problem}}
	}
	return failure
}

func unusable(name string, cause error) error {
	return &RPCError{Status: 502, Message: fmt.Sprintf("The reply to %s cannot be used: %v.", name, cause), cause: cause}
}

// interrupted explains why a reply did not come, or did not come whole.
func interrupted(ctx context.Context, name string, cause error) error {
	// This wrapper quotes the URL, which may hold a signature.
	var located *url.Error
	if errors.As(cause, &located) {
		cause = located.Err
	}
	if ctx.Err() != nil {
		cause = ctx.Err()
	}
	var source *sourceError
	switch {
	case errors.As(cause, &source):
		return unsendable(name, source)
	case errors.Is(cause, context.DeadlineExceeded):
		return &RPCError{Status: 504, Message: name + " timed out.", cause: cause}
	case errors.Is(cause, context.Canceled):
		return &RPCError{Status: 499, Message: name + " was cancelled.", cause: cause}
	}
	return &RPCError{Status: 503, Message: fmt.Sprintf("%s got no complete answer: %v.", name, cause), cause: cause}
}

// errorFromReply reads a failure as Lembas, Frodo, Abide or Oto write it, or as a proxy's plain text.
func errorFromReply(status int, body []byte) error {
	text := []rune(strings.TrimSpace(string(body)))
	failure := &RPCError{Status: status, Message: string(text[:min(len(text), 500)])}
	if len(text) == 0 {
		failure.Message = fmt.Sprintf("HTTP %d", status)
	}
	if status == 504 {
		// The server has our deadline too, and may notice it first.
		failure.cause = context.DeadlineExceeded
	}
	tree, _ := parseJSON(body)
	object, _ := tree.(map[string]any)
	for _, candidate := range []any{object["message"], object["Message"], object["error"], tree} {
		if message, ok := candidate.(string); ok {
			failure.Message = message
			break
		}
	}
	details, _ := object["details"].([]any)
	for _, item := range details {
		if members, ok := item.(map[string]any); ok {
			path, _ := members["path"].(string)
			message, _ := members["message"].(string)
			delete(members, "path")
			delete(members, "message")
			failure.Details = append(failure.Details, ErrorDetail{path, message, members})
		}
	}
	return failure
}

// misfit is a value that does not fit its type. Its steps lead from that value outwards.
type misfit struct {
	problem string
	steps   []string
}

func (m *misfit) inField(name string) *misfit { return m.under("." + name) }
func (m *misfit) inItem(index int) *misfit    { return m.under(fmt.Sprintf("[%d]", index)) }

func (m *misfit) under(step string) *misfit {
	m.steps = append(m.steps, step)
	return m
}

func (m *misfit) path() string {
	var path strings.Builder
	for i := len(m.steps) - 1; i >= 0; i-- {
		path.WriteString(m.steps[i])
	}
	return strings.TrimPrefix(path.String(), ".")
}

func (m *misfit) Error() string {
	if len(m.steps) == 0 {
		return "the value " + m.problem
	}
	return m.path() + " " + m.problem
}
