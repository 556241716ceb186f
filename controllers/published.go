package controllers

import (
	"context"
	"errors"
	"slices"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
)

// published is the state of what the status names in ConfigMaps.
type published struct {
	// result is nil if there is none, or if it is lost and was not remembered.
	result                *store.Blob
	resultLost, inputLost bool
}

// design returns the design in service, or nil. Of a lost result, the status still has the backbone.
func (p published) design(status *planStatus) (*result.Result, error) {
	if p.result != nil {
		return result.Parse(p.result.Content())
	}
	return resultFromStatus(status), nil
}

// checkPublished checks the published result and its input, and restores them where it can.
func checkPublished(ctx context.Context, s scope, in *input, status *planStatus) (published, stepResult, error) {
	if status.Result == nil || status.Input == nil {
		return published{}, stepResult{}, nil
	}
	resultLost, ofResult, err := checkResult(ctx, s, in.configMaps, *status.Result)
	if err != nil {
		return published{}, stepResult{}, err
	}
	inputLost, ofInput, err := checkSnapshot(ctx, s, in, status.Input.StoredData)
	p := published{resultLost: resultLost, inputLost: inputLost}
	if s.cached.result.Digest() == status.Result.Digest {
		p.result = s.cached.result
	}
	return p, merge(ofResult, ofInput), err
}

func checkResult(ctx context.Context, s scope, index configMapIndex, ref v1alpha1.StoredData) (lost bool, _ stepResult, _ error) {
	remembered := s.cached.result.Digest() == ref.Digest
	if !remembered {
		delete(s.cached.checked, ref.ConfigMap)
	}
	content, err := readIfChanged(ctx, s, index, store.ResultKey, ref)
	switch {
	case errors.Is(err, store.ErrLost) && remembered:
		return restore(ctx, s.children, "ResultRestored", s.cached.result, ref)
	case errors.Is(err, store.ErrLost):
		return true, stepResult{}, nil
	case err == nil && !remembered:
		s.cached.result = store.Pack(store.ResultKey, content)
	}
	return false, stepResult{}, err
}

// checkSnapshot can restore a snapshot as long as the input has not moved on.
func checkSnapshot(ctx context.Context, s scope, in *input, ref v1alpha1.StoredData) (lost bool, _ stepResult, _ error) {
	if _, err := readIfChanged(ctx, s, in.configMaps, store.InputKey, ref); !errors.Is(err, store.ErrLost) {
		return false, stepResult{}, err
	}
	if in.digest != ref.Digest {
		return true, stepResult{}, nil
	}
	loaded, err := in.load(ctx, s)
	if err != nil {
		return false, stepResult{}, err
	}
	return restore(ctx, s.children, "InputRestored", store.Pack(store.InputKey, loaded.snapshot), ref)
}

// readIfChanged reads stored data unless its ConfigMaps are as they were when it was found intact.
func readIfChanged(ctx context.Context, s scope, index configMapIndex, key string, ref v1alpha1.StoredData) ([]byte, error) {
	names := store.Names(ref)
	versions := index.versions(func(cm metav1.Object) bool { return slices.Contains(names, cm.GetName()) })
	// With no shard in the cache, an unchanged list does not show that they still exist.
	if s.cached.checked[ref.ConfigMap] == versions && versions != store.Digest(nil) {
		return nil, nil
	}
	if err := s.heavy.acquireIf(ref.Bytes > heavySourceBytes); err != nil {
		return nil, err
	}
	delete(s.cached.checked, ref.ConfigMap)
	content, err := store.Read(ctx, s.client, s.plan.Namespace, key, ref)
	if err == nil {
		s.cached.checked[ref.ConfigMap] = versions
	}
	return content, err
}

func restore(ctx context.Context, c children, reason string, blob *store.Blob, ref v1alpha1.StoredData) (lost bool, _ stepResult, _ error) {
	written, err := c.store(ctx, blob, ref.ConfigMap)
	if errors.Is(err, errNotOurs) || err == nil && written != ref {
		return true, stepResult{}, nil
	}
	return false, warningEvent(reason, "ConfigMap %s was deleted or altered, and has been written again.", ref.ConfigMap), err
}
