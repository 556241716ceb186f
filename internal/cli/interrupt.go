package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"
)

var errInterrupted = errors.New("interrupted")

// untilInterrupted returns at once when the context ends, even from work that cannot be cancelled,
// such as parsing or waiting for standard input. That work runs on until the process exits, so it
// must write no file.
func untilInterrupted[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var (
		value, nothing T
		err            error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = work()
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return nothing, errInterrupted
	}
	return value, err
}

// showShareDone returns a callback that is silent for a second, and then writes ever sparser lines.
func showShareDone(out io.Writer, doing string) func(done float64) {
	start, next := time.Now(), time.Second
	return func(done float64) {
		if elapsed := time.Since(start); elapsed >= next {
			fmt.Fprintf(out, "%6.1f s  %s  %.0f%%\n", elapsed.Seconds(), doing, 100*done)
			next = elapsed + max(time.Second, elapsed/4)
		}
	}
}
