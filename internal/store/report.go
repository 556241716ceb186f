package store

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

const (
	reportVersion      = 1
	reportKey, hmacKey = "report.json.gz", "seal"
	maxReportBytes     = 16 << 20
)

// ErrRejected means that a report is not what a worker wrote for this Job.
var ErrRejected = errors.New("is corrupt, forged or left from another Job")

// State is how far a worker has come.
type State string

// The states. All but Searching are final.
const (
	Searching  State = "Searching"
	Solved     State = "Solved"
	Infeasible State = "Infeasible"
	NoDesign   State = "NoDesign"
)

// Report is what one worker has found. Its design is in the indices of the Job's input, so that
// the largest plan's fits one ConfigMap.
type Report struct {
	Version int `json:"version"`
	// Program is the version of netplanner that wrote the report. The first release left it out.
	Program string `json:"program,omitempty"`
	State   State  `json:"state"`
	// Message holds the causes of infeasibility.
	Message string         `json:"message,omitempty"`
	Design  *solver.Design `json:"design,omitempty"`
	// Cost is that of Design. So is UtilizationPercent, which is set where it is the objective.
	Cost               float64  `json:"cost"`
	UtilizationPercent *float64 `json:"utilizationPercent,omitempty"`
	// BestCost and the bounds are values of the objective. BestCost is below that of Design if a
	// better design was passed over to save changes.
	BestCost   float64           `json:"bestCost"`
	LowerBound float64           `json:"lowerBound"`
	PartBound  float64           `json:"partBound"`
	Split      string            `json:"split,omitempty"`
	Stop       solver.StopReason `json:"stop,omitempty"`
	Seconds    float64           `json:"seconds"`
	History    []result.Sample   `json:"history,omitempty"`
	// PackedResult is the worker's own result, compressed. Only a Solved report has it, and only if it fits.
	PackedResult []byte `json:"result,omitempty"`
}

// Objective is the figure of Design that the solver minimises.
func (r *Report) Objective() float64 { return ptr.Deref(r.UtilizationPercent, r.Cost) }

// SetResult attaches the worker's own result.
func (r *Report) SetResult(own *result.Result) error {
	content, err := json.Marshal(own)
	r.PackedResult = compress(content)
	return err
}

// Result returns the worker's own result, or nil if the report has none that can be read.
func (r *Report) Result() *result.Result {
	content, err := decompress(r.PackedResult, maxResultBytes)
	if err != nil {
		return nil
	}
	return parseResult(content)
}

// ReportName is the name of the ConfigMap that a worker reports in.
func ReportName(job string, worker int) string { return fmt.Sprintf("%s-report-%d", job, worker) }

// ReportInterval is the least time between two accounts of progress. It grows as a solve goes on.
func ReportInterval(elapsed time.Duration) time.Duration {
	return min(max(2*time.Second, elapsed/20), time.Minute)
}

// ReportRef is where one worker reports. A design can be verified but a bound cannot, so reports have
// an HMAC, whose key the right to write ConfigMaps does not reveal.
type ReportRef struct {
	Namespace, Job string
	Worker         int
	// InputDigest and Key go into the HMAC, as do the Job and the worker.
	InputDigest, Key string
}

func (m ReportRef) sign(payload []byte) []byte {
	mac := hmac.New(sha256.New, []byte(m.Key))
	fmt.Fprintf(mac, "%s\n%s\n", ReportName(m.Job, m.Worker), m.InputDigest)
	mac.Write(payload)
	return mac.Sum(nil)
}

// Write replaces the report. The ConfigMap must exist, since RBAC cannot limit creation to a name.
func (m ReportRef) Write(ctx context.Context, c client.Writer, r Report) error {
	r.Version = reportVersion
	content, err := json.Marshal(r)
	if err != nil {
		return err
	}
	payload := compress(content)
	if len(payload) > shardBytes && r.PackedResult != nil {
		r.PackedResult = nil
		return m.Write(ctx, c, r)
	}
	patch, err := json.Marshal(map[string]any{"data": nil, "binaryData": map[string][]byte{reportKey: payload, hmacKey: m.sign(payload)}})
	if err != nil {
		return err
	}
	cm := &corev1.ConfigMap{}
	cm.Namespace, cm.Name = m.Namespace, ReportName(m.Job, m.Worker)
	return c.Patch(ctx, cm, client.RawPatch(types.MergePatchType, patch))
}

// Read returns the report, or nil if there is none yet. The error is ErrRejected or the API server's.
func (m ReportRef) Read(ctx context.Context, c client.Reader) (*Report, error) {
	var cm corev1.ConfigMap
	if err := c.Get(ctx, client.ObjectKey{Namespace: m.Namespace, Name: ReportName(m.Job, m.Worker)}, &cm); err != nil {
		return nil, err
	}
	if len(cm.Data)+len(cm.BinaryData) == 0 {
		return nil, nil
	}
	if payload := cm.BinaryData[reportKey]; m.Key != "" && hmac.Equal(cm.BinaryData[hmacKey], m.sign(payload)) {
		var r Report
		content, err := decompress(payload, maxReportBytes)
		if err == nil && json.Unmarshal(content, &r) == nil && r.Version == reportVersion {
			return &r, nil
		}
	}
	return nil, fmt.Errorf("the report in ConfigMap %q %w", cm.Name, ErrRejected)
}
