package plan

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"k8s.io/apimachinery/pkg/util/validation/field"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/suggest"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver/model"
)

var (
	specPath         = field.NewPath("spec")
	measurementsPath = specPath.Child("traffic", "measurements")
)

// faults gathers what is wrong with a spec, so that the user can mend several things at once.
type faults struct {
	messages []string
	count    int
}

func (f *faults) addf(path *field.Path, format string, args ...any) {
	const shown = 10
	if f.count++; f.count <= shown {
		f.messages = append(f.messages, path.String()+": "+fmt.Sprintf(format, args...))
	}
}

func (f *faults) err() error {
	if f.count == 0 {
		return nil
	}
	message := strings.Join(f.messages, "\n")
	if more := f.count - len(f.messages); more > 0 {
		message += fmt.Sprintf("\nand %d more", more)
	}
	return errors.New(message)
}

// rate parses a rate, or returns the fallback for one that is not set.
func (f *faults) rate(path *field.Path, text v1alpha1.Rate, fallback float64) float64 {
	if text == "" {
		return fallback
	}
	bps, err := rate.Parse(string(text))
	if err != nil {
		f.addf(path, "%s %v", textfile.Quote(string(text)), err)
		return fallback
	}
	return bps
}

// index numbers the named items of one list.
type index struct {
	noun   string
	byName map[string]int
	faults *faults
}

func (f *faults) newIndex(noun string) index {
	return index{noun: noun, byName: map[string]int{}, faults: f}
}

func (x index) add(path *field.Path, name string, i int) {
	if earlier, taken := x.byName[name]; taken {
		x.faults.addf(path, "%q is already the name of %s %d", name, x.noun, earlier)
		return
	}
	x.byName[name] = i
}

// find returns the index of a name, or model.None after noting the fault.
func (x index) find(path *field.Path, name string) int {
	if i, ok := x.byName[name]; ok {
		return i
	}
	x.faults.addf(path, "no %s is named %q%s", x.noun, name, x.hint(name))
	return model.None
}

func (x index) hint(name string) string {
	const worthwhile = 10
	if x.faults.count >= worthwhile {
		return ""
	}
	return suggest.DidYouMean(name, maps.Keys(x.byName))
}
