// Package controllers is the operator: it keeps each NetworkPlan's status at a verified design for
// its spec and traffic, which it has solved in Jobs.
package controllers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/runtime"
	clientgoscheme "k8s.io/client-go/kubernetes/scheme"
	"k8s.io/client-go/rest"
	"k8s.io/utils/clock"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/healthz"
	"sigs.k8s.io/controller-runtime/pkg/manager"
	"sigs.k8s.io/controller-runtime/pkg/metrics"
	"sigs.k8s.io/controller-runtime/pkg/metrics/filters"
	"sigs.k8s.io/controller-runtime/pkg/metrics/server"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// Options are the operator's settings. No plan can change them.
type Options struct {
	// Namespaces limits the operator to these. Empty means all.
	Namespaces              []string
	LeaderElection          bool
	LeaderElectionNamespace string
	// ProbeAddress and MetricsAddress are "0" or empty for none.
	ProbeAddress, MetricsAddress string
	// MetricsSecure serves metrics over HTTPS, with authentication.
	MetricsSecure  bool
	MetricsCertDir string
	// MaxJobs and MaxJobsPerNamespace cap the Jobs that run at once.
	MaxJobs, MaxJobsPerNamespace int
	// Image and PullPolicy of solver pods default to those of the operator's own pod.
	Image       string
	PullPolicy  corev1.PullPolicy
	PullSecrets []string
	// PriorityClasses and PodKeyPrefixes, unless empty, are all that plans may put on their pods.
	PriorityClasses, PodKeyPrefixes []string
	// Tolerations, unless empty, are the keys of all the taints that plans may tolerate. NodeSelectors,
	// unless empty, are all that they may select, each as key or key=value.
	Tolerations, NodeSelectors []string
	// MaxTimeLimit, MaxWorkers and MaxResources cap what a plan may ask for, and its defaults. Zero is no cap.
	MaxTimeLimit time.Duration
	MaxWorkers   int
	MaxResources corev1.ResourceList
	// Version is that of this program. A worker of another version may price a design differently.
	Version string
}

// Run is the operator. It returns when the context ends or the lease is lost.
func Run(ctx context.Context, config *rest.Config, o Options) error {
	mgr, err := manager.New(config, managerOptions(o))
	if err != nil {
		return err
	}
	r, err := addReconciler(ctx, mgr, o)
	if err != nil {
		return err
	}
	if err := metrics.Registry.Register(r.metrics); err != nil {
		return err
	}
	defer metrics.Registry.Unregister(r.metrics)
	if err := errors.Join(mgr.AddHealthzCheck("ping", healthz.Ping), mgr.AddReadyzCheck("ping", healthz.Ping)); err != nil {
		return err
	}
	return mgr.Start(ctx)
}

func newScheme() *runtime.Scheme {
	scheme := runtime.NewScheme()
	if err := errors.Join(clientgoscheme.AddToScheme(scheme), v1alpha1.AddToScheme(scheme)); err != nil {
		panic(err)
	}
	return scheme
}

func managerOptions(o Options) manager.Options {
	options := manager.Options{
		Scheme:                        newScheme(),
		Cache:                         cacheOptions(o.Namespaces),
		HealthProbeBindAddress:        o.ProbeAddress,
		Metrics:                       server.Options{BindAddress: cmp.Or(o.MetricsAddress, "0")},
		LeaderElection:                o.LeaderElection,
		LeaderElectionID:              "netplanner.dev-operator",
		LeaderElectionNamespace:       o.LeaderElectionNamespace,
		LeaderElectionReleaseOnCancel: true,
	}
	if o.MetricsSecure {
		options.Metrics.SecureServing, options.Metrics.CertDir = true, o.MetricsCertDir
		options.Metrics.FilterProvider = filters.WithAuthenticationAndAuthorization
	}
	return options
}

func addReconciler(ctx context.Context, mgr manager.Manager, o Options) (*reconciler, error) {
	live, err := client.New(mgr.GetConfig(), client.Options{Scheme: mgr.GetScheme(), Mapper: mgr.GetRESTMapper(), HTTPClient: mgr.GetHTTPClient()})
	if err != nil {
		return nil, err
	}
	if err := o.learnImage(ctx, live, client.ObjectKey{Namespace: os.Getenv("POD_NAMESPACE"), Name: os.Getenv("POD_NAME")}); err != nil {
		return nil, err
	}
	r := newReconciler(live, mgr.GetCache(), mgr.GetEventRecorder("netplanner"), clock.RealClock{}, o)
	return r, r.watch(mgr)
}

// learnImage reads the operator's own pod, so that solvers follow however its image was set.
func (o *Options) learnImage(ctx context.Context, c client.Reader, self client.ObjectKey) error {
	if o.Image != "" || self.Name == "" {
		o.Image = cmp.Or(o.Image, "netplanner:dev")
		return nil
	}
	var pod corev1.Pod
	if err := c.Get(ctx, self, &pod); err != nil {
		return fmt.Errorf("cannot learn the solver's image from the operator's pod; allow that, or pass --solver-image: %w", err)
	}
	own := pod.Spec.Containers[max(0, slices.IndexFunc(pod.Spec.Containers, func(c corev1.Container) bool { return c.Name == "manager" }))]
	o.Image, o.PullPolicy = own.Image, cmp.Or(o.PullPolicy, own.ImagePullPolicy)
	return nil
}
