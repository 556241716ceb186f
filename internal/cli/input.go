package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/manifest"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/textfile"
)

// inputFlags are -f, --traffic and the flags that override spec.traffic.measurements.
type inputFlags struct {
	files, traffic []string
	name           string
	measurements   v1alpha1.Measurements
	// positions has, for each use of a list flag, its list and the number of bare words before it.
	positions []position
}

type position struct {
	list        *[]string
	wordsBefore int
	path        string
}

// pathsFlag records where on the command line it stood.
type pathsFlag struct {
	in   *inputFlags
	cmd  *cobra.Command
	list *[]string
}

func (pathsFlag) String() string { return "" }
func (pathsFlag) Type() string   { return "file..." }

func (p pathsFlag) Set(path string) error {
	*p.list = append(*p.list, path)
	p.in.positions = append(p.in.positions, position{p.list, p.cmd.Flags().NArg(), path})
	return nil
}

// register adds the flags. Unless the command has its own Args, -f and --traffic also take the
// bare words that follow them, as a shell pattern gives.
func (in *inputFlags) register(cmd *cobra.Command) {
	flags, m := cmd.Flags(), &in.measurements
	flags.VarP(pathsFlag{in, cmd, &in.files}, "filename", "f", "YAML or JSON with the NetworkPlan and its ConfigMaps; a folder; or - for standard input")
	flags.StringVar(&in.name, "plan", "", "name of the NetworkPlan, if the files hold several")
	flags.Var(pathsFlag{in, cmd, &in.traffic}, "traffic", "measured traffic: CSV, xlsx, matrix, Prometheus, pmacct, goflow2 or SNDlib, plain or gzipped; or a folder")
	flags.Var(oneOf(&m.Statistic, v1alpha1.Peak, v1alpha1.P95, v1alpha1.Mean, v1alpha1.Latest, v1alpha1.Each), "statistic",
		"how to reduce each pair's samples: Peak, P95, Mean or Latest; or Each, to carry every sampled time")
	flags.Var(durationFlag{&m.Window}, "window", "keep the samples of this long, counted back from the newest")
	flags.Var(oneOf(&m.Unit, "bps", "kbps", "mbps", "gbps", "tbps", "bytesPerSecond", "bytes"), "traffic-unit",
		"unit of bare numbers: bps, kbps, mbps, gbps, tbps, bytesPerSecond or bytes")
	flags.Var(durationFlag{&m.Interval}, "traffic-interval", "time over which byte counts were summed")
	flags.StringVar(&m.FromLabel, "from-label", "", "Prometheus label or CSV column that names the sender")
	flags.StringVar(&m.ToLabel, "to-label", "", "Prometheus label or CSV column that names the receiver")
	flags.Var(oneOf(&m.DecimalSeparator, "Point", "Comma"), "decimal-separator", "how to read traffic such as 1,234")
	flags.Var(oneOf(&m.DateOrder, "DayFirst", "MonthFirst"), "date-order", "how to read dates such as 01/02/2026")
	flags.Var(percentFlag{&m.MaxUnknownPercent}, "max-unknown", "share of the traffic that may belong to unknown locations")
	flags.Var(oneOf(&m.Repeats, v1alpha1.RepeatsSamples, v1alpha1.RepeatsSum), "repeats", "what the rows of one pair are that have no time (default Samples)")
	flags.VarPF(switchFlag{&m.Counters}, "counters", "", "the traffic is running totals, or with =false is not (default: its behaviour tells)").NoOptDefVal = "true"
	flags.StringArrayVar(&m.ReplicaLabels, "replica-label", nil, "label or column that tells apart copies of one measurement")
	flags.BoolVar(&m.AllowPartial, "allow-partial", false, "accept a Prometheus answer that has warnings or is marked as partial")
	flags.Var(encodingFlag{&m.Encoding}, "encoding", encodingUsage)
	if cmd.Args == nil {
		cmd.Args = in.takeWords
	}
}

func (in *inputFlags) takeWords(_ *cobra.Command, words []string) error {
	if len(words) > 0 && (len(in.positions) == 0 || in.positions[0].wordsBefore > 0) {
		return fmt.Errorf("unexpected argument %q; name files with -f or --traffic", words[0])
	}
	in.files, in.traffic = nil, nil
	for i, p := range in.positions {
		end := len(words)
		if i+1 < len(in.positions) {
			end = in.positions[i+1].wordsBefore
		}
		*p.list = append(append(*p.list, p.path), words[p.wordsBefore:end]...)
	}
	return nil
}

// load reads the plan and its traffic, and prints the notes. Its errors are invalid input.
func (in *inputFlags) load(cmd *cobra.Command) (*plan.Loaded, error) {
	loaded, err := in.loadQuietly(cmd)
	if err == nil {
		printNotes(cmd, loaded.Notes)
	}
	return loaded, err
}

