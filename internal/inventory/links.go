package inventory

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"unicode"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver/model"
)

// A heading "cost" may mean money or a weight, so it is not among them.
var linkHeadings = headings{
	"from":              endHeadings("from", "source", "src", "origin", "local", "a", "1"),
	"to":                endHeadings("to", "target", "destination", "dst", "remote", "b", "z", "2"),
	"type":              {"type", "linktype", "circuittype"},
	"capacity":          {"capacity", "bandwidth", "speed", "linkspeed", "linerate", "bw", "linkcapacity", "portspeed", "circuitspeed"},
	"count":             {"count", "circuits", "quantity", "qty"},
	"ospfWeight":        {"ospfweight", "weight", "ospfcost", "ospfmetric", "metric", "igpmetric", "igpcost", "isismetric"},
	"reverseOspfWeight": {"reverseospfweight", "reverseweight", "reverseospfcost", "reversemetric"},
	"km":                {"km", "lengthkm", "distancekm", "length", "distance"},
	"delayMs":           {"delayms", "latencyms", "delay", "latency"},
	"keepCost":          {"keepcost"},
	"changeCost":        {"changecost"},
	"removeCost":        {"removecost"},
	"weightChangeCost":  {"weightchangecost"},
}

// endHeadings combines words for one end of a link into the likes of "A end site" and "router 1".
func endHeadings(sides ...string) []string {
	var words []string
	for _, noun := range []string{"", "end", "endpoint", "site", "endsite", "location", "node", "router", "device", "pop", "town", "city"} {
		for _, side := range sides {
			if noun != "" || !unicode.IsDigit(rune(side[0])) {
				words = append(words, side+noun, noun+side)
			}
		}
	}
	return words
}

// MaxCount is the most circuits that a link may bundle.
const MaxCount = 10000

// Link is a row of a sheet of links. Its type may be empty, and its count is 0 unless stated.
type Link struct {
	v1alpha1.InstalledLink
	// Capacity is that of one circuit, or 0 if the row has none.
	Capacity    float64
	Km, DelayMs *float64
	Line        int
}

// Links is a sheet of links.
type Links struct {
	*textfile.Document
	Rows  []Link
	Notes []string
}

// ErrNoLinks means that a document has no header of a sheet of links.
var ErrNoLinks = errors.New("is not a list of links: expected a header with from, to, and capacity or type")

// ReadLinks reads a sheet of links.
func ReadLinks(doc *textfile.Document, options Options) (*Links, error) {
	// A workbook's sheet of traffic has from and to as well, so those alone are the last resort.
	s, found := linkHeadings.openAny(doc, options, "from to type", "from to capacity", "from to")
	if !found {
		return nil, doc.Errorf(1, "%w%s", ErrNoLinks, doc.OtherFormat("CSV", "a table of"))
	}
	// Only now may a bare unit be the heading of the capacity, since it is also that of traffic.
	if i := slices.Index(keywords(s.Header.Cells), "bps"); s.column("capacity") < 0 && i >= 0 {
		s.columns["capacity"] = i
		s.countNumbers()
	}
	if err := s.checkUnits(); err != nil {
		return nil, err
	}
	unit := textfile.UnitOf(s.Header.Cell(s.column("capacity"))).Or(textfile.UnitOf(options.Unit))
	rates := &textfile.Rates{Numbers: s.numbers, Unit: unit, UnitSetting: options.UnitSetting, IntervalSetting: "a unit per second"}
	// What netplanner export links writes has the capacity of the whole bundle.
	ofBundle := slices.Contains(s.Header.Cells, "capacityBps") && slices.Contains(s.Header.Cells, "forwardBps")
	if ofBundle {
		rates.Unit = textfile.UnitOf("bps")
	}
	links := &Links{Document: s.Document, Notes: s.notes()}
	if err := s.each(func() { links.Rows = append(links.Rows, s.link(rates, ofBundle)) }); err != nil {
		return nil, err
	}
	links.joinDirections()
	return links, nil
}

var bracketed = regexp.MustCompile(`[(\[](.*)[)\]]\s*$`)

// checkUnits refuses a heading such as "Length (miles)".
func (s *sheet) checkUnits() error {
	for _, column := range [][2]string{{"km", "km"}, {"delayMs", "ms"}} {
		i := s.column(column[0])
		if m := bracketed.FindStringSubmatch(s.Header.Cell(i)); m != nil && textfile.Keyword(m[1]) != column[1] {
			return s.Refuse(s.Header, i, fmt.Errorf("has another unit than %s; convert the column, or rename it to leave it out", column[1]))
		}
	}
	return nil
}

