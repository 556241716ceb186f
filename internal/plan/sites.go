package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	corev1 "k8s.io/api/core/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/textfile"
)

// The limits that the schema sets for inline locations.
const (
	maxLocations  = 50000
	maxNameLength = 63
	maxCost       = 1e15
)

// ResolveLocations is ResolveSites without the notes.
func ResolveLocations(spec *v1alpha1.NetworkPlanSpec, cm *corev1.ConfigMap, echo textfile.Echo) (*v1alpha1.NetworkPlanSpec, error) {
	resolved, _, err := ResolveSites(spec, cm, echo)
	return resolved, err
}

// ResolveSites returns the spec with the locations of locationsFrom after its own, and without
// locationsFrom. The ConfigMap is nil if it is absent. The result shares memory with the spec.
// The notes say what was assumed or left out.
func ResolveSites(spec *v1alpha1.NetworkPlanSpec, cm *corev1.ConfigMap, echo textfile.Echo) (_ *v1alpha1.NetworkPlanSpec, notes []string, _ error) {
	resolved, source, path := *spec, spec.LocationsFrom, specPath.Child("locationsFrom")
	if source == nil {
		return &resolved, nil, nil
	}
	if cm == nil {
		return nil, nil, fmt.Errorf("%s.configMap: ConfigMap %q is missing", path, source.ConfigMap)
	}
	files := slices.DeleteFunc(Files(cm), func(f textfile.File) bool { return source.Key != "" && f.Name != entryName(cm, source.Key) })
	if len(files) == 0 && source.Key != "" {
		return nil, nil, fmt.Errorf("%s.key: ConfigMap %q has no key %q", path, cm.Name, source.Key)
	}
	var f faults
	f.encoding(path.Child("encoding"), source.Encoding)
	if err := f.err(); err != nil {
		return nil, nil, err
	}
	resolved.LocationsFrom = nil
	list := newSiteList(spec.Locations, SiteOptions{
		Unit: source.Unit, UnitSetting: path.Child("unit").String(), Discreet: echo == Discreet,
		DecimalSeparator: source.DecimalSeparator, DecimalSetting: path.Child("decimalSeparator").String(),
		Encoding: source.Encoding, EncodingSetting: path.Child("encoding").String(),
	})
	for _, file := range files {
		if err := list.read(file); err != nil {
			return nil, nil, err
		}
	}
	resolved.Locations = list.locations
	return &resolved, list.notes, nil
}

// SiteOptions settle what a CSV of sites leaves open.
type SiteOptions struct {
	Unit             v1alpha1.Unit
	DecimalSeparator v1alpha1.DecimalSeparator
	Encoding         string
	// UnitSetting, DecimalSetting and EncodingSetting are what messages call the three.
	UnitSetting, DecimalSetting, EncodingSetting string
	// Discreet keeps the file's content out of messages.
	Discreet bool
}

// ReadSites reads locations from CSV or xlsx. The notes say what was assumed or left out.
func ReadSites(file textfile.File, options SiteOptions) (_ []v1alpha1.Location, notes []string, err error) {
	list := newSiteList(nil, options)
	err = list.read(file)
	return list.locations, list.notes, err
}

// siteList gathers locations from several files.
type siteList struct {
	options   SiteOptions
	locations []v1alpha1.Location
	taken     map[string]bool
	bytes     int
	notes     []string
	// totals has the lines of the current file that hold sums.
	totals []string
}

func newSiteList(inline []v1alpha1.Location, options SiteOptions) *siteList {
	if options.UnitSetting == "" {
		options.UnitSetting = "the unit in the header, as in out_mbps"
	}
	if options.DecimalSetting == "" {
		options.DecimalSetting = "the decimal separator"
	}
	list := &siteList{options: options, locations: slices.Clone(inline), taken: map[string]bool{}}
	for _, location := range inline {
		list.taken[location.Name] = true
	}
	return list
}

func (l *siteList) read(file textfile.File) error {
	file.Encoding = l.options.Encoding
	doc, err := file.Decode(textfile.Echo(!l.options.Discreet))
	if err != nil {
		return err
	}
	if l.bytes += len(doc.Text); l.bytes > MaxKeyBytes {
		return doc.Errorf(0, "takes the locations past their limit of %d MiB in all", MaxKeyBytes>>20)
	}
	table, ok := doc.FindTable(isSitesHeader)
	if !ok {
		return doc.Errorf(1, "is not a list of locations: expected a CSV header with name and some of latitude, longitude, levels, out and in%s",
			doc.OtherFormat("CSV", "a list of sites"))
	}
	sheet, err := newSheet(table, l.options)
	if err != nil {
		return err
	}
	before := len(l.locations)
	for row, err := range table.Rows() {
		if err == nil {
			err = l.add(sheet, row)
		}
		if err != nil {
			return err
		}
	}
	if len(l.locations) == before {
		return table.Errorf(table.Header.Line, "no location follows the header")
	}
	l.addNotes(doc, sheet)
	return nil
}

func (l *siteList) addNotes(doc *textfile.Document, read *sheet) {
	l.notes = slices.Concat(l.notes, doc.EncodingNotes(cmp.Or(l.options.EncodingSetting, "the encoding")), read.columnNotes())
	if len(l.totals) > 0 {
		l.notes = append(l.notes, fmt.Sprintf("%s: left out rows of sums, which are no sites: %s", read.Name, inventory.Some(l.totals)))
		l.totals = nil
	}
	for _, other := range doc.Sheets() {
		if _, ok := other.FindTable(isSitesHeader); ok && other != read.Document {
			l.notes = append(l.notes, other.Name+" has sites too, and is left out; only the first such sheet is read")
		}
	}
}

func (l *siteList) add(s *sheet, row textfile.Row) error {
	column := s.column(nameColumn)
	name := row.Cell(column)
	if s.isTotal(row) {
		l.totals = append(l.totals, fmt.Sprintf("line %d", row.Line))
		return nil
	}
	switch {
	case len(row.Cells) == 1:
		return s.TooShort(row)
	case name == "":
		return s.CellErrorf(row, column, "the name is missing")
	case utf8.RuneCountInString(name) > maxNameLength:
		return s.Refuse(row, column, fmt.Errorf("is longer than %d characters", maxNameLength))
	case l.taken[name]:
		return s.Refuse(row, column, errors.New("is already the name of a location"))
	case len(l.locations) >= maxLocations:
		return s.Errorf(row.Line, "takes the plan past its limit of %d locations", maxLocations)
	}
	location, err := s.location(row)
	l.locations, l.taken[location.Name] = append(l.locations, location), true
	return err
}