func (in *inputFlags) loadQuietly(cmd *cobra.Command) (*plan.Loaded, error) {
	return untilInterrupted(cmd.Context(), func() (*plan.Loaded, error) {
		input, notes, err := in.read(cmd)
		if err != nil {
			return nil, invalid(err)
		}
		loaded, err := plan.Load(input)
		if err != nil {
			return nil, invalid(err)
		}
		loaded.Notes = append(notes, loaded.Notes...)
		return loaded, nil
	})
}

func printNotes(cmd *cobra.Command, notes []string) {
	for _, note := range notes {
		printMessage(cmd.ErrOrStderr(), "note", note)
	}
}

func (in *inputFlags) read(cmd *cobra.Command) (input plan.Input, notes []string, err error) {
	if len(in.files) == 0 {
		return input, nil, errors.New("name the plan with -f FILE")
	}
	if paths := slices.Concat(in.files, in.traffic); slices.Contains(paths[slices.Index(paths, "-")+1:], "-") {
		return input, nil, errors.New("standard input can be read only once")
	}
	files, err := loadFiles(cmd, in.files, ".yaml", ".yml", ".json")
	if err != nil {
		return input, nil, err
	}
	for i := range files {
		files[i].Encoding = in.measurements.Encoding
	}
	bundle, err := manifest.Read(files...)
	if err != nil {
		return input, nil, err
	}
	if input.Plan, err = bundle.Plan(in.name); err != nil {
		return input, nil, err
	}
	in.override(&input.Plan.Spec)
	input.ConfigMaps = bundle.ConfigMaps
	input.Traffic, err = loadFiles(cmd, in.traffic)
	return input, bundle.Notes, err
}

func (in *inputFlags) override(spec *v1alpha1.NetworkPlanSpec) {
	if source := spec.LocationsFrom; source != nil {
		source.Encoding = cmp.Or(in.measurements.Encoding, source.Encoding)
	}
	if spec.Traffic.Measurements == nil {
		if len(in.traffic) == 0 {
			return
		}
		spec.Traffic.Measurements = &v1alpha1.Measurements{}
	}
	m, flags := spec.Traffic.Measurements, in.measurements
	m.Statistic = cmp.Or(flags.Statistic, m.Statistic)
	m.Window = cmp.Or(flags.Window, m.Window)
	m.Unit = cmp.Or(flags.Unit, m.Unit)
	m.Interval = cmp.Or(flags.Interval, m.Interval)
	m.FromLabel = cmp.Or(flags.FromLabel, m.FromLabel)
	m.ToLabel = cmp.Or(flags.ToLabel, m.ToLabel)
	m.DecimalSeparator = cmp.Or(flags.DecimalSeparator, m.DecimalSeparator)
	m.DateOrder = cmp.Or(flags.DateOrder, m.DateOrder)
	m.MaxUnknownPercent = cmp.Or(flags.MaxUnknownPercent, m.MaxUnknownPercent)
	m.Repeats = cmp.Or(flags.Repeats, m.Repeats)
	m.Counters = cmp.Or(flags.Counters, m.Counters)
	m.ReplicaLabels = append(m.ReplicaLabels, flags.ReplicaLabels...)
	m.AllowPartial = m.AllowPartial || flags.AllowPartial
	m.Encoding = cmp.Or(flags.Encoding, m.Encoding)
}

// loadFiles reads files, and those in folders that have one of the extensions, if any are given.
func loadFiles(cmd *cobra.Command, paths []string, extensions ...string) ([]textfile.File, error) {
	var files []textfile.File
	size := 0
	for _, path := range paths {
		members, err := expand(path, extensions)
		if err != nil {
			return nil, err
		}
		for _, member := range members {
			file, err := textfile.Load(member, cmd.InOrStdin())
			if err != nil {
				return nil, err
			}
			if size += len(file.Data); size > measure.MaxTotalBytes {
				return nil, fmt.Errorf("%s: takes the files past their limit of %d MiB in all", file.Name, measure.MaxTotalBytes>>20)
			}
			files = append(files, file)
		}
	}
	return files, nil
}

func expand(path string, extensions []string) ([]string, error) {
	if info, _ := os.Stat(path); path == "-" || info == nil || !info.IsDir() {
		return []string{path}, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var members []string
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() && !strings.HasPrefix(name, ".") && (extensions == nil || slices.Contains(extensions, filepath.Ext(name))) {
			members = append(members, filepath.Join(path, name))
		}
	}
	if len(members) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no file to read", path)
	}
	return members, nil
}

// readResult reads a result from a file, or from standard input for "-". Its errors are invalid input.
func readResult(cmd *cobra.Command, path string) (*result.Result, error) {
	file, err := textfile.Load(path, cmd.InOrStdin())
	if err != nil {
		return nil, invalid(err)
	}
	r, err := result.Read(file)
	return r, invalid(err)
}
