package controllers

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
)

// observation is what a plan and its ConfigMaps amount to. It is small, and is cached.
type observation struct {
	// versions identifies the objects that were read.
	versions string
	// fault makes the input unusable. The fields that were not reached are empty.
	fault      *state
	specBytes  int
	settings   plan.Settings
	podDigest  string
	specDigest string
	digest     string
	measured   bool
	summary    measure.Summary
	// writtenAt is when a ConfigMap of measurements was last written.
	writtenAt time.Time
	// notes say what was read and what was left out.
	notes []string
}

// loadedInput is the large part of an input, which lives for one reconcile.
type loadedInput struct {
	problem  *solver.Problem
	matrix   *measure.Matrix
	snapshot []byte
}

// input is a plan's current input.
type input struct {
	*observation
	configMaps configMapIndex
	// loaded is nil until a step needs the problem itself.
	loaded *loadedInput
}

// inputError is a fault that the plan's author can mend.
type inputError struct{ reason, message string }

func (e *inputError) Error() string { return e.message }

func faultOf(reason string, err error) error { return &inputError{reason, err.Error()} }

// observeInput reads the input, unless none of its objects has changed since the last reconcile.
func observeInput(ctx context.Context, s scope) (*input, error) {
	index, err := listConfigMaps(ctx, s.cache, s.plan.Namespace)
	if err != nil {
		return nil, err
	}
	versions := fmt.Sprint(s.plan.Generation, index.versions(func(cm metav1.Object) bool { return reads(&s.plan.Spec, cm) }))
	if cached := s.cached.input; cached != nil && cached.versions == versions {
		return &input{observation: cached, configMaps: index}, nil
	}
	return readInput(ctx, s, index, versions)
}

// load returns the problem of an input that has no fault.
func (in *input) load(ctx context.Context, s scope) (*loadedInput, error) {
	if in.loaded == nil {
		again, err := readInput(ctx, s, in.configMaps, in.versions)
		if err != nil {
			return nil, err
		}
		if again.digest != in.digest {
			return nil, errRequeue
		}
		in.loaded = again.loaded
	}
	return in.loaded, nil
}

func readInput(ctx context.Context, s scope, index configMapIndex, versions string) (*input, error) {
	in := &input{observation: &observation{versions: versions}, configMaps: index}
	err := in.readSettings(&s.plan.Spec, s.options)
	if err == nil {
		in.loaded, err = in.readProblem(ctx, s)
	}
	if fault, ok := errors.AsType[*inputError](err); ok {
		in.fault = new(stalled(fault.reason, "%s", fault.message))
	} else if err != nil {
		return nil, err
	}
	s.cached.input = in.observation
	return in, nil
}

func (o *observation) readSettings(spec *v1alpha1.NetworkPlanSpec, options *Options) error {
	encoded, err := json.Marshal(spec)
	if err != nil {
		return err
	}
	o.specBytes = len(encoded)
	if o.specBytes > maxSpecBytes {
		return &inputError{reasonPlanTooLarge, fmt.Sprintf("The spec takes %d KiB, and leaves no room for a status above %d KiB. "+
			"Move locations to spec.locationsFrom, and demands to spec.traffic.measurements.", o.specBytes>>10, maxSpecBytes>>10)}
	}
	if o.settings, err = plan.ReadSettings(spec); err != nil {
		return faultOf(reasonInvalidSpec, err)
	}
	if err := options.checkSolverSpec(&spec.Solver, o.settings); err != nil {
		return faultOf(reasonInvalidSpec, err)
	}
	if options.MaxTimeLimit > 0 {
		o.settings.TimeLimit = min(o.settings.TimeLimit, options.MaxTimeLimit)
	}
	o.podDigest, err = podDigest(&spec.Solver)
	return err
}

func (in *input) readProblem(ctx context.Context, s scope) (*loadedInput, error) {
	sources := &sourceReader{client: s.client, namespace: s.plan.Namespace, heavy: s.heavy}
	spec, notes, err := sources.resolve(ctx, &s.plan.Spec)
	if err != nil {
		return nil, err
	}
	loaded := &loadedInput{}
	if loaded.snapshot, err = store.EncodeSpec(spec); err != nil {
		return nil, err
	}
	in.specDigest = store.Digest(loaded.snapshot)
	if loaded.matrix, in.writtenAt, err = sources.measurements(ctx, spec, in.configMaps); err != nil {
		return nil, err
	}
	if loaded.problem, err = plan.Build(spec, loaded.matrix); err == nil {
		err = loaded.problem.Check()
	}
	if err != nil {
		return nil, faultOf(reasonInvalidSpec, err)
	}
	in.measured = loaded.matrix != nil
	if in.measured {
		in.summary = loaded.matrix.Summary
	} else if spec.Traffic.Measurements != nil && needsMeasurements(s.plan.Status.Input, in.specDigest, loaded.problem) {
		return nil, &inputError{reasonConfigMapMissing, "spec.traffic.measurements: no ConfigMap with data matches. Create one, or correct the selector."}
	}
	in.notes = slices.Concat(plan.Notes(spec, loaded.matrix, loaded.problem), notes)
	if loaded.snapshot, err = store.AppendTraffic(loaded.snapshot, loaded.matrix); err != nil {
		return nil, err
	}
	in.digest = store.Digest(loaded.snapshot)
	return loaded, nil
}

// needsMeasurements tells whether planning without any would be a mistake: there is no other
// traffic, or there were measurements and they have gone.
func needsMeasurements(planned *v1alpha1.InputSnapshot, specDigest string, problem *solver.Problem) bool {
	return planned != nil && planned.Measured && planned.SpecDigest == specDigest ||
		len(problem.Traffic.Pairs)+len(problem.Traffic.Exits) == 0 && slices.Max(problem.Traffic.Send) == 0
}
