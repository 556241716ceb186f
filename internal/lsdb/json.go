package lsdb

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// jsonStart finds an object at the start of a line, or right after another, between the prompts.
var jsonStart = regexp.MustCompile(`(?m)^[ \t]*\{\s*"`)

// parseJSON reads the objects that FRR prints. Its releases nest them differently, so any object
// with an lsaType is an LSA, and the nearest key above it that is an address is its area.
func parseJSON(doc *textfile.Document, text string) ([]*lsa, error) {
	w := jsonWalker{doc: doc}
	if !strings.Contains(text, `"lsaType"`) {
		return nil, nil
	}
	for offset := 0; ; {
		found := jsonStart.FindStringIndex(text[offset:])
		if found == nil {
			return w.lsas, nil
		}
		w.line += strings.Count(text[w.counted:offset+found[0]], "\n")
		offset += found[0]
		w.counted = offset
		decoder := json.NewDecoder(strings.NewReader(text[offset:]))
		var value any
		if err := decoder.Decode(&value); err != nil {
			return nil, doc.Errorf(w.line+1, "the JSON that starts here is damaged or cut short: %w", err)
		}
		w.walk(value, instance{}, areaName("0"))
		offset += int(decoder.InputOffset())
	}
}

type jsonWalker struct {
	doc *textfile.Document
	// line counts the line ends before the offset counted.
	line, counted int
	lsas          []*lsa
}

type object map[string]any

func (o object) text(key string) string {
	text, _ := o[key].(string)
	return text
}

// number is -1 where there is none.
func (o object) number(key string) int {
	const largest = 1 << 24
	if number, ok := o[key].(float64); ok && number >= 0 {
		return int(min(number, largest))
	}
	return -1
}

// members returns the values of a list, or of an object in the order of keys such as link2 and link10.
func members(value any) []any {
	if list, ok := value.([]any); ok {
		return list
	}
	fields, _ := value.(map[string]any)
	var values []any
	for _, key := range sortedKeys(fields) {
		values = append(values, fields[key])
	}
	return values
}

func sortedKeys(fields map[string]any) []string {
	return slices.SortedFunc(maps.Keys(fields), func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
}

func (w *jsonWalker) walk(value any, in instance, area string) {
	fields, isObject := value.(map[string]any)
	if !isObject {
		for _, item := range members(value) {
			w.walk(item, in, area)
		}
		return
	}
	if _, isLSA := fields["lsaType"]; isLSA {
		w.add(fields, in, area)
		return
	}
	in.vrf = cmp.Or(object(fields).text("vrfName"), in.vrf)
	for _, key := range sortedKeys(fields) {
		child, _ := fields[key].(map[string]any)
		// Some listings key each LSA by its ID, which is no area.
		if _, err := netip.ParseAddr(key); err == nil && child["lsaType"] == nil {
			w.walk(fields[key], in, key)
		} else {
			w.walk(fields[key], in, area)
		}
	}
}

func (w *jsonWalker) add(o object, in instance, area string) {
	l := &lsa{
		instance: in, kind: lsaKinds[strings.TrimSuffix(o.text("lsaType"), "-LSA")], area: area,
		id: o.text("linkStateId"), origin: o.text("advertisingRouter"), age: max(o.number("lsaAge"), 0),
		sequence: sequenceNumber(o.text("lsaSeqNumber")), linkCount: o.number("numOfLinks"), doc: w.doc, line: w.line + 1,
	}
	for _, member := range members(o["routerLinks"]) {
		fields, _ := member.(map[string]any)
		each := object(fields)
		l.links = append(l.links, link{
			kind: linkKindOf(each.text("linkType")), id: cmp.Or(each.text("neighborRouterId"), each.text("designatedRouterAddress")),
			data: each.text("routerInterfaceAddress"), metric: each.number("tos0Metric"), line: l.line,
		})
	}
	for _, key := range []string{"attchedRouters", "attachedRouters"} { // FRR spells it the first way
		for _, member := range members(o[key]) {
			fields, _ := member.(map[string]any)
			l.attached = append(l.attached, object(fields).text("attachedRouterId"))
		}
	}
	w.lsas = append(w.lsas, l)
}
