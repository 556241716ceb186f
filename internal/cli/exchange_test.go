package cli

import (
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/result"
)

// squareGraph overloads a-b and b-c with the traffic below, unless some of it goes round by d.
const (
	squareGraph = `graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" ] node [ id 4 label "d" ]
edge [ source 1 target 2 capacity "1G" weight 1 ] edge [ source 2 target 3 capacity "1G" weight 1 ]
edge [ source 3 target 4 capacity "1G" weight 5 ] edge [ source 4 target 1 capacity "1G" weight 5 ] ]`
	squareTraffic = "from,to,rate\na,c,1.2G\n"
)

func parsed(t *testing.T, o outcome) *result.Result {
	t.Helper()
	r, err := result.Parse([]byte(o.stdout))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAnImportedGraphIsTunedAndBecomesTheNextPlan(t *testing.T) {
	plan := saved(t, netplanner(t.Context(), squareGraph, "import", "graph", "-").expect(t, 0, "objective: Utilization", "count as 0 km").stdout)
	traffic := saved(t, squareTraffic)
	busiest := func(plan string) (percent float64) {
		for _, l := range parsed(t, netplanner(t.Context(), "", "verify", "-f", plan, "--traffic", traffic, "-o", "json").expect(t, 0)).Backbone.Links {
			percent = max(percent, l.UtilizationPercent)
		}
		return percent
	}
	tuned := saved(t, solveBriefly(t, "", "-f", plan, "--traffic", traffic, "-o", "json").expect(t, 0).stdout)
	next := netplanner(t.Context(), "", "export", "installed", "-f", plan, "--traffic", traffic, "--result", tuned).expect(t, 0)
	if before, after := busiest(plan), busiest(saved(t, next.stdout)); before != 120 || after != 60 {
		t.Errorf("the busiest link goes from %g%% to %g%%", before, after)
	}
}

func TestADesignOnceBuiltCostsNothingMore(t *testing.T) {
	plan := samplePath("brownfield")
	solved := solveBriefly(t, "", "-f", plan, "-o", "json").expect(t, 0)
	export := []string{"export", "installed", "-f", plan, "--result", saved(t, solved.stdout)}
	next := netplanner(t.Context(), "", export...).expect(t, 0)
	before, after := parsed(t, solved), parsed(t, netplanner(t.Context(), next.stdout, "verify", "-f", "-", "-o", "json").expect(t, 0))
	if len(before.Changes) == 0 || len(after.Changes) > 0 || after.Cost.Total >= before.Cost.Total || len(after.Backbone.Links) != len(before.Backbone.Links) {
		t.Errorf("%d changes for %.0f, and then %v for %.0f", len(before.Changes), before.Cost.Total, after.Changes, after.Cost.Total)
	}
	netplanner(t.Context(), "", append(export, "--patch")...).expect(t, 0, "spec:\n  installed:\n    links:", "installedFrom: null")
}

func TestTheLinksOfAnOverloadedDesignAreListed(t *testing.T) {
	imported := netplanner(t.Context(), squareGraph, "import", "graph", "-").expect(t, 0).stdout
	plan, traffic := strings.Replace(imported, "objective: Utilization", "objective: Cost", 1), saved(t, squareTraffic)
	netplanner(t.Context(), plan, "export", "links", "-f", "-", "--traffic", traffic).expect(t, ExitInvalid, ",1200000000,0,120,1,", "the design is invalid")
	for _, format := range []string{"bom", "frr", "installed"} {
		if refused := netplanner(t.Context(), plan, "export", format, "-f", "-", "--traffic", traffic).expect(t, ExitInvalid); refused.stdout != "" {
			t.Errorf("export %s writes an invalid design", format)
		}
	}
}

func TestImportOSPFWithSheets(t *testing.T) {
	const dump = `OSPF database, Area 0.0.0.0
Router  *10.0.0.1  10.0.0.1  0x80000006  26  0x22 0x9f1a  48
  id 10.0.0.2, data 10.1.0.1, Type PointToPoint (1)
    Topology count: 0, Default metric: 10
Router   10.0.0.2  10.0.0.2  0x80000006  26  0x22 0x9f1a  48
  id 10.0.0.1, data 10.1.0.2, Type PointToPoint (1)
    Topology count: 0, Default metric: 40
`
	command := []string{"import", "ospf", "-", "--sites", saved(t, "routerId,name\n10.0.0.1,kiel\n"), "--reference-bandwidth"}
	plan := netplanner(t.Context(), dump, append(command, "100G")...).expect(t, 0, "{from: kiel, to: 10.0.0.2, type: 2.5G, ospfWeight: 10, reverseOspfWeight: 40}")
	netplanner(t.Context(), plan.stdout, "verify", "-f", "-", "--traffic", saved(t, "from,to,rate\n10.0.0.1,10.0.0.2,1G\n")).expect(t, 0, "40")
	netplanner(t.Context(), dump, append(command, "100G", "--links", saved(t, "from,to,capacity\nkiel,10.0.0.2,STM-1\n"))...).expect(t, 0, "type: 155.52M")
	netplanner(t.Context(), dump, append(command, "100000")...).expect(t, ExitInvalid, "with its unit")
}

func TestAFileOfAnotherFormatIsNamed(t *testing.T) {
	const graphML = `<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph><node id="0"/></graph></graphml>`
	netplanner(t.Context(), graphML, "import", "sndlib", "-").expect(t, ExitInvalid, "is not an SNDlib network; it looks like GraphML")
	netplanner(t.Context(), squareGraph, "import", "ospf", "-").expect(t, ExitInvalid, "looks like GML")
	netplanner(t.Context(), "  LS age: 5", "import", "graph", "-").expect(t, ExitInvalid, "netplanner import ospf")
	on(t, "import graph ../sndlib/testdata/square.xml", nil).expect(t, ExitInvalid, "netplanner import sndlib")
}
