package plan

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	corev1 "k8s.io/api/core/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/suggest"
	"github.com/netplanner/netplanner/internal/textfile"
)

const maxInstalledSheets = 100

var installedFromPath = specPath.Child("installedFrom")

// ResolveInstalled returns the spec with the links and routers of installedFrom after its own, and
// without installedFrom. The spec's locations must be resolved. The ConfigMap is nil if it is
// absent. The result shares memory with the spec.
func ResolveInstalled(spec *v1alpha1.NetworkPlanSpec, cm *corev1.ConfigMap, echo textfile.Echo) (*v1alpha1.NetworkPlanSpec, []string, error) {
	resolved := *spec
	sheets := installedSheets{spec: &resolved}
	if spec.InstalledFrom != nil {
		if err := sheets.readAll(cm, echo); err != nil {
			return nil, nil, err
		}
	}
	bundles, _ := inventory.Bundles(resolved.Installed.Links)
	if repeats := len(resolved.Installed.Links) - len(bundles); repeats > 0 {
		sheets.notes = append(sheets.notes, fmt.Sprintf("%s: entries that repeat a pair are further circuits of its bundle (entries: %d)",
			installedPath.Child("links"), repeats))
	}
	return &resolved, sheets.notes, nil
}

// installedSheets adds sheets to a spec. It checks every row as Build would, so that an error
// names the line, and repeats no content where it must not.
type installedSheets struct {
	spec      *v1alpha1.NetworkPlanSpec
	options   inventory.Options
	locations map[string]bool
	// capacities follows the link types.
	capacities []float64
	rows       int
	notes      []string
}

func (s *installedSheets) readAll(cm *corev1.ConfigMap, echo textfile.Echo) error {
	source := s.spec.InstalledFrom
	if cm == nil {
		return fmt.Errorf("%s.configMap: ConfigMap %q is missing", installedFromPath, source.ConfigMap)
	}
	files := slices.DeleteFunc(Files(cm), func(f textfile.File) bool { return source.Key != "" && f.Name != entryName(cm, source.Key) })
	switch {
	case len(files) == 0 && source.Key != "":
		return fmt.Errorf("%s.key: ConfigMap %q has no key %q", installedFromPath, cm.Name, source.Key)
	case len(files) == 0:
		return fmt.Errorf("%s.configMap: ConfigMap %q is empty", installedFromPath, cm.Name)
	case len(files) > maxInstalledSheets:
		return fmt.Errorf("%s.configMap: ConfigMap %q has more than %d entries", installedFromPath, cm.Name, maxInstalledSheets)
	}
	s.spec.InstalledFrom = nil
	s.spec.Installed.Links = slices.Clone(s.spec.Installed.Links)
	s.spec.Installed.Routers = slices.Clone(s.spec.Installed.Routers)
	s.options = inventory.Options{
		Unit: string(source.Unit), UnitSetting: installedFromPath.Child("unit").String(),
		DecimalSeparator: string(source.DecimalSeparator), DecimalSetting: installedFromPath.Child("decimalSeparator").String(),
		EncodingSetting: installedFromPath.Child("encoding").String(),
	}
	s.locations = map[string]bool{}
	for _, l := range s.spec.Locations {
		s.locations[l.Name] = true
	}
	for _, t := range s.spec.Hardware.LinkTypes {
		// Build reports one that does not parse.
		capacity, _ := rate.Parse(string(t.Capacity))
		s.capacities = append(s.capacities, capacity)
	}
	size := 0
	for _, file := range files {
		file.Encoding = source.Encoding
		doc, err := file.Decode(echo)
		if err != nil {
			return err
		}
		size += len(doc.Text)
		if size > MaxKeyBytes {
			return doc.Errorf(0, "takes the installed network past its limit of %d MiB in all", MaxKeyBytes>>20)
		}
		if err := s.read(doc); err != nil {
			return err
		}
	}
	if len(s.spec.Installed.Routers) == 0 {
		s.notes = append(s.notes, installedFromPath.String()+" lists no routers, so each is bought; add an entry with the columns location and router")
	}
	return nil
}

// read looks for both tables, since a workbook may hold both.
func (s *installedSheets) read(doc *textfile.Document) error {
	linksErr, routersErr := s.addLinks(doc), s.addRouters(doc)
	noLinks, noRouters := errors.Is(linksErr, inventory.ErrNoLinks), errors.Is(routersErr, inventory.ErrNoRouters)
	switch {
	case noLinks && noRouters:
		return doc.Errorf(1, "expected a header with from, to, and type or capacity, or one with location and router")
	case linksErr != nil && !noLinks:
		return linksErr
	case !noRouters:
		return routersErr
	}
	return nil
}

