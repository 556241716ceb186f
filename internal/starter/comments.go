package starter

import "strings"

const preface = `# A starter plan. Solve it with:
#   netplanner solve -f plan.yaml --report report.html
# or hand it to the operator with:
#   kubectl apply --server-side -f plan.yaml
# "kubectl explain networkplan.spec" describes every field.
`

// explanations go above the lines that start with their key, at the same indentation.
var explanations = map[string]string{
	"  locations:": `levels: what a site may become (Backbone, Aggregation, Access). The solver chooses among them.
traffic: what a site sends and receives in all. It is spread over the other sites by their size.
siteCost, if you add it, is paid where a site gets a router.`,
	"  hardware:":  `These models and prices are examples. Any currency and period will do, if all costs share them.`,
	"    routers:": `A model may also have limits: capacity (such as 400G), maxChildren and maxBackboneLinks.`,
	"    linkTypes:": `A circuit costs fixedCost, plus each km at the price of its band.
A link bundles up to maxParallel circuits of one type.`,
	"  links:":                 `Links to pinned parents, and for sites without coordinates. Check each km: it is assumed.`,
	"  candidateLinks:":        `routeFactor: the km of fibre for each km of great circle.`,
	"  access:":                `With two uplinks, no failure of one link or router cuts a site off. One is cheaper.`,
	"  exits:":                 `sharePercent of every site's traffic is with this outside network, at the nearest of its locations.`,
	"  maxUtilizationPercent:": `No link is planned fuller than this.`,
	"  backbone:": `routing: ECMP splits traffic among equally short paths; UniquePaths allows no ties.
survivability: Connected; Biconnected, which stays connected after losing any one router; or
Protected, which also has the capacity for any one failure. minNodes and maxNodes limit the size.`,
	"  solver:": `The search ends at the time limit, or once the design is proven this close to the optimum.`,
}

const furtherFields = `
  # Traffic between particular sites, on top of their totals:
  # demands:
  #   - {from: one-site, to: another, rate: 200M}

  # The longest one-way delay between any two sites:
  # maxDelayMs: 12

  # Growth, and measured traffic from ConfigMaps (on the command line, --traffic FILE):
  # traffic:
  #   growthPercent: 30
  #   measurements: {selector: {matchLabels: {traffic: measured}}, statistic: P95, window: 168h}
`

// Annotate adds comments for a first-time reader to the YAML of a starter plan.
func Annotate(yaml []byte) []byte {
	var out strings.Builder
	out.WriteString(preface)
	for line := range strings.Lines(string(yaml)) {
		key := line[:strings.IndexByte(line, ':')+1]
		if explanation, found := explanations[key]; found {
			indent := strings.TrimSuffix(key, strings.TrimSpace(key))
			if indent == "  " && key != "  locations:" {
				out.WriteByte('\n')
			}
			out.WriteString(indent + "# " + strings.ReplaceAll(explanation, "\n", "\n"+indent+"# ") + "\n")
		}
		out.WriteString(line)
	}
	return []byte(out.String() + furtherFields)
}
