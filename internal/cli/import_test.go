package cli

import "testing"

func TestImportedNetworkSolves(t *testing.T) {
	for _, format := range []string{"yaml", "json"} {
		imported := on(t, "import sndlib ../sndlib/testdata/square.txt -o "+format, nil).expect(t, 0, "square", "note: hop limits")
		solveBriefly(t, imported.stdout, "-f", "-", "-o", "json").expect(t, 0, `"total": 68,`)
	}
}

func TestStarterPlanSolves(t *testing.T) {
	const sites = "Our sites\r\nName;Lat;Lon;Out;In\r\nK\xf6ln;50,94;6,96;400;380\r\nBonn;50,73;7,10;200;220\r\nEssen;51,46;7,01;300;300\r\n"
	netplanner(t.Context(), sites, "init", "-").expect(t, ExitInvalid, "line 3", "--unit")
	starter := netplanner(t.Context(), sites, "init", "-", "--unit", "mbps").expect(t, 0, "name: network", "# A starter plan", "out: 400M")
	solveBriefly(t, starter.stdout, "-f", "-").expect(t, 0, "Köln")
}

func TestImportRefusals(t *testing.T) {
	on(t, "import gml network.gml", nil).expect(t, ExitInvalid, "comes the format: ospf, graph, sndlib")
	on(t, "import sndlib missing.txt", nil).expect(t, ExitInvalid, "missing.txt")
	on(t, "import sndlib ../sndlib/testdata/square.txt --name Not_A_Name", nil).expect(t, ExitInvalid, "metadata.name")
	netplanner(t.Context(), "NODES (\n a ( x y )\n)", "import", "sndlib", "-").expect(t, ExitInvalid, "standard input: line 2")
}

func TestPlanName(t *testing.T) {
	for path, want := range map[string]string{"data/janos-us-ca.txt": "janos-us-ca", "Our Sites (2).CSV.gz": "our-sites-2", "-": ""} {
		if got := planName(path); got != want {
			t.Errorf("%q gives %q, want %q", path, got, want)
		}
	}
}
