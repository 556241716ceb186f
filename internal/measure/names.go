package measure

import (
	"net/netip"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// maxStrangers is how many unknown names are told apart. The rest share the next index.
const maxStrangers = 1000

// end is a name in a file, resolved.
type end struct {
	known bool
	// index is that of the location, or else of the stranger.
	index int
	// id is the same for all spellings of one name, and differs between a location's aliases.
	id uint64
	// alias tells that the name is not the location's own. total marks a stranger that labels a sum.
	alias, total bool
}

// stranger is a name that no location has.
type stranger struct {
	name     string
	revealed bool
}

// directory finds locations by name or alias: exactly, or else up to case, spacing and the
// spelling of accents and addresses, where that leaves one location.
type directory struct {
	// locations has the exits at its end, from firstExit on.
	locations     []string
	firstExit     int
	exact, folded map[string]int
	strangers     []stranger
	strangerIndex map[string]int
	// seen holds pieces of the current file, and would keep all of it in memory.
	seen map[string]end
}

func newDirectory(locations []v1alpha1.Location, exits ...string) *directory {
	d := &directory{exact: map[string]int{}, folded: map[string]int{}, strangerIndex: map[string]int{}, seen: map[string]end{}}
	d.firstExit, locations = len(locations), slices.Clip(locations)
	for _, exit := range exits {
		locations = append(locations, v1alpha1.Location{Name: exit})
	}
	for i, location := range locations {
		d.locations = append(d.locations, location.Name)
		for _, name := range append([]string{location.Name}, location.Aliases...) {
			d.exact[name] = i
			key := fold(name)
			if other, taken := d.folded[key]; taken && other != i {
				d.folded[key] = -1
			} else {
				d.folded[key] = i
			}
		}
	}
	return d
}

func fold(name string) string {
	const longest = 1024
	name = strings.Join(strings.Fields(name[:min(len(name), longest)]), " ")
	if address, err := netip.ParseAddr(name); err == nil {
		return address.Unmap().String()
	}
	return strings.ToLower(strings.ToUpper(norm.NFKC.String(name)))
}

func (d *directory) find(name string) (int, bool) {
	if i, ok := d.exact[name]; ok {
		return i, true
	}
	i, ok := d.folded[fold(name)]
	return i, ok && i >= 0
}

func (d *directory) knows(name string) bool {
	_, ok := d.find(name)
	return ok
}

func (d *directory) isExit(index int) bool { return index >= d.firstExit }

func (d *directory) resolve(name string) end {
	const remembered = 1 << 17
	e, ok := d.seen[name]
	if ok {
		return e
	}
	e.id = hash(fold(name))
	e.index, e.known = d.find(name)
	if e.known {
		e.alias = e.id != hash(fold(d.locations[e.index]))
	} else {
		e.index, e.total = d.stranger(name), textfile.IsTotal(name)
	}
	if len(d.seen) < remembered {
		d.seen[name] = e
	}
	return e
}

func (d *directory) stranger(name string) int {
	const longest = 253
	name = name[:min(len(name), longest)]
	i, ok := d.strangerIndex[name]
	if !ok {
		if i = len(d.strangers); i < maxStrangers {
			name = strings.Clone(name)
			d.strangerIndex[name] = i
			d.strangers = append(d.strangers, stranger{name: name})
		}
	}
	return i
}

// reveal lets messages name the chosen strangers.
func (d *directory) reveal(chosen []bool) {
	for i := range d.strangers {
		d.strangers[i].revealed = d.strangers[i].revealed || chosen[i]
	}
}

func (d *directory) endFile() { clear(d.seen) }
