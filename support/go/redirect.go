package lembas

import (
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// sendFollowing follows redirects itself, since net/http passes most headers on to other origins.
func sendFollowing(client http.Client, request *http.Request, name string, download bool) (*http.Response, error) {
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	ctx, home := request.Context(), request.URL
	for redirects := 0; ; redirects++ {
		if deadline, ok := ctx.Deadline(); ok && sameOrigin(home, request.URL) {
			request.Header.Set("X-RPC-Timeout-Ms", strconv.FormatInt(max(time.Until(deadline).Milliseconds(), 0)+1, 10))
		}
		reply, err := client.Do(request)
		if err != nil {
			return nil, interrupted(ctx, name, err)
		}
		if reply.StatusCode/100 != 3 || reply.Header.Get("Location") == "" {
			return reply, nil
		}
		reply.Body.Close()
		if request = redirected(request, reply, download); request == nil || redirects == 10 {
			return nil, unusable(name, errors.New("it is a redirect that cannot be followed"))
		}
	}
}

// redirected gives the request that follows a redirect, or nil if none can. Another origin gets no header of ours. A
// download is fetched with GET, unless the very same path has only moved.
func redirected(request *http.Request, reply *http.Response, download bool) *http.Request {
	to, err := request.URL.Parse(reply.Header.Get("Location"))
	if err != nil || !isWebURL(to) {
		return nil
	}
	repeats := (reply.StatusCode == 307 || reply.StatusCode == 308) && (!download || to.RequestURI() == request.URL.RequestURI())
	if repeats && request.Body != nil && request.GetBody == nil || !repeats && !download && request.Method != http.MethodGet {
		return nil
	}
	next := &http.Request{Method: http.MethodGet, URL: to, Header: http.Header{}}
	if repeats {
		next.Method, next.GetBody, next.ContentLength = request.Method, request.GetBody, request.ContentLength
		if next.GetBody != nil {
			next.Body, _ = next.GetBody()
		}
	}
	for name, values := range request.Header {
		kept := sameOrigin(to, request.URL) || name == "Range" || name == "If-Range"
		if strings.HasPrefix(name, "Content-") {
			kept = repeats
		}
		if kept {
			next.Header[name] = values
		}
	}
	return next.WithContext(request.Context())
}

func isWebURL(u *url.URL) bool {
	return (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" && u.User == nil
}

func sameOrigin(a, b *url.URL) bool { return a.Scheme == b.Scheme && strings.EqualFold(a.Host, b.Host) }
