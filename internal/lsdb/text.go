package lsdb

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// noise is what pagers and terminals put into a log: colours, prompts to go on, and the
// backspaces that erase these.
var noise = regexp.MustCompile(`(?i)(\x1b|\^\[)\[[0-9;?]*[a-z]|<?-{2,3} ?\(?more[ 0-9%]*\)? ?-{2,3}>?(\(\d+%\))?|\^H|[\x01-\x08\x0b-\x1f\x7f]`)

// withoutNoise keeps the lines where they are, for messages.
func withoutNoise(text string) string { return noise.ReplaceAllString(text, "") }

// rule reads one kind of line. The patterns are not anchored, since logs put times before lines.
type rule struct {
	// mark spares most lines the pattern.
	mark    string
	pattern *regexp.Regexp
	apply   func(p *textParser, match []string)
}

func on(mark, pattern string, apply func(p *textParser, match []string)) rule {
	return rule{mark, regexp.MustCompile(`(?i)` + pattern), apply}
}

// ciscoRules read IOS, IOS XR and NX-OS, and FRR, which follows them.
var ciscoRules = []rule{
	on("router with id", `Router with ID ?\([^)]*\)(?: \((?:Process|Instance) ID ([^\s,)]+)(?:[,) (]+VRF ([^\s)]+))?)?`, func(p *textParser, m []string) {
		p.instance, p.current = instance{m[1], m[2]}, nil
		if p.namedVRF != "" {
			p.instance.vrf, p.namedVRF = p.namedVRF, ""
		}
	}),
	on("vrf name", `VRF Name: (\S+)`, func(p *textParser, m []string) { p.namedVRF = m[1] }),
	on("link states", `Link States(?: \(Area ([0-9.]+))?`, (*textParser).startArea),
	on("ls age", `LS age: *(MAXAGE\()?(\d+)`, func(p *textParser, m []string) {
		p.start(otherLSA).age = atoi(m[2])
	}),
	on("ls type", `LS Type: *(router|network)?`, func(p *textParser, m []string) {
		// Without the line of its age, this LSA's links would go to the one before.
		if p.current == nil || p.current.id != "" {
			p.start(otherLSA)
		}
		p.current.kind = lsaKinds[strings.ToLower(m[1])]
	}),
	on("link state id", `Link State ID: *(\S+)`, func(p *textParser, m []string) {
		if p.lsa().id != "" {
			p.start(p.current.kind)
		}
		p.lsa().id = m[1]
	}),
	on("advertising router", `Advertising Router: *(\S+)`, func(p *textParser, m []string) { p.lsa().origin = m[1] }),
	on("seq number", `LS Seq Number: *(\S+)`, func(p *textParser, m []string) { p.lsa().sequence = sequenceNumber(m[1]) }),
	on("number of links", `Number of Links: *(\d+)`, func(p *textParser, m []string) { p.lsa().linkCount = atoi(m[1]) }),
	on("link connected to", `Link connected to:(.*)`, func(p *textParser, m []string) { p.addLink(linkKindOf(m[1]), "", "") }),
	on("(link id)", `\(Link ID\)[^:]*: *(\S+)`, func(p *textParser, m []string) {
		if p.link().id != "" {
			p.addLink(0, "", "")
		}
		p.link().id = m[1]
	}),
	on("(link data)", `\(Link Data\)[^:]*: *(\S+)`, func(p *textParser, m []string) { p.link().data = m[1] }),
	on("metric", `(?:TOS +0 +Metrics?|Default metric):? *(\d+)`, func(p *textParser, m []string) {
		if l := p.link(); l.metric < 0 {
			l.metric = atoi(m[1])
		}
	}),
	on("attached router", `Attached Router:? +(\S+)`, func(p *textParser, m []string) {
		p.lsa().attached = append(p.lsa().attached, m[1])
	}),
}

// junosRules share the lines of metrics and attached routers with ciscoRules.
var junosRules = []rule{
	on("ospf", `OSPF (?:link state )?database, Area ([0-9.]+)`, func(p *textParser, m []string) {
		p.instance = instance{}
		p.startArea(m)
	}),
	on(" 0x", `([a-z]+)[ *]+([0-9.]{7,15}) +(\S+) +0x([0-9a-f]{8}) +(\d+) +0x`, func(p *textParser, m []string) {
		l := p.start(lsaKinds[strings.ToLower(m[1])])
		l.id, l.origin, l.sequence, l.age = m[2], m[3], sequenceNumber(m[4]), atoi(m[5])
	}),
	on("link count", `bits 0x\w+, link count (\d+)`, func(p *textParser, m []string) { p.lsa().linkCount = atoi(m[1]) }),
	on(", data", `\bid (\S+), data (\S+), Type (\w+)`, func(p *textParser, m []string) { p.addLink(linkKindOf(m[3]), m[1], m[2]) }),
}

var (
	rules    = append(ciscoRules, junosRules...)
	lsaKinds = map[string]lsaKind{"router": routerLSA, "network": networkLSA}
)

type textParser struct {
	doc      *textfile.Document
	line     int
	instance instance
	// namedVRF comes before the heading that it belongs to.
	namedVRF string
	area     string
	current  *lsa
	lsas     []*lsa
}

// parseText passes over every line that it does not know, such as prompts and other commands.
func parseText(doc *textfile.Document, text string) []*lsa {
	p := textParser{doc: doc, area: areaName("0")}
	for line := range strings.Lines(text) {
		p.line++
		lower := strings.ToLower(line)
		for _, r := range rules {
			if !strings.Contains(lower, r.mark) {
				continue
			}
			if match := r.pattern.FindStringSubmatch(line); match != nil {
				r.apply(&p, match)
				break
			}
		}
	}
	return p.lsas
}

func (p *textParser) startArea(match []string) {
	p.area, p.current = areaName(match[1]), nil
}

func (p *textParser) start(kind lsaKind) *lsa {
	p.current = &lsa{instance: p.instance, kind: kind, area: p.area, linkCount: -1, doc: p.doc, line: p.line}
	p.lsas = append(p.lsas, p.current)
	return p.current
}

// lsa returns the LSA that is being read. Lines before any go to one that is never used.
func (p *textParser) lsa() *lsa {
	if p.current == nil {
		return p.start(otherLSA)
	}
	return p.current
}

func (p *textParser) addLink(kind linkKind, id, data string) {
	p.lsa().links = append(p.lsa().links, link{kind: kind, id: id, data: data, metric: -1, line: p.line})
}

func (p *textParser) link() *link {
	if len(p.lsa().links) == 0 {
		p.addLink(0, "", "")
	}
	return &p.current.links[len(p.current.links)-1]
}

// atoi reads digits. A number too large for an int becomes the largest.
func atoi(digits string) int {
	number, _ := strconv.Atoi(digits)
	return number
}
