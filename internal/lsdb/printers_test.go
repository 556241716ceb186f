package lsdb

import (
	"encoding/json"
	"fmt"
	"strings"
)

// printers write LSAs as each kind of router does. test/ospf reads what FRR really prints.
var printers = map[string]func([]lsa) string{"IOS": printIOS, "Junos": printJunos, "FRR JSON": printJSON}

var linkWords = [...]string{pointToPoint: "another Router (point-to-point)", transit: "a Transit Network", stub: "a Stub Network", virtual: "a Virtual Link"}

func printIOS(lsas []lsa) string {
	var out strings.Builder
	out.WriteString("core1#sh ip ospf database router\n\n            OSPF Router with ID (10.0.0.1) (Process ID 1)\n")
	for _, l := range lsas {
		heading, kind := "Router", "Router"
		if l.kind == networkLSA {
			heading, kind = "Net", "Network"
		}
		fmt.Fprintf(&out, "\n\t\t%s Link States (Area %d)\n\n  LS age: %d\n  Options: (No TOS-capability, DC)\n  LS Type: %s Links\n", heading, addressNumber(l.area), l.age, kind)
		fmt.Fprintf(&out, "  Link State ID: %s\n  Advertising Router: %s\n  LS Seq Number: %08X\n  Checksum: 0x1A2B\n  Length: 48\n", l.id, l.origin, uint32(l.sequence))
		if l.kind == routerLSA {
			fmt.Fprintf(&out, "  Number of Links: %d\n", len(l.links))
		}
		for _, k := range l.links {
			fmt.Fprintf(&out, "\n    Link connected to: %s\n     (Link ID) Neighboring Router ID: %s\n     (Link Data) Router Interface address: %s\n", linkWords[k.kind], k.id, k.data)
			fmt.Fprintf(&out, "      Number of MTID metrics: 1\n       TOS 0 Metrics: %d\n       MTID 32 Metrics: 999\n", k.metric)
		}
		for _, id := range l.attached {
			fmt.Fprintf(&out, "\tAttached Router: %s\n", id)
		}
	}
	return out.String() + "core1#"
}

func printJunos(lsas []lsa) string {
	var out strings.Builder
	out.WriteString("ops@core1> show ospf database extensive\n")
	for _, l := range lsas {
		fmt.Fprintf(&out, "\n    OSPF database, Area %s\n Type       ID               Adv Rtr           Seq      Age  Opt  Cksum  Len\n", l.area)
		fmt.Fprintf(&out, "%-8s*%-16s %-16s 0x%08x %5d  0x22 0x35b   48\n", [...]string{routerLSA: "Router", networkLSA: "Network"}[l.kind], l.id, l.origin, uint32(l.sequence), l.age)
		if l.kind == routerLSA {
			fmt.Fprintf(&out, "  bits 0x0, link count %d\n", len(l.links))
		}
		for _, k := range l.links {
			kind := [...]string{pointToPoint: "PointToPoint", transit: "Transit", stub: "Stub", virtual: "Virtual"}[k.kind]
			fmt.Fprintf(&out, "  id %s, data %s, Type %s (%d)\n    Topology count: 0, Default metric: %d\n", k.id, k.data, kind, k.kind, k.metric)
		}
		for _, id := range l.attached {
			fmt.Fprintf(&out, "  attached router %s\n", id)
		}
		out.WriteString("  Topology default (ID 0)\n    Type: Transit, Node ID: 10.9.9.9\n      Metric: 0, Bidirectional\n  Aging timer 00:37:40\n")
		out.WriteString("Summary  192.0.2.0        10.0.0.1         0x80000001    14  0x22 0xe69b  28\n  mask 255.255.255.0\n")
	}
	return out.String()
}

func printJSON(lsas []lsa) string {
	type fields = map[string]any
	var out strings.Builder
	for _, l := range lsas {
		entry := fields{"lsaAge": l.age, "linkStateId": l.id, "advertisingRouter": l.origin, "lsaSeqNumber": fmt.Sprintf("%x", uint32(l.sequence))}
		links, attached, name := fields{}, fields{}, "network"
		for i, k := range l.links {
			key := map[linkKind]string{transit: "designatedRouterAddress", stub: "networkAddress", pointToPoint: "neighborRouterId", virtual: "neighborRouterId"}[k.kind]
			links[fmt.Sprint("link", i)] = fields{"linkType": linkWords[k.kind], key: k.id, "routerInterfaceAddress": k.data, "tos0Metric": k.metric}
		}
		for _, id := range l.attached {
			attached[id] = fields{"attachedRouterId": id}
		}
		if l.kind == routerLSA {
			name, entry["routerLinks"], entry["numOfLinks"] = "router", links, len(links)
		} else {
			entry["attchedRouters"] = attached
		}
		entry["lsaType"] = name + "-LSA"
		data, _ := json.MarshalIndent(fields{"routerId": "10.0.0.1", name + "LinkStates": fields{"areas": fields{l.area: []any{entry}}}}, "", "  ")
		fmt.Fprintf(&out, "core1# show ip ospf database %s json\n%s\n", name, data)
	}
	return out.String()
}
