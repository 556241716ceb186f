package controllers

import (
	"context"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/internal/worker"
	"github.com/netplanner/netplanner/solver"
)

func cappedWorld(t *testing.T) *world {
	w := newWorld(t)
	w.options.MaxTimeLimit, w.options.MaxWorkers = time.Minute, 2
	w.options.MaxResources = corev1.ResourceList{"cpu": resource.MustParse("200m"), "memory": resource.MustParse("1Gi")}
	w.options.Tolerations, w.options.NodeSelectors = []string{"batch"}, []string{"pool=batch", "zone"}
	w.restart()
	return w
}

func TestPlanBeyondTheAdministratorsCapsIsRefused(t *testing.T) {
	capped, open := cappedWorld(t), newWorld(t)
	open.options.MaxJobs, open.options.MaxJobsPerNamespace = 100, 100
	open.restart()
	for name, c := range map[string]struct{ solver, flag string }{
		"time":        {`{timeLimit: 61s}`, "--max-time-limit allows 1m0s"},
		"workers":     {`{workers: 3}`, "--max-workers allows 2"},
		"limit":       {`{resources: {limits: {memory: 2Gi}}}`, "--max-solver-resources allows 1Gi"},
		"zero-limit":  {`{resources: {limits: {memory: 0}}}`, "--max-solver-resources"},
		"request":     {`{resources: {requests: {cpu: 1}}}`, "--max-solver-resources allows 200m"},
		"taint":       {`{tolerations: [{key: node-role.kubernetes.io/control-plane, operator: Exists}]}`, "--allowed-tolerations"},
		"every-taint": {`{tolerations: [{operator: Exists}]}`, "--allowed-tolerations"},
		"node-label":  {`{nodeSelector: {node-role.kubernetes.io/control-plane: ""}}`, "--allowed-node-selectors"},
		"other-nodes": {`{nodeSelector: {pool: system}}`, "--allowed-node-selectors"},
	} {
		for _, w := range []*world{capped, open} {
			w.key.Name = name
			w.create("solver: " + c.solver)
			w.pass()
		}
		capped.expect(kstatus.FailedStatus, reasonInvalidSpec, "spec.solver.", c.flag)
		open.expect(kstatus.InProgressStatus, reasonSolving)
	}
	capped.expectJobs(0)
}

func TestCapsAreTheDefaultsOfAPlanWithinThem(t *testing.T) {
	w := cappedWorld(t)
	w.create(`solver: {workers: 2, nodeSelector: {pool: batch, zone: any}, tolerations: [{key: batch, operator: Exists}]}`)
	w.launch()
	job := w.job()
	container := job.Spec.Template.Spec.Containers[0]
	if r := container.Resources; !equal(r.Limits, w.options.MaxResources) || r.Requests.Cpu().String() != "200m" || r.Requests.Memory().Cmp(resource.MustParse("1Gi")) >= 0 {
		t.Errorf("resources %+v", r)
	}
	if last := container.Env[len(container.Env)-1]; last.Name != worker.EnvMemoryLimit {
		t.Errorf("the worker learns of its memory from %+v", last)
	}
	must(t, w.worker(job, 0, func(ctx context.Context, p *solver.Problem, o solver.Options) (*solver.Solution, error) {
		if deadline, _ := ctx.Deadline(); time.Until(deadline) > time.Minute {
			t.Errorf("the solve may take %s", time.Until(deadline))
		}
		return quickSolve(ctx, p, o)
	}).Run(w.ctx))
}
