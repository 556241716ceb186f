// Package lsdb reads a network from the router and network LSAs of OSPFv2, as routers print them.
package lsdb

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// maxAge is the age, in seconds, of an LSA that is being withdrawn.
const maxAge = 3600

type lsaKind int

const (
	otherLSA lsaKind = iota
	routerLSA
	networkLSA
)

type linkKind int

// The kinds of link, numbered as in RFC 2328.
const (
	pointToPoint linkKind = iota + 1
	transit
	stub
	virtual
)

func linkKindOf(description string) linkKind {
	switch text := strings.ToLower(description); {
	case strings.Contains(text, "point"):
		return pointToPoint
	case strings.Contains(text, "transit"):
		return transit
	case strings.Contains(text, "stub"):
		return stub
	case strings.Contains(text, "virtual"):
		return virtual
	}
	return 0
}

// instance is the OSPF process whose database was printed. Its parts are empty where a dump omits them.
type instance struct{ process, vrf string }

type lsa struct {
	instance
	kind lsaKind
	area string
	// id and origin are addresses, or host names where the router looks them up.
	id, origin string
	age        int
	sequence   int32
	// linkCount is what a router LSA says of itself, or -1 in a listing without details.
	linkCount int
	links     []link
	attached  []string
	doc       *textfile.Document
	line      int
}

// link is one interface in a router LSA.
type link struct {
	kind linkKind
	// id is the neighbour, or the designated router's address. data is the own address.
	id, data string
	// metric is -1 until it is read.
	metric int
	line   int
}

// Database gathers the LSAs of any number of dumps.
type Database struct{ lsas []*lsa }

// Recognizes reports whether a text looks like a link-state database.
func Recognizes(text string) bool {
	for _, mark := range []string{"Link States", "OSPF database", `LinkStates"`, "Link State ID"} {
		if strings.Contains(text, mark) {
			return true
		}
	}
	return false
}

// Decode reads a terminal's log, in which Telnet and pagers leave zero bytes.
func Decode(file textfile.File) (*textfile.Document, error) {
	doc, err := file.Decode(textfile.Verbose)
	if err == nil {
		return doc, nil
	}
	file.Data = bytes.ReplaceAll(file.Data, []byte{0}, nil)
	if doc, again := file.Decode(textfile.Verbose); again == nil && Recognizes(doc.Text) {
		return doc, nil
	}
	return nil, err
}

// Add reads one dump, which may hold the output of several commands and routers.
func (d *Database) Add(doc *textfile.Document) error {
	text := withoutNoise(doc.Text)
	found, err := parseJSON(doc, text)
	if err != nil {
		return err
	}
	found = append(found, parseText(doc, text)...)
	detailed := false
	for _, l := range found {
		if l.kind == routerLSA && l.linkCount < 0 && l.links == nil || l.kind == networkLSA && l.attached == nil || l.kind == otherLSA {
			continue
		}
		if err := l.check(); err != nil {
			return err
		}
		d.lsas = append(d.lsas, l)
		detailed = true
	}
	switch {
	case strings.Contains(text, "OSPFv3") || strings.Contains(text, "OSPF3 database"):
		return doc.Errorf(0, "is a database of OSPFv3, and only OSPFv2 can be read")
	// A network of point-to-point links has no network LSAs to print.
	case !detailed && found == nil && emptyListing(text):
	case !detailed:
		return doc.Errorf(0, "has no router or network LSAs in detail; save the output of `show ip ospf database router` "+
			"and `show ip ospf database network`, or on Junos of `show ospf database extensive`")
	}
	return nil
}

// emptyListing recognises the headings that a router prints for a kind of LSA that it does not have.
func emptyListing(text string) bool {
	heading := strings.Contains(text, "OSPF Router with ID") || strings.Contains(text, `"routerId"`) || strings.Contains(text, "show ospf database network")
	return heading && !strings.Contains(text, "Router Link States") && !strings.Contains(text, "routerLinkStates")
}

func (l *lsa) check() error {
	if l.id == "" || l.origin == "" {
		return l.doc.Errorf(l.line, "the LSA lacks its ID or its advertising router, so the dump is damaged")
	}
	for _, link := range l.links {
		if link.kind != stub && (link.kind == 0 || link.id == "" || link.metric < 0) {
			return l.doc.Errorf(link.line, "a link of router %s lacks its kind, its neighbour or its metric, so the dump is damaged or cut short", l.doc.Quote(l.id))
		}
	}
	return nil
}

// areaName writes an area as a dotted quad, whichever way the router does.
func areaName(text string) string {
	number, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		return text
	}
	var quad [4]byte
	binary.BigEndian.PutUint32(quad[:], uint32(number))
	return netip.AddrFrom4(quad).String()
}

// addressNumber is 0 for text that is no IPv4 address.
func addressNumber(text string) uint32 {
	address, err := netip.ParseAddr(text)
	if err != nil || !address.Is4() {
		return 0
	}
	return binary.BigEndian.Uint32(address.AsSlice())
}

// sequenceNumber reads hexadecimal digits as the signed number that OSPF compares.
func sequenceNumber(text string) int32 {
	number, _ := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(text), "0x"), 16, 32)
	return int32(number)
}
