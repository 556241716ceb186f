package controllers

import (
	"fmt"
	"math"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
)

// The policy is two chains of pure checks. The first trigger that fires says why a solve is due,
// and the first hold that applies says why it cannot start yet.
var (
	triggers = []func(facts) *trigger{noDesign, specChanged, requested, resultLost, overloaded, inputLost, drifted, unrouted}
	holds    = []func(facts, trigger) *hold{failedForGood, backingOff, tooSoon, unsettled}
)

const (
	// editRest is the debounce of anything that a person does, or that kubectl does in several steps.
	editRest = 2 * time.Second
	// patience is the number of debounces after which a steady stream is no longer waited for.
	patience = 5
	// After a failure that may pass, the pause doubles from the first to the longest.
	firstRetry, longestRetry = 5 * time.Second, 10 * time.Minute
	// stallAfter is the number of such failures in a row that needs a person.
	stallAfter = 3
)

// facts are all that the policy knows.
type facts struct {
	now      time.Time
	settings plan.Settings
	// The digests are those of the current input.
	specDigest, inputDigest, podDigest string
	measured                           bool
	// replan is the annotation's value, and handledReplan the one that the design answers.
	replan, handledReplan string
	// planned is the input of the published design, or nil.
	planned                           *v1alpha1.InputSnapshot
	resultLost, inputLost, overloaded bool
	// tooLarge tells that the operator could not route the current traffic.
	tooLarge bool
	// publishedOverloaded tells that the design did not carry even the traffic planned for, as the best weights may not.
	publishedOverloaded bool
	driftPercent        float64
	pending             v1alpha1.PendingChange
	last                *v1alpha1.EndedJob
}

// trigger is why a solve is due.
type trigger struct {
	reason, cause string
	// byTraffic triggers come from measurements, and are paced by spec.replan.
	byTraffic bool
}

// hold is why a solve that is due does not start. Without an end, it lasts until something changes.
type hold struct {
	state state
	until time.Time
}

func due(f facts) *trigger {
	for _, check := range triggers {
		if t := check(f); t != nil {
			return t
		}
	}
	return nil
}

func held(f facts, t trigger) *hold {
	for _, check := range holds {
		if h := check(f, t); h != nil {
			return h
		}
	}
	return nil
}

func when(fires bool, t trigger) *trigger {
	if !fires {
		return nil
	}
	return &t
}

func noDesign(f facts) *trigger {
	return when(f.planned == nil, trigger{reason: "FirstDesign", cause: "the plan has no design yet"})
}

func specChanged(f facts) *trigger {
	return when(f.planned.SpecDigest != f.specDigest, trigger{reason: "SpecChanged", cause: "the spec or its locations changed"})
}

func requested(f facts) *trigger {
	return when(f.replan != "" && f.replan != f.handledReplan, trigger{reason: "Requested", cause: "the annotation " + v1alpha1.ReplanAnnotation + " asked for it"})
}

func resultLost(f facts) *trigger {
	return when(f.resultLost, trigger{reason: "ResultLost", cause: "the result's ConfigMap was deleted or altered"})
}

func overloaded(f facts) *trigger {
	return when(f.overloaded && f.planned.Digest != f.inputDigest,
		trigger{reason: reasonOverloaded, cause: "the measured traffic overloads the design", byTraffic: true})
}

func inputLost(f facts) *trigger {
	return when(f.inputLost, trigger{reason: reasonInputLost, cause: "the snapshot of the traffic planned for was deleted or altered", byTraffic: true})
}

func drifted(f facts) *trigger {
	return when(f.planned.Digest != f.inputDigest && f.driftPercent >= f.settings.ThresholdPercent, trigger{
		reason: reasonTrafficDrift, byTraffic: true,
		cause: fmt.Sprintf("the traffic drifted by %.1f%%, and the threshold is %g%%", f.driftPercent, f.settings.ThresholdPercent),
	})
}

func unrouted(f facts) *trigger {
	return when(f.tooLarge && f.planned.Digest != f.inputDigest,
		trigger{reason: reasonTooLarge, cause: "routing the new traffic over this design takes a Job", byTraffic: true})
}

// stillServes tells whether the design stays Ready while a solve is due: nothing is known to be
// worse with it than when it was published.
func (f facts) stillServes(t *trigger) bool {
	return t == nil || t.reason == reasonTrafficDrift || t.reason == reasonTooLarge || t.reason == reasonOverloaded && f.publishedOverloaded
}

// failing returns the last Job if it failed and nobody has changed anything since but the traffic.
func (f facts) failing() *v1alpha1.EndedJob {
	if j := f.last; j != nil && j.Failures > 0 && j.Input.SpecDigest == f.specDigest && j.PodDigest == f.podDigest && j.Replan == f.replan {
		return j
	}
	return nil
}

// waitFor holds a solve until the given time. A lasting failure stays in view meanwhile.
func (f facts) waitFor(until time.Time, s state) *hold {
	if !f.now.Before(until) {
		return nil
	}
	if j := f.failing(); j != nil && (isPermanent(j.Outcome) || j.Failures >= stallAfter) {
		s = stalled(j.Outcome, "%s", j.Message)
	}
	return &hold{state: s, until: until}
}

func failedForGood(f facts, _ trigger) *hold {
	if j := f.failing(); j != nil && isPermanent(j.Outcome) && j.Input.Digest == f.inputDigest {
		return &hold{state: stalled(j.Outcome, "%s", j.Message)}
	}
	return nil
}

func backingOff(f facts, _ trigger) *hold {
	j := f.failing()
	if j == nil || isPermanent(j.Outcome) {
		return nil
	}
	pause := min(firstRetry<<min(j.Failures-1, 10), longestRetry)
	return f.waitFor(j.EndedAt.Add(pause), reconciling(reasonRetrying, "%s: %s", j.Outcome, j.Message))
}

// paced tells whether only new traffic makes this solve differ from the last.
func (f facts) paced(t trigger) bool {
	if j := f.failing(); j != nil {
		return isPermanent(j.Outcome)
	}
	// A person who mends what made a Job fail or stop should not have to wait.
	return t.byTraffic && (f.last == nil || f.last.Outcome == reasonSolved)
}

func tooSoon(f facts, t trigger) *hold {
	if !f.paced(t) || f.last == nil {
		return nil
	}
	return f.waitFor(f.last.StartedAt.Add(f.settings.MinInterval),
		reconciling(reasonWaiting, "A solve is due, as %s. It waits for spec.replan.minInterval to pass.", t.cause))
}

func unsettled(f facts, t trigger) *hold {
	rest := editRest
	if f.paced(t) {
		rest = f.settings.Debounce
	} else if f.last == nil && !f.measured || t.reason == "Requested" {
		return nil
	}
	until := f.pending.ChangedAt.Add(rest)
	if limit := f.pending.Since.Add(patience * min(rest, math.MaxInt64/patience)); limit.Before(until) {
		until = limit
	}
	return f.waitFor(until, reconciling(reasonWaiting, "A solve is due, as %s. It waits for the input to stay unchanged for %s.", t.cause, rest))
}
