package worker

import (
	"errors"
	"runtime"
	"testing"

	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
)

// The controller's tests run whole workers against a real API server.

func TestThreadsAndMemoryFollowThePodsLimits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, c := range []struct {
		env  map[string]string
		want Pod
	}{
		{map[string]string{EnvHMACKey: "k"}, Pod{HMACKey: "k", Threads: 4}},
		{map[string]string{EnvHMACKey: "k", EnvCPULimit: "64"}, Pod{HMACKey: "k", Threads: 4}},
		{map[string]string{EnvHMACKey: "k", EnvIndex: "2", EnvCPULimit: "1", EnvMemoryLimit: "1024"}, Pod{Index: 2, HMACKey: "k", Threads: 1, MemoryBytes: 1024}},
		{map[string]string{EnvHMACKey: "k", EnvMemoryCeiling: "1024"}, Pod{HMACKey: "k", Threads: 4, MemoryBytes: 1024}},
		{map[string]string{EnvHMACKey: "k", EnvMemoryCeiling: "64000000000"}, Pod{HMACKey: "k", Threads: 4}},
		{map[string]string{EnvHMACKey: "k", EnvIndex: "-1"}, Pod{}},
		{map[string]string{EnvIndex: "1"}, Pod{}},
	} {
		got, err := ReadPod(func(name string) string { return c.env[name] })
		if refused := c.want == (Pod{}); refused != (err != nil) || !refused && got != c.want {
			t.Errorf("%v: %+v, %v", c.env, got, err)
		}
	}
}

func TestEvictionIsNotTakenForAVerdict(t *testing.T) {
	if report, err := conclude(nil, nil, solver.ErrNoDesign, true); report != nil || err == nil || errors.Is(err, solver.ErrNoDesign) {
		t.Errorf("interrupted: %+v, %v", report, err)
	}
	if report, err := conclude(nil, nil, solver.ErrNoDesign, false); report.State != store.NoDesign || !errors.Is(err, solver.ErrNoDesign) {
		t.Errorf("out of time: %+v, %v", report, err)
	}
}

func TestOnlyTheLatestProgressWaits(t *testing.T) {
	r := newReporter(&Worker{}, nil)
	for cost := 100.0; cost > 0; cost-- {
		r.note(solver.Progress{Design: &solver.Design{}, Cost: cost})
	}
	r.note(solver.Progress{})
	if got := <-r.latest; got.Cost != 1 {
		t.Errorf("progress %+v", got)
	}
}
