package ospf

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/netplanner/netplanner/test/internal/harness"
)

// lab is a backbone of network namespaces joined by veth pairs. Nothing in it reaches the host's
// network.
type lab struct {
	t *testing.T
	backbone
	// exits are the routers that have a default route of their own.
	exits  []int
	prefix string
	// dir holds a folder for each router's sockets and log.
	dir string
}

var labs atomic.Int32

func requireNamespaces(t *testing.T) {
	t.Helper()
	harness.Program(t, "ip")
	name := fmt.Sprintf("netplanner-%d-probe-%d", os.Getpid(), labs.Add(1))
	if out, err := exec.Command("ip", "netns", "add", name).CombinedOutput(); err != nil {
		harness.Unavailable(t, "making network namespaces takes root or CAP_SYS_ADMIN: %s", out)
	}
	defer run(t, "ip", "netns", "delete", name)
	if out, err := exec.Command("ip", "-n", name, "link", "add", port(0), "type", "veth", "peer", "name", port(1)).CombinedOutput(); err != nil {
		harness.Unavailable(t, "making veth pairs takes CAP_NET_ADMIN and the veth module: %s", out)
	}
}

func newLab(t *testing.T, b backbone) *lab {
	t.Helper()
	l := &lab{t: t, backbone: b, prefix: fmt.Sprintf("netplanner-%d-%d", os.Getpid(), labs.Add(1)), dir: openTempDir(t)}
	for r := range b.routers {
		run(t, "ip", "netns", "add", l.namespace(r))
		t.Cleanup(func() { run(t, "ip", "netns", "delete", l.namespace(r)) })
		l.ip(r, "address", "add", loopback(r)+"/32", "dev", "lo")
		l.ip(r, "link", "set", "lo", "up")
	}
	for i, link := range b.links {
		l.ip(link.a, "link", "add", port(link.b), "type", "veth", "peer", "name", port(link.a), "netns", l.namespace(link.b))
		for side, ends := range [][2]int{{link.a, link.b}, {link.b, link.a}} {
			l.ip(ends[0], "address", "add", fmt.Sprintf("10.1.%d.%d/30", i, side+1), "dev", port(ends[1]))
			l.ip(ends[0], "link", "set", port(ends[1]), "up")
		}
	}
	return l
}

// openTempDir is a folder that daemons still reach after dropping their rights, with a path short
// enough for sockets.
func openTempDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "ospf") //nolint:usetesting // t.TempDir lies in a private folder
	harness.Must(t, err)
	t.Cleanup(func() { harness.Must(t, os.RemoveAll(dir)) })
	harness.Must(t, os.Chmod(dir, 0o755))
	return dir
}

func (l *lab) namespace(router int) string { return fmt.Sprintf("%s-%d", l.prefix, router) }

func loopback(router int) string { return fmt.Sprintf("10.0.0.%d", router+1) }

// port is the interface that leads to a neighbour.
func port(neighbour int) string { return fmt.Sprintf("wan%d", neighbour) }

func (l *lab) ip(router int, args ...string) string {
	l.t.Helper()
	return run(l.t, "ip", append([]string{"-n", l.namespace(router)}, args...)...)
}

func (l *lab) folder(router int) string {
	l.t.Helper()
	dir := filepath.Join(l.dir, fmt.Sprint(router))
	harness.Must(l.t, os.MkdirAll(dir, 0o777))
	harness.Must(l.t, os.Chmod(dir, 0o777))
	return dir
}

// start runs a daemon in a router's namespace until the test ends, and shows its log on failure.
func (l *lab) start(router int, command ...string) {
	l.t.Helper()
	var log strings.Builder
	daemon := exec.Command("ip", append([]string{"netns", "exec", l.namespace(router)}, command...)...)
	daemon.Stdout, daemon.Stderr = &log, &log
	harness.Must(l.t, daemon.Start())
	l.t.Cleanup(func() {
		_ = daemon.Process.Kill()
		_ = daemon.Wait() // reports the kill
		if l.t.Failed() {
			l.t.Logf("%s on %s:\n%s", command[0], l.routers[router], log.String())
		}
	})
}

// cut takes one end of a link down. The other end loses its carrier, as it would on a cut fibre.
func (l *lab) cut(cut link) { l.ip(cut.a, "link", "set", port(cut.b), "down") }

// nextHops reads every router's kernel table.
func (l *lab) nextHops() routes {
	l.t.Helper()
	found := routes{}
	for from := range l.routers {
		var table []struct {
			Dst, Dev string
			Nexthops []struct{ Dev string }
		}
		harness.Must(l.t, json.Unmarshal([]byte(l.ip(from, "-json", "route", "show")), &table))
		for _, route := range table {
			pair := l.destination(from, route.Dst)
			if pair == "" {
				continue
			}
			if route.Dev != "" {
				found[pair] = append(found[pair], route.Dev)
			}
			for _, hop := range route.Nexthops {
				found[pair] = append(found[pair], hop.Dev)
			}
			slices.Sort(found[pair])
		}
		if slices.Contains(l.exits, from) {
			delete(found, l.toExit(from))
		}
	}
	return found
}

// destination is empty for a route that leads neither to another router nor to the exit.
func (l *lab) destination(from int, prefix string) string {
	if prefix == "default" {
		return l.toExit(from)
	}
	for to := range l.routers {
		if prefix == loopback(to) && to != from {
			return l.pair(from, to)
		}
	}
	return ""
}

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command(program, args...)
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s%s", program, strings.Join(args, " "), err, out, stderr.String())
	}
	return string(out)
}
