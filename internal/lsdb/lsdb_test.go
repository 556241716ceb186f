package lsdb

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/topology"
)

func id(router int) string { return fmt.Sprintf("10.0.0.%d", router) }

func router(area string, number int, links ...link) lsa {
	return lsa{kind: routerLSA, area: area, id: id(number), origin: id(number), sequence: -0x7ffffff0, links: links}
}

func to(neighbour int, address string, metric int) link {
	return link{kind: pointToPoint, id: id(neighbour), data: address, metric: metric}
}

func via(network string, metric int) link {
	return link{kind: transit, id: network, data: "192.0.2.99", metric: metric}
}

func network(area, address string, routers ...int) lsa {
	l := lsa{kind: networkLSA, area: area, id: address, origin: id(routers[0])}
	for _, number := range routers {
		l.attached = append(l.attached, id(number))
	}
	return l
}

// sample has parallel links in another order at each end, a network of three and one of two, a
// second area, a drained link, a virtual one, one that a single end announces, and stale LSAs.
func sample() []lsa {
	const backbone, second = "0.0.0.0", "0.0.1.1"
	older, withdrawn := router(backbone, 2, to(1, "10.1.0.2", 999)), router(backbone, 9, to(1, "10.1.9.2", 1))
	older.sequence--
	withdrawn.age = maxAge
	return []lsa{
		router(backbone, 1, link{kind: stub, id: id(1), data: "255.255.255.255"},
			to(2, "10.1.0.1", 10), to(2, "10.1.0.5", 20), via("10.2.0.1", 3), to(9, "10.1.9.1", 1), to(3, "10.1.3.1", 1)),
		router(backbone, 2, to(1, "10.1.0.6", 21), to(1, "10.1.0.2", 11), link{kind: virtual, id: id(4), data: "10.3.0.2", metric: 9}),
		older, withdrawn,
		router(backbone, 3, via("10.2.0.1", 4)),
		router(backbone, 4, via("10.2.0.1", 5)),
		network(backbone, "10.2.0.1", 1, 3, 4),
		router(second, 2, via("10.3.0.2", 7)),
		router(second, 4, to(5, "0.0.0.3", 65535)),
		router(second, 5, via("10.3.0.2", 8), to(4, "0.0.0.7", 0)),
		network(second, "10.3.0.2", 2, 5),
	}
}

var sampleCircuits = []string{"1-2 10/11", "1-2 20/21", "4-5 65533/1 pinned", "1-3 3/4 pinned", "1-4 3/5 pinned", "3-4 4/5 pinned", "2-5 7/8"}

func read(options Options, dumps ...string) (*topology.Network, error) {
	var d Database
	for _, dump := range dumps {
		doc, err := Decode(textfile.File{Name: "dump", Data: []byte(dump)})
		if err == nil {
			err = d.Add(doc)
		}
		if err != nil {
			return nil, err
		}
	}
	return d.Network(options)
}

