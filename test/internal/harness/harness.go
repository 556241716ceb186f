// Package harness helps the tests that use netplanner together with other programs.
package harness

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/cli"
)

// AllRequired tells whether a check that cannot run must fail.
func AllRequired() bool { return os.Getenv("NETPLANNER_REQUIRE_ALL") == "1" }

// Unavailable skips a test that this machine cannot run. With NETPLANNER_REQUIRE_ALL=1 it fails
// the test instead, so that CI never passes by skipping.
func Unavailable(t testing.TB, format string, args ...any) {
	t.Helper()
	if AllRequired() {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Program returns the path of the first of the programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Unavailable(t, "%s is not installed, or not on the PATH", names[0])
	return ""
}

// Netplanner runs a command line that must succeed, and returns its standard output.
func Netplanner(t testing.TB, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := cli.Main(append([]string{"netplanner"}, args...), strings.NewReader(""), &stdout, &stderr); code != 0 {
		t.Fatalf("netplanner %s: exit code %d\n%s", strings.Join(args, " "), code, stderr.String())
	}
	return stdout.String()
}

// Write writes a file and returns its path.
func Write(t testing.TB, path, content string) string {
	t.Helper()
	Must(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
