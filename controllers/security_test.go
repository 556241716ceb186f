package controllers

import (
	"encoding/json"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/types"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/store"
)

func TestJobCanWriteItsReportAndNothingElse(t *testing.T) {
	w, job, _ := replanning(t)
	w.put("other", "text")
	run := w.worker(job, 0, quickSolve)
	must(t, run.Run(w.ctx))
	c, patch := run.Client, client.RawPatch(types.MergePatchType, []byte(`{"metadata":{"labels":{"a":"b"}}}`))
	cm := func(name string) *corev1.ConfigMap { return &corev1.ConfigMap{ObjectMeta: w.meta(name)} }
	for what, err := range map[string]error{
		"read another ConfigMap":      c.Get(w.ctx, client.ObjectKeyFromObject(cm("other")), cm("other")),
		"list ConfigMaps":             c.List(w.ctx, &corev1.ConfigMapList{}, client.InNamespace(w.key.Namespace)),
		"create a ConfigMap":          c.Create(w.ctx, cm("new")),
		"change another ConfigMap":    c.Patch(w.ctx, cm("other"), patch),
		"change its input":            c.Patch(w.ctx, cm(run.Task.Input.ConfigMap), patch),
		"change the published result": c.Patch(w.ctx, cm(w.status().Result.ConfigMap), patch),
		"delete its report":           c.Delete(w.ctx, cm(store.ReportName(job.Name, 0))),
		"write the status":            c.Status().Patch(w.ctx, w.plan(), patch),
	} {
		if !apierrors.IsForbidden(err) {
			t.Errorf("the Job tried to %s: %v", what, err)
		}
	}
}

func TestNothingIsAdoptedByName(t *testing.T) {
	for suffix, squatters := range map[string][]client.Object{
		"":          {&corev1.ServiceAccount{}, &rbacv1.Role{}, &batchv1.Job{}},
		"-input":    {&corev1.ConfigMap{}},
		"-report-0": {&corev1.ConfigMap{}},
		"-result":   {&corev1.ConfigMap{}},
	} {
		for _, squatter := range squatters {
			w := newWorld(t)
			w.create()
			// Someone takes the name just before the operator does.
			w.intercept = func(verb string, o client.Object) error {
				kind, _ := w.admin.GroupVersionKindFor(o)
				if wanted, _ := w.admin.GroupVersionKindFor(squatter); verb != "create" || kind != wanted || !strings.HasSuffix(o.GetName(), suffix) {
					return nil
				}
				w.intercept, squatter = nil, o.DeepCopyObject().(client.Object)
				squatter.SetOwnerReferences(nil)
				return w.admin.Create(w.ctx, squatter)
			}
			if w.pass(); suffix == "-result" {
				w.runJob()
				w.pass()
			}
			w.expect(kstatus.InProgressStatus, reasonRetrying, squatter.GetName(), "does not belong to this plan")
			w.solve()
			version := squatter.GetResourceVersion()
			if err := w.admin.Get(w.ctx, client.ObjectKeyFromObject(squatter), squatter); err != nil || squatter.GetResourceVersion() != version {
				t.Errorf("%T %s was changed: %v", squatter, squatter.GetName(), err)
			}
		}
	}
}

func TestMessagesRepeatNothingOfAnUnrelatedConfigMap(t *testing.T) {
	const secret = "hunter2"
	for _, text := range []string{
		"password=" + secret, `{"token": "` + secret + `"}`, `{"` + secret, "<" + secret + ">", "name,role\n" + secret + ",admin\n",
		"from,to,rate\n" + secret + "," + secret + "x,1M\n", "from,to,rate\nd,b," + secret + "\n", "name,latitude,longitude\nx," + secret + ",1\n",
	} {
		w := newWorld(t)
		w.put("private", text)
		for name, source := range map[string]string{"sites": `locationsFrom: {configMap: private}`, "traffic": `traffic: {measurements: {configMaps: [private]}}`,
			"installed": `installedFrom: {configMap: private}`} {
			w.key.Name = name
			w.create(source)
			w.pass()
			shown, err := json.Marshal(w.status())
			must(t, err)
			if !w.is(v1alpha1.ConditionStalled) || strings.Contains(string(shown)+<-w.recorder.Events, secret) {
				t.Errorf("%q as %s shows in %s", text, name, shown)
			}
		}
	}
}