// wantCircuits also wants each of the parts in the notes.
func wantCircuits(t *testing.T, options Options, dumps, want []string, notes ...string) {
	t.Helper()
	n, err := read(options, dumps...)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range n.Circuits {
		text := fmt.Sprintf("%s-%s %d/%d", n.Nodes[c.A].ID, n.Nodes[c.B].ID, c.Weight, c.ReverseWeight)
		if c.Pinned {
			text += " pinned"
		}
		got = append(got, strings.ReplaceAll(text, "10.0.0.", ""))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for _, part := range notes {
		if !strings.Contains(strings.Join(n.Notes, "\n"), part) {
			t.Errorf("no %q in %q", part, n.Notes)
		}
	}
}

func TestEveryFormatGivesTheSameNetwork(t *testing.T) {
	for name, printed := range printers {
		t.Run(name, func(t *testing.T) {
			wantCircuits(t, Options{}, []string{printed(sample())}, sampleCircuits, "2 areas", "maximum age are left out: 10.0.0.9", "virtual links",
				"only one end announces are left out, as OSPF leaves them out: 10.0.0.1 to 10.0.0.3", "10.2.0.1 (3 routers)", "metrics of 0")
			wantCircuits(t, Options{Area: "257"}, []string{printed(sample())}, []string{"4-5 65533/1 pinned", "2-5 7/8"})
		})
	}
}

func TestDumpsOfSeveralRoutersOverlap(t *testing.T) {
	lsas := sample()
	slices.Reverse(lsas)
	const noNetworks = "core1#show ip ospf database network\n\n  OSPF Router with ID (10.0.0.1) (Process ID 1)\n"
	wantCircuits(t, Options{}, []string{printJunos(lsas[:8]), printJSON(lsas[3:]), printIOS(lsas[5:]), noNetworks}, sampleCircuits)
}

func TestPagersAndLogsChangeNothing(t *testing.T) {
	erase := strings.Repeat("\b", 9)
	for _, prefix := range []string{
		" --More-- " + erase + "         " + erase, "--More--^H^H^H", "---(more 45%)---\r          \r", "<--- More --->\r\x00",
		"\x1b[7m--More--(12%)\x1b[27m\r\x1b[K",
	} {
		for _, printed := range printers {
			wantCircuits(t, Options{}, []string{strings.ReplaceAll(printed(sample()), "\n", "\r\n"+prefix)}, sampleCircuits)
		}
	}
	for _, printed := range []string{printIOS(sample()), printJunos(sample())} {
		wantCircuits(t, Options{}, []string{strings.ReplaceAll(printed, "\n", "\n[2026-03-01 10:00:07] ")}, sampleCircuits)
	}
}

func TestRouterLSAsAloneWillDo(t *testing.T) {
	lsas := slices.DeleteFunc(sample(), func(l lsa) bool { return l.kind == networkLSA })
	wantCircuits(t, Options{}, []string{printIOS(lsas)}, sampleCircuits, "whose network LSA is not in the dump")
}

func TestOnlyOneVRFIsRead(t *testing.T) {
	pair := func(metric int) string {
		return printIOS([]lsa{router("0.0.0.0", 1, to(2, "10.1.0.1", metric)), router("0.0.0.0", 2, to(1, "10.1.0.2", metric))})
	}
	dumps := []string{strings.Replace(pair(7), "ID 1)", "ID 1, VRF red)", 1), "VRF Name: blue\n" + pair(8), pair(5)}
	wantCircuits(t, Options{}, dumps, []string{"1-2 5/5"}, "chooses another: blue, red")
	wantCircuits(t, Options{VRF: "blue"}, dumps, []string{"1-2 8/8"})
	if _, err := read(Options{VRF: "green"}, dumps...); err == nil || !strings.Contains(err.Error(), "one of: blue, default, red") {
		t.Error(err)
	}
}

// A dump that has lost any one line gives the same network, or says that something is amiss.
func TestALostLineNeverPassesInSilence(t *testing.T) {
	lsas := []lsa{
		router("0.0.0.0", 1, to(2, "10.1.0.1", 1), to(3, "10.1.1.1", 2)),
		router("0.0.0.0", 2, to(1, "10.1.0.2", 3)),
		router("0.0.0.0", 3, to(1, "10.1.1.2", 4)),
	}
	for name, printed := range printers {
		whole, _ := read(Options{}, printed(lsas))
		lines := strings.SplitAfter(printed(lsas), "\n")
		for i, line := range lines {
			n, err := read(Options{}, strings.Join(slices.Concat(lines[:i], lines[i+1:]), ""))
			if err == nil && len(n.Notes) == 0 && !cmp.Equal(n, whole) {
				t.Errorf("%s without %q gives %+v", name, line, n)
			}
		}
	}
}

func TestFaultyDumps(t *testing.T) {
	ios, json := printIOS(sample()), printJSON(sample())
	beforeMetric, _, _ := strings.Cut(ios, "TOS 0 Metrics: 10")
	for text, want := range map[string]string{
		"Router Link States (Area 0)\nLink ID ADV Router Age Seq# Checksum Link count\n10.0.0.1 10.0.0.1 5 0x80000003 0x00AB12 3": "in detail",
		"OSPF database, Area 0.0.0.0\nRouter  *10.0.0.1   10.0.0.1   0x80000006  2608  0x22 0x9f1a  48":                           "in detail",
		"OSPFv3 Router with ID (10.0.0.1) (Process ID 1)":                                                                         "only OSPFv2",
		beforeMetric:        "line 24: a link of router \"10.0.0.1\" lacks",
		json[:len(json)-20]: "cut short",
		printIOS([]lsa{network("0.0.0.0", "10.2.0.1", 1, 2)}): "no router LSA",
	} {
		if _, err := read(Options{}, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", text, err, want)
		}
	}
}

func TestCapacitiesFromTheReferenceBandwidth(t *testing.T) {
	n := &topology.Network{Circuits: []topology.Circuit{
		{Weight: 10, ReverseWeight: 10}, {Weight: 1, ReverseWeight: 3}, {Weight: 65533, ReverseWeight: 100},
		{Weight: 65533, ReverseWeight: 65533}, {Weight: 10, ReverseWeight: 10, Capacity: 7},
	}}
	InferCapacities(n, 100e9)
	for i, want := range []float64{10e9, 33.3e9, 1e9, 0, 7} {
		if got := n.Circuits[i].Capacity; got != want {
			t.Errorf("circuit %d has %g, want %g", i, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, printed := range printers {
		f.Add(printed(sample()[7:]))
		f.Add(printed(sample()[:2]))
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := read(Options{}, text)
		if err != nil {
			return
		}
		InferCapacities(n, 1e8)
		spec, _ := n.Spec(topology.Options{})
		for _, link := range spec.Installed.Links {
			if link.From == link.To || link.OSPFWeight < 1 || link.OSPFWeight > 65533 {
				t.Errorf("imported %+v", link)
			}
		}
	})
}
