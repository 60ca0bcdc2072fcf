package main

import (
	"context"
	"fmt"
	"math"
	"os"

	"example/gen/go/shop/v1/library"
)

func report[T any](value T, err error) (T, bool) {
	if err != nil {
		fmt.Println(err)
	}
	return value, err == nil
}

func main() {
	ctx, client := context.Background(), library.NewLibraryClient(os.Args[1])
	for shelf, err := range client.ListBooks(ctx, library.Empty{}) {
		report(shelf, err)
		for _, book := range shelf.Books {
			report(client.GetBook(ctx, book))
			report(client.UpdateBook(ctx, library.Change{Book: &book, UpdateMask: library.Ptr("pages,copiesSold")}))
			report(client.MoveBook(ctx, book))
			if purged, ok := report(client.PurgeBook(ctx, book)); ok {
				report(client.SaveBook(ctx, purged))
			}
			report(client.SaveBook(ctx, book))
		}
	}
	zero, _ := report(client.SaveBook(ctx, library.Book{State: library.BookStateUnspecified}))
	fmt.Println("["+zero.Name+"]", zero.ID, zero.State, len(zero.Ratings), zero.Edition == nil)
	lowest, _ := report(client.Shout(ctx, math.Inf(-1)))
	fmt.Println(lowest)
}
