package cli

import (
	"context"
	"runtime"
	"runtime/debug"
	"testing"
)

func TestOnlyALargeHeapIsCollectedSooner(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	runtime.GC()
	ended, end := context.WithCancel(t.Context())
	end()
	for bytes, want := range map[uint64]int{1 << 50: 100, 1: largeHeapGrowth} {
		restrainHeap(ended, bytes)
		if got := debug.SetGCPercent(100); got != want {
			t.Errorf("large from %d bytes: the heap may grow by %d%%, want %d%%", bytes, got, want)
		}
	}
}
