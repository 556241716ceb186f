package store

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/plan"
)

const inputVersion = 1

// inputHeader is the first line of a snapshot. The traffic matrix, if there is one, follows it.
type inputHeader struct {
	Version int                      `json:"version"`
	Spec    v1alpha1.NetworkPlanSpec `json:"spec"`
}

// EncodeSpec returns the start of a snapshot, for a spec whose locations are resolved. It leaves
// out when and where a solve runs, so that it changes only when the answer may.
func EncodeSpec(resolved *v1alpha1.NetworkPlanSpec) ([]byte, error) {
	spec, s := *resolved, resolved.Solver
	spec.Suspend = false
	if m := spec.Traffic.Measurements; m != nil {
		spec.Traffic.Measurements = m.DeepCopy()
		spec.Traffic.Measurements.StaleAfter = ""
	}
	spec.Replan = v1alpha1.Replan{MinSavingsPercent: spec.Replan.MinSavingsPercent}
	spec.Solver = v1alpha1.Solver{TimeLimit: s.TimeLimit, TargetGapPercent: s.TargetGapPercent, Seed: s.Seed, Method: s.Method, Workers: s.Workers}
	line, err := json.Marshal(inputHeader{Version: inputVersion, Spec: spec})
	return append(line, '\n'), err
}

// AppendTraffic completes a snapshot. The matrix may be nil.
func AppendTraffic(encodedSpec []byte, matrix *measure.Matrix) ([]byte, error) {
	if matrix == nil {
		return encodedSpec, nil
	}
	traffic, err := matrix.MarshalBinary()
	return append(encodedSpec, traffic...), err
}

// ReadTraffic returns the measured traffic of a stored snapshot, or nil if it has none.
func ReadTraffic(ctx context.Context, c client.Reader, namespace string, ref v1alpha1.StoredData) (*measure.Matrix, error) {
	_, matrix, err := readSnapshot(ctx, c, namespace, ref)
	return matrix, err
}

// ReadInput returns the problem of a stored snapshot.
func ReadInput(ctx context.Context, c client.Reader, namespace string, ref v1alpha1.StoredData) (*plan.Loaded, error) {
	spec, matrix, err := readSnapshot(ctx, c, namespace, ref)
	if err != nil {
		return nil, err
	}
	loaded := &plan.Loaded{Plan: &v1alpha1.NetworkPlan{Spec: *spec}, Matrix: matrix}
	if loaded.Settings, err = plan.ReadSettings(spec); err != nil {
		return nil, err
	}
	if loaded.Problem, err = plan.Build(spec, matrix); err != nil {
		return nil, err
	}
	return loaded, nil
}

func readSnapshot(ctx context.Context, c client.Reader, namespace string, ref v1alpha1.StoredData) (*v1alpha1.NetworkPlanSpec, *measure.Matrix, error) {
	content, err := Read(ctx, c, namespace, InputKey, ref)
	if err != nil {
		return nil, nil, err
	}
	line, traffic, _ := bytes.Cut(content, []byte{'\n'})
	var header inputHeader
	if err := json.Unmarshal(line, &header); err != nil || header.Version != inputVersion {
		return nil, nil, fmt.Errorf("ConfigMap %q was written by a newer netplanner; upgrade this one", ref.ConfigMap)
	}
	if len(traffic) == 0 {
		return &header.Spec, nil, nil
	}
	matrix := &measure.Matrix{}
	return &header.Spec, matrix, matrix.UnmarshalBinary(traffic)
}
