package lembas

import (
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"
	"unicode/utf16"
)

// CallOption sets something for one call or, when given to a client's constructor, for all. The call's own win.
type CallOption func(*settings)

type settings struct {
	http     *http.Client
	header   http.Header
	metadata map[string]any
	timeout  time.Duration
}

// WithAuthorization sets the Authorization header. An empty value sends none.
func WithAuthorization(value string) CallOption { return WithHeader("Authorization", value) }

// WithTraceID sets the id that the server logs the call under. By default each call gets a new one.
func WithTraceID(id string) CallOption { return WithHeader("X-Request-ID", id) }

// WithHeader sets a request header. An empty value removes it.
func WithHeader(name, value string) CallOption {
	return func(s *settings) {
		s.header.Del(name)
		if value != "" {
			s.header.Set(name, value)
		}
	}
}

// WithMetadata adds a value, written by [json.Marshal], to the metadata that the handler sees.
func WithMetadata(key string, value any) CallOption {
	return func(s *settings) { s.metadata[key] = map[string]any{"value": value} }
}

// WithTimeout limits a whole call, with the reading of a download. Zero, the default, is no limit. A client's own
// timeout does not apply to streams. A context's earlier deadline still holds.
func WithTimeout(timeout time.Duration) CallOption {
	return func(s *settings) { s.timeout = timeout }
}

// WithHTTPClient sends requests with this client, for proxies, TLS or tracing. Its CheckRedirect is not used.
func WithHTTPClient(client *http.Client) CallOption {
	return func(s *settings) {
		if client != nil {
			s.http = client
		}
	}
}

var (
	headerName  = regexp.MustCompile("^[\\w!#$%&'*+.^`|~-]+$")
	headerFault = regexp.MustCompile(`[\x00-\x08\x0a-\x1f\x7f]`)
)

// completeHeader adds what carries the call's context, and refuses what HTTP cannot carry.
func (s *settings) completeHeader() error {
	s.header.Set("X-RPC-Client", "lembas")
	if s.header.Get("X-Request-ID") == "" {
		s.header.Set("X-Request-ID", randomID())
	}
	if len(s.metadata) > 0 {
		values, err := json.Marshal(s.metadata)
		if err != nil {
			return fmt.Errorf("its metadata is not JSON: %w", err)
		}
		s.header.Set("X-RPC-Values", asciiJSON(string(values)))
	}
	for name := range s.header {
		if !headerName.MatchString(name) {
			return fmt.Errorf("a header's name has a character that HTTP cannot carry")
		}
		if headerFault.MatchString(s.header.Get(name)) {
			return fmt.Errorf("the header %s has a character that HTTP cannot carry", name)
		}
	}
	return nil
}

func asciiJSON(text string) string {
	var ascii strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if unit > '~' {
			fmt.Fprintf(&ascii, `\u%04x`, unit)
		} else {
			ascii.WriteByte(byte(unit))
		}
	}
	return ascii.String()
}

func randomID() string {
	var id [16]byte
	_, _ = rand.Read(id[:])
	return hex.EncodeToString(id[:])
}
