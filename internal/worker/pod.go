package worker

import (
	"errors"
	"fmt"
	"runtime"
	"strconv"

	corev1 "k8s.io/api/core/v1"
)

// The variables of a solver pod. The Job controller sets the index, and the kubelet the limits, in
// whole cores and bytes. For a pod without limits they are what its node has.
const (
	EnvIndex       = "JOB_COMPLETION_INDEX"
	EnvHMACKey     = "NETPLANNER_SEAL"
	EnvCPULimit    = "NETPLANNER_CPU_LIMIT"
	EnvMemoryLimit = "NETPLANNER_MEMORY_LIMIT"
	// EnvMemoryCeiling replaces EnvMemoryLimit where the operator knows of no limit. Admission may
	// still have set one.
	EnvMemoryCeiling = "NETPLANNER_MEMORY_CEILING"
)

// ampleMemory has room for the solver's own default. More may be a whole node's, which is not the pod's to take.
const ampleMemory = 2 << 30

// Resources are all that a solver pod may ask for.
var Resources = []corev1.ResourceName{corev1.ResourceCPU, corev1.ResourceMemory, corev1.ResourceEphemeralStorage}

// Pod is what sets one worker apart from the others, and what it may use.
type Pod struct {
	Index   int
	HMACKey string
	Threads int
	// MemoryBytes is 0 if it is not known.
	MemoryBytes int64
}

// ReadPod reads a pod's variables.
func ReadPod(getenv func(string) string) (Pod, error) {
	var faults []error
	number := func(name string) int64 {
		text := getenv(name)
		n, err := strconv.ParseInt(text, 10, 64)
		if text != "" && (err != nil || n < 0) {
			faults = append(faults, fmt.Errorf("%s is %q, not a whole number", name, text))
		}
		return n
	}
	pod := Pod{Index: int(number(EnvIndex)), HMACKey: getenv(EnvHMACKey), Threads: runtime.GOMAXPROCS(0), MemoryBytes: number(EnvMemoryLimit)}
	if cores := number(EnvCPULimit); cores > 0 {
		pod.Threads = int(min(cores, int64(pod.Threads)))
	}
	if ceiling := number(EnvMemoryCeiling); pod.MemoryBytes == 0 && ceiling < ampleMemory {
		pod.MemoryBytes = ceiling
	}
	if pod.HMACKey == "" {
		faults = append(faults, fmt.Errorf("%s is not set; this command is for the operator's Jobs", EnvHMACKey))
	}
	return pod, errors.Join(faults...)
}
