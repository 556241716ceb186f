package cli

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Go lets the heap double between collections. From largeHeap, that costs more in memory than it saves in
// time, and it may grow by largeHeapGrowth percent.
const (
	largeHeap       = 400 << 20
	largeHeapGrowth = 20
)

// restrainHeap slows the heap's growth once the live data reach the given bytes.
func restrainHeap(ctx context.Context, bytes uint64) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for metrics.Read(live); live[0].Value.Uint64() < bytes; metrics.Read(live) {
		select {
		case <-ctx.Done():
			return
		case <-time.After(200 * time.Millisecond):
		}
	}
	debug.SetGCPercent(largeHeapGrowth)
}
