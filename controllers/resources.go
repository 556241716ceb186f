package controllers

import (
	"context"
	"math"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/resource"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/worker"
	"github.com/netplanner/netplanner/solver"
)

// listLimitRanges returns the limits that admission holds a pod of the namespace to. An operator
// whose role is older than its image may not list them, and does without.
func listLimitRanges(ctx context.Context, c client.Reader, namespace string) ([]corev1.LimitRangeItem, error) {
	var ranges corev1.LimitRangeList
	if err := c.List(ctx, &ranges, client.InNamespace(namespace)); err != nil && !apierrors.IsForbidden(err) {
		return nil, err
	}
	var items []corev1.LimitRangeItem
	for _, r := range ranges.Items {
		for _, item := range r.Spec.Limits {
			if item.Type == corev1.LimitTypeContainer || item.Type == corev1.LimitTypePod {
				items = append(items, item)
			}
		}
	}
	return items, nil
}

// defaultRequests is what a plan of this size needs.
func defaultRequests(problem *solver.Problem) corev1.ResourceList {
	const baseBytes, bytesPerCandidate, bytesPerPair, mebibyte = 128 << 20, 12 << 10, 200, 1 << 20
	const treeBytesPerCandidate, mostTreeBytes = 96 << 10, 768 << 20
	candidates := int64(plan.CandidateLinks(problem))
	tree := min(candidates*treeBytesPerCandidate, mostTreeBytes)
	memory := min(baseBytes+tree+candidates*bytesPerCandidate+int64(listedPairs(problem))*bytesPerPair, 4<<30)
	milliCores := min(max(candidates/2500*250, 250), 1000)
	return corev1.ResourceList{
		corev1.ResourceCPU:    *resource.NewMilliQuantity(milliCores, resource.DecimalSI),
		corev1.ResourceMemory: *resource.NewQuantity(memory/mebibyte*mebibyte, resource.BinarySI),
	}
}

// podResources completes what a plan gives. Its own figures stand, and those that it leaves open fit
// the operator's caps and the namespace's LimitRanges. With a limit alone, Kubernetes requests the limit.
func podResources(given corev1.ResourceRequirements, defaults, caps corev1.ResourceList, ranges []corev1.LimitRangeItem) corev1.ResourceRequirements {
	out := corev1.ResourceRequirements{Requests: corev1.ResourceList{}, Limits: corev1.ResourceList{}}
	for _, name := range worker.Resources {
		request, requested := given.Requests[name]
		limit, limited := given.Limits[name]
		if !limited {
			limit, limited = defaultLimit(name, caps, ranges)
			if need, known := defaults[name]; known && !requested {
				request, requested = fitRequest(name, need, limit, ranges), true
			}
			if request.Cmp(limit) > 0 {
				limit = request
			}
		}
		if requested {
			out.Requests[name] = request
		}
		if limited {
			out.Limits[name] = limit
		}
	}
	return out
}

// defaultLimit is the least of the cap and of the ranges' defaults and maxima.
func defaultLimit(name corev1.ResourceName, caps corev1.ResourceList, ranges []corev1.LimitRangeItem) (least resource.Quantity, found bool) {
	lists := []corev1.ResourceList{caps}
	for _, item := range ranges {
		lists = append(lists, item.Default, item.Max)
	}
	for _, list := range lists {
		if amount, ok := list[name]; ok && (!found || amount.Cmp(least) < 0) {
			least, found = amount, true
		}
	}
	return least, found
}

// fitRequest moves a request to within a limit, unless that is zero, and the ranges' minima and ratios.
func fitRequest(name corev1.ResourceName, request, limit resource.Quantity, ranges []corev1.LimitRangeItem) resource.Quantity {
	for _, item := range ranges {
		if least := item.Min[name]; least.Cmp(request) > 0 {
			request = least
		}
		ratio := item.MaxLimitRequestRatio[name]
		if ratio.IsZero() {
			continue
		}
		// A hundredth more keeps the ratio within its maximum however admission rounds.
		least := 1.01 * limit.AsApproximateFloat64() / ratio.AsApproximateFloat64()
		switch {
		case least <= request.AsApproximateFloat64():
		case name == corev1.ResourceCPU:
			request = *resource.NewMilliQuantity(int64(math.Ceil(1000*least)), resource.DecimalSI)
		default:
			request = *resource.NewQuantity(int64(math.Ceil(least)), resource.BinarySI)
		}
	}
	if !limit.IsZero() && request.Cmp(limit) > 0 {
		return limit
	}
	return request
}
