package store

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"testing"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// shelf is a namespace's ConfigMaps.
type shelf struct {
	client.Reader
	items []*corev1.ConfigMap
}

func (s shelf) Get(_ context.Context, key client.ObjectKey, into client.Object, _ ...client.GetOption) error {
	for _, cm := range s.items {
		if cm.Name == key.Name {
			cm.DeepCopyInto(into.(*corev1.ConfigMap))
			return nil
		}
	}
	return apierrors.NewNotFound(corev1.Resource("configmaps"), key.Name)
}

func noise(size int) []byte {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

func TestContentIsCompressedThenSharded(t *testing.T) {
	for name, c := range map[string]struct {
		content []byte
		shards  int
		plain   bool
	}{
		"small":          {[]byte(`{"cost": 1}`), 1, true},
		"large":          {bytes.Repeat([]byte("text "), 1<<20), 1, false},
		"incompressible": {noise(2 << 20), 3, false},
	} {
		shards, ref := Pack(ResultKey, c.content).ConfigMaps("result")
		if len(shards) != c.shards || (shards[0].Data != nil) != c.plain {
			t.Errorf("%s: %d shards", name, len(shards))
		}
		for _, shard := range shards {
			if shard.Size() > corev1.MaxSecretSize {
				t.Errorf("%s: a shard of %d bytes", name, shard.Size())
			}
		}
		if got, err := Read(t.Context(), shelf{items: shards}, "", ResultKey, ref); err != nil || !bytes.Equal(got, c.content) {
			t.Errorf("%s: read %d bytes: %v", name, len(got), err)
		}
	}
}

func TestDamageIsNoticed(t *testing.T) {
	const key = InputKey + ".gz"
	for name, damage := range map[string]func([]*corev1.ConfigMap){
		"shard missing":  func(s []*corev1.ConfigMap) { s[1].Name = "other" },
		"shards swapped": func(s []*corev1.ConfigMap) { s[0].Name, s[1].Name = s[1].Name, s[0].Name },
		"bit flipped":    func(s []*corev1.ConfigMap) { s[1].BinaryData[key][100]++ },
		"emptied":        func(s []*corev1.ConfigMap) { s[0].BinaryData, s[1].BinaryData = nil, nil },
		"far too long":   func(s []*corev1.ConfigMap) { s[0].BinaryData[key] = compress(make([]byte, 16<<20)) },
	} {
		shards, ref := Pack(InputKey, noise(1<<20)).ConfigMaps("input")
		damage(shards)
		if _, err := Read(t.Context(), shelf{items: shards}, "", InputKey, ref); !errors.Is(err, ErrLost) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSnapshotKeepsEmptyListsAndDropsPodSettings(t *testing.T) {
	spec := &v1alpha1.NetworkPlanSpec{
		Locations: []v1alpha1.Location{{Name: "two\nlines", Routers: []string{}}}, Suspend: true,
		Solver: v1alpha1.Solver{TimeLimit: "1m", PriorityClassName: "low"},
	}
	content, err := EncodeSpec(spec)
	if err != nil {
		t.Fatal(err)
	}
	shards, ref := Pack(InputKey, content).ConfigMaps("input")
	got, matrix, err := readSnapshot(t.Context(), shelf{items: shards}, "", ref)
	if err != nil || matrix != nil || got.Locations[0].Routers == nil || got.Suspend || got.Solver.PriorityClassName != "" || got.Solver.TimeLimit != "1m" {
		t.Errorf("read %+v: %v", got, err)
	}
	shards, ref = Pack(InputKey, []byte(`{"version":2}`)).ConfigMaps("input")
	if _, err := ReadInput(t.Context(), shelf{items: shards}, "", ref); err == nil || errors.Is(err, ErrLost) {
		t.Errorf("a snapshot of a newer version gives %v", err)
	}
}

// A Job that an older operator started still reports in this form. The fixture must never be regenerated.
func TestReportOfVersion1IsReadByItsOwnReferenceAlone(t *testing.T) {
	var stored struct {
		Ref       ReportRef `json:"mailbox"`
		ConfigMap *corev1.ConfigMap
	}
	text, err := os.ReadFile("testdata/report-v1.yaml")
	if err := errors.Join(err, yaml.Unmarshal(text, &stored)); err != nil {
		t.Fatal(err)
	}
	namespace := shelf{items: []*corev1.ConfigMap{stored.ConfigMap}}
	r, err := stored.Ref.Read(t.Context(), namespace)
	if err != nil || r.State != Solved || r.LowerBound < 3000 || len(r.Design.Links) != 3 || r.Design.Links[0].Weight < 1 || r.Design.Sites[3].Uplink.Count != 1 {
		t.Fatalf("read %+v: %v", r, err)
	}
	for name, change := range map[string]func(*ReportRef){
		"Job": func(m *ReportRef) { m.Job += "x" }, "worker": func(m *ReportRef) { m.Worker++ },
		"input": func(m *ReportRef) { m.InputDigest += "x" }, "key": func(m *ReportRef) { m.Key += "x" },
	} {
		ref := stored.Ref
		change(&ref)
		stored.ConfigMap.Name = ReportName(ref.Job, ref.Worker)
		if _, err := ref.Read(t.Context(), namespace); !errors.Is(err, ErrRejected) {
			t.Errorf("copied to another %s: %v", name, err)
		}
	}
}
