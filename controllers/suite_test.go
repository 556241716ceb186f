package controllers

import (
	"context"
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/go-logr/logr"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	"sigs.k8s.io/controller-runtime/pkg/log"
	"sigs.k8s.io/yaml"
)

const operatorRole, operatorUser = "netplanner-operator", "operator"

// controlPlane is a real API server and etcd, with no controllers and no kubelet. Tests play their parts.
var controlPlane struct {
	once        sync.Once
	err         error
	environment *envtest.Environment
	admin       client.WithWatch
}

var testScheme = newScheme()

func TestMain(m *testing.M) {
	log.SetLogger(logr.Discard())
	code := m.Run()
	if controlPlane.admin != nil {
		if err := controlPlane.environment.Stop(); err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
	}
	os.Exit(code)
}

// unavailable skips a test that cannot run here, or fails it where all must run.
func unavailable(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("NETPLANNER_REQUIRE_ALL") == "1" {
		t.Fatal(why)
	}
	t.Skip(why)
}

func admin(t testing.TB) client.WithWatch {
	t.Helper()
	if os.Getenv("KUBEBUILDER_ASSETS") == "" {
		unavailable(t, "needs kube-apiserver and etcd in KUBEBUILDER_ASSETS; make test provides them")
	}
	controlPlane.once.Do(func() { controlPlane.err = startControlPlane() })
	must(t, controlPlane.err)
	return controlPlane.admin
}

// startControlPlane gives the operator's user the generated role and no more, so that every test checks it.
func startControlPlane() error {
	const slowMachine = 3 * time.Minute
	controlPlane.environment = &envtest.Environment{
		CRDDirectoryPaths: []string{"../config/crd/bases"}, ErrorIfCRDPathMissing: true, UseExistingCluster: new(false),
		CRDInstallOptions: envtest.CRDInstallOptions{MaxTime: slowMachine}, ControlPlaneStartTimeout: slowMachine,
	}
	controlPlane.environment.ControlPlane.GetAPIServer().Configure().Append("enable-admission-plugins", "OwnerReferencesPermissionEnforcement")
	controlPlane.environment.ControlPlane.Etcd = &envtest.Etcd{}
	controlPlane.environment.ControlPlane.Etcd.Configure().Set("unsafe-no-fsync", "true")
	config, err := controlPlane.environment.Start()
	if err != nil {
		return err
	}
	if controlPlane.admin, err = client.NewWithWatch(config, client.Options{Scheme: testScheme}); err != nil {
		return err
	}
	text, err := os.ReadFile("../config/rbac/role.yaml")
	if err != nil {
		return err
	}
	role := &rbacv1.ClusterRole{}
	if err := yaml.Unmarshal(text, role); err != nil {
		return err
	}
	return controlPlane.admin.Create(context.Background(), role)
}

func configOf(user string) *rest.Config {
	config := rest.CopyConfig(controlPlane.environment.Config)
	config.Impersonate.UserName, config.QPS = user, -1
	return config
}

func clientOf(t testing.TB, user string) client.WithWatch {
	t.Helper()
	c, err := client.NewWithWatch(configOf(user), client.Options{Scheme: testScheme, Mapper: admin(t).RESTMapper()})
	must(t, err)
	return c
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