func (s *sheet) link(rates *textfile.Rates, ofBundle bool) Link {
	const longest = 1e6
	l := Link{Line: s.row.Line, InstalledLink: v1alpha1.InstalledLink{
		From: s.name("from"), To: s.name("to"), Type: s.text("type"), Count: s.whole("count", MaxCount),
		OSPFWeight: s.whole("ospfWeight", model.MaxWeight), ReverseOSPFWeight: s.whole("reverseOspfWeight", model.MaxWeight),
		KeepCost: s.cost("keepCost"), ChangeCost: s.cost("changeCost"), RemoveCost: s.cost("removeCost"), WeightChangeCost: s.cost("weightChangeCost"),
	}}
	l.Km = s.number("km", longest, "km")
	l.DelayMs = s.number("delayMs", longest, "ms")
	s.capacity(&l, rates)
	if ofBundle {
		l.Capacity /= float64(max(l.Count, 1))
	}
	switch {
	case l.From == l.To:
		s.refuse("to", errors.New("is at both ends of the link"))
	case l.OSPFWeight == 0 && l.ReverseOSPFWeight != 0:
		s.refuse("reverseOspfWeight", errors.New("needs an ospfWeight beside it"))
	}
	return l
}

// capacity takes a rate, or the name of a circuit such as STM-16 or 4x10GE.
func (s *sheet) capacity(l *Link, rates *textfile.Rates) {
	cell := s.text("capacity")
	if cell == "" {
		return
	}
	bps, err := rates.Parse(cell)
	named, known := rate.OfCircuit(cell)
	switch {
	case err == nil && bps < 1:
		s.refuse("capacity", errors.New("is no capacity; leave out a link that is not in service"))
	case err == nil:
		l.Capacity = bps
	case !known || named.Vague || errors.Is(err, rate.ErrBytes) || errors.Is(err, rate.ErrNegative):
		s.refuse("capacity", err)
	case named.Count > 1 && l.Count != 0 && int(l.Count) != named.Count:
		s.refuse("capacity", errors.New("has another number of circuits than the count beside it"))
	case named.Count > 1:
		l.Capacity, l.Count = named.Bps, int32(named.Count)
	default:
		l.Capacity = named.Bps
	}
}

// joinDirections recognises a list that has each link from both of its ends, as routers report
// their neighbours. Bundling those rows would double every capacity.
func (links *Links) joinDirections() {
	type half struct {
		from, to, linkType string
		capacity           float64
		count              int32
	}
	unmatched := map[half][]int{}
	var joined []Link
	for _, row := range links.Rows {
		ahead, back := half{row.From, row.To, row.Type, row.Capacity, row.Count}, half{row.To, row.From, row.Type, row.Capacity, row.Count}
		if len(unmatched[back]) == 0 {
			unmatched[ahead] = append(unmatched[ahead], len(joined))
			joined = append(joined, row)
			continue
		}
		first := &joined[unmatched[back][0]]
		first.OSPFWeight = cmp.Or(first.OSPFWeight, row.ReverseOSPFWeight, row.OSPFWeight)
		first.ReverseOSPFWeight = cmp.Or(first.ReverseOSPFWeight, row.OSPFWeight)
		first.Km, first.DelayMs = cmp.Or(first.Km, row.Km), cmp.Or(first.DelayMs, row.DelayMs)
		unmatched[back] = unmatched[back][1:]
	}
	if 2*len(joined) == len(links.Rows) {
		links.Rows = joined
		links.Notes = append(links.Notes, links.Name+": every link is listed from both of its ends, so each two rows count as one link, with the costs of the first")
	}
}

// Pair is the same for both directions of a link.
func Pair(from, to string) [2]string { return [2]string{min(from, to), max(from, to)} }

// Lengths returns the listed links with the lengths and delays of the rows, where they state none.
// A bundle is as long as its longest circuit.
func (links *Links) Lengths(listed []v1alpha1.Link) []v1alpha1.Link {
	merged, index := slices.Clone(listed), map[[2]string]int{}
	for i, l := range listed {
		index[Pair(l.From, l.To)] = i
	}
	for _, row := range links.Rows {
		if row.Km == nil && row.DelayMs == nil {
			continue
		}
		i, known := index[Pair(row.From, row.To)]
		if !known {
			i = len(merged)
			index[Pair(row.From, row.To)] = i
			merged = append(merged, v1alpha1.Link{From: row.From, To: row.To})
		}
		merged[i].Km, merged[i].DelayMs = Larger(merged[i].Km, row.Km), Larger(merged[i].DelayMs, row.DelayMs)
	}
	for i, l := range listed {
		merged[i].Km, merged[i].DelayMs = cmp.Or(l.Km, merged[i].Km), cmp.Or(l.DelayMs, merged[i].DelayMs)
	}
	return merged
}

// Larger returns the larger of two values that may be absent.
func Larger(a, b *float64) *float64 {
	if a == nil || b != nil && *b > *a {
		return b
	}
	return a
}
