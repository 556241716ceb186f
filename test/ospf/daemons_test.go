package ospf

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/test/internal/harness"
)

// daemon runs one routing suite on an exported file, as docs/import-export.md tells users to.
type daemon interface {
	require(t *testing.T)
	start(l *lab, router int, exported string)
	// adjacencies counts the neighbours in OSPF's state Full.
	adjacencies(l *lab, router int) int
}

type bird struct{}

func (bird) require(t *testing.T) {
	harness.Program(t, "bird")
	harness.Program(t, "birdc")
}

func (bird) start(l *lab, router int, exported string) {
	if slices.Contains(l.exits, router) {
		// With the preference of BGP, which is below that of OSPF.
		exported += "protocol static { ipv4 { preference 100; }; route 0.0.0.0/0 blackhole; }\n"
	}
	startBIRD(l, router, exported, "")
}

// startBIRD has the user's own protocols follow the exported file.
func startBIRD(l *lab, router int, exported, own string) {
	dir := l.folder(router)
	harness.Write(l.t, filepath.Join(dir, "exported.conf"), exported)
	main := harness.Write(l.t, filepath.Join(dir, "bird.conf"), fmt.Sprintf(`log stderr all;
router id %s;
protocol device {}
protocol kernel { merge paths yes; ipv4 { export all; }; }
include "exported.conf";
%s`, loopback(router), own))
	l.start(router, "bird", "-f", "-c", main, "-s", filepath.Join(dir, "bird.ctl"))
}

func (bird) adjacencies(l *lab, router int) int {
	return countFull("birdc", "-s", filepath.Join(l.folder(router), "bird.ctl"), "show ospf neighbors")
}

type frr struct{}

const frrPrograms = "/usr/lib/frr/"

func (frr) require(t *testing.T) {
	harness.Program(t, frrPrograms+"ospfd")
	harness.Program(t, "vtysh")
}

func (frr) start(l *lab, router int, exported string) {
	if slices.Contains(l.exits, router) {
		l.ip(router, "route", "add", "blackhole", "default")
	}
	startFRR(l, router, "ospfd")
	configureFRR(l, router, exported)
}

func startFRR(l *lab, router int, protocol string) {
	dir := l.folder(router)
	for _, name := range []string{"zebra", protocol} {
		l.start(router, frrPrograms+name, "--config_file", os.DevNull, "--log", "stdout", "--vty_port", "0", "--vty_socket", dir,
			"--socket", filepath.Join(dir, "zserv.api"), "--pid_file", filepath.Join(dir, name+".pid"))
		eventually(l.t, name+" answers", func() string {
			if out, err := exec.Command("vtysh", "--vty_socket", dir, "--daemon", name, "--command", "show version").CombinedOutput(); err != nil {
				return fmt.Sprint(err, string(out))
			}
			return ""
		})
	}
}

func configureFRR(l *lab, router int, text string) {
	dir := l.folder(router)
	run(l.t, "vtysh", "--vty_socket", dir, "--inputfile", harness.Write(l.t, filepath.Join(dir, "exported.conf"), text))
}

func askFRR(l *lab, router int, command string) string {
	return run(l.t, "vtysh", "--vty_socket", l.folder(router), "--command", command)
}

func askBIRD(l *lab, router int, command string) string {
	return run(l.t, "birdc", "-s", filepath.Join(l.folder(router), "bird.ctl"), command)
}

func (frr) adjacencies(l *lab, router int) int {
	return countFull("vtysh", "--vty_socket", l.folder(router), "--command", "show ip ospf neighbor")
}

// countFull is 0 while the daemon does not answer yet.
func countFull(program string, args ...string) int {
	out, _ := exec.Command(program, args...).Output()
	return strings.Count(string(out), "Full/")
}
