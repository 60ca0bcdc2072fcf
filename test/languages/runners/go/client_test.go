package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"example/gen/go/awkward"
	"example/gen/go/lab"
)

func TestFailuresOnThisSide(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		io.Copy(io.Discard, r.Body)
		io.WriteString(w, `{"order_id":"1","state":"open","payment":{"kind":"cash"},"items":[{"sku":1}]}`)
	}))
	defer server.Close()
	client, ctx := lab.NewLabServiceClient(server.URL), context.Background()
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	failure := func(_ any, err error) error { return err }
	upload := func(length int64) error {
		return failure(client.Upload(ctx, lab.Upload{Folder: "a", File: lab.Content{Body: strings.NewReader("abc"), Length: length}}))
	}
	for _, c := range []struct {
		err    error
		status int
		text   string
	}{
		{failure(client.LastOrder(ctx)), 502, "items[0].sku must be a string"},
		{failure(client.Add(ctx, 1, math.NaN())), 400, "b cannot be written"},
		{failure(client.Key(ctx, "\xff")), 400, "key is not valid UTF-8"},
		{failure(client.Place(ctx, lab.Order{})), 400, "payment must have exactly one member"},
		{upload(2), 400, "stated length"},
		{upload(4), 400, "stated length"},
		{lab.NewLabServiceClient("no scheme").Ping(ctx), 400, "needs a URL"},
		{client.Ping(cancelled), 499, "cancelled"},
	} {
		var got *lab.RPCError
		if !errors.As(c.err, &got) || got.Status != c.status || !strings.Contains(got.Message, c.text) {
			t.Errorf("got %v, want %d %s", c.err, c.status, c.text)
		}
	}
	if err := client.Ping(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("%v is not context.Canceled", err)
	}
}

func TestValuesComeBackUnchanged(t *testing.T) {
	deep := strings.Repeat(`{"b":1,"next":`, 100) + `{"a":1}` + strings.Repeat("}", 100)
	for _, text := range []string{
		`{}`,
		`{"big":null,"free":null,"self":null}`,
		`{"big":"7","free":[1],"self":{"off":false}}`,
		`{"byBig":{"1":2},"byMixed":{"0":1,"auto":2},"off":{"a":1}}`,
		`{"chain":` + deep + `}`,
	} {
		var value awkward.Shapes
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		if got := string(must(json.Marshal(value))); got != text {
			t.Errorf("got %s, want %s", got, text)
		}
	}
}
