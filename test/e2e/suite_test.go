//go:build e2e

// Package e2e_test installs the real image on the cluster that KUBECONFIG names, and uses it as
// people would. It takes the cluster for its own: see docs/installing.md.
package e2e_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/go-logr/logr"
	"k8s.io/client-go/kubernetes/scheme"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/config"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/test/internal/shell"
)

const (
	crd = "customresourcedefinition/networkplans.netplanner.dev"
	// patience bounds every wait. Only a failing test takes that long.
	patience = 3 * time.Minute
)

var (
	sh      shell.Shell
	cluster client.WithWatch
	image   = cmp.Or(os.Getenv("NETPLANNER_IMAGE"), "netplanner:dev")
)

func TestMain(m *testing.M) {
	if err := connect(); err != nil {
		fmt.Fprintln(os.Stderr, "e2e:", err)
		os.Exit(1)
	}
	os.Exit(m.Run())
}

func connect() error {
	if os.Getenv("KUBECONFIG") == "" {
		return errors.New("set KUBECONFIG to a throw-away cluster; docs/installing.md shows how to make one")
	}
	if installed, err := sh.Try("kubectl", "get", crd, "--ignore-not-found"); err != nil {
		return err
	} else if installed != "" {
		return errors.New("this cluster has netplanner already, and the tests would delete its plans; to go on, run: kubectl delete " + crd)
	}
	log.SetLogger(logr.Discard())
	rest, err := config.GetConfig()
	if err := errors.Join(err, v1alpha1.AddToScheme(scheme.Scheme)); err != nil {
		return err
	}
	cluster, err = client.NewWithWatch(rest, client.Options{})
	return err
}

func TestOperator(t *testing.T) {
	install(t)
	// These leave the operator alone, and run side by side.
	t.Run("tenants", func(t *testing.T) {
		for _, test := range []scenario{
			{"workers", testWorkers},
			{"provider", testProvider},
			{"weights", testWeights},
			{"job past its deadline", testDeadline},
			{"pod evicted", testPodEvicted},
			{"pod out of memory", testOutOfMemory},
			{"pod unschedulable", testUnschedulable},
			{"pod over quota", testOverQuota},
			{"job deleted", testJobDeleted},
			{"input deleted", testInputDeleted},
			{"result damaged", testResultDamaged},
			{"ten edits", testTenEdits},
			{"plan deleted and recreated", testPlanDeletedAndRecreated},
			{"job identity", testJobIdentity},
			{"standard roles", testStandardRoles},
			{"metrics", testMetrics},
			{"prometheus collector", testPrometheusCollector},
		} {
			t.Run(test.name, func(t *testing.T) {
				t.Parallel()
				test.run(newTenant(t))
			})
		}
	})
	// These need the whole node, or disturb the operator.
	for _, test := range []scenario{
		{"759 locations", test759Locations},
		{"limit range", testLimitRange},
		{"dense matrix", testDenseMatrix},
		{"operator killed", testOperatorKilled},
		{"damage while away", testDamageWhileAway},
		{"leader changes", testLeaderChanges},
		{"image missing", testImageMissing},
		{"arbitrary UID", testArbitraryUID},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(newTenant(t)) })
	}
}

type scenario struct {
	name string
	run  func(*tenant)
}

// install applies config/default for the length of a test.
func install(t testing.TB) {
	manifests := shell.Shell{Stdin: strings.ReplaceAll(kubectl(t, "kustomize", "config/default"), "netplanner:dev", image)}
	t.Cleanup(func() {
		logOperatorIfFailed(t)
		manifests.Run(t, "kubectl", "delete", "--ignore-not-found", "--timeout", patience.String(), "-f", "-")
	})
	manifests.Run(t, "kubectl", "apply", "--server-side", "-f", "-")
	awaitOperator(t)
}

func logOperatorIfFailed(t testing.TB) {
	if t.Failed() {
		logs, _ := sh.Try("kubectl", "logs", "-n", system, "-l", operatorPods, "--tail", "60")
		t.Log("the operator's log ends:\n" + logs)
	}
}

func kubectl(t testing.TB, args ...string) string {
	t.Helper()
	return sh.Run(t, "kubectl", args...)
}

// eventually calls check until it returns nil, and otherwise ends the test with its last error.
func eventually(t testing.TB, check func() error) {
	t.Helper()
	eventuallyWithin(t, patience, check)
}

func eventuallyWithin(t testing.TB, limit time.Duration, check func() error) {
	t.Helper()
	start := time.Now()
	for err := check(); err != nil; err = check() {
		if time.Since(start) > limit {
			t.Fatalf("after %s: %v", limit, err)
		}
		time.Sleep(300 * time.Millisecond)
	}
	if waited := time.Since(start); waited > limit/6 {
		t.Logf("waited %s", waited.Round(time.Second))
	}
}

// unless returns an error unless ok.
func unless(ok bool, format string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(format, args...)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