func (s *installedSheets) addRouters(doc *textfile.Document) error {
	routers, notes, err := inventory.ReadRouters(doc, s.options)
	if err != nil {
		return err
	}
	equipped := map[string]bool{}
	for _, r := range s.spec.Installed.Routers {
		equipped[r.Location] = true
	}
	for _, r := range routers {
		switch {
		case !s.locations[r.Location]:
			return doc.Errorf(r.Line, "%s under location is not a location of the plan%s", doc.Quote(r.Location), s.hint(doc, r.Location))
		case equipped[r.Location]:
			return doc.Errorf(r.Line, "%s under location already has an installed router", doc.Quote(r.Location))
		case !slices.ContainsFunc(s.spec.Hardware.Routers, func(model v1alpha1.Router) bool { return model.Name == r.Router }):
			return doc.Errorf(r.Line, "%s under router is not in spec.hardware.routers", doc.Quote(r.Router))
		}
		equipped[r.Location] = true
		s.spec.Installed.Routers = append(s.spec.Installed.Routers, r.InstalledRouter)
	}
	s.notes = append(s.notes, notes...)
	return nil
}

func (s *installedSheets) addLinks(doc *textfile.Document) error {
	sheet, err := inventory.ReadLinks(doc, s.options)
	if err != nil {
		return err
	}
	s.rows += len(sheet.Rows)
	if s.rows > inventory.MaxRows {
		return doc.Errorf(0, "takes the installed links past their limit of %d in all", inventory.MaxRows)
	}
	for i := range sheet.Rows {
		if err := s.complete(doc, &sheet.Rows[i]); err != nil {
			return sheet.Errorf(sheet.Rows[i].Line, "%w", err)
		}
	}
	links, notes, err := sheet.Installed()
	if err != nil {
		return err
	}
	s.spec.Installed.Links = append(s.spec.Installed.Links, links...)
	s.spec.Links = sheet.Lengths(s.spec.Links)
	s.notes = slices.Concat(s.notes, sheet.Notes, notes)
	return nil
}

// complete checks a row, and gives it the type that has its capacity if it names none.
func (s *installedSheets) complete(doc *textfile.Document, row *inventory.Link) error {
	// A line rate and its name differ by rounding, as 9953M and 10G do.
	const rounding = 0.005
	var fitting []string
	named := false
	for i, t := range s.spec.Hardware.LinkTypes {
		named = named || t.Name == row.Type
		if row.Capacity > 0 && math.Abs(s.capacities[i]-row.Capacity) <= rounding*row.Capacity {
			fitting = append(fitting, t.Name)
		}
	}
	switch {
	case !s.locations[row.From]:
		return fmt.Errorf("%s under from is not a location of the plan%s", doc.Quote(row.From), s.hint(doc, row.From))
	case !s.locations[row.To]:
		return fmt.Errorf("%s under to is not a location of the plan%s", doc.Quote(row.To), s.hint(doc, row.To))
	case row.ReverseOSPFWeight != 0 && row.ReverseOSPFWeight != row.OSPFWeight && s.spec.Backbone.Weights != v1alpha1.PerDirection:
		return errors.New("the link's two weights differ; set spec.backbone.weights to PerDirection")
	case row.Type != "" && !named:
		return fmt.Errorf("%s under type is not in spec.hardware.linkTypes", doc.Quote(row.Type))
	case row.Type != "" && row.Capacity > 0 && !slices.Contains(fitting, row.Type):
		return errors.New("the capacity is not that of one circuit of the type; give the number of circuits under count")
	case row.Type != "":
		return nil
	case row.Capacity == 0:
		return errors.New("the link has neither a type nor a capacity")
	case len(fitting) != 1:
		return fmt.Errorf("%d of spec.hardware.linkTypes have this capacity; name one under type", len(fitting))
	}
	row.Type = fitting[0]
	return nil
}

// hint names the nearest location, unless that would give the content away.
func (s *installedSheets) hint(doc *textfile.Document, name string) string {
	if doc.Echo == Discreet {
		return ""
	}
	return suggest.DidYouMean(name, maps.Keys(s.locations))
}
