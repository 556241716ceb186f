//go:build e2e

package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/test/internal/shell"
)

const chart = "charts/netplanner"

func helm(t testing.TB, namespace string, args ...string) {
	t.Helper()
	sh.Run(t, "helm", append(args, "--namespace", namespace, "--wait", "--timeout", patience.String())...)
}

func useImage(image string) string {
	colon := strings.LastIndex(image, ":")
	return "--set-string=image.repository=" + image[:colon] + ",image.tag=" + image[colon+1:]
}

// TestHelm installs an older chart, upgrades it, narrows it to one namespace, and uninstalls it.
func TestHelm(tt *testing.T) {
	home, t, outsider := newTenant(tt), newTenant(tt), newTenant(tt)
	shortNames := func() string { return kubectl(t, "get", crd, "-o", "jsonpath={.spec.names.shortNames[*]}") }
	t.Cleanup(func() {
		helm(t, home.namespace, "uninstall", "netplanner", "--ignore-not-found")
		kubectl(t, "delete", crd, "--ignore-not-found", "--timeout", patience.String())
	})

	helm(t, home.namespace, "install", "netplanner", olderChart(t), useImage(image))
	t.startSmall()
	if got := shortNames(); got != "older" {
		t.Fatalf("the older CRD has the short names %q", got)
	}

	helm(t, home.namespace, "upgrade", "netplanner", chart, useImage(image), "--set", "namespaces={"+t.namespace+"}",
		"--set", "networkPolicy.enabled=true,solver.maxWorkers=2,solver.maxTimeLimit=1h,solver.maxResources.cpu=1,solver.maxResources.memory=1Gi")
	if got := shortNames(); got != "nplan" {
		t.Errorf("the upgrade left the CRD with the short names %q", got)
	}
	if bound := kubectl(t, "get", "clusterrolebindings", "-l", "app.kubernetes.io/name=netplanner", "-o", "name"); bound != "" {
		t.Errorf("cluster-wide rights are left: %s", bound)
	}
	outsider.apply(t.json(t.smallPlan()))
	t.editSolver(`"seed": 2`)
	t.awaitCorrectDesign()
	t.wantJobs(2, 2)
	if seen := outsider.kubectl("get", "networkplan", name, "-o", "jsonpath={.status.observedGeneration}"); seen != "-1" {
		t.Errorf("a plan in an unlisted namespace has observedGeneration %s", seen)
	}
	if log := home.kubectl("logs", operator); strings.Contains(log, "forbidden") {
		t.Errorf("the operator asks for rights that it lacks:\n%s", log)
	}

	t.editSolver(`"workers": 3`)
	t.awaitCause("InvalidSpec", "--max-workers")
	t.editSolver(`"workers": null`)
	t.awaitReady()

	helm(t, home.namespace, "uninstall", "netplanner")
	home.awaitNothingLeft()
	t.awaitCorrectDesign()
}

// olderChart is the chart with a CRD that differs from today's.
func olderChart(t testing.TB) string {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(shell.Path(chart))))
	path := filepath.Join(dir, "generated/crd.yaml")
	shell.Write(t, path, strings.Replace(shell.Read(t, path), "- nplan", "- older", 1))
	return dir
}
