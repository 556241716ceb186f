package measure

import (
	"fmt"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// Settings tell how to read and reduce measurements. Most fields follow v1alpha1.Measurements.
type Settings struct {
	Statistic          v1alpha1.Statistic
	Window, Interval   time.Duration
	Unit               v1alpha1.Unit
	FromLabel, ToLabel string
	DecimalSeparator   v1alpha1.DecimalSeparator
	DateOrder          v1alpha1.DateOrder
	MaxUnknownPercent  float64
	Repeats            v1alpha1.Repeats
	Counters           *bool
	ReplicaLabels      []string
	AllowPartial       bool
	Encoding           string
	// Exits are the names that may stand for one end.
	Exits []string
	// Now tells which times are in the future. If it is zero, the clock does.
	Now  time.Time
	Echo textfile.Echo
}

// flags has the command line's flag for each field.
var flags = map[string]string{
	"unit": "--traffic-unit", "interval": "--traffic-interval", "fromLabel": "--from-label", "toLabel": "--to-label",
	"decimalSeparator": "--decimal-separator", "dateOrder": "--date-order", "maxUnknownPercent": "--max-unknown",
	"repeats": "--repeats", "counters": "--counters", "replicaLabels": "--replica-label", "allowPartial": "--allow-partial",
	"encoding": "--encoding",
}

// name returns how a message refers to a setting. Only the command line is verbose, and has flags.
func (s Settings) name(field string) string {
	if s.Echo == textfile.Verbose {
		return fmt.Sprintf("spec.traffic.measurements.%s (or %s)", field, flags[field])
	}
	return "spec.traffic.measurements." + field
}

// rates returns a reader of figures in the file's own unit, or else in that of the settings. It
// gives a volume in bits: whether the interval applies shows only once its series is whole.
func (s Settings) rates(unit textfile.Unit) *textfile.Rates {
	return &textfile.Rates{Unit: unit.Or(textfile.UnitOf(string(s.Unit))), UnitSetting: s.name("unit"), Interval: time.Second}
}

func (s Settings) numbers(table *textfile.Table, columns ...int) *textfile.Numbers {
	return table.Numbers(columns, string(s.DecimalSeparator), s.name("decimalSeparator"))
}

// needsOrder tells whether the result depends on which sample is the later one.
func (s Settings) needsOrder() bool { return s.Window > 0 || s.Statistic == v1alpha1.Latest }
