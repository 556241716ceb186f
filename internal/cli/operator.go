package cli

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/go-logr/logr"
	"github.com/spf13/cobra"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/klog/v2"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/netplanner/netplanner/controllers"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/worker"
)

func newOperatorCommand() *cobra.Command {
	var cluster clusterFlags
	o := controllers.Options{Version: Version()}
	var maxTimeLimit string
	var maxResources map[string]string
	level := "info"
	cmd := &cobra.Command{
		Use:   "operator",
		Short: "Run the operator, which solves the NetworkPlans of a cluster in Jobs",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if o.MaxJobs < 1 || o.MaxJobsPerNamespace < 1 {
				return invalid(errors.New("--max-jobs and --max-jobs-per-namespace must be 1 or more"))
			}
			if err := setCaps(&o, maxTimeLimit, maxResources); err != nil {
				return invalid(err)
			}
			config, namespace, err := cluster.config()
			if err != nil {
				return err
			}
			if o.LeaderElectionNamespace == "" {
				o.LeaderElectionNamespace = namespace
			}
			// Slog's own debug level would include the client's account of every request.
			threshold := map[string]slog.Level{"info": 0, "debug": -1}[level]
			logger := logr.FromSlogHandler(slog.NewJSONHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: threshold}))
			log.SetLogger(logger)
			klog.SetLogger(logger)
			logger.Info("Starting netplanner", "version", Version())
			return controllers.Run(cmd.Context(), config, o)
		},
	}
	cluster.registerCluster(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&o.Namespaces, "namespaces", nil, "watch only these namespaces, with no cluster-wide rights (default: all)")
	flags.BoolVar(&o.LeaderElection, "leader-elect", false, "hold a lease, so that one replica works at a time")
	flags.StringVar(&o.LeaderElectionNamespace, "leader-election-namespace", "", "namespace of the lease (default: the operator's own)")
	flags.StringVar(&o.ProbeAddress, "health-probe-bind-address", "0", "address of /healthz and /readyz, such as :8081; 0 for none")
	flags.StringVar(&o.MetricsAddress, "metrics-bind-address", "0", "address of /metrics, such as :8443; 0 for none")
	flags.BoolVar(&o.MetricsSecure, "metrics-secure", true, "serve metrics over HTTPS, to those whom RBAC lets get /metrics")
	flags.StringVar(&o.MetricsCertDir, "metrics-cert-dir", "", "folder with tls.crt and tls.key (default: a self-signed certificate)")
	flags.IntVar(&o.MaxJobs, "max-jobs", 8, "most solver Jobs at once")
	flags.IntVar(&o.MaxJobsPerNamespace, "max-jobs-per-namespace", 4, "most solver Jobs at once in one namespace")
	flags.StringVar(&o.Image, "solver-image", "", "image of solver pods (default: the operator's own, or netplanner:dev outside a pod)")
	flags.Var(oneOf(&o.PullPolicy, corev1.PullAlways, corev1.PullIfNotPresent, corev1.PullNever), "solver-image-pull-policy",
		"Always, IfNotPresent or Never (default: the operator's own)")
	flags.StringSliceVar(&o.PullSecrets, "solver-image-pull-secrets", nil, "Secrets, in each plan's namespace, that pull the image")
	flags.StringSliceVar(&o.PriorityClasses, "allowed-priority-classes", nil, "priority classes that plans may use (default: all but system-*)")
	flags.StringSliceVar(&o.PodKeyPrefixes, "allowed-pod-keys", nil,
		"prefixes of the label and annotation keys that plans may set (default: all but those known to grant rights)")
	flags.StringSliceVar(&o.Tolerations, "allowed-tolerations", nil, "keys of the taints that plans may tolerate (default: all)")
	flags.StringSliceVar(&o.NodeSelectors, "allowed-node-selectors", nil, "node labels that plans may select, as key or key=value (default: all)")
	flags.StringVar(&maxTimeLimit, "max-time-limit", "", "longest time limit of a plan, such as 30m (default: no cap)")
	flags.IntVar(&o.MaxWorkers, "max-workers", 0, "most workers of a plan (default: no cap)")
	flags.StringToStringVar(&maxResources, "max-solver-resources", nil,
		"most that a solver pod may use, and its default limits, such as cpu=2,memory=4Gi")
	flags.Var(oneOf(&level, "info", "debug"), "log-level", "how much to log")
	return cmd
}

func setCaps(o *controllers.Options, timeLimit string, resources map[string]string) (err error) {
	if o.MaxWorkers < 0 {
		return errors.New("--max-workers cannot be negative")
	}
	if o.MaxTimeLimit, err = plan.ParseDuration(cmp.Or(timeLimit, "0")); err != nil {
		return fmt.Errorf("--max-time-limit: %w", err)
	}
	o.MaxResources = corev1.ResourceList{}
	for name, text := range resources {
		if !slices.Contains(worker.Resources, corev1.ResourceName(name)) {
			return fmt.Errorf("--max-solver-resources: %q is not one of %v", name, worker.Resources)
		}
		amount, err := resource.ParseQuantity(text)
		if err != nil || amount.Sign() <= 0 {
			return fmt.Errorf("--max-solver-resources: %s is %q, not a quantity above 0 such as 2, 500m or 4Gi", name, text)
		}
		o.MaxResources[corev1.ResourceName(name)] = amount
	}
	return nil
}
