// The runner makes the calls of one case, as runners/ts/runner.ts does.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"os"
	"strings"
	"time"
	"unicode/utf8"

	"example/gen/go/lab"
	"example/gen/go/names"
	"example/gen/go/stock"
)

const fileName = "a \"b\"\r\n 日本語 100%.txt"

// report prints the outcome of one call. Anything but the client's own kind of error ends the run.
func report(value any, err error) {
	var failure *lab.RPCError
	if errors.As(err, &failure) {
		details := append([]lab.ErrorDetail{}, failure.Details...)
		fmt.Printf("FAIL %s\n", must(json.Marshal(map[string]any{"status": failure.Status, "message": failure.Message, "details": details})))
		return
	}
	fmt.Printf("OK %s\n", must(json.Marshal(must(value, err))))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func reportTexts(values ...any) {
	var texts []string
	for _, value := range values {
		texts = append(texts, fmt.Sprint(value))
	}
	report(texts, nil)
}

func reportTick(tick lab.Tick) { report([]int{int(tick.N), utf8.RuneCountInString(tick.Text)}, nil) }

func reportStream(ticks iter.Seq2[lab.Tick, error]) {
	for tick, err := range ticks {
		if err != nil {
			report(nil, err)
			return
		}
		reportTick(tick)
	}
	report("end", nil)
}

func text(content *lab.Content) string {
	defer content.Close()
	return string(must(io.ReadAll(content.Body)))
}

func size(content *lab.Content, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	defer content.Close()
	return io.Copy(io.Discard, content.Body)
}

func main() {
	name, url, deadURL := os.Args[1], os.Args[2], os.Args[3]
	ctx := context.Background()
	var client lab.LabService = lab.NewLabServiceClient(url)
	under := func(base string) lab.LabService { return lab.NewLabServiceClient(url + "/" + base + "/") }
	plainOrder := lab.Order{
		ID:       big.NewInt(1),
		State:    lab.StateOpen,
		Payment:  lab.Payment{Cash: &lab.Cash{}},
		PlacedAt: time.UnixMilli(0),
		Note:     lab.Ptr("ring"),
		Priority: lab.Ptr[int32](0),
	}

	switch name {
	case "basics":
		report(client.Add(ctx, 5, 2.5))
		report(client.Greet(ctx, "Ann", nil))
		report(client.Greet(ctx, "Ann", lab.Ptr("Hi")))
		report(nil, client.Ping(ctx))
		report(client.Maybe(ctx, true))
		report(client.Maybe(ctx, false))
	case "roundTrip":
		for index := range int32(3) {
			report(client.Check(ctx, index, must(client.Sample(ctx, index))))
		}
	case "read":
		order := must(client.LastOrder(ctx))
		note := "no note"
		if order.Note != nil {
			note = *order.Note
		}
		reportTexts(order.ID, order.State, order.Payment.Card.Last4, order.Items[0].SKU, order.Items[0].Quantity, order.PlacedAt.UnixMilli(), note)
	case "build":
		report(client.Place(ctx, lab.Order{
			ID:       new(big.Int).Lsh(big.NewInt(1), 70),
			State:    lab.StatePaid,
			Payment:  lab.Payment{Card: &lab.Card{Last4: "1111"}},
			Items:    []lab.Item{{SKU: "tea", Quantity: 2}, {SKU: "jam", Quantity: 1}},
			PlacedAt: time.UnixMilli(1500),
		}))
		report(client.Place(ctx, plainOrder))
	case "query":
		for _, search := range must(client.SearchSamples(ctx)) {
			report(client.Search(ctx, search))
		}
	case "paths":
		report(client.Key(ctx, "a/b?c#d %2F+é😀"))
		report(client.Remove(ctx, "a/b c/d.txt", true))
		report(client.Remove(ctx, "/a//b", false))
		report(client.Rename(ctx, lab.Rename{User: lab.RenameUser{ID: "7/8", Name: "Ann"}}))
	case "refusedPaths":
		for _, key := range []string{"", ".", "..", "all"} {
			report(client.Key(ctx, key))
		}
		report(client.Remove(ctx, "a/../b", true))
	case "errors":
		report(nil, client.Fail(ctx, 404))
		report(nil, client.Fail(ctx, 500))
		plainOrder.Items = []lab.Item{{SKU: "", Quantity: 1}}
		report(client.Place(ctx, plainOrder))
	case "otherServers":
		for _, base := range []string{"abide", "oto", "proxy", "html", "misfit"} {
			report(under(base).LastOrder(ctx))
		}
		report(nil, lab.NewLabServiceClient(deadURL).Ping(ctx))
	case "identity":
		own := lab.NewLabServiceClient(url, lab.WithAuthorization("Bearer own"))
		report(client.Whoami(ctx))
		report(own.Whoami(ctx))
		report(own.Whoami(ctx, lab.WithAuthorization("Bearer given"), lab.WithMetadata("note", "a \"b\"\r\n日本語 😀"), lab.WithMetadata("count", 2)))
		report(client.Whoami(ctx, lab.WithAuthorization("secret\r\nX-Evil: 1")))
	case "timeouts":
		short, long := lab.WithTimeout(200*time.Millisecond), lab.WithTimeout(20*time.Second)
		hasty := lab.NewLabServiceClient(url, short)
		report(client.Sleep(ctx, 0))
		report(client.Sleep(ctx, 0, long))
		report(client.Sleep(ctx, 20_000, short))
		report(hasty.Sleep(ctx, 20_000))
		report(hasty.Sleep(ctx, 400, long))
	case "newerServer":
		order := must(under("newer").LastOrder(ctx))
		payment := "known payment"
		if order.Payment.Unknown != nil {
			payment = "unknown payment"
		}
		reportTexts(order.State, payment, len(order.Items), order.PlacedAt.UnixMilli())
		report(under("newer").Place(ctx, order))
	case "download":
		note := must(client.Download(ctx, "note"))
		reportTexts(text(note), note.Type, note.Length, note.FileName)
		report(size(client.Download(ctx, "big")))
		part := must(client.Download(ctx, "note", lab.WithHeader("Range", "bytes=3-")))
		reportTexts(text(part), part.Range.Start, part.Range.End, part.Range.Size)
		report(client.Download(ctx, "missing"))
		report(size(client.Download(ctx, "cut")))
	case "redirects":
		own := lab.NewLabServiceClient(url, lab.WithAuthorization("Bearer own"), lab.WithHeader("X-Api-Key", "key"))
		for _, where := range []string{"home", "away"} {
			report(text(must(own.Moved(ctx, where, lab.WithMetadata("tenant", "north")))), nil)
		}
	case "upload":
		file := lab.Content{Body: strings.NewReader("héllo"), Type: "text/csv", FileName: fileName}
		report(client.Upload(ctx, lab.Upload{Folder: "a/b", Tags: []string{"x", "y"}, File: file}))
		unknownLength := io.MultiReader(bytes.NewReader(make([]byte, 8<<20)))
		report(client.Upload(ctx, lab.Upload{Folder: "big", File: lab.Content{Body: unknownLength}}))
	case "multipart":
		report(client.Submit(ctx, lab.Submission{
			Title: "a\nb",
			Cover: &lab.File{Body: strings.NewReader("\r\n--"), Name: fileName, Type: "image/png"},
			Pages: []lab.File{{Name: "1.txt", Type: "text/plain"}, {Body: strings.NewReader("two"), Name: "2.txt", Type: "text/plain"}},
		}))
		report(client.Submit(ctx, lab.Submission{}))
	case "streams":
		reportStream(client.Ticks(ctx, 3, "end"))
		reportStream(client.Ticks(ctx, 1, "error"))
		reportStream(under("cut").Ticks(ctx, 1, "end"))
	case "leaveStream":
		for tick, err := range client.Ticks(ctx, 1, "never") {
			reportTick(must(tick, err))
			break
		}
		report(client.TicksClosed(ctx))
		reportStream(client.Ticks(ctx, 1, "never", lab.WithTimeout(1500*time.Millisecond)))
		report(client.TicksClosed(ctx))
	case "twoServices":
		report(client.Add(ctx, 1, 2))
		item := must(stock.NewStockServiceClient(url).Find(ctx, "tea"))
		reportTexts(item.Shelf, item.State)
	case "names":
		named := names.NewNamesServiceClient(url)
		report(named.Check(ctx, must(named.Sample(ctx))))
	}
}
