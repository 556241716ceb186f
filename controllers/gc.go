package controllers

import (
	"context"
	"maps"
	"slices"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// exitGrace is how long the pods of a Job get to exit once their reports are in.
const exitGrace = 30 * time.Second

// collectGarbage deletes the children that the written status does not name, and returns when to
// look again. The last Job stays for its logs until another runs.
func collectGarbage(ctx context.Context, s scope, status *planStatus) (time.Time, error) {
	var running, last string
	var ended *v1alpha1.EndedJob
	if status.Job != nil {
		running = status.Job.Name
	} else {
		ended = status.LastJob
	}
	if status.LastJob != nil {
		last = status.LastJob.Name
	}
	again, err := deleteJobs(ctx, s, running, ended)
	if err != nil {
		return again, err
	}
	if err := deleteConfigMaps(ctx, s, neededConfigMaps(status)); err != nil {
		return again, err
	}
	if at := running + "/" + last; s.cached.collectedAt != at {
		if err := deleteIdentities(ctx, s.children, running); err != nil {
			return again, err
		}
		s.cached.collectedAt = at
	}
	return again, nil
}

// deleteJobs keeps the running Job and the ended one, which may be nil. An ended one that a sidecar
// keeps alive would hold its slot for nothing, so it stays only until the time that is returned.
func deleteJobs(ctx context.Context, s scope, running string, ended *v1alpha1.EndedJob) (again time.Time, _ error) {
	var jobs batchv1.JobList
	if err := s.cache.List(ctx, &jobs, s.children.selector()...); err != nil {
		return again, err
	}
	for i := range jobs.Items {
		job := &jobs.Items[i]
		isLast := ended != nil && ended.Name == job.Name
		switch {
		case job.Name == running, isLast && jobEnded(job):
		case isLast && s.now.Before(ended.EndedAt.Add(exitGrace)):
			again = ended.EndedAt.Add(exitGrace)
		default:
			if err := s.children.remove(ctx, job); err != nil {
				return again, err
			}
		}
	}
	return again, nil
}

func neededConfigMaps(status *planStatus) []string {
	var needed []string
	if status.Result != nil && status.Input != nil {
		needed = slices.Concat(store.Names(*status.Result), store.Names(status.Input.StoredData))
	}
	if job := status.Job; job != nil {
		needed = slices.Concat(needed, store.Names(job.Input.StoredData), reportNames(&job.JobRecord), []string{previousName(job.Name)})
	}
	if copied := copiedDesign(status); copied != nil {
		needed = append(needed, store.Names(*copied)...)
	}
	return needed
}

func deleteConfigMaps(ctx context.Context, s scope, needed []string) error {
	maps.DeleteFunc(s.cached.checked, func(name, _ string) bool { return !slices.Contains(needed, name) })
	owned, err := listConfigMaps(ctx, s.cache, s.plan.Namespace, s.children.selector()...)
	if err != nil {
		return err
	}
	for i := range owned {
		if cm := &owned[i]; !slices.Contains(needed, cm.Name) {
			if err := s.children.remove(ctx, &corev1.ConfigMap{ObjectMeta: *cm.ObjectMeta.DeepCopy()}); err != nil {
				return err
			}
		}
	}
	return nil
}

// deleteIdentities lists live, which is cheaper than three more watches for something so rare.
func deleteIdentities(ctx context.Context, c children, running string) error {
	for _, list := range []client.ObjectList{&rbacv1.RoleBindingList{}, &rbacv1.RoleList{}, &corev1.ServiceAccountList{}} {
		if err := c.client.List(ctx, list, c.selector()...); err != nil {
			return err
		}
		err := meta.EachListItem(list, func(item runtime.Object) error {
			if object, ok := item.(client.Object); ok && object.GetName() != running {
				return c.remove(ctx, object)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