func TestPodsTakeTheirSettingsAndNothingElseOfThePlan(t *testing.T) {
	w := newWorld(t)
	w.options.PullSecrets = []string{"registry"}
	w.restart()
	w.create(`solver:
  resources: {limits: {memory: 300Mi}}
  nodeSelector: {pool: batch}
  tolerations: [{key: batch, operator: Exists}]
  priorityClassName: low
  labels: {kueue.x-k8s.io/queue-name: planning}
  annotations: {example.com/owner: net}`)
	w.edit(`metadata: {labels: {app.kubernetes.io/instance: argo}, annotations: {argocd.argoproj.io/tracking-id: argo}}`)
	w.launch()
	job := w.job()
	template := job.Spec.Template
	pod, container := template.Spec, template.Spec.Containers[0]
	for what, holds := range map[string]bool{
		"the queue on the Job":   job.Labels["kueue.x-k8s.io/queue-name"] == "planning",
		"the queue on the pod":   template.Labels["kueue.x-k8s.io/queue-name"] == "planning",
		"the annotation":         template.Annotations["example.com/owner"] == "net",
		"no sidecar":             template.Labels["sidecar.istio.io/inject"] == "false" && template.Annotations["linkerd.io/inject"] == "disabled",
		"the placement":          pod.NodeSelector["pool"] == "batch" && pod.Tolerations[0].Key == "batch" && pod.PriorityClassName == "low",
		"the operator's image":   container.Image == "netplanner:test" && pod.ImagePullSecrets[0].Name == "registry",
		"the limit":              container.Resources.Limits.Memory().String() == "300Mi" && container.Resources.Requests.Memory().IsZero(),
		"the default request":    container.Resources.Requests.Cpu().String() == "250m",
		"a read-only root alone": *container.SecurityContext.ReadOnlyRootFilesystem && len(pod.Volumes) == 0,
	} {
		if !holds {
			t.Errorf("the Job lacks %s", what)
		}
	}
	for _, child := range w.children() {
		if text, _ := json.Marshal(child); strings.Contains(string(text), "argo") {
			t.Errorf("%T copies the plan's metadata: %s", child, text)
		}
	}
}

func TestPodSettingsThatGrantRightsAreRefused(t *testing.T) {
	open, strict := Options{}, Options{PriorityClasses: []string{"low"}, PodKeyPrefixes: []string{"kueue.x-k8s.io/", "k8s.v1.cni.cncf.io/"}}
	for _, c := range []struct {
		solver                 string
		byDefault, whenListing bool
	}{
		{`labels: {kueue.x-k8s.io/queue-name: q}`, true, true},
		{`labels: {sidecar.istio.io/inject: "false"}`, true, true},
		{`labels: {team: net}`, true, false},
		{`labels: {sidecar.istio.io/inject: "true"}`, false, false},
		{`labels: {netplanner.dev/plan-uid: x}`, false, false},
		{`labels: {batch.kubernetes.io/job-name: x}`, false, false},
		{`annotations: {sidecar.istio.io/proxyImage: x}`, false, false},
		{`annotations: {Vault.HashiCorp.com/agent-inject: "true"}`, false, false},
		{`annotations: {container.apparmor.security.beta.kubernetes.io/solver: unconfined}`, false, false},
		{`annotations: {k8s.v1.cni.cncf.io/networks: storage}`, false, true},
		{`priorityClassName: low`, true, true},
		{`priorityClassName: high`, true, false},
		{`priorityClassName: system-node-critical`, false, false},
		{`resources: {limits: {example.com/gpu: 1}}`, false, false},
	} {
		var s v1alpha1.Solver
		must(t, yaml.UnmarshalStrict([]byte(c.solver), &s))
		if a, b := open.checkSolverSpec(&s, plan.Settings{}), strict.checkSolverSpec(&s, plan.Settings{}); (a == nil) != c.byDefault || (b == nil) != c.whenListing {
			t.Errorf("%s: by default %v; with lists %v", c.solver, a, b)
		}
	}
}
